"""The book's own lectures and packs, in Chromium and in LibreOffice."""

import re
import subprocess
from itertools import combinations

import pytest
from accessibility import accessibility_faults
from chapters import CONTENTS, STUDIES, name_of

from limsim.site._source._files import lecture_sources

pytestmark = pytest.mark.site

LECTURES = list(lecture_sources(CONTENTS.root))
SPILLING = """all => all.filter(each => each.scrollHeight > each.clientHeight + 4
    || each.scrollWidth > each.clientWidth + 4).map(each => each.textContent.slice(0, 80))"""
COLLIDING = """stages => stages.filter(stage => {
    const boxes = [...stage.children].map(each => each.getBoundingClientRect());
    return boxes.some((a, i) => boxes.slice(0, i).some(b =>
        Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1));
}).map(stage => stage.textContent.slice(0, 80))"""
LINE = re.compile(r'<line xMin="([\d.-]+)" yMin="([\d.-]+)" xMax="([\d.-]+)" yMax="([\d.-]+)"')


@pytest.mark.parametrize("name", LECTURES)
def test_a_lecture_runs_its_model_and_fits_a_projector(name, visit):
    page = visit(f"slides/{name}.html", width=1280, height=720)
    assert page.locator(".live-model").count() == page.locator(".limsim-live").count() > 0
    assert page.locator("section > div, .stage > *, .live-model").evaluate_all(SPILLING) == []
    assert page.locator(".stage").evaluate_all(COLLIDING) == []
    assert page.locator("img").evaluate_all("all => all.every(each => each.naturalWidth)")
    page.add_style_tag(content="section { position: static; visibility: visible; height: 720px }")
    assert accessibility_faults(page, "main") == []


@pytest.mark.parametrize("name", [name_of(page) for page in STUDIES])
def test_a_pack_has_its_chapters_figures_and_fits_a_projector(name, visit, site):
    page = visit(f"slides/{name}.html", width=1024, height=768)
    kinds = page.locator("section > div").evaluate_all("all => all.map(s => s.className)")
    assert {"cover", "model", "question"} <= set(kinds)
    chapter = (site / f"book/{name}.html").read_text("utf-8").partition('id="exercises"')[0]
    assert kinds.count("figure") == chapter.count('class="limsim-figure"')
    assert page.locator("section > div, figure").evaluate_all(SPILLING) == []
    assert page.locator("img").evaluate_all("all => all.every(each => each.naturalWidth)")


def test_libreoffice_draws_every_slide_with_no_line_over_another(site, need, tmp_path):
    files = [site / f"slides/{name}.pptx" for name in LECTURES]
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [need("soffice"), profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, *files], check=True, capture_output=True)
    for file in files:
        command = [need("pdftotext"), "-bbox-layout", tmp_path / f"{file.stem}.pdf", "-"]
        pages = subprocess.check_output(command, encoding="utf-8").split("<page ")[1:]
        assert len(pages) == file.with_suffix(".html").read_text("utf-8").count("<section>")
        for number, page in enumerate(pages, 1):
            lines = [tuple(map(float, box)) for box in LINE.findall(page)]
            assert lines and all(x <= 960 and y <= 540 for _, _, x, y in lines), (file, number)
            for a, b in combinations(lines, 2):
                across, down = (min(a[n + 2], b[n + 2]) - max(a[n], b[n]) for n in (0, 1))
                assert across < 20 or down < 12, (file, number)
