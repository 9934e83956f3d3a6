import numpy as np
import pandas as pd
import pytest

from limsim.notebook import Feedback

feedback = Feedback({"K": ([200, 130], {"Give A first.": [130, 200]})}.get)
MISSHAPEN = "not yet. This has the wrong shape: it should be a list of 2 numbers, but it is"


@pytest.mark.parametrize(
    ("value", "reply"),
    [
        ([200.9, 129.4], "right."),
        (pd.Series([200, 130], index=["A", "B"]), "right."),
        ([201.1, 130], "not yet. Print each piece"),
        ([np.nan, 130], "not yet. Print each piece"),
        ((130, 200), "not yet. Give A first."),
        ([[200], [130]], f"{MISSHAPEN} a table of 2 rows and 1 column."),
        (200, f"{MISSHAPEN} a single number."),
        (["many", 130], "not yet. This should be made of numbers."),
        ([[200, 1], 130], "not yet. This should be made of numbers."),
    ],
)
def test_a_value_gets_the_reply_that_fits(value, reply):
    assert feedback.judge("K", value).startswith(reply)


@pytest.mark.parametrize("value", [..., None, [200, ...]])
def test_an_unfinished_step_does_not_compute_the_key(value, capsys):
    Feedback(pytest.fail)("K", value)
    assert capsys.readouterr().out == "K: not filled in yet.\n"


@pytest.mark.parametrize(
    ("exact", "value", "is_right"),
    [
        ([0.3742, 0.0768], [0.37, 0.08], True),
        ([0.3742, 0.0768], [0.3742, 0.077], True),
        ([0.3742, 0.0768], [0.38, 0.08], False),
        ([0.3742, 0.0768], [0.4, 0.1], False),
        (2.84e-16, 2.8e-16, True),
        (2.84e-16, 0, False),
    ],
)
def test_a_correctly_rounded_value_is_right(exact, value, is_right):
    assert (Feedback(lambda name: (exact, {})).judge("x", value) == "right.") == is_right


def test_a_slip_is_known_both_exactly_and_rounded():
    judge = Feedback(lambda name: (0.062, {"Near.": 0.06, "Far.": 0.0713})).judge
    assert [judge("x", 0.06), judge("x", 0.07)] == ["not yet. Near.", "not yet. Far."]
