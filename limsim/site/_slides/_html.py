"""A lecture as one HTML file, which needs no other."""

import base64
import io
from html import escape
from pathlib import Path

from PIL import Image

from limsim.notebook._live import _script
from limsim.notebook._output import STYLESHEET
from limsim.site._slides import _layout
from limsim.site._slides._deck import Block, Lecture, Line, Prose, Table, Term
from limsim.site._slides._layout import Box

OWN_STYLE, OWN_SCRIPT = (Path(__file__).with_name(name) for name in ("slides.css", "slides.js"))


def web_page(lecture: Lecture) -> str:
    styles = [path.read_text("utf-8") for path in (STYLESHEET, _script.STYLESHEET, OWN_STYLE)]
    scripts = [
        path.read_text("utf-8") for path in (STYLESHEET.with_name("explorer.js"), OWN_SCRIPT)
    ]
    slides = "".join(_slide(lecture, place) for place in range(len(lecture.slides)))
    code = "".join(f"<script>{script}</script>" for script in (_script.script(), *scripts))
    head = f'<link rel="icon" href="data:,"><style>{"".join(styles)}</style>'
    return document(lecture.title, head, f"<main>{slides}</main>{code}")


def document(title: str, head: str, body: str) -> str:
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
{head}</head><body>{body}</body></html>
"""


def _slide(lecture: Lecture, place: int) -> str:
    slide = lecture.slides[place]
    notes = "".join(f"<p>{_line(line)}</p>" for line in lecture.script(place))
    headline, exhibit = _line(slide.headline), slide.exhibit
    if exhibit and exhibit.kind == "model":
        words = "".join(_block(block, "", 20, _layout.WIDTH) for block in slide.blocks)
        content = f'<div class="model"><h2>{headline}</h2>{words}{exhibit.markup}</div>'
        return f"<section>{content}<aside>{notes}</aside></section>"
    layout = _layout.lay_out(slide, is_cover=not place)
    tag = "h2" if place else "h1"
    content = f"<{tag} {_at(layout.headline)}>{headline}</{tag}>"
    for block, box in zip(slide.blocks, layout.blocks, strict=True):
        content += _block(block, _at(box), layout.size, box.width + 1e-3)
    if exhibit and layout.picture:
        kind = Image.open(io.BytesIO(exhibit.picture)).get_format_mimetype()
        address = f"data:{kind};base64,{base64.b64encode(exhibit.picture).decode()}"
        content += f'<img {_at(layout.picture)} src="{address}" alt="{escape(exhibit.alt)}">'
        content += f"<small>{escape(exhibit.credit)}</small>"
    stage = f'<div class="stage" style="--size:{layout.size}">{content}</div>'
    return f"<section>{stage}<aside>{notes}</aside></section>"


def _at(box: Box) -> str:
    return f'style="--left:{box.left:.1f};--top:{box.top:.1f};--width:{box.width:.1f}"'


def _block(block: Block, place: str, size: int, room: float) -> str:
    if isinstance(block, Prose) and not block.marker:
        return f"<p {place}>{_line(block.lines[0])}</p>"
    if isinstance(block, Prose):
        tag = "ul" if block.marker == "bullet" else "ol"
        start = f' start="{block.start}"' * (block.start != 1)
        items = "".join(f"<li>{_line(line)}</li>" for line in block.lines)
        return f'<{tag} class="{block.marker}"{start} {place}>{items}</{tag}>'
    if isinstance(block, Table):
        widths = _layout.columns(block, size, room)
        rows = [f'<col style="width:{100 * width / sum(widths):.2f}%">' for width in widths]
        for count, row in enumerate(block.rows):
            tags = ["td" if count or not cell else "th" for cell in row]
            cells = (f"<{tag}>{_line(cell)}</{tag}>" for tag, cell in zip(tags, row, strict=True))
            rows.append(f"<tr>{''.join(cells)}</tr>")
        return f"<table {place}>{''.join(rows)}</table>"
    return f'<div class="equation" {place}>{"".join(map(_term, block.terms))}</div>'


def _term(term: Term) -> str:
    # A screen reader would not otherwise hear that one line stands over the other.
    over = '</span><span class="unseen">, over, </span><span>'
    pieces = (f"<span><span>{over.join(map(_line, piece))}</span></span>" for piece in term.pieces)
    label = f'<span class="label">{_line(term.label)}</span>' if term.label else "<span></span>"
    return f'<span class="term">{"".join(pieces)}</span>{label}'


def _line(line: Line) -> str:
    parts = []
    for run in line:
        text = escape(run.text)
        tags = {"i": run.italic, "b": run.bold, "sup": run.level > 0, "sub": run.level < 0}
        for tag in filter(tags.get, tags):
            text = f"<{tag}>{text}</{tag}>"
        parts.append(f'<a href="{escape(run.link)}">{text}</a>' if run.link else text)
    return "".join(parts)
