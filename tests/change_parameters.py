"""Plays a reader of a hand-out, who changes one number or reuses every name, and runs all.

    python tests/change_parameters.py overlap/mays-limit [--all] [--large]
    python tests/change_parameters.py overlap/mays-limit --names

No folded cell may give a traceback. After a change by a tenth, the lesson must also reach its
evidence, or stop with a message that was written for the reader. After reused names, nothing may
fail and no note may appear. The cells run in IPython, and figures are built but not turned into
pixels. It needs ``os.fork``.
"""

import argparse
import ast
import builtins
import contextlib
import gc
import io
import json
import os
import random
import signal
import sys
import traceback
import warnings
from pathlib import Path

import ipywidgets
import matplotlib.pyplot as plt
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

import limsim
from limsim._core._machine import GARBAGE_THRESHOLD
from limsim.notebook import _explorer, _style
from limsim.notebook._cells import Kind, Mark, _patience, _runner
from limsim.notebook._live import _display
from limsim.site._classroom._portable import portable
from limsim.site._source._contents import Contents

SMALL, LARGE = (0.9, 1.1), (10, 0.1, 0, -1)
# Sizes of arrays, seeds and digits are no parameters of a model.
NOT_PARAMETERS = {"seed", "axis", "decimals", "replicates"}


class Reader:
    """Runs cells, and remembers the tracebacks, the failures behind notes, and the notes."""

    def __init__(self):
        self.tracebacks, self.failures, self.notes, self.controls = [], [], [], []
        self._shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
        self._shell.showtraceback = lambda *given, **named: None
        self._shell.display_pub.publish = self._see
        _style.png = lambda figure: b""
        _display._output = lambda model, content: ({"text/plain": ""}, {})  # traced, but not drawn
        cell_note, widget = _runner.cell_note, _explorer._widget

        def noted(kind, changes, remarks, error):
            self.failures += [(kind, error)] * bool(error)
            return cell_note(kind, changes, remarks, error)

        def kept(slider):
            self.controls.append(widget(slider))
            return self.controls[-1]

        _runner.cell_note, _explorer._widget = noted, kept
        ipywidgets.Output.__exit__ = lambda *given: None  # which would swallow an error

    def _see(self, data, *given, **named):
        if 'class="limsim-note"' in data.get("text/html", "") and not named.get("update"):
            self.notes.append(data["text/plain"])

    def run(self, *cells):
        for code in cells:
            with contextlib.redirect_stdout(io.StringIO()):
                result = self._shell.run_cell(code)
            plt.close("all")
            if error := result.error_before_exec or result.error_in_exec:
                self.tracebacks.append((getattr(Mark.find(code), "kind", None), error))
            if isinstance(error, KeyboardInterrupt):
                return

    def click(self):
        with contextlib.redirect_stdout(io.StringIO()):
            for control in self.controls:
                control.index = (control.index + 1) % len(control.options)


def cells_of(name, solutions):
    contents = Contents(Path(__file__).parents[1])
    cells = json.loads(portable(contents, contents.pages[f"book/{name}"], solutions))["cells"]
    codes = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    return [code for code in codes if Mark.find(code).kind is not Kind.INSTALLATION]


def parameters(node):
    """Decimal numbers, and whole ones above 2."""
    if isinstance(node, ast.Constant) and type(node.value) in (int, float):
        if node.value > 2 or (isinstance(node.value, float) and node.value):
            yield node
    elif isinstance(node, ast.Subscript):
        yield from parameters(node.value)
    elif getattr(node, "arg", None) not in NOT_PARAMETERS:
        for child in ast.iter_child_nodes(node):
            yield from parameters(child)


def is_small_and_whole(number):
    return isinstance(number, int) and number < 10


def is_for_the_reader(error):
    """Whether a model or the chapter raised it on purpose."""
    last = traceback.extract_tb(error.__traceback__)[-1]
    is_ours = last.filename.startswith(str(Path(limsim.__file__).parent))
    on_purpose = is_ours and "raise" in (last.line or "")
    is_refusal = isinstance(error, ValueError | limsim.ConvergenceError)
    return (on_purpose and is_refusal) or isinstance(error, SystemExit)


def changed(code, place, factor):
    """The cell with one number multiplied, and the change in words."""
    tree = ast.parse(code)
    number = list(parameters(tree))[place]
    old = number.value
    stays_whole = isinstance(old, int) and not is_small_and_whole(old)
    number.value = round(old * factor) if stays_whole else old * factor
    line = ast.unparse(next(s for s in tree.body if s.end_lineno >= number.lineno))
    words = f"{old} -> {number.value:g} in {line[:70]!r}"
    return f"{code.splitlines()[0]}\n{ast.unparse(tree)}", words


