"""Which cells of a grid are the header, the labels and the values.

A wrong guess here would lose a species or gain a resource in silence. So where a row or a column
could be either names or values, the caller is asked.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from limsim import _validate
from limsim.field._files import Grid
from limsim.field._numbers import Cell, is_missing, is_number, is_word, tidy
from limsim.field._rules import Axis, option, quote

_NAMES_OF_SPECIES = re.compile(
    r"(species|spp?|taxon|taxa)([ ._]?(name|code|id))?\.?", re.IGNORECASE
)
# Headings of columns that often hold numbers which are not amounts used.
_BOOKKEEPING = re.compile(
    r"((resource|site|plot|sample|transect|quadrat|station|class|zone|row)[ ._]?)?"
    r"(id|no|nr|number|code|#)?\.?|index|year|month|week|day|replicate",
    re.IGNORECASE,
)
_NOTES = re.compile(r"(note|remark|comment)s?", re.IGNORECASE)
_SAMPLE_SIZE = re.compile(r"n|sample[ ._]?size", re.IGNORECASE)
_NOTHING_LEFT = "nothing is left once the ignored rows and columns are taken out"


class Layout(NamedTuple):
    """The block of values, with the names of its rows and columns."""

    cells: np.ndarray
    rows: Axis
    columns: Axis


def lay_out(grid: Grid, header: int | None, labels: int | None, ignore: Collection[str]) -> Layout:
    if grid.cells.shape[1] == 1:
        raise ValueError("there is only one column. Separate cells by commas, semicolons or tabs")
    top = _find_header(grid) if header is None else _given_header(grid, header)
    head, body, numbers = grid.cells[top], grid.cells[top + 1 :], grid.rows[top + 1 :]
    if not len(body):
        raise ValueError(f"there are no values below the header in row {grid.rows[top]}")

    used = [
        j
        for j in np.flatnonzero((grid.cells[top:] != "").any(axis=0)).tolist()
        if not (_NOTES.fullmatch(_name(head[j])) and not any(map(is_number, body[:, j])))
    ]
    unwanted = {tidy(name) for name in ignore}
    kept = [j for j in used if _name(head[j]) not in unwanted]
    if not kept:
        raise ValueError(_NOTHING_LEFT)
    if labels is None:
        kept = _names_first(kept, head, body)
    wanted = _rows_kept(body[:, kept[:2]], unwanted)
    if not wanted:
        raise ValueError(_NOTHING_LEFT)
    found = {_name(cell) for cell in (*head, *body[:, kept[0]])}
    head, body, numbers = head[kept], body[np.ix_(wanted, kept)], [numbers[i] for i in wanted]
    columns = Axis([_name(cell) for cell in head], lambda j: f"column {_letters(kept[j])}")

    count = _count_labels(body, columns) if labels is None else labels
    if count >= len(kept):
        if labels is not None:
            _validate.refuse("labels", labels, f"be less than the number of columns, {len(kept)}")
        raise ValueError(f"no column below row {grid.rows[top]} holds numbers")
    if header is None:
        _check_header(grid, top, head[:count], head[count:], body[0, count:])
    names = _row_names(body[:, :count], numbers)
    if unknown := unwanted - found - set(names):
        _validate.refuse("ignore", min(unknown), "name a row or a column of the table")
    wanted = [i for i, name in enumerate(names) if name not in unwanted]
    layout = Layout(
        body[wanted, count:],
        Axis([names[i] for i in wanted], lambda i: f"row {numbers[wanted[i]]}"),
        Axis(columns.names[count:], lambda j: columns.where(j + count)),
    )
    if not wanted:
        raise ValueError(_NOTHING_LEFT)
    _check_columns(layout, count, labels is not None)
    _check_rows(layout)
    _check_sample_sizes(layout.rows)
    _check_sample_sizes(layout.columns)
    return layout


def _given_header(grid: Grid, header: int) -> int:
    if header not in grid.rows:
        _validate.refuse("header", header, "be the number of a row that is not empty")
    return grid.rows.index(header)


def _find_header(grid: Grid) -> int:
    """The first row that is not a title: one that is mostly full, or reaches the table's edge."""
    filled = grid.cells[:200] != ""
    ends = filled.shape[1] - filled[:, ::-1].argmax(axis=1)
    usual = Counter(ends[ends > 1].tolist()).most_common(1)
    edge = usual[0][0] if usual else filled.shape[1]
    for top, line in enumerate(filled):
        reaches = line[edge - 1] and (edge == 2 or line[edge - 2])
        if not (
            reaches or line.sum() > max(2, edge / 2) or sum(map(is_number, grid.cells[top])) > 1
        ):
            continue
        # A title with commas in it can be as wide as the table. A gap and more words give it away.
        below = grid.cells[top + 1] if top + 1 < len(grid.rows) else ()
        gap = len(below) and grid.rows[top + 1] > grid.rows[top] + 1
        if not (gap and sum(map(is_word, below)) > 1 and not any(map(is_number, below))):
            return top
    return 0


