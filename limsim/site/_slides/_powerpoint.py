"""A lecture as a PowerPoint file, in which all the text, tables and equations can be edited."""

import io
from itertools import groupby
from typing import Any
from urllib.parse import quote

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.shapes import MSO_CONNECTOR
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.oxml.ns import qn
from pptx.util import Pt

from limsim.site._slides import _layout
from limsim.site._slides._deck import Equation, Lecture, Line, Prose, Run, Slide, Table
from limsim.site._slides._layout import HEIGHT, MARGIN, WIDTH, Box

_INK, _BLUE, _GREY, _TINT = map(RGBColor.from_string, ("222222", "005A8D", "555555", "EAF3F9"))
_VOTE = RGBColor.from_string("A84300")
_COVER, _TITLE_AND_TEXT = 0, 1  # layouts of the library's template
_PLAIN_TABLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"  # PowerPoint's "No Style, No Grid"
_MARKERS = {
    "": ("a:buNone", {}),
    "bullet": ("a:buChar", {"char": "•"}),
    "number": ("a:buAutoNum", {"type": "arabicPeriod"}),
    "letter": ("a:buAutoNum", {"type": "alphaUcPeriod"}),
}


def powerpoint(lecture: Lecture, page: str) -> bytes:
    """``page`` names the same lecture's HTML file, to which each live model's still links."""
    deck = _empty_deck()
    deck.core_properties.title = lecture.title[:255]
    deck.core_properties.last_modified_by = deck.core_properties.comments = ""
    for place, slide in enumerate(lecture.slides):
        sheet = deck.slides.add_slide(deck.slide_layouts[_TITLE_AND_TEXT if place else _COVER])
        _draw(sheet, slide, is_cover=not place)
        footer = [Run(slide.exhibit.credit if slide.exhibit else "")]
        if slide.exhibit and slide.exhibit.kind == "model":
            words = f"To run this model, open slide {place + 1} of {page}"
            footer = [Run(words, link=f"{quote(page)}#{place + 1}"), Run(".  "), *footer]
        if footer[0].text:
            box = Box(MARGIN, HEIGHT - 26, WIDTH - 2 * MARGIN, 18)
            _write(_text_box(sheet.shapes, box).paragraphs[0], footer, 12, _GREY)
        notes = sheet.notes_slide.notes_text_frame
        for count, line in enumerate(lecture.script(place)):
            _write(notes.add_paragraph() if count else notes.paragraphs[0], line, 12)
    file = io.BytesIO()
    deck.save(file)
    return file.getvalue()


def _empty_deck() -> Any:
    """The library's template, widened, so that a slide which a teacher adds looks like the rest."""
    deck: Any = Presentation()
    stretch = Pt(WIDTH) / deck.slide_width
    deck.slide_width, deck.slide_height = Pt(WIDTH), Pt(HEIGHT)
    deck.element.sldSz.attrib.pop("type", None)  # which says 4:3
    master = deck.slide_master
    for part in (master, *deck.slide_layouts):
        for path, name in (("//a:xfrm/a:off", "x"), ("//a:xfrm/a:ext", "cx")):
            for element in part.element.xpath(path):
                element.set(name, str(round(int(element.get(name)) * stretch)))
    for font in master.element.xpath("//a:latin"):
        font.set("typeface", "Arial")
    (title,) = master.element.xpath("//p:titleStyle/a:lvl1pPr")
    title.set("algn", "l")
    title.find(qn("a:defRPr")).attrib.update({"sz": f"{_layout.HEADLINE_SIZE}00", "b": "1"})
    return deck


def _draw(sheet: Any, slide: Slide, is_cover: bool) -> None:
    layout = _layout.lay_out(slide, is_cover)
    title, body = sheet.placeholders
    size = _layout.TITLE_SIZE if is_cover else _layout.HEADLINE_SIZE
    color = _VOTE if slide.answer else _BLUE
    _write(_frame(title, layout.headline).paragraphs[0], slide.headline, size, color, bold=True)
    placed = zip(slide.blocks, layout.blocks, strict=True)
    for is_prose, group in groupby(placed, lambda pair: isinstance(pair[0], Prose)):
        blocks, boxes = zip(*group, strict=True)
        if is_prose:  # in one frame, so that it flows when it is edited
            box = boxes[0]._replace(height=boxes[-1].top + boxes[-1].height - boxes[0].top)
            frame = _text_box(sheet.shapes, box) if body.text else _frame(body, box)
            _prose(frame, blocks, layout.size)
            continue
        for block, box in zip(blocks, boxes, strict=True):
            draw: Any = _table if isinstance(block, Table) else _equation
            draw(sheet.shapes, block, box, layout.size)
    if not body.text:
        body.element.getparent().remove(body.element)
    if slide.exhibit and layout.picture:
        file = io.BytesIO(slide.exhibit.picture)
        picture = sheet.shapes.add_picture(file, *map(Pt, layout.picture))
        picture.element.nvPicPr.cNvPr.set("descr", slide.exhibit.alt)


