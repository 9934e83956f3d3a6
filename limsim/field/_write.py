"""CSV that a spreadsheet can open safely."""

import csv
import io

import pandas as pd

from limsim import _validate


def to_csv(results: pd.DataFrame | pd.Series) -> str:
    """A table or a result as CSV text, with numbers at full precision.

    A spreadsheet runs any cell that begins with ``=``, ``+``, ``-`` or ``@`` as a formula. Here
    such a name is written after an apostrophe, so that it stays text. ``DataFrame.to_csv`` takes
    no such care.
    """
    if not isinstance(results, pd.DataFrame | pd.Series):
        _validate.refuse("results", results, "be a pandas DataFrame or Series")
    frame = pd.DataFrame(results)
    header = [frame.index.name or "species", *frame.columns]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in (header, *frame.itertuples(name=None)):
        cells = [_inert(cell) if isinstance(cell, str) else cell for cell in row]
        writer.writerow(cells)
    return text.getvalue()


def _inert(name: str) -> str:
    # Where the separator is a semicolon, a spreadsheet starts a new cell after each one.
    pieces = " ".join(name.split()).split(";")
    risky = ("=", "+", "-", "@")
    return ";".join(
        f"'{piece}" if piece.lstrip(' "').startswith(risky) else piece for piece in pieces
    )
