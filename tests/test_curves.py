import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from limsim import curves

X = np.linspace(-7, 7, 281) + 0.001


@pytest.mark.parametrize(
    ("curve", "reference"),
    [
        (curves.Normal(1.7), stats.norm(scale=1.7)),
        (curves.Laplace(1.7), stats.laplace(scale=1.7 / math.sqrt(2))),
        (curves.Rectangular(1.7), stats.uniform(-1.7 * math.sqrt(3), 3.4 * math.sqrt(3))),
        (curves.Triangular(1.7), stats.triang(0.5, -1.7 * math.sqrt(6), 3.4 * math.sqrt(6))),
        (curves.Beta(), stats.beta(3, 3, loc=-0.5)),
        (curves.Beta(3, 1), stats.beta(4, 2, loc=-0.5)),
        (curves.Beta(0.5, 0), stats.beta(1.5, 1, loc=-0.5)),
        (curves.Custom(lambda x: 5 * np.exp(-np.abs(x))), stats.laplace()),
        (curves.Custom(lambda x: math.exp(-x), support=(0, math.inf)), stats.expon()),
        (curves.Custom(lambda x: 1.0 if x < 1 else 0.0, (0, 3), corners=(1,)), stats.uniform()),
    ],
)
def test_matches_scipys_distribution(curve, reference):
    assert curve(X) == pytest.approx(reference.pdf(X), rel=1e-8)
    assert curve.sd == pytest.approx(reference.std(), rel=1e-8)


@given(st.floats(-4, 4), st.floats(-3, 3))
def test_custom_curve_is_found_at_any_scale(log_sd, offset):
    sd = 10**log_sd
    curve = curves.Custom(lambda x: np.exp(-0.5 * (x / sd - offset) ** 2))
    assert curve(offset * sd) == pytest.approx(stats.norm(scale=sd).pdf(0), rel=1e-7)


def test_a_number_gives_a_number():
    assert type(curves.Beta()(0)) is float
    assert curves.Beta()([[0, 0.7]]).shape == (1, 2)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: curves.Normal(0), "sd must be positive, got 0"),
        (lambda: curves.Laplace(math.nan), "sd must be finite, got nan"),
        (lambda: curves.Triangular("1"), "sd must be a number, got '1'"),
        (lambda: curves.Beta(-1), "e1 must be non-negative, got -1"),
        (lambda: curves.Normal()([0, math.nan]), "x must be finite"),
        (lambda: curves.Custom(3), "function must be callable"),
        (lambda: curves.Custom(np.sin, (-1, 1)), "must be finite and non-negative"),
        (lambda: curves.Custom(np.zeros_like, (-1, 1)), "positive, finite area"),
        (lambda: curves.Custom(np.ones_like), "positive, finite area"),
        (lambda: curves.Custom(np.ones_like, (1, -1)), "support must run from a lower"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()
