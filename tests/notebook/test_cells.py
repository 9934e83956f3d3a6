"""A small hand-out on a real kernel, in the hands of a reader."""

import ast
import os

import pytest
from kernel import started

from limsim.notebook._cells import Kind, assigned, needed
from limsim.site._classroom._cells import Code, numbered

BOOK = {
    "start": (
        Kind.PREPARATION,
        "import matplotlib.pyplot as plt, numpy as np\n"
        "from limsim.notebook import Population, Slider, check, explore, live, quoted, show\n"
        "from limsim.notebook import Feedback, start_lesson\nstart_lesson()\n"
        "feedback = Feedback(lambda step: (sum(K), {}))",
    ),
    "open": (Kind.OPEN, "alpha = 0.5\nK = np.array([4.0, 2.0])\ndef room(): return 1 - alpha"),
    "figure": (
        Kind.FIGURE,
        "fig, ax = plt.subplots()\ntop = 1 / room()\nshow(fig, 'Both settle.', f'top {top}')",
    ),
    "unrelated": (Kind.FIGURE, "show(plt.figure(), 'A mouse.', 'mouse')"),
    "explorer": (
        Kind.FIGURE,
        "def draw(x):\n    print(sum([alpha, 1 / x]))\n    return plt.figure()\n"
        "explore(draw, 'Lines.', x=Slider('x', [1, 2, 0]))",
    ),
    "rates": (Kind.OPEN, "def rates(N): return 1 - N"),
    "model": (
        Kind.MODEL,
        "live(rates, 'N.', populations=dict(N=Population('N', 0.5, 0, 2)), duration=5)",
    ),
    "step": (Kind.ANSWER, "total = ...\nprint(len(K))"),
    "result": (Kind.RESULT, "total, K.tolist()"),
    "next step": (Kind.ANSWER, "half = ...\nprint(total, top)"),
    "answer": (Kind.ANSWER, ""),
    "next answer": (Kind.ANSWER, ""),
    "evidence": (
        Kind.EVIDENCE,
        "check('The top is 2.', top == 2)\nquoted(room(), '0.5', words='half is left')\n"
        "check('K adds up.', sum(K) == 6)",
    ),
    "symbols": (Kind.EVIDENCE, "alpha = top = 'a symbol'"),
}
CELLS = dict(zip(BOOK, numbered([Code(code, kind) for kind, code in BOOK.values()]), strict=True))
FRESH = """from IPython import get_ipython as shell
for name in ("pre_run_cell", "post_run_cell"):
    shell().events.callbacks[name][:] = [
        each for each in shell().events.callbacks[name] if "limsim" not in each.__module__]
shell().ast_transformers.clear()
import limsim.notebook._live._display as display; display._followers.clear()
shell().reset()"""


@pytest.fixture(scope="module")
def kernel():
    with started(env={k: v for k, v in os.environ.items() if not k.startswith("LIMSIM_")}) as each:
        yield each


class Notebook:
    def __init__(self, kernel):
        self.kernel, self.cells = kernel, {name: cell.source for name, cell in CELLS.items()}

    def edit(self, name, old, new):
        assert old in self.cells[name]
        self.cells[name] = self.cells[name].replace(old, new)

    def run(self, name, added=""):
        self.cells[name] += f"\n{added}"
        return self.kernel.run(self.cells[name])

    def run_all(self):
        return {name: self.run(name) for name in self.cells}


@pytest.fixture
def book(kernel):
    assert not kernel.run(FRESH).error
    return Notebook(kernel)


def faults(replies):
    return {
        name: each.error or each.notes for name, each in replies.items() if each.error or each.notes
    }


def test_an_answer_may_take_any_name_and_the_notebook_may_run_twice(book):
    book.cells["answer"] += "alpha = top = np = check = show = sum = len = room = rates = K = 7"
    for _ in range(2):
        replies = book.run_all()
        assert faults(replies) == {}
        assert len(replies["evidence"].shown) == 2
    assert book.run("next answer", "print(alpha, sum, np)").printed == "7 7 7\n"
    assert book.kernel.move(replies["explorer"].sliders[0], 1).printed == "1.0\n"
    assert book.kernel.run("print(alpha, sum)").printed == "7 7\n"


def test_names_from_before_the_first_cell_are_the_readers_too(book):
    book.kernel.run("sum = np = mine = 3")
    assert faults(book.run_all()) == {}
    assert book.kernel.run("print(sum, mine, np.pi > 3)").printed == "3 3 True\n"


def test_an_answer_that_alters_an_array_alters_its_own_copy(book):
    book.run_all()
    book.run("answer", "K *= 2\nK[0] = 1")
    assert book.run("next answer", "print(K)").printed == "[1. 4.]\n"
    assert book.run("evidence").notes == []


def test_a_cell_sees_the_cells_above_it_whatever_ran_last(book):
    book.run_all()
    assert book.run("figure").shown[0] == "top 2.0"
    assert book.run("answer", "print(alpha, top)").printed == "0.5 2.0\n"
    book.run("symbols")
    assert book.kernel.run("print(alpha)").printed == "0.5\n"


def test_a_change_flows_on_and_is_noted_beside_what_depends_on_it(book):
    book.edit("open", "0.5", "0.9")
    replies = book.run_all()
    assert replies["figure"].shown[0].startswith("top 10.0")
    assert "changed `alpha = 0.5` to `alpha = 0.9`. The caption" in replies["figure"].notes[0]
    assert replies["unrelated"].notes == replies["model"].notes == []
    for (note,) in (replies["evidence"].notes, replies["evidence"].updates):
        assert "no longer holds: The top is 2." in note
        assert "“half is left”. With your numbers, `room()` is 0.1 and not 0.5." in note
    book.edit("open", "0.9", "0.50  # as it was")
    assert faults(book.run_all()) == {}


