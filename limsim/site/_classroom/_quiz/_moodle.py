"""Moodle's two formats. Each problem is a category, from which a quiz draws one variant."""

import base64
import re
from xml.etree.ElementTree import Element
from xml.sax.saxutils import unescape

from limsim.site._classroom._quiz._essays import Essay
from limsim.site._classroom._quiz._problems import TYPING, Problem, Variant
from limsim.site._classroom._quiz._xml import document, node, paragraph

# Not under the problems' category, where a random question could draw one.
_ESSAYS = "Limiting Similarity essays"


def moodle_xml(problems: list[Problem], essays: list[Essay]) -> bytes:
    def category(path: str) -> Element:
        return node("question", node("category", node("text", path)), type="category")

    items = []
    for problem in problems:
        items.append(category(_category(problem)))
        items += [_variant(name, each) for name, each in _named(problem)]
    if essays:
        items += [category(_ESSAYS), *map(_essay, essays)]
    return _with_cdata(document(node("quiz", *items)).decode()).encode()


def gift(problems: list[Problem], essays: list[Essay]) -> bytes:
    """GIFT holds no files, marks or notes for markers: graphs become words, and schemes go."""

    def escaped(text: str) -> str:
        return re.sub(r"([\\~=#{}:])", r"\\\1", text).replace("\n", r"\n")

    def item(name: str, paragraphs: list[str], answers: str) -> str:
        text = escaped("\n\n".join(paragraphs))
        return f"::{escaped(name)}::[plain]{text} {{{answers}}}"

    items = []
    for problem in problems:
        items.append(f"$CATEGORY: {_category(problem)}")
        for name, each in _named(problem):
            if each.options:
                graph = [f"The graph, in words: {each.graph.alt}"] if each.graph else []
                asked = [each.question, *graph]
                answers = "".join(
                    f"\n={escaped(text)}" if is_right else f"\n~{escaped(text)}#{escaped(reason)}"
                    for text, reason, is_right in each.options
                )
                answers += "\n"
            else:
                asked = [f"{each.question} {TYPING}"]
                answers = f"#{each.answer:g}:{each.tolerance:g}"
            items.append(item(name, asked, f"{answers}####{escaped(each.working)}"))
    if essays:
        items.append(f"$CATEGORY: {_ESSAYS}")
        items += [item(essay.title, essay.paragraphs, "") for essay in essays]
    return ("\n\n".join(items) + "\n").encode()


def _with_cdata(xml: str) -> str:
    """Moodle gets escaped text in pieces, and drops any piece that is only a space.

    Text inside the HTML is still escaped, so it cannot hold the ``]]>`` that ends a section.
    """
    return re.sub(
        r'( format="html"[^>]*>\s*<text>)([^<]+)',
        lambda found: f"{found[1]}<![CDATA[{unescape(found[2])}]]>",
        xml,
    )


def _category(problem: Problem) -> str:
    """Moodle sorts categories and questions as text, so their numbers are padded."""
    name = f"Chapter {problem.chapter:02}: {problem.subject}" if problem.chapter else problem.title
    return f"Limiting Similarity/{name.replace('/', '//')}"


def _named(problem: Problem) -> list[tuple[str, Variant]]:
    return [(f"{problem.title} ({n:02})", each) for n, each in enumerate(problem.variants, 1)]


def _html(tag: str, text: str, *more: Element, **attributes: str) -> Element:
    return node(tag, node("text", text), *more, format="html", **attributes)


def _variant(name: str, variant: Variant) -> Element:
    text = paragraph(variant.question if variant.options else f"{variant.question} {TYPING}")
    files = []
    if graph := variant.graph:
        text += f"<p>{graph.html(f'@@PLUGINFILE@@/{graph.name}')}</p>"
        picture = base64.b64encode(graph.png).decode()
        files.append(node("file", picture, name=graph.name, path="/", encoding="base64"))
    if variant.options:
        answers = [node("single", "true"), node("shuffleanswers", "true")]
        answers.append(node("answernumbering", "abc"))
        for option, reason, is_right in variant.options:
            feedback = _html("feedback", "" if is_right else paragraph(reason))
            fraction = "100" if is_right else "0"
            answers.append(_html("answer", paragraph(option), feedback, fraction=fraction))
    else:
        number = node("text", f"{variant.answer:g}"), node("tolerance", f"{variant.tolerance:g}")
        answers = [node("answer", *number, _html("feedback", ""), fraction="100")]
    return node(
        "question",
        node("name", node("text", name)),
        _html("questiontext", text, *files),
        _html("generalfeedback", paragraph(variant.working)),
        node("defaultgrade", 1),
        *answers,
        type="multichoice" if variant.options else "numerical",
    )


def _essay(essay: Essay) -> Element:
    return node(
        "question",
        node("name", node("text", essay.title)),
        _html("questiontext", essay.question_html),
        _html("generalfeedback", ""),
        node("defaultgrade", essay.marks),
        node("responseformat", "editor"),
        node("responsefieldlines", 25),
        _html("graderinfo", essay.scheme_html),
        type="essay",
    )
