"""Replies to the values that a student works out in a lab."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from limsim.notebook._cells import the_books_names

_TOLERANCE = 0.005


@dataclass(frozen=True)
class Feedback:
    """Call it with a step's name and a value, to print whether that is right to within 0.5%.

    So is a value that is correctly rounded, to two significant figures or at least two decimals.
    ``key(name)`` gives the right value, and a mapping from advice to the wrong value that calls
    for it. A step that still holds ``...`` is only said to be unfinished.
    """

    key: Callable[[str], tuple[ArrayLike, Mapping[str, ArrayLike]]]

    def __call__(self, name: str, value: Any) -> None:
        print(textwrap.fill(f"{name}: {self.judge(name, value)}", 70))

    def judge(self, name: str, value: Any) -> str:
        """The reply, as text."""
        parts = value if isinstance(value, list | tuple) else [value]
        if any(part is ... or part is None for part in parts):
            return "not filled in yet."
        try:
            given = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            return "not yet. This should be made of numbers."
        with the_books_names():
            right, slips = self.key(name)
        replies = {"right.": right} | {f"not yet. {advice}": slip for advice, slip in slips.items()}
        # An exact slip comes before a rounded right answer, since the two may round alike.
        for matches in (_is_close, _is_rounded):
            for reply, target in replies.items():
                if given.shape == np.shape(target) and matches(given, np.asarray(target, float)):
                    return reply
        if given.shape != np.shape(right):
            return (
                f"not yet. This has the wrong shape: it should be {_in_words(np.shape(right))}, "
                f"but it is {_in_words(given.shape)}."
            )
        return "not yet. Print each piece, and compare it with the step's wording."


def _is_close(given: ArrayLike, target: ArrayLike) -> bool:
    return np.allclose(given, target, _TOLERANCE, atol=0)


def _is_rounded(given: np.ndarray, target: np.ndarray) -> bool:
    """Whether each number is its target's, to two significant figures or two decimals or more."""

    def roundings(exact: float) -> list[float]:
        decimals = (round(exact, places) for places in (2, 3, 4))
        return [float(f"{exact:.2g}"), *filter(None, decimals)]  # 0.00 says nothing of 0.001

    return all(
        _is_close(number, exact) or number in roundings(exact)
        for number, exact in zip(given.ravel().tolist(), target.ravel().tolist(), strict=True)
    )


def _in_words(shape: tuple[int, ...]) -> str:
    def count(number: int, thing: str) -> str:
        return f"{number:,} {thing}{'s' * (number != 1)}"

    if not shape:
        return "a single number"
    if len(shape) == 1:
        return f"a list of {count(shape[0], 'number')}"
    if len(shape) == 2:
        return f"a table of {count(shape[0], 'row')} and {count(shape[1], 'column')}"
    return f"an array of {' × '.join(map(str, shape))} numbers"