def test_a_folded_cell_that_fails_leaves_one_note_and_no_old_value(book):
    book.run_all()
    book.edit("open", "0.5", "1")
    book.run("open")
    figure, evidence = book.run("figure"), book.run("evidence")
    assert (figure.error, figure.shown, evidence.error) == ("", [], "")
    assert [("could not be drawn" in n, "ZeroDivisionError" in n) for n in figure.notes] == [(1, 1)]
    assert "could not be tested: The top is 2." in evidence.notes[0]
    assert evidence.shown == ["Checked numerically. K adds up."]


def test_a_click_that_fails_leaves_a_note(book):
    reply = book.kernel.move(book.run_all()["explorer"].sliders[0], 2)
    assert not reply.error and "could not be drawn" in reply.notes[0]


def test_a_folded_cell_that_is_run_too_soon_says_so(book):
    book.run("start")
    assert "a cell above that has not run" in book.run("figure").notes[0]


@pytest.mark.parametrize("mistake", ["1 / 0", "print(", "%time 1 / 0"])
def test_the_readers_own_mistakes_give_tracebacks_and_spoil_nothing(book, mistake):
    book.run_all()
    assert book.run("answer", f"alpha = 3\n{mistake}").error
    assert book.kernel.run(mistake).error and book.run("rates", mistake).error
    assert book.run("evidence").notes == []


def test_a_cell_within_a_cell_is_the_readers(book):
    book.run_all()
    assert not book.kernel.run("%%capture\nalpha = 3").error
    assert book.run("evidence").notes == []
    assert book.kernel.run("alpha").shown == ["3"]


def test_a_step_hands_on_its_values_and_keeps_its_other_names(book):
    book.edit("step", "total = ...", "top = 3\ndef twice(): return 2 * top\ntotal = twice()")
    book.edit("next step", "half = ...", "half = total / 2; print(half)")
    replies = book.run_all()
    assert faults(replies) == {}
    assert replies["result"].shown == ["(6, [4.0, 2.0])"]
    assert replies["next step"].printed == "3.0\n6 2.0\n"
    assert book.run("next step", "print(twice())").printed.endswith("\n6\n")


def test_feedback_is_judged_by_the_books_values(book):
    book.run_all()
    attempt = "K = sum = 1\nfeedback('total', 6)"
    assert book.run("step", attempt).printed.endswith("total: right.\n")
    assert book.kernel.run(attempt).printed == "total: right.\n"


def test_an_open_cell_may_use_a_cell_that_the_reader_inserted(book):
    book.run_all()
    book.kernel.run("def max(x): return x / 2")
    book.edit("open", "0.5", "max(1.5)")
    book.run("open")
    assert book.run("figure").shown[0] == "top 4.0"


def test_a_copy_of_an_open_cell_in_an_answer_changes_nothing(book):
    book.cells["answer"] += book.cells["open"].replace("0.5", "0.9")
    assert faults(book.run_all()) == {}


def test_a_live_model_follows_its_own_cell_and_no_answer(book):
    book.run_all()
    assert book.run("answer", "def rates(N): return 2 - N").updates == []
    book.edit("rates", "1 - N", "1.5 - N")
    assert book.run("rates").updates == ["N."]


def test_an_interrupt_still_stops_the_run(book):
    book.run_all()
    endless = book.cells["figure"] + "\nif not print('busy', flush=True):\n    while True: pass"
    reply = book.kernel.run(endless, interrupt_on="busy")
    assert reply.error == "KeyboardInterrupt" and "was stopped" in reply.notes[0]
    assert faults(book.run_all()) == {}


def test_a_change_that_makes_a_folded_cell_endless_gives_a_note(book):
    book.run_all()
    limit = "import limsim.notebook._cells._patience as p; p.SECONDS = "
    book.edit("open", "0.5", "0.9")
    book.run("open")
    book.kernel.run(f"{limit}0.2")
    reply = book.run("evidence", "while alpha > 0.5: pass")
    book.kernel.run(f"{limit}60")
    assert not reply.error and "taking too long" in reply.notes[0]


@pytest.mark.parametrize("variable", ["LIMSIM_STRICT", "LIMSIM_STATIC"])
def test_in_the_build_every_failure_is_a_failure(book, variable):
    book.kernel.run(f"import os; os.environ[{variable!r}] = '1'")
    book.run("start")
    book.kernel.run(f"del os.environ[{variable!r}]")
    book.edit("open", "0.5", "1")
    book.run("open")
    assert book.run("figure").error == "ZeroDivisionError"
    assert book.kernel.run("check('So.', False)").error == "CheckFailed"


@pytest.mark.parametrize(
    ("code", "sets", "reads"),
    [
        ("a = 1; b = a + c", "ab", "c"),
        ("a += 1", "a", "a"),
        ("a[i] = b", "", "aib"),
        ("import a.b, c as d", "ad", ""),
        ("def f(x, k=k):\n  y = x\n  return y + z", "f", "kz"),
        ("b = [x * y for x in a]", "b", "ay"),
        ("for x in a:\n  y = x\n  z += y", "xyz", "az"),
    ],
)
def test_the_names_that_code_sets_and_reads(code, sets, reads):
    statements = ast.parse(code).body
    assert (assigned(statements), needed(statements)) == (set(sets), set(reads))