def judge(reader, is_small):
    """The outcome in a word, with the error behind it. Capitals mean that the test fails."""
    errors = reader.tracebacks + reader.failures
    for _, error in errors:
        if isinstance(error, KeyboardInterrupt | _patience.TooSlow):
            return "SLOW" if is_small else "slow", error
    for kind, error in reader.tracebacks:
        if not kind.is_for_the_reader:
            return "BREAKS", error
    in_lesson = [error for kind, error in errors if kind is not Kind.EVIDENCE]
    if is_small and in_lesson and not any(map(is_for_the_reader, in_lesson)):
        return "BREAKS", in_lesson[0]
    if errors:
        return "stops" if reader.tracebacks else "noted", errors[0][1]
    return "runs", ""


def try_change(reader, cells, place, factor, seconds):
    """In a copy of this process, so that earlier cells need not run again. True if it went well."""
    sys.stdout.flush()
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    _patience.SECONDS = seconds
    signal.signal(signal.SIGPROF, signal.default_int_handler)  # as the reader's stop button does
    signal.setitimer(signal.ITIMER_PROF, 3 * seconds)  # an open cell has no limit of its own
    signal.alarm(30 * seconds)  # in case neither has an effect
    code, words = changed(cells[0], place, factor)
    reader.run(code, *cells[1:])
    outcome, error = judge(reader, is_small=factor in SMALL)
    print(f"{outcome}: {words}; {len(reader.notes)} notes. {error!r:.200}", flush=True)
    os._exit(outcome.isupper())


def change_numbers(options):
    reader, cells = Reader(), cells_of(options.chapter, solutions=True)
    numbers = {
        (index, place): node.value
        for index, code in enumerate(cells)
        if not code.startswith("# @title")  # so the reader sees it
        for place, node in enumerate(parameters(ast.parse(code)))
    }
    # Small whole numbers are mostly counts and powers, so they are the last resort.
    places = [place for place, value in numbers.items() if not is_small_and_whole(value)] or numbers
    changes = [(*place, by) for place in places for by in (LARGE if options.large else SMALL)]
    if not options.all:
        changes = random.Random(options.seed).sample(changes, min(options.sample, len(changes)))
    results = []
    for index, code in enumerate(cells):
        due = [change[1:] for change in changes if change[0] == index]
        results += [try_change(reader, cells[index:], *change, options.seconds) for change in due]
        if len(results) < len(changes):
            reader.run(code)
    print(f"{options.chapter}: {sum(results)} of {len(results)} changes went well")
    return results and all(results)


def overwriting(cells):
    """An answer that takes every name in these cells, and every built-in one."""
    trees = [node for code in cells for node in ast.walk(ast.parse(code))]
    names = {node.id for node in trees if isinstance(node, ast.Name)}
    names |= {name for name in dir(builtins) if name.islower() and not name.startswith("_")}
    return f"{' = '.join(sorted(names))} = 'mine'"


def reuse_names(options):
    reader, cells = Reader(), cells_of(options.chapter, solutions=False)
    answer = overwriting(cells)
    for code in cells:
        is_empty = not ast.parse(code).body
        reader.run(code + answer * is_empty, answer)
    reader.click()
    for fault in reader.tracebacks + reader.notes:
        print(f"BREAKS: {fault!r:.400}")
    print(f"{options.chapter}: {answer.count('=')} names reused, {len(reader.controls)} clicks")
    return not (reader.tracebacks or reader.notes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chapter")
    parser.add_argument("--names", action="store_true", help="reuse every name after every cell")
    parser.add_argument("--large", action="store_true", help="times 10, 0.1, 0 and -1")
    parser.add_argument("--all", action="store_true", help="every number, in every way")
    parser.add_argument("--sample", type=int, default=6, help="or else this many changes")
    parser.add_argument("--seed", default="0", help="which ones")
    parser.add_argument("--seconds", type=int, default=120, help="the limit for a folded cell")
    options = parser.parse_args()
    os.environ.pop("LIMSIM_STRICT", None)
    gc.set_threshold(GARBAGE_THRESHOLD)
    warnings.simplefilter("ignore")
    plt.switch_backend("agg")
    return 0 if (reuse_names if options.names else change_numbers)(options) else 1


if __name__ == "__main__":
    sys.exit(main())
