"""The ``limsim`` command."""

import argparse
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from limsim import __version__
from limsim.site._sources import BookError

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    options = _parser().parse_args(arguments)
    try:
        options.run(options)
    except (BookError, OSError, ValueError) as error:
        print(f"limsim: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("limsim: interrupted", file=sys.stderr)
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="limsim", description="The executable book Limiting Similarity, and its tools."
    )
    parser.add_argument("--version", action="version", version=f"limsim {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    build = commands.add_parser("build", help="run, check and render the book")
    build.add_argument(
        "--output",
        type=Path,
        default=Path("_build"),
        metavar="DIR",
        help="write the site to DIR/html and keep the cache in DIR/cache (default: _build)",
    )
    build.add_argument(
        "--only",
        type=Path,
        nargs="+",
        default=(),
        metavar="PAGE",
        help="preview just these pages, in DIR/preview",
    )
    build.set_defaults(run=_build)
    return parser


def _build(options: argparse.Namespace) -> None:
    if not all(map(find_spec, ("jupyter_book", "sphinx_exercise", "sphinx_proof"))):
        raise BookError(
            "building needs the 'book' extra. Install limsim again with it: "
            "in a checkout, pip install '.[book]'"
        )
    from limsim.site._build import build

    print(f"The book is built. Open {build(options.output, options.only).as_uri()}")
