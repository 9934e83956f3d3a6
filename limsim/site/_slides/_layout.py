"""Where each part of a slide goes, and how large its text can be. Lengths are in points.

The browser and PowerPoint share this layout. Both use Arial, which is as wide as Helvetica.
"""

import io
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from matplotlib import get_data_path
from PIL import Image

from limsim.site._slides._deck import Block, Equation, Line, Prose, Slide, Table, Term

WIDTH, HEIGHT, MARGIN = 960, 540, 40
HEADLINE_SIZE, TITLE_SIZE = 30, 40
# In multiples of the size of the text.
LEADING, GAP, INDENT, PADDING, LABEL = 1.2, 0.55, 1.4, 0.3, 0.8
_SCRIPT = 0.7
_SIZES = (26, 24, 22)  # the smallest that the back of a room can read
_TOP, _BOTTOM, _GUTTER = 24, 508, 16


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


@dataclass(frozen=True)
class Layout:
    headline: Box
    blocks: list[Box]
    picture: Box | None
    size: int
    fits: bool


def lay_out(slide: Slide, is_cover: bool = False) -> Layout:
    """A wide picture goes above the text, and any other beside it."""
    whole = WIDTH - 2 * MARGIN
    shape = _shape(slide.exhibit.picture) if slide.exhibit else 0.0
    is_tall = 0 < shape < 1.25 and bool(slide.blocks)
    text_height = sum(_extent(block, _SIZES[1], whole)[1] for block in slide.blocks)
    is_brief = text_height < 2.5 * _SIZES[1]
    is_wide = shape > (1.6 if is_brief else 1.9)
    beside = 0.0 if is_wide or not slide.blocks else min(520, 484 * shape)
    column = whole - beside
    headline_width = column if is_tall else whole
    size = TITLE_SIZE if is_cover else HEADLINE_SIZE
    high = _height(slide.headline, size, headline_width, is_bold=True)
    headline = Box(MARGIN, 180 if is_cover else _TOP, headline_width, high)
    top = headline.top + headline.height + _GUTTER
    picture = None
    if beside:
        upper = _TOP if is_tall else top
        picture = _fitted(shape, Box(MARGIN + column + _GUTTER, upper, beside, _BOTTOM - upper))
    elif shape:
        room = _BOTTOM - top - text_height - _GUTTER if is_brief else 0.58 * (_BOTTOM - top)
        picture = _fitted(shape, Box(MARGIN, top, whole, room))
        top += room + _GUTTER / 2 if slide.blocks else 0
    for size in _SIZES:
        extents = [_extent(block, size, column) for block in slide.blocks]
        spare = _BOTTOM - top - sum(high + GAP * size for _, high in extents) + GAP * size
        if fits := spare >= 0 and all(wide <= column for wide, _ in extents):
            break
    top += 0 if is_cover else max(spare, 0) * 0.4
    boxes = []
    for wide, high in extents:
        boxes.append(Box(MARGIN + max(column - wide, 0) / 2, top, wide, high))
        top += high + GAP * size
    return Layout(headline, boxes, picture, size, fits)


def columns(table: Table, size: float, room: float) -> list[float]:
    """Only the widest columns wrap, and none is narrower than its longest word."""
    most, least = [], []
    for cells in zip(*table.rows, strict=True):
        words = [_words(cell, size, is_bold=not row) for row, cell in enumerate(cells)]
        most.append(max(map(sum, words)) + (2 * PADDING + 0.4) * size)
        least.append(max(map(max, words)) + (2 * PADDING + 0.1) * size)
    for limit in range(WIDTH, -4, -4):
        widths = [max(low, min(high, limit)) for low, high in zip(least, most, strict=True)]
        if sum(widths) <= room:
            break
    return widths


def row_heights(table: Table, size: float, widths: list[float]) -> list[float]:
    return [
        PADDING * size
        + max(
            _height(cell, size, wide - 2 * PADDING * size, is_bold=not place)
            for cell, wide in zip(row, widths, strict=True)
        )
        for place, row in enumerate(table.rows)
    ]


def piece_width(piece: list[Line], size: float) -> float:
    return max(sum(_words(line, size)) for line in piece) + (0.3 * size if piece[1:] else 0)


def term_width(term: Term, size: float) -> float:
    label = sum(_words(term.label, LABEL * size))
    return max(label, sum(piece_width(piece, size) for piece in term.pieces))


def formula_height(equation: Equation, size: float) -> float:
    """Without its labels."""
    rows = max((len(piece) for term in equation.terms for piece in term.pieces), default=1)
    return rows * 1.35 * size


def _extent(block: Block, size: float, room: float) -> tuple[float, float]:
    if isinstance(block, Prose):
        inner = room - INDENT * size * bool(block.marker)
        gaps = GAP * size * (len(block.lines) - 1)
        return room, gaps + sum(_height(line, size, inner) for line in block.lines)
    if isinstance(block, Table):
        widths = columns(block, size, room)
        return sum(widths), sum(row_heights(block, size, widths))
    labels = 1.4 * LABEL * size * any(term.label for term in block.terms)
    return sum(term_width(term, size) for term in block.terms), formula_height(block, size) + labels


def _height(line: Line, size: float, room: float, is_bold: bool = False) -> float:
    rows, used = 1, 0.0
    for word in _words(line, size, is_bold):
        if used and used + word > room:
            rows, used = rows + 1, 0
        rows += int(word // max(room, word / 50, 1)) if word > room else 0
        used += word
    return rows * LEADING * size


def _words(line: Line, size: float, is_bold: bool = False) -> list[float]:
    """The width of each word, with the space after it."""
    widths = [0.0]
    for run in line:
        known, scale = _letters(is_bold or run.bold), size * (_SCRIPT if run.level else 1)
        for letter in run.text:
            widths[-1] += scale * known.get(letter, 0.62)
            widths += [0.0] * (letter == " ")
    return widths


@cache
def _letters(is_bold: bool) -> dict[str, float]:
    metrics = Path(get_data_path(), f"fonts/pdfcorefonts/Helvetica{'-Bold' * is_bold}.afm")
    found = re.findall(r"^C (\d+) ; WX (\d+)", metrics.read_text("ascii"), re.MULTILINE)
    widths = {chr(int(code)): int(width) / 1000 for code, width in found if int(code) < 127}
    return widths | {"\xa0": widths[" "], "→": 1.0, "…": 1.0, "—": 1.0}


def _shape(picture: bytes) -> float:
    width, height = Image.open(io.BytesIO(picture)).size
    return width / height


def _fitted(shape: float, room: Box) -> Box:
    width = min(room.width, room.height * shape)
    height = width / shape
    left, top = room.left + (room.width - width) / 2, room.top + (room.height - height) / 2
    return Box(left, top, width, height)
