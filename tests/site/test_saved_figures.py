"""Saving a figure with its credit, from a site on the disk."""

import ast
import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml
from accessibility import accessibility_faults
from PIL import Image
from playwright.sync_api import expect

from limsim.site._source._contents import Contents
from limsim.site._source._credits import DATA_CREDITS, data_credits

ROOT = Path(__file__).parents[2]
CELLS = [
    """import matplotlib.pyplot as plt
from limsim.notebook import Parameter, Population, Slider, explore, live, show

def draw(shade):
    return plt.figure(figsize=(5, 2), facecolor=(shade, 0, 0))

show(draw(1.0), "**Gauß's voles: </b> rise/fall.** More words.", alt="All red.")""",
    'show(draw(0.2), "**Real rodents.** Counted.", alt="Dark red.")',
    'explore(draw, "A shade of red.", shade=Slider("Shade", [0.0, 0.4]))',
    """def rates(N, r):
    return [r * (1 - N / 10)]

live(rates, "A rising curve.", populations={"N": Population("voles", 1, 0, 20)}, duration=10,
     parameters={"r": Parameter("Growth", 1, 0.1, 2)})""",
]


@pytest.fixture(scope="module")
def small(new_book):
    book = new_book()
    book.page("intro")
    book.page("voles", *CELLS, prose="*Source: {cite:t}`abrams1975`, chapter 1.*")
    (book.folder / "book/refs.md").write_text("# References\n\n```{bibliography}\n```\n")
    (book.folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/intro\nparts:\n- caption: I\n  numbered: 1\n"
        "  chapters: [{file: book/voles}, {file: book/refs}]"
    )
    figures = {"voles": {"Real rodents": "portal", "Zanzibar, which is withheld": "portal"}}
    (book.folder / DATA_CREDITS).write_text(yaml.safe_dump({"figures": figures, "names": {}}))
    book.build()
    return book


@pytest.fixture
def page(small, browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto((small.html / "book/voles.html").as_uri())
        yield page


def saved(page, name="Save with credit"):
    with page.expect_download() as download:
        page.get_by_role("button", name=name).press("Enter")
    with Image.open(download.value.path()) as picture:
        picture.verify()  # every chunk's checksum
    with Image.open(download.value.path()) as picture:
        return download.value.suggested_filename, picture.text, np.asarray(picture.convert("RGB"))


def test_a_figure_is_saved_by_keyboard_with_its_name_and_credit(page, small):
    assert page.locator("script[src*='save-figure'], script[src*='_images']").count() == 0
    page.locator("a.limsim-figure").first.press("Enter")
    assert accessibility_faults(page, ".limsim-enlarged") == []
    name, text, pixels = saved(page)
    assert name == "limiting-similarity-01-gaußs-voles-rise-fall.png"
    assert text["Title"] == "Gauß’s voles: rise/fall."
    assert text["Copyright"].startswith("From Limiting Similarity, chapter 1, “The voles page”. CC")
    assert "not a figure from Abrams (1975)" in text["Copyright"]
    assert small.folder.name not in str(text)
    figure, credit = pixels[:320], pixels[320:]
    assert (figure == (255, 0, 0)).all()
    assert 0.01 < (credit.max(axis=2) < 160).mean() < 0.2 and (credit[:, -5:] == 255).all()


def test_data_keep_their_own_credit(page, small):
    page.locator("a.limsim-figure").nth(1).click()
    assert "Data: Ernest et al. (2017)." in saved(page)[1]["Copyright"]
    assert "Zanzibar" not in small.read("voles")


def test_an_explorer_is_saved_as_it_is_set(page):
    page.get_by_role("slider", name="Shade").press("ArrowRight")
    page.locator(".limsim-explorer img").click()
    name, text, pixels = saved(page)
    assert name == "limiting-similarity-01-shade-of-red.png"
    assert text["Description"].endswith("Shade: 0.4") and tuple(pixels[50, 50]) == (102, 0, 0)


def test_a_live_model_offers_its_still_but_not_in_print(page):
    page.get_by_text("More controls").click()
    assert saved(page, "Save the opening picture")[0].endswith("01-rising-curve.png")
    page.emulate_media(media="print")
    expect(page.locator(".limsim-save")).to_be_hidden()


def test_a_missing_file_is_reported(small, browser, tmp_path):
    shutil.copytree(small.html, tmp_path / "html", ignore=shutil.ignore_patterns("save-figure.js"))
    with browser.new_context() as context:
        page = context.new_page()
        page.goto((tmp_path / "html/book/voles.html").as_uri())
        page.locator("a.limsim-figure").first.click()
        page.get_by_role("button", name="Save with credit").click()
        expect(page.get_by_role("button", name="Not saved")).to_be_visible()


def test_each_credit_for_data_finds_its_figure_and_no_other():
    contents = Contents(ROOT)
    for name in yaml.safe_load((ROOT / DATA_CREDITS).read_text("utf-8"))["figures"]:
        page = contents.pages[f"book/{name}"]
        strings = [
            node.value
            for cell in page.code
            for node in ast.walk(ast.parse(cell))
            if isinstance(node, ast.Constant) and isinstance(node.value, str)
        ]
        for words in filter(None, data_credits(page, contents)):
            assert sum(words in each for each in strings) == 1, (name, words)
