"""``limsim slides``: a lecture of a teacher's own."""

import argparse
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from limsim.site._errors import BookError
from limsim.site._source._files import cache_folder, find_book, lecture_sources


def add_to(commands: Any) -> None:
    slides = commands.add_parser(
        "slides",
        help="turn a lecture's Markdown file into a web page and a PowerPoint file",
        description="Write LECTURE as one web page, and as a PowerPoint file. The chapters whose "
        "figures it shows are run once, and cached in _build.",
    )
    slides.add_argument(
        "lecture", metavar="LECTURE", help="a Markdown file, or one of ours, such as course/niches"
    )
    slides.add_argument("folder", type=Path, metavar="DIR", help="where to write them")
    slides.add_argument(
        "--replace", action="store_true", help="overwrite the two files, if they are there already"
    )
    slides.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> None:
    if not all(map(find_spec, ("nbclient", "pptx"))):
        raise BookError("slides need the 'book' extra. In a checkout, pip install '.[book]'")
    from limsim.site._run._cache import Cache
    from limsim.site._slides._exhibits import Exhibits
    from limsim.site._slides._reader import read_lecture
    from limsim.site._slides._write import render, summary
    from limsim.site._source._contents import Contents

    root = find_book()
    own = lecture_sources(root)
    source = Path(options.lecture) if Path(options.lecture).is_file() else own.get(options.lecture)
    if source is None:
        raise BookError(f"LECTURE is a file or one of {', '.join(own)}, got {options.lecture!r}")
    page = options.folder / f"{source.stem}.html"
    for path in (page, page.with_suffix(".pptx")):
        if path.exists() and (not options.replace or path.samefile(source)):
            raise BookError(
                f"{path} exists, and may hold your edits. To overwrite it, add --replace"
            )
    lecture = read_lecture(source, Exhibits(Contents(root), Cache(cache_folder(Path("_build")))))
    options.folder.mkdir(parents=True, exist_ok=True)
    files = render(lecture, page)
    with TemporaryDirectory(dir=options.folder) as staging:  # a full disk spares the old files
        for path, content in files.items():
            Path(staging, path.name).write_bytes(content)
        for path in files:
            Path(staging, path.name).replace(path)
    print(f"{page} and {page.with_suffix('.pptx')}: {summary(lecture)}.")
