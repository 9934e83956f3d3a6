"""What every chapter must have, checked on its source without running it."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from limsim.site._pages import code_cells, parse

BOOK = Path(__file__).parents[2] / "book"
CHAPTERS = [
    BOOK / "primer.md",
    *sorted(path for path in BOOK.glob("*/*.md") if path.parent.name != "reference"),
]
VISIBLE_COLUMNS = 88


@pytest.fixture(params=CHAPTERS, ids=lambda path: path.relative_to(BOOK).as_posix())
def text(request):
    return request.param.read_text("utf-8")


def test_opens_with_a_title_and_its_source(text):
    assert re.search(r"^---\n\n# .+\n\n\*Source: ", text, re.MULTILINE)


def test_has_two_exercises_each_with_a_folded_solution(text):
    exercises = re.findall(r"\{exercise(?:-start)?\}.*\n:label: (\S+)", text)
    solutions = re.findall(r"\{solution-start\} (\S+)\n:class: dropdown", text)
    assert len(exercises) >= 2
    assert solutions == exercises


def test_reads_without_glued_values(text):
    assert not re.search(r"\{(glue|eval)", text)


def test_visible_code_fits_the_page(text):
    too_long = [
        line
        for cell in code_cells(parse(text))
        if not {"hide-input", "remove-cell"} & set(cell.metadata.get("tags", []))
        for line in cell.source.splitlines()
        if len(line) > VISIBLE_COLUMNS
    ]
    assert too_long == []


def test_code_passes_ruff(text):
    code = "\n".join(cell.source for cell in code_cells(parse(text))) + "\n"
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F,E7,E9,W605"]
    result = subprocess.run([*command, "-"], input=code, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout
