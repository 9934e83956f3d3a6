"""Lotka-Volterra competition, and the limits to similarity that follow from it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from limsim import _validate, overlap
from limsim._numerics import grow, root
from limsim._results import Array, Bounds, Trajectory, Values, unwrap
from limsim.curves import Curve
from limsim.overlap import CompetitionFunction

__all__ = [
    "Equilibrium",
    "LotkaVolterra",
    "absolute_limit",
    "capacity_ratio_bounds",
    "invasion_threshold",
]

_MOST_SPECIES_TO_ENUMERATE = 16
# Past this condition number, a solution keeps fewer than four correct digits.
_SINGULAR = 1e12
_ROUNDING = 1e-12


class Equilibrium(NamedTuple):
    """A state of rest. It is ``stable`` if every small disturbance, invasion too, dies away."""

    densities: Array
    stable: bool


@dataclass(frozen=True, eq=False, init=False)
class LotkaVolterra:
    """The model ``dN_i/dt = N_i (K_i - sum_j alpha_ij N_j)``, as in Abrams (1975).

    Parameters
    ----------
    alpha
        A square matrix: entry (i, j) is the effect of species j on species i. No entry is negative,
        and the diagonal is positive (usually 1).
    K
        The positive carrying capacities: one for each species, or one number for all.

    Notes
    -----
    Species are numbered from 0.
    """

    alpha: Array
    K: Array

    def __init__(self, alpha: ArrayLike, K: ArrayLike) -> None:
        matrix = _competition_matrix(alpha)
        _validate.store(self, alpha=matrix, K=_validate.one_each("K", K, "positive", len(matrix)))

    @classmethod
    def from_equilibrium(cls, alpha: ArrayLike, densities: ArrayLike) -> Self:
        """The model whose carrying capacities put its equilibrium at the given densities."""
        matrix = _competition_matrix(alpha)
        rest = _validate.one_each("densities", densities, "positive", len(matrix))
        return cls(matrix, matrix @ rest)

    @property
    def species(self) -> int:
        """The number of species."""
        return len(self.K)

    @property
    def feasible(self) -> bool:
        """Whether there is exactly one equilibrium with every species present."""
        densities = self._solve(list(range(self.species)))
        return densities is not None and bool(np.all(densities > 0))

    def growth_rates(self, densities: ArrayLike) -> Array:
        """Per-capita growth rates. The last axis of ``densities`` runs over the species."""
        return self.K - _validate.states("densities", densities, self.species) @ self.alpha.T

    def equilibrium(self) -> Array:
        """The densities at which all species are present and at rest, stably or not.

        Raises ``ValueError`` if there is no such state. :meth:`equilibria` then shows who is left.
        """
        return self._positive_equilibrium(list(range(self.species)))

    def equilibria(self) -> list[Equilibrium]:
        """Every isolated equilibrium, from the empty one up, for at most 16 species."""
        _validate.whole("the number of species", self.species, most=_MOST_SPECIES_TO_ENUMERATE)
        found = []
        for size in range(self.species + 1):
            for present in map(list, combinations(range(self.species), size)):
                densities = self._solve(present)
                if densities is not None and np.all(densities[present] > 0):
                    fastest = np.linalg.eigvals(self._jacobian(densities)).real.max()
                    stable = bool(fastest < -_ROUNDING * self.K.max())
                    found.append(Equilibrium(densities, stable))
        return found

    def least_eigenvalue(self) -> float:
        """The slowest rate of return to :meth:`equilibrium`; negative if that is unstable.

        This is May's λ_min: the least real part of an eigenvalue of the matrix ``N_i alpha_ij``.
        """
        return float(np.linalg.eigvals(-self._jacobian(self.equilibrium())).real.min())

    def invasion_rate(self, invader: int, residents: Iterable[int] | None = None) -> float:
        """The per-capita growth of a rare species among residents at their own equilibrium.

        By default the residents are all the other species.
        """
        last = self.species - 1
        invader = _validate.whole("invader", invader, 0, last)
        if residents is None:
            residents = set(range(self.species)) - {invader}
        present = sorted({_validate.whole("residents", each, 0, last) for each in residents})
        if invader in present:
            _validate.refuse("residents", present, f"leave out the invader, {invader}")
        return float(self.growth_rates(self._positive_equilibrium(present))[invader])

    def isocline(self, species: int, other_density: ArrayLike) -> Values:
        """In a pair, the density at which ``species`` stops growing, given the other's density.

        It is 0 where the other species alone is enough to stop it.
        """
        if self.species != 2:
            _validate.refuse("the number of species", self.species, "be 2 for an isocline")
        own = _validate.whole("species", species, 0, 1)
        other = _validate.array("other_density", other_density, "non-negative")
        room = self.K[own] - self.alpha[own, 1 - own] * other
        return unwrap(np.maximum(room, 0.0) / self.alpha[own, own])

    def trajectory(self, initial: ArrayLike, times: ArrayLike) -> Trajectory:
        """The densities at ``times``, from ``initial`` at the first of them. Never negative."""
        start = _validate.array("initial", initial, "non-negative", (self.species,))
        return grow(lambda densities: self.K - self.alpha @ densities, start, times)

    def _solve(self, present: list[int]) -> Array | None:
        """The densities, of any sign, at which the present species rest; None if not unique."""
        densities = np.zeros(self.species)
        if present:
            block = self.alpha[np.ix_(present, present)]
            if np.linalg.cond(block) > _SINGULAR:
                return None
            densities[present] = np.linalg.solve(block, self.K[present])
        return densities

    def _positive_equilibrium(self, present: list[int]) -> Array:
        densities = self._solve(present)
        if densities is None:
            rule = f"not be singular, or species {present} have no single equilibrium"
            _validate.refuse("alpha", self.alpha, rule)
        for each in present:
            if densities[each] <= 0:
                raise ValueError(
                    f"species {present} have no positive equilibrium with K = {self.K.tolist()}: "
                    f"species {each} would need density {densities[each]:.4g}"
                )
        return densities

    def _jacobian(self, densities: Array) -> Array:
        return np.diag(self.growth_rates(densities)) - densities[:, None] * self.alpha


def capacity_ratio_bounds(
    curve: Curve | CompetitionFunction,
    separation: ArrayLike,
    species: int = 3,
    formula: str = "product",
) -> Bounds:
    """The range of K₁/K₂ in which 2, 3 or 4 evenly spaced species have positive densities.

    K₁ belongs to the outer species and K₂ to the inner ones: equations (13) and (14) of Abrams
    (1975). ``high`` is infinite once neighbouring curves cease to overlap. Below an
    :func:`absolute_limit` the bounds cross, and no ratio gives a stable community.
    """
    species = _validate.whole("species", species, 2, 4)
    spacing = _validate.array("separation", separation, "non-negative")
    near, second, third = (
        np.asarray(overlap.alpha(curve, steps * spacing, formula)) for steps in (1, 2, 3)
    )
    with np.errstate(divide="ignore", over="ignore"):
        if species == 2:
            low, high = near, 1 / near
        elif species == 3:
            low, high = near, (1 + second) / (2 * near)
        else:
            low, high = (near + second) / (1 + near), (1 + third) / (near + second)
    return Bounds(unwrap(low), unwrap(high))


def invasion_threshold(
    curve: Curve | CompetitionFunction, separation: ArrayLike, formula: str = "product"
) -> Values:
    """MacArthur and Levins' ``L(d) = 2 alpha(d) / (1 + alpha(2d))``, equation (8).

    A species can invade midway between two equal residents, each at distance ``separation`` from
    it, if its carrying capacity is more than L times theirs.
    """
    return 1 / capacity_ratio_bounds(curve, separation, 3, formula).high


def absolute_limit(
    alpha: CompetitionFunction | Callable[[float], float], species: int = 3, largest: float = 10.0
) -> float:
    """The spacing below which no carrying capacities give a stable row of species; 0 if none.

    ``alpha`` is α(d). The limit is the greatest spacing at which the competition matrix has a
    zero eigenvalue. It is bracketed on 2,000 spacings from ``largest / 10_000`` to ``largest``,
    in steps of half a percent, and then refined.
    """
    function = alpha if isinstance(alpha, CompetitionFunction) else CompetitionFunction(alpha)
    largest = _validate.number("largest", largest, "positive")

    def margin(spacing: ArrayLike) -> Values:
        return overlap.least_eigenvalue(function, spacing, species) + _ROUNDING

    spacings = np.geomspace(largest / 10_000, largest, 2000)
    unstable = np.flatnonzero(np.asarray(margin(spacings)) < 0)
    if unstable.size == 0:
        return 0.0
    if unstable[-1] == len(spacings) - 1:
        _validate.refuse("largest", largest, "be a spacing at which the row is stable")
    return root(margin, spacings[unstable[-1]], spacings[unstable[-1] + 1])


def _competition_matrix(alpha: ArrayLike) -> Array:
    matrix = _validate.array("alpha", alpha, "non-negative", (None, None))
    if matrix.shape[0] != matrix.shape[1]:
        _validate.refuse("alpha", alpha, "be a square matrix")
    _validate.array("the diagonal of alpha", np.diag(matrix), "positive")
    return matrix
