"""``limsim notebooks``: the chapters as files for a class. This needs no extra."""

import hashlib
import json
import re
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path

from limsim.site._classroom._portable import CREDIT, GLOSSARY_FILE, portable, text_notebook
from limsim.site._classroom._wheel import WHEEL, wheel
from limsim.site._errors import BookError
from limsim.site._source._contents import Contents
from limsim.site._source._course import Course
from limsim.site._source._page import GLOSSARY

# What we last wrote, which is how a reader's changes are told from the book's own. Every later
# release must read format 1: {"format": 1, "files": {path: {"sha256": ..., "solutions": ...}}}.
_MANIFEST = ".limsim-notebooks.json"
_FORMAT = 1

_START = "start.ipynb"  # JupyterLab would open a .md file as raw text
# Read before anything is installed, and so perhaps as plain text.
_INSTALLING = rf"""# Getting started

## On your own computer

You need Python 3.11 or later, and the internet the first time. (A Mac with an
Intel processor needs 3.13 at most, and Windows on Arm needs 3.12 at least.)
Open a terminal in this folder.

On macOS or Linux, type:

```sh
python3 -m venv .venv
.venv/bin/pip install -r requirements.txt
.venv/bin/jupyter lab {_START}
```

On Windows, type:

```bat
py -m venv .venv
.venv\Scripts\pip install -r requirements.txt
.venv\Scripts\jupyter lab {_START}
```

Your browser then shows the list of notebooks. Next time, type only the last line.

## In VS Code

Type the first two of those three lines. Then open this folder in VS Code, open
a notebook, and choose `.venv` as its kernel.

## In Google Colab

Upload one notebook, and run all its cells. If the first cell says that limsim
is missing, upload the file `{WHEEL}` from this
folder too (under Files), and run the cells again."""
_USING = """Open a notebook, and choose **Run**, then **Run All Cells**. Plotting code is \
collapsed: click it to read it. Change any number and run again. Where the text no longer fits \
your numbers, a blue note says so."""


@dataclass
class Outcome:
    """Paths within the folder. ``with_solutions`` are left from a run that kept the solutions."""

    written: list[str] = field(default_factory=list)
    current: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    with_solutions: list[str] = field(default_factory=list)


def write_handouts(
    contents: Contents, folder: Path, solutions: bool, course: Course | None, address: str = ""
) -> Outcome:
    """Write each file that is missing, or that is as an earlier run left it.

    ``address`` is that of the book's website, if it is known.
    """
    if folder.exists() and not folder.is_dir():
        raise BookError(f"{folder} is a file, and the notebooks need a folder")
    record = _read_manifest(folder / _MANIFEST)
    chapters = {
        page.handout: portable(contents, page, solutions, address)
        for page in contents.pages.values()
        if page.handout and page.name in contents.chosen
    }
    files = chapters | _front_pages(contents, course, address) | _installation(contents.root)

    outcome = Outcome()
    folder.mkdir(parents=True, exist_ok=True)
    try:
        for name, content in files.items():
            path = folder / name
            found = _digest(path.read_bytes()) if path.is_file() else "not a file"
            if found == _digest(content):
                outcome.current.append(name)
            elif path.is_symlink() or (
                path.exists() and found != record.get(name, {}).get("sha256")
            ):
                outcome.kept.append(name)
                continue
            else:
                _write(path, content)
                outcome.written.append(name)
            record[name] = {
                "sha256": _digest(content),
                "solutions": solutions and name in chapters,
            }
    finally:
        manifest = json.dumps({"format": _FORMAT, "files": record}, indent=1)
        _write(folder / _MANIFEST, manifest.encode())
    if not solutions:
        outcome.with_solutions = [
            name
            for name, was in record.items()
            if was.get("solutions") and (folder / name).exists()
        ]
    return outcome


def _read_manifest(path: Path) -> dict[str, dict[str, object]]:
    """Without a readable manifest, every file that differs from ours counts as changed."""
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] > _FORMAT:
            raise BookError(f"a later limsim wrote {path.parent}: upgrade, or use another folder")
        return {name: dict(entry) for name, entry in manifest["files"].items()}
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def _installation(root: Path) -> dict[str, bytes]:
    """The package itself, and the versions of the others that the book was checked with."""
    lock = root / "constraints.txt"
    return {
        WHEEL: wheel(root),
        "constraints.txt": lock.read_bytes() if lock.exists() else b"",
        "requirements.txt": f"-c constraints.txt\n./{WHEEL}[lab]\n".encode(),
    }


def _front_pages(contents: Contents, course: Course | None, address: str) -> dict[str, bytes]:
    """The README, the same list of work as a notebook, and the glossary."""
    files, notes = {}, [_USING]
    if glossary := contents.pages.get(GLOSSARY):
        # A notebook cannot show a definition list.
        text = re.sub(r"(?m)^(.+)\n: ", r"**\1.** ", glossary.text)
        files[GLOSSARY_FILE] = portable(contents, replace(glossary, text=text), solutions=False)
        notes.append(f"The [glossary]({GLOSSARY_FILE}) explains the terms and symbols.")
    if address:
        notes.append(f"The book's website is <{address}>.")
    title, _, work = _list_of_work(contents, course).partition("\n\n")
    start = "\n\n".join([title, " ".join(notes), work, CREDIT])
    return files | {
        "README.md": f"{_INSTALLING}\n\n{start}\n".encode(),
        _START: text_notebook(start),
    }


def _list_of_work(contents: Contents, course: Course | None) -> str:
    """A chapter's file has no number in its name, so the name is given beside the number."""

    def file(target: str) -> str:
        name = target if target in contents.pages else contents.labels[target].page
        return contents.pages[name].handout or ""

    chapters = [page for page in contents.pages.values() if page.handout]
    sections = ["# Limiting Similarity"]
    for part, pages in groupby(chapters, lambda page: page.part):
        lines = [
            f"{f'{page.number}.' if page.number else '-'} [{page.title}]({page.handout})"
            for page in pages
        ]
        sections += [f"## {part}"] * bool(part) + ["\n".join(lines)]
    text = course.front_page(contents, file) if course else "\n\n".join(sections)
    for page in chapters:
        link = f"{page.title}]({page.handout})"
        text = text.replace(link, f"{link} (`{page.handout}`)")
    return text


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _write(path: Path, content: bytes) -> None:
    """Whole or not at all: half a file would pass for one that a reader had changed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    partial.replace(path)
