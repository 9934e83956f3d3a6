"""``limsim notebooks``, on a small book and on the real one."""

import hashlib
import json
import os
import re
from pathlib import Path

import nbformat
import pytest
from markdown_it import MarkdownIt

from limsim.cli import main
from limsim.notebook._cells import Kind, Mark
from limsim.site._source._contents import Contents

ROOT = Path(__file__).parents[2]
MANIFEST = ".limsim-notebooks.json"

FIRST = r"""
{cite:t}`abrams1975` and {cite:t}`may1972` began it {cite:p}`abrams2008,schoener1976`.
See [the $\alpha$ chapter](part/second.md#the-top-of-it), [symbols](reference/notation.md),
{doc}`part/second` and {ref}`ex-other`. Neither $[a](b)$ nor `[c](d.md)` is a link.

% A comment.

$$
x = 1 \tag{7}
$$

:::{note}
Mind that
$$
a >
b
$$
:::

````{admonition} Gause
One wins.

```text
{cite:t}`verbatim`
```
````

```{code-cell} ipython3
:tags: [remove-cell]
needed = 2
```

```{code-cell} ipython3
:tags: [remove-cell]
quoted(needed, "2")
```

```{code-cell} ipython3
:tags: [hide-input]
folded = needed
```

```{exercise} Doubling
:label: ex-double

Double it.
```

```{solution-start} ex-double
:class: dropdown
```

SECRET prose, after {cite:t}`may1973`.

```{code-cell} ipython3
SECRET = 2 * needed
```

:::{tip}
SECRET tip.
:::

```{solution-end}
```

```{exercise-start}
:label: ex-halve
```

Halve it.

```{exercise-end}
```

````{solution} ex-halve
SECRET again.
````

The end.
"""
SECOND = """
Back to [the first](../first.md), {ref}`ex-double`, and [down](#the-top-of-it).

## The top of it

```{exercise}
:label: ex-other
Think.
```
"""


@pytest.fixture
def course(book, monkeypatch):
    (book.folder / "book/part").mkdir()
    (book.folder / "book/reference").mkdir(exist_ok=True)
    book.page("intro")
    book.page("first", prose=FIRST)
    book.page("part/second", "y = 1", prose=SECOND)
    book.page("reference/notation", "z = 1")
    parts = [
        {"caption": "One", "numbered": 1, "chapters": [{"file": "book/first"}]},
        {"caption": "Reference", "chapters": [{"file": "book/reference/notation"}]},
        {"caption": "Two", "numbered": 1, "chapters": [{"file": "book/part/second"}]},
    ]
    toc = {"format": "jb-book", "root": "book/intro", "parts": parts}
    (book.folder / "_toc.yml").write_text(json.dumps(toc))
    monkeypatch.chdir(book.folder)
    return book


def write(*options, folder="class"):
    assert main(["notebooks", str(folder), *options]) == 0
    return Path(folder)


def sources(path, kind):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    return [cell.source for cell in own_cells(notebook) if cell.cell_type == kind]


def own_cells(notebook):
    return [cell for cell in notebook.cells if "def install_limsim" not in cell.source]


def prose(path):
    return "\n\n".join(sources(path, "markdown"))


def text_in_order(path):
    return "\n".join(cell.source for cell in nbformat.read(path, 4).cells)


def edit_source():
    path = Path("book/first.md")
    path.write_text(path.read_text("utf-8").replace("The end.", "A new end."), "utf-8")


def test_the_class_gets_empty_cells_and_no_trace_of_a_solution(course):
    path = write() / "first.ipynb"
    assert sources(path, "code") == ["needed = 2", "folded = needed", "", ""]
    assert not re.search("SECRET|1973", path.read_text("utf-8"))
    for kept in ("### Exercise 1.1 (Doubling)\n\nDouble it.", "Halve it.", "The end."):
        assert kept in prose(path)


def test_solutions_are_kept_on_request(course):
    path = write("--solutions") / "first.ipynb"
    assert sources(path, "code")[2:] == ["SECRET = 2 * needed"]
    assert prose(path).count("SECRET") == 3
    assert "Stability and complexity" in prose(path)


def test_a_solution_is_folded_and_what_follows_it_is_not(course):
    notebook = nbformat.read(write("--solutions") / "first.ipynb", 4)
    heading, hidden = "", []
    for cell in notebook.cells:
        if cell.source.startswith("#"):
            heading = cell
        elif heading and heading.metadata.get("jp-MarkdownHeadingCollapsed"):
            hidden.append(cell.source)
    assert len(hidden) == 4 and all("SECRET" in source for source in hidden)
    headings = [cell.metadata.id for cell in notebook.cells if cell.source == "#### Solution"]
    assert notebook.metadata.colab.collapsed_sections == headings and len(headings) == 2


