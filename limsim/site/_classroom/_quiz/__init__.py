"""``limsim questions``: the bank in ``book/problems``, as files for Moodle, Canvas and paper."""

from limsim.site._classroom._quiz._graph import Graph
from limsim.site._classroom._quiz._problems import Choice

__all__ = ["Choice", "Graph"]
