"""``limsim build``: Jupyter Book, with warnings as errors and the output where it was asked for."""

import gc
import json
import shutil
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from jupyter_book.sphinx import build_sphinx

from limsim._core._machine import GARBAGE_THRESHOLD
from limsim.site._errors import BookError
from limsim.site._print._pdf import require_tex, typeset
from limsim.site._run._cache import Cache
from limsim.site._slides._exhibits import Exhibits
from limsim.site._slides._write import write_site
from limsim.site._source._contents import Contents
from limsim.site._source._course import load_course
from limsim.site._source._files import cache_folder, find_book, lecture_sources
from limsim.site._source._page import GLOSSARY, SIMULATOR

_BIBLIOGRAPHY = "book/reference/bibliography"
# What an earlier, fuller build may have left in the site's folder.
_STALE = ("book", "_sources", "_images", ".doctrees")


def build(
    output: Path,
    only: Sequence[Path] = (),
    repository: str = "",
    pdf: bool = False,
    *,
    course: str = "",
    solutions: bool = True,
    slides: bool = False,
) -> Iterator[Path]:
    """Build the site, or a preview of ``only`` some pages. Yield what there is to open."""
    if pdf:
        require_tex()
    gc.set_threshold(GARBAGE_THRESHOLD)
    root, output = find_book().resolve(), output.resolve()
    contents = Contents(root)
    names = [_page_name(root, path) for path in only]
    plan = load_course(course, contents) if course else None
    chosen = plan.pages if plan else set(names or contents.pages)
    folder = output / ("preview" if names else "html")
    folder.mkdir(parents=True, exist_ok=True)
    _clear(output, folder, thoroughly=bool(course) or not solutions)

    settings: dict[str, Any] = {
        "external_toc_path": (root / "_toc.yml").as_posix(),
        "limsim_course": course,
        "limsim_solutions": solutions,
        "limsim_slides": slides,
    }
    if names or course:
        settings |= _selection(contents, chosen, folder, is_course=bool(course))
        settings["limsim_preview"] = names
    if repository:
        settings["limsim_repository"] = repository
    _render(root, folder, "html", settings)
    yield folder / (f"{names[0]}.html" if names else "index.html")
    if slides:
        decks = {name.removeprefix("book/") for name in chosen}
        if plan:
            decks.update(plan.lectures)
        elif not names:
            decks.update(lecture_sources(root))
        exhibits = Exhibits(contents, Cache(cache_folder(output)), solutions)
        yield write_site(folder, contents, exhibits, decks)
    if pdf:
        _render(root, output / "latex", "latex", settings)  # from the outputs just cached
        made = typeset(output / "latex")
        yield Path(shutil.copy(made, folder if names else output))


def _clear(output: Path, folder: Path, thoroughly: bool) -> None:
    """Remove what an earlier build made, and this one must not publish."""
    if (folder / "slides/slides.js").exists():
        shutil.rmtree(folder / "slides")
    if thoroughly and (folder / "_static/explorer.js").exists():
        for name in _STALE:
            shutil.rmtree(folder / name, ignore_errors=True)
        for place in (folder, output) if folder.name == "html" else (folder,):
            (place / "limiting-similarity.pdf").unlink(missing_ok=True)
        (folder / "searchindex.js").unlink(missing_ok=True)


def _render(root: Path, folder: Path, builder: str, settings: dict[str, Any]) -> None:
    outcome = build_sphinx(
        root,
        folder,
        noconfig=True,
        path_config=root / "_config.yml",
        confoverrides={**settings, "latex_individualpages": False},
        builder=builder,
        freshenv=True,
        warningiserror=True,
        keep_going=True,
        quiet=True,
    )
    if isinstance(outcome, KeyboardInterrupt):
        raise outcome
    if outcome != 0:
        raise BookError("the build failed, for the reasons given above")


def _page_name(root: Path, path: Path) -> str:
    for base in (Path.cwd(), root, root / "book"):
        page = (base / (path if path.suffix else f"{path}.md")).resolve()
        if page.is_file() and page.suffix == ".md" and page.is_relative_to(root):
            return page.relative_to(root).with_suffix("").as_posix()
    raise BookError(f"--only takes Markdown pages of the book in {root}, got {path}")


def _selection(
    contents: Contents, chosen: set[str], folder: Path, is_course: bool
) -> dict[str, Any]:
    """Settings for a table of contents that has just the chosen pages, in their own Parts."""
    front = next(iter(contents.pages))
    wanted = chosen | {_BIBLIOGRAPHY} | ({GLOSSARY, SIMULATOR} if is_course else set())
    contents.choose(name for name in wanted if (contents.root / f"{name}.md").exists())
    pages = [p for p in contents.pages.values() if p.name in contents.chosen and p.name != front]
    parts = [
        {"caption": part or "Pages", "numbered": int(numbered), "chapters": chapters}
        for (part, numbered), group in groupby(pages, lambda page: (page.part, bool(page.number)))
        if (chapters := [{"file": page.name} for page in group])
    ]
    toc = folder / "_toc.yml"
    table = {"format": "jb-book", "root": front} | ({"parts": parts} if parts else {})
    toc.write_text(json.dumps(table), "utf-8")
    return {"external_toc_path": toc.as_posix(), "limsim_works": []}
