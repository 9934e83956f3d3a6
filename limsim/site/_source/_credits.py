"""Whose data the figures show."""

import yaml

from limsim.site._source._contents import Contents
from limsim.site._source._page import Page

DATA_CREDITS = "book/data-credits.yml"


def data_credits(page: Page, contents: Contents) -> dict[str, str]:
    """Whose data a figure shows, by some words of its caption or alt text."""
    if not (path := contents.root / DATA_CREDITS).exists():
        return {}
    table = yaml.safe_load(path.read_text("utf-8"))
    return {
        words: "; ".join(
            table["names"].get(key) or short_citation(key, contents) for key in keys.split()
        )
        for words, keys in table["figures"].get(page.name.removeprefix("book/"), {}).items()
    }


def short_citation(key: str, contents: Contents) -> str:
    return "{} ({})".format(*contents.cite(key))
