"""A check that fails stops the build, but leaves only a calm note in a reader's notebook."""

import html
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from limsim.notebook._output import emit, to_html

_NOT_BROKEN = "Nothing is broken: the text describes the book's own numbers."
_MOST_IN_VIEW = 3

_gentle = False
_gathered: list[str] | None = None


class CheckFailed(AssertionError):
    """A statement of the book does not hold, or a difference from the source is unexplained."""


def set_gentle(gentle: bool) -> None:
    global _gentle
    _gentle = gentle


def is_gentle() -> bool:
    return _gentle


@contextmanager
def noting_failure(sentence: str) -> Iterator[None]:
    """In a live lesson, a failure means that the reader changed a number: say so, and go on."""
    try:
        yield
    except (CheckFailed, ValueError):  # ValueError: the result may be NaN, or have another shape
        if not _gentle:
            raise
        remark(sentence)


def remark(sentence: str) -> None:
    """Show what no longer holds, or keep it for the one note of the cell that is running."""
    if _gathered is None:
        emit(note(f"{sentence} {_NOT_BROKEN}"))
    elif sentence not in _gathered:
        _gathered.append(sentence)


@contextmanager
def gathering() -> Iterator[list[str]]:
    global _gathered
    outer, _gathered = _gathered, []
    try:
        yield _gathered
    finally:
        _gathered = outer


def note(text: str, items: Sequence[str] = (), reason: str = "") -> dict[str, str]:
    """A note's display data. ``text`` and ``items`` may hold `code` and $maths$."""
    markup = _marked_up(text)
    if items:
        listing = f"<ul>{''.join(f'<li>{_marked_up(item)}</li>' for item in items)}</ul>"
        is_short = len(items) <= _MOST_IN_VIEW
        markup += listing if is_short else _fold(f"Show the {len(items)} differences", listing)
    if reason:
        markup += _fold("Show Python's reason", f"<pre>{html.escape(reason)}</pre>")
    plain = "\n".join(filter(None, [text, *(f"- {item}" for item in items), reason]))
    return {"text/html": f'<div class="limsim-note">{markup}</div>', "text/plain": plain}


def _fold(title: str, markup: str) -> str:
    return f"<details><summary>{title}</summary>{markup}</details>"


def _marked_up(text: str) -> str:
    return "".join(
        f"<code>{html.escape(piece)}</code>" if place % 2 else to_html(piece)
        for place, piece in enumerate(text.split("`"))
    )
