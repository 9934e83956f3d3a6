"""Rates, isoclines and basins, against closed forms and a plain ODE run."""

from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from limsim.energy import EnergyModel

FULL = EnergyModel(
    shared=(90, 140),
    exclusive=(2, 3),
    beta=0.7,
    cost=(1.5, 0.8),
    interference=((0.6, 3.5), (4.5, 1.7)),
    conversion=(0.4, 1.3),
)
SHARED_ONLY = replace(FULL, exclusive=(0, 0))
SATURATING = replace(FULL, shared_saturation=(0.5, 2), exclusive_saturation=(0.1, 0.3))
FOLD = EnergyModel(
    shared=(400, 400), exclusive=(100, 60), cost=(4, 4), interference=((0.1, 0.5), (0.5, 0.1))
)


def saturating_change(time, state):
    x, y = state
    return [
        0.4 * x * (90 / (0.5 + x + 0.7 * y) + 2 / (0.1 + x) - 0.6 * x - 3.5 * y - 1.5),
        1.3 * y * (0.7 * 140 / (2 + x + 0.7 * y) + 3 / (0.3 + y) - 4.5 * x - 1.7 * y - 0.8),
    ]


def test_growth_rates_of_a_grid():
    states = np.random.default_rng(0).uniform(0.1, 9, (3, 4, 2))
    expected = np.apply_along_axis(lambda state: saturating_change(0, state), -1, states)
    assert_allclose(states * SATURATING.growth_rates(states), expected)


def test_an_undivided_resource_gives_an_infinite_rate():
    assert FULL.growth_rates([0, 0]).tolist() == [np.inf, np.inf]
    assert np.isfinite(SHARED_ONLY.growth_rates([0, 1])).all()


@pytest.mark.parametrize("state", [(2, 3), (0, 3), (0, 0)])
def test_jacobian_against_a_complex_step(state):
    columns = [np.imag(saturating_change(0, state + 1e-20j * step)) / 1e-20 for step in np.eye(2)]
    assert_allclose(SATURATING.jacobian(state), np.transpose(columns))


def test_isocline_against_equation_19():
    y = np.linspace(0, 8, 17)
    half_cost = (1.5 + 3.5 * y) / 0.6 / 2
    expected = -half_cost - 0.35 * y + np.sqrt((half_cost - 0.35 * y) ** 2 + 90 / 0.6)
    assert expected.min() < 0
    assert_allclose(SHARED_ONLY.isocline(0, y), np.maximum(expected, 0))


@given(st.sampled_from([FULL, SATURATING]), st.integers(0, 1), st.floats(0, 4))
def test_growth_stops_on_the_isocline(model, species, other):
    own = model.isocline(species, other)
    assert isinstance(own, float)
    state = (other, own) if species else (own, other)
    assert model.growth_rates(state)[species] == pytest.approx(0, abs=1e-12)


def test_isocline_far_out_along_an_axis():
    assert FULL.isocline(1, 1e200) == pytest.approx(3 / 4.5e200, rel=1e-14, abs=0)


def test_intercepts_against_equation_23():
    K, X = SHARED_ONLY.intercepts()
    assert_allclose(K, [max(np.roots([0.6, 1.5, -90])), max(np.roots([1.7, 0.8, -140]))])
    assert_allclose(X, [max(np.roots([3.5, 1.5, -90 / 0.7])), max(np.roots([4.5, 0.8, -98]))])


def test_intercepts_that_do_not_exist():
    assert FULL.intercepts().X.tolist() == [np.inf, np.inf]
    K, X = EnergyModel(shared=(5, 0), cost=(0, 1)).intercepts()
    assert K.tolist() == X.tolist() == [np.inf, 0]


def test_trajectory_against_a_plain_integration():
    times = np.linspace(0, 2, 9)
    plain = solve_ivp(saturating_change, (0, 2), [1, 4], "DOP853", times, rtol=1e-11, atol=1e-13)
    assert_allclose(SATURATING.trajectory([1, 4], times).densities, plain.y.T, rtol=1e-7)


