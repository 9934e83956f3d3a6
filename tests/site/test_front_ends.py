"""A notebook's outputs under imitations of Colab and VS Code."""

import ast
import re
from importlib import import_module
from pathlib import Path

import front_ends
import pytest
from playwright.sync_api import expect

from limsim.notebook import (
    Parameter,
    Population,
    _output,
    ask_choice,
    ask_number,
    ask_prediction,
    check,
    live,
)
from limsim.notebook._mathml import mathml
from limsim.site._source._contents import Contents

ROOT = Path(__file__).parents[2]
OPTIONS = {"It falls": r"No: $\alpha_{12} < 1$.", "It rises": "It has food."}


@pytest.fixture(params=[front_ends.colab, front_ends.vs_code])
def show(request, browser, monkeypatch):
    """``show()`` gives a locator for each output so far."""
    outputs, errors = [], []
    monkeypatch.setattr(_output, "display", lambda data, **_: outputs.append(data["text/html"]))
    page = browser.new_page()
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda note: note.type == "error" and errors.append(note.text))
    yield lambda: request.param(page, outputs)
    page.close()
    assert errors == []


def test_self_checks_reply_and_have_their_styles_and_maths(show):
    ask_number(r"What is $\sqrt{x^2}$?", 3, within=0.1, why="So.")
    ask_prediction("What happens?", OPTIONS, right="It rises")
    ask_choice("And now?", OPTIONS, right="It rises")
    check("$K_1 > 0$", True)
    number, prediction, choice, checked = show()

    number.get_by_label("Your answer").fill("2")
    number.get_by_role("button", name="Check").click()
    assert number.locator("output").inner_text().startswith("Not yet.")
    number.get_by_label("Your answer").fill("3")
    number.get_by_label("Your answer").press("Enter")
    assert number.locator("output").inner_text() == "Right. So."

    prediction.get_by_role("button", name="It falls").click()
    letter, index = (prediction.locator(f"output msub > {tag}") for tag in ("mi", "mrow"))
    assert index.bounding_box()["height"] < 0.8 * 16 and letter.text_content() == "α"

    assert not choice.get_by_text("It has food.").is_visible()
    choice.get_by_text("It rises").click()
    assert choice.get_by_text("It has food.").is_visible()

    for output in (number, prediction, choice):
        expect(output.locator(".limsim-question")).to_have_css("border-left-width", "3px")
    expect(checked.locator("details")).to_have_css("border-top-width", "1px")
    assert not any("\\" in output.inner_text() for output in (number, choice, checked))


def test_two_live_models_run_and_do_not_disturb_each_other(show):
    for capacity in (50, 70):
        live(
            lambda N, K: [1 - N / K],
            "Logistic growth.",
            populations={"N": Population("voles", 5, 0, 100)},
            parameters={"K": Parameter("Capacity", capacity, 10, 100)},
            duration=40,
        )
    first, second = show()
    first.get_by_role("slider", name="Capacity").press("End")
    expect(first.get_by_role("status")).to_contain_text("voles = 100")
    expect(second.get_by_role("status")).to_contain_text("voles = 70")
    expect(second.locator(".limsim-live")).to_have_css("border-top-width", "1px")


def test_the_sites_outputs_carry_neither_styles_nor_mathml(monkeypatch):
    outputs = []
    monkeypatch.setattr(_output, "display", lambda data, **_: outputs.append(data["text/html"]))
    monkeypatch.setenv("LIMSIM_STATIC", "1")
    ask_choice("Is it?", OPTIONS, right="It rises")
    assert r'<span class="math">\(\alpha_{12} &lt; 1\)</span>' in outputs[0]
    assert not re.search("<style|<math", outputs[0])


@pytest.mark.parametrize("tex", [r"\int x", "x^", "{x", "x}", r"\sqrt[3]{x}", "x_1_2", "a & b"])
def test_other_tex_is_left_for_mathjax(tex):
    assert _output.to_html(f"${tex}$").startswith('<span class="math">')


def formulas_in_outputs():
    """Those in the strings of checks and self-checks, and in the verdicts' wording and errata."""
    texts = [
        text.value
        for page in Contents(ROOT).pages.values()
        for cell in (page.code if page.handout else [])
        for call in ast.walk(ast.parse(cell))
        if isinstance(call, ast.Call) and re.match("ask_|check|prove", ast.unparse(call.func))
        for text in ast.walk(call)
        if isinstance(text, ast.Constant) and isinstance(text.value, str)
    ]
    for path in ROOT.glob("limsim/notebook/_audit/works/*/*.toml"):
        texts += path.read_text("utf-8").replace("\\\\", "\\").splitlines()
    whole = (text for text in texts if text.count("$") % 2 == 0)  # or part of an f-string
    return sorted({tex for text in whole for tex in re.findall(r"\$([^$]+)\$", text)})


_OUTLINES = r"""pairs => {
    const outline = node => {
        const parts = [...node.children].map(outline);
        if (!parts.length) return node.textContent.replace(/[\s\u2061]/g, "").replace("^", "ˆ");
        if (/^m(ath|row|style)$/.test(node.localName)) return parts.join("");
        return `${node.localName}[${parts.join(node.localName == "msqrt" ? "" : ",")}]`;
    };
    const parser = new DOMParser();
    const read = text => outline(parser.parseFromString(text, "text/html").querySelector("math"));
    return pairs.map(([tex, ours]) => [read(ours), read(MathJax.tex2mml(tex, {display: false}))]);
}"""


def test_every_formula_of_the_outputs_is_set_as_mathjax_reads_it(browser):
    formulas = [*formulas_in_outputs(), r"\frac12 x^23 \approx -\bar{y}_i^{-2}"]
    assert len(formulas) > 400
    assert [tex for tex in formulas if not mathml(tex)] == [], "teach _mathml.py these"
    folder = Path(import_module("sphinx-mathjax-offline").__file__).parent
    with browser.new_page() as page:
        page.add_script_tag(path=folder / "static/mathjax/tex-chtml.js")
        page.evaluate("MathJax.startup.promise")
        outlines = page.evaluate(_OUTLINES, [[tex, mathml(tex)] for tex in formulas])
    assert [pair for pair in outlines if pair[0] != pair[1]] == []
