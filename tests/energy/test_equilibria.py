"""The exact solver, against hand-made cases and a reference that shares none of its steps."""

from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from limsim.energy import EnergyModel
from limsim.energy._roots import positive_roots

NODE, SADDLE, FOLD = "stable node", "saddle", "saddle-node"
THREE = EnergyModel(
    shared=(400, 400), exclusive=(60, 60), cost=(4, 4), interference=((0.1, 0.5), (0.5, 0.1))
)
UNEVEN = EnergyModel(
    shared=(90, 140),
    exclusive=(2, 3),
    beta=0.7,
    cost=(1.5, 0.8),
    interference=((0.6, 3.5), (4.5, 1.7)),
)


def net_energies(model, x, y):
    def exact(value):
        return sp.Rational(repr(value)) if len(repr(value)) < 14 else sp.Rational(value)

    beta = exact(model.beta)
    return [
        beta**i * exact(model.shared[i]) / (exact(model.shared_saturation[i]) + x + beta * y)
        + exact(model.exclusive[i]) / (exact(model.exclusive_saturation[i]) + own)
        - exact(model.interference[i][0]) * x
        - exact(model.interference[i][1]) * y
        - exact(model.cost[i])
        for i, own in enumerate((x, y))
    ]


def reference(model):
    """Pair the roots of both resultants at 150 digits, and class them by their eigenvalues."""
    x, y = sp.symbols("x y")
    energies = net_energies(model, x, y)
    tops = [sp.fraction(sp.together(each))[0] for each in energies]
    both = sp.lambdify((x, y), energies, "mpmath")
    slopes = sp.lambdify((x, y), sp.Matrix(energies).jacobian([x, y]), "mpmath")

    def candidates(kept, other):
        resultant = sp.Poly(tops[0], other, kept).resultant(sp.Poly(tops[1], other, kept))
        simple = sp.Poly(resultant, kept).terms_gcd()[1].sqf_part()
        coefficients = [mpmath.mpf(c.p) / c.q for c in simple.all_coeffs()]
        roots = mpmath.polyroots(coefficients, maxsteps=2000, extraprec=600, cleanup=False)
        return [z.real for z in roots if z.real > 0 and abs(z.imag) < 1e-100 * z.real]

    with mpmath.workdps(150):
        found = []
        heights = candidates(y, x)
        for a in sorted(candidates(x, y)):
            for b in heights:
                if max(map(abs, both(a, b))) < 1e-80:
                    m = slopes(a, b)
                    excess = m[0, 1] * m[1, 0] / (m[0, 0] * m[1, 1]) - 1
                    kind = FOLD if abs(excess) < 1e-80 else SADDLE if excess > 0 else NODE
                    found.append(([float(a), float(b)], kind))
    return found


def kinds(equilibria):
    return [each.kind for each in equilibria]


def assert_matches_reference(model):
    found, expected = model.equilibria(), reference(model)
    assert kinds(found) == [kind for _, kind in expected]
    for ours, (point, _) in zip(found, expected, strict=True):
        assert_allclose(ours.densities, point, rtol=1e-15)
    return found


def rescaled(model, density, energy):
    """The same model in other units."""
    return replace(
        model,
        shared=np.multiply(model.shared, density * energy),
        exclusive=np.multiply(model.exclusive, density * energy),
        cost=np.multiply(model.cost, energy),
        interference=np.multiply(model.interference, energy / density),
    )


@pytest.mark.parametrize("exclusive", [2, 1e-6, 1e-14, 1e-30])
def test_finds_equilibria_that_hug_an_axis(exclusive):
    found = assert_matches_reference(replace(UNEVEN, exclusive=(exclusive, 1.5 * exclusive)))
    assert kinds(found) == [NODE, SADDLE, NODE]
    assert found[0].densities[0] < exclusive


def test_finds_a_barely_successful_invader():
    # The resident rests at 10, where the invader's income is 5.
    model = EnergyModel(shared=(150, 25), beta=2, cost=(10, 5), interference=((0.5, 0), (0, 3)))
    assert model.equilibria() == []
    (found,) = assert_matches_reference(replace(model, cost=(10, np.nextafter(5, 0))))
    assert 0 < found.densities[1] < 1e-15


@pytest.mark.parametrize("gap", [1e-3, 1e-8, 1e-13])
def test_separates_nearly_coincident_isoclines(gap):
    # With gap = 0 the second species' budget is 3 times the first's.
    model = EnergyModel(
        shared=(100, 150),
        exclusive=(gap, 2 * gap),
        beta=2,
        cost=(1, 3),
        interference=((0.5, 4 + 9 * gap), (1.5 + 7 * gap, 12)),
    )
    assert assert_matches_reference(model)


