"""What stands above a page: its Part, and one menu for downloads, Binder and the repository."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from limsim.site._classroom._installer import FOLDER, publish_package
from limsim.site._classroom._portable import portable
from limsim.site._classroom._wheel import WHEEL
from limsim.site._source._files import lecture_sources
from limsim.site._web._edition import Edition
from limsim.site._web._folds import name_the_part
from limsim.site._web._repository import binder_link, find_repository


class Buttons:
    """The theme's own would need a repository for a download, and would open the MyST source."""

    def __init__(self, edition: Edition) -> None:
        self._edition = edition

    def prepare(self, app: Sphinx) -> None:
        self._repository = find_repository(Path(app.srcdir), app.config.limsim_repository)
        if app.builder.format == "html":
            publish_package(Path(app.srcdir), Path(app.outdir))

    def add(
        self, app: Sphinx, name: str, template: str, context: dict[str, Any], tree: Any
    ) -> None:
        contents, solutions = self._edition.contents, self._edition.solutions
        page = contents.pages.get(name)
        items: list[dict[str, str]] = []
        if page and page.part:
            name_the_part(context, page.part)
        if page and page.handout and self._edition.pages[name].has_code:
            download = Path(app.outdir, "_sources", f"{name}.ipynb")
            download.parent.mkdir(parents=True, exist_ok=True)
            # In a lab, running the solutions would overwrite what the student has filled in.
            is_solved = solutions and not page.is_lab
            download.write_bytes(portable(contents, page, is_solved, app.config.html_baseurl))
            app.add_js_file("download-notebook.js", loading_method="defer")
            if app.config.limsim_slides and page.is_lesson:
                deck = context["pathto"](f"slides/{name.removeprefix('book/')}", 1)
                items.append(_link("slides", "Slides", f"{deck}.html"))
                if name.removeprefix("book/") in lecture_sources(contents.root):
                    items.append(_link("powerpoint", "Slides for PowerPoint", f"{deck}.pptx"))
            if self._repository:
                link = binder_link(self._repository, page.handout, solutions=False)
                items.append(_link("launch", "Run on Binder", link))
            if self._repository and solutions:
                link = binder_link(self._repository, page.handout)
                items.append(_link("solved", "Run on Binder, with solutions", link))
            link = context["pathto"](f"_sources/{name}.ipynb", 1)
            items.append(_link("download-notebook", "Download the notebook", link))
            link = context["pathto"](f"{FOLDER}/{WHEEL}", 1)
            items.append(_link("download-package", "Download limsim", link))
        if context.get("sourcename"):
            link = context["pathto"](f"_sources/{context['sourcename']}", 1)
            items.append(_link("download-source", "Download the Markdown", link))
            items.append({"type": "javascript", "javascript": "window.print()", "text": "Print"})
        if self._repository and solutions:
            link = self._repository.partition("@")[0]
            items.append(_link("source-repository", "Source repository", link))
        if items:
            menu = {"type": "group", "tooltip": "Downloads and links", "icon": "fas fa-download"}
            context.get("header_buttons", []).append(menu | {"buttons": items})


def _link(label: str, text: str, url: str) -> dict[str, str]:
    return {"type": "link", "url": url, "text": text, "label": f"{label}-button"}
