"""What a lesson of the course must have, beyond what every chapter has."""

import re

import pytest
from chapters import CONTENTS, LESSONS, linked, main_part, name_of, section

from limsim.site._source._contents import locate
from limsim.site._source._course import load_course
from limsim.site._source._page import GLOSSARY
from limsim.site._source._summaries import rows_of, with_earlier_rows

# The glossary has it under "Competitive exclusion".
OTHER_WORDS = {"competitive exclusion principle"}


@pytest.fixture(params=LESSONS, ids=name_of)
def lesson(request):
    return request.param


def test_opens_with_a_picture_of_its_organisms(lesson):
    assert "draw_organism(" in lesson.text.partition("\n## ")[0]


def test_a_prediction_comes_before_a_live_model_and_its_outcome(lesson):
    steps = r"ask_prediction\(.*\nlive(_assembly)?\(.*\n:class: outcome\n"
    assert re.search(steps, main_part(lesson), re.DOTALL)


def test_ends_with_nature_the_main_point_exercises_and_evidence(lesson):
    headings = re.findall(r"^## (.+)$", lesson.text, re.M)
    ending = [each for each in headings[headings.index("In nature") :] if each != "Going further"]
    assert ending == ["In nature", "The main point", "Exercises", "How we know"]
    assert "{cite:" in section(lesson, "In nature")


def test_the_main_point_has_terms_a_row_and_the_way_on(lesson):
    point, later = section(lesson, "The main point"), LESSONS[LESSONS.index(lesson) + 1 :]
    assert "**Terms to know**" in point and "\n*You may stop here" in point
    if later:
        assert len(rows_of(lesson)) == 1
        assert linked(lesson, point) == [later[0].name]
    else:
        assert rows_of(lesson)[:-1] == [row for each in LESSONS[:-1] for row in rows_of(each)]


def test_needs_only_earlier_lessons(lesson):
    earlier = {each.name for each in LESSONS[: LESSONS.index(lesson)]}
    assert set(linked(lesson, main_part(lesson))) <= earlier


def test_exercises_cannot_all_be_passed_by_substitution(lesson):
    exercises = re.findall(r"```\{exercise\} (.+)\n((?s:.*?))\n```", lesson.text)
    kinds = {kind for kind, _ in exercises}
    assert "Explain" in kinds and kinds & {"Sketch", "Read the graph"}
    assert "Field results" in kinds and ("Look back" in kinds or lesson is LESSONS[0])
    assert all("live model" in wording for kind, wording in exercises if kind == "Experiment")
    assert "With code" not in kinds  # whatever needs code can be done without it


def test_figures_are_narrow_enough_for_a_phone(lesson):
    assert set(re.findall(r"figsize=SIZES\.(\w+)", lesson.text)) <= {"strip", "small", "square"}
    sizes = re.findall(r"(?:font|label)size=([\d.]+)", lesson.text)
    assert [size for size in sizes if float(size) < 11] == []


def test_the_table_grows_by_a_row_in_each_lesson():
    assert with_earlier_rows(CONTENTS, LESSONS[0]) == LESSONS[0].text
    for count, page in enumerate(LESSONS[1:-1], 2):
        fold = with_earlier_rows(CONTENTS, page).partition("The whole table so far")[2]
        numbers = re.findall(r"^\| \[Lesson (\d+)\]", fold, re.M)
        assert numbers == [str(k + 1) for k in range(count)]


def test_the_glossary_has_each_term_to_know(lesson):
    names = re.findall(r"^\[(.+?)\]\(|\*\[?([\w -]+)[]*]", CONTENTS.pages[GLOSSARY].text, re.M)
    known = {name.lower() for pair in names for name in re.split(", (?:or )?", "".join(pair))}
    terms = re.findall(r"^- \*\*(.+?)\*\*[,: ]", section(lesson, "The main point"), re.M)
    assert terms and [term for term in terms if term.lower() not in known | OTHER_WORDS] == []


@pytest.mark.parametrize("name", ["book/intro", "book/reference/teaching"])
def test_a_number_in_a_link_is_its_chapters(name):
    links = re.findall(r"\[(\d+)(?:\. [^]]+)?\]\(([^)]+\.md)\)", CONTENTS.pages[name].text)
    found = {CONTENTS.pages[locate(name, path)].name: number for number, path in links}
    assert {page.name for page in LESSONS} <= set(found)
    assert [n for n, path in links if CONTENTS.pages[locate(name, path)].number != int(n)] == []


def test_the_core_course_is_the_lessons_in_order():
    meetings = [meeting for meeting in load_course("core", CONTENTS).meetings if not meeting.labs]
    assert [meeting.chapters for meeting in meetings] == [[page.name] for page in LESSONS]
