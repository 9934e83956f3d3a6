"""XML as nested calls, so that text is always escaped."""

import html
from xml.etree.ElementTree import Element, indent, tostring


def node(tag: str, /, *content: Element | str | float, **attributes: str) -> Element:
    element = Element(tag, attributes)
    for each in content:
        if isinstance(each, Element):
            element.append(each)
        else:
            element.text = str(each)
    return element


def document(root: Element) -> bytes:
    indent(root, " ")
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode() + b"\n"


def paragraph(text: str) -> str:
    return f"<p>{html.escape(text, quote=False)}</p>"
