"""A table offered as a CSV file, for readers who work in R or a spreadsheet."""

import base64
import html
import re

import pandas as pd

from limsim._core import _validate
from limsim.notebook._output import emit, require_text, to_html, to_markdown

# The link holds the file. The site finds it by this pattern, and stores the file beside the page.
LINK = re.compile(r'<a download="(?P<name>[^"]+)" href="data:text/csv;base64,(?P<data>[^"]*)">')
_NAME = re.compile(r"[a-z0-9][a-z0-9_-]*\.csv")
_ROWS_SHOWN = 3


def offer_table(table: pd.DataFrame, name: str, description: str, *, credit: str = "") -> None:
    """Show a link that downloads ``table`` as the CSV file ``name``, with its size and first rows.

    The index comes first, unless it is only unnamed row numbers. ``credit`` gives the data's source
    and licence. On the site, the file lies in the same folder as the page.
    """
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        _validate.refuse("name", name, "be small letters, digits, - and _, and end in .csv")
    require_text("description", description)
    table = _flat(table)
    content = table.to_csv(index=False, lineterminator="\n").encode()
    rows, columns = table.shape
    size = f"{rows:,} row{'s' * (rows != 1)}, {columns} column{'s' * (columns != 1)}"
    size += f", {max(round(len(content) / 1000), 1):,} kB"
    head = [list(table.columns)]
    head += [list(map(_brief, row)) for row in table.head(_ROWS_SHOWN).itertuples(index=False)]
    emit(
        {
            "text/html": '<div class="limsim-download">'
            f'<p><a download="{name}" href="data:text/csv;base64,'
            f'{base64.b64encode(content).decode()}">Download {name}</a> ({size})</p>'
            f"<p>{to_html(description)}</p>{_html_table(head, name)}"
            + f"<p><small>{to_html(credit)}</small></p>" * bool(credit)
            + "</div>",
            "text/markdown": f"**The file `{name}`** ({size}) is on this page of the website. "
            f"{to_markdown(description)}\n\n{_markdown_table(head)}\n\n{to_markdown(credit)}",
            "text/plain": f"{name} ({size}). {description} {credit}".strip(),
        }
    )


def _flat(table: pd.DataFrame) -> pd.DataFrame:
    """With one row of headings, and no text that a spreadsheet would run as a formula."""
    if not isinstance(table, pd.DataFrame) or table.empty or table.columns.nlevels > 1:
        _validate.refuse("table", table, "be a pandas table with rows, and one row of headings")
    only_counts_rows = table.index.name is None and pd.api.types.is_integer_dtype(table.index)
    table = table.reset_index(drop=only_counts_rows)
    for cell in (*table.columns, *table.select_dtypes(exclude="number").to_numpy().flat):
        if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
            _validate.refuse("text in the table", cell, "not begin with =, +, - or @")
    return table.rename(columns=str)


def _brief(value: object) -> str:
    if isinstance(value, float):
        return "" if pd.isna(value) else f"{value:.6g}"
    return str(value)


def _html_table(rows: list[list[str]], name: str) -> str:
    head, *body = (
        "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"
        for row, tag in zip(rows, ["th"] + ["td"] * _ROWS_SHOWN, strict=False)
    )
    return (
        f'<div class="limsim-scroll" tabindex="0" role="group" aria-label="First rows of {name}">'
        f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table></div>"
    )


def _markdown_table(rows: list[list[str]]) -> str:
    head, *body = (list(map(to_markdown, row)) for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, [":--"] * len(head), *body))
