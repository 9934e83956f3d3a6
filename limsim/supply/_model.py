"""Any number of consumers on any number of resources."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_triangular
from scipy.optimize import nnls

from limsim import _validate
from limsim._numerics import grow
from limsim._results import Array, ConvergenceError, Trajectory

_TOLERANCE = 1e-12  # on a share, relative to the requirement
_DAMPING = 1e-12  # keeps Newton's matrix regular when consumers outnumber resources
_MOST_STEPS = 500


class FullTrajectory(NamedTuple):
    """Consumers (``densities``) and ``resources`` through time, each with a row for each time."""

    times: Array
    densities: Array
    resources: Array


@dataclass(frozen=True, eq=False, init=False)
class SupplyModel:
    """Consumers that cannot change the rate at which their resources arrive.

    Resource j obeys ``dR_j/dt = F_j - S_j R_j - sum_i C_ij N_i R_j``. An individual of species i
    takes the share ``g_i = sum_j C_ij R_j``, and ``dN_i/dt = N_i b_i (g_i - T_i)``. Every method
    but :meth:`full_trajectory` holds the resources at their steady state, as equation (4) of
    Abrams (1975), chapter 3, does.

    Parameters
    ----------
    capture
        The rates C, with a row for each species and a column for each resource. None is negative,
        and every species captures something that is supplied.
    supply
        The rates F at which resources arrive; not negative.
    loss
        The positive rates S at which a unit of resource leaves uneaten.
    requirement
        The positive shares T at which individuals just replace themselves.
    conversion
        The positive slopes b. They set the pace of growth, and change no equilibrium.

    Notes
    -----
    All but ``capture`` take a list, or one number for all. Species are numbered from 0. Wherever
    a method takes ``densities``, their last axis runs over the species.
    """

    capture: Array
    supply: Array
    loss: Array
    requirement: Array
    conversion: Array

    def __init__(
        self,
        capture: ArrayLike,
        supply: ArrayLike,
        loss: ArrayLike,
        requirement: ArrayLike,
        conversion: ArrayLike = 1.0,
    ) -> None:
        matrix = _validate.array("capture", capture, "non-negative", (None, None))
        species, resources = matrix.shape
        _validate.store(
            self,
            capture=matrix,
            supply=_validate.one_each("supply", supply, "non-negative", resources),
            loss=_validate.one_each("loss", loss, "positive", resources),
            requirement=_validate.one_each("requirement", requirement, "positive", species),
            conversion=_validate.one_each("conversion", conversion, "positive", species),
        )
        if not np.all(matrix @ self.supply > 0):
            _validate.refuse("capture", capture, "give every species a resource that is supplied")

    @classmethod
    def pair(
        cls,
        *,
        Q: float,
        T: float,
        advantage: float,
        total_supply: float,
        exclusive_fraction: float,
        leak: float = 0.0,
        conversion: ArrayLike = 1.0,
    ) -> Self:
        """The thesis' two species: equations (5), or (23) if there is a ``leak``.

        The three resources are the first species' refuge, the shared one, and the second species'
        refuge. Each refuge gets ``exclusive_fraction * total_supply``, and the shared resource the
        rest of ``total_supply``. The capture rate is 1, so the loss rate is ``Q``. The other
        arguments are those of :func:`minimum_exclusive_fraction`.
        """
        Q, T = _validate.number("Q", Q, "positive"), _validate.number("T", T, "positive")
        advantage = _validate.number("advantage", advantage, "non-negative")
        if advantage >= T:
            _validate.refuse("advantage", advantage, f"be less than T = {T:g}")
        total = _validate.number("total_supply", total_supply, "positive")
        p = _validate.number("exclusive_fraction", exclusive_fraction, "between 0 and 1")
        leak = _validate.number("leak", leak, "between 0 and 1")
        supply = total * np.array([p, 1 - p, p])
        return cls([[1, 1, leak], [leak, 1, 1]], supply, Q, [T, T - advantage], conversion)

    @property
    def species(self) -> int:
        """The number of consumer species."""
        return len(self.capture)

    def resources(self, densities: ArrayLike) -> Array:
        """The steady density of each resource among these consumers."""
        return self.supply / self._removal(self._state(densities))

    def shares(self, densities: ArrayLike) -> Array:
        """Each species' intake per individual, g: equation (4)."""
        return self._shares(self._state(densities))

    def growth_rates(self, densities: ArrayLike) -> Array:
        """Per-capita growth rates."""
        return self._growth(self.shares(densities))

    def diets(self, densities: ArrayLike) -> Array:
        """The fraction of each species' intake (rows) that comes from each resource (columns)."""
        intake = self.capture * self.resources(densities)[..., None, :]
        return intake / intake.sum(axis=-1, keepdims=True)

    def competition_matrix(self, densities: ArrayLike) -> Array:
        """Entry (i, j) is the effect of species j on i, relative to that of i: equation (18)."""
        effects = self._crowding(self._state(densities))
        return effects / np.diagonal(effects, axis1=-2, axis2=-1)[..., None]

    def with_predation(self, mortality: ArrayLike) -> Self:
        """The model with an extra per-capita death rate, for all or for each: equation (17)."""
        deaths = _validate.one_each("mortality", mortality, "non-negative", self.species)
        requirement = self.requirement + deaths / self.conversion
        return type(self)(self.capture, self.supply, self.loss, requirement, self.conversion)

    def equilibrium(self, present: Iterable[int] | None = None) -> Array:
        """The densities at which the community ends up, with exact zeros for the excluded.

        ``present`` lists the species that it starts with, by default all. How many there are of
        each is immaterial, unless the survivors' capture rates are linearly dependent (identical
        species, say): that raises ``ValueError``. Each survivor's share matches its requirement
        to a relative 1e-12.
        """
        chosen = range(self.species) if present is None else present
        if not isinstance(chosen, Iterable):
            _validate.refuse("present", present, "be a list of species' numbers")
        pool = sorted({_validate.whole("present", each, 0, self.species - 1) for each in chosen})
        densities = self._descend(pool)
        at_rest = self._shares(densities) >= self.requirement * (1 - _TOLERANCE)
        tied = [each for each in pool if at_rest[each]]
        rates = self.capture[tied][:, self.supply > 0]
        if densities.any() and np.linalg.matrix_rank(rates / rates.max(1)[:, None]) < len(tied):
            raise ValueError(
                f"species {tied} have no single equilibrium: with capture = "
                f"{self.capture[tied].tolist()} they can replace one another exactly"
            )
        return densities

    def invasion_rate(self, invader: int) -> float:
        """The per-capita growth of a rare species, once all the others have settled."""
        invader = _validate.whole("invader", invader, 0, self.species - 1)
        residents = [each for each in range(self.species) if each != invader]
        return float(self.growth_rates(self._descend(residents))[invader])

    def trajectory(self, initial: ArrayLike, times: ArrayLike) -> Trajectory:
        """The densities at ``times``, from ``initial`` at the first of them: equation (1)."""
        start = _validate.array("initial", initial, "non-negative", (self.species,))
        return grow(lambda densities: self._growth(self._shares(densities)), start, times)

    def full_trajectory(
        self, initial: ArrayLike, times: ArrayLike, resources: ArrayLike | None = None
    ) -> FullTrajectory:
        """Like :meth:`trajectory`, but the resources change at their own pace: equation (2).

        They start from ``resources``, or by default from their steady state.
        """
        start = _validate.array("initial", initial, "non-negative", (self.species,))
        stock = steady = self.resources(start)
        if resources is not None:
            stock = _validate.one_each("resources", resources, "non-negative", len(self.supply))
        # The solver follows logarithms, so a stock that starts empty is shifted away from zero.
        shift = np.where(stock > 0, 0.0, steady)

        def per_capita(state: Array) -> Array:
            densities, shifted = state[: self.species], state[self.species :]
            change = self.supply - self._removal(densities) * (shifted - shift)
            relative = np.divide(change, shifted, out=-self._removal(densities), where=shifted > 0)
            return np.concatenate([self._growth(self.capture @ (shifted - shift)), relative])

        moments, path = grow(per_capita, np.concatenate([start, stock + shift]), times)
        stocks = np.maximum(path[:, self.species :] - shift, 0.0)
        return FullTrajectory(moments, path[:, : self.species], stocks)

    def _state(self, densities: ArrayLike) -> Array:
        return _validate.states("densities", densities, self.species)

    def _removal(self, densities: Array) -> Array:
        return self.loss + densities @ self.capture

    def _shares(self, densities: Array) -> Array:
        return (self.supply / self._removal(densities)) @ self.capture.T

    def _growth(self, shares: Array) -> Array:
        return self.conversion * (shares - self.requirement)

    def _crowding(self, densities: Array) -> Array:
        """The matrix -dg_i/dN_j."""
        weights = self.supply / self._removal(densities) ** 2
        return (self.capture * weights[..., None, :]) @ self.capture.T

    def _descend(self, pool: list[int]) -> Array:
        """Minimise the convex ``V = sum T_i N_i - sum F_j ln(S_j + sum C_ij N_i)`` over N >= 0.

        Its gradient is T - g, so at the minimum survivors break even and no one else can invade.
        """
        densities = np.zeros(self.species)
        for _ in range(_MOST_STEPS):
            surplus = (self._shares(densities) - self.requirement)[pool]
            miss = np.where(densities[pool] > 0, np.abs(surplus), surplus)
            if np.all(miss <= _TOLERANCE * self.requirement[pool]):
                return densities
            crowding = self._crowding(densities)[np.ix_(pool, pool)]
            step = np.zeros(self.species)
            step[pool] = _newton_step(crowding, surplus, densities[pool])
            # V is nearly quadratic only while no resource's removal rate changes by much.
            shrinkage = np.max(-(step @ self.capture) / self._removal(densities))
            densities = densities + step / max(1.0, 2 * shrinkage)
        raise ConvergenceError(f"no equilibrium of species {pool} found in {_MOST_STEPS} steps")


def _newton_step(crowding: Array, surplus: Array, densities: Array) -> Array:
    """The step that minimises V's quadratic approximation, and leaves no density negative."""
    scale = np.sqrt(np.diag(crowding))
    matrix = crowding / np.outer(scale, scale) + _DAMPING * np.eye(len(scale))
    lower = np.linalg.cholesky(matrix)
    aim = lower.T @ (scale * densities) + solve_triangular(lower, surplus / scale, lower=True)
    free = nnls(lower.T, aim, maxiter=50 * len(scale))[0] > 0
    # Least squares finds who survives, but loses digits: solve again for the survivors' step.
    step = np.where(free, 0.0, -densities)
    pull = surplus / scale - matrix @ (scale * step)
    step[free] = np.linalg.solve(matrix[np.ix_(free, free)], pull[free]) / scale[free]
    return np.maximum(step, -densities)
