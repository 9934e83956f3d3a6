"""A community of consumers on a resource axis: its equilibrium and its dynamics."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limsim._core import _validate
from limsim._core._dynamics import grow
from limsim._core._results import Array, Bounds, Values, unwrap
from limsim.continuum._axis import DEFAULT_GROWTH, Axis, Capacity, curves_for
from limsim.continuum._grid import resource_grid
from limsim.curves import Curve
from limsim.growth import Growth
from limsim.lotka_volterra import LotkaVolterra
from limsim.model import Model

_FEW = 50


class Dynamics(NamedTuple):
    """A community through time, with a row of ``densities`` and of ``resources`` for each time.

    ``densities`` has a column for each consumer, and ``resources`` one for each position in ``x``.
    """

    times: Array
    densities: Array
    x: Array
    resources: Array

    @property
    def consumers(self) -> Array:
        """The same as ``densities``."""
        return self.densities


@dataclass(frozen=True, eq=False, init=False)
class Community(Model):
    """Consumers along a resource axis: equations (1) of Abrams, Rueffler and Dinnage (2008).

    Parameters
    ----------
    curve
        One utilization curve for all consumers, or a list with one for each. An endless tail is
        followed until its area is negligible; one that falls off too slowly for that is refused.
    positions
        Where each curve is centred. (The papers give its left end instead.)
    mortalities
        Positive per-capita death rates: one for each consumer, or one number for all. For the
        equilibrium of consumers with a conversion efficiency b other than 1, give d / b.
    growth
        How every resource renews itself: any of the laws in ``limsim.growth``.
    capacity
        A function of position that multiplies the carrying capacity there, and the supply or
        immigration if there is any. By default the axis is uniform.

    Notes
    -----
    Consumers are numbered from 0, in the order given.
    """

    curve: Curve | tuple[Curve, ...]
    positions: Array
    mortalities: Array
    growth: Growth
    capacity: Capacity

    def __init__(
        self,
        curve: Curve | Sequence[Curve],
        positions: ArrayLike,
        mortalities: ArrayLike,
        growth: Growth = DEFAULT_GROWTH,
        capacity: Capacity = None,
    ) -> None:
        places = _short_list(positions, above=-math.inf)
        if places is None:
            places = _validate.array("positions", positions, shape=(None,))
        rates = _short_list(mortalities, above=0.0)
        if rates is None:
            rates = _validate.array("mortalities", mortalities, "positive")
        if rates.ndim == 0:
            rates = np.broadcast_to(rates, places.shape)
        elif rates.shape != places.shape:
            rule = f"be one number, or {len(places)} of them, one for each position"
            _validate.refuse("mortalities", mortalities, rule)
        curves = curves_for(curve, len(places))
        vars(self).update(
            curve=curves[0] if curves[0] is curve else curves,
            positions=places,
            mortalities=rates,
            growth=growth,
            capacity=capacity,
            _layout=None if _validate.TRACING.get() else Axis.of(curves, places, growth, capacity),
        )

    @property
    def species(self) -> int:
        """The number of consumers."""
        return len(self.positions)

    def equilibrium(self) -> "Equilibrium":
        """The state in which every consumer is either at rest, or absent and unable to invade.

        Densities have a relative error below 1e-8, except where rounding itself decides them: for
        a consumer on the very brink of exclusion, curves less than about 1/1000 of their width
        apart, or a mortality below about 1e-5 of the greatest possible intake.

        Of consumers alike in every way only the total is determined, and they share it equally.
        """
        state = self._axis.assemble(self.mortalities)
        densities = state.densities
        if len(set(self.positions.tolist())) < self.species:
            traits = list(zip(self.positions, self.mortalities, self._curves, strict=True))
            kinds = np.array([traits.index(each) for each in traits])
            densities = np.bincount(kinds, densities)[kinds] / np.bincount(kinds)[kinds]
        zones = tuple(map(Bounds._make, state.zones.tolist()))
        return Equilibrium(densities, zones, state.intake - self.mortalities, self)

    def utilization(self, x: ArrayLike) -> Array:
        """The heights of the curves at positions ``x``, with a last axis over the consumers."""
        points = _validate.array("x", x)
        placed = zip(self._curves, self.positions, strict=True)
        return np.stack([curve._height(points - position) for curve, position in placed], axis=-1)

    def resources(self, x: ArrayLike, densities: ArrayLike) -> Values:
        """The steady resource densities at ``x``, were the consumers held at ``densities``."""
        points = _validate.array("x", x)
        pressure = self.utilization(points) @ self._state("densities", densities)
        return unwrap(self.growth._steady_state(pressure) * self._capacity_at(points))

    def competition_matrix(self, densities: ArrayLike) -> Array:
        """The local competition coefficients at ``densities``: equation (2b) of the 2008 paper.

        Entry (i, j) is the effect of one more j on the growth of i, relative to that of one more i.
        A consumer with no living resource has no such ratio, which raises ``ValueError``.
        """
        effects = self._axis.state(self._state("densities", densities)).effects
        own = np.diag(effects)
        if np.any(own <= 0):
            rule = f"leave consumer {np.argmin(own)} some living resource to compete for"
            _validate.refuse("densities", densities, rule)
        return np.maximum(effects, 0.0) / own[:, None]

    def lotka_volterra(self) -> LotkaVolterra:
        """The Lotka-Volterra model with the same growth rates while all consumers are rare.

        For logistic resources this is MacArthur's model, exact until a resource dies out. Its
        ``alpha`` is in units of growth rate, so the diagonal is not 1.
        """
        empty = self._axis.require_viable(self.mortalities.tolist())
        return LotkaVolterra(np.maximum(empty.effects, 0.0), empty.intake - self.mortalities)

    def trajectory(
        self,
        initial: ArrayLike,
        times: ArrayLike,
        points: int = 200,
        *,
        resources: Callable[..., ArrayLike] | None = None,
        conversion: ArrayLike = 1.0,
    ) -> Dynamics:
        """Follow consumers and resources together, with no steady state assumed.

        Parameters
        ----------
        initial, times
            The consumers' densities at the first of ``times``, and the times to report.
        points
            The axis is replaced by at least this many separate resources. So a run checks
            :meth:`equilibrium` by another route. By default, points are added until the two
            should agree to 1e-3, with a ``RuntimeWarning`` if 1,600 are too few.
        resources
            The resources at the start, as a function of position: for an invasion, the
            ``resources`` of the residents' equilibrium. By default they are untouched. One that
            starts extinct stays so, unless it flows in.
        conversion
            A positive factor on the consumers' growth rates, for all or for each. It changes no
            equilibrium. If it is small, the resources stay near their steady state.
        """
        start = self._state("initial", initial)
        speed = _validate.one_each("conversion", conversion, "positive", self.species)
        mortalities = np.where(start > 0, self.mortalities, 0.0)
        points = _validate.whole("points", points, 2)
        x, dx = resource_grid(self._axis, mortalities, self.utilization, self.resources, points)
        use, scale = self.utilization(x), self._capacity_at(x)
        harvest = use.T * scale * dx
        stock = untouched = self.growth._steady_state(0 * x)
        if resources is not None:
            stock = _validate.values_of("resources", resources, x) / np.where(
                scale > 0, scale, np.inf
            )
            if self.growth.rate(0.0) > 0:  # logarithms cannot follow a rise from exactly zero
                stock = np.maximum(stock, 1e-12 * untouched)

        def per_capita(state: Array) -> Array:
            consumers, stock = state[: self.species], np.maximum(state[self.species :], 1e-200)
            net = self.growth._rate(stock) / stock - use @ consumers
            return np.concatenate([speed * (harvest @ stock - self.mortalities), net])

        path = grow(per_capita, np.append(start, stock), times)
        consumers, stock = np.hsplit(path.densities, [self.species])
        return Dynamics(path.times, consumers, x, stock * scale)

    @property
    def _axis(self) -> Axis:
        return vars(self)["_layout"]

    @property
    def _curves(self) -> tuple[Curve, ...]:
        return (self.curve,) * self.species if isinstance(self.curve, Curve) else self.curve

    @property
    def _convex(self) -> bool:
        return True

    def _rates(self, states: Array) -> Array:
        rows = states.reshape(-1, self.species)
        intakes = [self._axis.state(each, intake_only=True).intake for each in rows]
        return np.reshape(intakes, states.shape) - self.mortalities

    def _slopes(self, state: Array) -> Array:
        return -self._axis.state(state).effects

    def _settle(self, present: list[int]) -> Array:
        mortalities = np.zeros(self.species)
        mortalities[present] = self.mortalities[present]
        return self._axis.assemble(mortalities).densities

    def _capacity_at(self, x: Array) -> Array:
        return (
            np.ones(x.shape)
            if self.capacity is None
            else _validate.values_of("capacity", self.capacity, x)
        )


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """Where a :class:`Community` comes to rest.

    Parameters
    ----------
    densities
        One for each consumer; exactly 0 for those that are excluded.
    extinct_intervals
        The stretches of the axis on which the consumers have driven the resources extinct, from
        left to right. Each is a pair with ``low``, ``high`` and ``width``.
    growth_rates
        Per-capita growth: 0, to rounding, for the consumers that are present, and the negative
        invasion rate of the others.
    community
        The community that was solved.
    """

    densities: Array
    extinct_intervals: tuple[Bounds, ...]
    growth_rates: Array
    community: Community = field(repr=False)

    def resources(self, x: ArrayLike) -> Values:
        """The resource densities at positions ``x``; exactly 0 where they are extinct."""
        return self.community.resources(x, self.densities)

    def intake(self, curve: Curve, position: ArrayLike) -> Values:
        """What a rare newcomer would eat. It can invade if its mortality is less than this."""
        home = self.community
        places = _validate.array("position", position)
        curves = home._curves + curves_for(curve, 1)
        intakes = np.empty(places.shape)
        for index, place in np.ndenumerate(places):
            axis = Axis.of(curves, np.append(home.positions, place), home.growth, home.capacity)
            intakes[index] = axis.state(np.append(self.densities, 0.0)).intake[-1]
        return unwrap(np.maximum(intakes, 0.0))


def _short_list(values: Any, above: float) -> Array | None:
    """A few plainly valid numbers as a read-only array; None for anything that needs a closer look.

    For a small community, NumPy's checks would take longer than finding the equilibrium.
    """
    if type(values) is np.ndarray and values.size <= _FEW:
        values = values.tolist()
    if type(values) not in (list, tuple) or not 0 < len(values) <= _FEW:
        return None
    for value in values:
        if type(value) not in (float, int) or not above < value < 1e300:
            return None
    result = np.array(values, dtype=float)
    result.setflags(write=False)
    return result
