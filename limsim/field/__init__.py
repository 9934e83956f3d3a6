"""Overlap, breadth and separation, estimated from observations.

A *table* is a pandas DataFrame with a row for each species and a column for each resource. Its
entries are counts or shares: only the proportions within a row matter, except to the bootstrap.
"""

from limsim.field._bootstrap import Interval, Intervals, bootstrap
from limsim.field._indices import INDICES, breadth, least_eigenvalue, overlap
from limsim.field._individuals import Utilization
from limsim.field._read import read_table
from limsim.field._write import to_csv

__all__ = [
    "INDICES",
    "Interval",
    "Intervals",
    "Utilization",
    "bootstrap",
    "breadth",
    "least_eigenvalue",
    "overlap",
    "read_table",
    "to_csv",
]
