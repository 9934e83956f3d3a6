"""What a reader can set in a live model."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

from limsim._core import _validate
from limsim.notebook._explorer import Buttons
from limsim.notebook._organisms import silhouette
from limsim.notebook._output import require_text

LARGEST_SEED = 999_999
_FEWEST_STOPS = 50


@dataclass(frozen=True)
class Parameter:
    """A number of a live model that the reader can change.

    Parameters
    ----------
    label
        Its name, in plain text.
    value, low, high
        Its value at first, and the ends of its range.
    unit
        Words to show after the number.
    step
        The slider's step. By default, a power of ten that gives 50 stops or more.
    log
        Whether the slider is logarithmic. If ``low`` is 0, it spans four powers of ten and then 0.
    """

    label: str
    value: float
    low: float
    high: float
    _: KW_ONLY
    unit: str = ""
    step: float | None = None
    log: bool = False

    def __post_init__(self) -> None:
        require_text("label", self.label)
        low = _validate.number("low", self.low, "non-negative" if self.log else "finite")
        high, value = _validate.number("high", self.high), _validate.number("value", self.value)
        if high <= low:
            _validate.refuse(f"high for {self.label!r}", high, f"be above low, {low:g}")
        if not low <= value <= high:
            _validate.refuse(f"the value of {self.label!r}", value, f"be {low:g} to {high:g}")
        step = self.step
        if step is None:
            step = 10.0 ** math.floor(math.log10((high - low) / _FEWEST_STOPS))
        step = _validate.number("step", step, "positive")
        _validate.store(self, value=value, low=low, high=high, step=step)


@dataclass(frozen=True)
class Population(Parameter):
    """A density that changes through time. The arguments are those of :class:`Parameter`.

    ``value`` is its density at the start. If ``low`` is 0, the reader can remove it and add it
    again. ``color`` is one of ``COLORS``; by default they are taken in the figures' order.
    ``organism`` names its silhouette, as in :func:`draw_organism`.
    """

    _: KW_ONLY
    color: str | None = None
    organism: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        _validate.number("low", self.low, "non-negative")
        if self.color is not None:
            require_color("color", self.color)
        if self.organism is not None:
            silhouette(self.organism)


@dataclass(frozen=True)
class Trait(Population):
    """A positive quantity that evolves, such as the size of a beak.

    It stands among the populations, but the model returns its own rate of change, and not a
    per-capita rate. The arguments are those of :class:`Population`. ``of`` names the population
    that has it. While that is absent or has all but died out, the trait is not shown, and nor is
    a readout that uses it.
    """

    _: KW_ONLY
    of: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        _validate.number("low", self.low, "positive")


@dataclass(frozen=True)
class Noise:
    """Environmental noise, added to each per-capita growth rate as in :mod:`limsim.stochastic`.

    Each of the first three arguments is a number, a parameter's name, or a function of parameters.

    Parameters
    ----------
    intensity
        The variance of the random term, times ``dt``.
    dt
        The longest step of Euler's method.
    correlation
        Between the random terms of any two populations.
    seed
        The seed of the first run, or ``None`` for a fresh one on each visit. Changing a parameter
        keeps the random numbers, and a button draws new ones.
    """

    intensity: float | str | Callable[..., Any]
    dt: float | str | Callable[..., Any]
    correlation: float | str | Callable[..., Any] = 0.0
    seed: int | None = 1

    def __post_init__(self) -> None:
        _require_seed(self.seed)


@dataclass(frozen=True)
class Drift:
    """Ecological drift in a community of fixed size, which two species share: Moran's model.

    One individual at a time dies, at random, and one of the offspring takes its place. So the
    model's function returns each species' total offspring, and not a rate. Its two populations are
    in per cent of the community, and its time is in generations.

    Parameters
    ----------
    size
        The name of the parameter that gives the number of individuals.
    seed
        As for :class:`Noise`.
    """

    size: str
    seed: int | None = None

    def __post_init__(self) -> None:
        _require_seed(self.seed)


@dataclass(frozen=True)
class Weather:
    """Good and bad years, in a model that goes forward one year at a time.

    The model's function returns each population's size in the next year, and not a rate.

    Parameters
    ----------
    names
        Arguments of that function, each with the default 0. Every year, each gets a new draw from
        the standard normal distribution.
    seed
        As for :class:`Noise`.
    repeats
        A function that measures one run, and returns a dictionary from words to numbers. A button
        then gives their means in 10,000 runs. Besides parameters and the populations at the end, it
        may take two arrays with an entry for each population: its ``lowest`` density, and the
        ``growth_slope`` of a regression of its yearly log growth on its log density.
    """

    names: Sequence[str]
    seed: int | None = 1
    repeats: Callable[..., Mapping[str, Any]] | None = None

    def __post_init__(self) -> None:
        _validate.store(
            self, names=(self.names,) if isinstance(self.names, str) else (*self.names,)
        )
        _require_seed(self.seed)


Input: TypeAlias = Parameter | Buttons
Chance: TypeAlias = Noise | Drift | Weather


def _require_seed(seed: int | None) -> None:
    if seed is not None:
        _validate.whole("seed", seed, 0, LARGEST_SEED)


def require_axis(axis: tuple[str, float, float]) -> None:
    label, low, high = axis
    require_text("an axis' label", label)
    if _validate.number("an axis' end", high) <= _validate.number("an axis' end", low):
        _validate.refuse(f"the ends of {label!r}", (low, high), "be in rising order")


def require_color(name: str, color: object) -> None:
    if not re.fullmatch("#[0-9a-fA-F]{6}", str(color)):
        _validate.refuse(name, color, "be one of COLORS, or be written like '#0072B2'")


def describe(name: str, given: Input) -> dict[str, Any]:
    """An input as the script reads it. A choice is held as the number of its option."""
    if isinstance(given, Buttons):
        ends = {"value": given._start, "low": 0, "high": len(given._names) - 1, "step": 1}
        return {"name": name, "label": given.label, **ends, "options": given._names}
    return {"name": name, **vars(given)} | ({"isTrait": True} if isinstance(given, Trait) else {})


def in_words(described: dict[str, Any], value: float) -> str:
    return described["options"][int(value)] if "options" in described else f"{value:g}"
