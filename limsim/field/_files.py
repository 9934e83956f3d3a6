"""From a CSV, TSV or xlsx file to a grid of cells, whatever the file's name."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from datetime import datetime, time
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from limsim import _validate
from limsim.field._numbers import Cell, is_number, tidy
from limsim.field._rules import MOST_SPECIES, option, quote

MOST_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 250_000_000
MOST_CELLS = 5_000_000
# Room for titles and labels, so that reading can stop before the species have been counted.
_MARGIN = 100
_SAMPLE_ROWS = 200

# UTF-32 comes first because one of its marks begins with one of UTF-16's.
_BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8-sig",
}
_TOO_MANY_CELLS = f"there are more cells than the limit of {MOST_CELLS:,}"
_SAVE_AGAIN = "Save it from a spreadsheet as CSV or xlsx"


class Grid(NamedTuple):
    """The rows of a file that are not empty, padded to one length, with their row numbers."""

    cells: np.ndarray
    rows: list[int]
    usual_decimal: str | None


def read_grid(path: Path, species: str, encoding: str | None, sheet: str | None) -> Grid:
    too_large = f"the file is larger than the limit of {MOST_BYTES // 10**6} MB"
    if path.stat().st_size > MOST_BYTES:
        raise ValueError(too_large)
    with path.open("rb") as file:
        content = file.read(MOST_BYTES + 1)  # a pipe does not know its size
    if len(content) > MOST_BYTES:
        raise ValueError(too_large)
    if content.startswith(b"PK\x03\x04"):
        return _read_workbook(content, species, sheet)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError(f"this is an old .xls workbook, or one with a password. {_SAVE_AGAIN}")
    if sheet is not None:
        _validate.refuse("sheet", sheet, "be left out, as this file is not a workbook")
    return _read_text(_decode(content, encoding), species)


def _collect(rows: Iterable[Sequence[Any]], species: str, usual_decimal: str | None) -> Grid:
    kept: dict[int, list[Cell]] = {}
    seen = width = 0
    for number, row in enumerate(rows, start=1):
        seen += len(row) or 1
        if seen > MOST_CELLS:
            raise ValueError(_TOO_MANY_CELLS)
        cells = list(map(_cell, row))
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            kept[number] = cells
            width = max(width, len(cells))
            if (len(kept) if species == "rows" else width) > MOST_SPECIES + _MARGIN:
                raise ValueError(
                    f"there are more {species} than the limit of {MOST_SPECIES:,} species"
                )
            if len(kept) * width > MOST_CELLS:
                raise ValueError(_TOO_MANY_CELLS)
    if not kept:
        raise ValueError("the file is empty")
    grid = np.full((len(kept), width), "", dtype=object)
    for line, cells in zip(grid, kept.values(), strict=True):
        line[: len(cells)] = cells
    return Grid(grid, list(kept), usual_decimal)


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return tidy(value)
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value.date() if isinstance(value, datetime) and value.time() == time() else value)


def _decode(content: bytes, encoding: str | None) -> str:
    marked = (name for marks, name in _BYTE_ORDER_MARKS.items() if content.startswith(marks))
    known = next(marked, encoding)
    if known is None:
        # UTF-16 with no mark: every second byte of a digit or separator is zero.
        even, odd = content[0:2000:2].count(0), content[1:2000:2].count(0)
        if abs(even - odd) > min(len(content), 2000) / 8:
            known = "utf-16-be" if even > odd else "utf-16-le"
        elif even + odd > 20 or content.startswith((b"\x1f\x8b", b"%PDF", b"\x89PNG")):
            raise ValueError(f"this is neither a text file nor an xlsx workbook. {_SAVE_AGAIN}")
    try:
        return content.decode(known or "utf-8")
    except LookupError:
        _validate.refuse("encoding", encoding, "name a text encoding, such as 'cp1252'")
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(error.encoding, "replace")
        line = len(re.findall(r"\r\n?|\n", before)) + 1
        if known is not None:
            raise ValueError(f"line {line} is not valid in the encoding {known}") from None
        # A code page leaves no mark, and the wrong one would garble the names in silence.
        nearby = content[max(error.start - 20, 0) : error.start + 20].decode("cp1252", "replace")
        word = next(word for word in re.split(r'[,;\t\r\n"]', nearby) if not word.isascii())
        raise ValueError(
            f"line {line} is not UTF-8, and the file does not say which encoding it has. In the "
            f"Western European code page it reads {quote(word)}. If that is right, use "
            f"{option('encoding', 'cp1252')}. Otherwise name another, such as cp1250, cp1251, gbk "
            "or mac_roman, or save the file as CSV UTF-8"
        ) from None


def _read_text(text: str, species: str) -> Grid:
    declared = re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        separator, text = declared[1], text[declared.end() :]
    else:
        # Only the right separator cuts out whole numbers. A tie goes against the comma, which
        # may be a decimal mark.
        sample = text[:200_000]
        separator = max(
            "\t;,", key=lambda mark: (_numbers_cut(sample, mark), sample.count(mark) > 0)
        )
    if text.count(separator) + text.count("\n") > MOST_CELLS:  # far quicker than splitting them
        raise ValueError(_TOO_MANY_CELLS)
    return _collect(_records(text, separator), species, "." if separator == "," else None)


def _numbers_cut(sample: str, separator: str) -> int:
    lines = sample.splitlines()[:_SAMPLE_ROWS]
    pieces = (piece for line in lines if separator in line for piece in line.split(separator))
    return sum(is_number(tidy(piece).strip('" ')) for piece in pieces)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    # Strict, because an unclosed quotation mark would otherwise swallow the rows below it. That
    # forbids spaces after a closing one, so they go first.
    text = re.sub(rf'" +(?={re.escape(separator)}|[\r\n]|\Z)', '"', text)
    lines = io.StringIO(text, newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    start = 1
    try:
        for record in reader:
            yield record
            start = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(
            f"line {start} cannot be split into cells ({error}). Look for a stray quotation mark"
        ) from None


def _read_workbook(content: bytes, species: str, sheet: str | None) -> Grid:
    from openpyxl import load_workbook

    def workbook(results: bool) -> closing[Any]:
        return closing(load_workbook(io.BytesIO(content), read_only=True, data_only=results))

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles that it cannot keep
        with _damage_reported(), zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MOST_UNPACKED_BYTES:
            limit = MOST_UNPACKED_BYTES // 10**6
            raise ValueError(f"the workbook unpacks to more than the limit of {limit} MB")
        with ExitStack() as stack:
            with _damage_reported():
                results, formulas = (stack.enter_context(workbook(kind)) for kind in (True, False))
            name = _choose_sheet(results, sheet)
            return _collect(_with_results(formulas[name], results[name]), species, None)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # a damaged workbook can fail in any layer, from zlib upwards
        raise ValueError(f"this is not an xlsx workbook, or is damaged. {_SAVE_AGAIN}") from error


def _choose_sheet(workbook: Any, sheet: str | None) -> str:
    sheets = {each.title: each for each in workbook.worksheets}
    if sheet is not None:
        return _validate.choice("sheet", sheet, sheets)
    candidates = [
        name
        for name, each in sheets.items()
        if each.sheet_state == "visible"
        and any(
            is_number(_cell(value)) for row in islice(_values(each), _SAMPLE_ROWS) for value in row
        )
    ]
    if len(candidates) > 1:
        raise ValueError(
            f"several sheets hold numbers: {', '.join(map(quote, candidates))}. Choose one, as in "
            f"{option('sheet', candidates[0])}"
        )
    if not candidates and len(sheets) != 1:
        raise ValueError("no visible sheet holds numbers")
    return next(iter(candidates or sheets))


def _values(sheet: Any) -> Iterator[Sequence[Any]]:
    with _damage_reported():
        sheet.reset_dimensions()  # some programs record the wrong size
        yield from sheet.iter_rows(values_only=True)


def _with_results(formulas: Any, results: Any) -> Iterator[Sequence[Any]]:
    """Rows with each formula replaced by its stored result, or left as text if it has none."""
    stored, position = _values(results), 0
    for number, row in enumerate(_values(formulas)):
        written = ["=…" if hasattr(value, "ref") else value for value in row]  # array formulas
        if any(isinstance(value, str) and value.startswith("=") for value in written):
            # The second pass over the sheet goes only as far as its last formula.
            computed, position = next(islice(stored, number - position, None)), number + 1
            written = [
                old if new is None else new for old, new in zip(written, computed, strict=True)
            ]
        yield written
