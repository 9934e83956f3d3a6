import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from limsim import field

SPECIES = ["tit", "finch", "tit", "finch", "tit", "finch"]
VALUES = [1, 4, 2, 7, 3, 10]
BIRDS = field.Utilization(SPECIES, VALUES)


def test_positions_widths_and_separation_worked_on_paper():
    assert BIRDS.summary().to_dict("index") == {
        "tit": {"count": 3, "position": 2, "width": 1},
        "finch": {"count": 3, "position": 7, "width": 3},
    }
    np.testing.assert_allclose(BIRDS.separation(), [[0, math.sqrt(5)], [math.sqrt(5), 0]])


def test_curves_agree_with_scipy():
    x = np.linspace(-5, 15, 21)
    np.testing.assert_allclose(BIRDS.curves(x).loc["finch"], stats.norm(7, 3).pdf(x))
    kernel = stats.gaussian_kde([4, 7, 10])
    np.testing.assert_allclose(BIRDS.curves(x, "kernel").loc["finch"], kernel(x))


def test_the_overlap_of_normal_curves_follows_from_the_separation():
    table = BIRDS.curves(np.linspace(-20, 40, 601))
    expected = math.sqrt(2 * 1 * 3 / (1 + 9)) * math.exp(-(BIRDS.separation().iat[0, 1] ** 2) / 4)
    assert field.overlap(table).iat[0, 1] == pytest.approx(expected)


def test_a_table_counts_every_individual_once():
    assert BIRDS.table([1, 3, 10]).to_dict("index") == {
        "tit": {"1 to 3": 2, "3 to 10": 1},
        "finch": {"1 to 3": 0, "3 to 10": 3},
    }


def test_takes_columns_of_a_filtered_frame():
    frame = pd.DataFrame({"species": SPECIES, "size": VALUES}, index=range(60, 0, -10))
    frame = frame.astype({"species": pd.CategoricalDtype(["finch", "owl", "tit"]), "size": "Int64"})
    summary = field.Utilization(frame["species"], frame["size"]).summary()
    pd.testing.assert_frame_equal(summary, BIRDS.summary())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: field.Utilization(SPECIES, [*VALUES[:5], np.nan]), "lacks 1 of 6.*index 5"),
        (lambda: field.Utilization([None, *SPECIES[1:]], VALUES), "species must have nothing"),
        (lambda: field.Utilization(SPECIES, VALUES[:4]), "length of values"),
        (lambda: field.Utilization(SPECIES, [*VALUES[:5], np.inf]), "values must be finite"),
        (lambda: field.Utilization(SPECIES, SPECIES), "values must be a number"),
        (lambda: field.Utilization("species", "size"), "one entry for each individual"),
        (lambda: field.Utilization([*SPECIES, "owl"], [*VALUES, 5]), "'owl'.*no width"),
        (lambda: field.Utilization([*SPECIES, "Tit "], [*VALUES, 5]), "duplicate.*individual 7"),
        (lambda: field.Utilization(pd.Series(SPECIES), pd.Series(VALUES)[::-1]), "same index"),
        (lambda: BIRDS.table([2, 5, 10]), "span all the values, 1 to 10"),
        (lambda: BIRDS.table([0, 20, 10]), "increasing"),
        (lambda: BIRDS.curves([1], "beta"), "shape must be one of"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
