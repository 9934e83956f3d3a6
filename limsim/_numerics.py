"""Quadrature, root finding and time stepping: SciPy's, made to raise when they fail."""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

from limsim import _validate
from limsim._results import Array, ConvergenceError, Trajectory

_LARGEST_LOG_DENSITY = 300.0


def integrate(function: Callable[[float], Any], knots: Iterable[float]) -> float:
    """Integrate from the least knot to the greatest, one smooth piece at a time."""
    total = error = 0.0
    for left, right in pairwise(sorted(set(knots))):
        piece = quad(function, left, right, epsabs=0, epsrel=1e-11, limit=200, full_output=True)
        total, error = total + piece[0], error + piece[1]
        if np.isinf(right - left) and len(piece) > 3 and "divergent" in piece[3]:
            error += abs(piece[0])  # extrapolation gives a divergent tail a finite, exact value
    if not (np.isfinite(total) and error <= 1e-8 * abs(total) + 1e-14):
        raise ConvergenceError(f"an integral did not converge: {total:.6g} ± {error:.2g}")
    return total


def root(function: Callable[[float], Any], low: float, high: float) -> float:
    """The zero of a function that changes sign between two points, to machine precision."""
    value, report = brentq(
        function, low, high, xtol=1e-300, maxiter=2000, full_output=True, disp=False
    )
    if not report.converged:
        raise ConvergenceError(f"no root found between {low:g} and {high:g}: {report.flag}")
    return float(value)


def grow(per_capita: Callable[[Array], Array], initial: Array, times: ArrayLike) -> Trajectory:
    """Solve ``dN/dt = N * per_capita(N)`` from ``initial`` at the first of ``times``.

    The unknowns are logarithms, so no density can turn negative, and an absent species stays
    absent.
    """
    moments = _validate.array("times", times, shape=(None,))
    if len(moments) < 2 or np.any(np.diff(moments) <= 0):
        _validate.refuse("times", times, "hold two or more increasing values")
    present = initial > 0
    densities = np.zeros((len(moments), len(initial)))

    def slope(time: float, logs: Array) -> Array:
        state = np.zeros(len(initial))
        state[present] = np.exp(np.minimum(logs, _LARGEST_LOG_DENSITY))
        return per_capita(state)[present]

    if present.any():
        start, span = np.log(initial[present]), (moments[0], moments[-1])
        solution = solve_ivp(slope, span, start, "LSODA", moments, rtol=1e-10, atol=1e-11)
        if not solution.success:
            raise ConvergenceError(f"the dynamics could not be followed: {solution.message}")
        if not np.all(solution.y < _LARGEST_LOG_DENSITY):
            raise ConvergenceError("a population grew without bound")
        densities[:, present] = np.exp(solution.y.T)
    return Trajectory(moments, densities)
