import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from limsim import curves, field, overlap

PAIR = pd.DataFrame([[6, 3, 1], [4, 8, 8]], ["finch", "tit"], ["seeds", "buds", "insects"])

tables = (
    arrays(np.int64, array_shapes(min_dims=2, max_dims=2, max_side=6), elements=st.integers(0, 30))
    .filter(lambda counts: counts.any(axis=1).all())
    .map(pd.DataFrame)
)


def plain_overlap(one, other, index):
    p, q = ([count / sum(row) for count in row] for row in (one, other))
    both = sum(a * b for a, b in zip(p, q, strict=True))
    area = sum(map(min, p, q))
    return {
        "pianka": both / math.hypot(*p) / math.hypot(*q),
        "product": both / math.hypot(*p) ** 2,
        "area": area,
        "supply": area / (area + 4 * (1 - area)),
    }[index]


@pytest.mark.parametrize(
    ("index", "on_finch", "on_tit"),
    [
        ("pianka", 0.28 / math.sqrt(0.46 * 0.36), 0.28 / math.sqrt(0.46 * 0.36)),
        ("product", 14 / 23, 7 / 9),
        ("levins", 14 / 23, 7 / 9),
        ("area", 0.6, 0.6),
        ("schoener", 0.6, 0.6),
        ("supply", 3 / 11, 3 / 11),
    ],
)
def test_a_pair_worked_on_paper(index, on_finch, on_tit):
    result = field.overlap(PAIR, index)
    assert list(result.index) == list(result.columns) == ["finch", "tit"]
    np.testing.assert_allclose(result, [[1, on_finch], [on_tit, 1]], rtol=1e-14)
    assert field.least_eigenvalue(PAIR, index) == pytest.approx(1 - math.sqrt(on_finch * on_tit))


def test_breadth_counts_equally_used_resources():
    table = pd.DataFrame([[5, 0, 0], [2, 2, 0], [7, 7, 7], [6, 3, 1]], list("abcd"))
    assert field.breadth(table).to_dict() == pytest.approx({"a": 1, "b": 2, "c": 3, "d": 1 / 0.46})


@given(tables, st.sampled_from(field.INDICES))
def test_agrees_with_plain_loops(table, index):
    rows = table.to_numpy().tolist()
    expected = [[plain_overlap(one, other, index) for other in rows] for one in rows]
    np.testing.assert_allclose(field.overlap(table, index), expected, rtol=1e-11)
    least = np.linalg.eigvals(expected).real.min()
    assert field.least_eigenvalue(table, index) == pytest.approx(least, abs=1e-9)


@given(tables, st.sampled_from(field.INDICES), st.sampled_from([1e-300, 0.01, 1e306]))
def test_only_proportions_within_a_species_matter(table, index, scale):
    scaled = table.astype(float)
    scaled.iloc[0] *= scale
    scaled["unused"] = 0
    np.testing.assert_allclose(field.overlap(scaled, index), field.overlap(table, index))


@pytest.mark.parametrize("formula", overlap.FORMULAS)
def test_finely_divided_curves_give_the_thesis_formulas(formula):
    x, positions = np.linspace(-9, 12, 4201), [0, 1, 2.5]
    table = pd.DataFrame([curves.Normal()(x - position) for position in positions])
    expected = overlap.competition_matrix(curves.Normal(), positions, formula)
    np.testing.assert_allclose(field.overlap(table, formula), expected, rtol=1e-5)


def test_more_species_than_resources_leaves_no_restoring_force():
    table = pd.DataFrame([[1, 0], [0, 1], [1, 1]])
    assert 0 <= field.least_eigenvalue(table) < 1e-14
    assert field.least_eigenvalue(table, "area") == pytest.approx(1 - math.sqrt(0.5))


def test_nullable_and_object_columns_are_numbers_too():
    for dtype in ("Int64", object):
        pd.testing.assert_frame_equal(field.overlap(PAIR.astype(dtype)), field.overlap(PAIR))


def changed(value):
    table = PAIR.astype(object)
    table.loc["tit", "buds"] = value
    return table


@pytest.mark.parametrize(
    "function", [field.overlap, field.breadth, field.least_eigenvalue, field.bootstrap]
)
@pytest.mark.parametrize(
    ("table", "message"),
    [
        (changed(np.nan), r"row 2 \('tit'\), column 2 \('buds'\) is missing"),
        (changed(None), "'buds'.* is missing"),
        (changed(pd.NA), "'buds'.* is missing"),
        (changed(-2), r"'tit'.*'buds'.* is negative \(-2\)"),
        (changed(np.inf), "'buds'.* is infinite"),
        (changed("8"), "'8' in .*'buds'.* is not a number"),
        (PAIR.reset_index(), "set_index"),
        (PAIR.mul([1, 0], axis=0), "'tit'.* uses nothing"),
        (PAIR.rename({"tit": "Finch"}), "duplicate name.*row 1 and row 2"),
        (PAIR.assign(All=PAIR.sum(axis=1)), r"column 4 \('All'\) looks like a total"),
        (PAIR.iloc[:0], "at least one"),
        (PAIR.to_numpy(), "table must be a pandas DataFrame"),
        (pd.DataFrame(np.ones((2001, 2))), "2,001 species, and the limit is 2,000"),
    ],
)
def test_a_faulty_table_is_refused_with_the_place(function, table, message):
    with pytest.raises(ValueError, match=message):
        function(table)


def test_an_unknown_index_lists_the_choices():
    with pytest.raises(ValueError, match=r"index must be one of 'pianka'.*'morisita'"):
        field.overlap(PAIR, "morisita")
