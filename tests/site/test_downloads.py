"""A table that a page offers, as a reader gets it from a notebook and from the site."""

import pandas as pd
import pytest

from limsim.notebook import _output, offer_table

TABLE = pd.DataFrame({"name": ['a, "b"', "<i>é"], "mass": [-1 / 3, 2e-9]}, ["DM", "PP"])
OFFER = """import pandas as pd
from limsim.notebook import offer_table
offer_table(pd.DataFrame({"n": range(%d)}), "counts.csv", "Counts.", credit="Made up.")"""


def test_a_notebooks_link_holds_the_whole_table(browser, monkeypatch):
    page = browser.new_page()
    monkeypatch.setattr(_output, "display", lambda data, **_: page.set_content(data["text/html"]))
    offer_table(TABLE, "mice.csv", "Mice.", credit="Licence: CC0.")
    with page.expect_download() as started:
        page.get_by_role("link", name="Download mice.csv").click()
    assert started.value.suggested_filename == "mice.csv"
    pd.testing.assert_frame_equal(pd.read_csv(started.value.path()), TABLE.reset_index())
    shown = page.locator(".limsim-download").inner_text()
    assert all(text in shown for text in ("2 rows, 3 columns", "<i>é", "Licence: CC0."))
    page.close()


def test_the_site_keeps_the_file_beside_the_page_and_folds_the_python(book):
    book.page("first", OFFER % 5000, ":tags: [in-python]\n\nprint(6 * 7 * 1001)")
    book.build()
    page = book.read("first")
    assert '<a download="counts.csv" href="counts.csv">' in page and "data:text/csv" not in page
    assert list(pd.read_csv(book.html / "book/counts.csv")["n"]) == list(range(5000))
    assert "In Python" in page and "1001" in page and "42042" not in page

    book.page("second", OFFER % 3)
    status, log = book.limsim("build")
    assert status and "second.md offers counts.csv, but another table has that name" in log


@pytest.mark.parametrize(
    ("table", "name", "message"),
    [
        (TABLE, "../mice.csv", "name must be small letters"),
        (TABLE[:0], "mice.csv", "a pandas table with rows"),
        (TABLE.assign(name="=1+1"), "mice.csv", "must not begin with ="),
    ],
)
def test_bad_tables_are_named(table, name, message):
    with pytest.raises(ValueError, match=message):
        offer_table(table, name, "Mice.")
