"""The Sphinx extension: runs the notebooks, hands them to myst-nb, and fills in the reports."""

import json
import re
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from docutils import nodes
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from limsim import __version__
from limsim.notebook._output import STYLESHEET
from limsim.site._checks import _reports, _scoreboard
from limsim.site._checks._anchors import anchors, with_anchors
from limsim.site._checks._quotes import check_quotes, without_quotes
from limsim.site._errors import BookError
from limsim.site._print import _paper
from limsim.site._run._cache import Cache
from limsim.site._run._execute import execute
from limsim.site._source import _page
from limsim.site._source._course import load_course
from limsim.site._source._files import cache_folder
from limsim.site._source._summaries import with_earlier_rows
from limsim.site._web import _folds, _glossary, _live, _theme
from limsim.site._web._buttons import Buttons
from limsim.site._web._cells import with_outputs
from limsim.site._web._downloads import with_tables_as_files
from limsim.site._web._edition import BuildFailure, Edition
from limsim.site._web._equations import hold_punctuation, number_equations
from limsim.site._web._figure_credits import FigureCredits
from limsim.site._web._links import offer_anchors
from limsim.site._web._search import Search

_SCRIPTS = (
    STYLESHEET.with_name("explorer.js"),
    *(Path(__file__).parent / "_web" / name for name in ("navigation.js", "prediction.js")),
)
_THEBE_SETTINGS = re.compile(
    r'<script type="text/x-thebe-config">.*?</script>|<script>kernelName = .*?</script>', re.DOTALL
)
_REPORTS = {"totals": _reports.totals, "scoreboard": _reports.scoreboard, "errata": _reports.errata}
_MARKER = re.compile(
    rf"^<!-- limsim:(?:(?P<report>{'|'.join(_REPORTS)})|course (?P<course>\S+)) -->$", re.MULTILINE
)

# myst-nb finds its reader by name and gives it only a page's text, so the outputs wait here.
_outputs_by_code: dict[tuple[str, ...], list[Any]] = {}


@dataclass
class _RoundBrackets(AuthorYearReferenceStyle):
    """Citations as ecologists write them: Abrams (1975)."""

    bracket_textual: BracketStyle = field(default_factory=lambda: BracketStyle("(", ")"))
    bracket_parenthetical: BracketStyle = field(default_factory=lambda: BracketStyle("(", ")"))


def setup(app: Sphinx) -> dict[str, Any]:
    # The works whose every exhibit must have a verdict. Empty for a preview of a few pages.
    app.add_config_value("limsim_works", [], "env")
    app.add_config_value("limsim_repository", "", "html")
    app.add_config_value("limsim_course", "", "env")
    app.add_config_value("limsim_solutions", True, "env")
    app.add_config_value("limsim_slides", False, "html")
    app.add_config_value("limsim_preview", [], "env")
    edition = Edition()
    book, buttons = _Book(edition), Buttons(edition)
    Search(edition).connect(app)
    FigureCredits(edition).connect(app)
    register_plugin("sphinxcontrib.bibtex.style.referencing", "limsim", _RoundBrackets, force=True)
    app.connect("config-inited", _configure, priority=100)
    app.connect("builder-inited", book.run)
    app.connect("builder-inited", buttons.prepare)
    app.connect("env-get-outdated", _every_page)
    app.connect("source-read", book.supply_text)
    app.connect("doctree-read", edition.refuse_solutions, priority=100)
    app.connect("doctree-read", edition.unlink_absent)
    app.connect("doctree-read", book.offer_evidence)
    app.connect("doctree-read", _glossary.anchor_entries)
    app.connect("env-get-updated", edition.renumber, priority=900)
    app.connect("doctree-resolved", edition.renumber_in_print)
    app.connect("doctree-resolved", number_equations)
    app.connect("doctree-resolved", hold_punctuation)
    app.connect("doctree-resolved", _folds.fold_evidence)
    app.connect("doctree-resolved", _folds.unlink_solutions, priority=900)
    app.connect("doctree-resolved", _paper.lay_out)
    # After the theme starts its list of buttons.
    app.connect("html-page-context", buttons.add, priority=500)
    app.connect("builder-inited", _live.write_assets)
    app.connect("html-page-context", _live.link_assets)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-skip-member", _skip_bare_fields)
    app.connect("build-finished", book.write_scoreboard)
    app.connect("build-finished", edition.rewrite_sources)
    _theme.connect(app)
    app.add_css_file(STYLESHEET.name)
    for script in _SCRIPTS:
        app.add_js_file(script.name)
    return {"version": __version__}


def read_page(text: str) -> NotebookNode:
    notebook = _page.parse(text)
    code = tuple(cell.source for cell in _page.code_cells(notebook))
    return with_outputs(notebook, _outputs_by_code.get(code, []))


