"""A course: a YAML file of meetings, each with its lectures, chapters, labs and exercises."""

import csv
import difflib
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

import yaml

from limsim.site._errors import BookError
from limsim.site._source._contents import Contents, Label
from limsim.site._source._files import LECTURES, lecture_sources
from limsim.site._source._meeting import Meeting
from limsim.site._source._schedule import as_text, schedule

# Every later release must read them all. Only format 1 can name an exercise by a number.
_FORMATS = ("1", "2")
_NEWER = ("lectures", "week")  # keys that format 1 lacks
_NUMBERS = "book/courses/format-1-numbers.csv"
_MOST_BYTES, _MOST_ENTRIES = 100_000, 200


@dataclass(frozen=True)
class Course:
    """``cautions`` name exercises that refer to a chapter which has not been read by then."""

    title: str
    about: str
    meetings: list[Meeting]
    cautions: list[str]

    @property
    def pages(self) -> set[str]:
        return {name for meeting in self.meetings for name in meeting.chapters + meeting.labs}

    @property
    def lectures(self) -> list[str]:
        """In the order in which they are first given."""
        return list(dict.fromkeys(name for meeting in self.meetings for name in meeting.lectures))

    def front_page(self, contents: Contents, link: Callable[[str], str], slides: str = "") -> str:
        table = self.schedule(contents, link, slides)
        parts = [f"# {as_text(self.title)}", as_text(self.about), table]
        return "\n\n".join(filter(None, parts))

    def schedule(self, contents: Contents, link: Callable[[str], str], slides: str = "") -> str:
        """Markdown. ``link`` gives the address of a page, or of an exercise's label.

        ``slides`` is the address of the folder of slides, if there is one.
        """
        return schedule(self.meetings, contents, link, slides)


def load_course(given: str, contents: Contents) -> Course:
    """The course in the file ``given``, or the book's own course of that name."""
    own = {path.stem: path for path in sorted(contents.root.glob("book/courses/*.yml"))}
    path = Path(given) if Path(given).is_file() else own.get(given)
    if path is None:
        raise BookError(f"--course takes a file or one of {', '.join(own)}, got {given!r}")
    return _Reader(path, contents).read()


def _fixed_numbers(root: Path) -> dict[str, str]:
    """The label that each number means, if the book has fixed them."""
    if not (path := root / _NUMBERS).exists():
        return {}
    rows = csv.DictReader(path.read_text("utf-8").splitlines())
    return {row["number"]: row["label"] for row in rows}


