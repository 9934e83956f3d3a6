"""Reading a lecture from its Markdown file."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode as Node
from mdit_py_plugins.dollarmath import dollarmath_plugin

from limsim.site._errors import BookError
from limsim.site._slides import _maths
from limsim.site._slides._deck import Lecture, Line, Prose, Run, Slide, Table, plain
from limsim.site._slides._exhibits import Exhibits

_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .disable(["code", "lheading"])
    .use(dollarmath_plugin, allow_space=False, allow_digits=False, allow_labels=False)
)
_TIMING = re.compile(r"(\d+(?:[.,]\d+)?)\s*min(?:ute)?s?\b\.?\s*")
_OPTION = re.compile(r"\[([ xX])\]\s+")
_MOST_BYTES = 200_000


def read_lecture(path: Path, exhibits: Exhibits) -> Lecture:
    """Any mistake raises ``BookError``, with its line."""
    tree = Node(_MARKDOWN.parse(_text(path)))
    exhibits.load({str(node.attrs["src"]) for node in tree.walk() if node.type == "image"})
    slides: list[Slide] = []
    for node in tree.children:
        place = f"{path}, line {node.map[0] + 1 if node.map else 1}"
        try:
            if (node.tag == "h1") == bool(slides):
                raise ValueError(
                    "a lecture opens with '# Title', and each slide with '## Headline'"
                )
            if node.tag in ("h1", "h2"):
                slides.append(Slide(place, _line(node)))
            elif len(slides) == 1 and (
                node.type not in ("paragraph", "blockquote") or _image(node)
            ):
                raise ValueError("the cover holds only paragraphs and notes. Begin a slide with ##")
            else:
                _add(node, slides[-1], exhibits, path.parent)
        except (ValueError, RecursionError) as error:
            raise BookError(f"{place}: {error}") from None
    if not slides:
        raise BookError(f"{path} is empty")
    return Lecture(slides)


def _text(path: Path) -> str:
    if path.stat().st_size > _MOST_BYTES:
        raise BookError(f"{path} is too large for a lecture: over {_MOST_BYTES:,} bytes")
    content = path.read_bytes()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if is_wide else "utf-8-sig", "replace")
    if fault := re.search("[\ufffd\x00-\x08\x0b\x0c\x0e-\x1f]", text):
        line = text.count("\n", 0, fault.start()) + 1
        raise BookError(f"{path}, line {line}: save the file as plain UTF-8 text")
    # Word processors put a no-break space after the marks that open a line.
    return re.sub(r"(?m)^(#+|[->]|\d+\.)\xa0", r"\1 ", text)


def _add(node: Node, slide: Slide, exhibits: Exhibits, folder: Path) -> None:
    if image := _image(node):
        if slide.exhibit:
            raise ValueError("a slide can have only one picture")
        slide.exhibit = exhibits.find(image.content, unquote(str(image.attrs["src"])), folder)
    elif node.type == "paragraph":
        slide.blocks.append(Prose([_line(node)]))
    elif node.type in ("bullet_list", "ordered_list"):
        _add_list(node, slide)
    elif node.type == "table":
        rows = [row for part in node.children for row in part.children]
        slide.blocks.append(Table([[_line(cell) for cell in row.children] for row in rows]))
    elif node.type == "math_block":
        slide.blocks.append(_maths.displayed(node.content))
    elif node.type == "blockquote":
        _add_notes(node, slide)
    elif node.type != "hr":
        raise ValueError("a slide holds only paragraphs, lists, tables, equations and one picture")


def _image(node: Node) -> Node | None:
    parts = node.children[0].children if node.type == "paragraph" else []
    return parts[0] if [part.type for part in parts] == ["image"] else None


def _add_list(node: Node, slide: Slide) -> None:
    if any([part.type for part in item.children] != ["paragraph"] for item in node.children):
        raise ValueError("each item of a list must be one paragraph, with no list inside it")
    lines = [_line(item) for item in node.children]
    ticks = [_OPTION.match(line[0].text) for line in lines if line]
    if node.type == "ordered_list":
        slide.blocks.append(Prose(lines, "number", int(node.attrs.get("start", 1))))
    elif not any(ticks):
        slide.blocks.append(Prose(lines, "bullet"))
    elif sum(map(bool, ticks)) < len(lines) or len(lines) > len(ascii_uppercase):
        raise ValueError("a vote has 26 options at most, and each begins with [ ] or [x]")
    else:
        lettered = zip(ascii_uppercase, ticks, strict=False)
        slide.answer = ", ".join(letter for letter, tick in lettered if tick and tick[1] != " ")
        slide.blocks.append(Prose([_without(_OPTION, line) for line in lines], "letter"))


def _add_notes(node: Node, slide: Slide) -> None:
    parts = [part for part in node.walk() if part.type in ("inline", "math_block", "fence")]
    if any(part.type != "inline" for part in parts):
        raise ValueError("notes hold only words, and maths between single dollars")
    lines = [line for part in parts if (line := _line(part))]
    if lines and not slide.notes and (timing := _TIMING.match(lines[0][0].text)):
        slide.minutes = float(timing[1].replace(",", "."))
        lines[0] = _without(_TIMING, lines[0])
    slide.notes += [line for line in lines if plain(line)]


def _without(lead: re.Pattern[str], line: Line) -> Line:
    return [replace(line[0], text=lead.sub("", line[0].text, count=1)), *line[1:]]


def _line(node: Node) -> Line:
    line: Line = []
    for run in _runs(node, Run("")):
        if line and replace(line[-1], text=run.text) == run:
            line[-1] = replace(run, text=line[-1].text + run.text)
        elif run.text:
            line.append(run)
    return line


def _runs(node: Node, style: Run) -> Iterator[Run]:
    if node.type == "image":
        raise ValueError("a picture needs a line of its own, with an empty line above and below")
    if node.type == "math_inline":
        yield from (replace(run, bold=style.bold) for run in _maths.inline(node.content))
    elif node.type in ("text", "code_inline"):
        yield replace(style, text=node.content)
    elif node.type in ("softbreak", "hardbreak"):
        yield replace(style, text=" ")
    elif node.type == "strong":
        style = replace(style, bold=True)
    elif node.type == "em":
        style = replace(style, italic=True)
    elif node.type == "link":
        style = replace(style, link=str(node.attrs["href"]))
        if not style.link.startswith(("https://", "http://", "mailto:")):
            raise ValueError(
                f"a link must begin with https://, http:// or mailto:, got {style.link}"
            )
    for child in node.children:
        yield from _runs(child, style)
