"""Canvas quizzes, as QTI 1.2 with Canvas's own file of settings."""

import hashlib
import io
import zipfile
from xml.etree.ElementTree import Element

from limsim.site._classroom._quiz._essays import Essay
from limsim.site._classroom._quiz._problems import TYPING, Problem, Variant
from limsim.site._classroom._quiz._xml import document, node, paragraph

_SAFE_SETTINGS = {
    "quiz_type": "assignment",
    "allowed_attempts": "1",
    "hide_results": "always",
    "show_correct_answers": "false",
    "shuffle_answers": "true",
    "available": "false",
}


def canvas_quiz(problems: list[Problem]) -> bytes:
    groups = [
        node(
            "section",
            node(
                "selection_ordering",
                node(
                    "selection",
                    node("selection_number", 1),
                    node("selection_extension", node("points_per_item", 1)),
                ),
            ),
            *(_variant(problem.title, each) for each in problem.variants),
            ident=_ident(problem.title, *(each.working for each in problem.variants)),
            title=problem.title,
        )
        for problem in problems
    ]
    graphs = (each.graph for problem in problems for each in problem.variants if each.graph)
    pictures = {f"images/{graph.name}": graph.png for graph in graphs}
    return _package("Limiting Similarity", groups, len(problems), pictures)


def canvas_essays(essays: list[Essay]) -> bytes:
    """A question's only place for a scheme is its feedback, which is for students. It stays out."""
    items = [
        _item("essay", essay.title, essay.marks, essay.question_html, _blank(rshuffle="No"), [])
        for essay in essays
    ]
    return _package("Limiting Similarity essays", items, sum(each.marks for each in essays), {})


def _ident(*content: str) -> str:
    """Canvas overwrites whatever has the same identifier, so each comes from the content."""
    return "limsim_" + hashlib.sha256(repr(content).encode()).hexdigest()[:32]


def _material(text: str) -> Element:
    return node("material", node("mattext", text, texttype="text/html"))


def _metadata(**fields: float | str) -> Element:
    entries = (
        node("qtimetadatafield", node("fieldlabel", label), node("fieldentry", entry))
        for label, entry in fields.items()
    )
    return node("qtimetadata", *entries)


def _blank(kind: dict[str, str] | None = None, **label: str) -> Element:
    box = node("render_fib", node("response_label", ident="answer1", **label), **kind or {})
    return node("response_str", box, ident="response1", rcardinality="Single")


def _response(test: str, value: str) -> Element:
    return node(test, value, respident="response1")


def _rule(condition: Element, *actions: Element, is_last: bool) -> Element:
    onward = {"continue": "No" if is_last else "Yes"}
    return node("respcondition", node("conditionvar", condition), *actions, **onward)


def _variant(title: str, variant: Variant) -> Element:
    text = paragraph(variant.question if variant.options else f"{variant.question} {TYPING}")
    if graph := variant.graph:
        text += f"<p>{graph.html(f'%24IMS-CC-FILEBASE%24/images/{graph.name}')}</p>"
    replies = [("general_fb", node("other"), variant.working)]
    if variant.options:
        labels = []
        for option, reason, is_right in variant.options:
            ident = _ident(text, option)
            labels.append(node("response_label", _material(paragraph(option)), ident=ident))
            if is_right:
                right = _response("varequal", ident)
            else:
                replies.append((f"{ident}_fb", _response("varequal", ident), reason))
        kind, choices = "multiple_choice", node("render_choice", *labels)
        response = node("response_lid", choices, ident="response1", rcardinality="Single")
    else:
        low, exact, high = (f"{variant.answer + n * variant.tolerance:.4f}" for n in (-1, 0, 1))
        within = node("and", _response("vargte", low), _response("varlte", high))
        right = node("or", _response("varequal", exact), within)
        kind, response = "numerical", _blank({"fibtype": "Decimal"})
    rules = [
        _rule(when, node("displayfeedback", feedbacktype="Response", linkrefid=name), is_last=False)
        for name, when, _ in replies
    ]
    rules.append(_rule(right, node("setvar", 100, action="Set", varname="SCORE"), is_last=True))
    item = _item(kind, title, 1, text, response, rules)
    for name, _, reply in replies:
        item.append(node("itemfeedback", node("flow_mat", _material(paragraph(reply))), ident=name))
    return item


def _item(
    kind: str, title: str, marks: int, text: str, response: Element, rules: list[Element]
) -> Element:
    score = node("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    return node(
        "item",
        node("itemmetadata", _metadata(question_type=f"{kind}_question", points_possible=marks)),
        node("presentation", _material(text), response),
        node(
            "resprocessing", node("outcomes", score), *rules or [_rule(node("other"), is_last=True)]
        ),
        ident=_ident(title, text),
        title=title,
    )


def _package(title: str, content: list[Element], marks: int, pictures: dict[str, bytes]) -> bytes:
    ident = _ident(*(each.attrib["ident"] for each in content))
    quiz, settings = f"{ident}/{ident}.xml", f"{ident}/assessment_meta.xml"
    resources = [
        node(
            "resource",
            node("file", href=quiz),
            node("dependency", identifierref=f"{ident}_meta"),
            identifier=ident,
            type="imsqti_xmlv1p2",
        ),
        node(
            "resource",
            node("file", href=settings),
            identifier=f"{ident}_meta",
            type="associatedcontent/imscc_xmlv1p1/learning-application-resource",
            href=settings,
        ),
        *(
            node(
                "resource", node("file", href=at), identifier=_ident(at), type="webcontent", href=at
            )
            for at in pictures
        ),
    ]
    assessment = _metadata(cc_maxattempts=1), node("section", *content, ident="root_section")
    documents = {
        "imsmanifest.xml": node(
            "manifest",
            node("metadata", node("schema", "IMS Content"), node("schemaversion", "1.1.3")),
            node("organizations"),
            node("resources", *resources),
            identifier=f"{ident}_manifest",
            xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1",
        ),
        quiz: node(
            "questestinterop",
            node("assessment", *assessment, ident=ident, title=title),
            xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2",
        ),
        settings: node(
            "quiz",
            node("title", title),
            node("points_possible", marks),
            *(node(name, value) for name, value in _SAFE_SETTINGS.items()),
            identifier=ident,
            xmlns="http://canvas.instructure.com/xsd/cccv1p0",
        ),
    }
    files = {name: document(root) for name, root in documents.items()} | pictures
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in files.items():  # undated, so that a seed always gives the same bytes
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
