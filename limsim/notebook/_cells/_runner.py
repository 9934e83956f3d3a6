"""Runs each cell with its own names, and turns a folded cell's failure into a note."""

import ast
import linecache
import sys
import threading
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, field
from types import FrameType
from typing import Any

import matplotlib.pyplot as plt
from IPython.core.getipython import get_ipython

from limsim.notebook._cells import _patience
from limsim.notebook._cells._marks import Kind, Mark, read_listing
from limsim.notebook._cells._names import assigned, needed
from limsim.notebook._cells._notes import Change, cell_note, untested
from limsim.notebook._cells._scopes import Layer, Scopes
from limsim.notebook._gentle import gathering, remark
from limsim.notebook._output import emit

_GUARD = "__limsim_folded_cell__"
_LONGER = 4  # how much more time a cell gets after each time that it ran out


def take_charge(caller: FrameType) -> None:
    """Watch this cell and all later ones, if ``caller`` is the first cell of a hand-out."""
    shell = get_ipython()
    code = "".join(linecache.getlines(caller.f_code.co_filename))
    if shell is None or caller.f_globals is not shell.user_ns or not (mark := Mark.find(code)):
        return
    runner = _runner() or _Runner(shell, mark, code)
    runner.originals = {
        number: ast.parse(shell.transform_cell(text)) for number, text in read_listing(code).items()
    }


def resumption() -> Callable[[], AbstractContextManager[None]]:
    """A context in which to go on with the running cell's work later, as after a click."""
    runner = _runner()
    mark = runner.cell.mark if runner and runner.cell else None
    if runner and mark and not mark.kind.is_for_the_reader:
        return lambda: runner.resuming(mark)
    return nullcontext


def the_books_names() -> AbstractContextManager[None]:
    """A context for the book's code that an answer calls, such as a lab's key."""
    runner = _runner()
    return runner.outside_the_answer() if runner else nullcontext()


def _runner() -> "_Runner | None":
    watchers = getattr(get_ipython(), "ast_transformers", [])
    return next((each for each in watchers if isinstance(each, _Runner)), None)


@dataclass
class _Cell:
    """The one that is running. A cell that the reader inserted has no mark."""

    mark: Mark | None
    statements: list[ast.stmt] | None = None  # until it has been parsed
    changes: set[int] = field(default_factory=set)
    lost: set[str] = field(default_factory=set)
    text: str | None = None


