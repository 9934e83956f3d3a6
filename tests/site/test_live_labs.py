"""Fits to counts and repeated weather in the browser, held to SciPy and to closed forms."""

import re

import numpy as np
import pytest
from live_page import value
from playwright.sync_api import expect
from scipy import optimize, stats

from limsim.notebook import Counts, Parameter, Population, Weather, live

DAYS = np.array([0, 1, 2, 3, 5, 8, 9, 12.0])
COUNTED = np.array([0, 9, 12, 41, np.nan, 88, 117, 95])


def logistic(r, K, start):
    return K / (1 + (K / start - 1) * np.exp(-r * DAYS[~np.isnan(COUNTED)]))


def jar(largest_K=500, times=DAYS, counts=COUNTED[:, None], fit=("r", "K", "N"), noise=None):
    live(
        lambda N, r, K: r * (1 - N / K),
        "A jar fills.",
        populations={"N": Population("cells", 10, 0.1, 50)},
        parameters={"r": Parameter("r", 0.3, 0.1, 3), "K": Parameter("K", 50, 10, largest_K)},
        duration=12,
        noise=noise,
        readouts=lambda K: {"Half": K / 2},
        views=[Counts(times, counts, fit=fit, poisson=True)],
    )


def squares(p):
    return np.sum((logistic(*p) - COUNTED[~np.isnan(COUNTED)]) ** 2)


def improbability(p):
    return -stats.poisson.logpmf(COUNTED[~np.isnan(COUNTED)], logistic(*p)).sum()


@pytest.mark.parametrize("largest_K", [500, 80], ids=["free", "at a slider's end"])
def test_both_fits_agree_with_a_search_of_the_closed_form(open_model, largest_K):
    page = open_model(lambda: jar(largest_K))
    bounds = [(0.1, 3), (10, largest_K), (0.1, 50)]
    for name, cost in [("Fit by least squares", squares), ("Poisson fit", improbability)]:
        best = optimize.minimize(cost, [1, 70, 3], method="Nelder-Mead", bounds=bounds, tol=1e-9).x
        page.get_by_role("button", name=name).click()
        found = [value(page, each) for each in ("r", "K", "N")]
        assert found == pytest.approx(best, rel=2e-3)
        shown = page.get_by_text("Sum of squares").inner_text().split()[-1].replace(",", "")
        assert float(shown) == pytest.approx(squares(found), rel=1e-3)


def test_refits_scatter_as_poisson_counts_make_them(open_model):
    """With K alone fitted, its standard error follows from the path's slope by K."""
    page = open_model(lambda: jar(fit=["K"]))
    box = page.get_by_label("r, typed")
    box.fill("2")
    box.press("Enter")
    halves = []
    for _ in range(15):
        page.evaluate("document.querySelector('.live-repeats p')?.remove()")
        page.get_by_role("button", name="Count and fit 12 more times").click()
        halves += page.locator(".live-repeats p").inner_text().split("Half: ")[1][:-1].split(", ")
    expect(page.locator(".live-path")).to_have_count(12)
    assert value(page, "K") == 50
    slopes = (logistic(2, 50.01, 10) - logistic(2, 50, 10)) / 0.01
    error = np.sqrt(slopes**2 @ logistic(2, 50, 10)) / (slopes @ slopes)
    found = 2 * np.array(halves, dtype=float)
    assert abs(found.mean() - 50) < 5 * error / np.sqrt(180)
    assert found.std() == pytest.approx(error, rel=5 / np.sqrt(2 * 180))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"times": DAYS[::-1]}, "times must be two or more, and increase"),
        ({"counts": COUNTED}, r"the shape of counts must be \(8, 1\)"),
        ({"counts": -COUNTED[:, None]}, "counts must be"),
        ({"fit": ["q"]}, "each of fit"),
        ({"fit": []}, "fit must name"),
        ({"noise": Weather("rain")}, "noise must be None"),
    ],
)
def test_bad_counts_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        jar(**options)


def test_repeated_weather_averages_each_runs_measures(open_model):
    def measures(N, lowest, growth_slope):
        return {"Fell": 1 if lowest[0] < 1 else 0, "End": np.log(N), "Slope": growth_slope[0]}

    page = open_model(
        lambda: live(
            lambda N, rain=0: N * np.exp(rain),
            "A random walk.",
            populations={"N": Population("rats", 1, 0.1, 2)},
            duration=10,
            noise=Weather("rain", repeats=measures),
        )
    )
    page.get_by_role("button", name="Run it 10,000 times").click()
    text = page.locator(".live-repeats p").inner_text().replace("−", "-")
    found = dict(re.findall(r"(\w+): (\S+)\.$", text, re.MULTILINE))
    # Sparre Andersen's theorem gives the chance that ten symmetric steps never go below the start.
    assert float(found["Fell"]) == pytest.approx(1 - stats.binom.pmf(10, 20, 0.5), abs=0.02)
    assert abs(float(found.get("End", 0))) < 5 * np.sqrt(10 / 10_000)
    steps = np.random.default_rng(0).normal(size=(10_000, 10))
    slopes = stats.linregress(steps.cumsum(axis=1) - steps, steps, axis=1).slope
    error = np.sqrt(2) * stats.sem(slopes)
    assert float(found["Slope"]) == pytest.approx(slopes.mean(), abs=5 * error)
