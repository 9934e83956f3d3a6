"""A chapter as a notebook that reads properly in any Jupyter, away from the site."""

import posixpath
import re

from nbformat import NotebookNode

from limsim.notebook._cells import Kind, assigned, needed
from limsim.site._classroom._cells import (
    Code,
    Text,
    kind_of_folded,
    notebook_file,
    numbered,
    statements,
)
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
_FOLDED = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
_WITHHELD = "```{solution}\n```"


def portable(contents: Contents, page: Page, solutions: bool, address: str = "") -> bytes:
    """The ``.ipynb`` file, always the same bytes. ``address`` is the website's, if it is known."""
    unsolved = page.without_solutions(_WITHHELD)  # which also finds any that is left open
    source = (page if solutions else unsolved).notebook.cells
    with page.naming_faults():
        cells = _Writer(contents, page, solutions).write(source)
    return notebook_file(numbered(_with_opening(cells, page, address) if page.handout else cells))


def text_notebook(markdown: str) -> bytes:
    return notebook_file([Text(markdown)])


def _with_opening(cells: list[Text | Code], page: Page, address: str) -> list[Text | Code]:
    """The title takes the chapter's number, and under it goes the cell that installs limsim."""
    opening: list[Text | Code] = [Text(NOTE), Code(install_cell(address), Kind.INSTALLATION, True)]
    heading, _, rest = cells[0].source.partition("\n\n")
    if not isinstance(cells[0], Text) or not heading.startswith("# "):
        return opening + cells
    title = f"# {page.number}. {heading[2:]}" if page.number else heading
    return [Text(title), *opening, *[Text(rest)] * bool(rest), *cells[1:]]


class _Writer:
    def __init__(self, contents: Contents, page: Page, solutions: bool) -> None:
        self._contents, self._page, self._solutions = contents, page, solutions
        self._cells: list[Text | Code] = []
        self._paragraphs: list[str] = []
        self._cited: set[str] = set()
        self._exercises = 0
        self._in_evidence = False
        self._awaits_answer = False  # between an exercise and its solution
        self._has_answer_cell = False
        self._solution: list[Text | Code] | None = None  # the cells of one that has not ended
        self._is_folded = False  # under a heading that folds

    def write(self, source: list[NotebookNode]) -> list[Text | Code]:
        for place, cell in enumerate(source, 1):
            if cell.cell_type == "markdown":
                for block in blocks(cell.source):
                    self._add_block(block)
            elif cell.cell_type == "code":
                self._add_code(cell, later=source[place:])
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
            cells = self._cells if self._solution is None else self._solution
            cells.append(Text(text, folded=self._in_evidence and text.startswith("### ")))
        self._paragraphs = []

    def _add_heading(self, heading: str) -> None:
        """A subsection of the evidence gets a cell for its heading, for Jupyter to fold it."""
        is_fold = self._in_evidence and heading.startswith("### ")
        if is_fold:
            self._end_cell()
        self._paragraphs.append(heading)
        self._awaits_answer = False
        if is_fold or heading == f"## {EVIDENCE}":
            self._end_cell()
            self._in_evidence = True

    def _add_code(self, cell: NotebookNode, later: list[NotebookNode]) -> None:
        tags = set(cell.metadata.get("tags", []))
        folded = bool(tags & _FOLDED)
        if "remove-cell" in tags and _only_checks(cell.source, later):
            return
        if self._solution is not None:
            self._solution.append(Code(cell.source, Kind.SOLUTION, folded))
            return
        if self._in_evidence:
            kind = Kind.EVIDENCE
        elif folded:
            kind = kind_of_folded(cell.source)
        elif self._awaits_answer:  # as a lab's cell does, with gaps to fill in
            kind, self._has_answer_cell = Kind.ANSWER, True
        else:
            kind = Kind.OPEN
        self._leave_fold("")
        self._cells.append(Code(cell.source, kind, folded))

    def _add_block(self, block: Block) -> None:
        if block.name in ("solution", "solution-start"):
            self._end_cell()
            if not (self._solutions or self._has_answer_cell):
                self._cells += [Text("*Your answer:*"), Code("", Kind.ANSWER)]
            self._awaits_answer = self._has_answer_cell = False
            self._solution = []
            self._paragraphs.append(self._markdown(block.body))
        if block.name in ("solution", "solution-end"):
            self._end_solution()
        elif _is_dropdown(block) and _has_maths(block) and self._solution is None:
            self._add_fold(self._inline(block.argument), [Text(self._markdown(block.body))])
        elif block.name != "solution-start" and (text := self._render(block)):
            if block.name in EXERCISES:
                self._end_cell()
                self._awaits_answer, self._has_answer_cell = True, False
            self._leave_fold(text)
            if block.name == "heading":
                self._add_heading(text)
            else:
                self._paragraphs.append(text)

    def _end_solution(self) -> None:
        self._end_cell()
        parts, self._solution = self._solution or [], None
        if parts:
            self._add_fold("Solution", parts)

    def _add_fold(self, title: str, parts: list[Text | Code]) -> None:
        self._end_cell()
        self._cells.append(Text(f"#### {title}", folded=True))
        self._cells += [
            part if isinstance(part, Code) else Text(_hidden_in_vs_code(part.source))
            for part in parts
        ]
        self._is_folded = True

    def _leave_fold(self, following: str) -> None:
        """After a fold, start a new heading, or what follows would be folded with it."""
        if self._is_folded and self._solution is None:
            self._end_cell()
            if not following.startswith("#"):
                self._cells.append(Text("#### Carry on"))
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
            label = self._page.exercise(self._exercises)
            return f"### {label} ({title})\n\n{body}" if title else f"### {label}\n\n{body}"
        if _is_dropdown(block):
            return _details(title, body)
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


def _is_dropdown(block: Block) -> bool:
    return block.name == "dropdown" or block.options.get("class") == "outcome"


def _has_maths(block: Block) -> bool:
    """A dollar sign in code, as in R's ``d$year``, is no maths."""
    return "$" in re.sub(r"(?s)```\w.*?```|`[^`\n]+`", "", block.body)


def _details(title: str, body: str) -> str:
    """JupyterLab's MyST extension gives this fold no arrow, and typesets no maths inside it."""
    return f"<details><summary><b>{title}</b> (click to open)</summary>\n\n{body}\n\n</details>"


def _hidden_in_vs_code(words: str) -> str:
    """VS Code folds no heading. The span makes JupyterLab's MyST extension ignore this one."""
    return f"<span></span><details><summary><i>The text</i></summary>\n\n{words}\n\n</details>"


def _only_checks(code: str, later: list[NotebookNode]) -> bool:
    """Whether a cell does nothing but hold the prose to its numbers, so that nothing needs it."""
    rest = [each for cell in later if cell.cell_type == "code" for each in statements(cell.source)]
    is_check = re.search(r"\b(quoted|check)\(|\bassert ", code) is not None
    return is_check and not assigned(statements(code)) & needed(rest)
