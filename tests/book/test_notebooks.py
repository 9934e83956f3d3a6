"""Today's notebooks in a student's hands: unsolved, with a number changed or names reused."""

import subprocess
import sys
from pathlib import Path

import pytest
from forked import peak_memory

from limsim.site._classroom._portable import portable
from limsim.site._source._contents import Contents

pytestmark = pytest.mark.notebooks

ROOT = Path(__file__).parents[2]
CONTENTS = Contents(ROOT)
PAGES = {name.removeprefix("book/"): page for name, page in CONTENTS.pages.items() if page.handout}


@pytest.mark.parametrize("name", PAGES)
def test_a_hand_out_runs_without_its_solutions_in_under_a_gigabyte(name, tmp_path):
    path = tmp_path / "handout.ipynb"
    path.write_bytes(portable(CONTENTS, PAGES[name], solutions=False))
    assert peak_memory(path) < 900e6  # a kernel would add about 50 MB


def play(name, *options):
    command = [sys.executable, ROOT / "tests/change_parameters.py", name, *options]
    run = subprocess.run(command, capture_output=True, encoding="utf-8")
    print(run.stdout, run.stderr)
    assert run.returncode == 0


@pytest.mark.sampled(5)
@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if page.is_lesson])
def test_a_chapter_survives_a_changed_number(name, pytestconfig):
    option = pytestconfig.option
    how_many = ["--all"] if option.whole else ["--sample", "3", "--seed", option.sample]
    play(name, *how_many)


@pytest.mark.sampled(5)
@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if page.is_lesson])
def test_a_chapter_survives_large_changes(name):
    """Always the same three, since all of them would take hours."""
    play(name, "--large", "--sample", "3", "--seconds", "10")


@pytest.mark.sampled(4)
@pytest.mark.parametrize("name", PAGES)
def test_answers_that_reuse_every_name_leave_no_note(name):
    play(name, "--names")