def _prose(frame: Any, blocks: tuple[Prose, ...], size: int) -> None:
    lines = [(block, line) for block in blocks for line in block.lines]
    for count, (block, line) in enumerate(lines):
        paragraph = frame.add_paragraph() if count else frame.paragraphs[0]
        paragraph.alignment = PP_ALIGN.LEFT
        paragraph.line_spacing = Pt(_layout.LEADING * size)
        paragraph.space_before = Pt(_layout.GAP * size * bool(count))
        settings = paragraph.font._element.getparent()
        indent = Pt(_layout.INDENT * size * bool(block.marker))
        settings.attrib.update({"marL": str(indent), "indent": str(-indent)})
        tag, attributes = _MARKERS[block.marker]
        if block.start > 1:
            attributes = attributes | {"startAt": str(block.start)}
        settings.replace(paragraph.font._element, settings.makeelement(qn(tag), attributes))
        _write(paragraph, line, size)


def _table(shapes: Any, table: Table, box: Box, size: int) -> None:
    widths = _layout.columns(table, size, box.width + 1e-3)
    grid = shapes.add_table(len(table.rows), len(widths), *map(Pt, box))
    grid.element.xpath(".//a:tableStyleId")[0].text = _PLAIN_TABLE
    for column, width in zip(grid.table.columns, widths, strict=True):
        column.width = Pt(width)
    for place, height in enumerate(_layout.row_heights(table, size, widths)):
        row = grid.table.rows[place]
        row.height = Pt(height)
        for cell, line in zip(row.cells, table.rows[place], strict=True):
            cell.margin_left = cell.margin_right = Pt(_layout.PADDING * size)
            cell.margin_top = cell.margin_bottom = Pt(_layout.PADDING * size / 2)
            if place % 2:
                cell.fill.solid()
                cell.fill.fore_color.rgb = _TINT
            words = line or [Run(" ")]
            _write(cell.text_frame.paragraphs[0], words, size, bold=not place)


def _equation(shapes: Any, equation: Equation, box: Box, size: int) -> None:
    """Boxes of text and rules, which every program can show. Not all can show Office's maths."""
    shapes = shapes.add_group_shape().shapes
    left, high = box.left, _layout.formula_height(equation, size)
    for term in equation.terms:
        whole = _layout.term_width(term, size)
        widths = [_layout.piece_width(piece, size) for piece in term.pieces]
        if term.label:
            _rule(shapes, left, box.top + high + 2, whole, _BLUE)
            below = Box(left, box.top + high + 2, whole, box.height - high - 2)
            _centred(shapes, term.label, below, _layout.LABEL * size, _BLUE)
        start = left + (whole - sum(widths)) / 2
        for piece, width in zip(term.pieces, widths, strict=True):
            for row, line in enumerate(piece):
                share = high / len(piece)
                _centred(shapes, line, Box(start, box.top + row * share, width, share), size, _INK)
            if piece[1:]:
                _rule(shapes, start + 2, box.top + high / 2, width - 4, _INK)
            start += width
        left += whole


def _centred(shapes: Any, line: Line, box: Box, size: float, color: RGBColor) -> None:
    # Room to spare on both sides, since another typeface may be wider and must not wrap.
    frame = _text_box(shapes, box._replace(left=box.left - size, width=box.width + 2 * size))
    frame.vertical_anchor = MSO_ANCHOR.MIDDLE
    frame.paragraphs[0].alignment = PP_ALIGN.CENTER
    _write(frame.paragraphs[0], line, size, color)


def _rule(shapes: Any, left: float, top: float, width: float, color: RGBColor) -> None:
    rule = shapes.add_connector(MSO_CONNECTOR.STRAIGHT, *map(Pt, (left, top, left + width, top)))
    rule.element.remove(rule.element.find(qn("p:style")))  # the template's shadow
    rule.line.color.rgb, rule.line.width = color, Pt(1.5)


def _text_box(shapes: Any, box: Box) -> Any:
    return _frame(shapes.add_textbox(*map(Pt, box)), box)


def _frame(shape: Any, box: Box) -> Any:
    shape.left, shape.top, shape.width, shape.height = map(Pt, box)
    frame = shape.text_frame
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    frame.vertical_anchor = MSO_ANCHOR.TOP
    return frame


def _write(
    paragraph: Any, line: Line, size: float, color: RGBColor = _INK, bold: bool = False
) -> None:
    for run in line:
        written = paragraph.add_run()
        written.text = run.text
        font = written.font
        font.name, font.size, font.color.rgb = "Arial", Pt(size), color
        font.bold, font.italic = bold or run.bold, run.italic
        if run.level:
            font._element.set("baseline", "30000" if run.level > 0 else "-25000")
        if run.link:
            written.hyperlink.address = run.link
