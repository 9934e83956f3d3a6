"""Proofs and numerical checks. One that fails raises, and so fails the build."""

import ast
import contextlib
import html
import inspect
import linecache
import sys
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np

from limsim._core import _validate
from limsim.notebook._audit._digits import units_off
from limsim.notebook._gentle import CheckFailed, is_gentle, noting_failure
from limsim.notebook._output import emit, is_static, require_text, to_html, to_markdown

QUOTE = "limsim.quote"  # a key of an output's metadata
_CHANGED = "With your numbers, this no longer holds:"


def prove(statement: str, left: Any, right: Any = 0) -> None:
    """Show that SymPy reduces ``left - right`` to zero, or raise :class:`CheckFailed`.

    The sides are expressions, or lists or matrices of them. ``statement`` may hold ``$maths$``.
    """
    import sympy

    lefts, rights = _expressions("left", left), _expressions("right", right)
    if isinstance(right, int) and right == 0:
        rights *= len(lefts)
    if len(lefts) != len(rights):
        _validate.refuse("right", right, f"have as many entries as left, {len(lefts)}")
    with noting_failure(f"{_CHANGED} {statement}"):
        for one, other in zip(lefts, rights, strict=True):
            if one == other and not one.has(sympy.nan):
                continue
            if not any(form == 0 for form in _forms(one - other)):
                raise CheckFailed(f"Not proved: {statement}\nThe sides differ by {one - other}")
        _report("Proved", statement, "SymPy reduced the difference between the two sides to zero.")


def prove_positive(statement: str, expression: Any) -> None:
    """Show that an expression is positive whenever its symbols obey their assumptions.

    To prove a sign on a region, substitute positive symbols for its margins: for 0 < p < 1, put
    ``p = u / (1 + u)`` with ``u`` positive.
    """
    with noting_failure(f"{_CHANGED} {statement}"):
        for entry in _expressions("expression", expression):
            if not any(form.is_positive for form in _forms(entry)):
                raise CheckFailed(f"Not proved: {statement}\nNot evidently positive: {entry}")
        _report("Proved", statement, "SymPy found the sign for all allowed values of the symbols.")


def check(statement: str, holds: Any) -> None:
    """Show that a claim passed a numerical test: ``holds`` is True, or an array of all True."""
    with noting_failure(f"{_CHANGED} {statement}"):
        if not all_true("holds", holds):
            raise CheckFailed(f"Numerical check failed: {statement}")
        _report("Checked numerically", statement, "It held in the cases tried, which is no proof.")


def quoted(value: float, text: str, *, times: int = 1, words: str | None = None) -> None:
    """Raise unless ``value`` rounds to ``text``, a number quoted in the prose. Shows nothing.

    The book's build also fails unless the page's sentences, captions and self-checks have that
    number ``times`` times. If it also stands there for other things, or is spelled out, give the
    ``words`` to look for in its place, such as ``"at most 2 species"`` or ``"twice as many"``.
    """
    times = _validate.whole("times", times, 1)
    if words is not None:
        require_text("words", words)
    with noting_failure(_misquoted(value, text, words) if is_gentle() else ""):
        if units_off(_validate.number("value", value), text) != 0:
            raise CheckFailed(f"The text says {text}, but the computed value is {value:.8g}")
    if is_static():
        emit({"text/plain": ""}, {QUOTE: {"text": text, "times": times, "words": words}})


def all_true(name: str, holds: Any) -> bool:
    """All of ``holds``. Numbers and empty arrays are refused, as they would pass unexamined."""
    flags = np.asarray(holds)
    if flags.dtype != bool or flags.size == 0:
        _validate.refuse(name, holds, "be True or False, or a non-empty array of them")
    return bool(flags.all())


def _expressions(name: str, given: Any) -> list[Any]:
    import sympy

    entries = list(given) if isinstance(given, list | tuple | sympy.MatrixBase) else [given]
    if not entries or not all(
        type(each) is int or isinstance(each, sympy.Expr) for each in entries
    ):
        _validate.refuse(name, given, "be a SymPy expression, or a list or matrix of them")
    return [sympy.sympify(entry) for entry in entries]


def _forms(expression: Any) -> Iterator[Any]:
    """Equal forms of an expression, the cheapest to find first."""
    import sympy

    yield expression
    numerator, denominator = sympy.fraction(sympy.together(expression.doit()))
    expanded = sympy.expand(numerator) / denominator
    yield expanded
    yield sympy.factor(expanded)
    yield sympy.simplify(expression)


def _misquoted(value: Any, text: str, words: str | None) -> str:
    """Names the quantity by the text's words, and by the code that computes it."""
    name = "it"
    with contextlib.suppress(SyntaxError, AttributeError, IndexError):  # no call of its own lines
        name = f"`{ast.unparse(ast.parse(_calling_code(), mode='eval').body.args[0])}`"  # type: ignore[attr-defined]
    shown = f"{value:.4g}" if isinstance(value, float) else value
    said = f"“{words}”" if words else text
    return f"The text says {said}. With your numbers, {name} is {shown} and not {text}."


def _report(kind: str, statement: str, method: str) -> None:
    code = f"<pre>{html.escape(source)}</pre>" if (source := _calling_code()) else ""
    line = f"<summary><b>✓ {kind}.</b> {to_html(statement)}</summary>"
    emit(
        {
            "text/html": f'<details class="limsim-check">{line}<p>{method}</p>{code}</details>',
            "text/markdown": f"**{kind}.** {to_markdown(statement)}",
            "text/plain": f"{kind}. {statement}",
        }
    )


def _calling_code() -> str:
    """The lines of the cell that asked for the check."""
    frame = sys._getframe(3)
    place = inspect.getframeinfo(frame, context=0).positions
    if place is None or place.lineno is None:
        return ""
    lines = linecache.getlines(frame.f_code.co_filename)[place.lineno - 1 : place.end_lineno]
    return textwrap.dedent("".join(lines)).rstrip()
