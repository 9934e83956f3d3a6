"""Four ways to measure the competition between two consumers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from limsim import _validate
from limsim._results import Values, unwrap
from limsim.continuum._axis import LOGISTIC, Axis, Capacity, State, curves_for
from limsim.curves import Curve
from limsim.growth import Growth


class Coefficients(NamedTuple):
    """The harm that species 2 does to species 1, in units of the harm that 1 does to itself.

    ``alpha`` compares two equilibria: what species 1 loses when species 2 joins it, for each
    individual of species 2. The others are the effects of a small change: ``beta`` where both are
    at equilibrium, ``chi`` where species 1 is resident and species 2 rare, and ``chi_star`` where
    species 2 is resident and species 1 rare. In a Lotka-Volterra model all four are equal.
    """

    alpha: Values
    beta: Values
    chi: Values
    chi_star: Values


def coefficients(
    curve: Curve | Sequence[Curve],
    separation: ArrayLike,
    mortality: ArrayLike,
    growth: Growth = LOGISTIC,
    capacity: Capacity = None,
) -> Coefficients:
    """The four competition coefficients of Abrams, Rueffler and Dinnage (2008).

    Parameters
    ----------
    curve
        The curve of both species, or a pair with that of species 1 first.
    separation
        How far species 2 lies to the right of species 1; negative if it lies to the left. The two
        are placed either side of 0.
    mortality
        The death rate of both. It broadcasts with ``separation``, and each species must be able to
        live alone.
    growth, capacity
        As for :class:`Community`.

    Notes
    -----
    If species 2 is excluded, ``alpha`` takes its limiting value, ``chi``. If species 2 leaves
    species 1 no living resource at all, ``chi_star`` is 0/0, which raises ``ValueError``.
    """
    curves = curves_for(curve, 2)
    distances, rates = _validate.broadcast(
        separation=_validate.array("separation", separation),
        mortality=_validate.array("mortality", mortality, "positive"),
    )
    results = np.empty((4, *distances.shape))
    for index, distance in np.ndenumerate(distances):
        axis = Axis.of(curves, np.array([-distance / 2, distance / 2]), growth, capacity)
        results[:, *index] = _measure(axis, float(rates[index]), distance)
    return Coefficients(*map(unwrap, np.maximum(results, 0.0)))


def _measure(axis: Axis, mortality: float, separation: float) -> tuple[float, ...]:
    def local(state: State) -> float:
        if state.effects[0, 0] <= 0:
            _validate.refuse("separation", separation, "leave species 1 some living resource")
        return state.effects[0, 1] / state.effects[0, 0]

    axis.require_viable([mortality, mortality])
    first, second = axis.settle([mortality, 0.0]), axis.settle([0.0, mortality])
    both = axis.settle([mortality, mortality], (first.densities + second.densities) / 2)
    chi = alpha = local(first)
    if both.densities[1] > 1e-8 * first.densities[0] and chi != 0:
        alpha = (first.densities[0] - both.densities[0]) / both.densities[1]
    return alpha, local(both), chi, local(second)
