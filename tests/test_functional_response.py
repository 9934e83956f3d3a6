import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve

from limsim import ConvergenceError
from limsim.functional_response import RESPONSES, ConsumerPair, _feeding
from limsim.growth import Chemostat, Custom, Growth, Logistic, ThetaLogistic


@dataclasses.dataclass(frozen=True)
class Seeded(Growth):
    """A law from outside the package: logistic with a trickle of immigrants."""

    inflow: float = 0.01

    def _rate(self, density):
        return self.inflow + density * (1 - density)

    def _slope(self, density):
        return 1 - 2 * density

    def _steady_state(self, pressure):
        return (1 - pressure + np.sqrt((1 - pressure) ** 2 + 4 * self.inflow)) / 2


LAWS = [Logistic(1.5, 2), ThetaLogistic(0.6, 2, 1.5), ThetaLogistic(3), Chemostat(2, 1.5), Seeded()]
PAIRS = [ConsumerPair((0.8, 0.3), (0.7, 0.4), kind, law) for kind in RESPONSES for law in LAWS]
each_pair = pytest.mark.parametrize("pair", PAIRS, ids=lambda p: f"{p.response}-{p.growth}")

overlaps, times, shares = st.floats(0.05, 0.95), st.floats(0, 2), st.floats(0.05, 0.95)


def meal(pair, preferred, other):
    """What one consumer takes of each resource, written out plainly."""
    (C1, C2), (eta1, eta2) = pair.capture, pair.handling
    load = 1 + C1 * eta1 * preferred + C2 * eta2 * other
    factor = {"linear": 1, "type2": 1 / load, "accelerating": load}[pair.response]
    return C1 * preferred * factor, C2 * other * factor


def change(pair, R1, R2, N1, N2):
    """Equations (4), (8) and (23)."""
    one, two = meal(pair, R1, R2), meal(pair, R2, R1)
    return [
        pair.growth._rate(R1) - N1 * one[0] - N2 * two[1],
        pair.growth._rate(R2) - N1 * one[1] - N2 * two[0],
    ]


def settled(pair, N1, N2):
    start = [pair.growth.steady_state()] * 2
    return solve_ivp(
        lambda t, R: change(pair, *R, N1, N2), (0, 3000), start, "LSODA", rtol=1e-11, atol=1e-13
    ).y[:, -1]


def complex_step_alpha(pair, N1, N2):
    """α from derivatives by complex steps, which lose no digits to cancellation."""
    state = np.array([*pair.resources(N1, N2), N1, N2])
    nudged = state + 1e-30j * np.eye(4)
    jacobian = np.array([change(pair, *row) for row in nudged]).imag.T
    gradient = np.array([sum(meal(pair, *row[:2])) for row in nudged[:2]]).imag
    own, other = gradient @ np.linalg.solve(jacobian[:, :2], jacobian[:, 2:])
    return other / own


@each_pair
def test_resources_are_where_the_dynamics_come_to_rest(pair):
    np.testing.assert_allclose(pair.resources(0.5, 0.2), settled(pair, 0.5, 0.2), rtol=1e-8)


@each_pair
def test_alpha_is_exact_to_nine_digits(pair):
    N1, N2 = np.meshgrid([0, 0.2, 0.5], [0, 0.1, 0.5])
    expected = np.vectorize(lambda *cell: complex_step_alpha(pair, *cell))(N1, N2)
    np.testing.assert_allclose(pair.alpha(N1, N2).filled(), expected, rtol=1e-10)


@each_pair
def test_alpha_is_the_slope_of_a_line_of_equal_intake(pair):
    def intake(N1, N2):
        return sum(meal(pair, *pair.resources(N1, N2)))

    step, alpha = 1e-5, pair.alpha(0.4, 0.2)
    assert intake(0.4 - alpha * step, 0.2 + step) == pytest.approx(intake(0.4, 0.2), abs=1e-9)