def test_a_solutions_words_are_hidden_where_no_cell_is_folded(course, browser):
    """As in VS Code, which also renders each cell with markdown-it."""
    texts = sources(write("--solutions") / "first.ipynb", "markdown")
    with browser.new_page() as page:
        page.set_content("".join(f"<div>{MarkdownIt().render(text)}</div>" for text in texts))
        assert "SECRET" not in page.inner_text("body") and "The end." in page.inner_text("body")
        for summary in page.locator("summary").all():
            summary.click()
        assert page.inner_text("body").count("SECRET") == 3


def test_folded_cells_are_collapsed(course):
    cells = own_cells(nbformat.read(write("--solutions") / "first.ipynb", 4))
    collapsed = [c.source for c in cells if c.metadata.get("jupyter", {}).get("source_hidden")]
    assert collapsed == ["needed = 2", "folded = needed"]


def test_colab_folds_the_same_cells(course):
    cells = own_cells(nbformat.read(write("--solutions") / "first.ipynb", 4))
    forms = [cell.source for cell in cells if cell.metadata.get("cellView") == "form"]
    assert forms == ["needed = 2", "folded = needed"]


def test_myst_becomes_plain_markdown(course):
    text = prose(write() / "first.ipynb")
    for expected in (
        "Abrams (1975) and May and MacArthur (1972) began it (Abrams et al., 2008; Schoener, 1976)",
        "- Thomas W. Schoener. Alternatives to Lotka-Volterra competition",
        "Neither $[a](b)$ nor `[c](d.md)` is a link.",
        "$$\n\\begin{equation*}\nx = 1 \\tag{7}\n\\end{equation*}\n$$",
        "> **Note**\n>\n> Mind that\n> $$ \\begin{equation*} a > b \\end{equation*} $$",
        "> **Gause**\n>\n> One wins.\n>\n> ```text\n> {cite:t}`verbatim`\n> ```",
    ):
        assert expected in text
    assert not re.search("A comment|:label:|:::", text)


def test_links_lead_to_other_hand_outs_or_are_plain_words(course):
    folder = write()
    names = sorted(path.stem for path in folder.rglob("*.ipynb"))
    assert names == ["first", "glossary", "second", "start"]
    assert (
        "[the $\\alpha$ chapter](part/second.ipynb#The-top-of-it), [symbols](glossary.ipynb)"
        ",\n[The part/second page](part/second.ipynb) and [Exercise 2.1](part/second.ipynb)"
    ) in prose(folder / "first.ipynb")
    assert (
        "[the first](../first.ipynb), [Exercise 1.1](../first.ipynb), and [down](#The-top-of-it)"
    ) in prose(folder / "part/second.ipynb")
    assert "2. [The part/second page](part/second.ipynb)" in (folder / "README.md").read_text()


def test_the_readme_begins_with_the_installation_and_a_number_leads_to_its_file(course):
    folder = write()
    assert "jupyter lab start.ipynb" in (folder / "README.md").read_text("utf-8")[:500]
    listed = "2. [The part/second page](part/second.ipynb) (`part/second.ipynb`)"
    assert listed in prose(folder / "start.ipynb")
    assert prose(folder / "part/second.ipynb").startswith("# 2. The part/second page\n")


def test_an_untouched_file_is_updated_and_a_changed_one_kept(course, capsys):
    folder = write()
    changed = folder / "part/second.ipynb"
    changed.write_text("my notes")
    edit_source()
    for _ in range(2):
        write()
        assert "Kept part/second.ipynb" in capsys.readouterr().out
    assert changed.read_text() == "my notes"
    assert "A new end." in prose(folder / "first.ipynb")


@pytest.mark.parametrize("manifest", [None, "", "[]", '{"format": 1, "files": {"first.ipynb": 3}}'])
def test_without_a_readable_manifest_nothing_that_differs_is_replaced(course, capsys, manifest):
    folder = write()
    (folder / MANIFEST).unlink()
    if manifest is not None:
        (folder / MANIFEST).write_text(manifest)
    edit_source()
    write()
    assert "0 written, 7 up to date, 1 kept" in capsys.readouterr().out
    assert "The end." in prose(folder / "first.ipynb")


