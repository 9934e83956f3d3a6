"""What every lecture's source must hold. Its built slides are tested in tests/site."""

import re

import pytest
from chapters import CONTENTS, LESSONS, name_of, section

from limsim.site._slides import _maths
from limsim.site._slides._deck import Exhibit, plain
from limsim.site._slides._reader import read_lecture
from limsim.site._source._files import lecture_sources

SOURCES = lecture_sources(CONTENTS.root)
MATHS = re.compile(r"\$+([^$]+)\$+")
DEFINITION = re.compile(r"^(?:- |\| )?((?:\$[^$]+\$(?:, | and )?)+): \S", re.MULTILINE)
SUM = r"[-(]*\d[\d.)]*(?: ?[-+*/] ?[-(]*\d[\d.)]*)+"
EQUALITY = re.compile(rf"(?:^|(?<=[a-z:|,=] ))({SUM}) [=≈] ([-+]?\d+(?:\.\d+)?)(%?)(?! ?[-+*/\d])")

every_lecture = pytest.mark.parametrize("name", SOURCES)


class NoPictures:
    """So that no chapter has to run."""

    def load(self, names):
        pass

    def find(self, words, source, folder):
        return Exhibit("figure", words)


def projected(name):
    """The source of each slide, without its notes."""
    text = re.sub(r"(?m)^(>|!\[).*", "", SOURCES[name].read_text("utf-8"))
    return re.split(r"(?m)^## ", text)


def symbols(text):
    runs = [
        run
        for tex in MATHS.findall(text)
        for term in _maths.displayed(tex).terms
        for piece in term.pieces
        for line in piece
        for run in line
    ]
    return {run.text for run in runs if run.italic and run.level >= 0}


def test_each_lesson_has_a_lecture_and_so_has_the_whole_story():
    assert set(SOURCES) == {"whole-story", *map(name_of, LESSONS)}


@every_lecture
def test_a_lecture_fills_its_hour_and_has_votes_and_notes(name):
    lecture = read_lecture(SOURCES[name], NoPictures())
    assert 15 <= len(lecture.slides) <= 25
    assert lecture.minutes == 50
    for slide in lecture.slides:
        assert slide.minutes and len(" ".join(map(plain, slide.notes)).split()) >= 20, slide.place
    answers = [slide.answer for slide in lecture.slides if slide.answer]
    assert len(answers) >= 3 and len(set(answers)) > 1
    assert sum(bool(slide.exhibit) for slide in lecture.slides) >= 5


@every_lecture
def test_each_symbol_is_defined_on_a_slide_by_the_time_that_it_is_used(name):
    defined = set()
    for slide in projected(name):
        defined |= symbols(" ".join(DEFINITION.findall(slide)))
        assert symbols(slide) <= defined, f"write a line '$x$: what it means' in: {slide[:60]}"


@every_lecture
def test_the_arithmetic_is_right(name):
    text = SOURCES[name].read_text("utf-8").replace("**", "")
    text = re.sub(r"(?<!\$)\$([^$]+)\$(?!\$)", lambda tex: plain(_maths.inline(tex[1])), text)
    text = re.sub(r"(?<=\d),(?=\d{3})", "", text).translate(str.maketrans("−×÷\xa0", "-*/ "))
    for line in text.splitlines():
        for left, right, per_cent in EQUALITY.findall(line):
            if left.count("(") == left.count(")"):
                value = eval(left) * (100 if per_cent else 1)
                places = len(right.partition(".")[2])
                assert abs(value - float(right)) <= 0.5001 * 10**-places, line


@pytest.mark.parametrize("lesson", LESSONS, ids=name_of)
def test_a_lecture_shows_its_lessons_terms(lesson):
    shown = " ".join(projected(name_of(lesson))).replace("*", "").lower()
    terms = re.findall(r"(?m)^- \*\*([A-Za-z -]+)\*\*", section(lesson, "The main point"))
    assert terms and [term for term in terms if term.lower().removesuffix("s") not in shown] == []