def test_an_exact_fold_is_a_saddle_node():
    found = assert_matches_reference(replace(THREE, exclusive=(100, 60)))
    assert kinds(found) == [FOLD, NODE]
    assert found[0].densities.tolist() == [10, 30]


@pytest.mark.parametrize(("towards", "expected"), [(0, [NODE, SADDLE, NODE]), (200, [NODE])])
def test_one_float_either_side_of_a_fold(towards, expected):
    model = replace(THREE, exclusive=(np.nextafter(100, towards), 60))
    assert kinds(assert_matches_reference(model)) == expected


def test_a_triple_contact_is_a_stable_node():
    # The symmetric pitchfork: at (1, 1), 1 + IE = 3, so the two competition coefficients are 1.
    model = EnergyModel(shared=(8, 8), exclusive=(2, 2), cost=(2, 2), interference=((1, 3), (3, 1)))
    (only,) = model.equilibria()
    assert (only.densities.tolist(), only.kind) == ([1, 1], NODE)
    assert kinds(replace(model, exclusive=(1.999999, 1.999999)).equilibria()) == [
        NODE,
        SADDLE,
        NODE,
    ]


@pytest.mark.parametrize(("density", "energy"), [(1e100, 1), (1e-100, 1e50), (1e9, 1e-120)])
def test_units_do_not_matter(density, energy):
    found = rescaled(UNEVEN, density, energy).equilibria()
    assert kinds(found) == [NODE, SADDLE, NODE]
    expected = [point for point, _ in reference(UNEVEN)]
    assert_allclose([each.densities / density for each in found], expected, rtol=1e-13)


def test_a_density_too_large_for_a_float_is_refused():
    with pytest.raises(ValueError, match="beyond the range of a float"):
        EnergyModel(exclusive=(1e300, 1), cost=(1e-300, 1)).equilibria()


@pytest.mark.parametrize("seed", range(24))
def test_random_models_with_zero_terms_and_saturation(seed):
    rng = np.random.default_rng(seed)

    def draw(low, high, zeros, shape=2):
        return 10 ** rng.uniform(low, high, shape) * (rng.random(shape) > zeros)

    model = EnergyModel(
        shared=draw(1, 3, 0.2),
        exclusive=draw(-6, 2, 0.3),
        beta=10 ** rng.uniform(-1, 1),
        cost=draw(-2, 1, 0),
        interference=draw(-2, 1, 0.3, (2, 2)),
        shared_saturation=draw(-2, 1, 0.6),
        exclusive_saturation=draw(-4, 0, 0.6),
    )
    assert_matches_reference(model)


@pytest.mark.parametrize(
    "changes",
    [
        {"shared": (0, 0)},
        {"shared": (0, 140), "interference": ((0.6, 0), (4.5, 1.7))},
        {"shared": (90, 0), "interference": ((0.6, 3.5), (0, 1.7))},
        {"interference": ((0, 0), (0, 0))},
        {"interference": ((0, 3.5), (4.5, 0))},
        {"exclusive": (0, 0)},
        {"exclusive": (0, 3)},
        {"exclusive": (2, 0), "cost": (0, 0)},
        {"shared_saturation": (0.5, 2), "exclusive_saturation": (0.01, 0.03)},
    ],
)
def test_each_term_may_be_left_out(changes):
    assert assert_matches_reference(replace(UNEVEN, **changes))


def test_saturation_allows_five_equilibria():
    model = EnergyModel(
        shared=(3, 3),
        exclusive=(0.00025, 0.007),
        cost=(0.19, 0.07),
        interference=((0.012, 4.6), (0.05, 5)),
        shared_saturation=(0.04, 0),
    )
    assert kinds(assert_matches_reference(model)) == [NODE, SADDLE, NODE, SADDLE, NODE]


def test_a_species_with_no_income_or_no_cost_never_rests():
    assert replace(UNEVEN, shared=(90, 0), exclusive=(2, 0)).equilibria() == []
    assert replace(UNEVEN, cost=(0, 1), interference=((0, 0), (1, 1))).equilibria() == []


