"""What a reader is told about the effects of a change."""

import ast
import difflib
import traceback
from collections.abc import Sequence
from typing import Any

from IPython.display import display

from limsim.notebook._cells._marks import Kind
from limsim.notebook._cells._patience import TooSlow
from limsim.notebook._gentle import note
from limsim.notebook._output import with_styles

_CONTEXT, _LONGEST, _MOST_EDITS = 30, 90, 2
_FAILED = {
    Kind.FIGURE: "This figure could not be drawn.",
    Kind.MODEL: "This live model could not be started.",
    Kind.QUESTION: "This self-check could not be made.",
    Kind.SOLUTION: "This solution could not be calculated.",
    Kind.EVIDENCE: "These checks could not be finished.",
}
_STALE = {
    Kind.FIGURE: "The caption and the text describe the book's version, so they may not fit this "
    "figure.",
    Kind.MODEL: "The text describes the book's version, so this model may behave differently.",
    Kind.QUESTION: "This self-check was written for the book's version, so its replies may be "
    "wrong for yours.",
    Kind.SOLUTION: "The words of this solution describe the book's version.",
    Kind.RESULT: "The text describes the book's version, so it may not fit this result.",
}


class Change:
    """An open cell that the reader has changed. A note under it lists what then no longer holds."""

    def __init__(self, number: int, original: ast.Module, changed: ast.Module) -> None:
        self._edits = _edits(*(ast.unparse(tree).splitlines() for tree in (original, changed)))
        self.sentence = f"In cell {number}, you {self._edits}."
        self._effects: dict[int, Sequence[str]] = {}
        self._handle: Any = None

    def show(self) -> None:
        self._handle = display(self._note(), raw=True, display_id=True)

    def set_effects(self, number: int, effects: Sequence[str]) -> None:
        is_news = effects != self._effects.get(number, [])
        self._effects[number] = effects
        if is_news and self._handle:
            self._handle.update(self._note(), raw=True)

    def _note(self) -> dict[str, str]:
        effects = [each for _, found in sorted(self._effects.items()) for each in found]
        text = f"You {self._edits}. The text still describes the book's version. "
        text += "The checks below found:" if effects else "Run the cells below to see the effects."
        return with_styles(note(text, list(dict.fromkeys(effects))))


def cell_note(
    kind: Kind, changes: Sequence[Change], remarks: Sequence[str], error: BaseException | None
) -> dict[str, str] | None:
    """The one note under a folded cell, if it needs any."""
    cause = [change.sentence for change in changes]
    if error:
        failed = _FAILED.get(kind, "This calculation could not be finished.")
        if isinstance(error, KeyboardInterrupt):
            advice = "It was stopped before it had finished."
        elif isinstance(error, TooSlow):
            advice = "It was taking too long. Undo the change, or run it again to wait longer."
        elif changes:
            advice = "It was written for the book's version. You can go on, or undo the change."
        else:
            advice = "It may need a cell above that has not run, or an answer that is not finished."
        reason = "".join(traceback.format_exception_only(error)).strip()
        is_stopped = isinstance(error, KeyboardInterrupt | TooSlow)
        return note(" ".join([failed, *cause, advice]), remarks, "" if is_stopped else reason)
    if remarks:
        return note(" ".join([*cause, "The text describes the book's own numbers."]), remarks)
    return note(" ".join([*cause, _STALE[kind]])) if changes and kind in _STALE else None


def untested(statement: ast.stmt) -> str:
    """Names a check whose arguments could not be worked out, by the first words that it has."""
    arguments = getattr(getattr(statement, "value", None), "args", [])
    words = getattr(arguments[0], "value", None) if arguments else None
    subject = words if isinstance(words, str) else f"{_code(ast.unparse(statement))}."
    return f"With your numbers, this could not be tested: {subject}"


def _edits(old: list[str], new: list[str]) -> str:
    edits: list[str] = []
    for action, *ends in difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        removed, added = old[ends[0] : ends[1]], new[ends[2] : ends[3]]
        if action != "equal":
            edits += map(_replacement, removed, added)
            edits += [f"removed {_code(line)}" for line in removed[len(added) :] if line]
            edits += [f"added {_code(line)}" for line in added[len(removed) :] if line]
    more = ", among other things" * (len(edits) > _MOST_EDITS)
    return ", and ".join(edits[:_MOST_EDITS]) + more


def _replacement(old: str, new: str) -> str:
    """Of a long line, only the part around the difference."""
    same = difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes()[0][2]
    start = old.rfind(" ", 0, max(same - _CONTEXT, 0)) + 1 if len(old) > _LONGEST else 0
    old, new = (_code("…" * bool(start) + line[start:]) for line in (old, new))
    return f"changed {old} to {new}"


def _code(line: str) -> str:
    line = line.strip().replace("`", "'")
    return f"`{line[:_LONGEST]}{'…' * (len(line) > _LONGEST)}`"
