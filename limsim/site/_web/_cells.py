"""A notebook's outputs laid into its cells, as myst-nb is to render them."""

import copy
import re
from typing import Any

import nbformat
from nbformat import NotebookNode

from limsim.site._source._page import code_cells, pictures


def with_outputs(notebook: NotebookNode, outputs: list[Any]) -> NotebookNode:
    """A copy of the notebook with its outputs, set up for myst-nb to render."""
    notebook = copy.deepcopy(notebook)
    if outputs:
        notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell, results in zip(code_cells(notebook), outputs, strict=True):
        cell.outputs = [nbformat.from_dict(result) for result in results]
        for data in (output.get("data", {}) for output in cell.outputs):
            if 'class="dataframe"' in data.get("text/html", ""):
                data["text/html"] = _accessible(data["text/html"])
        options = cell.metadata.setdefault("mystnb", {})
        for picture in pictures(cell):
            options["image"] = {"alt": picture["alt"], "classes": "limsim-figure"}
    notebook.cells = [_folded(cell) if _is_python_route(cell) else cell for cell in notebook.cells]
    return notebook


def _is_python_route(cell: NotebookNode) -> bool:
    return "in-python" in cell.metadata.get("tags", [])


def _folded(cell: NotebookNode) -> NotebookNode:
    """On a lab's page Python is one route among others, and an unfilled cell's output is noise."""
    fold = f"````{{dropdown}} In Python\n```python\n{cell.source}\n```\n````"
    return nbformat.v4.new_markdown_cell(fold)


def _accessible(table: str) -> str:
    """A pandas table with no empty headings, which scrolls by keyboard if it is too wide."""
    table = re.sub(r"<th( [^>]*)?></th>", r"<td\1></td>", table)
    return f'<div class="limsim-scroll" tabindex="0" role="group" aria-label="Table">{table}</div>'
