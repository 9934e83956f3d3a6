"""``limsim questions``. The files are read back by parsers that did not write them."""

import base64
import errno
import inspect
import io
import re
import runpy
import zipfile
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup
from PIL import Image
from pygiftparser import parser as gift
from text2qti.config import Config
from text2qti.qti import QTI
from text2qti.quiz import Quiz

from limsim.cli import main
from limsim.site._classroom._quiz import Choice
from limsim.site._classroom._quiz._essays import Essay, read_essays
from limsim.site._classroom._quiz._files import write_quizzes
from limsim.site._classroom._quiz._moodle import moodle_xml
from limsim.site._classroom._quiz._problems import VARIANTS, make_problems, make_variants
from limsim.site._errors import BookError
from limsim.site._source._contents import Contents

ROOT = Path(__file__).parents[2]
CHOICES = [
    pytest.param(function, id=f"{path.stem}-{name}")
    for path in sorted(ROOT.glob("book/problems/lesson_*.py"))
    for name, function in runpy.run_path(str(path), run_name="bank").items()
    if inspect.isfunction(function) and function.__module__ == "bank" and name[0] != "_"
]


@pytest.fixture(scope="module")
def problems():
    return make_problems(Contents(ROOT), seed=7)


@pytest.fixture(scope="module")
def essays():
    return read_essays(Contents(ROOT))


@pytest.fixture(scope="module")
def variants(problems):
    return [variant for problem in problems for variant in problem.variants]


@pytest.fixture(scope="module")
def folder(tmp_path_factory, problems, essays):
    path = tmp_path_factory.mktemp("quiz")
    write_quizzes(problems, essays, path, 7)
    return path


def words(markup):
    return BeautifulSoup(markup, "html.parser").text


def qti(file):
    """The quiz, its settings, and the files that the manifest lists."""
    with zipfile.ZipFile(file) as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        names = [each.get("href") for each in manifest.findall(".//{*}file")]
        files = {name: archive.read(name) for name in names}
    return ElementTree.fromstring(files[names[0]]), ElementTree.fromstring(files[names[1]]), files


@pytest.mark.parametrize("function", CHOICES)
def test_a_choice_cannot_be_guessed(function):
    for seed in (1, 2):
        variants = make_variants(function, seed)
        assert len({(v.question, v.graph and v.graph.alt) for v in variants}) == VARIANTS
        wins = Counter()
        for each in variants:
            (right,) = (option for option in each.options if option.is_right)
            lengths = [len(option.text) for option in each.options]
            wins.update([right.text, each.options.index(right)])
            if lengths.count(len(right.text)) == 1:
                wins["longest"] += len(right.text) == max(lengths)
                wins["shortest"] += len(right.text) == min(lengths)
            assert not each.graph or right.text.rstrip(".") not in each.graph.alt
            assert not re.search(r"\d{9}|np\.", f"{each.question}{each.options}")
        assert max(wins.values()) <= VARIANTS / 2, wins


def test_every_lesson_has_two_choices_and_there_are_a_dozen_essays(problems, essays):
    lessons = [page.number for page in Contents(ROOT).pages.values() if page.part == "The course"]
    choices = Counter(problem.chapter for problem in problems if problem.variants[0].options)
    assert len(lessons) == 14 and [each for each in lessons if choices[each] < 2] == []
    assert len(essays) >= 12


def test_one_guess_passes_one_variant_at_most_and_rounding_is_forgiven(problems):
    assert len(problems) >= 30
    for problem in (each for each in problems if not each.variants[0].options):
        assert len({variant.question for variant in problem.variants}) == VARIANTS
        ranges = sorted((v.answer - v.tolerance, v.answer + v.tolerance) for v in problem.variants)
        for guess, _ in ranges:  # the most ranges overlap at the start of one
            assert sum(low <= guess <= high for low, high in ranges) == 1
        for each in problem.variants:
            assert abs(float(f"{each.answer:.3g}") - each.answer) < each.tolerance
            assert not re.search(r"\d{9}", each.question + each.working)


def test_an_answer_is_rounded_once():
    def slope(pick):
        x = pick(10, 60) / 275
        return str(x), x, x, "So."

    small = [v for seed in range(5) for v in make_variants(slope, seed) if v.answer < 0.1]
    assert 0.0545 in [each.answer for each in small]  # 15/275
    assert all(each.answer == round(float(each.question), 4) for each in small)


