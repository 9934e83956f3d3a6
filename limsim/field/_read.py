"""Reading a table of resource use from a file."""

import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from limsim import _validate
from limsim._results import Array
from limsim.field import _numbers, _rules
from limsim.field._files import read_grid
from limsim.field._layout import Layout, lay_out


def read_table(
    path: str | os.PathLike[str],
    species: str,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    header: int | None = None,
    labels: int | None = None,
    ignore: str | Iterable[str] = (),
    check_sums: bool = True,
) -> pd.DataFrame:
    """Read counts or shares from a CSV, TSV or xlsx file, as a DataFrame of species by resources.

    Most files need only ``path`` and ``species``. Where a file can be read in two ways, a
    ``ValueError`` names the place and the option that settles it. Missing or negative values,
    duplicate names, totals and a species that uses nothing are refused in the same way.

    Parameters
    ----------
    path
        A file of at most 50 MB, 5 million cells and 2,000 species.
    species
        ``"rows"`` or ``"columns"``: which the species are in the file. There is no default, because
        the wrong way round gives a plausible wrong answer.
    encoding
        The code page of a text file that is not Unicode, such as ``"cp1252"``.
    decimal
        The decimal mark, ``"."`` or ``","``.
    sheet
        The name of the workbook's sheet.
    header
        The number of the row that names the columns, counting from 1 as a spreadsheet does.
    labels
        How many columns at the left name the rows. Several are joined by " / ".
    ignore
        The names of rows or columns to leave out, such as ``"Total"``.
    check_sums
        Whether to refuse a last row or column that is the sum of the others, whatever its name.
    """
    if not isinstance(path, str | os.PathLike):
        _validate.refuse("path", path, "be the path of a file")
    _validate.choice("species", species, ("rows", "columns"))
    if encoding is not None and not isinstance(encoding, str):
        _validate.refuse("encoding", encoding, "name a text encoding, such as 'cp1252'")
    if decimal is not None:
        _validate.choice("decimal", decimal, (".", ","))
    if header is not None:
        header = _validate.whole("header", header)
    if labels is not None:
        labels = _validate.whole("labels", labels, least=0)
    unwanted = (
        list(ignore) if isinstance(ignore, Iterable) and not isinstance(ignore, str) else [ignore]
    )
    if not all(isinstance(name, str) for name in unwanted):
        _validate.refuse("ignore", ignore, "be a name or a list of names")

    try:
        grid = read_grid(Path(path).expanduser(), species, encoding, sheet)
        layout = lay_out(grid, header, labels, unwanted)
        return _table(layout, species, decimal, grid.usual_decimal, check_sums)
    except ValueError as error:
        raise ValueError(f"{os.fspath(path)}: {error}") from error.__cause__


def _table(
    layout: Layout, species: str, decimal: str | None, usual: str | None, check_sums: bool
) -> pd.DataFrame:
    cells, rows, columns = layout
    by_row = species == "rows"
    consumers, resources = (rows, columns) if by_row else (columns, rows)

    def place(i: int, j: int) -> str:
        return f"{rows.describe(i)}, {columns.describe(j)}"

    _rules.check_size(len(consumers.names))
    for axis in (rows, columns):
        _rules.check_names(axis, ignorable=True)
    values = _numbers.parse(cells, decimal, usual, place)
    table = values if by_row else values.T
    _rules.check_values(table, consumers, place if by_row else lambda i, j: place(j, i))
    for axis, lines in ((rows, values), (columns, values.T)):
        if check_sums and _ends_with_its_sum(lines):
            raise ValueError(
                f"{axis.describe(len(lines) - 1)} is the sum of the others, so it looks like a "
                f"total. Leave it out with {_rules.option('ignore', axis.names[-1])}, or if that "
                "is a coincidence, use check_sums=False (--no-check-sums)"
            )
    return pd.DataFrame(table, index=consumers.names, columns=resources.names)


def _ends_with_its_sum(lines: Array) -> bool:
    others, last = lines[:-1], lines[-1]
    telling = np.count_nonzero(others, axis=0) > 1
    if telling.sum() < 2 or lines.max() > 1e15:
        return False
    if np.any(lines != np.round(lines)):
        return bool(np.allclose(others.sum(axis=0), last, rtol=0.011, atol=0))  # rounded shares
    if not np.array_equal(others.sum(axis=0), last):
        return False
    # Small or round counts add up by chance. Roughly, a sum of n matches one time in n.
    unit = np.gcd.reduce(lines.astype(np.int64), axis=None)
    return bool(np.log10(last[telling] / unit).sum() >= 2)
