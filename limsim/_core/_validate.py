"""Argument checks. Every error names the argument, its value and the rule."""

import math
import reprlib
from collections.abc import Callable, Collection
from contextvars import ContextVar
from numbers import Integral, Real
from typing import Any, Literal, NoReturn, TypeAlias, cast

import numpy as np

from limsim._core._results import Array

Rule: TypeAlias = Literal["finite", "positive", "non-negative", "between 0 and 1"]

_RULES = {
    "finite": lambda value: True,
    "positive": lambda value: value > 0,
    "non-negative": lambda value: value >= 0,
    "between 0 and 1": lambda value: (value >= 0) & (value <= 1),
}

# Set while a model is built from symbols, to be turned into a live model. They pass unchecked,
# and the model is built again from numbers at the ends of their ranges.
TRACING = ContextVar("TRACING", default=False)


def refuse(name: str, value: object, rule: str) -> NoReturn:
    """Raise "``name`` must ``rule``, got ``value``"."""
    shown = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    printer = reprlib.Repr()
    printer.maxother = printer.maxstring = 80
    raise ValueError(f"{name} must {rule}, got {printer.repr(shown)}")


def number(name: str, value: Any, rule: Rule = "finite") -> float:
    """One finite number that obeys ``rule``."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, float | int | Real):
        if TRACING.get():
            return cast(float, value)
        refuse(name, value, "be a number")
    result = float(value)
    if not math.isfinite(result):
        refuse(name, value, "be finite")
    if not _RULES[rule](result):
        refuse(name, value, f"be {rule}")
    return result


def array(
    name: str, value: Any, rule: Rule = "finite", shape: tuple[int | None, ...] | None = None
) -> Array:
    """A read-only copy whose entries are finite and obey ``rule``.

    In ``shape``, ``None`` stands for any length but zero.
    """
    try:
        given = np.asarray(value)
        if given.dtype.kind == "O" and TRACING.get():
            return given
        if given.dtype.kind not in "fiuO" or value is None:
            raise TypeError
        result = given.astype(np.float64)
    except (TypeError, ValueError):
        refuse(name, value, "be a number or a regular array of numbers")
    if shape is not None and not _fits(result.shape, shape):
        wanted = ", ".join("n" if length is None else str(length) for length in shape)
        refuse(name, value, f"have shape ({wanted}), not {result.shape}")
    finite = np.isfinite(result)
    if not finite.all():
        refuse(name, result[~finite][0], "be finite")
    obeys = _RULES[rule](result)
    if not np.all(obeys):
        refuse(name, result[~obeys][0], f"be {rule}")
    result.flags.writeable = False
    return result


def one_each(name: str, value: Any, rule: Rule, count: int) -> Array:
    """``count`` numbers, given as a list or as one number for all."""
    given = array(name, value, rule)
    return array(name, np.full(count, given) if given.ndim == 0 else given, shape=(count,))


def states(name: str, value: Any, species: int, rule: Rule = "non-negative") -> Array:
    """Densities whose last axis runs over the species."""
    result = array(name, value, rule)
    if result.shape[-1:] != (species,):
        refuse(name, value, f"hold {species} values, one a species")
    return result


def values_of(
    name: str, function: Callable[..., Any], x: Array, rule: Rule = "non-negative", of: str = "x"
) -> Array:
    """The values of a user's function, which may take arrays or single numbers."""
    if not callable(function):
        refuse(name, function, f"be a function of {of}")
    try:
        values = np.broadcast_to(function(x), x.shape)
    except (TypeError, ValueError):
        values = np.reshape([function(point) for point in x.ravel().tolist()], x.shape)
    return array(f"{name}({of})", values, rule)


def broadcast(**arguments: Array) -> tuple[Array, ...]:
    """The arguments, stretched to one shape."""
    try:
        return tuple(np.broadcast_arrays(*arguments.values()))
    except ValueError:
        shapes = {name: values.shape for name, values in arguments.items() if values.ndim}
        refuse(" and ".join(shapes), list(shapes.values()), "have shapes that broadcast together")


def whole(name: str, value: Any, least: int = 1, most: int | None = None) -> int:
    """A whole number from ``least`` to ``most``."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        refuse(name, value, "be a whole number")
    result = int(value)
    if result < least or (most is not None and result > most):
        refuse(name, value, f"be at least {least}" if most is None else f"be {least} to {most}")
    return result


def choice(name: str, value: Any, options: Collection[str]) -> str:
    """One of the named options."""
    if not isinstance(value, str) or value not in options:
        refuse(name, value, "be one of " + ", ".join(map(repr, options)))
    return value


def store(model: object, **fields: object) -> None:
    """Put validated values back on a frozen dataclass."""
    for name, value in fields.items():
        object.__setattr__(model, name, value)


def _fits(actual: tuple[int, ...], wanted: tuple[int | None, ...]) -> bool:
    return len(actual) == len(wanted) and all(
        length > 0 if expected is None else length == expected
        for length, expected in zip(actual, wanted, strict=True)
    )
