"""The pictures of a live model, as an author asks for them and as the script reads them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from limsim._core import _validate
from limsim.notebook._live._inputs import Parameter, require_axis, require_color
from limsim.notebook._live._system import Extra, Setting, System
from limsim.notebook._output import require_text

if TYPE_CHECKING:  # or an edit to the curves would run every chapter again
    from limsim.curves import Curve

_LOST_AREA = 2e-3


@dataclass(frozen=True)
class TimeSeries:
    """A view of densities, or of other quantities, through time.

    Parameters
    ----------
    label
        Of the vertical axis.
    top, bottom
        Where that axis ends. By default it follows the run, and includes 0.
    of
        The names of the populations to draw; by default, all. Or a function of populations and
        parameters, which returns a dictionary from the names of lines to their heights.
    colors
        A colour for any of the lines that such a function names.
    """

    label: str = "density"
    _: KW_ONLY
    top: float | None = None
    bottom: float | None = None
    of: Sequence[str] | Callable[..., Mapping[str, Any]] | None = None
    colors: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        require_text("label", self.label)
        for color in self.colors.values():
            require_color("each of colors", color)
        if self.colors and not callable(self.of):
            _validate.refuse("colors", self.colors, "be given only if of is a function")
        if self.top is not None:
            _validate.store(self, top=_validate.number("top", self.top, "positive"))
        if self.bottom is not None:
            require_axis((self.label, self.bottom, self.top or self.bottom))

    def _describe(self, system: System) -> dict[str, Any]:
        common = {"kind": "series", "label": self.label, "top": self.top, "bottom": self.bottom}
        if callable(self.of):
            lines = named_formulas(system, self.of)
            for name in self.colors:
                _validate.choice("each key of colors", name, lines["names"])
            return common | lines | {"colors": [self.colors.get(name) for name in lines["names"]]}
        return common | {"species": places(system, "of", self.of or system.populations)}


@dataclass(frozen=True, eq=False)
class Counts:
    """A view of densities through time over an experiment's counts, with a button that fits them.

    Parameters
    ----------
    times
        When the counts were made, rising from 0 or later. The model starts at time 0.
    counts
        A row for each time, and a column for each population. A missing count is NaN.
    label
        Of the vertical axis.
    fit
        The names of the parameters and starting densities that the fit may change.
    poisson
        Whether to add two buttons for Poisson counts. One fits by maximum likelihood. The other
        draws twelve new sets of counts around the present path, and fits each by least squares.
    """

    times: ArrayLike
    counts: ArrayLike
    label: str = "count"
    _: KW_ONLY
    fit: Sequence[str]
    poisson: bool = False

    def __post_init__(self) -> None:
        require_text("label", self.label)
        times = _validate.array("times", self.times, "non-negative", (None,))
        if len(times) < 2 or np.any(np.diff(times) <= 0):
            _validate.refuse("times", times, "be two or more, and increase")
        counts = np.array(self.counts, dtype=float)
        _validate.array("counts", counts[~np.isnan(counts)], "non-negative")
        if not len(self.fit):
            _validate.refuse("fit", self.fit, "name a parameter or a population")
        _validate.store(self, times=times, counts=counts)

    def _describe(self, system: System) -> dict[str, Any]:
        times, counts = np.asarray(self.times), np.asarray(self.counts)
        if counts.shape != (shape := (len(times), len(system.populations))):
            rule = f"be {shape}: a row for each time, and a column for each population"
            _validate.refuse("the shape of counts", counts.shape, rule)
        numbers = [name for name, each in system.inputs.items() if isinstance(each, Parameter)]
        made = np.argwhere(~np.isnan(counts)).tolist()
        return {
            "kind": "counts",
            "label": self.label,
            "counts": [(times[row], species, counts[row, species]) for row, species in made],
            "fit": [_validate.choice("each of fit", name, numbers) for name in self.fit],
            "poisson": self.poisson,
        }


@dataclass(frozen=True, kw_only=True)
class PhasePlane:
    """A view of a pair: isoclines, flow, equilibria, the path, and a start that can be dragged.

    Parameters
    ----------
    largest
        The greatest density shown, for each of the two. By default the axes follow the model.
    drag
        For a population's name, the parameter that changes when its isocline is dragged. Two
        parameters give it two handles, the first near its own axis and the second near the other.
    """

    largest: tuple[float, float] | None = None
    drag: Mapping[str, str | Sequence[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.largest is not None:
            corner = _validate.array("largest", self.largest, "positive", (2,))
            _validate.store(self, largest=tuple(corner.tolist()))

    def _describe(self, system: System) -> dict[str, Any]:
        if len(system.populations) != 2:
            _validate.refuse("populations", list(system.populations), "be two for a PhasePlane")
        return {"kind": "plane", "largest": self.largest, "drag": _handles(system, self.drag)}


@dataclass(frozen=True)
class ResourceAxis:
    """A view of diets along a resource axis, and for a ``Community`` of the food that they leave.

    Parameters
    ----------
    label, low, high
        The axis and its ends. A community's diets must lie within them.
    diets
        Unless the model is a ``Community``: a function of parameters, which returns a
        ``(curve, position)`` for each population.
    drag
        For a population's name, the parameter that changes when its diet is dragged.
    draw
        Whether the reader may draw a community's diets freehand.
    """

    label: str
    low: float
    high: float
    _: KW_ONLY
    diets: Callable[..., Sequence[tuple["Curve", Any]]] | None = None
    drag: Mapping[str, str] = field(default_factory=dict)
    draw: bool = False

    def __post_init__(self) -> None:
        require_text("label", self.label)
        low, high = _validate.number("low", self.low), _validate.number("high", self.high)
        if high <= low:
            _validate.refuse("high", high, f"be above low, {low:g}")
        _validate.store(self, low=low, high=high)

    def _placed(self, system: System, setting: Setting) -> list[tuple["Curve", Any]]:
        if self.diets is None:
            community = system.result(setting)
            return list(zip(community._curves, community.positions, strict=True))
        return list(system.call(self.diets, setting))

    def _describe(self, system: System) -> dict[str, Any]:
        has_food = system.is_community
        if has_food == (self.diets is not None) or (self.draw and not has_food):
            rule = "be given unless the model is a Community, which alone allows draw=True"
            _validate.refuse("diets", self.diets, rule)
        if len(self._placed(system, system.first)) != len(system.populations):
            _validate.refuse("populations", list(system.populations), "have one diet each")
        reach = (self.high - self.low) / 4

        def height(place: int) -> str:
            def compute(setting: Setting) -> list[Any]:
                return [self._placed(system, setting)[place][0]._height(setting["x "])]

            (code,) = system.compile("a diet", compute, **{"x ": ("x", -reach, reach)})
            return code

        def positions(setting: Setting) -> list[Any]:
            return [position for _, position in self._placed(system, setting)]

        return {
            "kind": "axis",
            "label": self.label,
            "low": self.low,
            "high": self.high,
            "positions": system.compile("a diet's position", positions),
            "diets": [height(place) for place in range(len(system.populations))],
            "drag": _handles(system, self.drag),
            "draw": self.draw,
        } | (self._food(system) if has_food else {})

    def _food(self, system: System) -> dict[str, Any]:
        """All that the script needs to add up each consumer's intake."""
        x, dx = np.linspace(self.low, self.high, 4001, retstep=True)

        def holds_the_diets(setting: Setting) -> None:
            if np.any(system.result(setting).utilization(x).sum(axis=0) * dx < 1 - _LOST_AREA):
                raise ValueError(f"a diet reaches beyond {self.low:g} to {self.high:g}")

        def left(setting: Setting) -> list[Any]:
            community = system.result(setting)
            scale = 1 if community.capacity is None else community.capacity(setting["x "])
            return [community.growth._steady_state(setting["pressure "]) * scale]

        system.require("the resource axis", holds_the_diets)
        ranges = {"x ": ("x", self.low, self.high), "pressure ": ("pressure", 0.0, 2.0)}
        return {
            "food": system.compile("the resources' growth law", left, **ranges)[0],
            "mortalities": system.compile("a mortality", lambda s: system.result(s).mortalities),
        }


