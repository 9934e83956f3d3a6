"""Following ``dN/dt = N * rates(N)`` through time, or until it comes to rest.

The unknowns are logarithms, so no density can turn negative, and an absent species stays absent.
"""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import LSODA, OdeSolver, Radau

from limsim._core import _validate
from limsim._core._results import Array, ConvergenceError, Trajectory

Rates: TypeAlias = Callable[[Array], Array]

ROUNDING = 1e-12
_LARGEST_LOG_DENSITY = 300.0
_LEAST_LOG_DENSITY = -600.0  # near underflow a float has few digits, and rate(N) / N goes wrong
_MOST_STEPS = 500_000  # between two of the times that were asked for
_STEPS_TO_REST = 10_000
_TURNS = {LSODA: 4000, Radau: 100}  # in steps


class NoRestError(ConvergenceError, ValueError):
    """The densities do not settle: a search has failed, and the question has no answer."""


class _StepError(ConvergenceError):
    """The solver could not take another step."""


def grow(rates: Rates, initial: Array, times: ArrayLike) -> Trajectory:
    """The densities at ``times``, from ``initial`` at the first of them."""
    moments = _validate.array("times", times, shape=(None,))
    if len(moments) < 2 or np.any(np.diff(moments) <= 0):
        _validate.refuse("times", times, "hold two or more increasing values")
    present = initial > 0
    densities = np.zeros((len(moments), len(initial)))
    done = steps = 0
    for solver in _steps(rates, initial, moments[0], moments[-1], 1e-10) if present.any() else ():
        steps += 1
        if solver.t >= moments[done]:
            reached = int(np.searchsorted(moments, solver.t, "right"))
            logs = solver.dense_output()(moments[done:reached])
            densities[done:reached, present] = np.exp(logs.T)
            done, steps = reached, 0
        elif steps >= _MOST_STEPS:
            raise ConvergenceError(
                f"{steps:,} steps reached only time {solver.t:.6g} of {moments[done]:g}: "
                "ask for a shorter run, or for more times along the way"
            )
    return Trajectory(moments, densities)


def come_to_rest(rates: Rates, slopes: Rates, initial: Array) -> Array:
    """The equilibrium that ``initial`` leads to, with exact zeros. ``slopes`` is d(rates)/dN."""
    present, state = initial > 0, initial.copy()
    path = islice(
        _steps(rates, initial, 0.0, 1e30, 1e-9, slopes), _STEPS_TO_REST + 100 * len(initial)
    )
    # Ever slower rounds of a cycle end by defeating the solver, which then warns as well as fails.
    with warnings.catch_warnings(), suppress(_StepError):
        warnings.filterwarnings("ignore", "lsoda")
        while (rest := _rest_nearby(rates, slopes, state, present)) is None:
            logs = [solver.y for solver in islice(path, 20 + len(initial) // 4)]
            if not logs:
                break
            state[present] = np.exp(logs[-1])
        else:
            return rest
    raise NoRestError("the densities do not settle, and seem to cycle: see trajectory()")


def shared_end_state(ends: Iterable[Array]) -> Array:
    """The state that several starts all lead to."""
    others = iter(ends)
    first = next(others)
    for other in others:
        if not np.allclose(first, other, rtol=1e-6, atol=0):
            one, two = (np.array2string(end, precision=4, threshold=8) for end in (first, other))
            raise ValueError(
                f"the end depends on the initial densities, and may be {one} or {two}: "
                "give them to outcome(initial)"
            )
    return first


def is_stable(rates: Array, slopes: Array, state: Array) -> bool:
    """Whether every small disturbance of an equilibrium, invasion too, dies away."""
    living = state > 0
    responses = slopes[:, living] * state[living]
    values = np.linalg.eigvals(responses[living])
    repelled = rates[~living] < -ROUNDING * np.abs(responses[~living]).sum(axis=1)
    return bool(repelled.all() and np.all(values.real < -ROUNDING * np.abs(values).max(initial=0)))


def _steps(
    rates: Rates,
    initial: Array,
    start: float,
    end: float,
    tolerance: float,
    slopes: Rates | None = None,
) -> Iterator[OdeSolver]:
    """The solver after each of its steps. It holds the logarithms of the species present."""
    present = initial > 0

    def state(logs: Array) -> Array:
        densities = np.zeros(len(initial))
        densities[present] = np.exp(
            np.minimum(np.maximum(logs, _LEAST_LOG_DENSITY), _LARGEST_LOG_DENSITY)
        )
        return densities

    def change(time: float, logs: Array) -> Array:
        return rates(state(logs))[present]

    def jacobian(time: float, logs: Array) -> Array:
        if slopes is not None:
            return (slopes(state(logs)) * state(logs))[np.ix_(present, present)]
        # The solvers' own differences are relative, and so are all rounding for a logarithm near 0.
        moved = [change(time, logs + step) for step in 1e-7 * np.eye(len(logs))]
        return (moved - change(time, logs)).T / 1e-7

    method, logs, covered = LSODA, np.log(initial[present]), {}
    while True:
        solver = method(change, start, logs, end, rtol=tolerance, atol=tolerance / 10, jac=jacobian)
        for _ in range(_TURNS[method]):
            message = solver.step()
            if solver.status == "failed":
                raise _StepError(f"the dynamics could not be followed: {message}")
            if not solver.y.max() < _LARGEST_LOG_DENSITY:
                raise ConvergenceError("a population grew without bound")
            yield solver
            if solver.status == "finished":
                return
        # LSODA can fail to notice stiffness, and crawl. Radau carries on while it gets further.
        covered[method], start, logs = solver.t - start, solver.t, solver.y
        method = Radau if covered[method] >= covered[LSODA] else LSODA


def _rest_nearby(
    rates: Rates, slopes: Rates, state: Array, present: NDArray[np.bool_]
) -> Array | None:
    """The equilibrium that a state has all but reached, by Newton's method; None if it has not."""
    among = np.ix_(present, present)
    growth, responses = rates(state)[present], np.abs(slopes(state)[among]) * state[present]
    scale = np.zeros(len(state))
    scale[present] = responses.sum(axis=1) + 1e-300
    # A species is lost once it is too rare to matter, either to its own decline or at all.
    influence = (responses / scale[present, None]).max(axis=0, initial=0)
    decline = -growth / np.maximum(scale[present], np.abs(growth))
    living = present.copy()
    living[present] = (decline < -1e-9) | (influence > np.maximum(1e-3 * decline, 1e-9))
    rest, among, moved = np.where(living, state, 0.0), np.ix_(living, living), 0.0
    for _ in range(8):
        growth, matrix = rates(rest), slopes(rest)[among]
        if np.all(np.abs(growth[living]) <= ROUNDING * scale[living]):
            # Paths also pass close to saddles, so one counts only if it has really been reached.
            arrived = moved < 1e-8 or is_stable(growth[living], matrix, rest[living])
            return rest if arrived and np.all((growth <= ROUNDING * scale)[present]) else None
        relative = matrix * rest[living] / scale[living, None]
        step = np.linalg.lstsq(relative, -growth[living] / scale[living], rcond=1e-10)[0]
        moved += np.abs(step).max()
        if moved > 0.01:
            break
        rest[living] *= 1 + step
    return None
