import numpy as np
import pytest
import sympy as sp

from limsim.notebook import CheckFailed, check, prove, prove_positive, quoted

x, y = sp.symbols("x y", positive=True)


def test_true_statements_are_shown_as_text(shown):
    prove("<b> and $x < 1$", (x**2 - y**2) / (x + y), x - y)
    prove("Lists too.", [sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1, 0])
    prove_positive("A sign.", 1 / x - 1 / (x + y))
    check("Numbers.", np.arange(3) >= 0)
    assert len(shown) == 4
    assert r'&lt;b&gt; and <span class="math">\(x &lt; 1\)' in shown[0][0]["text/html"]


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
def test_false_statements_raise(call, shown):
    with pytest.raises(CheckFailed):
        call()
    assert shown == []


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