@dataclass(frozen=True)
class OutcomeMap:
    """A view of the outcome at each value of two parameters, with a dot that sets them both.

    Parameters
    ----------
    x, y
        The parameters' names. The axes span their sliders, which must not be logarithmic.
    of
        A function of parameters, which returns the outcome in a few words.
    colors
        A colour for each outcome that the function can return.
    lines
        A function of parameters, which returns lines to draw on the map. Each is a population's
        name, for its colour, and a list of points.
    """

    x: str
    y: str
    _: KW_ONLY
    of: Callable[..., str]
    colors: Mapping[str, str]
    lines: Callable[..., Sequence[tuple[str, Sequence[tuple[Any, Any]]]]] | None = None

    def __post_init__(self) -> None:
        for color in self.colors.values():
            require_color("each of colors", color)

    def _outcome(self, system: System, setting: Setting) -> int:
        """Its place among the colours. A map is the same whatever the densities."""
        found = system.call(self.of, _parameters_of(system, setting))
        return list(self.colors).index(_validate.choice("the outcome", found, self.colors))

    def _lines(self, system: System, setting: Setting) -> list[tuple[int, Sequence[Any]]]:
        found = system.call(self.lines, _parameters_of(system, setting)) if self.lines else []
        return [(places(system, "a line's name", [name])[0], points) for name, points in found]

    def _describe(self, system: System) -> dict[str, Any]:
        even = [n for n, each in system.inputs.items() if type(each) is Parameter and not each.log]
        _validate.choice("x", self.x, even)
        _validate.choice("y", self.y, [name for name in even if name != self.x])

        def coordinates(setting: Setting) -> list[Any]:
            return [z for _, points in self._lines(system, setting) for xy in points for z in xy]

        return {
            "kind": "map",
            "names": [self.x, self.y],
            "outcomes": list(self.colors.items()),
            "formula": system.compile("the map", lambda s: [self._outcome(system, s)])[0],
            "lines": [(species, len(line)) for species, line in self._lines(system, system.first)],
            "coordinates": system.compile("the map's lines", coordinates),
        }