@each_pair
def test_beta_compares_intakes_in_the_residents_world(pair):
    R1, R2 = settled(pair, 0.6, 0)
    assert pair.resident_resources(R1) == pytest.approx((R1, R2))
    assert pair.beta(R1) == pytest.approx(sum(meal(pair, R2, R1)) / sum(meal(pair, R1, R2)))


@each_pair
def test_equal_density_and_alpha_at_invert_the_steady_state(pair):
    R, _ = pair.resources(0.4, 0.4)
    assert pair.equal_density(R) == pytest.approx(0.4, rel=1e-12)
    assert pair.alpha_at(R) == pytest.approx(pair.alpha(0.4, 0.4), rel=1e-12)


@given(overlaps, st.floats(0, 0.9), st.floats(0, 0.9))
def test_linear_logistic_alpha_is_macarthurs_constant(overlap, N1, N2):
    pair = ConsumerPair.from_overlap(overlap, (3, 1), "linear")
    C1, C2 = pair.capture
    assert pair.overlap == pytest.approx(overlap)
    assert pair.alpha(N1, N2) == pytest.approx(2 * C1 * C2 / (C1**2 + C2**2), rel=1e-12)


@given(overlaps, times, shares)
def test_equal_handling_times_give_equation_12(overlap, eta, R):
    pair = ConsumerPair.from_overlap(overlap, (eta, eta))
    C1, C2 = pair.capture
    squares, D = C1**2 + C2**2, 1 + eta * R
    expected = 2 * C1 * C2 / squares * D / (D - (1 - R) * eta * (C1 - C2) ** 2 / squares)
    assert pair.alpha_at(R) == pytest.approx(expected, rel=1e-10)


@given(overlaps, times, times, shares, st.sampled_from(LAWS))
def test_the_curved_responses_move_beta_by_opposite_factors(overlap, eta1, eta2, R1, law):
    linear, type2, accelerating = (
        ConsumerPair.from_overlap(overlap, (eta1, eta2), kind, law).beta(R1) for kind in RESPONSES
    )
    assert type2 * accelerating == pytest.approx(linear**2)


@given(overlaps, st.floats(0, 30), st.floats(0, 30), st.sampled_from(PAIRS))
def test_steady_states_balance_and_mirror_each_other(overlap, eta1, eta2, like):
    pair = ConsumerPair.from_overlap(overlap, (eta1, eta2), like.response, like.growth)
    N1, N2 = np.meshgrid(*[[0, 0.02, 0.3, 1, 4]] * 2)
    R1, R2 = pair.resources(N1, N2)
    assert np.ma.max(np.ma.abs(change(pair, R1, R2, N1, N2)[0])) < 1e-9
    if pair.response != "accelerating":
        np.testing.assert_allclose(R1.filled(), R2.filled().T, rtol=1e-8)


def test_the_greatest_of_several_steady_states_is_returned():
    # (1 - R)(1 + 4R) = N has two positive roots, up to the fold at N = 25/16.
    pair = ConsumerPair((0.9, 0.1), (4, 4))
    for N in (1.2, 1.56, 25 / 16 - 1e-8):
        assert pair.resources(N, N)[0] == pytest.approx((3 + math.sqrt(25 - 16 * N)) / 8, rel=1e-9)
    with pytest.raises(ValueError, match="both resources extinct"):
        pair.resources(25 / 16 + 1e-8, 25 / 16 + 1e-8)


@pytest.mark.parametrize("N", [2.5, 2.9, 3.1, 3.3])
def test_a_resource_with_a_refuge_collapses_only_past_its_fold(N):
    pair = ConsumerPair((0.7, 0.3), (10, 10), growth=Seeded())
    np.testing.assert_allclose(pair.resources(N, 0.95 * N), settled(pair, N, 0.95 * N), rtol=1e-7)


