"""The figures, models and questions that a chapter shows before its exercises."""

import base64
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from PIL import Image

from limsim.site._run._cache import Cache
from limsim.site._run._execute import execute
from limsim.site._slides._deck import Exhibit
from limsim.site._source._contents import Contents
from limsim.site._source._credits import data_credits
from limsim.site._source._page import EVIDENCE, Page

_END = re.compile(rf"^## (Exercises|{EVIDENCE})$", re.MULTILINE)
_PICTURES = (".png", ".jpg", ".jpeg", ".gif")


class Exhibits:
    """Takes them from the chapters' outputs. A chapter that is not in the cache is run."""

    def __init__(self, contents: Contents, cache: Cache, solutions: bool = True) -> None:
        self._contents, self._cache, self._solutions = contents, cache, solutions
        self._pages = {
            name.removeprefix("book/"): page
            for name, page in contents.pages.items()
            if page.handout and page.part
        }
        self._found: dict[str, list[Exhibit]] = {}

    def load(self, names: set[str]) -> None:
        """Chapters that are asked for together run side by side."""
        wanted = {name: self._pages[name] for name in names & self._pages.keys() - {*self._found}}
        if not self._solutions:  # as the site ran them
            wanted = {name: page.without_solutions() for name, page in wanted.items()}
        outputs = execute(list(wanted.values()), self._cache) if wanted else {}
        for name, page in wanted.items():
            owners = data_credits(page, self._contents)
            shown = _shown(page, outputs[page.name])
            self._found[name] = [_credited(each, page, owners) for each in shown]

    def of(self, name: str) -> list[Exhibit]:
        self.load({name})
        return self._found[name]

    def find(self, words: str, source: str, folder: Path) -> Exhibit:
        """A chapter's picture whose caption or description opens with these words, or a file."""
        if source.lower().endswith(_PICTURES):
            return Exhibit("figure", words, _picture_file(folder / source))
        if source not in self._pages:
            raise ValueError(
                f"{source!r} is no chapter, such as course/niches, and no PNG, JPEG or GIF file"
            )
        pictures = [each for each in self.of(source) if each.picture]
        found = [
            each
            for each in pictures
            if any(_bare(text).startswith(_bare(words)) for text in (each.caption, each.alt))
        ]
        if len(found) != 1:
            count = "several pictures" if found else "no picture"
            choices = "".join(
                f"\n  {each.kind}: {(each.caption.replace('*', '') or each.alt)[:80]}"
                for each in found or pictures
            )
            raise ValueError(f"in {source}, {words!r} opens {count}. Choose from:{choices}")
        return found[0]


def _credited(exhibit: Exhibit, page: Page, owners: dict[str, str]) -> Exhibit:
    credit = f"Limiting Similarity, chapter {page.number} (CC BY 4.0)"
    for words, owner in owners.items():
        if words in exhibit.caption or words in exhibit.alt:
            credit += f". Data: {owner}"
    return replace(exhibit, credit=credit)


def _shown(page: Page, outputs: list[Any]) -> Iterator[Exhibit]:
    results = iter(outputs)
    for cell in page.notebook.cells:
        if cell.cell_type != "code":
            if _END.search(cell.source):
                return
            continue
        bundles: list[dict[str, str]] = [output.get("data", {}) for output in next(results)]
        for data, following in zip(bundles, [*bundles[1:], {}], strict=False):
            markup, alt = data.get("text/html", ""), data.get("text/plain", "")
            if "image/png" in data:
                picture = base64.b64decode(data["image/png"])
                caption = "" if markup else following.get("text/markdown", "")
                yield Exhibit("model" if markup else "figure", alt, picture, caption, markup)
            elif 'class="limsim-question' in markup:
                yield Exhibit("question", alt, markup=markup)


def _bare(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.lower()))


def _picture_file(path: Path) -> bytes:
    try:
        content = path.read_bytes()
        Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "GIF")).load()
    except (OSError, Image.DecompressionBombError) as error:
        reason = getattr(error, "strerror", None) or "it is not a PNG, JPEG or GIF picture"
        raise ValueError(f"{path} cannot be shown: {reason}") from None
    return content
