"""The ``limsim`` command."""

import argparse
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from limsim import __version__
from limsim.cli import _overlap, _slides
from limsim.site._errors import BookError
from limsim.site._source._files import find_book
from limsim.site._web._repository import web_address

if TYPE_CHECKING:
    from limsim.site._source._contents import Contents
    from limsim.site._source._course import Course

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
        help="write the site to DIR/html, and keep the cache under DIR (default: _build)",
    )
    selection = build.add_mutually_exclusive_group()
    _add_course_option(selection)
    selection.add_argument(
        "--only",
        type=Path,
        nargs="+",
        default=(),
        metavar="PAGE",
        help="preview just these pages, such as book/overlap/mays-limit.md, in DIR/preview",
    )
    build.add_argument(
        "--no-solutions",
        dest="solutions",
        action="store_false",
        help="leave the exercises' solutions out of all that is built",
    )
    build.add_argument(
        "--slides",
        action="store_true",
        help="also write the lectures, and each study's pack of figures, in DIR/html/slides",
    )
    build.add_argument(
        "--pdf", action="store_true", help="also write DIR/limiting-similarity.pdf, through TeX"
    )
    build.add_argument(
        "--repository",
        metavar="URL",
        help="where Binder is to fetch the book (default: GitHub Actions' repository, "
        "or a GitHub remote; with neither, there are no launch buttons)",
    )
    build.set_defaults(run=_build)

    notebooks = commands.add_parser(
        "notebooks",
        help="write the chapters as .ipynb files for a class",
        description="Write the chapters as .ipynb files. A file that was changed is left alone.",
    )
    notebooks.add_argument("folder", type=Path, metavar="DIR", help="where to write them")
    notebooks.add_argument(
        "--solutions", action="store_true", help="keep the solutions, in place of empty cells"
    )
    _add_course_option(notebooks)
    notebooks.add_argument(
        "--address",
        metavar="URL",
        help="the book's website, from which a notebook on its own can install limsim",
    )
    notebooks.set_defaults(run=_notebooks)

    questions = commands.add_parser(
        "questions", help="write marked problems and essays for Moodle, Canvas and paper"
    )
    questions.add_argument("folder", type=Path, metavar="DIR", help="where to write them")
    questions.add_argument(
        "--seed", type=int, required=True, metavar="N", help="a number to keep from the students"
    )
    _add_course_option(questions)
    questions.set_defaults(run=_questions)

    _slides.add_to(commands)
    _overlap.add_to(commands)
    return parser


def _add_course_option(command: Any) -> None:
    command.add_argument(
        "--course",
        metavar="NAME|FILE",
        help="just this course: core, lecture, three-weeks, semester, or a YAML file of your own",
    )


def _book_and_course(options: argparse.Namespace) -> tuple["Contents", "Course | None"]:
    from limsim.site._source._contents import Contents
    from limsim.site._source._course import load_course

    contents = Contents(find_book())
    course = None if options.course is None else load_course(options.course, contents)
    if course:
        contents.choose(course.pages)
        for caution in course.cautions:
            print(f"limsim: {caution}", file=sys.stderr)
    return contents, course


def _build(options: argparse.Namespace) -> None:
    if not all(map(find_spec, ("jupyter_book", "sphinx_exercise", "pptx"))):
        raise BookError(
            "building needs the 'book' extra. Install limsim again with it: "
            "in a checkout, pip install '.[book]'"
        )
    repository = "" if options.repository is None else web_address(options.repository)
    if options.course is not None:
        _book_and_course(options)  # a mistake in it is reported before Sphinx loads
    from limsim.site._build import build

    for path in build(
        options.output,
        options.only,
        repository,
        options.pdf,
        course=options.course or "",
        solutions=options.solutions,
        slides=options.slides,
    ):
        if path.suffix == ".pdf":
            print(f"The PDF is {path}")
        elif path.parent.name == "slides":
            print(f"The slides are at {path.as_uri()}", flush=True)
        else:
            print(f"The book is built. Open {path.as_uri()}", flush=True)


def _notebooks(options: argparse.Namespace) -> None:
    from limsim.site._classroom._handouts import write_handouts
    from limsim.site._classroom._installer import site_address

    address = "" if options.address is None else site_address(options.address)
    contents, course = _book_and_course(options)
    done = write_handouts(contents, options.folder, options.solutions, course, address)
    print(
        f"{options.folder}, {'with' if options.solutions else 'without'} solutions: "
        f"{len(done.written)} written, {len(done.current)} up to date, {len(done.kept)} kept."
    )
    for name in done.kept:
        print(f"Kept {name}, which was changed. Move it away to get a fresh copy.")
    for name in done.with_solutions:
        print(f"limsim: {name} is from an earlier run, and has the solutions", file=sys.stderr)


def _questions(options: argparse.Namespace) -> None:
    from limsim.site._classroom._quiz._essays import read_essays
    from limsim.site._classroom._quiz._files import ADVICE, write_quizzes
    from limsim.site._classroom._quiz._problems import VARIANTS, make_problems

    contents, _ = _book_and_course(options)
    essays, problems = read_essays(contents), make_problems(contents, options.seed)
    names = ", ".join(write_quizzes(problems, essays, options.folder, options.seed))
    print(
        f"{options.folder}: {len(problems)} problems, {VARIANTS} variants of each, "
        f"and {len(essays)} essay{'s' * (len(essays) != 1)}, in {names}.\n\n{ADVICE}"
    )
