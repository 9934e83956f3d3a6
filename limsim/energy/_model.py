"""The model with all five terms: its rates, isoclines and basins."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from limsim import _validate
from limsim._numerics import grow
from limsim._results import Array, Trajectory, Values, unwrap
from limsim.energy import _equilibria
from limsim.energy._equilibria import Equilibrium

Pair: TypeAlias = tuple[float, float]

# Distances along a separatrix, in units of log(N1 N2).
_STRAIGHT = 1e-5  # this near its saddle, it is taken to follow the eigenvector
_DEPTH = 30.0  # it is drawn this far down
_POINTS = 200


class Intercepts(NamedTuple):
    """Where the isoclines meet the axes. Each field has an entry for each species.

    ``K`` is the carrying capacity. ``X`` is the density of the *other* species that just stops this
    one from growing when rare. Either is infinite if no density is enough, and 0 if the species
    cannot grow at all.
    """

    K: Array
    X: Array


@dataclass(frozen=True, kw_only=True)
class EnergyModel:
    """Two species that grow on what is left of their energy: equation (24) of Schoener (1976).

    ``dN_i/dt = R_i N_i M_i``, where the net energy of an individual is::

        M1 =      I01 / (Y1 + N1 + beta N2) + IE1 / (y1 + N1) - g11 N1 - g12 N2 - C1
        M2 = beta I02 / (Y2 + N1 + beta N2) + IE2 / (y2 + N2) - g21 N1 - g22 N2 - C2

    Any term may be zero, and is by default, which gives his equations (1), (2), (6), (12) and (18).
    No parameter is negative. In methods the species are numbered 0 and 1.

    Parameters
    ----------
    shared
        ``(I01, I02)``: the flow of the shared resource, as the energy that each species would get
        from all of it.
    exclusive
        ``(IE1, IE2)``: the flow of energy that only one species can use.
    beta
        The positive chance that an individual of the second species gets a shared item, relative to
        one of the first.
    cost
        ``(C1, C2)``: an individual's cost of upkeep and replacement.
    interference
        ``((g11, g12), (g21, g22))``: entry (i, j) is the cost to an individual of species i from
        each individual of species j.
    conversion
        ``(R1, R2)``: the positive number of offspring from a unit of energy. It shapes trajectories
        and basins, and has no effect on equilibria or their kinds.
    shared_saturation, exclusive_saturation
        ``(Y1, Y2)`` and ``(y1, y2)`` of his footnote 1. If positive, they cap what an individual
        can gather when it has few competitors.
    """

    shared: Pair = (0.0, 0.0)
    exclusive: Pair = (0.0, 0.0)
    beta: float = 1.0
    cost: Pair = (0.0, 0.0)
    interference: tuple[Pair, Pair] = ((0.0, 0.0), (0.0, 0.0))
    conversion: Pair = (1.0, 1.0)
    shared_saturation: Pair = (0.0, 0.0)
    exclusive_saturation: Pair = (0.0, 0.0)

    def __post_init__(self) -> None:
        for name in ("shared", "exclusive", "cost", "shared_saturation", "exclusive_saturation"):
            pair = _validate.array(name, getattr(self, name), "non-negative", (2,))
            _validate.store(self, **{name: tuple(pair.tolist())})
        matrix = _validate.array("interference", self.interference, "non-negative", (2, 2))
        conversion = _validate.array("conversion", self.conversion, "positive", (2,))
        _validate.store(
            self,
            beta=_validate.number("beta", self.beta, "positive"),
            interference=tuple(map(tuple, matrix.tolist())),
            conversion=tuple(conversion.tolist()),
        )
        for i in range(2):
            terms = (self.shared[i], self.exclusive[i], self.cost[i], self.interference[i][i])
            if not any(terms):
                name = f"shared[{i}], exclusive[{i}], cost[{i}] and interference[{i}][{i}]"
                _validate.refuse(name, terms, "not all be zero")

    def growth_rates(self, densities: ArrayLike) -> Array:
        """The per-capita growth rates ``R_i M_i``. The last axis runs over the two species.

        A rate is infinite where an unsaturated resource is divided among no one.
        """
        return self._rates(_validate.states("densities", densities, 2))

    def jacobian(self, densities: ArrayLike) -> Array:
        """The matrix of the derivatives of ``dN_i/dt`` by ``N_j``, at a pair of densities."""
        state = _validate.array("densities", densities, "non-negative", (2,))
        rates = self._rates(state)
        if not np.isfinite(rates).all():
            _validate.refuse("densities", densities, "give both species a finite growth rate")
        return np.diag(rates) + state[:, None] * self._sensitivities(state)

    def isocline(self, species: int, other_density: ArrayLike) -> Values:
        """The density at which ``species`` stops growing, given the other's density.

        It is 0 where the other species alone is enough to stop it, and infinite where it has no
        costs.
        """
        own = _validate.whole("species", species, 0, 1)
        other = _validate.array("other_density", other_density, "non-negative")

        def energy(density: Array) -> Array:
            return self._energy(own, *((other, density) if own else (density, other)))

        return unwrap(_last_positive(energy, other.shape))

    def intercepts(self) -> Intercepts:
        """The ends of the isoclines: equations (11), (17) and (23)."""

        def energy(d: Array) -> Array:
            first = self._energy(0, d[0] * [1, 0], d[0] * [0, 1])
            return np.array([first, self._energy(1, d[1] * [0, 1], d[1] * [1, 0])])

        return Intercepts(*_last_positive(energy, (2, 2)).T)

    def equilibria(self) -> list[Equilibrium]:
        """Every equilibrium with both species present, by increasing density of the first.

        They are counted and classed in exact arithmetic, and their densities are right to the
        precision of a float. A parameter of up to 12 significant digits is read as that decimal,
        and any other as its binary value. So ``"saddle-node"`` means an exact tangency: parameters
        that miss one by a rounding error give two equilibria very close together, or neither.

        Raises ``ValueError`` if the isoclines coincide.
        """
        return _equilibria.interior(self)

    def boundary_equilibria(self) -> list[Equilibrium]:
        """The equilibria that lack a species: the empty one, the second alone, the first alone.

        One species alone is a ``"saddle"`` if the other can invade, and a ``"stable node"`` if not.
        An unsaturated resource feeds a population at a rate that does not vanish with its density.
        So a species with an exclusive one is absent from no equilibrium, and the empty state is an
        equilibrium only if every resource is saturating.
        """
        return _equilibria.boundary(self)

    def trajectory(self, initial: ArrayLike, times: ArrayLike) -> Trajectory:
        """The densities at ``times``, from ``initial`` at the first. The absent stay absent."""
        return grow(self._rates, _validate.array("initial", initial, "non-negative", (2,)), times)

    def separatrices(self, largest: ArrayLike) -> list[Array]:
        """The curves that divide the basins: one through each interior saddle or saddle-node.

        Each has a row of two densities for every point. It rises from beside an axis or the origin
        until it has passed its saddle and one of the two densities in ``largest``.
        """
        corner = _validate.array("largest", largest, "positive", (2,))
        curves = []
        for point, kind in self.equilibria():
            if kind != "stable node":
                reach = max(np.log(corner / point).sum(), 0.0) + 0.1
                steps = np.linspace(0, 1, _POINTS) ** 2
                offsets = np.concatenate([-_DEPTH * steps[:0:-1], reach * steps])
                curves.append(np.exp(self._separatrix(point, offsets)))
        return curves

    def destination(self, initial: ArrayLike) -> Array:
        """The equilibrium that positive ``initial`` densities lead to. Its shape is theirs.

        The last axis runs over the two species, so a grid of starts gives a map of the basins. A
        start within a relative 1e-6 of a separatrix may be put on either side of it.
        """
        logs = np.log(_validate.states("initial", initial, 2, "positive"))
        limits = np.add(self.cost, np.diag(self.interference))
        _validate.array(
            "each species' cost plus interference with its own kind", limits, "positive"
        )

        inside = self.equilibria()
        # From left to right, attractors and separatrices alternate. A saddle-node is both.
        ends = [point for point, kind in inside if kind != "saddle"]
        ends += [each.densities for each in self.boundary_equilibria() if each.stable]
        ends.sort(key=lambda point: (point[0], -point[1]))

        basin = np.zeros(logs.shape[:-1], dtype=int)
        for point in (each.densities for each in inside if not each.stable):
            curve = self._separatrix(point, logs.sum(axis=-1) - np.log(point).sum())
            basin += logs[..., 0] - logs[..., 1] > curve[..., 0] - curve[..., 1]
        return np.array(ends)[basin]

    def _energy(self, i: int, first: Values, second: Values) -> Array:
        """``M_i``. A term that is absent is skipped, because its denominator may be zero."""
        to_first, to_second = self.interference[i]
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            net = np.asarray(-self.cost[i] - to_first * first - to_second * second)
            if self.shared[i]:
                crowd = self.shared_saturation[i] + first + self.beta * second
                net = net + np.divide(self.beta**i * self.shared[i], crowd)
            if self.exclusive[i]:
                kin = self.exclusive_saturation[i] + (second if i else first)
                net = net + np.divide(self.exclusive[i], kin)
        return net

    def _rates(self, states: Array) -> Array:
        rates = np.empty(states.shape)
        for i in range(2):
            rates[..., i] = self.conversion[i] * self._energy(i, states[..., 0], states[..., 1])
        return rates

    def _sensitivities(self, state: Array) -> Array:
        """The derivatives of each per-capita rate by each density."""
        weights = np.array([1, self.beta])
        harm = np.array(self.interference)
        for i in range(2):
            if self.shared[i]:
                crowd = self.shared_saturation[i] + weights @ state
                harm[i] += weights[i] * self.shared[i] / crowd * weights / crowd
            if self.exclusive[i]:
                kin = self.exclusive_saturation[i] + state[i]
                harm[i, i] += self.exclusive[i] / kin / kin
        return -np.array(self.conversion)[:, None] * harm

    def _separatrix(self, saddle: Array, offsets: Array) -> Array:
        """The log densities on a saddle's separatrix, where log(N1 N2) is offset from its own.

        Along it both species grow, or both decline. It is followed away from the saddle, against
        the flow, because in that direction neighbouring paths close in on it.
        """
        values, vectors = np.linalg.eig(self._sensitivities(saddle) * saddle)
        fastest = np.abs(vectors[:, values.real.argmin()])
        direction = fastest / fastest.sum()
        logs = np.log(saddle) + offsets[..., None] * direction
        for side in (-1, 1):

            def heading(state: Array, side: int = side) -> Array:
                rates = np.abs(self._rates(state))
                return side * rates / rates.sum()

            far = side * offsets > _STRAIGHT
            if far.any():
                distances, order = np.unique(side * offsets[far], return_inverse=True)
                start = saddle * np.exp(side * _STRAIGHT * direction)
                path = grow(heading, start, np.append(_STRAIGHT, distances))
                logs[far] = np.log(path.densities[1:][order])
        return logs


def _last_positive(energy: Callable[[Array], Array], shape: tuple[int, ...]) -> Array:
    """The densities at which falling functions reach zero: 0 or infinity if they never do.

    Non-negative floats are ordered like their bit patterns, so halving the range of those finds a
    root of any size, for a whole array at once, in 63 steps.
    """
    # NaN is an infinite income less a cost that overflowed, and so counts as growth.
    low = np.zeros(shape, dtype=np.int64)
    high = np.full(shape, np.inf).view(np.int64)
    for _ in range(63):
        middle = low + (high - low) // 2
        growing = ~(energy(middle.view(np.float64)) <= 0)
        low, high = np.where(growing, middle, low), np.where(growing, high, middle)
    costless = ~(energy(np.full(shape, np.finfo(float).max)) < 0)
    return np.where(low == 0, 0.0, np.where(costless, np.inf, high.view(np.float64)))
