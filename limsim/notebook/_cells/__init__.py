"""Keeps a handed-out notebook working, whatever its reader changes or answers.

The hand-out numbers its cells in comments (``_marks``). Each cell then runs with the names that the
cells above it left (``_scopes``), and a folded cell that fails leaves a note (``_runner``).
"""

from limsim.notebook._cells._marks import Kind, Mark, listing
from limsim.notebook._cells._names import assigned, needed
from limsim.notebook._cells._runner import resumption, take_charge, the_books_names

__all__ = [
    "Kind",
    "Mark",
    "assigned",
    "listing",
    "needed",
    "resumption",
    "take_charge",
    "the_books_names",
]
