"""Every page of the built book, in Chromium."""

import gzip
import json
from functools import cache
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
from accessibility import accessibility_faults
from lesson import assert_it_runs_at_the_ends_of_its_sliders, assert_the_lesson_comes_first_and_fits
from PIL import Image
from playwright.sync_api import expect
from sphinx_external_toc.parsing import parse_toc_yaml

from limsim.notebook._audit import EXHIBITS, KINDS
from limsim.site._checks._quotes import check_quotes
from limsim.site._run._cache import Cache
from limsim.site._source._contents import Contents

pytestmark = pytest.mark.site

ROOT = Path(__file__).parents[2]
PAGES = [f"{name}.html" for name in parse_toc_yaml(ROOT / "_toc.yml")]
CHAPTERS = [f"{page.name}.html" for page in Contents(ROOT).pages.values() if page.is_lesson]
PHONE = {"width": 390, "height": 800}
HEAVIEST_PAGE = 5_000_000
EVERY_PICTURE = """slider => {
    const picture = slider.closest(".limsim-explorer").querySelector("img"), seen = new Set();
    for (const stop of [...Array(Number(slider.max) + 1).keys(), slider.defaultValue]) {
        slider.value = stop;
        slider.dispatchEvent(new Event("input", {bubbles: true}));
        seen.add(picture.src);
    }
    return seen.size;
}"""


@pytest.mark.parametrize("path", PAGES)
def test_a_page_fits_and_works(path, visit):
    """One visit serves every check, since typesetting a page takes seconds."""
    page = visit(path, **PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    if path in CHAPTERS:
        assert_the_lesson_comes_first_and_fits(page)

    assert page.locator("article .math:not(:has(mjx-container))").all_inner_texts() == []
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").all_inner_texts() == []
    prose = page.evaluate(
        """() => {
            const article = document.querySelector("article").cloneNode(true);
            article.querySelectorAll("pre, code, script, .math").forEach(part => part.remove());
            return article.textContent;
        }"""
    )
    assert "$" not in prose
    assert "(we find " not in prose  # a number that does not name its quantity
    assert page.locator(".limsim-note").count() == 0

    bad_images = "images => images.filter(i => !i.naturalWidth || !i.alt).map(i => i.src)"
    assert page.locator("article img").evaluate_all(bad_images) == []

    for explorer in page.locator(".limsim-explorer:visible").all():
        for slider in explorer.get_by_role("slider").all():
            assert slider.get_attribute("aria-label")
            slider.press("Home")
            slider.press("ArrowRight")
            assert slider.input_value() == "1"
            assert slider.evaluate(EVERY_PICTURE) > 1, slider.get_attribute("aria-label")
        for group in explorer.get_by_role("radiogroup").all():
            pictures = set()
            for button in group.get_by_role("radio").all():
                button.check()
                pictures.add(explorer.locator("img").get_attribute("src"))
            assert len(pictures) > 1, group.get_attribute("aria-label")
    make_one = page.get_by_role("button", name="Make one")  # a null model, in which no time runs
    for button in make_one.all():
        button.click()
    expect(page.get_by_role("status").filter(has_text="made = 1.")).to_have_count(make_one.count())
    for model in page.locator(".limsim-live").filter(has_not=make_one).all():
        assert_it_runs_at_the_ends_of_its_sliders(model)
    assert page.url.partition("#")[0].endswith(path)
    assert accessibility_faults(page) == []


def test_a_planted_fault_of_accessibility_is_found(visit):
    page = visit("book/primer.html", **PHONE)
    page.add_style_tag(content="article pre .mf { color: #ccc !important; }")
    page.locator("article img").first.evaluate("picture => picture.removeAttribute('alt')")
    assert {"color-contrast", "image-alt"} <= {rule for rule, _ in accessibility_faults(page)}


def test_the_menu_opens_and_leads_to_a_chapter(visit):
    page = visit("book/intro.html", **PHONE)
    page.goto(page.url.replace("book/intro.html", "index.html"), wait_until="commit")
    page.locator("article h1", has_text="Limiting Similarity").wait_for()
    page.wait_for_load_state()
    link = page.locator(
        "a:visible", has_text="Lotka-Volterra competition: when can two species"
    ).first
    page.locator("button.primary-toggle:visible").click()
    expect(link).to_be_in_viewport()
    link.click()
    page.wait_for_url("**/primer.html")


def test_search_finds_a_chapter(visit):
    page = visit("search.html?q=Megarhyssa")
    expect(page.locator("#search-results a[href*='field-evidence']").first).to_be_visible()


class Links(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors, self.targets, self.images = set(), set(), set()
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        values = dict(attributes)
        self.anchors.add(values.get("id"))
        self.targets.update(filter(None, (values.get("href"), values.get("src"))))
        if tag == "img" and not values["src"].startswith("data:"):
            self.images.add(values["src"])


links_of = cache(Links)


@pytest.mark.parametrize("path", PAGES)
def test_links_lead_somewhere_and_the_page_is_light(path, site):
    page, broken = site / path, []
    for url in map(urlsplit, links_of(page).targets):
        if url.scheme:
            continue
        target = (page.parent / unquote(url.path)).resolve() if url.path else page
        if not target.is_file() or (url.fragment and url.fragment not in links_of(target).anchors):
            broken.append(url.geturl())
    assert broken == []
    files = [page, *(page.parent / image for image in links_of(page).images)]
    assert sum(file.stat().st_size for file in files) < HEAVIEST_PAGE
    assert path not in CHAPTERS or len(gzip.compress(page.read_bytes())) < 500_000
    assert str(ROOT) not in page.read_text("utf-8")


def test_a_lab_is_downloaded_without_its_solutions_and_a_lesson_with_them(site):
    assert "#### Solution" not in (site / "_sources/book/labs/jar.ipynb").read_text("utf-8")
    assert "#### Solution" in (site / "_sources/book/primer.ipynb").read_text("utf-8")


def test_the_scoreboard_has_every_exhibit_and_nothing_unexplained(site):
    rows = json.loads((site / "scoreboard.json").read_text())
    assert [row["id"] for row in rows] == list(EXHIBITS)
    for row in rows:
        assert row["page"] in PAGES
        assert row["unexplained"] == 0 and row["agrees"] + row["explained"] > 0
        assert row["agrees"] == sum(row[kind] for kind in KINDS)


def test_every_place_of_a_quoted_number_is_held(site):
    cache = Cache(site.parent / ".jupyter_cache/limsim")
    pages = [page for page in Contents(ROOT).pages.values() if page.has_code]
    assert check_quotes(pages, {page.name: cache.load(page.code) for page in pages}) == []


def test_the_readmes_picture_is_the_front_pages(site):
    chapter = site / "book/intro.html"
    stored = ROOT / "book/_static/rodents.png"
    (drawn,) = (chapter.parent / name for name in links_of(chapter).images)
    new, old = (np.asarray(Image.open(path), dtype=float) for path in (drawn, stored))
    changed = new.shape != old.shape or np.mean(np.abs(new - old) > 64) > 0.001
    assert not changed, f"copy {drawn} to {stored}"


def test_the_reference_lists_only_names_as_parameters(visit):
    page = visit("book/reference/api.html")
    entries = page.locator(".field-list dd p > strong:first-child").all_inner_texts()
    names = ", ".join(entries).split(", ")
    assert "capture" in names
    assert [name for name in names if not name.lstrip("*").isidentifier()] == []
