"""Proofs and numerical checks. One that fails raises, and so fails the build."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from limsim import _validate
from limsim.notebook._output import emit, to_html, to_markdown
from limsim.notebook._printed import units_off


class CheckFailed(AssertionError):
    """A statement of the book does not hold, or a difference from the source is unexplained."""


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
    for one, other in zip(lefts, rights, strict=True):
        if one == other and not one.has(sympy.nan):
            continue
        if not any(form == 0 for form in _forms(one - other)):
            raise CheckFailed(f"Not proved: {statement}\nThe sides differ by {one - other}")
    _report("Proved", statement)


def prove_positive(statement: str, expression: Any) -> None:
    """Show that an expression is positive whenever its symbols obey their assumptions.

    To prove a sign on a region, substitute positive symbols for its margins: for 0 < p < 1, put
    ``p = u / (1 + u)`` with ``u`` positive.
    """
    for entry in _expressions("expression", expression):
        if not any(form.is_positive for form in _forms(entry)):
            raise CheckFailed(f"Not proved: {statement}\nNot evidently positive: {entry}")
    _report("Proved", statement)


def check(statement: str, holds: Any) -> None:
    """Show that a claim passed a numerical test: ``holds`` is True, or an array of all True."""
    if not truth("holds", holds):
        raise CheckFailed(f"Numerical check failed: {statement}")
    _report("Checked numerically", statement)


def quoted(value: float, text: str) -> None:
    """Raise unless ``value`` rounds to ``text``, a number quoted in the prose. Shows nothing."""
    if units_off(_validate.number("value", value), text) != 0:
        raise CheckFailed(f"The text says {text}, but the computed value is {value:.8g}")


def truth(name: str, holds: Any) -> bool:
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


def _report(kind: str, statement: str) -> None:
    emit(
        {
            "text/html": f'<div class="limsim-check"><b>✓ {kind}.</b> {to_html(statement)}</div>',
            "text/markdown": f"**{kind}.** {to_markdown(statement)}",
            "text/plain": f"{kind}. {statement}",
        }
    )