def _check_header(
    grid: Grid, top: int, corner: np.ndarray, names: np.ndarray, first_values: np.ndarray
) -> None:
    row = grid.rows[top]
    if any(map(is_word, first_values)) and not any(map(is_number, first_values)):
        below = grid.rows[top + 1]
        raise ValueError(
            f"rows {row} and {below} both look like a header. If the second is the real one, use "
            f"{option('header', below)}. If it holds units or notes, delete it"
        )
    numeric = 2 * sum(map(is_word, names)) < len(names) and any(map(is_number, names))
    if numeric and not (len(corner) and _numbers_are_names(corner[0], names)):
        raise ValueError(
            f"row {row} holds numbers, so the header seems to be missing. Add a row of names, or "
            f"if these numbers are the names, use {option('header', row)}"
        )


def _names_first(kept: list[int], head: np.ndarray, body: np.ndarray) -> list[int]:
    """The columns, starting with the names even if these come last or follow row numbers."""
    first = body[:, kept[0]]
    if head[kept[0]] == "" and len(kept) > 1 and _is_text(body[:, kept[1]]):
        counters = ([str(start + i) for i in range(len(body))] for start in (0, 1))  # pandas', R's
        if list(map(_name, first)) in counters:
            return kept[1:]
    if any(map(is_word, first)) or _numbers_are_names(head[kept[0]], first):
        return kept
    text = list(takewhile(lambda j: all(map(is_word, body[:, j])), reversed(kept)))
    return text + kept[: len(kept) - len(text)]


def _rows_kept(start: np.ndarray, unwanted: Collection[str]) -> list[int]:
    """The rows whose first cell is not ignored. A blank there continues the group above."""
    kept, group = [], ""
    for i, line in enumerate(start):
        if line[0] != "" or not is_word(line[-1]):
            group = _name(line[0])
        if group not in unwanted:
            kept.append(i)
    return kept


def _numbers_are_names(heading: Cell, line: np.ndarray) -> bool:
    return heading == "" or _is_heading(heading) or _counts_up(line)


def _count_labels(body: np.ndarray, columns: Axis) -> int:
    first, heading = body[:, 0], str(columns.names[0])
    numeric = sum(map(is_number, first)) > sum(map(is_word, first))
    if numeric and not _numbers_are_names(heading, first):
        raise ValueError(
            f"{columns.describe(0)} holds numbers, which could be names or values. If they are "
            f"names, use {option('labels', 1)}. If the table has no names at its left, use "
            f"{option('labels', 0)}"
        )
    count = 1
    while count < body.shape[1]:
        column = body[:, count]
        if not _is_text(column):
            break
        # Entries such as "12 g" are values, unless they are needed to tell the rows apart.
        measures = all(re.match(r"\W*\d|[#=]", cell) or is_missing(cell) for cell in column)
        named = {tuple(line) for line in body[:, :count] if line[0] != ""}
        if measures and len(named) == len(body):
            break
        count += 1
    return count


