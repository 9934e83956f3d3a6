"""Holding a page's words to the numbers that its calls of ``quoted`` vouched for."""

import ast
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from limsim.notebook._audit import QUOTE
from limsim.site._errors import BookError
from limsim.site._source._myst import Span, as_link, paragraphs, rewrite, walk
from limsim.site._source._page import Page

# The strings given to these are shown as captions, alt text and self-checks.
_SHOWING = (
    "show",
    "explore",
    "live",
    "live_assembly",
    "live_niche_plane",
    "live_null_model",
    "ask_choice",
    "ask_number",
    "ask_prediction",
    "offer_table",
)
_WORDLESS = ("code-cell", "label", "verbatim")
# A minus is a sign unless it follows a term. Subscripts, exponents and tags are no quantities.
_NUMBER = re.compile(
    r"(?:[_^]|\\tag)\{[^{}]*\}|\\[a-zA-Z]+|[_^]\d|[^\W\d_]+\d*"
    r"|(?P<number>(?:(?<![\w)}\]])-)?(?:\d+(?:\.\d+)?|(?<![\w.)])\.\d+)(?:e-?\d+)?)"
)


class Quote(NamedTuple):
    text: str
    times: int
    words: str | None


def check_quotes(pages: list[Page], outputs: dict[str, list[Any]]) -> list[str]:
    """Raise if a page lacks a quoted number. Return a caution for each that it has too often.

    Such a number is held loosely, since one of its places could be changed unnoticed.
    """
    faults, cautions = [], []
    for page in pages:
        records = (each for cell in outputs.get(page.name, []) for each in cell)
        quotes = [Quote(**each["metadata"][QUOTE]) for each in records if _is_quote(each)]
        shown = _plain("\n".join(_shown_text(page))) if quotes else ""
        numbers = _numbers(shown)
        for text, times, words in dict.fromkeys(quotes):
            found = numbers.count(_in_full(text)) if words is None else _count(words, shown)
            subject = f"{page.name}.md quotes {words or text!r} {_times(times)}"
            if words and not _can_mean(words, text):
                faults.append(f"{subject} for {text}, which is another number")
            elif found < times:
                faults.append(f"{subject}, but its text has that {_times(found)}")
            elif found > times:
                advice = f"Give times={found}, or name the place with words="
                cautions.append(f"{subject}, but its text has that {_times(found)}. {advice}")
    if faults:
        advice = "A number in a sentence or caption must read exactly as `quoted` has it."
        raise BookError("\n".join([*faults, advice]))
    return cautions


def without_quotes(outputs: list[Any]) -> list[Any]:
    """A cell's outputs, less the records that are not for the reader."""
    return [output for output in outputs if not _is_quote(output)]


def _is_quote(output: dict[str, Any]) -> bool:
    return QUOTE in output.get("metadata", {})


def _shown_text(page: Page) -> Iterator[str]:
    """What an author wrote for the reader. Computed output is left out, as it always agrees."""
    for block in walk(page.text):
        if block.name not in _WORDLESS:
            title = "" if block.name.startswith("solution") else block.argument  # or a label
            for prose in (title, "" if block.children else block.body):
                yield from paragraphs(rewrite(prose, _without_address))
    for code in page.code:
        try:
            nodes = ast.walk(ast.parse(code))
        except SyntaxError:  # IPython's magics
            continue
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            if ast.unparse(call.func).rpartition(".")[2] in _SHOWING:
                yield from _strings(call)


def _without_address(span: Span) -> str:
    if link := as_link(span):
        return link[0]
    return "" if span.kind in ("role", "comment") else span.source


def _strings(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not isinstance(node, ast.FormattedValue):
        for child in ast.iter_child_nodes(node):
            yield from _strings(child)


def _plain(text: str) -> str:
    """With single spaces, one kind of minus, braced fractions and no commas in numbers."""
    text = " ".join(text.replace("−", "-").split())
    text = re.sub(r"(\\[td]?frac)(\d)(\d)", r"\1{\2}{\3}", text)
    return re.sub(r"(?<=\d)(,|\{,\}|\\,)(?=\d{3}(?!\d))", "", text)


def _numbers(text: str) -> list[str]:
    return [_in_full(match["number"]) for match in _NUMBER.finditer(text) if match["number"]]


def _in_full(text: str) -> str:
    """The text "2.4e2" vouches for two digits of 240."""
    return f"{Decimal(text):f}" if "e" in text else text.lstrip("+")


def _count(words: str, shown: str) -> int:
    """A phrase must not begin or end in the middle of a word or a number."""
    phrase = _plain(words)
    before = r"(?<![\w.-])" if phrase[0].isdigit() else r"(?<!\w)" * phrase[0].isalpha()
    after = r"(?!\.?\d)" if phrase[-1].isdigit() else r"(?!\w)" * phrase[-1].isalpha()
    return len(re.findall(before + re.escape(phrase) + after, shown))


def _can_mean(words: str, text: str) -> bool:
    """Words without digits, such as "twice", must be taken on trust."""
    numbers = _numbers(_plain(words))
    return not numbers or Decimal(text) in map(Decimal, numbers)


def _times(count: int) -> str:
    return {0: "nowhere", 1: "once", 2: "twice"}.get(count, f"{count} times")
