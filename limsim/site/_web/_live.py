"""The live models' script and stylesheet, which only the pages that have one need."""

import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from limsim.notebook._live._script import STYLESHEET, script


def write_assets(app: Sphinx) -> None:
    if app.builder.format == "html":
        folder = Path(app.outdir, "_static")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "live.js").write_text(script(), "utf-8")
        shutil.copyfile(STYLESHEET, folder / "live.css")


def link_assets(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if 'class="limsim-live"' in context.get("body", ""):
        app.add_js_file("live.js")
        app.add_css_file("live.css")
