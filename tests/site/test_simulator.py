"""The simulator's page, and the live models of the built book."""

import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from accessibility import accessibility_faults
from playwright.sync_api import expect

from limsim.lotka_volterra import LotkaVolterra
from limsim.site._source._contents import Contents

pytestmark = pytest.mark.site

PAGE = "book/simulator.html"
EXAMPLE = (
    "model=lotka-volterra&r1=1&r2=0.5&K1=100&K2=80&alpha12=0.6&alpha21=0.7&N1=5&N2=5&duration=50"
)
# What each example's title promises.
ENDINGS = {
    "Stable coexistence": "The populations are at a stable",
    "Species 1 excludes species 2": "Dying out: species 2",
    "Species 2 excludes species 1": "Dying out: species 1",
    "Priority effect": "Dying out: species 1",
    "Resource 2 is shared, and the others exclusive": "The populations are at a stable",
    "One resource: the R* rule": "Dying out: species 1",
    "Small exclusive resources": "The populations are at a stable",
    "The same, but predators raise both requirements": "Dying out: species 1",
    "Interspecific interference: a priority effect": "Dying out: species 2",
    "Exploitation alone: exclusion": "Dying out: species 2",
    "Intraspecific interference: coexistence": "The populations are at a stable",
    "Exclusive resources: two stable states": "The populations are at a stable",
    "A slow favourite: a priority effect": "Dying out: species 2",
    "Enrichment: cycles": "Rising",
    "A linear response": "The populations are at a stable",
    "Three species coexist": "The populations are at a stable",
    "The middle species is squeezed out": "Dying out: species 2",
    "No food is left for the middle species": "Dying out: species 2",
    "The same, with food that flows in": "The populations are at a stable",
}


def status(page):
    return page.locator(".limsim-live").get_by_role("status")


def alert(page):
    return page.locator(".live-alert")


def csv(page):
    with page.expect_download() as arriving:
        page.get_by_role("button", name="Download CSV").click()
    return pd.read_csv(arriving.value.path())


def link(page):
    """The address, once it has caught up with the last change."""
    page.wait_for_timeout(400)
    page.wait_for_function("document.querySelector('.live-sharing input').value == location.href")
    return page.url


def test_the_manuals_address_gives_the_packages_run_from_a_file(site, browser):
    page = browser.new_page(offline=True)
    page.goto(f"{(site / PAGE).as_uri()}#{EXAMPLE}")
    table = csv(page)
    model = LotkaVolterra([[1, 0.6], [0.7, 1]], K=[100, 80], r=[1, 0.5])
    assert list(table) == ["time", "N1", "N2"] and table.time.iloc[[0, -1]].tolist() == [0, 50]
    np.testing.assert_allclose(
        table[["N1", "N2"]], model.trajectory([5, 5], table.time).densities, rtol=1e-5
    )
    page.get_by_role("slider", name="K₂").press("End")
    assert "&K2=100000&" in link(page)
    page.get_by_role("button", name="Reset").click()
    assert csv(page).equals(table)  # the teacher's set-up, and not the model's usual values
    page.close()


def test_each_example_ends_as_its_title_says_and_its_address_repeats_it(visit):
    page = visit(PAGE)
    models, examples = (page.get_by_role("combobox", name=name) for name in ("Model", "Example"))
    seen, tables = set(), {}
    for place in range(6):
        models.select_option(index=place)
        titles = examples.locator("option:enabled").all_inner_texts()
        for title in titles:
            examples.select_option(title)
            page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
            ending = "Typical swing" if place == 1 else ENDINGS.get(title, "neutral equilibrium")
            assert ending in status(page).inner_text(), title
        assert len(titles) >= 3
        seen |= set(titles)
        page.get_by_role("button", name="Halve species 1").click()
        page.get_by_role("slider").first.press("PageUp")
        page.get_by_role("button", name="Pause").click()
        tables[link(page)] = csv(page)
    assert ENDINGS.keys() <= seen
    for address, table in tables.items():
        page.goto("about:blank")
        page.goto(address)
        expect(alert(page)).to_be_empty()
        assert "&at=" in address and csv(page).equals(table)


def test_a_drawn_diet_is_in_the_address(visit):
    page = visit(f"{PAGE}#model=continuum")
    before = csv(page)
    page.get_by_role("combobox", name="Draw").select_option(index=2)
    page.get_by_role("slider", name="Pencil across").fill("55")
    page.get_by_role("slider", name="Pencil up").press("End")
    address, drawn = link(page), csv(page)
    page.goto("about:blank")
    page.goto(address)
    assert "&diet2=" in address and csv(page).equals(drawn) and not drawn.equals(before)