@dataclass(frozen=True)
class Individuals:
    """A view of each individual, in a model with :class:`Drift`."""

    def _describe(self, system: System) -> dict[str, Any]:
        return {"kind": "individuals"}


@dataclass(frozen=True)
class Patches:
    """A view of a landscape, in a model whose populations are in per cent of its patches.

    ``destroyed`` names the parameter, if there is one, that gives the per cent that cannot be used.
    """

    destroyed: str | None = None

    def _describe(self, system: System) -> dict[str, Any]:
        if self.destroyed is not None:
            _validate.choice("destroyed", self.destroyed, _parameters_of(system, system.first))
        return {"kind": "patches", "destroyed": self.destroyed}


@dataclass(frozen=True)
class Graph:
    """A view of curves that change with the populations and parameters.

    Parameters
    ----------
    across, up
        Each axis, as its label and its two ends.
    of
        A function of ``x`` and of populations and parameters, which returns a dictionary from the
        names of curves to their heights. A curve with a population's name takes its colour.
    dots
        A function of populations and parameters, which returns a dictionary from populations' names
        to points. The dot of a :class:`Trait` can be dragged sideways, to set it.
    """

    across: tuple[str, float, float]
    up: tuple[str, float, float]
    _: KW_ONLY
    of: Callable[..., Mapping[str, Any]]
    dots: Callable[..., Mapping[str, tuple[Any, Any]]] | None = None

    def __post_init__(self) -> None:
        require_axis(self.across)
        require_axis(self.up)

    def _dots(self, system: System, setting: Setting) -> Mapping[str, tuple[Any, Any]]:
        return system.call(self.dots, setting) if self.dots else {}

    def _describe(self, system: System) -> dict[str, Any]:
        if "x" in system.inputs:
            _validate.refuse("the name of a population or parameter", "x", "not be a Graph's x")
        _, low, high = self.across

        def coordinates(setting: Setting) -> list[Any]:
            return [z for point in self._dots(system, setting).values() for z in point]

        return {
            "kind": "graph",
            "across": self.across,
            "up": self.up,
            "names": list(system.call(self.of, system.first | {"x": high})),
            "formulas": system.compile(
                "the graph", lambda s: system.call(self.of, s).values(), x=("x", low, high)
            ),
            "dots": places(system, "each key of dots", self._dots(system, system.first)),
            "coordinates": system.compile("the graph's dots", coordinates),
        }


