"""Finding the book's sources, and its cache."""

from pathlib import Path

from limsim.site._errors import BookError

PACKAGE = Path(__file__).parents[2]
LECTURES = "book/lectures"


def package_files() -> list[tuple[str, Path]]:
    """The files and folders of limsim, less the book, each with its name within the package."""
    paths = {path.relative_to(PACKAGE): path for path in sorted(PACKAGE.rglob("*"))}
    return [
        (name.as_posix(), path)
        for name, path in paths.items()
        if not {"__pycache__", "_book"} & set(name.parts)
    ]


def find_book() -> Path:
    """The book that the current folder is part of, or else the one that came with limsim."""
    here = Path.cwd()
    for folder in (here, *here.parents, PACKAGE / "_book", PACKAGE.parent):
        config = folder / "_config.yml"
        if config.is_file() and b"limsim.site" in config.read_bytes():
            return folder
    raise BookError("the book's sources are missing from this installation of limsim")


def cache_folder(output: Path) -> Path:
    """The one folder that ``jupyter-book clean`` spares, unless there is one named "cache"."""
    return output / ("cache" if (output / "cache").is_dir() else ".jupyter_cache/limsim")


def lecture_sources(root: Path) -> dict[str, Path]:
    """The book's lectures. That of a lesson has the lesson's name."""
    folder = root / LECTURES
    paths = sorted(folder.rglob("*.md"))
    return {path.relative_to(folder).with_suffix("").as_posix(): path for path in paths}
