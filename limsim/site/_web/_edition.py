"""Publishing less than the whole book: some of its pages, or none of its solutions."""

from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError

from limsim.site._classroom._portable import CREDIT
from limsim.site._source._contents import Contents
from limsim.site._source._course import load_course
from limsim.site._source._page import Page


class BuildFailure(SphinxError):
    category = "The book did not build"


class Edition:
    """The pages being built, which keep the numbers that they have in the whole book."""

    def __init__(self) -> None:
        self._edited: set[str] = set()

    def prepare(self, app: Sphinx) -> None:
        root = Path(app.srcdir)
        toc = root / app.config.external_toc_path
        self.is_whole = toc.parent == root
        self.solutions: bool = app.config.limsim_solutions
        names = [name.removesuffix(".md") for name in app.config.external_site_map]
        self.contents = Contents(root, toc if self.is_whole else None)
        self.contents.choose(names)
        self.pages = {name: self.contents.pages[name] for name in names}
        self._edited = set() if self.solutions else set(names)
        if not self.solutions:
            self.pages = {name: page.without_solutions() for name, page in self.pages.items()}
        front = app.config.root_doc
        if app.config.limsim_course:
            course = load_course(app.config.limsim_course, self.contents)
            schedule = course.front_page(self.contents, self.address, self.slides(app, front))
            self.pages[front] = Page(front, f"{schedule}\n\n{CREDIT}\n")
            self._edited.add(front)
        elif (shown := app.config.limsim_preview) and front not in shown:
            self.pages[front] = Page(front, "# Preview\n")

    def refuse_solutions(self, app: Sphinx, doctree: nodes.document) -> None:
        """One that came from an included file or from reStructuredText was not taken out."""
        kinds = (node.tagname for node in doctree.findall(nodes.Element))
        if not self.solutions and any(kind.startswith("solution_") for kind in kinds):
            raise BuildFailure(
                f"{app.env.docname}.md has a solution that --no-solutions cannot remove. "
                "Write it in the page itself, as a MyST directive"
            )

    def address(self, target: str) -> str:
        return f"/{target}.md" if target in self.contents.pages else f"#{target}"

    def slides(self, app: Sphinx, docname: str) -> str:
        """The address of the slides from a page, or nothing if this edition has none."""
        has_slides = app.config.limsim_slides and app.builder.format == "html"
        return "../" * docname.count("/") + "slides" if has_slides else ""

    def rewrite_sources(self, app: Sphinx, error: Exception | None) -> None:
        """Sphinx offers each page's file for download, and copies it as it is on disk."""
        for name in self._edited:
            if (copy := Path(app.outdir, "_sources", f"{name}.md")).exists():
                copy.write_text(self.pages[name].text, "utf-8")

    def unlink_absent(self, app: Sphinx, doctree: nodes.document) -> None:
        """A link to a page that was left out becomes plain words."""
        for link in list(doctree.findall(addnodes.pending_xref)):
            target = link["reftarget"]
            label = self.contents.labels.get(target)
            page = self.contents.pages.get(label.page if label else target.lstrip("/"))
            if page and page.name not in self.pages:
                words = [nodes.Text(label.text if label else page.title)]
                keeps_words = link.get("refexplicit") and link.astext()
                link.replace_self(nodes.inline("", "", *(link.children if keeps_words else words)))

    def renumber(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Sphinx counts from 1. Give the chapters and exercises the whole book's numbers."""
        for name in env.toc_secnumbers:
            if number := self.contents.pages[name].number:
                sections = env.toc_secnumbers[name]
                sections.update({key: (number,) for key, old in sections.items() if old})
                for title in (env.titles[name], *env.tocs[name].findall(nodes.reference)):
                    if title.get("secnumber"):
                        title["secnumber"] = [number]
                for items in env.toc_fignumbers.get(name, {}).values():
                    items.update({key: (number, old[-1]) for key, old in items.items()})
        return []

    def renumber_in_print(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        if app.builder.format != "latex" or self.is_whole:
            return
        for file in doctree.findall(addnodes.start_of_file):
            page = self.contents.pages.get(file["docname"])  # a Part's heading is no page
            if page and (number := page.number):
                counter = rf"\setcounter{{chapter}}{{{number - 1}}}"
                file.insert(0, nodes.raw("", counter, format="latex"))
