"""One meeting of a course."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Meeting:
    """``chapters`` and ``labs`` are pages' names, and ``exercises`` their labels.

    ``lectures`` are keys of ``lecture_sources``.
    """

    title: str
    goal: str
    chapters: list[str]
    labs: list[str]
    exercises: list[str]
    lectures: list[str]
    week: int | None