View: TypeAlias = (
    TimeSeries | Counts | PhasePlane | ResourceAxis | OutcomeMap | Graph | Individuals | Patches
)


def _parameters_of(system: System, setting: Setting) -> Setting:
    return {name: value for name, value in setting.items() if name not in system.populations}


def named_formulas(system: System, function: Callable[..., Mapping[str, Any]]) -> dict[str, Any]:
    """For a function that returns a dictionary. It may also ask for ``slopes``."""
    size = range(len(system.populations))
    extras = {f"slope {i} {j}": (f"slopes[{i}][{j}]", -1.0, -0.5) for i in size for j in size}

    def arrays(setting: Setting) -> Setting:
        return {"slopes": np.array([[setting[f"slope {i} {j}"] for j in size] for i in size])}

    return _formulas_by_name(system, function, extras, arrays)


def formulas_of_a_run(system: System, function: Callable[..., Mapping[str, Any]]) -> dict[str, Any]:
    """The same for a function that may ask for ``lowest`` and ``growth_slope``."""
    size = range(len(system.populations))
    extras = {f"lowest {i}": (f"lowest[{i}]", 0.0, 1.0) for i in size}
    extras |= {f"growth_slope {i}": (f"growthSlope[{i}]", -1.0, 1.0) for i in size}

    def arrays(setting: Setting) -> Setting:
        return {
            name: np.array([setting[f"{name} {i}"] for i in size])
            for name in ("lowest", "growth_slope")
        }

    return _formulas_by_name(system, function, extras, arrays)


def _formulas_by_name(
    system: System,
    function: Callable[..., Mapping[str, Any]],
    extras: Mapping[str, Extra],
    arrays: Callable[[Setting], Setting],
) -> dict[str, Any]:
    names: list[str] = []

    def compute(setting: Setting) -> Iterable[Any]:
        found = system.call(function, arrays(setting) | setting)
        if not isinstance(found, Mapping) or not found:
            _validate.refuse("its result", found, "be a dictionary from names to numbers")
        names[:] = map(str, found)
        return found.values()

    formulas = system.compile(getattr(function, "__name__", "a function"), compute, **extras)
    return {"names": names, "formulas": formulas}


def places(system: System, argument: str, names: Iterable[str]) -> list[int]:
    order = list(system.populations)
    return [order.index(_validate.choice(argument, name, order)) for name in names]


def _handles(system: System, drag: Mapping[str, str | Sequence[str]]) -> list[list[str]]:
    """The parameters that each population's curve can change."""
    numbers = [name for name, each in system.inputs.items() if type(each) is Parameter]
    handles: list[list[str]] = [[] for _ in system.populations]
    for place, names in zip(places(system, "each key of drag", drag), drag.values(), strict=True):
        listed = [names] if isinstance(names, str) else names
        _validate.whole("the number of handles on a curve", len(listed), 1, 2)
        handles[place] = [_validate.choice("each value of drag", name, numbers) for name in listed]
    return handles
