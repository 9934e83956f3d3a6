"""The tables that pages offer, moved out of their links and into files beside the pages."""

import base64
import re
from pathlib import Path
from typing import Any

from limsim.notebook._download import LINK
from limsim.site._errors import BookError


def with_tables_as_files(outputs: dict[str, list[Any]], site: Path) -> dict[str, list[Any]]:
    """Write each page's tables under ``site``, and return the outputs with links to those files."""
    files: dict[Path, bytes] = {}

    def linked(page: str, output: dict[str, Any]) -> dict[str, Any]:
        def store(link: re.Match[str]) -> str:
            name, content = link["name"], base64.b64decode(link["data"])
            if files.setdefault((site / page).with_name(name), content) != content:
                raise BookError(f"{page}.md offers {name}, but another table has that name")
            return f'<a download="{name}" href="{name}">'

        markup = output.get("data", {}).get("text/html", "")
        if not markup.startswith('<div class="limsim-download">'):
            return output
        return output | {"data": output["data"] | {"text/html": LINK.sub(store, markup)}}

    outputs = {
        page: [[linked(page, output) for output in cell] for cell in cells]
        for page, cells in outputs.items()
    }
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return outputs
