"""One meeting of a course."""

from dataclasses import dataclass

LECTURES = "book/lectures"


@dataclass(frozen=True)
class Meeting:
    """``chapters`` and ``labs`` are pages' names, and ``exercises`` their labels.

    ``lectures`` are paths within ``LECTURES``, without the suffix.
    """

    title: str
    goal: str
    chapters: list[str]
    labs: list[str]
    exercises: list[str]
    lectures: list[str]
    week: int | None
