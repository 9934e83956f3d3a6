"""How long a course's work takes. The teaching guide states this method."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from limsim.site._source._contents import Contents
from limsim.site._source._meeting import Meeting
from limsim.site._source._page import Page

LECTURE, LAB, REPORT, EXERCISE = 50, 120, 60, 15  # minutes
WORDS_A_MINUTE = 120
_STATED = re.compile(r"^\*About (\d+) minutes", re.MULTILINE)


@dataclass(frozen=True)
class Minutes:
    in_class: int = 0
    at_home: int = 0

    def __add__(self, other: "Minutes") -> "Minutes":
        return Minutes(self.in_class + other.in_class, self.at_home + other.at_home)


def minutes_of_work(meetings: Sequence[Meeting], contents: Contents) -> list[Minutes]:
    """For each meeting. A page counts only where it is first listed."""
    labels = contents.labels
    # A lab's report counts where it is set as an exercise, or else with its lab.
    reports = {e for meeting in meetings for e in meeting.exercises if is_report(e, contents)}
    reported = {labels[e].page for e in reports}
    seen: set[str] = set()
    work = []
    for meeting in meetings:
        chapters, labs = set(meeting.chapters) - seen, set(meeting.labs) - seen
        seen |= chapters | labs
        exercises = [e for e in meeting.exercises if not contents.pages[labels[e].page].is_lab]
        at_home = (
            sum(reading_minutes(contents.pages[name]) for name in chapters)
            + EXERCISE * len(exercises)
            + REPORT * (len(labs - reported) + len(reports.intersection(meeting.exercises)))
        )
        work.append(Minutes(LECTURE * len(meeting.lectures) + LAB * len(labs), at_home))
    return work


def reading_minutes(page: Page) -> int:
    """What the page states, or else an estimate from its length."""
    if stated := _STATED.search(page.text):
        return int(stated[1])
    prose = (cell.source for cell in page.notebook.cells if cell.cell_type == "markdown")
    return max(5, round(sum(len(text.split()) for text in prose) / WORDS_A_MINUTE))


def in_words(minutes: int) -> str:
    """From an hour upwards, to the nearest quarter."""
    if minutes < 60:
        return f"{minutes} minutes"
    hours, quarters = divmod(round(minutes / 15), 4)
    number = f"{hours}{('', '¼', '½', '¾')[quarters]}"
    return "1 hour" if number == "1" else f"{number} hours"


def is_report(exercise: str, contents: Contents) -> bool:
    return exercise.endswith("-report") and contents.pages[contents.labels[exercise].page].is_lab
