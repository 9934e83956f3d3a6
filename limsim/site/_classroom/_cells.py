"""A hand-out's cells, with the marks that fold them and that tell a kernel whose they are.

They are plain dictionaries, so that a file's bytes do not depend on nbformat's version.
"""

import ast
import json
import re
from dataclasses import dataclass
from typing import Any

from limsim.notebook._cells import Kind, Mark, listing

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
_KINDS = {r"ask_\w+": Kind.QUESTION, r"live\w*": Kind.MODEL, "show|explore": Kind.FIGURE}


@dataclass
class Text:
    """A ``folded`` one is a heading, which hides all that follows, up to the next heading."""

    source: str
    folded: bool = False


@dataclass
class Code:
    source: str
    kind: Kind
    folded: bool = False


def kind_of_folded(code: str) -> Kind:
    """By what it shows, outside any function that it only defines."""
    outermost = [each for each in statements(code) if not isinstance(each, ast.FunctionDef)]
    called = [
        getattr(node.func, "id", "")
        for statement in outermost
        for node in ast.walk(statement)
        if isinstance(node, ast.Call)
    ]
    for pattern, kind in _KINDS.items():
        if any(re.fullmatch(pattern, name) for name in called):
            return kind
    is_shown = outermost and isinstance(outermost[-1], ast.Expr) and "start_lesson" not in called
    return Kind.RESULT if is_shown else Kind.PREPARATION


def statements(code: str) -> list[ast.stmt]:
    try:
        return ast.parse(code).body
    except SyntaxError:  # IPython's magics
        return []


def numbered(cells: list[Text | Code]) -> list[Text | Code]:
    """Mark each code cell, if one starts a lesson. That one also lists the open cells."""
    codes = [cell for cell in cells if isinstance(cell, Code)]
    first = next((cell for cell in codes if "start_lesson()" in cell.source), None)
    if first is None:
        return cells
    originals = {}
    for place, cell in enumerate(codes, 1):
        if cell.kind.is_for_the_reader:
            originals[place] = cell.source
        cell.source = f"{Mark(place, cell.kind).line(cell.folded)}\n{cell.source}"
    first.source += listing(originals)
    return cells


def notebook_file(cells: list[Text | Code]) -> bytes:
    """Folds are marked for JupyterLab and for Colab. VS Code reads none from a file."""
    written: list[dict[str, Any]] = []
    sections = []
    for index, cell in enumerate(cells):
        name = f"cell-{index}"
        metadata: dict[str, Any] = {"id": name}  # where Colab looks for it
        entry = {"id": name, "metadata": metadata, "source": cell.source.splitlines(keepends=True)}
        if isinstance(cell, Code):
            written.append(entry | {"cell_type": "code", "execution_count": None, "outputs": []})
            if cell.folded:
                metadata |= {"jupyter": {"source_hidden": True}, "cellView": "form"}
        else:
            written.append(entry | {"cell_type": "markdown"})
            if cell.folded:
                metadata["jp-MarkdownHeadingCollapsed"] = True
                sections.append(name)
    metadata = _METADATA | {"colab": {"collapsed_sections": sections}}
    notebook = {"cells": written, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return f"{json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)}\n".encode()
