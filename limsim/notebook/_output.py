"""Sending one result to the notebook, the site and the printed book."""

import html
import os
import re
from pathlib import Path

from IPython.display import display

from limsim._core import _validate
from limsim.notebook._mathml import mathml

STYLESHEET = Path(__file__).with_name("outputs.css")
# Keys of an output's metadata: Markdown that print puts under it, and at the end of the chapter.
PRINT_CAPTION, PRINT_ANSWER = "limsim.caption", "limsim.answer"


def is_static() -> bool:
    """Whether the output is bound for a page that has no kernel behind it."""
    return os.environ.get("LIMSIM_STATIC") == "1"


def emit(bundle: dict[str, str], metadata: dict[str, object] | None = None) -> None:
    """Display the same content in several formats; each medium takes the best that it can show."""
    display(with_styles(bundle), metadata=metadata or {}, raw=True)


def with_styles(bundle: dict[str, str]) -> dict[str, str]:
    """Add each paragraph of the stylesheet that names one of the HTML's classes.

    The site links the whole sheet, but Colab puts each cell's output in a frame of its own.
    """
    markup = bundle.get("text/html", "")
    if is_static() or not (used := set(re.findall(r'(?<=class=")limsim-[\w-]+', markup))):
        return bundle
    rules = "\n".join(
        paragraph
        for paragraph in STYLESHEET.read_text("utf-8").split("\n\n")
        if used.intersection(re.findall(r"limsim-[\w-]+", paragraph))
    )
    return bundle | {"text/html": f"{markup}<style>{rules}</style>"} if rules else bundle


def to_html(text: str) -> str:
    """Escape text, and set its ``$...$`` spans: for MathJax on the site, or else as MathML."""
    pieces = re.split(r"\$([^$]+)\$", text)
    pieces[::2], pieces[1::2] = map(html.escape, pieces[::2]), map(_formula, pieces[1::2])
    return "".join(pieces)


def _formula(tex: str) -> str:
    for_mathjax = rf'<span class="math">\({html.escape(tex)}\)</span>'
    return for_mathjax if is_static() else mathml(tex) or for_mathjax


def to_markdown(text: str) -> str:
    """Escape what Markdown would take for markup, outside ``$...$`` spans."""
    pieces = re.split(r"(\$[^$]+\$)", text)
    pieces[::2] = [re.sub(r"([\\`*_<>|\[\]])", r"\\\1", piece) for piece in pieces[::2]]
    return "".join(pieces)


def require_text(name: str, value: object) -> None:
    if not isinstance(value, str) or not value.strip():
        _validate.refuse(name, value, "be some text")
