import matplotlib
import numpy as np
import pytest
import sympy as sp

from limsim.notebook import CheckFailed, _gentle, check, prove, prove_positive, quoted, start_lesson

x, y = sp.symbols("x y", positive=True)


def test_true_statements_are_shown_as_text(shown):
    prove("<b> and $x < 1$", (x**2 - y**2) / (x + y), x - y)
    prove("Lists too.", [sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1, 0])
    prove_positive("A sign.", 1 / x - 1 / (x + y))
    check("Numbers.", np.arange(3) >= 0)
    assert len(shown) == 4
    assert "&lt;b&gt; and <math><mi>x</mi><mo>&lt;</mo>" in shown[0][0]["text/html"]


@pytest.mark.parametrize(
    "call",
    [
        lambda: prove("s", (x + y) ** 2, x**2 + y**2),
        lambda: prove("s", [x, y], [x, x]),
        lambda: prove("s", sp.nan, sp.nan),
        lambda: prove_positive("s", x - y),
        lambda: prove_positive("s", (x - y) ** 2),
        lambda: check("s", [True, False]),
        lambda: quoted(1.566, "1.56"),
        lambda: quoted(2.7e-5, "2.6e-5"),
    ],
)
def test_false_statements_raise_except_in_a_live_lesson(call, shown, request):
    with pytest.raises(CheckFailed):
        call()
    assert shown == []
    request.getfixturevalue("gentle")
    call()
    ((data, _),) = shown
    assert "your numbers" in data["text/plain"] and "✓" not in data["text/html"]


@pytest.mark.parametrize("variable", ["LIMSIM_STATIC", "LIMSIM_STRICT", "UNRELATED"])
def test_a_lesson_is_strict_in_the_build_and_on_request(variable, shown, monkeypatch):
    monkeypatch.setattr(_gentle, "_gentle", False)
    monkeypatch.setenv(variable, "1")
    with matplotlib.rc_context():
        start_lesson()
    assert _gentle.is_gentle() == (variable == "UNRELATED")


def test_a_check_opens_on_its_own_code(shown):
    check("Two is more than one.", 1 + 1 > 1)
    assert "1 + 1 &gt; 1)</pre></details>" in shown[0][0]["text/html"]


@pytest.mark.parametrize(
    "call",
    [
        lambda: check("s", []),
        lambda: check("s", 0.3),
        lambda: check("s", (value > 1 for value in [0])),
        lambda: prove("s", []),
        lambda: prove("s", False),
        lambda: prove("s", [x, x], [x]),
        lambda: quoted(np.nan, "1"),
        lambda: quoted(1.5, 1.5),
    ],
)
def test_checks_that_could_not_fail_are_refused(call):
    with pytest.raises(ValueError, match="must"):
        call()