class _Reader:
    """Works on YAML's nodes, which know their lines."""

    def __init__(self, path: Path, contents: Contents) -> None:
        self._path, self._contents = path, contents
        self._read: set[str] = set()
        self._cautions: list[str] = []
        self._is_format_1 = False
        self._last_week: int | None = None

    def read(self) -> Course:
        top = self._parse()
        entries = top.value if isinstance(top, yaml.MappingNode) else []
        version = next((value for key, value in entries if key.value == "format"), None)
        if version is None:
            self._refuse(top, f"a course must have the line 'format: {_FORMATS[-1]}'")
        if self._text(version) not in _FORMATS:
            known = " and ".join(_FORMATS)
            self._refuse(version, f"this limsim reads formats {known}; a later one may read this")
        self._is_format_1 = self._text(version) == "1"
        fields = self._fields(top, ("format", "title", "meetings"), ("about",))
        meetings = [self._meeting(node) for node in self._list(fields["meetings"])]
        if not self._read:
            self._refuse(fields["meetings"], "the course has no chapter and no lab")
        title, about = self._text(fields["title"]), self._text(fields.get("about"))
        return Course(title, about, meetings, self._cautions)

    def _parse(self) -> yaml.Node:
        if self._path.stat().st_size > _MOST_BYTES:
            raise BookError(f"{self._path} is too large for a course: over {_MOST_BYTES:,} bytes")
        content = self._path.read_bytes()
        try:
            top = yaml.compose(content, yaml.SafeLoader)
        except yaml.MarkedYAMLError as error:
            mark = error.problem_mark
            if error.context_mark and "scanning" in (error.context or ""):
                mark = error.context_mark  # where an unclosed quotation began
            advice = "Indent with spaces, and put quotes round text that holds a colon."
            line = mark.line + 1 if mark else 1
            raise BookError(f"{self._path}, line {line}: {error.problem}. {advice}") from None
        except yaml.reader.ReaderError as error:
            line = content.count(b"\n", 0, error.position) + 1
            raise BookError(f"{self._path}, line {line}: save the file as UTF-8 text") from None
        except RecursionError:
            raise BookError(f"{self._path} is nested too deeply for a course") from None
        if top is None:
            raise BookError(f"{self._path} is empty")
        return top

    def _meeting(self, node: yaml.Node) -> Meeting:
        fields = self._fields(node, ("title",), ("goal", "chapters", "labs", "exercises", *_NEWER))
        for key in _NEWER:
            if self._is_format_1 and key in fields:
                self._refuse(fields[key], f"{key!r} needs the line 'format: 2'")
        lectures = [self._lecture(each) for each in self._list(fields.get("lectures"))]
        chapters = [self._page(each, "chapter") for each in self._list(fields.get("chapters"))]
        labs = [self._page(each, "lab") for each in self._list(fields.get("labs"))]
        self._read.update(chapters, labs)
        exercises = [self._exercise(each) for each in self._list(fields.get("exercises"))]
        title, goal = self._text(fields["title"]), self._text(fields.get("goal"))
        return Meeting(title, goal, chapters, labs, exercises, lectures, self._week(fields))

    def _week(self, fields: dict[str, yaml.Node]) -> int | None:
        """A meeting that names no week is in the same week as the one before it."""
        if node := fields.get("week"):
            if not re.fullmatch("[0-9]{1,3}", given := self._text(node)):
                self._refuse(node, f"a week is a whole number, such as 3, got {given[:100]!r}")
            if int(given) < (self._last_week or 0):
                self._refuse(node, f"week {given} cannot follow week {self._last_week}")
            self._last_week = int(given)
        return self._last_week

    def _lecture(self, node: yaml.Node) -> str:
        known = lecture_sources(self._contents.root)
        if not known:
            self._refuse(node, f"this book has no lectures in {LECTURES}")
        name = self._text(node).replace("\\", "/")
        name = re.sub(r"^(book/)?(lectures/|slides/)?|\.(md|html|pptx)$", "", name)
        return self._one_of(node, name, sorted(known), "lecture")

    def _page(self, node: yaml.Node, kind: str) -> str:
        known = [
            name.removeprefix("book/")
            for name, page in self._contents.pages.items()
            if page.handout and page.part and page.is_lab == (kind == "lab")
        ]
        name = re.sub(r"^book/|\.(md|html|ipynb)$", "", self._text(node).replace("\\", "/"))
        return f"book/{self._one_of(node, name, known, kind)}"

    def _exercise(self, node: yaml.Node) -> str:
        exercises = {k: v for k, v in self._contents.labels.items() if not v.heading}
        given = self._text(node)
        if re.fullmatch(r"\d+\.\d+", given) and given not in exercises:
            given = self._numbered(node, given, exercises)
        label = self._one_of(node, given, exercises, "exercise")
        if (page := exercises[label].page) not in self._read:
            self._refuse(node, f"{label} is in {page[5:]}, which no meeting has listed by then")
        for page in sorted(self._contents.needs(label) - self._read):
            self._cautions.append(
                f"{self._place(node)}: {label} refers to {page[5:]}, not yet read"
            )
        return label

    def _numbered(self, node: yaml.Node, number: str, exercises: dict[str, Label]) -> str:
        """The label of the exercise that had this number when format 1 was fixed."""
        today = {each.text.removeprefix("Exercise "): key for key, each in exercises.items()}
        fixed = _fixed_numbers(self._contents.root) or today
        if not self._is_format_1:
            hints = [f"Exercise {number} is {today[number]}"] if number in today else []
            if number in fixed and fixed[number] != today.get(number):
                hints.append(f"in format 1, {number} meant {fixed[number]}")
            advice = f": {'; '.join(hints)}" if hints else ", such as ex-primer-harvest"
            self._refuse(node, f"format 2 names an exercise by its label only{advice}")
        if number in today and number not in fixed:
            self._refuse(node, f"this exercise is named only by its label: write {today[number]}")
        label = self._one_of(node, fixed.get(number, number), exercises, "exercise")
        if today.get(number) != label:
            self._cautions.append(
                f"{self._place(node)}: in format 1, {number} always means {label}, which is now "
                f"{exercises[label].text}. To avoid doubt, write labels and 'format: 2'"
            )
        return label

    def _fields(
        self, node: yaml.Node, required: tuple[str, ...], optional: tuple[str, ...]
    ) -> dict[str, yaml.Node]:
        if not isinstance(node, yaml.MappingNode):
            self._refuse(node, f"expected lines such as '{required[0]}: ...'")
        fields: dict[str, yaml.Node] = {}
        for key, value in node.value:
            name = self._one_of(key, self._text(key), required + optional, "key")
            if name in fields:
                self._refuse(key, f"{name!r} is given twice")
            fields[name] = value
        for name in required:
            if name not in fields or not fields[name].value:
                self._refuse(fields.get(name, node), f"{name!r} is missing")
        return fields

    def _list(self, node: yaml.Node | None) -> list[yaml.Node]:
        if node is None or not node.value:
            return []
        entries = node.value if isinstance(node, yaml.SequenceNode) else [node]
        if len(entries) > _MOST_ENTRIES:
            self._refuse(node, f"a list may have {_MOST_ENTRIES} entries at most")
        return entries

    def _text(self, node: yaml.Node | None) -> str:
        if node is not None and not isinstance(node, yaml.ScalarNode):
            self._refuse(node, "expected text. Put quotes round any that holds a colon or brackets")
        return node.value.strip() if node else ""

    def _one_of(self, node: yaml.Node, name: str, known: Collection[str], kind: str) -> str:
        if name not in known:
            near = difflib.get_close_matches(name[:100], known, 1)
            hint = f"Did you mean {near[0]!r}?" if near else f"Try: {', '.join(list(known)[:6])}"
            self._refuse(node, f"there is no {kind} {name[:100]!r}. {hint}")
        return name

    def _place(self, node: yaml.Node) -> str:
        return f"{self._path}, line {node.start_mark.line + 1}"

    def _refuse(self, node: yaml.Node, problem: str) -> NoReturn:
        raise BookError(f"{self._place(node)}: {problem}")
