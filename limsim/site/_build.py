"""``limsim build``: Jupyter Book, with warnings as errors and the output where it was asked for."""

import json
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from jupyter_book.sphinx import build_sphinx

from limsim.site._pdf import require_tex, typeset
from limsim.site._sources import BookError, find_book

_BIBLIOGRAPHY = "book/reference/bibliography"


def build(
    output: Path, only: Sequence[Path] = (), repository: str = "", pdf: bool = False
) -> Iterator[Path]:
    """Build the site, or a preview of ``only`` some pages. Yield the page to open, then the PDF."""
    if pdf:
        require_tex()
    root, output = find_book().resolve(), output.resolve()
    names = [_page_name(root, path) for path in only]
    folder = output / ("preview" if names else "html")
    folder.mkdir(parents=True, exist_ok=True)
    settings: dict[str, Any] = {"external_toc_path": (root / "_toc.yml").as_posix()}
    if names:
        settings = _preview_settings(root, names, folder)
    if repository:
        settings["limsim_repository"] = repository
    _render(root, folder, "html", settings)
    yield folder / (f"{names[0]}.html" if names else "index.html")
    if pdf:
        _render(root, output / "latex", "latex", settings)  # from the outputs just cached
        made = typeset(output / "latex")
        yield Path(shutil.copy(made, folder if names else output))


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


def _preview_settings(root: Path, names: list[str], folder: Path) -> dict[str, Any]:
    if (root / f"{_BIBLIOGRAPHY}.md").exists():
        names = [*names, _BIBLIOGRAPHY]
    first, *rest = dict.fromkeys(names)
    contents: dict[str, Any] = {"format": "jb-book", "root": first}
    if rest:
        contents["chapters"] = [{"file": name} for name in rest]
    toc = folder / "_toc.yml"
    toc.write_text(json.dumps(contents), "utf-8")
    return {
        "external_toc_path": toc.as_posix(),
        "limsim_works": [],
        # Links to the pages that were left out cannot be resolved.
        "suppress_warnings": ["myst.xref_missing", "myst.domains", "ref.doc", "ref.ref"],
    }
