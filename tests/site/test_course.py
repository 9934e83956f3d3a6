"""Course files, and the editions of the book that follow from them."""

import re
import subprocess
import sys
import zipfile
from collections import Counter
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from limsim.cli import main
from limsim.site._errors import BookError
from limsim.site._source._contents import Contents
from limsim.site._source._course import load_course
from limsim.site._source._hours import in_words, minutes_of_work

ROOT = Path(__file__).parents[2]
OWN = ["core", "lecture", "three-weeks", "semester"]
COURSE = """format: 2
title: "Voles <script>alert(1)</script> | {ref}`x` $5 and $6"
meetings:
  - title: Monday
    goal: Count
    chapters: [part/second]
    exercises: [ex-two]
"""
CHAPTER = """
See [the other](../first.md), [](../first.md) and {ref}`ex-one`.

$$
x = 1
$$

```{code-cell} ipython3
:tags: [hide-input]
import matplotlib.pyplot as plt
from limsim.notebook import Slider, ask_choice, explore, show

def draw(slope):
    fig, ax = plt.subplots(figsize=(2, 2))
    ax.plot([0, 1], [0, slope])
    return fig

explore(draw, "A line.", slope=Slider("Slope", [1, 2]))
ask_choice("Is it straight?", {"Yes": "Look at it.", "No": "Look again."}, right="Yes")
```

## Exercises

```{exercise}
:label: ex-two
Think, as in [the other](../first.md).
```

```{solution-start} ex-two
:class: dropdown
```

Zanzibar in prose.

```{code-cell} ipython3
show(draw(5), "Zanzibar in a caption.", alt="A steep line.")
```

```{solution-end}
```
"""


@pytest.fixture(scope="module")
def contents():
    return Contents(ROOT)


@pytest.mark.parametrize("name", OWN)
def test_no_plan_sets_an_exercise_before_the_chapters_that_it_needs(name, contents):
    course = load_course(name, contents)
    assert course.cautions == []
    assert any(meeting.exercises for meeting in course.meetings)


@pytest.mark.parametrize("name", OWN)
def test_no_plan_sets_an_exercise_that_needs_code_or_further_reading(name, contents):
    for meeting in load_course(name, contents).meetings:
        for label in (each for each in meeting.exercises if not each.startswith("ex-lab-")):
            assert not re.search("`[a-z_]+[`(]|Going further", _without_citations(contents, label))


def _without_citations(contents, label):
    return re.sub(r"\{[\w:]+\}`[^`]*`", "", contents.labels[label].wording)


@pytest.mark.parametrize("name", ["three-weeks", "semester"])
def test_no_week_is_half_as_long_again_as_another(name, contents):
    meetings, weeks = load_course(name, contents).meetings, Counter()
    for meeting, minutes in zip(meetings, minutes_of_work(meetings, contents), strict=True):
        weeks[meeting.week or meeting.title] += minutes.in_class + minutes.at_home
    assert len(weeks) in (3, 14) and max(weeks.values()) <= 1.5 * min(weeks.values())


def test_hours_are_added_up_for_each_week(new_book, tmp_path):
    book = new_book()
    for folder in ("labs", "lectures"):
        (book.folder / "book" / folder).mkdir()
    (book.folder / "book/lectures/talk.md").write_text("# Talk")
    task = "```{{exercise}}\n:label: ex-{}\nThink.\n```\n".format
    book.page("intro")
    book.page("timed", "x = 1", prose=f"*About 25 minutes to the main point.*\n\n{task('one')}")
    book.page("untimed", "x = 1", prose="word " * 2400)
    book.page("labs/jar", "x = 1", prose=task("step") + task("jar-report"))
    (book.folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/intro\nparts:\n- caption: I\n"
        "  chapters: [{file: book/timed}, {file: book/untimed}, {file: book/labs/jar}]"
    )
    text = """format: 2
title: T
meetings:
  - {title: A, week: 1, chapters: timed, lectures: talk, exercises: ex-one}
  - {title: B, chapters: timed, labs: labs/jar, exercises: ex-step}
  - {title: C, week: 2, chapters: untimed, exercises: ex-jar-report}
"""

    def hours(text):
        (tmp_path / "c.yml").write_text(text)
        contents = Contents(book.folder)
        schedule = load_course(str(tmp_path / "c.yml"), contents).schedule(contents, str)
        return re.findall(r"About ([^*,]+)", schedule)

    # 25 + 50 + 15 + 120, and then 20 + 60.
    whole = "4¾ hours (2¾ hours in class)"
    assert hours(text) == ["3½ hours (2¾ hours in class)", "1¼ hours", whole]
    plain = re.sub(r"week: \d, |, exercises: ex-jar-report", "", text)
    assert hours(plain) == [
        "1½ hours (50 minutes in class)",
        "3 hours (2 hours in class)",
        "20 minutes",
        whole,
    ]
    assert [in_words(minutes) for minutes in (60, 67, 113)] == ["1 hour", "1 hour", "2 hours"]


