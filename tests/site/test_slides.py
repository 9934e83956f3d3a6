"""A teacher's own lecture: reading it, its two files, and presenting it."""

import io
import zipfile
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from playwright.sync_api import expect

from limsim.cli import main
from limsim.site._slides import _maths
from limsim.site._slides._deck import plain

FIGURE = """import matplotlib.pyplot as plt
from limsim.notebook import Parameter, Population, live, show
figure, ax = plt.subplots()
show(figure, "**Voles rise.** And fall.", alt="A line")"""
MODEL = """live(lambda n, K: [1 - n / K], "Logistic voles", duration=10,
     populations=dict(n=Population("voles", 5, 0, 100)),
     parameters=dict(K=Parameter("Capacity", 50, 10, 100, step=1)))"""
LECTURE = r"""# Voles <script>alert(1)</script> & mice

> 1 min. Welcome.

## They cost $5 and $6

![Voles rise](voles)

> 1,5min. Point at $N_1$.

## Vote: will they stop?

- [ ] No
- [x] Yes, at $K$

> 3 min. Secret reasoning.

## Try it

![logistic](voles)

## In symbols

$$
r = \underbrace{\frac{K - N_1}{K}}_{\text{room}}
$$

| Kind | Count |
|---|---|
| =1+1 | |

![My photo](<my photo.jpg>)
"""
DRAWING = "{http://schemas.openxmlformats.org/drawingml/2006/main}"


@pytest.fixture(scope="module")
def small(new_book):
    book = new_book()
    book.page("intro")
    book.page("voles", FIGURE, MODEL)
    (book.folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/intro\n"
        "parts: [{caption: One, numbered: 1, chapters: [{file: book/voles}]}]\n"
    )
    Image.new("RGB", (300, 200)).save(book.folder / "my photo.jpg")
    (book.folder / "fake.png").write_text("words")
    (book.folder / "talk.md").write_text(LECTURE, "utf-8")
    status, log = book.limsim("slides", "talk.md", "out")
    assert status == 0 and "5 slides, 5.5 minutes" in log and "too full" not in log, log
    return book


@pytest.fixture
def slides(small, tmp_path, monkeypatch, capsys):
    """Builds a lecture's text, and gives the exit status and the complaints."""
    monkeypatch.chdir(small.folder)

    def run(text, *options, encoding="utf-8", newline="\n"):
        source = small.folder / "mine.md"
        source.write_text(text, encoding, "surrogateescape", newline)
        return main(["slides", "mine.md", str(tmp_path), *options]), capsys.readouterr().err

    return run


@pytest.fixture
def page(small, browser):
    """From the disk, with no other file to fetch."""
    context, problems = browser.new_context(), []
    page = context.new_page()
    page.on("pageerror", problems.append)
    page.on("dialog", problems.append)
    page.on("request", lambda ask: ask.url.endswith("talk.html") or problems.append(ask.url))
    page.goto((small.folder / "out/talk.html").as_uri())
    yield page
    context.close()
    assert problems == []


def paragraphs(file, part):
    root = ElementTree.parse(io.BytesIO(zipfile.ZipFile(file).read(f"ppt/{part}.xml")))
    found = ("".join(each.itertext()).replace("\xa0", " ") for each in root.iter(f"{DRAWING}p"))
    return [text for text in found if text.strip()]


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"10-12\times-0.1=-2", "10 − 12 × −0.1 = −2"),
        (r"\frac{K-N}{K}", "(K − N)/K"),
        (r"\frac{dN_1}{dt}", "dN1/dt"),
        (r"\frac{1}{2w}", "1/(2w)"),
        (r"\frac{a}{b}c", "(a/b)c"),
        (r"1/\frac{a}{b}", "1/(a/b)"),
        (r"\sqrt{1.3\times 0.9}", "√(1.3 × 0.9)"),
        (r"e^{-(d/w)^2/4}", "e−(d/w)²/4"),
        (r"\lambda\Delta\varepsilon\text{ a day}", "λΔε a day"),
        (r"2{,}400\%", "2,400%"),
    ],
)
def test_maths_becomes_text(tex, text):
    assert plain(_maths.inline(tex)).replace("\xa0", " ") == text


SUMS = st.recursive(
    st.integers(1, 9).map(lambda n: (str(n), n)),
    lambda inner: (
        st.builds(lambda a, b: (f"({a[0]}+{b[0]})", a[1] + b[1]), inner, inner)
        | st.builds(lambda a, b: (rf"{a[0]}\times{b[0]}", a[1] * b[1]), inner, inner)
        | st.builds(lambda a, b: (rf"\frac{{{a[0]}}}{{{b[0]}}}", a[1] / b[1]), inner, inner)
    ),
    max_leaves=8,
)


@settings(derandomize=True, deadline=None)
@given(SUMS)
def test_a_fraction_keeps_its_value_when_it_is_written_on_one_line(case):
    tex, value = case
    text = plain(_maths.inline(tex)).replace("\xa0", "").replace("×", "*")
    assert eval(text) == pytest.approx(value)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"{}^_-x2 \\", r"\frac", r"\sqrt", r"\underbrace", r"\bar"])))
def test_any_tex_is_set_or_refused_in_words(tokens):
    for convert in (_maths.inline, _maths.displayed):
        try:
            convert(" ".join(tokens))
        except ValueError as error:
            assert len(str(error).split()) > 4