def test_an_accelerating_response_is_solved_where_newtons_steps_swing():
    pair = ConsumerPair((0.75, 0.25), (0.07, 12.8), "accelerating", Logistic(K=1.58))
    N1 = np.linspace(0.4, 0.9, 11)
    expected = np.array([settled(pair, each, 0.017) for each in N1]).T
    expected[:, expected.min(axis=0) < 1e-8] = np.nan
    found = [each.filled() for each in pair.resources(N1, 0.017)]
    np.testing.assert_allclose(found, expected, rtol=1e-7)


@pytest.mark.parametrize(("N1", "N2"), [(0.3, 0.1), (0.3, 0), (0, 0.2)])
def test_the_fallback_agrees_with_the_dynamics(monkeypatch, N1, N2):
    monkeypatch.setattr(_feeding, "_MOST_STEPS", 1)
    pair = ConsumerPair((0.8, 0.3), (2, 1), "accelerating")
    np.testing.assert_allclose(pair.resources(N1, N2), settled(pair, N1, N2), rtol=1e-8)


def test_a_solver_that_runs_out_of_steps_raises(monkeypatch):
    monkeypatch.setattr(_feeding, "_MOST_STEPS", 1)
    with pytest.raises(ConvergenceError, match=r"\[0.8, 0.5\]"):
        ConsumerPair((0.9, 0.1), (1, 1)).alpha(0.8, 0.5)


@pytest.mark.parametrize(
    ("N1", "N2", "lost"), [(2, 0, "resource 1"), (0, 2, "resource 2"), (1, 1, "both resources")]
)
def test_the_error_names_the_lost_resource(N1, N2, lost):
    with pytest.raises(ValueError, match=f"no steady state has both resources.*{lost} extinct"):
        ConsumerPair((0.9, 0.1), (1, 1)).alpha(N1, N2)


def test_one_resource_may_be_lost():
    # The other solves (1 − R)(1 + 0.1 R) = 0.15.
    left = (math.sqrt(0.81 + 0.34) - 0.9) / 0.2
    assert ConsumerPair((0.9, 0.1), (1, 1)).resources(1.5, 0) == (0, pytest.approx(left))


@pytest.mark.parametrize("response", RESPONSES)
def test_a_users_growth_law(response):
    pair = ConsumerPair((0.8, 0.3), (0.7, 0.4), response, Custom(lambda R: -R * np.log(R)))
    np.testing.assert_allclose(pair.resources(0.6, 0.3), settled(pair, 0.6, 0.3), rtol=1e-7)
    assert pair.resource_floor() == (0, 0)
    model = pair.with_requirement(0.4)
    end = model.trajectory([0.1, 0.2], [0, 2000]).consumers[-1]
    np.testing.assert_allclose(model.outcome([0.1, 0.2]).densities, end, rtol=1e-6)


def test_a_grid_masks_the_cells_that_lose_a_resource():
    N1, N2 = np.meshgrid(*[np.arange(0, 1.5, 0.17)] * 2)
    alpha = ConsumerPair((0.9, 0.1), response="linear").alpha(N1, N2)
    lost = np.maximum(0.9 * N1 + 0.1 * N2, 0.1 * N1 + 0.9 * N2) >= 1
    np.testing.assert_array_equal(alpha.mask, lost)
    np.testing.assert_array_equal(np.isnan(np.asarray(alpha)), lost)
    np.testing.assert_allclose(alpha.compressed(), 18 / 82)


def test_intake_keeps_the_mask():
    pair = ConsumerPair((0.9, 0.1), response="linear")
    assert pair.intake(*pair.resources([0.5, 2], 0.5)).tolist() == [pytest.approx(0.5), None]


@given(overlaps, st.floats(0, 0.9), st.floats(0, 0.9), st.floats(0.3, 1.1))
def test_the_floor_is_condition_15(overlap, first, second, K):
    eta1, eta2 = 2 + first, 2 + second
    pair = ConsumerPair.from_overlap(overlap, (eta1, eta2), growth=Logistic(1.7, K))
    C1, C2 = pair.capture
    alone = K * C2 * (C1 - C2) / (C1 * (C1 + C2) + K * C1 * C2 * (C1 - C2) * (eta2 - eta1))
    recovery = max(K - 1 / (C1 * eta1 + C2 * eta2), 0)
    assert pair.resource_floor() == pytest.approx((alone, recovery), abs=1e-7)


