"""Equation numbers that follow the source's, written as ``\\tag{7}``.

Jupyter renders the tag as it stands. Sphinx would wrap it in an environment that forbids tags.
"""

import re

from docutils import nodes
from sphinx.application import Sphinx

_TAG = re.compile(r"\s*\\tag\{([^{}]+)\}")


def number_equations(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    anchors: set[str] = set()
    for node in doctree.findall(nodes.math_block):
        tag = _TAG.search(node.astext())
        if tag is None or node.get("nowrap"):
            continue
        body = _TAG.sub("", node.astext()).strip()
        if app.builder.format == "latex":
            body = (
                rf"\begin{{equation*}}\begin{{split}}{body}\end{{split}}{tag[0]}\end{{equation*}}"
            )
            node["nowrap"] = True
        else:
            anchor = nodes.make_id(f"equation {tag[1]}")
            while anchor in anchors:
                anchor += "-again"
            anchors.add(anchor)
            node["number"], node["ids"] = tag[1], [anchor]
        node[:] = [nodes.Text(body)]
