"""A chapter as a notebook that reads properly in any Jupyter, away from the site."""

import ast
import json
import posixpath
import re
from typing import Any

from nbformat import NotebookNode

from limsim.site._classroom._installer import NOTE, install_cell
from limsim.site._errors import BookError
from limsim.site._source._contents import EXERCISES, Contents, locate
from limsim.site._source._myst import Block, Span, as_link, blocks, rewrite
from limsim.site._source._page import EVIDENCE, GLOSSARY, Page

CREDIT = (
    "From *Limiting Similarity*, by its developers. Text under CC BY 4.0, code under the MIT "
    "licence."
)
GLOSSARY_FILE = "glossary.ipynb"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
_FOLDED = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
_SOLUTION = "#### Solution"  # Jupyter folds all that follows, up to the next heading
_WITHHELD = "```{solution}\n```"


def portable(contents: Contents, page: Page, solutions: bool, address: str = "") -> bytes:
    """The ``.ipynb`` file, always the same bytes. ``address`` is the website's, if it is known."""
    unsolved = page.without_solutions(_WITHHELD)  # which also finds any that is left open
    source = (page if solutions else unsolved).notebook.cells
    with page.naming_faults():
        cells = _Writer(contents, page, solutions).write(source)
    return _file(_with_opening(cells, page, address) if page.handout else cells)


def text_notebook(markdown: str) -> bytes:
    return _file([_text_cell(markdown)])


def _with_opening(cells: list[dict[str, Any]], page: Page, address: str) -> list[dict[str, Any]]:
    """The title takes the chapter's number, and under it goes the cell that installs limsim."""
    opening = [_text_cell(NOTE), _code_cell(install_cell(address), folded=True)]
    heading, _, rest = "".join(cells[0]["source"]).partition("\n\n")
    if cells[0]["cell_type"] != "markdown" or not heading.startswith("# "):
        return opening + cells
    title = f"# {page.number}. {heading[2:]}" if page.number else heading
    return [_text_cell(title), *opening, *[_text_cell(rest)] * bool(rest), *cells[1:]]


