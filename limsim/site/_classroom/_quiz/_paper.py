"""Question sheets and their keys, as pages to print."""

import base64
import html
import re
from string import ascii_lowercase

from limsim.site._classroom._quiz._essays import Essay
from limsim.site._classroom._quiz._problems import PRECISION, Problem, Variant

_VERSIONS = "ABC"
_NAME = f"Name: {'_' * 30}"
_FORMULA = re.compile(r"(\S+(?: [−+×/=<>≈±] \S+)+|\S*[−/]\S+)")
_LONGEST_FORMULA = 60  # characters that still fit on a line
_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>{title}</title><style>
body {{ font: 11pt/1.4 system-ui, sans-serif; max-width: 46em; margin: 2em auto; padding: 0 1em; }}
section + section {{ break-before: page; }} p, ol, ul {{ margin: 0.4em 0; }}
article {{ break-inside: avoid; margin-bottom: 1.4em; display: flow-root; }}
h2 {{ font-size: 1em; margin: 0; }} img {{ float: right; width: 21em; height: auto; }}
li {{ margin-bottom: 0.2em; }} .formula {{ white-space: nowrap; }}
.blank {{ margin-top: 4em; text-align: right; }}
</style></head><body>{body}</body></html>
"""


def sheet(problems: list[Problem]) -> bytes:
    preface = (
        f"{_NAME}</p><p>Where there are options, circle one. For a number, {PRECISION.lower()}"
    )
    return _versions(problems, "Problems", preface, is_key=False)


def key(problems: list[Problem], seed: int) -> bytes:
    return _versions(problems, "Key", f"Seed {seed}. Keep this page secret.", is_key=True)


def essay_sheet(essays: list[Essay]) -> bytes:
    bodies = [(each.title, each.question_html) for each in essays]
    return _page("Essay questions", [_section("Essay questions", _NAME, "", bodies)])


def essay_key(essays: list[Essay]) -> bytes:
    bodies = [(each.title, each.question_html + each.scheme_html) for each in essays]
    title = "Marking schemes for the essays"
    return _page(title, [_section(title, "Keep this page secret.", "", bodies)])


def _page(title: str, sections: list[str]) -> bytes:
    return _PAGE.format(title=title, body="".join(sections)).encode()


def _section(heading: str, preface: str, version: str, bodies: list[tuple[str, str]]) -> str:
    """Every number carries its version, as in B19, so that a loose page can be marked."""
    articles = "".join(
        f"<article><h2>{version}{number}. {html.escape(title)}</h2>{body}</article>"
        for number, (title, body) in enumerate(bodies, 1)
    )
    return f"<section><h1>{heading}</h1><p>{preface}</p>{articles}</section>"


def _versions(problems: list[Problem], title: str, preface: str, is_key: bool) -> bytes:
    sections = []
    for place, version in enumerate(_VERSIONS):
        bodies = [(each.title, _variant(each.variants[place], is_key)) for each in problems]
        sections.append(_section(f"{title}, version {version}", preface, version, bodies))
    return _page(title, sections)


def _variant(variant: Variant, is_key: bool) -> str:
    text = f"<p>{_text(variant.question)}</p>"
    if graph := variant.graph:
        text += graph.html(f"data:image/png;base64,{base64.b64encode(graph.png).decode()}")
    if not variant.options:
        if not is_key:
            return f'{text}<p class="blank">Answer: {"_" * 12}</p>'
        answer = _text(f"{variant.answer:g} ± {variant.tolerance:g}")
        return f"{text}<p><b>{answer}.</b> {_text(variant.working)}</p>"
    items = []
    for letter, (option, reason, is_right) in zip(ascii_lowercase, variant.options, strict=False):
        item = _text(option)
        if is_key and is_right:
            item, text = f"<b>{item} Right.</b> {_text(reason)}", f"<b>Answer: {letter}</b>{text}"
        elif is_key:
            item = f"{item} <i>Wrong. {_text(reason)}</i>"
        items.append(f"<li>{item}</li>")
    return f'{text}<ol type="a">{"".join(items)}</ol>'


def _text(text: str) -> str:
    """As HTML, with each formula kept on one line."""
    return "".join(
        f'<span class="formula">{html.escape(part)}</span>'
        if place % 2 and len(part) <= _LONGEST_FORMULA
        else html.escape(part)
        for place, part in enumerate(_FORMULA.split(text))
    )
