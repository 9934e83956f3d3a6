"""The comments by which a kernel knows the book's cells. Only a cell's text is sure to reach it.

Notebooks that were handed out hold these words, so they must always be recognized.
"""

import re
from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple


class Kind(Enum):
    OPEN = "you may change the code below. Keep this line."
    ANSWER = "your answer goes below. Keep this line."
    SOLUTION = "code for the solution"
    FIGURE = "code for a figure"
    MODEL = "code for a live model"
    QUESTION = "code for a self-check"
    RESULT = "code for a result"
    PREPARATION = "code that later cells need"
    INSTALLATION = "code that installs limsim, if it is missing"
    EVIDENCE = "code for the evidence"

    @property
    def is_for_the_reader(self) -> bool:
        return self in (Kind.OPEN, Kind.ANSWER)


_PHRASES = "|".join(re.escape(kind.value) for kind in Kind)
_MARK = re.compile(rf"^# (?:@title )?Cell (\d+): ({_PHRASES})", re.MULTILINE)
_LISTED = re.compile(r"^# (\d+) \| ?(.*)$", re.MULTILINE)


class Mark(NamedTuple):
    number: int
    kind: Kind

    def line(self, folded: bool) -> str:
        """Colab shows a title in place of folded code, and JupyterLab shows the first line."""
        return f"# {'@title ' * folded}Cell {self.number}: {self.kind.value}"

    @classmethod
    def find(cls, code: str) -> "Mark | None":
        """The first one counts, because an answer may hold a copy of another cell."""
        found = _MARK.search(code)
        return cls(int(found[1]), Kind(found[2])) if found else None


def listing(originals: Mapping[int, str]) -> str:
    """The open cells as the book wrote them, as a comment for the end of the first cell."""
    lines = [
        f"# {number} | {line}".rstrip()
        for number, code in originals.items()
        for line in code.splitlines()
    ]
    heading = "# The book's own version of each cell that you may change, by its number:"
    return "\n".join(["", "", heading, *lines]) if lines else ""


def read_listing(code: str) -> dict[int, str]:
    originals: dict[int, str] = {}
    for number, line in _LISTED.findall(code):
        originals[int(number)] = f"{originals.get(int(number), '')}{line}\n"
    return originals