def test_gift_has_every_variant_and_essay(folder, problems, variants, essays):
    text = (folder / "moodle.gift").read_text("utf-8")
    categories = re.findall(r"\$CATEGORY: Limiting Similarity/(Chapter \d+)", text)
    assert len(categories) == len(problems) and categories == sorted(categories)
    assert text.count("{#-") == sum(variant.answer < 0 for variant in variants)
    unsigned = io.StringIO(text.replace("{#-", "{#"))  # this parser knows no negative numbers
    read = [each for each in gift.parseFile(unsigned) if "$CATEGORY" not in each.source]
    assert [type(each.answers) for each in read[len(variants) :]] == [gift.Essay] * len(essays)
    for parsed, variant in zip(read[: len(variants)], variants, strict=True):
        asked = parsed.text.replace("\\", "")
        assert parsed.valid and asked.startswith(variant.question)
        assert parsed.generalFeedback.replace("\\", "") == variant.working
        answers = parsed.answers.answers
        if variant.options:
            assert [each.fraction > 0 for each in answers] == [o.is_right for o in variant.options]
            assert not variant.graph or variant.graph.alt in asked
        else:
            assert (answers[0].value, answers[0].tolerance) == (
                abs(variant.answer),
                variant.tolerance,
            )
            assert "decimal point" in asked


def test_moodle_xml_has_every_variant_with_its_picture(folder, variants):
    questions = ElementTree.parse(folder / "moodle.xml").findall("question")
    marked = [each for each in questions if each.get("type") in ("numerical", "multichoice")]
    for question, variant in zip(marked, variants, strict=True):
        text = BeautifulSoup(question.findtext("questiontext/text"), "html.parser")
        assert text.text.startswith(variant.question)
        (right,) = question.findall("answer[@fraction='100']")
        if not variant.options:
            assert float(right.findtext("text")) == variant.answer
            assert float(right.findtext("tolerance")) == variant.tolerance
        for answer, option in zip(question.findall("answer"), variant.options, strict=False):
            assert (words(answer.findtext("text")), answer is right) == (
                option.text,
                option.is_right,
            )
            assert (
                words(answer.findtext("feedback/text") or question.findtext("generalfeedback/text"))
                == option.reason
            )
        if variant.graph:
            file = question.find("questiontext/file")
            assert text.img["src"] == f"@@PLUGINFILE@@/{file.get('name')}"
            assert text.img["alt"] == variant.graph.alt
            picture = Image.open(io.BytesIO(base64.b64decode(file.text)))
            assert picture.convert("L").getextrema() == (0, 255)


def test_moodle_xml_is_small_enough_to_upload(folder):
    assert (folder / "moodle.xml").stat().st_size < 8_000_000


def test_moodle_xml_holds_html_in_cdata_where_moodle_loses_no_space():
    text = 'α < β & "x" ]]> &lt; </text>'
    xml = moodle_xml([], [Essay(text, ["primer"], 9, text, [[2, text]], [text])])
    essay = ElementTree.fromstring(xml).find("question[@type='essay']")
    assert essay.findtext("name/text") == text
    for field in ("questiontext", "graderinfo"):
        markup = essay.findtext(f"{field}/text")
        assert text in words(markup) and f"<text><![CDATA[{markup}]]></text>" in xml.decode()


def test_canvas_draws_one_variant_of_each_problem_and_hides_the_answers(folder, problems):
    quiz, settings, files = qti(folder / "canvas.zip")
    names = "points_possible", "allowed_attempts", "hide_results", "show_correct_answers"
    assert [settings.findtext(f"{{*}}{name}") for name in names] == [
        str(len(problems)),
        "1",
        "always",
        "false",
    ]
    assert len({item.get("ident") for item in quiz.findall(".//{*}item")}) == VARIANTS * len(
        problems
    )
    for group, problem in zip(quiz.findall(".//{*}section/{*}section"), problems, strict=True):
        assert (group.get("title"), group.findtext(".//{*}selection_number")) == (
            problem.title,
            "1",
        )
        for item, variant in zip(group.findall("{*}item"), problem.variants, strict=True):
            text = BeautifulSoup(item.findtext(".//{*}mattext"), "html.parser")
            assert text.text.startswith(variant.question)
            said = {
                each.get("ident"): words(each.findtext(".//{*}mattext") or "")
                for each in item.iter()
                if each.get("ident")
            }
            assert said["general_fb"] == variant.working
            chosen = [each.text for each in item.findall(".//{*}varequal")]
            if variant.options:
                assert [said[chosen[-1]]] == [o.text for o in variant.options if o.is_right]
                wrong = [(said[each], said[f"{each}_fb"], False) for each in chosen[:-1]]
                assert wrong == [o for o in variant.options if not o.is_right]
            else:
                low, high = (float(item.findtext(f".//{{*}}var{end}te")) for end in "gl")
                assert (low + high) / 2 == pytest.approx(variant.answer)
                assert (high - low) / 2 == pytest.approx(variant.tolerance)
            if variant.graph:
                assert (
                    files[text.img["src"].removeprefix("%24IMS-CC-FILEBASE%24/")]
                    == variant.graph.png
                )