def _file(cells: list[dict[str, Any]]) -> bytes:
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
    def __init__(self, contents: Contents, page: Page, solutions: bool) -> None:
        self._contents, self._page, self._solutions = contents, page, solutions
        self._cells: list[dict[str, Any]] = []
        self._paragraphs: list[str] = []
        self._cited: set[str] = set()
        self._exercises = 0
        self._in_evidence = False
        self._in_solution = False
        self._is_folded = False  # under a solution's heading

    def write(self, source: list[NotebookNode]) -> list[dict[str, Any]]:
        for cell in source:
            if cell.cell_type == "markdown":
                for block in blocks(cell.source):
                    self._add_block(block)
            elif cell.cell_type == "code":
                self._add_code(cell)
            self._end_cell()
        self._in_evidence = False
        self._leave_fold("#")
        if self._cited:
            keys = sorted(self._cited, key=lambda key: (self._contents.cite(key), key))
            listing = "\n".join(f"- {self._contents.reference(key)}" for key in keys)
            self._paragraphs += ["## References", listing]
        self._paragraphs += ["***" if self._cited else "## Credit", CREDIT]
        self._end_cell()
        return self._cells

    def _end_cell(self) -> None:
        if text := "\n\n".join(filter(None, self._paragraphs)):
            self._cells.append(_text_cell(text))
            if text == _SOLUTION or (self._in_evidence and text.startswith("### ")):
                self._cells[-1]["metadata"]["jp-MarkdownHeadingCollapsed"] = True
        self._paragraphs = []

    def _add_heading(self, heading: str) -> None:
        """A subsection of the evidence gets a cell for its heading, for Jupyter to fold it."""
        is_fold = self._in_evidence and heading.startswith("### ")
        if is_fold:
            self._end_cell()
        self._paragraphs.append(heading)
        if is_fold or heading == f"## {EVIDENCE}":
            self._end_cell()
            self._in_evidence = True

    def _add_code(self, cell: NotebookNode) -> None:
        tags = set(cell.metadata.get("tags", []))
        if "remove-cell" in tags and _only_checks(cell.source):
            return
        self._leave_fold("")
        self._cells.append(_code_cell(cell.source, folded=bool(tags & _FOLDED)))

    def _add_block(self, block: Block) -> None:
        if block.name in ("solution", "solution-start"):
            self._end_cell()
            if self._solutions:
                self._paragraphs.append(_SOLUTION)
                self._end_cell()
                self._paragraphs.append(self._markdown(block.body))
                self._is_folded = True
            else:
                self._cells += [_text_cell("*Your answer:*"), _code_cell("")]
            self._in_solution = block.name == "solution-start"
        elif block.name == "solution-end":
            self._in_solution = False
        elif text := self._render(block):
            if block.name in EXERCISES:
                self._end_cell()
            self._leave_fold(text)
            if block.name == "heading":
                self._add_heading(text)
            else:
                self._paragraphs.append(text)

    def _leave_fold(self, following: str) -> None:
        """After a solution, start a new heading, or what follows would be folded with it."""
        if self._is_folded and not self._in_solution:
            self._end_cell()
            if not following.startswith("#"):
                self._cells.append(_text_cell("#### Carry on"))
            self._is_folded = False

    def _markdown(self, text: str) -> str:
        return "\n\n".join(filter(None, map(self._render, blocks(text))))

    def _render(self, block: Block) -> str:
        name = block.name
        if name == "prose":
            return self._inline(block.body)
        if name == "heading":
            return f"{block.argument} {self._inline(block.body)}"
        if name == "verbatim":
            return block.body
        if name == "math":
            return _display(block.body)
        if name.startswith("solution"):
            raise BookError("a solution must not be inside another directive")
        body, title = self._markdown(block.body), self._inline(block.argument)
        if name in EXERCISES:
            self._exercises += 1
            number = self._page.exercise(self._exercises)
            return f"### {number} ({title})\n\n{body}" if title else f"### {number}\n\n{body}"
        if name == "dropdown" or block.options.get("class") == "outcome":
            return f"<details><summary>{title}</summary>\n\n{body}\n\n</details>"
        if name in ("exercise-end", "bibliography", "label"):
            return ""
        if name not in ("admonition", "note", "tip", "warning"):
            raise BookError(f"a notebook cannot show the directive {{{name}}}")
        if name != "admonition":
            title, body = name.capitalize(), f"{title}\n{body}".strip()
        return _quote(f"**{title}**\n\n{body}")

    def _inline(self, text: str) -> str:
        return rewrite(text, self._span)

    def _span(self, span: Span) -> str:
        if link := as_link(span):
            return self._link(self._inline(link[0]), link[1])
        if span.kind == "role":
            if span.target not in ("cite:t", "cite:p"):
                raise BookError(f"a notebook cannot show the role {{{span.target}}}")
            return self._citation(span.target, span.text)
        if span.kind == "display":
            return _display(span.text)
        return "" if span.kind == "comment" else span.source

    def _citation(self, role: str, content: str) -> str:
        keys = [key.strip() for key in re.sub(r"\{.*?\}", "", content).split(",")]
        works = [self._contents.cite(key) for key in keys]
        self._cited.update(keys)
        if role == "cite:t":
            return ", ".join(f"{authors} ({year})" for authors, year in works)
        return f"({'; '.join(f'{authors}, {year}' for authors, year in works)})"

    def _link(self, text: str, target: str) -> str:
        if re.match(r"[a-z]+:", target):
            return f"[{text}]({target})"
        path, _, anchor = target.partition("#")
        if label := self._contents.labels.get(path or anchor):
            page: Page | None = self._contents.pages[label.page]
            text, heading = text or label.text, label.heading
        else:
            name = locate(self._page.name, path)
            page = self._contents.pages.get(name) if path else self._page
            headings = page.headings if page and anchor else []
            if anchor.startswith(("check-", "verdict-")):  # which only the site has
                anchor = _slug(EVIDENCE)
            heading = next((each for each in headings if _slug(each) == anchor), "")
            text = text or heading or (page.title if page else path)
        if page and page.name not in self._contents.chosen and page.handout:
            return text
        file = page and (GLOSSARY_FILE if page.name == GLOSSARY else page.handout)
        if not file:
            return f"{text} (on the book's website)"
        address = ""
        if page is not self._page:
            address = posixpath.relpath(file, posixpath.dirname(self._page.handout or ""))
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
    def on_one_line(span: Span) -> str:  # or Jupyter would typeset the quote's marks
        return " ".join(span.source.split()) if span.kind in ("display", "maths") else span.source

    return "\n".join(f"> {line}".rstrip() for line in rewrite(text, on_one_line).splitlines())


def _only_checks(code: str) -> bool:
    """Whether a cell does nothing but hold the prose to its numbers, so that nothing needs it."""
    try:
        statements = ast.parse(code).body
    except SyntaxError:  # IPython's magics
        return False
    return ":=" not in code and all(
        re.match(r"(quoted|check)\(|assert ", ast.unparse(each)) for each in statements
    )