GOOD = "format: 1\ntitle: T\nmeetings:\n  - title: 1\n    chapters: primer\n"
NEW = GOOD.replace("format: 1", "format: 2")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("title: T", "line 1: a course must have the line 'format: 2'"),
        ("title: T\nformat: 3\nweeks: 3", "line 2: this limsim reads formats 1 and 2"),
        (NEW + "    exercises: [1.2]", "line 6: format 2 .* label only: .* is ex-primer-harvest$"),
        (NEW + "    exercises: [2.1]", "is ex-textbook-third-diatom; .* meant ex-curves-warm-up"),
        (NEW + "    exercises: [99.1]", "line 6: format 2 .* label only, such as"),
        (GOOD + "    exercises: [99.1]", "line 6: there is no exercise '99.1'"),
        (GOOD.replace("primer", "primmer"), "line 5: there is no chapter 'primmer'. Did you mean"),
        (GOOD.replace("chapters", "chapter"), "line 5: there is no key 'chapter'. Did you mean"),
        (GOOD.replace("chapters", "labs"), "line 5: there is no lab 'primer'"),
        (GOOD + "    chapters: primer", "line 6: 'chapters' is given twice"),
        (GOOD + "    exercises: [ex-nothing]", "line 6: there is no exercise 'ex-nothing'"),
        (GOOD + "    exercises: [2.1]", "line 6: ex-.* which no meeting has listed by then"),
        (GOOD + "    week: 1", "line 6: 'week' needs the line 'format: 2'"),
        (NEW + "    week: first", "line 6: a week is a whole number, such as 3, got 'first'"),
        (NEW + "    week: 2\n  - {title: B, week: 1}", "line 7: week 1 cannot follow week 2"),
        (GOOD + "    goal: Learn: all", "line 6: .*quotes"),
        (GOOD + '    goal: "Learn\n\n\n', "line 6: .*quotes"),
        (GOOD + "\tgoal: Learn", "line 6: .*spaces"),
        (GOOD + "    goal: [a, b]", "line 6: expected text"),
        (GOOD + "  - Tuesday", "line 6: expected lines such as 'title: ...'"),
        (GOOD + "  - goal: Learn", "line 6: 'title' is missing"),
        (GOOD + "    goal: Gau\udcdf", "line 6: save the file as UTF-8"),
        ("format: 1\ntitle: T\nmeetings:\n  - title: Rest", "line 4: the course has no chapter"),
        ("", "is empty"),
        pytest.param("[" * 5000, "nested too deeply", id="deep"),
        pytest.param("#" * 200_000, "too large", id="large"),
    ],
)
def test_a_mistake_is_named_with_its_line(text, message, contents, tmp_path):
    (tmp_path / "c.yml").write_bytes(text.encode(errors="surrogateescape"))
    with pytest.raises(BookError, match=message):
        load_course(str(tmp_path / "c.yml"), contents)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_as_people_save_it(encoding, contents, tmp_path):
    text = GOOD.replace("primer", "[book/primer.md]") + "    goal: Gauß\n    exercises: 1.2\n"
    (tmp_path / "c.yml").write_text(text, encoding, newline="\r\n")
    (meeting,) = load_course(str(tmp_path / "c.yml"), contents).meetings
    assert (meeting.title, meeting.goal) == ("1", "Gauß")
    assert (meeting.chapters, meeting.exercises) == (["book/primer"], ["ex-primer-harvest"])


@pytest.fixture(scope="module")
def small(new_book):
    book = new_book()
    (book.folder / "book/part").mkdir()
    book.page("intro")
    book.page("first", "x = 1", prose="```{exercise}\n:label: ex-one\nThink.\n```")
    book.page("part/second", prose=CHAPTER)
    (book.folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/intro\nparts:\n- caption: I. One\n  numbered: 1\n"
        "  chapters: [{file: book/first}, {file: book/part/second}]\n"
    )
    (book.folder / "course.yml").write_text(COURSE)
    return book


def holding(word, folder):
    files = (path for path in folder.rglob("*") if path.is_file() and "_static" not in path.parts)
    return [path.name for path in files if word in path.read_bytes().lower()]


@pytest.fixture(scope="module")
def edition(small, need):
    """A course without solutions, built over the whole book with them."""
    need("xelatex")
    small.build("--slides")
    assert {"second.html", "second.md", "second.ipynb", "searchindex.js"} <= set(
        holding(b"zanzibar", small.html)
    )
    small.log = small.build("--course", "course.yml", "--no-solutions", "--slides", "--pdf")
    return small


def test_no_solution_is_left_anywhere(edition, need):
    assert holding(b"zanzibar", edition.html) == []
    assert list(edition.html.glob("_images/*")) == []
    command = [need("pdftotext"), edition.html.parent / "limiting-similarity.pdf", "-"]
    text = " ".join(subprocess.check_output(command, encoding="utf-8").split())
    assert "Zanzibar" not in text
    assert "2 The part/second page" in text and text.count("Exercise 2.1") == 2


