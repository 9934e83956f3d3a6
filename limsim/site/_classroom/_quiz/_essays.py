"""Essay questions and their marking schemes: one file each, in ``book/problems/essays``."""

import html
import tomllib
from dataclasses import dataclass

from limsim.site._errors import BookError
from limsim.site._source._contents import Contents


@dataclass(frozen=True)
class Essay:
    title: str
    lessons: list[str]
    words: int
    question: str
    scheme: list[tuple[int, str]]
    mistakes: list[str]

    def __post_init__(self) -> None:
        for name in ("lessons", "scheme", "mistakes"):
            if not (isinstance(getattr(self, name), list) and getattr(self, name)):
                raise ValueError(f"{name} must be a list that is not empty")
        if not all(isinstance(row, list) and len(row) == 2 for row in self.scheme):
            raise ValueError('each row of scheme must be [marks, "what earns them"]')
        marks, points = zip(*self.scheme, strict=True)
        if not all(isinstance(each, int) and each > 0 for each in (self.words, *marks)):
            raise ValueError("words and marks must be positive whole numbers")
        texts = (self.title, self.question, *self.lessons, *points, *self.mistakes)
        if not all(isinstance(each, str) and each.strip() for each in texts):
            raise ValueError("the title, question, lessons, points and mistakes must be text")

    @property
    def marks(self) -> int:
        return sum(marks for marks, _ in self.scheme)

    @property
    def paragraphs(self) -> list[str]:
        """All that a student sees."""
        asked = [" ".join(each.split()) for each in self.question.strip().split("\n\n")]
        return [*asked, f"Write about {self.words} words. This question has {self.marks} marks."]

    @property
    def question_html(self) -> str:
        return "".join(f"<p>{html.escape(each)}</p>" for each in self.paragraphs)

    @property
    def scheme_html(self) -> str:
        points = "".join(
            f"<li><b>{marks} mark{'s' * (marks > 1)}.</b> {html.escape(point)}</li>"
            for marks, point in self.scheme
        )
        mistakes = "".join(f"<li>{html.escape(each)}</li>" for each in self.mistakes)
        return (
            "<p><b>Marking scheme.</b> Accept any correct wording, and give part marks.</p>"
            f"<ul>{points}</ul><p><b>Common mistakes</b></p><ul>{mistakes}</ul>"
        )


def read_essays(contents: Contents) -> list[Essay]:
    """Those whose lessons are all chosen, in the order in which a class could write them."""
    order = {name.removeprefix("book/"): place for place, name in enumerate(contents.pages)}
    essays = []
    for path in sorted(contents.root.glob("book/problems/essays/*.toml")):
        try:
            essay = Essay(**tomllib.loads(path.read_text("utf-8")))
        except (TypeError, ValueError) as error:
            raise BookError(f"{path.name}: {error}") from error
        if unknown := [name for name in essay.lessons if name not in order]:
            raise BookError(f"{path.name}: the book has no page {unknown[0]!r}")
        if all(f"book/{name}" in contents.chosen for name in essay.lessons):
            essays.append(essay)
    return sorted(essays, key=lambda essay: max(order[name] for name in essay.lessons))