class _Book:
    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.scores: list[_scoreboard.Score] = []
        self.answers: dict[str, str] = {}
        self.evidence: dict[str, list[str]] = {}

    def run(self, app: Sphinx) -> None:
        cache = Cache(cache_folder(Path(app.outdir).parent))
        try:
            self.edition.prepare(app)
            pages = list(self.edition.pages.values())
            outputs = {name: with_anchors(cells) for name, cells in execute(pages, cache).items()}
            self.evidence = {name: list(anchors(cells)) for name, cells in outputs.items()}
            # The whole pages, since a number may be repeated in a solution that is withheld.
            cautions = check_quotes([self.edition.contents.pages[n] for n in outputs], outputs)
            self.scores = _scoreboard.collect(pages, outputs)
            _scoreboard.require_complete(self.scores, app.config.limsim_works)
            if app.builder.format == "html":
                outputs = with_tables_as_files(outputs, Path(app.outdir))
        except BookError as error:
            raise BuildFailure(str(error)) from None
        outputs = {name: list(map(without_quotes, cells)) for name, cells in outputs.items()}
        if app.builder.format == "html":
            for caution in cautions:
                print(f"limsim: {caution}", file=sys.stderr)
        if app.builder.format == "latex":
            self.answers = {name: _paper.answers(cells) for name, cells in outputs.items()}
            outputs = {name: list(map(_paper.for_print, cells)) for name, cells in outputs.items()}
        _outputs_by_code.update({tuple(p.code): outputs[p.name] for p in pages if p.code})
        if self.edition.is_whole and self.edition.solutions:  # or the rest would be evicted
            unsolved = [page.without_solutions() for page in pages]
            cache.keep_only(page.code for page in pages + unsolved)

    def supply_text(self, app: Sphinx, docname: str, source: list[str]) -> None:
        """The page as this edition has it, with its reports filled in."""
        page = self.edition.pages.get(docname)
        text = page.text if page else source[0]
        if page and app.builder.format == "html":  # on paper, a fold would be open
            text = with_earlier_rows(self.edition.contents, page)
        slides = self.edition.slides(app, docname)
        text = _MARKER.sub(lambda marker: self._report(marker, slides), text)
        source[0] = text + self.answers.get(docname, "")

    def offer_evidence(self, app: Sphinx, doctree: nodes.document) -> None:
        found = self.evidence.get(app.env.docname, [])
        offer_anchors(app, doctree, found, near=nodes.make_id(_page.EVIDENCE))

    def _report(self, marker: re.Match[str], slides: str) -> str:
        if marker["report"]:
            return _REPORTS[marker["report"]](self.scores)
        contents = self.edition.contents
        course = load_course(str(contents.root / f"book/courses/{marker['course']}.yml"), contents)
        return course.schedule(contents, self.edition.address, slides)

    def write_scoreboard(self, app: Sphinx, error: Exception | None) -> None:
        if error is None and app.builder.format == "html":
            rows = [score.as_json() for score in self.scores]
            Path(app.outdir, "scoreboard.json").write_text(json.dumps(rows, indent=1), "utf-8")


def _configure(app: Sphinx, config: Config) -> None:
    if "external_toc_path" not in config:
        raise BuildFailure("to build one page, type: limsim build --only book/PART/PAGE.md")
    config.nb_execution_mode = "off"
    config.nb_custom_formats = {".md": [f"{__name__}.read_page", {}]}
    config.nb_render_markdown_format = "myst"
    config.bibtex_reference_style = "limsim"
    config.nb_merge_streams = True
    config.math_numfig = False  # equations keep their sources' numbers
    config.html_static_path = [*config.html_static_path, *map(str, (STYLESHEET, *_SCRIPTS))]
    _paper.configure(config)


def _every_page(app: Sphinx, env: BuildEnvironment, *changes: set[str]) -> list[str]:
    """Sphinx cannot see that outputs changed, and would not repeat an unchanged page's warnings."""
    return sorted(env.found_docs)


def _skip_bare_fields(app: Sphinx, kind: str, name: str, member: Any, *rest: Any) -> bool | None:
    """A named tuple's fields are in its signature; "Alias for field number 0" adds nothing."""
    return True if (member.__doc__ or "").startswith("Alias for field number") else None


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Jupyter Book links Thebe even when it is off, and its script then raises an error."""
    scripts = context["script_files"]
    scripts[:] = [js for js in scripts if "thebe" not in f"{js.filename}{js.attributes}".lower()]
    if "body" in context:
        context["body"] = _THEBE_SETTINGS.sub("", context["body"])