class _Runner:
    """IPython calls ``_begin``, then ``visit`` if the cell can be parsed, and then ``_end``."""

    def __init__(self, shell: Any, mark: Mark, code: str) -> None:
        self.originals: dict[int, ast.Module] = {}
        self._namespace = shell.user_ns
        self._scopes = Scopes(shell.user_ns, shell.user_ns_hidden)
        self._changes: dict[int, Change] = {}
        self._overruns: Counter[int] = Counter()
        self._reached = mark.number  # where a cell that the reader inserted is taken to be
        # JupyterLab may handle a click in another thread, while a cell is running.
        self._turn = threading.RLock()
        self._turn.acquire()

        statements = ast.parse(code).body
        self.cell: _Cell | None = _Cell(mark, statements)
        earlier, imported = self._scopes.newly_set(), assigned(statements)
        self._scopes.keep({name: earlier[name] for name in earlier.keys() - imported})
        so_far = {name: earlier[name] for name in earlier.keys() & imported}
        self._scopes.place(self._scopes.for_the_book(mark.number) | so_far)

        shell.ast_transformers.append(self)
        shell.events.register("pre_run_cell", self._begin)
        shell.events.register("post_run_cell", self._end)

    def _begin(self, info: Any) -> None:
        if self.cell is None:  # or else a magic, such as %%capture, is running a cell within a cell
            self._turn.acquire()
            self.cell = _Cell(Mark.find(info.raw_cell), text=info.raw_cell)

    def visit(self, tree: ast.Module) -> ast.Module:
        cell, scopes = self.cell, self._scopes
        if cell is None or cell.statements is not None:  # a silent request, or a magic's code
            return tree
        cell.statements = tree.body
        self._keep_the_readers()  # which a widget may have set since the last cell
        scopes.place(self._names_for(cell.mark, tree))
        if cell.mark is None:
            return tree
        number, kind = cell.mark
        cell.changes = scopes.changes_behind(number, needed(tree.body))
        if kind is Kind.OPEN:
            self._changes.pop(number, None)
            self._overruns.clear()
            if ast.dump(original := self.originals.get(number, tree)) != ast.dump(tree):
                self._changes[number] = Change(number, original, tree)
                cell.changes.add(number)
        if kind.is_for_the_reader:
            return tree
        self._namespace[_GUARD] = self._run_folded
        return ast.parse(f"{_GUARD}()")

    def _names_for(self, mark: Mark | None, tree: ast.Module) -> dict[str, Any]:
        scopes, reads = self._scopes, needed(tree.body)
        if mark is None or (mark.kind is Kind.ANSWER and mark.number not in self.originals):
            values = scopes.for_the_reader(mark.number if mark else self._reached + 1)
            scopes.lend(values, reads)
            return values
        # What the reader has typed into one of the book's cells means the reader's own names.
        typed = reads - needed(self.originals.get(mark.number, tree).body)
        values = scopes.for_the_book(mark.number, unless=typed)
        if mark.kind is Kind.ANSWER:
            scopes.lend(values, typed)
        return values

    def _end(self, result: Any) -> None:
        cell = self.cell
        if cell is None or (result and cell.text not in (None, result.info.raw_cell)):
            return
        try:
            if cell.statements is not None:
                self._record(cell, cell.statements, succeeded=bool(result and result.success))
                self._scopes.place(self._scopes.for_the_reader(self._reached + 1))
        finally:
            self.cell = None
            self._turn.release()

    def _record(self, cell: _Cell, statements: list[ast.stmt], succeeded: bool) -> None:
        scopes, present = self._scopes, self._scopes.present()
        values = scopes.newly_set()
        if succeeded:  # a name counts even if it was given the value that it already had
            values |= {name: present[name] for name in assigned(statements) & present.keys()}
        if cell.mark is None or cell.mark.kind is Kind.ANSWER:
            self._keep_the_readers()
            scopes.keep(values)
        if cell.mark is None:
            return
        number, kind = cell.mark
        if kind is Kind.ANSWER:
            values = {name: values[name] for name in self._handed_on(number) & values.keys()}
        scopes.record(number, Layer(values, cell.lost, cell.changes))
        if kind.is_for_the_reader:
            scopes.forget(own=values, copies=needed(statements) if kind is Kind.OPEN else ())
        if kind is not Kind.EVIDENCE:
            self._reached = number
        if succeeded and number in self._changes:
            self._changes[number].show()

    def _keep_the_readers(self) -> None:
        self._scopes.forget(own=self._scopes.deleted())
        self._scopes.keep(self._scopes.newly_set())

    def _run_folded(self) -> Any:
        """Stands in for a folded cell's code, and returns the value of its last expression."""
        cell, filename = self.cell, sys._getframe(1).f_code.co_filename
        assert cell and cell.mark and cell.statements is not None
        waiting, value = list(cell.statements), None
        try:
            with self._noting(cell.mark, cell.changes):
                while waiting:
                    value = self._run_statement(waiting[0], filename, cell.mark.kind)
                    del waiting[0]
        except KeyboardInterrupt:  # which must still stop "Run All"
            raise KeyboardInterrupt from None
        finally:
            done = cell.statements[: len(cell.statements) - len(waiting)]
            cell.lost = assigned(waiting) - assigned(done)
        return None if waiting else value

    def _run_statement(self, statement: ast.stmt, filename: str, kind: Kind) -> Any:
        if not isinstance(statement, ast.Expr):
            exec(compile(ast.Module([statement], []), filename, "exec"), self._namespace)
            return None
        try:
            return eval(compile(ast.Expression(statement.value), filename, "eval"), self._namespace)
        except Exception:
            if kind is not Kind.EVIDENCE:
                raise
            remark(untested(statement))  # the next check does not depend on this one
            return None

    def outside_the_answer(self) -> AbstractContextManager[None]:
        mark = self.cell.mark if self.cell else None
        if mark is None:
            return self._scopes.visiting(self._reached)
        if mark.kind is Kind.ANSWER:
            return self._scopes.visiting(mark.number - 1, keeping=self._handed_on(mark.number))
        return nullcontext()

    def _handed_on(self, number: int) -> set[str]:
        """Later cells get from an answer only what the book's version of its cell sets."""
        return assigned(self.originals[number].body) if number in self.originals else set()

    @contextmanager
    def resuming(self, mark: Mark) -> Iterator[None]:
        with self._turn, self._scopes.visiting(mark.number):
            changes = self._scopes.changes_behind(mark.number + 1, set(self._namespace))
            with self._noting(mark, changes, is_resumed=True):
                yield

    @contextmanager
    def _noting(self, mark: Mark, numbers: set[int], is_resumed: bool = False) -> Iterator[None]:
        changes = [self._changes[each] for each in sorted(numbers & self._changes.keys())]
        seconds = _patience.SECONDS * _LONGER ** self._overruns[mark.number]
        figures, failure = set(plt.get_fignums()), None
        with gathering() as remarks, warnings.catch_warnings(action="ignore"):
            try:
                with _patience.time_limit(seconds) if changes else nullcontext():
                    yield
            except BaseException as error:
                failure = error
                for unfinished in set(plt.get_fignums()) - figures:
                    plt.close(unfinished)
        self._overruns[mark.number] += isinstance(failure, _patience.TooSlow)
        said = cell_note(mark.kind, changes, remarks, failure)
        if said and (failure or not is_resumed):
            emit(said)
        if not is_resumed:
            for change in changes:
                change.set_effects(mark.number, remarks)
        if isinstance(failure, KeyboardInterrupt):
            raise failure
