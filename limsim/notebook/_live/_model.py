"""A live model: everything that an author said of it, checked, and described for the script."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from inspect import signature
from itertools import cycle
from typing import Any, get_args

import numpy as np

from limsim._core import _validate
from limsim.notebook._explorer import Buttons
from limsim.notebook._live._inputs import (
    LARGEST_SEED,
    Chance,
    Drift,
    Input,
    Noise,
    Parameter,
    Population,
    Trait,
    Weather,
    describe,
)
from limsim.notebook._live._system import Setting, System
from limsim.notebook._live._views import (
    Counts,
    Individuals,
    ResourceAxis,
    TimeSeries,
    View,
    formulas_of_a_run,
    named_formulas,
)
from limsim.notebook._organisms import silhouette
from limsim.notebook._output import require_text
from limsim.notebook._style import COLORS, LINE_COLORS

_MOST_POPULATIONS = 6
_MOST_NOISY_STEPS = 200_000
_MOST_INDIVIDUALS, _MOST_DEATHS = 2000, 5_000_000
# Past these, one step of Euler's method is unstable, or overshoots to a negative density.
_MOST_GROWTH_IN_A_STEP, _MOST_VARIANCE_IN_A_STEP = 1.0, 0.05


@dataclass(frozen=True)
class LiveModel:
    """The fields are the arguments of :func:`live`."""

    function: Callable[..., Any]
    alt: str
    populations: Mapping[str, Population]
    parameters: Mapping[str, Input]
    duration: Parameter
    time: str | None = None
    views: Sequence[View] = (TimeSeries(),)
    controls: Sequence[str] = ()
    noise: Chance | None = None
    readouts: Callable[..., Mapping[str, Any]] | None = None
    examples: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    waits: bool = False

    def __post_init__(self) -> None:
        require_text("alt", self.alt)
        if not callable(self.function):
            _validate.refuse("rates", self.function, "be a function, or a model")
        _require_all("populations", self.populations, Population, "Population")
        _require_all("parameters", self.parameters, Parameter | Buttons, "Parameter or Buttons")
        _validate.whole("the number of populations", len(self.populations), 1, _MOST_POPULATIONS)
        _validate.number("the shortest duration", self.duration.low, "positive")
        if not self.views or not all(isinstance(view, View) for view in self.views):
            kinds = ", ".join(kind.__name__ for kind in get_args(View))
            _validate.refuse("views", self.views, f"be a list, with any of {kinds}")
        if Individuals() in self.views and not isinstance(self.noise, Drift):
            _validate.refuse("noise", self.noise, "be a Drift, for a view of Individuals")
        if self.noise and any(isinstance(view, Counts) for view in self.views):
            _validate.refuse("noise", self.noise, "be None, for a view of Counts")
        names = [*self.populations, *self.parameters, "duration", "seed", "model", "at", "now"]
        for name in names:
            if names.count(name) > 1 or not str(name).isidentifier():
                rule = "be a Python name, used once, and not duration, seed, model, at or now"
                _validate.refuse("the name of a population or parameter", name, rule)
        for each in self.populations.values():
            if isinstance(each, Trait) and each.of is not None:
                _validate.choice("of", each.of, self.populations)
        for name in self.controls:
            _validate.choice("each of controls", name, [*self.system.inputs, "duration"])

    @cached_property
    def system(self) -> System:
        return System(self.function, self.populations, self.parameters)

    @property
    def colors(self) -> list[str]:
        paired = zip(self.populations.values(), cycle(LINE_COLORS))
        return [each.color or usual for each, usual in paired]

    @property
    def dashes(self) -> list[int]:
        """As in the figures, a colour has its own dashes."""
        return [LINE_COLORS.index(c) if c in LINE_COLORS else k for k, c in enumerate(self.colors)]

    @property
    def spare_colors(self) -> list[str]:
        """For lines that are not populations."""
        return [color for color in (*LINE_COLORS, COLORS.grey) if color not in self.colors]

    def noise_at(self, setting: Setting) -> list[Any]:
        """The intensity, the step and the correlation."""
        assert isinstance(self.noise, Noise)
        return [
            self.system.call(each, setting)
            if callable(each)
            else setting[_validate.choice("a name in Noise", each, self.parameters)]
            if isinstance(each, str)
            else each
            for each in (self.noise.intensity, self.noise.dt, self.noise.correlation)
        ]

    @cached_property
    def description(self) -> dict[str, Any]:
        """What the script reads: see ``Description`` in model.js."""
        system, name = self.system, getattr(self.function, "__name__", "the function")
        system.require(name, system.result)
        if system.is_community and not any(isinstance(view, ResourceAxis) for view in self.views):
            _validate.refuse("views", self.views, "include a ResourceAxis, for a Community")
        repeats = self.noise.repeats if isinstance(self.noise, Weather) else None
        described = {
            "alt": self.alt,
            "time": self.time,
            "colors": self.colors,
            "dashes": self.dashes,
            "spareColors": self.spare_colors,
            "controls": list(self.controls),
            "rates": self._describe_rates(name),
            "weather": len(self.noise.names) if isinstance(self.noise, Weather) else 0,
            "views": [view._describe(system) for view in self.views],
            "silhouettes": [
                each.organism and silhouette(each.organism) for each in self.populations.values()
            ],
            "noise": self._describe_noise() if isinstance(self.noise, Noise) else None,
            "drift": self._describe_drift(self.noise) if isinstance(self.noise, Drift) else None,
            "repeats": formulas_of_a_run(system, repeats) if repeats else None,
            "isFresh": self.noise is not None and self.noise.seed is None,
            "waits": self.waits,
            "readouts": named_formulas(system, self.readouts) if self.readouts else None,
        }
        for unused in system.unused():
            raise ValueError(f"the parameter {unused} changes nothing: {name} does not use it")
        inputs = [*system.described, describe("duration", self.duration)]
        if self.noise:
            inputs.append(
                describe(
                    "seed",
                    Parameter("Random-number seed", self.noise.seed or 0, 0, LARGEST_SEED, step=1),
                )
            )
        for each in inputs:
            if "options" in each:
                each["unused"] = [system.unused(each["name"], k) for k in range(each["high"] + 1)]
        examples = {title: _example(values, inputs) for title, values in self.examples.items()}
        return described | {"inputs": inputs, "examples": list(examples.items())}

    def _describe_rates(self, name: str) -> list[str] | None:
        system = self.system
        if not isinstance(self.noise, Weather):
            return None if system.is_community else system.compile(name, system.rates)
        arguments = [
            each for each in signature(self.function).parameters if each not in system.inputs
        ]
        draws = {
            _validate.choice("each name in Weather", each, arguments): (f"weather[{k}]", -4.0, 4.0)
            for k, each in enumerate(self.noise.names)
        }
        if self.duration.high > _MOST_NOISY_STEPS:
            rule = f"be at most {_MOST_NOISY_STEPS}"
            _validate.refuse("the longest duration", self.duration.high, rule)
        return system.compile(name, system.next_year, **draws)

    def _describe_noise(self) -> list[str]:
        def is_sound(setting: Setting) -> None:
            intensity, dt, correlation = self.noise_at(setting)
            _validate.number("intensity", intensity, "non-negative")
            shortest = self.duration.high / _MOST_NOISY_STEPS
            if not _validate.number("dt", dt, "positive") >= shortest:
                _validate.refuse("dt", dt, f"be at least {shortest:g}, or a long run would be slow")
            least = -1 / max(len(self.populations) - 1, 1)
            if not least <= correlation <= 1:
                _validate.refuse("correlation", correlation, f"be {least:.3g} to 1")
            if intensity * dt > _MOST_VARIANCE_IN_A_STEP:
                _validate.refuse(
                    "intensity * dt", intensity * dt, f"be at most {_MOST_VARIANCE_IN_A_STEP}"
                )
            rare = {name: 1e-9 * each.high for name, each in self.populations.items()}
            fastest = np.max(self.system.rates(setting | rare))
            if fastest * dt > _MOST_GROWTH_IN_A_STEP:
                _validate.refuse(
                    "dt", dt, f"be at most {1 / fastest:.3g}, for growth at {fastest:.3g}"
                )

        self.system.require("the noise", is_sound)
        return self.system.compile("the noise", self.noise_at)

    def _describe_drift(self, drift: Drift) -> str:
        """The name of the community's size."""
        shares = list(self.populations.values())
        if [(each.low, each.high) for each in shares] != [(0, 100)] * 2:
            _validate.refuse("populations", list(self.populations), "be two, each from 0 to 100")
        if (total := shares[0].value + shares[1].value) != 100:
            _validate.refuse("the sum of the populations", total, "be 100 per cent")
        size = self.parameters[_validate.choice("size", drift.size, self.parameters)]
        if not isinstance(size, Parameter) or not 2 <= size.low < size.high <= _MOST_INDIVIDUALS:
            _validate.refuse("size", drift.size, f"range within 2 to {_MOST_INDIVIDUALS}")
        longest = _MOST_DEATHS / size.high
        if self.duration.high > longest:
            _validate.refuse("the longest duration", self.duration.high, f"be at most {longest:g}")

        def has_offspring(setting: Setting) -> None:
            offspring = self.system.rates(setting)
            if offspring.min() < 0 or offspring.sum() == 0:
                raise ValueError(f"it gives {offspring.tolist()} offspring")

        self.system.require("the drift", has_offspring)
        self.system.compile("the size", lambda setting: [setting[drift.size]])  # so it is used
        return drift.size


def _require_all(argument: str, given: Any, kind: Any, kind_name: str) -> None:
    if not isinstance(given, Mapping) or not all(isinstance(each, kind) for each in given.values()):
        _validate.refuse(argument, given, f"be a dictionary from names to {kind_name}")


def _example(values: Mapping[str, Any], inputs: list[dict[str, Any]]) -> list[tuple[str, float]]:
    known, found = {each["name"]: each for each in inputs}, []
    for name, value in values.items():
        each = known[_validate.choice("each name in an example", name, known)]
        if "options" in each:
            value = each["options"].index(_validate.choice(name, value, each["options"]))
        elif not each["low"] <= _validate.number(name, value) <= each["high"]:
            _validate.refuse(
                f"{name} in an example", value, f"be {each['low']:g} to {each['high']:g}"
            )
        found.append((name, float(value)))
    return found
