"""A study's figures, models and questions, one to a slide. It shares the site's files."""

import hashlib
import re
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from limsim.site._slides._deck import Exhibit
from limsim.site._slides._html import document
from limsim.site._source._page import Page

_POINT = re.compile(r"\*\*(.+?)[.,;:]?\*\*\s+(?=[A-Z$]|\Z)|", re.DOTALL)
_LOOKS_ELSEWHERE = re.compile(r"\bthe (first )?(table|figure)\b")


def _tex(renderer: Any, tokens: Any, place: int, *rest: Any) -> str:
    return rf"\({escape(tokens[place].content)}\)"


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).use(dollarmath_plugin)
_MARKDOWN.add_render_rule("math_inline", _tex)
for _rule in ("link_open", "link_close"):  # their addresses are those of the book's sources
    _MARKDOWN.add_render_rule(_rule, lambda *_: "")


def pack(page: Page, exhibits: list[Exhibit]) -> str:
    up = "../" * page.name.count("/")
    cover = (
        f'<div class="cover"><p>{escape(page.part)}</p><h1>{_inline(page.title)}</h1>'
        f'<p>The figures, models and questions of <a href="{up}{page.name}.html">chapter '
        f"{page.number}</a>, to use in a talk of your own. The chapter has the argument, and "
        f"explains the symbols.</p></div>"
    )
    alone = (e for e in exhibits if e.kind != "question" or not _LOOKS_ELSEWHERE.search(e.alt))
    slides = [cover, *(_slide(each, up) for each in alone)]
    sheets = ("_static/outputs.css", "_static/live.css", "slides/slides.css")
    scripts = ("_static/live.js", "_static/explorer.js", "_static/mathjax/tex-chtml.js")
    head = [f'<link rel="icon" href="{up}_static/favicon.svg">']
    head += [f'<link rel="stylesheet" href="{up}{name}">' for name in sheets]
    head += [f'<script defer src="{up}{name}"></script>' for name in (*scripts, "slides/slides.js")]
    body = "".join(f"<section>{slide}</section>" for slide in slides)
    return document(page.title, "".join(head), f"<main>{body}</main>")


def _slide(exhibit: Exhibit, up: str) -> str:
    headline = "What do you think?" if exhibit.kind == "question" else "A model to try"
    content = exhibit.markup
    if exhibit.kind == "figure":
        point = _POINT.match(exhibit.caption)
        assert point
        headline = point[1]
        # The name under which myst-nb stored it.
        address = f"{up}_images/{hashlib.sha256(exhibit.picture).hexdigest()}.png"
        content = (
            f'<figure><img src="{address}" alt="{escape(exhibit.alt)}">'
            f"<figcaption>{_inline(exhibit.caption[point.end() :])}"
            f"<small>{escape(exhibit.credit)}</small></figcaption></figure>"
        )
    title = f"<h2>{_inline(headline)}</h2>" if headline else ""
    return f'<div class="{exhibit.kind}">{title}{content}</div>'


def _inline(markdown: str) -> str:
    return str(_MARKDOWN.renderInline(markdown))
