"""The null models in the browser, held to SciPy, NumPy and ``field.null_model``."""

import re
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy import stats

from limsim import field
from limsim.notebook import live_null_model
from limsim.notebook._live._null_model import LiveNullModel
from limsim.notebook._live._script import MODULES

PLOTS = pd.DataFrame(np.random.default_rng(1).gamma(np.arange(1, 9)[:, None], size=(8, 5)))
SIZES = pd.DataFrame([2.0, 3.1, 2.2, 4.5, 3.0])
COUNTS = pd.DataFrame([[9, 0, 1, 4, 0, 2], [0, 3, 30, 1, 5, 8], [5, 6, 0, 0, 1, 20]])
IN_THE_BROWSER = """async ([description, values, count]) => {
    const { NULL_RECIPES } = await import("./null-recipes.js");
    const { fractions } = await import("./noise.js");
    const recipe = NULL_RECIPES[description.recipe](description, values);
    const random = fractions(1, 0);
    const length = count ?? recipe.batch;
    return [recipe.line, Array.from({length}, (_, k) => recipe.sample(random, k).score)];
}"""


@pytest.fixture
def run(browser, serve):
    page = browser.new_page()
    page.goto(serve(MODULES))
    yield lambda table, recipe, values, count=None: page.evaluate(
        IN_THE_BROWSER, [LiveNullModel(table, "Data.", recipe, "x").description, values, count]
    )
    page.close()


@pytest.mark.parametrize("by_plot", [0, 1])
def test_every_sham_has_scipys_p_value(run, by_plot):
    values = PLOTS.mean(axis=1).to_numpy() if by_plot else PLOTS.to_numpy()
    halves = [[0, *rest] for rest in combinations(range(1, 8), 3)]
    expected = [
        stats.ttest_ind(values[a].ravel(), np.delete(values, a, 0).ravel(), equal_var=False).pvalue
        for a in halves
    ]
    assert sorted(run(PLOTS, "shams", [by_plot])[1]) == pytest.approx(sorted(expected), rel=1e-4)


@pytest.mark.parametrize("limit", [0, 30])
def test_spacing_is_that_of_random_communities_that_happen_to_obey_the_limit(run, limit):
    middle = np.sort(np.random.default_rng(0).uniform(2, 4.5, (50_000, 3)))
    gaps = np.diff(middle, prepend=2, append=4.5)
    obeying = gaps[np.exp(gaps.min(axis=1)) >= 1 + limit / 100]
    assert stats.ks_2samp(run(SIZES, "spacing", [0, limit])[1], obeying.var(axis=1)).pvalue > 0.001


@pytest.mark.parametrize(("choice", "algorithm"), list(enumerate(["RA3", "RA2", "RA4"])))
def test_overlaps_are_distributed_as_the_packages(run, choice, algorithm):
    expected = field.null_model(COUNTS, algorithm=algorithm, replicates=10_000)
    observed, draws = run(COUNTS, "overlap", [choice], 10_000)
    assert observed == pytest.approx(expected.observed)
    assert stats.ks_2samp(np.round(draws, 9), expected.draws.round(9)).pvalue > 0.001


def test_a_reader_moves_the_line_sets_a_limit_and_resets(open_model):
    page = open_model(lambda: live_null_model(SIZES, "Sizes.", recipe="spacing", axis="log mass"))
    status = page.get_by_role("status")

    def count_after_typing(name, value):
        page.get_by_role("spinbutton", name=name).fill(value)
        page.keyboard.press("Enter")
        return int(re.search(r"\): ([\d,]+)", status.inner_text())[1].replace(",", ""))

    page.get_by_role("button", name="Make 10,000").click()
    page.get_by_role("button", name="Make one").click()
    expect(status).to_contain_text("Communities made = 10,001.")
    assert count_after_typing("Place of the line", "0") == 0
    assert 0 < count_after_typing("Place of the line", "0.05") < 5000
    assert count_after_typing("Least difference", "80") == 10_001
    assert not re.search("NaN|Infinity", page.locator(".live-views").inner_html())
    page.get_by_role("button", name="Reset").click()
    expect(status).to_contain_text("made = 0.")
    expect(page.get_by_role("spinbutton", name="Least difference")).to_have_value("0")


def test_the_shams_begin_again_after_the_last(open_model):
    page = open_model(lambda: live_null_model(PLOTS, "Plots.", recipe="shams", axis="catch"))
    page.get_by_role("button", name="Make all 35").click()
    page.get_by_role("button", name="Make one").click()
    expect(page.get_by_role("status")).to_contain_text("Sham experiments made = 1.")


@pytest.mark.parametrize(
    ("table", "recipe", "message"),
    [
        (PLOTS, "RA3", "recipe must be one of"),
        (PLOTS.to_numpy(), "shams", "be a pandas table"),
        (PLOTS[:7], "shams", "an even number of rows"),
        (PLOTS, "spacing", "the number of columns"),
        (SIZES * np.nan, "spacing", "finite numbers"),
        (COUNTS * 0, "overlap", "no row of zeros"),
    ],
)
def test_bad_data_are_named(table, recipe, message):
    with pytest.raises(ValueError, match=message):
        live_null_model(table, "Data.", recipe=recipe, axis="x")
