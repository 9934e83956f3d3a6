"""Writing the site's lectures and packs, or one lecture of a teacher's own."""

import shutil
import sys
from collections.abc import Collection
from html import escape
from pathlib import Path

from limsim.site._slides._deck import Lecture
from limsim.site._slides._exhibits import Exhibits
from limsim.site._slides._html import OWN_SCRIPT, OWN_STYLE, document, web_page
from limsim.site._slides._layout import lay_out
from limsim.site._slides._packs import pack
from limsim.site._slides._powerpoint import powerpoint
from limsim.site._slides._reader import read_lecture
from limsim.site._source._contents import Contents
from limsim.site._source._files import lecture_sources

_GUIDE = (
    "The arrow keys turn the slides. N opens the speaker's notes in a second window, and F fills "
    "the screen. To change a lecture, edit its PowerPoint file, or edit its source and run "
    "<code>limsim slides</code>."
)


def write_site(site: Path, contents: Contents, exhibits: Exhibits, chosen: Collection[str]) -> Path:
    """Write ``site/slides`` for the chosen chapters and lectures, and return its index."""
    folder, sources = site / "slides", lecture_sources(contents.root)
    folder.mkdir(exist_ok=True)
    for asset in (OWN_STYLE, OWN_SCRIPT):
        shutil.copy(asset, folder)
    chapters = {n.removeprefix("book/"): p for n, p in contents.pages.items() if p.is_lesson}
    names = [name for name in [*sorted(sources.keys() - chapters), *chapters] if name in chosen]
    exhibits.load(set(names))
    links: dict[str, list[str]] = {"Lectures": [], "Packs of figures, models and questions": []}
    lectures, packs = links.values()
    for name in names:
        number = f"{chapters[name].number}. " if name in chapters else ""
        target = folder / f"{name}.html"
        target.parent.mkdir(exist_ok=True)
        if name not in sources:
            target.write_text(pack(chapters[name], exhibits.of(name)), "utf-8")
            packs.append(f'<a href="{name}.html">{number}{escape(chapters[name].title)}</a>')
            continue
        lecture = read_lecture(sources[name], exhibits)
        for path, content in render(lecture, target).items():
            path.write_bytes(content)
        shutil.copy(sources[name], target.with_suffix(".md"))
        lectures.append(
            f'<a href="{name}.html">{number}{escape(lecture.title)}</a><br>{summary(lecture)}. '
            f'<a href="{name}.pptx">PowerPoint</a>, <a href="{name}.md" download>source</a>'
        )
    lists = "".join(
        f"<h2>{heading}</h2><ul><li>{'</li><li>'.join(items)}</li></ul>"
        for heading, items in links.items()
        if items
    )
    head = (
        '<link rel="icon" href="../_static/favicon.svg"><link rel="stylesheet" href="slides.css">'
    )
    body = f'<main class="index"><h1>Slides</h1><p>{_GUIDE}</p>{lists}</main>'
    (folder / "index.html").write_text(document("Slides", head, body), "utf-8")
    return folder / "index.html"


def render(lecture: Lecture, page: Path) -> dict[Path, bytes]:
    """The content of the web page, and of the PowerPoint file beside it."""
    for place, slide in enumerate(lecture.slides):
        if not lay_out(slide, is_cover=not place).fits:
            print(
                f"limsim: {slide.place}: this slide is too full. Cut or split it", file=sys.stderr
            )
    return {
        page: web_page(lecture).encode(),
        page.with_suffix(".pptx"): powerpoint(lecture, page.name),
    }


def summary(lecture: Lecture) -> str:
    return f"{len(lecture.slides)} slides, {lecture.minutes:g} minutes"