@pytest.mark.parametrize(
    "model",
    [
        EnergyModel(shared=(100, 100), cost=(1, 1)),
        EnergyModel(shared=(3, 10), beta=0.3, cost=(0.7, 0.7)),  # equal only as decimals
        EnergyModel(shared=(100, 150), beta=2, cost=(1, 3), interference=((0.5, 4), (1.5, 12))),
        EnergyModel(shared=(1, 1), exclusive=(1, 0), interference=((2, 1), (1, 0))),
    ],
)
def test_coincident_isoclines_are_reported(model):
    with pytest.raises(ValueError, match="isoclines coincide"):
        model.equilibria()


def test_isoclines_that_coincide_only_at_negative_densities():
    # In S = N1 + N2, the budgets are (2 - S)(S + 5) and (3 - S)(S + 5).
    model = EnergyModel(shared=(10, 15), cost=(3, 2), interference=((1, 1), (1, 1)))
    assert model.equilibria() == []
    assert [(*point, kind) for point, kind in model.boundary_equilibria()] == [
        (0, 3, NODE),
        (2, 0, SADDLE),
    ]


size = st.floats(-3, 3).map(lambda power: 10**power)
pair = st.tuples(size, size)


@given(pair, pair, size, pair, pair, pair)
def test_with_exclusive_resources_kinds_alternate_and_mirror(shared, own, beta, cost, one, two):
    model = EnergyModel(shared=shared, exclusive=own, beta=beta, cost=cost, interference=(one, two))
    found = model.equilibria()
    assert kinds(found) in ([NODE], [NODE, SADDLE, NODE])
    assert model.boundary_equilibria() == []
    mirror = EnergyModel(
        shared=shared[::-1],
        exclusive=own[::-1],
        beta=1 / beta,
        cost=cost[::-1],
        interference=(two[::-1], one[::-1]),
    )
    images = [each.densities[::-1] for each in reversed(mirror.equilibria())]
    assert_allclose([each.densities for each in found], images, rtol=1e-8)


class TestBoundary:
    def test_pure_exploitation(self):
        second, first = EnergyModel(shared=(100, 80), beta=1.5, cost=(2, 2)).boundary_equilibria()
        assert (second.densities.tolist(), second.stable) == ([0, 40], True)
        assert (first.densities.tolist(), first.kind, first.stable) == ([50, 0], SADDLE, False)

    def test_an_exclusive_resource_rules_out_absence(self):
        (only,) = replace(UNEVEN, exclusive=(2, 0)).boundary_equilibria()
        assert_allclose(only.densities, [max(np.roots([0.6, 1.5, -92])), 0])

    @pytest.mark.parametrize(
        ("cost", "expected"),
        [((1, 1), ["unstable node", SADDLE, SADDLE]), ((1, 3), [SADDLE, NODE]), ((5, 4), [NODE])],
    )
    def test_saturation_makes_the_empty_state_an_equilibrium(self, cost, expected):
        model = EnergyModel(exclusive=(8, 6), exclusive_saturation=(2, 2), cost=cost)
        found = model.boundary_equilibria()
        assert kinds(found) == expected
        assert found[0].densities.tolist() == [0, 0]

    @pytest.mark.parametrize(("harm", "kind"), [(0, NODE), (40, SADDLE)])
    def test_a_neutral_invader_is_classed_by_what_happens_next(self, harm, kind):
        model = EnergyModel(
            shared=(150, 25), beta=2, cost=(10, 5), interference=((0.5, harm), (0, 3))
        )
        assert model.growth_rates([10, 0]).tolist() == [0, 0]
        assert model.boundary_equilibria()[-1].kind == kind
        invader = model.trajectory([10, 0.01], [0, 1000]).densities[-1, 1]
        assert (invader > 0.01) == (kind == SADDLE)


class TestRoots:
    @given(st.lists(st.fractions(-50, 50, max_denominator=64), min_size=1, max_size=7))
    def test_finds_the_roots_that_were_planted(self, planted):
        x = sp.Symbol("x")
        product = sp.prod(sp.Poly(r.denominator * x - r.numerator, x) for r in planted)
        roots = positive_roots([int(c) for c in (product * (x**2 + 1)).all_coeffs()])
        expected = sorted({r for r in planted if r > 0})
        for root, value in zip(roots, expected, strict=True):
            assert root.low < value < root.high < value * (1 + Fraction(1, 2**64))

    def test_signs_too_close_to_call_from_the_interval(self):
        (root_two,) = positive_roots([1, 0, -2])
        big = 10**80
        assert root_two.sign([1, 1, -2, -2]) == 0
        assert root_two.sign([big, 0, 1 - 2 * big]) == 1
        assert root_two.sign([big, 0, -1 - 2 * big]) == -1
        assert root_two.sign([]) == 0
