"""Marked problems: seeded variants of the functions in ``book/problems``.

Each function's docstring reads ``"chapter: Title"``. It is given ``pick(low, high, step)``, and
returns a `Choice`; or the question, the model's number, the number by the working, and the
working; or None if the numbers picked make no sense.
"""

import inspect
import random
import runpy
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple, TypeVar

from limsim.site._classroom._quiz._graph import Graph
from limsim.site._errors import BookError
from limsim.site._source._contents import Contents

VARIANTS = 20
TOLERANCE = 0.01  # relative
PRECISION = "Give three significant figures."
# Moodle marks 0,425 and −0.75 wrong.
TYPING = f"{PRECISION} Use a decimal point, not a comma. For a minus sign, type a hyphen (-)."
_SMALLEST_ANSWER = 0.02  # Canvas keeps four decimals
_MOST_TRIES = 3000

_T = TypeVar("_T")


@dataclass(frozen=True)
class Choice:
    """What a problem returns if the student is to choose.

    ``options`` has the same keys in every draw. Under each is its text, and the reason to give
    when it is wrong. ``working`` is the reason for the right one. Each option is right equally
    often, except ``never``: the key of a common mistake that cannot be right.
    """

    question: str
    options: Mapping[Any, tuple[str, str]]
    by_model: Hashable
    by_working: Hashable
    working: str
    graph: Graph | None = None
    never: Hashable = None


class Option(NamedTuple):
    text: str
    reason: str
    is_right: bool


@dataclass(frozen=True)
class Variant:
    """A choice if it has options. Otherwise it asks for the number ``answer``."""

    question: str
    working: str
    answer: float = 0
    tolerance: float = 0
    options: tuple[Option, ...] = ()
    graph: Graph | None = None


@dataclass(frozen=True)
class Problem:
    """One guess passes one numerical variant at most, and no more choices than by chance."""

    chapter: int | None
    subject: str
    variants: list[Variant]

    @property
    def title(self) -> str:
        return f"Chapter {self.chapter}: {self.subject}" if self.chapter else self.subject


def make_problems(contents: Contents, seed: int) -> list[Problem]:
    """Those of the chosen chapters, in order. Each has the same variants in any course."""
    by_page: dict[str, dict[str, Callable[..., Any]]] = {name: {} for name in contents.pages}
    for path in sorted(contents.root.glob("book/problems/*.py")):
        for name, function in runpy.run_path(str(path), run_name="bank").items():
            if inspect.isfunction(function) and function.__module__ == "bank" and name[0] != "_":
                page, _, subject = (function.__doc__ or "").partition(":")
                if (subjects := by_page.get(f"book/{page}")) is None:
                    raise BookError(f"{path.name}: the docstring of {name} must name a chapter")
                if subject.strip() in subjects:  # Moodle would merge their categories
                    raise BookError(f"{path.name}: {name} has the title of another problem")
                subjects[subject.strip()] = function
    return [
        Problem(contents.pages[page].number, subject, make_variants(function, seed))
        for page, subjects in by_page.items()
        if page in contents.chosen
        for subject, function in subjects.items()
    ]


def make_variants(function: Callable[..., Any], seed: int) -> list[Variant]:
    name = function.__name__
    generator = random.Random(f"{seed} {name}")

    def pick(low: float, high: float, step: float = 1) -> float:
        steps = int(generator.random() * (round((high - low) / step) + 1))
        return round(low + step * steps, 10)

    draws = filter(None, (function(pick) for _ in range(_MOST_TRIES)))
    first = next(draws, None)
    if first is None:
        raise BookError(f"{name} returned None for every draw")
    if isinstance(first, Choice):
        return _choices(name, first, chain([first], draws), random.Random(f"{seed} {name} order"))
    return _numbers(name, chain([first], draws))


def _numbers(name: str, draws: Iterator[tuple[str, float, float, str]]) -> list[Variant]:
    found: dict[float, Variant] = {}
    for question, exact, by_hand, working in draws:
        if not abs(exact - by_hand) <= 1e-4 * abs(exact) + 1e-9:
            raise BookError(f"the model gives {exact} and the working {by_hand} for: {question}")
        # Rounded twice, so never shown. It selects the variants, which a seed must keep.
        rough = round(float(f"{exact:.4g}"), 4)
        tolerance = round(float(f"{TOLERANCE * abs(rough):.2g}"), 4)
        is_apart = all(abs(rough - at) > 1.1 * (tolerance + v.tolerance) for at, v in found.items())
        if is_apart and abs(rough) >= _SMALLEST_ANSWER:
            answer = rough if abs(exact) >= 0.1 else round(float(exact), 4)
            found[rough] = Variant(question, f"{working} That gives {answer:g}.", answer, tolerance)
        if len(found) == VARIANTS:
            return list(found.values())
    raise BookError(f"the answers to {name} are too alike for {VARIANTS} variants")


def _choices(
    name: str, first: Choice, draws: Iterator[Choice], generator: random.Random
) -> list[Variant]:
    possible = [key for key in first.options if key != first.never]
    if len(possible) < 3 or len(first.options) > 6:
        raise BookError(f"{name} needs 3 to 6 options, of which at least 3 can be right")
    wanted: list[Any] = _evenly(possible, generator)
    places = _evenly(range(len(first.options)), generator)
    found: dict[int, Variant] = {}
    seen = set()
    for drawn in draws:
        right = _checked(name, drawn, first)
        shown = (drawn.question, drawn.graph and drawn.graph.alt)
        free = [n for n, key in enumerate(wanted) if key == right and n not in found]
        if not free or shown in seen:
            continue
        seen.add(shown)
        wrong = [Option(*drawn.options[key], False) for key in drawn.options if key != right]
        options = _shuffled(wrong, generator)
        options.insert(places[free[0]], Option(drawn.options[right][0], drawn.working, True))
        found[free[0]] = Variant(
            drawn.question, drawn.working, options=tuple(options), graph=drawn.graph
        )
        if len(found) == VARIANTS:
            return [found[n] for n in range(VARIANTS)]
    rare = next(key for n, key in enumerate(wanted) if n not in found)
    raise BookError(f"{name} has too few different questions in which {rare!r} is right")


def _checked(name: str, drawn: Choice, first: Choice) -> Hashable:
    """The key of the right option."""
    right, texts = drawn.by_model, {text for text, _ in drawn.options.values()}
    if right != drawn.by_working:
        raise BookError(
            f"{name}: the model gives {right!r} and the working {drawn.by_working!r} for: "
            f"{drawn.question} {drawn.graph.alt if drawn.graph else ''}"
        )
    if drawn.options.keys() != first.options.keys() or len(texts) < len(drawn.options):
        raise BookError(f"{name} must always offer the same keys, each with its own text")
    if right not in drawn.options or right == first.never:
        raise BookError(f"{name}: the answer {right!r} is not an option that can be right")
    if not (drawn.working and all(reason for _, reason in drawn.options.values())):
        raise BookError(f"{name} needs a working, and a reason for each option")
    return right


def _evenly(values: Sequence[_T], generator: random.Random) -> list[_T]:
    """One for each variant, in shuffled rounds. So the versions on paper all differ."""
    return [each for _ in range(VARIANTS) for each in _shuffled(values, generator)][:VARIANTS]


def _shuffled(values: Sequence[_T], generator: random.Random) -> list[_T]:
    """Python promises the same numbers in every release from ``random``, but not ``shuffle``."""
    return sorted(values, key=lambda _: generator.random())
