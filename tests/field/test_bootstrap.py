import numpy as np
import pandas as pd
import pytest
from scipy import stats

from limsim import field

COUNTS = pd.DataFrame([[60, 30, 20], [40, 80, 80]], ["finch", "tit"], ["seeds", "buds", "insects"])


@pytest.mark.parametrize("confidence", [0.5, 0.9])
def test_matches_the_binomial_distribution(confidence):
    # The specialist never varies, so the common area is the other's share of the first resource.
    table = pd.DataFrame([[30, 0], [80, 320]])
    result = field.bootstrap(table, "area", replicates=4000, confidence=confidence, seed=1)
    share = np.array(stats.binom.interval(confidence, 400, 0.2)) / 400
    ends = [result.overlap.low.iat[0, 1], result.overlap.high.iat[0, 1]]
    assert ends == pytest.approx(share, abs=0.003)
    assert result.least_eigenvalue[1:] == pytest.approx(1 - share[::-1], abs=0.003)
    breadths = [result.breadth.low[1], result.breadth.high[1]]
    assert breadths == pytest.approx(1 / (share**2 + (1 - share) ** 2), abs=0.016)


def test_agrees_with_scipy_resampling_the_observations_themselves():
    def effect_on_first(one, other):
        p, q = (np.bincount(sample, minlength=3) / len(sample) for sample in (one, other))
        return p @ q / (p @ p)

    samples = [np.repeat(range(3), row) for row in COUNTS.to_numpy()]
    expected = stats.bootstrap(
        samples, effect_on_first, n_resamples=4000, method="percentile", rng=1
    ).confidence_interval
    _, low, high = field.bootstrap(COUNTS, "levins", replicates=4000, seed=2).overlap
    assert (low.at["finch", "tit"], high.at["finch", "tit"]) == pytest.approx(expected, abs=0.015)


def test_estimates_are_those_of_the_observed_table():
    result = field.bootstrap(COUNTS, "supply", replicates=100)
    pd.testing.assert_frame_equal(result.overlap.estimate, field.overlap(COUNTS, "supply"))
    pd.testing.assert_series_equal(result.breadth.estimate, field.breadth(COUNTS))
    assert result.least_eigenvalue.estimate == field.least_eigenvalue(COUNTS, "supply")


def test_the_seed_decides_the_draws():
    one, same, other = (
        field.bootstrap(COUNTS, replicates=100, seed=seed).least_eigenvalue
        for seed in (1, np.random.default_rng(1), 2)
    )
    assert one == same != other


def test_whole_percentages_draw_a_warning():
    with pytest.warns(UserWarning, match="percentages"):
        field.bootstrap(pd.DataFrame([[60, 40], [25, 75]]), replicates=100)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (COUNTS / 200, {}, "'finch' and 'seeds' must be a whole number.*counts, not shares"),
        (COUNTS * 1e20, {}, "whole number up to"),
        (COUNTS, {"replicates": 10}, "replicates must be at least 100"),
        (COUNTS, {"confidence": 95}, "confidence must"),
        (COUNTS, {"seed": -1}, "seed must"),
        (pd.DataFrame(np.ones((200, 2))), {}, "at most 50,000,000"),
    ],
)
def test_refusals(table, options, message):
    with pytest.raises(ValueError, match=message):
        field.bootstrap(table, **options)
