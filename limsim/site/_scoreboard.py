"""Adding up what the notebooks' verdicts reported."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from limsim.notebook._errata import errata_for
from limsim.notebook._exhibits import EXHIBITS
from limsim.notebook._judging import STATUSES, Finding, cell_key
from limsim.notebook._printed import is_result, printed_cells
from limsim.notebook._verdict import RECORD
from limsim.site._pages import Page
from limsim.site._sources import BookError


@dataclass
class Score:
    """One exhibit's findings, each with the page that reported it."""

    exhibit: str
    findings: dict[str, Finding] = field(default_factory=dict)
    pages: dict[str, Page] = field(default_factory=dict)

    @property
    def page(self) -> Page:
        return next(iter(self.pages.values()))

    @property
    def counts(self) -> Counter[str]:
        return Counter(finding.status for finding in self.findings.values())

    def as_json(self) -> dict[str, Any]:
        counts: dict[str, int] = {status: self.counts[status] for status in STATUSES}
        return {"id": self.exhibit, "page": f"{self.page.name}.html", **counts}


def collect(pages: list[Page], outputs: dict[str, list[Any]]) -> list[Score]:
    """The scores, in the order of the works and their exhibits."""
    scores: dict[str, Score] = {}
    for page in pages:
        for output in (each for cell in outputs.get(page.name, []) for each in cell):
            if record := output.get("metadata", {}).get(RECORD):
                score = scores.setdefault(record["exhibit"], Score(record["exhibit"]))
                for entry in record["findings"]:
                    _add(score, Finding(**entry), page)
    return [scores[exhibit] for exhibit in EXHIBITS if exhibit in scores]


def require_complete(scores: list[Score], works: list[str]) -> None:
    """Raise unless every exhibit, printed result and erratum of these works has been checked."""
    reported = {score.exhibit: score.findings for score in scores}
    gaps = []
    for exhibit, about in EXHIBITS.items():
        if about.work not in works:
            continue
        if about.kind != "text" and exhibit not in reported:
            gaps.append(exhibit)
            continue
        due = [cell_key(row, column) for row, column in printed_cells(exhibit) if is_result(column)]
        due += [key for erratum in errata_for(exhibit) for key in erratum.pinned]
        done = reported.get(exhibit, {})
        gaps += [f"{exhibit}: {key}" for key in dict.fromkeys(due) if key not in done]
    if gaps:
        raise BookError("no chapter gives a verdict on\n  " + "\n  ".join(gaps))


def _add(score: Score, finding: Finding, page: Page) -> None:
    subject = f"{score.exhibit}: {finding.key}"
    if finding.status == "unexplained":  # the chapter caught the exception
        raise BookError(f"{page.name}.md leaves unexplained {subject}")
    if finding.key in score.findings:
        raise BookError(f"{score.pages[finding.key].name}.md and {page.name}.md repeat {subject}")
    score.findings[finding.key], score.pages[finding.key] = finding, page