def test_floors_at_the_extremes():
    assert ConsumerPair((0.9, 0.1), (1, 1), growth=Chemostat()).resource_floor() == (0, 0)
    assert ConsumerPair((1, 0)).resource_floor() == (0, 0)
    assert ConsumerPair((0.9, 0.1), (50, 0)).resource_floor().alone == 1


@given(overlaps, st.floats(0, 9), st.floats(0, 9), shares, shares)
def test_a_diet_is_adaptive_if_it_beats_both_specialists(overlap, eta1, eta2, R1, R2):
    pair = ConsumerPair.from_overlap(overlap, (eta1, eta2))
    margin = sum(meal(pair, R1, R2)) - max(sum(meal(pair, R1, 0)), sum(meal(pair, 0, R2)))
    assert pair.diet_is_adaptive(R1, R2) is (margin > 0) or abs(margin) < 1e-12


@pytest.mark.parametrize(("handling", "limit"), [((3, 1), 2.5), ((1, 3), 0.625), ((2, 2), np.inf)])
def test_the_adaptive_limit(handling, limit):
    pair = ConsumerPair((0.8, 0.2), handling)
    assert pair.adaptive_limit() == pytest.approx(limit)
    R = np.linspace(0.05, 4.05, 11)
    np.testing.assert_array_equal(pair.diet_is_adaptive(R, R), limit > R)
    assert dataclasses.replace(pair, response="linear").adaptive_limit() == np.inf


@pytest.mark.parametrize("law", LAWS, ids=repr)
@pytest.mark.parametrize(("handling", "kind"), [((0.5, 0), "type2"), ((0.1, 1), "accelerating")])
def test_alpha_passes_one_at_the_priority_threshold(law, handling, kind):
    pair = ConsumerPair((0.55, 0.45), handling, kind, law)
    below, at, above = pair.alpha_at(pair.priority_threshold() * np.array([0.9, 1, 1.1]))
    assert below < 1 < above
    assert at == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize(
    "pair",
    [
        ConsumerPair((0.6, 0.4), (1, 1)),
        ConsumerPair((0.5, 0.5), (2, 1)),
        ConsumerPair((1, 0), (2, 1)),
        ConsumerPair((0.6, 0.4), (2, 1), "linear"),
        ConsumerPair((0.6, 0.4), (1, 2), "accelerating"),
    ],
)
def test_pairs_with_no_priority_effect(pair):
    assert pair.priority_threshold() == math.inf


@each_pair
def test_trajectory_follows_the_four_equations(pair):
    def slope(time, state):
        R1, R2, N1, N2 = state
        surplus = sum(meal(pair, R1, R2)) - 0.3, sum(meal(pair, R2, R1)) - 0.35
        return [*change(pair, *state), 0.7 * N1 * surplus[0], 0.7 * N2 * surplus[1]]

    start, moments = [1, 0.5, 0.2, 0.4], np.linspace(0, 10, 6)
    expected = solve_ivp(slope, (0, 10), start, "DOP853", moments, rtol=1e-11, atol=1e-13).y.T
    path = pair.trajectory(start, moments, (0.3, 0.35), conversion=0.7)
    np.testing.assert_allclose(path.densities, expected, rtol=1e-7)


@pytest.mark.parametrize(("excess", "invades"), [(0.99, True), (1.01, False)])
def test_beta_is_the_threshold_of_invasion(excess, invades):
    pair = ConsumerPair((0.7, 0.3), (1, 0.5))
    R1, R2 = pair.resident_resources(0.5)
    T1 = pair.intake(R1, R2)
    N1 = fsolve(lambda N: change(pair, R1, R2, N[0], 0)[0], 1.0)[0]
    path = pair.trajectory([R1, R2, N1, 1e-6], [0, 100], (T1, excess * pair.beta(R1) * T1))
    assert (path.densities[-1, 3] > 1e-6) == invades