def test_a_course_has_a_schedule_the_books_numbers_and_no_dead_link(edition):
    assert "course.yml, line 7: ex-two refers to first, not yet read" in edition.log
    assert not (edition.html / "book/first.html").exists()
    front, page = (
        BeautifulSoup(edition.read(name), "html.parser").article
        for name in ("intro", "part/second")
    )
    assert front.h1.text.startswith("Voles <script>alert(1)</script> | {ref}`x` $5 and $6")
    assert [(link.text, link["href"]) for link in front.table.select("a")] == [
        ("2. The part/second page", "part/second.html"),
        ("Exercise 2.1", "part/second.html#ex-two"),
    ]
    assert page.h1.text.startswith("2. ") and "Exercise 2.1" in page.text
    assert "See the other, The first page and Exercise 1.1." in page.text
    assert "first.html" not in edition.read("part/second")


def test_a_pack_works_from_the_disk(edition, browser):
    page = browser.new_page()
    problems = []
    page.on("pageerror", problems.append)
    page.on("requestfailed", problems.append)
    page.goto((edition.html / "slides/index.html").as_uri())
    page.get_by_role("link", name="second").click()
    page.wait_for_load_state()
    page.keyboard.press("ArrowRight")
    picture = page.locator(".current img")
    before = picture.get_attribute("src")
    page.get_by_role("slider").fill("1")
    expect(picture).not_to_have_attribute("src", before)
    page.keyboard.press("ArrowRight")
    expect(page.get_by_text("Is it straight?")).to_be_visible()
    assert page.locator("section").count() == 3  # with the cover, and without the equation
    page.close()
    assert problems == []


def test_a_class_folder_for_a_course(small, tmp_path, monkeypatch):
    monkeypatch.chdir(small.folder)
    assert main(["notebooks", str(tmp_path), "--course", "course.yml"]) == 0
    (notebook,) = tmp_path.glob("*/*.ipynb")
    text = notebook.read_text("utf-8")
    assert "### Exercise 2.1" in text and "first.ipynb" not in text
    assert "[Exercise 2.1](part/second.ipynb)" in (tmp_path / "README.md").read_text("utf-8")
    names = zipfile.ZipFile(*tmp_path.glob("*.whl")).namelist()
    assert "limsim/curves.py" in names and not any(name.endswith(".md") for name in names)


def test_an_unknown_course_is_refused_before_anything_is_written(tmp_path, capsys):
    assert main(["notebooks", str(tmp_path / "class"), "--course", "term"]) == 1
    assert "one of core, lecture, semester, three-weeks" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.site
def test_a_real_course_leaks_no_line_of_a_solution(site, contents, tmp_path):
    (tmp_path / "cache").symlink_to(site.parent / ".jupyter_cache/limsim")
    course = tmp_path / "course.yml"
    course.write_text(GOOD.replace("primer", "[primer, supply/model]") + "    labs: labs/removal")
    options = ["--course", course, "--no-solutions", "--slides", "--output", tmp_path]
    subprocess.run([sys.executable, "-m", "limsim", "build", *options], cwd=ROOT, check=True)
    built = tmp_path / "html"
    for name in load_course(str(course), contents).pages:
        source = (ROOT / f"{name}.md").read_text("utf-8")
        solutions = re.findall(r"\{solution-start\}.*?\{solution-end\}", source, re.DOTALL)
        lines = {s for text in solutions for s in text.splitlines() if source.count(s) == 1}
        published = "".join(path.read_text("utf-8") for path in built.glob(f"_sources/{name}.*"))
        assert len(lines) > 3 and [s for s in lines if len(s) > 20 and s in published] == []
    for path in [*built.glob("book/**/*.html"), *built.glob("slides/**/*.html")]:
        page = BeautifulSoup(path.read_text("utf-8"), "html.parser")
        assert page.select(".solution") == []
        for tag in page.select("a[href], img[src], script[src]"):
            target = (tag.get("href") or tag["src"]).partition("#")[0].partition("?")[0]
            assert ":" in target or (path.parent / target).exists(), (path, target)


def test_a_meeting_may_have_lectures(new_book, tmp_path):
    book = new_book()
    book.page("intro")
    book.page("first", "x = 1")
    (book.folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/intro\nparts:\n- caption: I\n  chapters: [{file: book/first}]"
    )
    (book.folder / "book/lectures/part").mkdir(parents=True)
    (book.folder / "book/lectures/part/one.md").write_text("# Voles | mice\n")
    text = NEW.replace("primer", "first") + "    lectures: [part/one, slides/part/one.pptx]\n"
    path, contents = tmp_path / "c.yml", Contents(book.folder)
    path.write_text(text)
    course = load_course(str(path), contents)
    assert course.lectures == ["part/one"]
    assert r'<a href="../s/part/one.html">Voles \| mice</a>' in course.schedule(
        contents, str, "../s"
    )
    assert "<a" not in course.schedule(contents, str)
    for old, new, message in [
        ("[part/one", "[part/on", "line 6: there is no lecture 'part/on'. Did you mean"),
        ("format: 2", "format: 1", "line 6: 'lectures' needs the line 'format: 2'"),
    ]:
        path.write_text(text.replace(old, new))
        with pytest.raises(BookError, match=message):
            load_course(str(path), contents)