def test_one_species_alone_approaches_its_capacity_exponentially():
    model = EnergyModel(shared=(30, 1), exclusive=(10, 1), cost=(2, 1), conversion=(0.5, 1))
    times = np.linspace(0, 5, 6)
    expected = np.column_stack([20 - 19 * np.exp(-times), 0 * times])
    assert_allclose(model.trajectory([1, 0], times).densities, expected, rtol=1e-8)


def test_a_symmetric_model_is_divided_by_the_diagonal():
    (curve,) = replace(FOLD, exclusive=(60, 60)).separatrices((70, 90))
    assert_allclose(curve[:, 0], curve[:, 1], rtol=1e-8)
    assert curve[0, 0] < 1e-4 < 70 < curve[-1, 0]


@pytest.mark.parametrize("model", [FULL, SHARED_ONLY, SATURATING])
def test_starts_just_either_side_of_a_separatrix_part(model):
    (curve,) = model.separatrices((12, 12))
    assert np.all(np.diff(curve, axis=0) >= 0)
    for point in curve[[150, 180, 260, -1]]:
        starts = point * [[1 - 1e-5, 1], [1 + 1e-5, 1]]
        ends = [model.trajectory(start, [0, 200]).densities[-1] for start in starts]
        assert ends[0][0] < 1 < ends[1][0]
        assert_allclose(model.destination(starts), ends, atol=1e-7)


@pytest.mark.parametrize(
    "model",
    [
        FOLD,
        replace(FOLD, exclusive=(60, 100)),
        replace(FULL, exclusive=(0, 3)),
        EnergyModel(shared=(100, 80), cost=(1, 1)),
        EnergyModel(shared=(1280, 300), cost=(30, 1), interference=((1, 10), (0.5, 3))),
        EnergyModel(exclusive=(1, 1), exclusive_saturation=(1, 1), cost=(2, 2)),
    ],
)
def test_destination_is_where_the_dynamics_go(model):
    starts = 10 ** np.random.default_rng(1).uniform(-1.5, 2, (2, 4, 2))
    ends = [[model.trajectory(one, [0, 1e5]).densities[-1] for one in row] for row in starts]
    assert_allclose(model.destination(starts), ends, atol=2e-3)


def test_models_are_frozen_values():
    assert replace(FULL, shared=np.array([90, 140])) in {FULL}
    with pytest.raises(FrozenInstanceError):
        FULL.beta = 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(FULL, shared=(-1, 1)), "shared must be non-negative, got -1"),
        (lambda: replace(FULL, exclusive=(1, np.nan)), "exclusive must be finite"),
        (lambda: replace(FULL, cost=1), r"cost must have shape \(2\)"),
        (lambda: replace(FULL, beta=0), "beta must be positive, got 0"),
        (lambda: replace(FULL, interference=(1, 2, 3, 4)), "interference must have shape"),
        (lambda: replace(FULL, conversion=(1, 0)), "conversion must be positive"),
        (lambda: replace(FULL, shared_saturation=(1, -2)), "shared_saturation must be non-neg"),
        (lambda: EnergyModel(shared=(1, 0), cost=(1, 0)), r"shared\[1\].* must not all be zero"),
        (lambda: FULL.growth_rates([1, 2, 3]), "densities must hold 2 values"),
        (lambda: FULL.jacobian([0, 1]), "densities must give both species a finite growth rate"),
        (lambda: FULL.isocline(2, 1), "species must be 0 to 1, got 2"),
        (lambda: FULL.isocline(0, -1), "other_density must be non-negative"),
        (lambda: FULL.trajectory([1, -1], [0, 1]), "initial must be non-negative"),
        (lambda: FULL.separatrices(5), "largest must have shape"),
        (lambda: FULL.destination([1, 0]), "initial must be positive"),
        (lambda: EnergyModel(shared=(1, 1)).destination([1, 1]), "cost plus interference"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
