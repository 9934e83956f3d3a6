"""The generated parts of the scoreboard, errata and welcome pages, as Markdown."""

from collections import Counter

from limsim.notebook._errata import Erratum, errata_for, errata_of
from limsim.notebook._exhibits import EXHIBITS, WORKS
from limsim.notebook._judging import STATUSES
from limsim.notebook._output import to_markdown
from limsim.notebook._verdict_display import readable
from limsim.site._pages import Page
from limsim.site._scoreboard import Score

_MOST_ROWS_UNFOLDED = 4


def totals(scores: list[Score]) -> str:
    kinds = Counter(EXHIBITS[score.exhibit].kind for score in scores)
    counts = sum((score.counts for score in scores), Counter[str]())
    return (
        f"This build recomputed **{kinds['table']} tables and {kinds['fig']} figures**, and the "
        f"claims around them. Of {counts.total():,} checks, **{counts['agrees']:,} agree** with "
        f"the sources, **{counts['explained']:,} differ** and are listed in the errata, and "
        f"**{counts['unexplained']:,}** are unaccounted for."
    )


def scoreboard(scores: list[Score]) -> str:
    sections = []
    for work, group in _by_work(scores).items():
        rows = ["| Exhibit | Agree | Explained | Unexplained |", "|:--|--:|--:|--:|"]
        for score in group:
            about = EXHIBITS[score.exhibit]
            name = _link(score.page, "In the text" if about.kind == "text" else about.name)
            if any(erratum.literal_misses for erratum in errata_for(score.exhibit)):
                name += " (corrected reading)"
            rows.append(f"| {name} | {' | '.join(str(score.counts[s]) for s in STATUSES)} |")
        sections.append(f"## {WORKS[work].citation}\n\n" + "\n".join(rows))
    return "\n\n".join(sections)


def errata(scores: list[Score]) -> str:
    sections = []
    if weighty := _entries(scores, changes_conclusion=True):
        sections += ["## Differences that change a conclusion", *weighty]
    for work, group in _by_work(scores).items():
        sections += [f"## {WORKS[work].citation}", *_entries(group, changes_conclusion=False)]
        if slips := errata_of(work)[1]:
            sections.append("### Slips in the copy we worked from")
            sections.append(
                "\n".join(f"- **{to_markdown(s.where)}.** {to_markdown(s.note)}" for s in slips)
            )
    return "\n\n".join(sections)


def _by_work(scores: list[Score]) -> dict[str, list[Score]]:
    groups: dict[str, list[Score]] = {}
    for score in scores:
        groups.setdefault(EXHIBITS[score.exhibit].work, []).append(score)
    return groups


def _entries(scores: list[Score], changes_conclusion: bool) -> list[str]:
    return [
        _entry(score, erratum)
        for score in scores
        for erratum in errata_for(score.exhibit)
        if erratum.changes_conclusion == changes_conclusion
        and erratum.pinned.keys() <= score.findings.keys()
    ]


def _entry(score: Score, erratum: Erratum) -> str:
    page = score.pages[next(iter(erratum.pinned))] if erratum.pinned else score.page
    source = _link(page, EXHIBITS[score.exhibit].title)
    text = f"### {to_markdown(erratum.title)}\n\n{source}. {to_markdown(erratum.cause)}"
    if not erratum.pinned:
        return f"{text} Read literally, {erratum.literal_misses} cells disagree."
    lines = []
    for key in erratum.pinned:
        finding = score.findings[key]
        ours = f"**{to_markdown(finding.recomputed)}**"
        if finding.printed is None:
            lines.append(f"- Stated: {to_markdown(key.rstrip('.'))}. We find {ours}.")
        else:
            printed = to_markdown(finding.printed)
            lines.append(f"- {to_markdown(readable(key))}: printed {printed}, ours {ours}")
    listing = "\n".join(lines)
    if len(lines) > _MOST_ROWS_UNFOLDED:
        listing = f":::{{dropdown}} The {len(lines)} values\n{listing}\n:::"
    return f"{text}\n\n{listing}"


def _link(page: Page, text: str) -> str:
    return f"[{text}](/{page.name}.md)"