def test_a_resource_recovers_from_the_least_float_at_its_own_rate():
    pair = ConsumerPair((0.9, 0.1), growth=Logistic(r=1.3))
    path = pair.trajectory([5e-324, 1, 0, 0], [0, 100], requirement=0.5)
    assert np.log(path.resources[-1, 0]) == pytest.approx(np.log(5e-324) + 130, abs=1e-6)


def test_absent_populations_stay_absent():
    end = ConsumerPair((0.7, 0.3), (1, 1)).trajectory([1, 0, 0.5, 0], [0, 400], 0.2).densities[-1]
    assert end[[1, 3]].tolist() == [0, 0]
    assert end[0] == pytest.approx(0.2 / 0.8 / 0.7)


def test_numbers_give_floats_and_arrays_broadcast():
    pair = ConsumerPair([0.9, 0.1], np.array([1, 1]))
    assert pair == ConsumerPair((0.9, 0.1), (1.0, 1.0))
    for value in (pair.alpha(0, 1), pair.beta(0), pair.alpha_at(1), *pair.resources(0.1, 0.2)):
        assert type(value) is float
    assert pair.alpha([[0.1], [0.2]], [0, 0.1, 0.2]).shape == (2, 3)
    assert pair.beta(np.full((2, 3), 0.5)).shape == (2, 3)
    assert pair.alpha([], []).shape == (0,)


PAIR = ConsumerPair((0.9, 0.1), (1, 1))
SUPPLIED = dataclasses.replace(PAIR, growth=Chemostat())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ConsumerPair((0.1, 0.9)), r"capture must .* at least C2.*\(0.1, 0.9\)"),
        (lambda: ConsumerPair((0, 0)), "capture must .* C1 positive"),
        (lambda: ConsumerPair(1), "capture must have shape"),
        (lambda: ConsumerPair((1, 1), (1, -2)), "handling must be non-negative, got -2"),
        (lambda: ConsumerPair((1, 1), response="type3"), "response must be one of .*'type3'"),
        (lambda: ConsumerPair((1, 1), growth=Logistic), "growth must be a growth law"),
        (lambda: ConsumerPair.from_overlap(1.2), "overlap must be between 0 and 1, got 1.2"),
        (lambda: ConsumerPair.from_overlap(1, total_capture=0), "total_capture must be positive"),
        (lambda: PAIR.alpha(0.1, -1), "N2 must be non-negative, got -1"),
        (lambda: PAIR.alpha(np.nan, 1), "N1 must be finite"),
        (lambda: PAIR.alpha([1, 2], [1, 2, 3]), "N1 and N2 must have shapes that broadcast"),
        (lambda: PAIR.beta(1.5), "R1 must be at most the ungrazed density, 1, got 1.5"),
        (lambda: PAIR.alpha_at(0), "R must be positive, got 0"),
        (lambda: SUPPLIED.beta(0), "R1 must be positive, got 0"),
        (lambda: ConsumerPair((1, 0)).beta(0), "R1 must be positive, got 0"),
        (lambda: ConsumerPair((1, 0.5), (5, 0)).alpha(0, 0), "α is undefined"),
        (lambda: PAIR.trajectory([1, 1], [0, 1], 0.3), "initial must have shape"),
        (lambda: PAIR.trajectory([1] * 4, [0, 1], [1, 2, 3]), "requirement must be one number or"),
        (lambda: PAIR.trajectory([1] * 4, [0, 1], 0.3, 0), "conversion must be positive"),
        (lambda: SUPPLIED.trajectory([0, 1, 1, 1], [0, 1], 0.3), "initial must begin with two"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
