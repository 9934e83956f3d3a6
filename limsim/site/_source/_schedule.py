"""A course's meetings as a Markdown table, with their hours of work."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby
from urllib.parse import quote

from limsim.site._source._contents import Contents
from limsim.site._source._files import LECTURES
from limsim.site._source._hours import Minutes, in_words, is_report, minutes_of_work
from limsim.site._source._meeting import Meeting


def schedule(
    meetings: Sequence[Meeting], contents: Contents, link: Callable[[str], str], slides: str
) -> str:
    work = minutes_of_work(meetings, contents)
    rows = ["| Meeting | Work |", "|:--|:--|"]
    for week, group in groupby(zip(meetings, work, strict=True), lambda pair: pair[0].week):
        pairs = list(group)
        if week is not None:
            total = sum((minutes for _, minutes in pairs), Minutes())
            rows.append(f"| **WEEK {week}** | *{_hours(total)}* |")
        for meeting, minutes in pairs:
            heading = [f"**{as_text(meeting.title)}**", as_text(meeting.goal)]
            tasks = _tasks(meeting, contents, link, slides)
            if week is None and tasks:
                tasks.append(f"*{_hours(minutes)}*")
            rows.append(f"| {' <br>'.join(filter(None, heading))} | {' <br>'.join(tasks)} |")
    whole = f"{_hours(sum(work, Minutes()))}, for the whole plan."
    return "\n".join([*rows, "", f"{whole} Read each chapter as far as its main point."])


def as_text(words: str) -> str:
    """What a teacher wrote must not be taken for markup."""
    return re.sub(r"([\\`*_<>|\[\]${}#&%:(~+=-])", r"\\\1", " ".join(words.split()))


def _hours(minutes: Minutes) -> str:
    total = f"About {in_words(minutes.in_class + minutes.at_home)}"
    if minutes.in_class and minutes.at_home:
        return f"{total} ({in_words(minutes.in_class)} in class)"
    return total


def _tasks(
    meeting: Meeting, contents: Contents, link: Callable[[str], str], slides: str
) -> list[str]:
    def page(name: str) -> str:
        source = contents.pages[name]
        number = f"{source.number}. " if source.number else ""
        return f"[{number}{source.title}]({link(name)})"

    def lecture(name: str) -> str:
        source = (contents.root / LECTURES / f"{name}.md").read_text("utf-8-sig")
        heading = re.search(r"^# (.+)", source, re.MULTILINE)
        title = as_text(heading[1].replace("\\", "") if heading else name)
        # In HTML, since Sphinx would refuse a link to a file that it did not write.
        return f'<a href="{slides}/{quote(name)}.html">{title}</a>' if slides else title

    reports = [label for label in meeting.exercises if is_report(label, contents)]
    others = [label for label in meeting.exercises if label not in reports]
    exercises = ", ".join(f"[{contents.labels[e].text}]({link(e)})" for e in others)
    work = {
        "Read": [page(name) for name in meeting.chapters],
        "Lecture:": [lecture(name) for name in meeting.lectures],
        "Do": [page(name) for name in meeting.labs],
        "Solve": [exercises] if exercises else [],
        "Write": [f"the lab's report, [{contents.labels[e].text}]({link(e)})" for e in reports],
    }
    return [f"**{verb}** {item}" for verb, items in work.items() for item in items]
