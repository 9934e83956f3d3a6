"""Which value each name has in each cell.

A kernel has one namespace, so the last cell to run decides. Here each of the book's cells keeps
what it set in a layer, and the reader's names are kept apart. The namespace is filled from those
before a cell runs. It stays the same dictionary, since functions look up their globals in it.
"""

import builtins
import contextlib
import copy
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from limsim.notebook._cells._names import with_their_globals

_IPYTHONS = re.compile(r"_+|_i+|_i?\d+|_[iod]h|__\w+__")  # its history, and a module's attributes
_ABSENT = object()


@dataclass
class Layer:
    """``lost`` are the names that the cell failed to set. ``changes`` are the cells, changed by the
    reader, on which it depends."""

    values: dict[str, Any]
    lost: set[str] = field(default_factory=set)
    changes: set[int] = field(default_factory=set)


class Scopes:
    def __init__(self, namespace: dict[str, Any], shells: dict[str, Any]) -> None:
        """``shells`` holds what IPython itself put in the namespace, such as ``exit``."""
        self._namespace = namespace
        self._base = {name: shells[name] for name in shells if not _IPYTHONS.fullmatch(name)}
        self._placed = {name: self._base[name] for name in self._base if name in namespace}
        self._layers: dict[int, Layer] = {}
        self._own: dict[str, Any] = {}
        self._copies: dict[str, tuple[Any, Any]] = {}  # the book's value, and the reader's copy

    def for_the_book(self, number: int, unless: Iterable[str] = ()) -> dict[str, Any]:
        """What the cells above ``number`` left. The reader's names only fill the gaps, ``unless``
        they are asked for."""
        spare = {name: value for name, value in self._own.items() if name not in vars(builtins)}
        wanted = {name: self._own[name] for name in with_their_globals(unless, self._own)}
        return self._stacked(spare | self._base, number) | wanted

    def for_the_reader(self, number: int) -> dict[str, Any]:
        """The reader's names, then those from above ``number``, and then those from below."""
        everything = self._stacked(self._base, max(self._layers, default=0) + 1)
        values = self._stacked(everything, number)
        for name, (original, copied) in self._copies.items():
            if values.get(name, _ABSENT) is original:
                values[name] = copied
        return values | self._own

    def lend(self, values: dict[str, Any], names: Iterable[str]) -> None:
        """Put copies among ``values``, so that ``alpha[0, 1] = 2`` cannot change the book's."""
        memo: dict[int, Any] = {}
        for name in with_their_globals(names, values) - self._own.keys() - self._base.keys():
            value = values[name]
            with contextlib.suppress(Exception):  # a module, for one, cannot be copied
                if not any(value is each for each in self._copies.get(name, ())):
                    self._copies[name] = value, copy.deepcopy(value, memo)
                values[name] = self._copies[name][1]

    def changes_behind(self, number: int, names: set[str]) -> set[int]:
        """The changed cells on which these names depend, as cell ``number`` sees them."""
        changes: set[int] = set()
        for layer in reversed(self._above(number)):
            if given := names & (layer.values.keys() | layer.lost):
                changes |= layer.changes
                names = names - given
        return changes

    def record(self, number: int, layer: Layer) -> None:
        self._layers[number] = layer

    def keep(self, values: dict[str, Any]) -> None:
        self._own |= values

    def forget(self, own: Iterable[str], copies: Iterable[str] = ()) -> None:
        for name in own:
            self._own.pop(name, None)
        for name in copies:
            self._copies.pop(name, None)

    def place(self, values: dict[str, Any]) -> None:
        for name in self.present().keys() - values.keys():
            del self._namespace[name]
        self._namespace.update(values)
        self._placed = values

    def present(self) -> dict[str, Any]:
        items = list(self._namespace.items())
        return {name: value for name, value in items if not _IPYTHONS.fullmatch(name)}

    def newly_set(self) -> dict[str, Any]:
        """Since the namespace was last filled."""
        return {
            name: value
            for name, value in self.present().items()
            if self._placed.get(name, _ABSENT) is not value
        }

    def deleted(self) -> set[str]:
        return self._placed.keys() - self._namespace.keys()

    @contextlib.contextmanager
    def visiting(self, number: int, keeping: Iterable[str] = ()) -> Iterator[None]:
        """For a while, have the names as they were at the end of that cell."""
        present, placed = self.present(), self._placed
        try:
            kept = {name: present[name] for name in keeping if name in present}
            self.place(self.for_the_book(number + 1) | kept)
            yield
        finally:
            self.place(present)
            self._placed = placed

    def _above(self, number: int) -> list[Layer]:
        return [self._layers[each] for each in sorted(self._layers) if each < number]

    def _stacked(self, bottom: dict[str, Any], number: int) -> dict[str, Any]:
        values = dict(bottom)
        for layer in self._above(number):
            values |= layer.values
            for name in layer.lost:  # or an older value would pass for the one that is missing
                values.pop(name, None)
        return values
