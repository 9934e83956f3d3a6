import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from limsim.continuum import Community, bandwidth, lotka_volterra_bandwidth
from limsim.curves import Beta, Normal
from limsim.growth import Chemostat, Logistic, ThetaLogistic
from limsim.lotka_volterra import capacity_ratio_bounds

BELL = Beta(2, 2)


@given(
    st.sampled_from([BELL, Beta(1, 1), Beta(3, 1), Normal(0.2)]),
    st.floats(0.1, 1.2),
    st.floats(0.1, 0.9),
    st.floats(0.03, 0.6),
    st.floats(0.8, 1.25),
    st.sampled_from([Logistic(), Chemostat(), ThetaLogistic(2)]),
)
def test_three_species_coexist_just_inside_the_bounds_only(curve, s, share, d, ratio, law):
    low, high = bandwidth(curve, s, d, law, share * s, right_mortality=ratio * d)

    def present(mortality):
        trio = Community(curve, [0, share * s, s], [d, mortality, ratio * d], law)
        return trio.equilibrium().densities > 0

    assert 0 <= low <= high
    assert not present(high + 1e-7)[1]
    if high - low > 1e-5:
        assert present(high - 1e-7).all()
        assert present(max(low + 1e-7, 1e-6)).all()
    if low > 1e-5:
        assert not present(low - 1e-7).all()


def test_lotka_volterra_prediction_is_mays_window():
    s, d = np.array([0.1, 0.4, 0.9]), 0.05
    window = capacity_ratio_bounds(BELL, s / 2)
    expected = 1 - (1 - d) / window.low, 1 - (1 - d) / window.high
    assert_allclose(lotka_volterra_bandwidth(BELL, s, d), expected, rtol=1e-8)


def test_inefficient_consumers_follow_the_prediction():
    arguments = {
        "middle": [0.1, 0.2, 0.3],
        "right_mortality": [[0.82], [0.99]],
        "capacity": np.cosh,
    }
    found = bandwidth(BELL, 0.4, 0.8, **arguments)
    assert_allclose(found, lotka_volterra_bandwidth(BELL, 0.4, 0.8, **arguments), rtol=1e-10)
    assert np.all(found.width[0] > 0)
    assert np.all(found.width[1] == 0)  # the outer pair cannot coexist


@pytest.mark.parametrize("law", [Logistic(), Chemostat()])
def test_the_lower_bound_is_zero_once_the_unshared_area_suffices(law):
    d = 10 * 0.2**3 - 15 * 0.2**4 + 6 * 0.2**5
    assert bandwidth(BELL, 0.4001, d, law).low == 0
    assert bandwidth(BELL, 0.399, d, law).low > 0


def test_degenerate_separations():
    assert bandwidth(BELL, 0.6, 0.05) == (0, 0)
    assert_allclose(bandwidth(BELL, 0, 0.05), 0.05)
    assert_allclose(bandwidth(BELL, 0.6, 0.05, middle=[0, 0.6]), 0.05)
    assert_allclose(bandwidth(BELL, 2.5, 0.05), (0, 1))
    assert_allclose(lotka_volterra_bandwidth(BELL, [0, 2.5], 0.05), [[0.05, -np.inf], [0.05, 1]])


@pytest.mark.parametrize("function", [bandwidth, lotka_volterra_bandwidth])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"curve": [BELL] * 3}, "curve must be a curve"),
        ({"separation": -0.1}, "separation must be non-negative"),
        ({"middle": 0.7}, "middle must be at most the separation, got 0.7"),
        ({"right_mortality": 1.2}, "mortality must be below 1"),
        ({"middle": [0.1, 0.2], "mortality": [0.1] * 3}, "broadcast"),
    ],
)
def test_bad_input_is_refused(function, change, message):
    with pytest.raises(ValueError, match=message):
        function(**{"curve": BELL, "separation": 0.5, "mortality": 0.1} | change)