ATTACK = "<img src=x onerror=alert(1)>"
FAULTS = {
    "model=nothing": "model must be one of lotka-volterra",
    f"model={ATTACK}": ATTACK,
    f"K1={ATTACK}": f"K1 must be a number from 0.1 to 100,000, not “{ATTACK}”",
    f"{ATTACK.replace('=', '%3D')}=1": f"this model has no “{ATTACK}”",
    "duration=1e308": "duration must be a number",
    "duration=0&N1=-1": "N1 must be a number",
    "K1=NaN&K2=Infinity&r1=&r2=0x10&N1=1,5": "and 1 more",
    "__proto__=1&constructor=2": "no “constructor”",
    "K1=%E0%A4%A": "K1 must be a number",
    f"K1={'9' * 5000}": "…”",
    f"K1={'9' * 300_000}": "too long",
    "model=stochastic&dt=1e-9": "dt must be a number",
    "model=stochastic&seed=1.5": "seed must be a whole number",
    "model=continuum&diet1=1,2": "diet1 must have 61 heights",
    "model=continuum&shape=square": "shape must be one of bell",
    "now=1e9": "now must be a number",
    "at=5,duration,1": "duration cannot change during a run",
    "at=20,K1,1e+3&now=10": "left out: now must not be before the last change.",
    "at=5": "this model has no “”",
    "&".join(["at=1,K1,5"] * 2001): "2,000 changes at most",
}


def test_a_bad_address_gives_a_message_and_its_text_stays_text(visit):
    page = visit(f"{PAGE}#K1=%")
    expect(alert(page)).to_contain_text("K1 must be a number")
    for fields, message in FAULTS.items():
        page.evaluate("fields => { location.hash = fields; }", fields)
        expect(alert(page)).to_contain_text(message)
        expect(status(page)).to_contain_text("species 2 =")
        assert alert(page).locator("*").count() == 0 and len(alert(page).inner_text()) < 500
    page.evaluate("location.hash = 'K2=50&K1=many'")
    expect(status(page)).to_contain_text("species 1 = 100,")  # the good field was kept
    time.sleep(0.5)
    assert page.url.endswith("K1=many")  # and so was the address, for its owner to mend


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (
            "model=functional-response&K=3&r=100&b=10&duration=10000&now=100000",
            "The run stops here",
        ),
        ("model=stochastic&duration=1000&dt=0.005&now=10000", "The picture is full"),
        ("model=stochastic&N1=100000&K1=0.1&r1=10&dt=0.05&intensity=1", "Typical swing"),
    ],
)
def test_the_heaviest_addresses_come_to_an_end(fields, words, visit):
    expect(status(visit(f"{PAGE}#{fields}"))).to_contain_text(words)


def test_it_fills_a_teachers_frame(visit, serve, browser, tmp_path):
    page = visit(f"{PAGE}#{EXAMPLE}")
    page.get_by_text("Link to this set-up").click()
    markup = page.get_by_label("HTML for your own page").input_value()
    (tmp_path / "index.html").write_text(f"<h1>My course</h1>{markup}", "utf-8")
    teachers = browser.new_page()
    teachers.goto(serve(tmp_path))
    frame = teachers.frame_locator("iframe")
    expect(frame.locator(".live-status")).to_contain_text("At time 50: species 1 = 89.")
    expect(frame.locator(".bd-sidebar-primary")).to_be_hidden()
    assert frame.locator(".limsim-live").bounding_box()["y"] < 150
    frame.get_by_role("slider", name="α₂₁").fill("2")
    expect(frame.locator(".live-status")).to_contain_text("Dying out: species 2")
    teachers.close()


def test_the_course_and_each_of_parts_one_to_seven_have_a_live_model(site):
    pages = Contents(Path(__file__).parents[2]).pages.values()
    having = [
        p for p in pages if 'class="limsim-live"' in (site / f"{p.name}.html").read_text("utf-8")
    ]
    assert {"The course", "I", "II", "III", "IV", "V", "VI", "VII"} <= {
        p.part.partition(".")[0] for p in having
    }


def test_an_outcome_waits_for_its_prediction_in_the_dark_theme_too(visit):
    page = visit("book/primer.html")
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    prediction, outcome = page.locator(".limsim-prediction"), page.locator(".admonition.outcome")
    assert "Right." not in prediction.inner_text() and "Not so." not in prediction.inner_text()
    assert "Every start" not in outcome.inner_text()
    prediction.get_by_role("button").first.press("Enter")
    expect(prediction.locator("output")).to_contain_text("Not so.")
    assert "Every start" in outcome.inner_text()
    ink = page.locator(".live-tick").first.evaluate("tick => getComputedStyle(tick).fill")
    assert ink == page.locator("article").evaluate("article => getComputedStyle(article).color")
    faults = accessibility_faults(page, ".limsim-live, .limsim-prediction, .outcome")
    assert faults == []


def test_a_hand_out_folds_an_outcome(site):
    notebook = (site / "_sources/book/primer.ipynb").read_text("utf-8")
    assert "<details><summary><b>What happens</b>" in notebook