def _row_names(labels: np.ndarray, numbers: list[int]) -> list[str]:
    if not labels.shape[1]:
        return [f"row {number}" for number in numbers]
    parts = [list(map(_name, line)) for line in labels]
    # Where the last label repeats within groups, a blank means "as above", as in merged cells.
    nested = len({line[-1] for line in parts}) < len(parts)
    for i, line in enumerate(parts):
        if nested and i and line[-1]:
            blanks = next(j for j, part in enumerate(line) if part)
            line[:blanks] = parts[i - 1][:blanks]
        if not line[0]:
            raise ValueError(
                f"row {numbers[i]} has no name. Give it one, or delete it if it holds totals "
                "or units"
            )
    return [" / ".join(filter(None, line)) for line in parts]


def _check_columns(layout: Layout, labels: int, labels_given: bool) -> None:
    cells, rows, columns = layout
    for j, name in enumerate(map(str, columns.names)):
        column = cells[:, j]
        if not name:
            i = int(np.argmax(column != ""))
            raise ValueError(
                f"{columns.where(j)} has no name, but holds {quote(_name(column[i]))} in "
                f"{rows.where(i)}. Either the header lacks a cell, or a name or number in that row "
                "contains the separator and needs quotation marks"
            )
        if _is_text(column):
            fault = f"holds text such as {quote(next(filter(is_word, column)))}, not numbers"
            otherwise = ""
        elif not labels_given and _is_heading(name):
            fault = "does not sound like a species or a resource"
            otherwise = f". If it is one, use {option('labels', labels)}"
        else:
            continue
        remedy = f"Leave it out with {option('ignore', name)}"
        if j == 0:
            remedy += f", or make it part of the names with {option('labels', labels + 1)}"
        raise ValueError(f"{columns.describe(j)} {fault}. {remedy}{otherwise}")
    if labels > 1 and cells.shape[1] == 1:
        raise ValueError(
            f"only {columns.describe(0)} holds values. If the file has a row for each pairing of a "
            "species and a resource, pivot it so that one of the two runs across the columns"
        )


def _check_rows(layout: Layout) -> None:
    cells, rows, _ = layout
    for i, name in enumerate(map(str, rows.names)):
        if _NAMES_OF_SPECIES.fullmatch(name):
            raise ValueError(
                f"{rows.describe(i)} looks like a second header. Delete it, or if it is the real "
                "one, give its number with header (--header)"
            )
        if all(cell == "" for cell in cells[i]):
            raise ValueError(
                f"all the values of {rows.describe(i)} are missing. If it is a note or a heading, "
                "delete it, or leave it out with ignore (--ignore)"
            )


def _check_sample_sizes(axis: Axis) -> None:
    names = list(map(str, axis.names))
    # Among other single letters, N is a class, a direction or an element.
    lettered = sum(len(name) == 1 and name.isalpha() for name in names) > 1
    for position, name in enumerate(names):
        if _SAMPLE_SIZE.fullmatch(name) and not (lettered and len(name) == 1):
            raise ValueError(
                f"{axis.describe(position)} looks like a sample size. Leave it out with "
                f"{option('ignore', name)}, or rename it if it is a real species or resource"
            )


def _is_text(column: np.ndarray) -> bool:
    return not any(map(is_number, column)) and any(map(is_word, column))


def _is_heading(cell: Cell) -> bool:
    text = _name(cell)
    return bool(text and (_NAMES_OF_SPECIES.fullmatch(text) or _BOOKKEEPING.fullmatch(text)))


def _counts_up(cells: Iterable[Cell]) -> bool:
    """Whether there are five or more whole numbers rising by ones, as plots or years do."""
    names = list(map(_name, cells))
    if len(names) < 5 or not all(re.fullmatch(r"[0-9]{1,9}", name) for name in names):
        return False
    return bool(np.all(np.diff(list(map(int, names))) == 1))


def _name(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _letters(column: int) -> str:
    """A column's name in a spreadsheet: A for 0, AA for 26."""
    higher, letter = divmod(column, 26)
    return (_letters(higher - 1) if higher else "") + chr(ord("A") + letter)
