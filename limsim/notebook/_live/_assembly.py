"""A live model of many competitors along an axis, which sort themselves out year by year."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

from limsim._core import _validate
from limsim.notebook._live._inputs import Input, Parameter, describe, require_axis
from limsim.notebook._live._system import Setting, System
from limsim.notebook._output import require_text
from limsim.notebook._style import COLORS, SIZES

_MOST_SPECIES, _MOST_YEARS = 200, 20_000
# Each species arrives with so many individuals, and is lost below so many.
FOUNDERS, FEWEST = 1.0, 0.01


@dataclass(frozen=True)
class Assembly:
    """The fields are the arguments of :func:`live_assembly`."""

    function: Callable[..., Any]
    alt: str
    capacity: Callable[..., Any]
    axis: tuple[str, float, float]
    parameters: Mapping[str, Input]
    species: str
    years: int
    controls: Sequence[str]
    tests_spacing: bool

    def __post_init__(self) -> None:
        require_text("alt", self.alt)
        require_axis(self.axis)
        _validate.whole("years", self.years, 10, _MOST_YEARS)
        count = self.parameters[_validate.choice("species", self.species, self.parameters)]
        if not isinstance(count, Parameter) or not 1 <= count.low < count.high <= _MOST_SPECIES:
            _validate.refuse("species", self.species, f"range within 1 to {_MOST_SPECIES}")
        for name in set(self.parameters) & {"year", "distance", "hidden", "x", "draw"}:
            _validate.refuse("a parameter's name", name, "not be year, distance, hidden, x or draw")
        for name in self.controls:
            _validate.choice("each of controls", name, self.parameters)

    @cached_property
    def system(self) -> System:
        return System(self.function, {}, self.parameters)

    @cached_property
    def description(self) -> dict[str, Any]:
        """What the script reads: see ``AssemblyDescription`` in assembly.js."""
        system, (_, low, high) = self.system, self.axis

        def formula(function: Callable[..., Any], rule: str, **ranges: tuple[float, float]) -> str:
            def compute(setting: Setting) -> list[Any]:
                found = system.call(function, setting)
                if not _validate.TRACING.get():
                    _validate.number("its result", found, rule)  # type: ignore[arg-type]
                return [found]

            extras = {name: (name, *ends) for name, ends in ranges.items()}
            return system.compile(getattr(function, "__name__", "a function"), compute, **extras)[0]

        year = Parameter("Year", self.years if self.tests_spacing else 0, 0, self.years, log=True)
        described = {
            "axis": self.axis,
            "alpha": formula(
                self.function, "non-negative", distance=(0, high - low), hidden=(0, 1)
            ),
            "capacity": formula(self.capacity, "positive", x=(low, high), draw=(-4, 4)),
            "inputs": [*system.described, describe("year", year)],
            "species": self.species,
            "controls": ["year", *self.controls],
            "testsSpacing": self.tests_spacing,
            "founders": FOUNDERS,
            "fewest": FEWEST,
        }
        for unused in set(system.unused()) - {self.species}:
            raise ValueError(f"the parameter {unused} changes nothing")
        return described

    def still(self) -> Figure:
        """A run like the browser's, though not from its random numbers."""
        system, (label, low, high) = self.system, self.axis
        first, generator = system.first, np.random.default_rng(0)
        count = round(first[self.species])
        xs, hidden = generator.uniform(low, high, count), generator.random(count)
        capacities = [
            system.call(self.capacity, first | {"x": x, "draw": draw})
            for x, draw in zip(xs, generator.normal(size=count), strict=True)
        ]
        alpha = np.vectorize(
            lambda a, b: float(system.call(self.function, first | {"distance": a, "hidden": b}))
        )(abs(xs[:, None] - xs), abs(hidden[:, None] - hidden))
        shown = [0, round(float(f"{self.years**0.6:.1g}")), self.years]
        figure, axes = plt.subplots(len(shown), figsize=SIZES.medium, sharex=True)
        plt.close(figure)
        densities = np.full(count, FOUNDERS)
        for year in range(self.years + 1):
            if year in shown:
                ax = axes[shown.index(year)]
                ax.vlines(xs, 0, densities, COLORS.blue)
                ax.plot(xs[densities > 0], densities[densities > 0], ".", clip_on=False)
                margin = (high - low) / 50
                ax.set(xlim=(low - margin, high + margin), ylim=(0, 1.1 * densities.max(initial=1)))
                ax.set_title(f"year {year:,}", loc="left", pad=2)
            densities = densities * np.exp(1 - alpha @ densities / capacities)
            densities[densities < FEWEST] = 0
        ax.set_xlabel(label)
        axes[1].set_ylabel("individuals")
        return figure
