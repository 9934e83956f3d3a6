"""The set of files for a teacher, which is written whole or not at all."""

import os
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path

from limsim.site._classroom._quiz import _canvas, _moodle, _paper
from limsim.site._classroom._quiz._essays import Essay
from limsim.site._classroom._quiz._problems import Problem
from limsim.site._errors import BookError

ADVICE = """\
Moodle: import moodle.xml (moodle.gift has no pictures or marking schemes). A new quiz lets
students retry and shows them the answers, and no file can change that. In the quiz's settings:
  Timing > Close the quiz: set a date
  Grade > Attempts allowed: 1
  Question behaviour > How questions behave: Deferred feedback
  Review options: untick everything under "Immediately after the attempt"
    and "Later, while the quiz is still open"
Canvas: the file asks for one attempt, with responses and answers hidden. Before you publish, see
that "Let Students See Their Quiz Responses" is unticked. Tick it when everyone has finished.
Give students only sheet.html and essays.html."""


def write_quizzes(
    problems: list[Problem], essays: list[Essay], folder: Path, seed: int
) -> list[str]:
    """The files' names. A different set that is already there may be in use, so it stays."""
    if not problems:
        raise BookError("none of these chapters has a marked problem")
    files = {  # first the one with no graphs to draw, so that a refusal is quick
        "moodle.gift": lambda: _moodle.gift(problems, essays),
        "moodle.xml": lambda: _moodle.moodle_xml(problems, essays),
        "canvas.zip": lambda: _canvas.canvas_quiz(problems),
        "sheet.html": lambda: _paper.sheet(problems),
        "key.html": lambda: _paper.key(problems, seed),
    }
    if essays:
        files["canvas-essays.zip"] = lambda: _canvas.canvas_essays(essays)
        files["essays.html"] = lambda: _paper.essay_sheet(essays)
        files["essays-key.html"] = lambda: _paper.essay_key(essays)
    missing = {}
    for name, make in files.items():
        if not (path := folder / name).exists():
            missing[name] = make()
        elif path.read_bytes() != make():
            raise BookError(f"{path} holds other problems: move it away, or use another folder")
    try:
        _add_all_or_none(missing, folder)
    except OSError as error:
        raise BookError(f"nothing was written to {folder}: {error.strerror or error}") from error
    return list(files)


def _add_all_or_none(files: dict[str, bytes], folder: Path) -> None:
    def remove(path: Path) -> None:
        with suppress(OSError):  # the first error is the one to report
            path.rmdir() if path.is_dir() else path.unlink()

    if not files:
        return
    with ExitStack() as undo:
        for each in reversed([folder, *folder.parents]):
            if not each.is_dir():
                each.mkdir()
                undo.callback(remove, each)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".unfinished-") as staging:
            for name, content in files.items():
                with Path(staging, name).open("wb") as file:
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())  # a network disk may report only now that it is full
            for name in files:
                undo.callback(remove, folder / name)
                Path(staging, name).rename(folder / name)
        undo.pop_all()