def test_the_powerpoint_file_holds_text_and_notes(small):
    file = small.folder / "out/talk.pptx"
    assert paragraphs(file, "slides/slide1") == ["Voles <script>alert(1)</script> & mice"]
    assert paragraphs(file, "slides/slide2") == [
        "They cost $5 and $6",
        "Limiting Similarity, chapter 1 (CC BY 4.0)",
    ]
    assert paragraphs(file, "slides/slide3") == ["Vote: will they stop?", "No", "Yes, at K"]
    assert paragraphs(file, "notesSlides/notesSlide3") == [
        "From minute 2.5 to 5.5 of 5.5. Answer: B.",
        "Secret reasoning.",
    ]
    assert "open slide 4 of talk.html" in paragraphs(file, "slides/slide4")[1]
    assert {"r = ", "K − N1", "K", "room", "=1+1"} <= set(paragraphs(file, "slides/slide5"))


def test_notes_open_in_a_second_window_which_also_turns_the_slides(page):
    expect(page.locator("h1")).to_have_text("Voles <script>alert(1)</script> & mice")
    with page.expect_popup() as opened:
        page.keyboard.press("n")
    notes = opened.value
    expect(notes.locator("main")).to_contain_text("Welcome.")
    page.keyboard.press(" ")
    expect(notes.locator("footer")).to_have_text("Next: Vote: will they stop?")
    notes.keyboard.press("ArrowRight")
    expect(notes.locator("main")).to_contain_text("Answer: B.")
    shown = page.locator("body").inner_text()
    assert "Yes, at" in shown and "Secret" not in shown and "Answer" not in shown


@pytest.mark.parametrize("control", ["[type=range]", ".live-play", "summary", "[type=number]"])
@pytest.mark.parametrize("key", ["ArrowRight", " ", "PageDown"])
def test_keys_turn_the_slide_after_a_control_was_used(page, control, key):
    page.goto(f"{page.url.partition('#')[0]}#4")
    page.locator(f".current {control}").first.click()
    if control == "[type=number]":
        page.keyboard.type("7")
        page.keyboard.press("Enter")
        expect(page.locator(":focus")).to_have_count(0)
    page.keyboard.press(key)
    assert page.url.endswith("#5")
    expect(page.locator(".live-play")).to_have_text("Play")


def test_a_slider_that_was_reached_by_tab_takes_the_arrows_until_escape(page):
    page.goto(f"{page.url.partition('#')[0]}#4")
    expect(page.get_by_role("slider").first).to_be_visible()
    for _ in range(10):
        if not page.locator("[type=range]:focus").count():
            page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert page.locator("[type=range]:focus").input_value() == "51" and page.url.endswith("#4")
    page.keyboard.press("Escape")
    page.keyboard.press("ArrowRight")
    assert page.url.endswith("#5")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("## One", "line 1: a lecture opens with '# Title'"),
        ("# T\n\n# U", "line 3: a lecture opens with"),
        ("# T\n\n- a", "line 3: the cover holds only paragraphs"),
        ("# T\n## A\n![Mice](voles)", "no picture. Choose from:\n  figure: Voles rise. And fall."),
        ("# T\n## A\n![](voles)", "several pictures"),
        ("# T\n## A\n![a](moles)", "line 3: 'moles' is no chapter"),
        ("# T\n## A\n![a](lost.png)", "lost.png cannot be shown: No such file"),
        ("# T\n## A\n![a](fake.png)", "not a PNG, JPEG or GIF picture"),
        ("# T\n## A\nSee ![Voles](voles)", "a picture needs a line of its own"),
        ("# T\n## A\n![Voles](voles)\n\n![Voles](voles)", "line 5: a slide can have only one"),
        ("# T\n## A\n$\\int x$", "line 3: a slide cannot show \\int"),
        ("# T\n## A\n$\\frac{a}{b$", "a brace is not closed"),
        ("# T\n## A\n- a\n  - b", "no list inside it"),
        ("# T\n## A\n- [x] a\n- b", "each begins with [ ] or [x]"),
        ("# T\n## A\n[a](file.md)", "a link must begin with https://"),
        ("# T\n## A\n```\ncode\n```", "a slide holds only"),
        ("# T\n## Gau\udcdf", "line 2: save the file as plain UTF-8"),
        pytest.param("#" * 300_000, "too large", id="large"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(text, message, slides, tmp_path):
    status, complaints = slides(text)
    assert status == 1 and message in complaints
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_lecture_as_windows_saves_it(encoding, slides, small, tmp_path):
    assert slides(LECTURE, encoding=encoding, newline="\r\n") == (0, "")
    assert (tmp_path / "mine.html").read_bytes() == (small.folder / "out/talk.html").read_bytes()


def test_a_full_slide_is_reported_and_still_written(slides):
    status, complaints = slides("# T\n\n## A\n\n" + "- many words\n" * 20)
    assert status == 0 and "line 3: this slide is too full" in complaints


def test_an_edited_powerpoint_file_is_overwritten_only_on_request(slides, tmp_path):
    (tmp_path / "mine.pptx").write_text("my edits")
    status, complaints = slides("# T")
    assert status == 1 and "--replace" in complaints
    assert (tmp_path / "mine.pptx").read_text() == "my edits"
    assert slides("# T", "--replace") == (0, "")
    assert paragraphs(tmp_path / "mine.pptx", "slides/slide1") == ["T"]
