"""What a browser needs to save a figure with its credit. ``static/save-figure.js`` does that."""

import base64
import json
import re
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from limsim.site._source._contents import Contents
from limsim.site._source._credits import data_credits, short_citation
from limsim.site._source._page import Page
from limsim.site._web._edition import Edition

_SOURCE = re.compile(r"^\*Source:.*", re.MULTILINE)
_CITED = re.compile(r"\{cite:\w+\}`([^`,]+)")


class FigureCredits:
    def __init__(self, edition: Edition) -> None:
        self.edition = edition

    def connect(self, app: Sphinx) -> None:
        app.connect("html-page-context", self._describe)
        app.connect("build-finished", _write_scripts, priority=900)  # after the WebP files

    def _describe(
        self, app: Sphinx, name: str, template: str, context: dict[str, Any], tree: Any
    ) -> None:
        body, contents = context.get("body", ""), self.edition.contents
        if "<img" not in body or name not in contents.pages:
            return
        page = contents.pages[name]
        credit = {
            "book": app.config.html_title,
            "author": app.config.author,
            "number": page.number,
            "chapter": re.sub(
                r"[\\$]", "", page.title if page.is_lab else page.title.split(":")[0]
            ),
            "source": _studied(page, contents),
            # Only this edition's: the words of a caption may belong to a withheld solution.
            "data": {w: who for w, who in data_credits(page, contents).items() if w in body},
        }
        packed = json.dumps(credit, ensure_ascii=False).replace("<", r"\u003c")
        context["body"] += f'<script type="application/json" id="limsim-credit">{packed}</script>'


def _studied(page: Page, contents: Contents) -> str:
    """The work whose figures a reader might take this chapter's for."""
    line = _SOURCE.search(page.text)
    cited = _CITED.search(line[0]) if line and not page.is_lab else None
    return short_citation(cited[1], contents) if cited else ""


def _write_scripts(app: Sphinx, error: Exception | None) -> None:
    """Each picture again as a script, since a page on a disk may not read a picture's pixels."""
    if error is None and app.builder.format == "html":
        for picture in Path(app.outdir, "_images").glob("*.webp"):
            address = f"data:image/webp;base64,{base64.b64encode(picture.read_bytes()).decode()}"
            script = f'document.currentScript.provides = "{address}";\n'
            picture.with_suffix(".js").write_text(script, "ascii")
