"""The curves and the growth law that are mainly used on a continuous axis."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from limsim import overlap
from limsim.curves import Custom, Peaked, TruncatedNormal
from limsim.growth import LogisticWithImmigration


def test_truncated_normal_is_scipys():
    curve, reference = TruncatedNormal(0.3, reach=0.6), stats.truncnorm(-2, 2, scale=0.3)
    x = np.array([-0.7, -0.5, 0, 0.2, 0.61])
    assert_allclose(curve(x), reference.pdf(x))
    assert_allclose(curve.sd, reference.std())


def test_peaked_matches_its_formula():
    curve = Peaked(2.5)
    reference = Custom(lambda x: (1 - 2 * abs(x)) ** 2.5, (-0.5, 0.5))
    x = np.array([-0.7, -0.3, 0, 0.2])
    assert_allclose(curve(x), reference(x))
    assert_allclose(curve.sd, reference.sd)
    assert_allclose(overlap.alpha(curve, 0.3, "area"), overlap.alpha(reference, 0.3, "area"))


def test_immigration_balances_any_pressure():
    law, pressure = LogisticWithImmigration(1e-3, r=2, K=3), np.array([0.5, 2, 7, 1e9])
    density = law.steady_state(pressure)
    assert_allclose(law.rate(density), pressure * density, rtol=1e-12)
    assert_allclose(law.slope(0.4), (law.rate(0.5) - law.rate(0.3)) / 0.2)


@pytest.mark.parametrize("kind", [TruncatedNormal, Peaked, LogisticWithImmigration])
def test_parameters_are_positive(kind):
    with pytest.raises(ValueError, match="must be positive, got 0"):
        kind(0)
