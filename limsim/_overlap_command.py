"""``limsim overlap``: a table's overlap matrix, as CSV on standard output."""

import argparse
import sys
from pathlib import Path

# Written out, because importing limsim.field for them would make `limsim --help` load pandas.
_INDICES = ("pianka", "product", "area", "supply", "levins", "schoener")


def add_to(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Add the ``overlap`` command to a parser's subcommands."""
    parser = commands.add_parser(
        "overlap",
        help="the overlap matrix of a table of resource use",
        description="Read counts or shares of resource use, and write the overlap of every pair of "
        "species to standard output as CSV.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx file")
    parser.add_argument(
        "--species",
        required=True,
        choices=("rows", "columns"),
        help="whether the species are the file's rows or its columns",
    )
    parser.add_argument(
        "--index",
        choices=_INDICES,
        default="pianka",
        help="levins is another name for product, the effect of the column's species on the row's; "
        "schoener is another name for area (default: pianka)",
    )
    reading = parser.add_argument_group("when a message asks for them")
    reading.add_argument("--encoding", metavar="NAME", help="the code page, such as cp1252")
    reading.add_argument("--decimal", choices=(".", ","), metavar="MARK", help='"." or ","')
    reading.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    reading.add_argument("--header", type=int, metavar="ROW", help="the header's row, from 1")
    reading.add_argument("--labels", type=int, metavar="N", help="the number of columns of names")
    reading.add_argument(
        "--ignore",
        action="append",
        default=[],
        metavar="NAME",
        help="leave out this row or column; may be repeated",
    )
    reading.add_argument(
        "--no-check-sums",
        dest="check_sums",
        action="store_false",
        help="keep a last row or column that happens to be the sum of the others",
    )
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    from limsim import field

    table = field.read_table(
        options.file,
        options.species,
        encoding=options.encoding,
        decimal=options.decimal,
        sheet=options.sheet,
        header=options.header,
        labels=options.labels,
        ignore=options.ignore,
        check_sums=options.check_sums,
    )
    text = field.to_csv(field.overlap(table, options.index))
    # UTF-8 whatever the locale, which may have no way to spell the names.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.write(text)
