import doctest
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("page", ["README.md", "book/reference/api.md"])
def test_the_example_gives_what_it_shows(page):
    failed, attempted = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert attempted > 0 and failed == 0


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^python -m venv .*pytest$", (ROOT / "README.md").read_text(), re.M)
    assert command in (ROOT / ".ci/run").read_text()
