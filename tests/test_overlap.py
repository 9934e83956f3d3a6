import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from limsim import curves, overlap

CLOSED_FORMS = [curves.Normal, curves.Laplace, curves.Rectangular, curves.Triangular]


def by_summing(curve, separation, formula):
    x = np.arange(-20, 20, 5e-5) * curve.sd
    first, second = curve(x), curve(x - separation)
    if formula == "product":
        return first @ second / (first @ first)
    area = np.minimum(first, second).sum() / first.sum()
    return area if formula == "area" else area / (4 * (1 - area) + area)


@pytest.mark.parametrize("formula", overlap.FORMULAS)
@pytest.mark.parametrize(
    "curve",
    [
        *(shape(0.7) for shape in CLOSED_FORMS),
        curves.Beta(),
        curves.Beta(3, 1),
        curves.Beta(0.5, 1.5),
        curves.Custom(lambda x: np.exp(-((x - 1) ** 2)) + np.exp(-((x + 2) ** 2)) / 2),
    ],
)
def test_agrees_with_a_plain_sum(curve, formula):
    separations = curve.sd * np.array([0.3, -1.4, 3.1])
    expected = [by_summing(curve, d, formula) for d in separations]
    assert overlap.alpha(curve, separations, formula) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("formula", ["product", "area"])
@pytest.mark.parametrize("shape", CLOSED_FORMS)
def test_quadrature_agrees_with_the_closed_forms(shape, formula):
    curve, separations = shape(1.3), [0, 0.01, 0.9, 3.5, 7, 12]
    numerical = curves.Custom(curve, curve.support)
    assert overlap.alpha(numerical, separations, formula) == pytest.approx(
        overlap.alpha(curve, separations, formula), rel=1e-8, abs=1e-14
    )


def test_bell_matches_its_polynomial():
    s = np.linspace(0, 1, 11)
    expected = (1 - s) ** 5 * (1 + 5 * s + 9 * s**2 + 5 * s**3 + s**4)
    assert overlap.alpha(curves.Beta(), s) == pytest.approx(expected, abs=1e-12)
    assert overlap.alpha(curves.Beta(), 1.5) == 0


@given(
    st.sampled_from(CLOSED_FORMS),
    st.sampled_from(overlap.FORMULAS),
    st.floats(0.01, 100),
    st.lists(st.floats(-6, 6), min_size=1, max_size=7),
)
def test_matrix_is_scale_free_and_has_no_negative_eigenvalue(shape, formula, sd, positions):
    matrix = overlap.competition_matrix(shape(sd), sd * np.array(positions), formula)
    assert matrix == pytest.approx(overlap.competition_matrix(shape(), positions, formula))
    assert np.all(np.diag(matrix) == 1) and np.all((matrix >= 0) & (matrix <= 1))
    assert np.linalg.eigvalsh(matrix)[0] > -1e-12


def test_least_eigenvalue_of_nearest_neighbours():
    # Rectangles 2.5 apart touch only their neighbours, so the matrix is tridiagonal.
    neighbour = 1 - 2.5 / np.sqrt(12)
    expected = 1 - 2 * neighbour * np.cos(np.pi / 7)
    assert overlap.least_eigenvalue(curves.Rectangular(), 2.5, 6) == pytest.approx(expected)
    assert overlap.least_eigenvalue(curves.Normal(), np.ones((2, 3)), 4).shape == (2, 3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: overlap.alpha(curves.Normal(), 1, "levin"), "formula must be one of 'product'"),
        (lambda: overlap.alpha(np.cos, 1), "curve must be a curve"),
        (lambda: overlap.alpha(curves.Normal(), [1, np.inf]), "separation must be finite"),
        (lambda: overlap.competition_matrix(curves.Normal(), []), "positions must have shape"),
        (lambda: overlap.least_eigenvalue(curves.Normal(), 1, 2.5), "species must be a whole"),
        (lambda: overlap.CompetitionFunction(np.sin), r"function\(0\) must be 1"),
        (lambda: overlap.alpha(overlap.CompetitionFunction(np.cos), 3), "must be non-negative"),
        (lambda: overlap.alpha(overlap.CompetitionFunction(np.cos), 1, "area"), "be left out"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