def test_canvas_questions_are_built_as_text2qti_builds_them(folder, variants):
    def shape(item):
        parts = [
            item.find("{*}presentation"),
            item.find("{*}resprocessing"),
            *item.findall("{*}itemfeedback"),
        ]
        return item.findtext(".//{*}fieldentry"), [
            (each.tag, {k: v for k, v in each.items() if k not in ("ident", "linkrefid")})
            for part in parts
            for each in part.iter()
        ]

    ours = qti(folder / "canvas.zip")[0].findall(".//{*}item")
    number, choice = (
        next(n for n, v in enumerate(variants) if bool(v.options) == kind) for kind in (False, True)
    )
    options = (
        f"*a) {n}" if o.is_right else f"a)  {n}\n... No."
        for n, o in enumerate(variants[choice].options)
    )
    source = "\n".join(
        ["1.  N", "... So.", "=   1 +- 0.1", "2.  C", "... So.", *options, "3.  E", "____"]
    )
    theirs = qti(io.BytesIO(QTI(Quiz(source, config=Config())).zip_bytes()))[0]
    essay = qti(folder / "canvas-essays.zip")[0].find(".//{*}item")
    assert list(map(shape, [ours[number], ours[choice], essay])) == list(
        map(shape, theirs.findall(".//{*}item"))
    )


def test_a_scheme_is_only_where_a_marker_looks(folder, essays):
    moodle = ElementTree.parse(folder / "moodle.xml")
    for question, essay in zip(moodle.findall("question[@type='essay']"), essays, strict=True):
        assert essay.scheme[0][1] in words(question.findtext("graderinfo/text"))
        question.remove(question.find("graderinfo"))
    public = [*moodle.getroot().itertext(), *qti(folder / "canvas-essays.zip")[0].itertext()]
    public += [(folder / name).read_text("utf-8") for name in ("moodle.gift", "essays.html")]
    shown, key = words("".join(public)), words((folder / "essays-key.html").read_text("utf-8"))
    for essay in essays:
        assert essay.paragraphs[0] in shown
        assert all(point in key and point not in shown for _, point in essay.scheme)


def test_an_essay_needs_all_its_lessons(essays):
    contents = Contents(ROOT)
    contents.choose(["book/primer"])
    assert read_essays(contents) == [each for each in essays if each.lessons == ["primer"]] != []


def test_a_failed_write_leaves_the_folder_as_it_was(problems, essays, tmp_path, monkeypatch):
    def state():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    def fail_on_the_second(_):
        if next(calls) % 2:
            raise OSError(errno.ENOSPC, "No space left on device")

    write_quizzes(problems[:1], essays, tmp_path, 7)
    for name in ("key.html", "canvas.zip"):
        (tmp_path / name).unlink()
    before, calls = state(), iter(range(9))
    monkeypatch.setattr("os.fsync", fail_on_the_second)
    for folder in (tmp_path, tmp_path / "new/quiz"):
        with pytest.raises(BookError, match=r"nothing was written .* No space"):
            write_quizzes(problems[:1], essays, folder, 7)
        assert state() == before


@pytest.mark.parametrize(
    ("answers", "message"),
    [(lambda x: (x % 3, 0), "the model gives"), (lambda x: (x % 2, x % 2), "in which 2 is right")],
)
def test_a_faulty_choice_is_refused(answers, message):
    def problem(pick):
        x = pick(1, 99)
        return Choice(str(x), {n: (str(n), "No.") for n in range(3)}, *answers(x), "So.")

    with pytest.raises(BookError, match=message):
        make_variants(problem, 0)


def test_only_the_key_has_the_answers_and_the_seed(folder, problems):
    sheet, key = (
        BeautifulSoup((folder / name).read_text("utf-8"), "html.parser").text
        for name in ("sheet.html", "key.html")
    )
    for variant in (problem.variants[1] for problem in problems):
        assert variant.question in sheet and variant.working not in sheet and variant.working in key
    assert "Seed 7" in key and not re.search(r"Seed \d", sheet)


def test_a_course_has_fewer_problems_and_a_new_seed_replaces_nothing(folder, tmp_path, capsys):
    command = ["questions", str(tmp_path), "--course", "lecture", "--seed"]
    assert main([*command, "7"]) == main([*command, "7"]) == 0
    some, every = (set((f / "moodle.gift").read_bytes().splitlines()) for f in (tmp_path, folder))
    assert len(some) > VARIANTS and some < every
    assert main([*command, "8"]) == 1
    assert "holds other problems" in capsys.readouterr().err
    assert set((tmp_path / "moodle.gift").read_bytes().splitlines()) == some


@pytest.mark.parametrize(
    ("returned", "message"),
    [("x, x + 0.1", "the model gives .* and the working"), ("1, 1", "too alike")],
)
def test_a_faulty_problem_is_refused(returned, message, book):
    book.page("one", "x = 1")
    (book.folder / "book/problems").mkdir()
    (book.folder / "book/problems/bank.py").write_text(
        f'def f(pick):\n "one: T"\n x = pick(1, 99)\n return "Q", {returned}, "So."'
    )
    with pytest.raises(BookError, match=message):
        make_problems(Contents(book.folder), seed=0)
