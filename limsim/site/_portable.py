"""A chapter as a notebook that reads properly in any Jupyter, away from the site."""

import ast
import json
import posixpath
import re
from collections import Counter
from typing import Any

from nbformat import NotebookNode

from limsim.site._contents import Contents, Source, numbered_kind
from limsim.site._myst import INLINE, Block, blocks
from limsim.site._sources import BookError

CREDIT = (
    "From *Limiting Similarity*, by its developers. Text under CC BY 4.0, code under the MIT "
    "licence. The code needs the Python package `limsim`."
)
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
_FOLDED = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
_UNSEEN = r"^(\(\S+\)=|%.*)$|<!--(?s:.*?)-->"  # labels and comments


def portable(contents: Contents, page: Source, solutions: bool) -> bytes:
    """The ``.ipynb`` file. The same sources always give the same bytes."""
    try:
        cells = _Writer(contents, page, solutions).write()
    except BookError as error:
        raise BookError(f"{page.name}.md: {error}") from None
    for index, cell in enumerate(cells):
        cell["id"] = f"cell-{index}"
    notebook = {"cells": cells, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    return f"{json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)}\n".encode()


# Plain dictionaries, so that a file's bytes do not depend on nbformat's version.
def _text_cell(text: str) -> dict[str, Any]:
    return {"cell_type": "markdown", "metadata": {}, "source": text.splitlines(keepends=True)}


def _code_cell(code: str, folded: bool = False) -> dict[str, Any]:
    metadata = {"jupyter": {"source_hidden": True}} if folded else {}
    unrun: dict[str, Any] = {"execution_count": None, "outputs": []}
    return _text_cell(code) | unrun | {"cell_type": "code", "metadata": metadata}


class _Writer:
    def __init__(self, contents: Contents, page: Source, solutions: bool) -> None:
        self._contents, self._page, self._solutions = contents, page, solutions
        self._cells: list[dict[str, Any]] = []
        self._paragraphs: list[str] = []
        self._cited: set[str] = set()
        self._counts = Counter[str]()
        self._in_solution = False

    def write(self) -> list[dict[str, Any]]:
        for cell in self._page.cells:
            if cell.cell_type == "markdown":
                for block in blocks(cell.source):
                    self._add_block(block)
            elif cell.cell_type == "code" and not self._withholding:
                self._add_code(cell)
            self._end_cell()
        if self._in_solution:
            raise BookError("a solution-start has no solution-end")
        if self._cited:
            keys = sorted(self._cited, key=lambda key: (self._contents.cite(key), key))
            listing = "\n".join(f"- {self._contents.reference(key)}" for key in keys)
            self._paragraphs += ["## References", listing]
        self._paragraphs += ["***", CREDIT]
        self._end_cell()
        return self._cells

    @property
    def _withholding(self) -> bool:
        return self._in_solution and not self._solutions

    def _end_cell(self) -> None:
        if text := "\n\n".join(filter(None, self._paragraphs)):
            self._cells.append(_text_cell(text))
        self._paragraphs = []

    def _add_code(self, cell: NotebookNode) -> None:
        tags = set(cell.metadata.get("tags", []))
        if "remove-cell" in tags and _only_checks(cell.source):
            return
        self._cells.append(_code_cell(cell.source, folded=bool(tags & _FOLDED)))

    def _add_block(self, block: Block) -> None:
        if block.name in ("solution", "solution-start"):
            self._end_cell()
            if self._solutions:
                self._paragraphs += ["**Solution.**", self._markdown(block.body)]
            else:
                self._cells += [_text_cell("*Your answer:*"), _code_cell("")]
            self._in_solution = block.name == "solution-start"
        elif block.name == "solution-end":
            self._in_solution = False
        elif not self._withholding:
            if numbered_kind(block.name) == "Exercise":
                self._end_cell()
            self._paragraphs.append(self._render(block))

    def _markdown(self, text: str) -> str:
        return "\n\n".join(filter(None, map(self._render, blocks(text))))

    def _render(self, block: Block) -> str:
        name = block.name
        if name == "prose":
            return self._inline(re.sub(_UNSEEN, "", block.body, flags=re.MULTILINE)).strip("\n")
        if name == "verbatim":
            return block.body
        if name in ("code", "code-block"):
            return f"```{block.argument}\n{block.body}\n```"
        if name == "math":
            return _display(block.body)
        if name.startswith("solution"):
            raise BookError("a solution must not be inside another directive")
        body, title = self._markdown(block.body), self._inline(block.argument)
        if kind := numbered_kind(name):
            self._counts[kind] += 1
            number = self._page.numbered(kind, self._counts[kind])
            title = f"{number} ({title})" if title else number
            if kind == "Exercise":
                return f"### {title}\n\n{body}"
        elif name in ("grid", "container", "div", "tab-set", "only"):
            return body
        elif name not in ("admonition", "dropdown") and title and not name.endswith("card"):
            title, body = "", f"{title}\n{body}"
        if not body.strip():
            return ""
        if target := block.option("link"):
            title = self._link(title, target)
        return _quote(f"**{title or name.removeprefix('prf:').capitalize()}**\n\n{body}")

    def _inline(self, text: str) -> str:
        def replace(match: re.Match[str]) -> str:
            if match["role"]:
                return self._role(match["role"], " ".join(match["content"].split()))
            if match["target"]:
                return self._link(self._inline(match["text"]), match["target"])
            return _display(match["display"]) if match["display"] else match[0]

        return INLINE.sub(replace, text)

    def _role(self, role: str, content: str) -> str:
        if role.startswith("cite"):
            return self._citation(role, content)
        titled = re.fullmatch(r"(.+?) *<(.+)>", content)
        text, target = titled.groups() if titled else ("", content)
        if role in ("doc", "ref", "numref", "prf:ref"):
            return self._link(text, target)
        if role == "math":
            return f"${content}$"
        if role.removeprefix("py:") in ("func", "class", "meth", "mod", "attr", "data", "exc"):
            return f"`{text or target.lstrip('~')}`"
        return text or target

    def _citation(self, role: str, content: str) -> str:
        keys = [key.strip() for key in re.sub(r"\{.*?\}", "", content).split(",")]
        works = [self._contents.cite(key) for key in keys]
        self._cited.update(keys)
        if role.startswith(("cite:t", "cite:ct")):
            return ", ".join(f"{authors} ({year})" for authors, year in works)
        if role.startswith("cite:author"):
            return ", ".join(authors for authors, _ in works)
        if role == "cite:year":
            return ", ".join(year for _, year in works)
        if role == "cite:yearpar":
            return f"({', '.join(year for _, year in works)})"
        return f"({'; '.join(f'{authors}, {year}' for authors, year in works)})"

    def _link(self, text: str, target: str) -> str:
        if re.match(r"[a-z]+:", target):
            return f"[{text}]({target})"
        path, _, anchor = target.partition("#")
        if label := self._contents.labels.get(path or anchor):
            page: Source | None = self._contents.pages[label.page]
            text, heading = text or label.text, label.heading
        else:
            name = posixpath.join("/", posixpath.dirname(self._page.name), path)
            name = posixpath.normpath(name).lstrip("/").removesuffix(".md")
            page = self._contents.pages.get(name) if path else self._page
            headings = page.headings if page and anchor else []
            heading = next((each for each in headings if _slug(each) == anchor), "")
            text = text or heading or (page.title if page else path)
        if page is None or page.notebook is None:
            return f"{text} (on the book's website)"
        address = ""
        if page is not self._page:
            address = posixpath.relpath(page.notebook, posixpath.dirname(self._page.notebook or ""))
        if re.fullmatch(r"[\w ,:?-]+", heading):  # Jupyter's anchor for any other is unpredictable
            address += f"#{heading.replace(' ', '-')}"
        return f"[{text}]({address})" if address else text


def _slug(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", re.sub(r"\$.*?\$", "", heading).lower()).replace(" ", "-")


def _display(maths: str) -> str:
    """Starred, or JupyterLab's MyST extension would add numbers that clash with the source's."""
    opening, indent = re.match(r"(\n( *))?", maths).groups("")  # type: ignore[union-attr]
    gap = f"\n{indent}" if opening else " "
    return gap.join(["$$", r"\begin{equation*}", maths.strip(), r"\end{equation*}", "$$"])


def _quote(text: str) -> str:
    def on_one_line(match: re.Match[str]) -> str:  # or Jupyter would typeset the quote's marks
        return " ".join(match[0].split()) if match["display"] or match["maths"] else match[0]

    return "\n".join(f"> {line}".rstrip() for line in INLINE.sub(on_one_line, text).splitlines())


def _only_checks(code: str) -> bool:
    """Whether a cell does nothing but hold the prose to its numbers, so that nothing needs it."""
    try:
        statements = ast.parse(code).body
    except SyntaxError:  # IPython's magics
        return False
    return ":=" not in code and all(
        re.match(r"(quoted|check)\(|assert ", ast.unparse(each)) for each in statements
    )
