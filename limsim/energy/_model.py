"""The model with all five terms: its rates, isoclines and basins."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limsim._core import _plane, _validate
from limsim._core._dynamics import shared_end_state
from limsim._core._numerics import last_positive
from limsim._core._results import Array, Values
from limsim.energy import _equilibria
from limsim.energy._equilibria import Equilibrium, Pair
from limsim.model import Model


class Intercepts(NamedTuple):
    """Where the isoclines meet the axes. Each field has an entry for each species.

    ``K`` is the carrying capacity. ``X`` is the density of the *other* species that just stops this
    one from growing when rare. Either is infinite if no density is enough, and 0 if the species
    cannot grow at all.
    """

    K: Array
    X: Array


@dataclass(frozen=True, kw_only=True)
class EnergyModel(Model):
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

    @property
    def species(self) -> int:
        """The number of species, 2."""
        return 2

    def intercepts(self) -> Intercepts:
        """The ends of the isoclines: equations (11), (17) and (23)."""

        def energy(d: Array) -> Array:
            first = self._energy(0, d[0] * [1, 0], d[0] * [0, 1])
            return np.array([first, self._energy(1, d[1] * [0, 1], d[1] * [1, 0])])

        return Intercepts(*last_positive(energy, (2, 2)).T)

    def equilibria(self) -> list[Equilibrium]:
        """Every equilibrium with both species present, by increasing density of the first.

        They are counted and classed in exact arithmetic, and their densities are right to the
        precision of a float. A parameter of up to 12 significant digits is read as that decimal,
        and any other as its binary value. So ``"saddle-node"`` means an exact tangency: parameters
        that miss one by a rounding error give two equilibria very close together, or neither.

        Raises ``ValueError`` if the isoclines coincide.
        """
        if not all(map(any, zip(self.shared, self.exclusive, strict=True))):
            return []
        return _equilibria.interior(self._budgets())

    def boundary_equilibria(self) -> list[Equilibrium]:
        """The equilibria that lack a species: the empty one, the second alone, the first alone.

        One species alone is a ``"saddle"`` if the other can invade, and a ``"stable node"`` if not.
        An unsaturated resource feeds a population at a rate that does not vanish with its density.
        So a species with an exclusive one is absent from no equilibrium, and the empty state is an
        equilibrium only if every resource is saturating.
        """
        inflow = (np.array(self.exclusive) > 0) & (np.array(self.exclusive_saturation) == 0)
        singular = (np.array(self.shared) > 0) & (np.array(self.shared_saturation) == 0)
        return _equilibria.boundary(self._budgets(), inflow.tolist(), bool(singular.any()))

    def separatrices(self, largest: ArrayLike) -> list[Array]:
        """The curves that divide the basins: one through each interior saddle or saddle-node.

        Each has a row of two densities for every point. It rises from beside an axis or the origin
        until it has passed its saddle and one of the two densities in ``largest``.
        """
        corner = _validate.array("largest", largest, "positive", (2,))
        saddles = [each.densities for each in self.equilibria() if not each.stable]
        return [_plane.separatrix(self._rates, self._slopes, each, corner) for each in saddles]

    def destination(self, initial: ArrayLike) -> Array:
        """The equilibrium that positive ``initial`` densities lead to. Its shape is theirs.

        The last axis runs over the two species, so a grid of starts gives a map of the basins. A
        start within a relative 1e-6 of a separatrix may be put on either side of it.
        """
        logs = np.log(_validate.states("initial", initial, 2, "positive"))
        inside = self.equilibria()
        ends = self._attractors(inside)
        basin = np.zeros(logs.shape[:-1], dtype=int)
        for point in (each.densities for each in inside if not each.stable):
            offsets = logs.sum(axis=-1) - np.log(point).sum()
            curve = _plane.log_separatrix(self._rates, self._slopes, point, offsets)
            basin += logs[..., 0] - logs[..., 1] > curve[..., 0] - curve[..., 1]
        return np.array(ends)[basin]

    def _budgets(self) -> list[_equilibria.Polynomial]:
        terms = zip(
            zip(self.shared, self.shared_saturation, strict=True),
            zip(self.exclusive, self.exclusive_saturation, strict=True),
            self.cost,
            self.interference,
            strict=True,
        )
        return [_equilibria.budget_of(i, self.beta, *each) for i, each in enumerate(terms)]

    def _attractors(self, inside: list[Equilibrium]) -> list[Array]:
        """From left to right. They alternate with separatrices, and a saddle-node is both."""
        self._require_limits([0, 1])
        ends = [point for point, kind in inside if kind != "saddle"]
        ends += [each.densities for each in self.boundary_equilibria() if each.stable]
        return sorted(ends, key=lambda point: (point[0], -point[1]))

    def _require_limits(self, present: list[int]) -> None:
        limits = np.add(self.cost, np.diag(self.interference))[present]
        _validate.array(
            "each species' cost plus interference with its own kind", limits, "positive"
        )

    def _settle(self, present: list[int]) -> Array:
        if len(present) == 2:
            return shared_end_state(self._attractors(self.equilibria()))
        self._require_limits(present)
        return np.where(np.isin([0, 1], present), self.intercepts().K, 0.0)

    def _marked_equilibria(self, corner: Array) -> list[Equilibrium]:
        return self.equilibria() + self.boundary_equilibria()

    def _isocline(self, own: int, other: Array) -> Array:
        def energy(density: Array) -> Array:
            return self._energy(own, *((other, density) if own else (density, other)))

        return last_positive(energy, other.shape)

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
        rates = np.empty_like(states)
        for i in range(2):
            rates[..., i] = self.conversion[i] * self._energy(i, states[..., 0], states[..., 1])
        return rates

    def _slopes(self, state: Array) -> Array:
        # A term that is divided among no one is left out: its rate is infinite, and has no slope.
        weights = np.array([1, self.beta])
        harm = np.array(self.interference)
        for i in range(2):
            if crowd := self.shared_saturation[i] + weights @ state:
                harm[i] += weights[i] * self.shared[i] / crowd * weights / crowd
            if kin := self.exclusive_saturation[i] + state[i]:
                harm[i, i] += self.exclusive[i] / kin / kin
        return -np.array(self.conversion)[:, None] * harm