def test_format_1_of_the_manifest_stays_readable(course, tmp_path):
    (tmp_path / "first.ipynb").write_bytes(b"an old release")
    entry = {"sha256": hashlib.sha256(b"an old release").hexdigest(), "solutions": False}
    (tmp_path / MANIFEST).write_text(json.dumps({"format": 1, "files": {"first.ipynb": entry}}))
    assert "The end." in prose(write(folder=tmp_path) / "first.ipynb")


def test_a_later_format_is_left_alone(course, tmp_path, capsys):
    (tmp_path / MANIFEST).write_text('{"format": 2}')
    assert main(["notebooks", str(tmp_path)]) == 1
    assert "a later limsim" in capsys.readouterr().err
    assert os.listdir(tmp_path) == [MANIFEST]


def test_solutions_left_from_an_earlier_run_are_removed_or_named(course, capsys):
    path = write("--solutions") / "first.ipynb"
    write()
    assert "SECRET" not in path.read_text("utf-8")
    assert capsys.readouterr().err == ""
    write("--solutions")
    path.write_bytes(path.read_bytes() + b"\n")
    write()
    assert "first.ipynb is from an earlier run, and has the solutions" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("```{solution-start} x\n```", "book/first.md: a solution-start has no solution-end"),
        (":::{note}\n```{solution} x\nSECRET\n```\n:::", "must not be inside another directive"),
        ("```{margin}\nAside.\n```", "a notebook cannot show the directive {margin}"),
        ("{cite:t}`nobody`", "no bibliography has the key 'nobody'"),
    ],
)
def test_a_faulty_page_is_named_and_nothing_is_written(course, capsys, text, message):
    path = Path("book/first.md")
    path.write_text(f"{path.read_text('utf-8')}\n{text}\n", "utf-8")
    assert main(["notebooks", "class"]) == 1
    assert message in capsys.readouterr().err
    assert not Path("class").exists()


def test_a_file_is_not_a_folder(course, capsys):
    assert main(["notebooks", "_toc.yml"]) == 1
    assert "is a file" in capsys.readouterr().err


def test_the_site_offers_the_same_notebook_with_the_same_numbers(course):
    first = Path("book/first.md")
    text = first.read_text("utf-8").replace('quoted(needed, "2")', "assert needed == 2")
    first.write_text(f"{text}\n```{{bibliography}}\n```\n", "utf-8")
    course.build()
    folder = write("--solutions")
    for name, number in (("first", "Exercise 1.2"), ("part/second", "Exercise 2.1")):
        download = course.html / f"_sources/book/{name}.ipynb"
        assert download.read_bytes() == (folder / f"{name}.ipynb").read_bytes()
        assert f'_sources/book/{name}.ipynb"' in course.read(name)
        assert number in course.read(name)
        assert number in prose(download)


@pytest.fixture
def handouts(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    return sorted(write(folder=tmp_path).rglob("*.ipynb"))


def test_the_real_chapters_hold_no_myst_and_no_dangling_link(handouts, tmp_path):
    chapters = {path.relative_to(ROOT / "book") for path in ROOT.glob("book/*/*.md")}
    assert {path.relative_to(tmp_path).with_suffix(".md") for path in handouts} >= {
        path for path in chapters if path.parent.name not in ("lectures", "reference")
    }
    for path in handouts:
        text = re.sub(r"\$\$.+?\$\$|\$[^$]+\$", "x", prose(path), flags=re.DOTALL)
        assert not re.findall(r"\{[\w:-]+\}`|```\{|:::|^:[\w-]+:|\[\^|^: ", text, re.M), path
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
            assert (path.parent / target).is_file(), path


def test_no_line_of_a_real_solution_reaches_the_class(handouts, tmp_path):
    gated = re.compile(r"^```\{solution-start\}.*?^```\{solution-end\}", re.DOTALL | re.MULTILINE)
    checked = 0
    for page in filter(lambda page: page.handout, Contents(ROOT).pages.values()):
        source = (ROOT / f"{page.name}.md").read_text("utf-8")
        path, rest = tmp_path / page.handout, gated.sub("", source)
        handed_out = "\n".join([prose(path), *sources(path, "code")])
        answers = [code for code in sources(path, "code") if Mark.find(code).kind is Kind.ANSWER]
        assert len(answers) >= len(gated.findall(source))
        # A cell with gaps to fill in is not followed by an empty one.
        for exercise in re.split(r"\n### Exercise ", text_in_order(path))[1:]:
            assert "*Your answer:*" not in exercise or exercise.count(Kind.ANSWER.value) == 1
        for line in "\n".join(gated.findall(source)).splitlines():
            if len(line) > 20 and line not in rest:
                assert line not in handed_out, page.name
                checked += 1
    assert checked > 100
