"""What a lecture is made of, before it is drawn for a browser or for PowerPoint."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Run:
    """Words in one style. ``level`` is 1 in a superscript, and -1 in a subscript."""

    text: str
    bold: bool = False
    italic: bool = False
    level: int = 0
    link: str = ""


Line = list[Run]


@dataclass(frozen=True)
class Prose:
    """One paragraph, or the items of a list. A vote's options have letters."""

    lines: list[Line]
    marker: Literal["", "bullet", "number", "letter"] = ""
    start: int = 1


@dataclass(frozen=True)
class Table:
    """The first row is the heading."""

    rows: list[list[Line]]


@dataclass(frozen=True)
class Term:
    """A stretch of an equation, with any words under it. A piece of two lines is a fraction."""

    pieces: list[list[Line]]
    label: Line = field(default_factory=list)


@dataclass(frozen=True)
class Equation:
    terms: list[Term]


Block = Prose | Table | Equation


@dataclass(frozen=True)
class Exhibit:
    """A figure, a question, or a model with its still. ``markup`` is what works in a browser."""

    kind: Literal["figure", "model", "question"]
    alt: str
    picture: bytes = b""
    caption: str = ""
    markup: str = ""
    credit: str = ""


@dataclass
class Slide:
    """``place`` is its file and line, and ``answer`` the letters of a vote's right options."""

    place: str
    headline: Line
    blocks: list[Block] = field(default_factory=list)
    exhibit: Exhibit | None = None
    notes: list[Line] = field(default_factory=list)
    minutes: float = 0
    answer: str = ""


@dataclass(frozen=True)
class Lecture:
    """Its first slide is the cover."""

    slides: list[Slide]

    @property
    def title(self) -> str:
        return plain(self.slides[0].headline)

    @property
    def minutes(self) -> float:
        return sum(slide.minutes for slide in self.slides)

    def script(self, place: int) -> list[Line]:
        """The speaker's notes for a slide, under its place in the hour and its answer."""
        slide = self.slides[place]
        start = sum(earlier.minutes for earlier in self.slides[:place])
        timing = f"From minute {start:g} to {start + slide.minutes:g} of {self.minutes:g}."
        lead = [timing] * bool(slide.minutes) + [f"Answer: {slide.answer}."] * bool(slide.answer)
        return [[Run(" ".join(lead), bold=True)]] * bool(lead) + slide.notes


def plain(line: Line) -> str:
    return "".join(run.text for run in line)
