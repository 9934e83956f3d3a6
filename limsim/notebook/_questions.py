"""Self-checks. Handlers are inline, because a notebook does not load the site's scripts.

No form is ever submitted, since VS Code forbids that.
"""

import html
import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from string import ascii_lowercase

from limsim._core import _validate
from limsim.notebook._gentle import noting_failure
from limsim.notebook._output import PRINT_ANSWER, emit, require_text, to_html, to_markdown

_OUTDATED = "With your numbers, this self-check has no good answer."
# Keeps keys from the theme, which turns the page, and from JupyterLab, which swallows Enter.
_ON_KEY = """event.stopPropagation();
if (event.key == 'Enter') { event.preventDefault(); this.form.querySelector('button').click(); }"""
_ON_INPUT = "this.form.querySelector('output').replaceChildren();"
_ON_PREDICT = """const box = this.closest('.limsim-prediction');
const buttons = [...box.querySelectorAll('button')];
buttons.forEach((each) => each.setAttribute('aria-pressed', each == this));
const reply = box.querySelector('[hidden]').children[buttons.indexOf(this)];
box.querySelector('output').replaceChildren(reply.cloneNode(true));
box.dispatchEvent(new Event('predicted'));"""
_ASKS_FOR_PER_CENT = re.compile(r"\b(in|many|what) (per ?cent|percentage|%)(?!\w)", re.IGNORECASE)
# The answer's tolerance alone would let a slip of 0.01 claim every number up to 2.
_SLIP_REACH = 0.05


def ask_choice(question: str, options: Mapping[str, str], right: str) -> None:
    """Show a multiple-choice question. ``options`` maps each answer to why it is right or wrong.

    The texts may hold ``$maths$``. In print, the answers go to the end of the chapter.
    """
    _require_options(question, options)
    with noting_failure(_OUTDATED):
        marked = _marked(options, right)
        folds = "".join(
            f'<details class="{style}"><summary>{to_html(option)}</summary>'
            f"<p><b>{mark}</b> {to_html(options[option])}</p></details>"
            for option, (style, mark) in marked.items()
        )
        _ask(question, folds, *_in_print(options, marked))


def ask_prediction(question: str, options: Mapping[str, str], right: str) -> None:
    """Ask what a model will do. The arguments are those of :func:`ask_choice`.

    Nothing is given away until the reader has chosen. On the site, that also goes for the next
    admonition of class ``outcome``.
    """
    _require_options(question, options)
    with noting_failure(_OUTDATED):
        marked = _marked(options, right)
        buttons = "".join(
            f'<button type="button" aria-pressed="false" onclick="{html.escape(_ON_PREDICT)}">'
            f"{to_html(option)}</button>"
            for option in options
        )
        replies = "".join(
            f'<div class="{style}"><p><b>{mark}</b> {to_html(options[option])}</p></div>'
            for option, (style, mark) in marked.items()
        )
        controls = (
            f'<div>{buttons}</div><output aria-live="polite"></output><div hidden>{replies}</div>'
        )
        _ask(question, controls, *_in_print(options, marked), is_prediction=True)


def ask_number(
    question: str,
    answer: float,
    *,
    within: float,
    why: str,
    slips: Mapping[float, str] | None = None,
    per_cent: bool | None = None,
) -> None:
    """Ask for a number, and accept any ``within`` that distance of ``answer``.

    ``why`` gives the working. ``slips`` maps the results of common mistakes to what went wrong.
    ``per_cent`` says whether ``answer`` is in per cent, and so whether "38%" means 38 or 0.38. By
    default it is if the question says "in per cent", "how many per cent" or "what percentage".
    """
    require_text("question", question)
    require_text("why", why)
    slips = slips or {}
    if per_cent is None:
        per_cent = bool(_ASKS_FOR_PER_CENT.search(question))
    elif not isinstance(per_cent, bool):
        _validate.refuse("per_cent", per_cent, "be True, False or None")
    with noting_failure(_OUTDATED):
        within = _validate.number("within", within, "positive")
        answer = _validate.number("answer", answer)
        wrong = [_validate.number("each slip", slip) for slip in slips]
        if any(abs(slip - answer) <= within for slip in wrong):
            _validate.refuse("slips", wrong, f"lie further than {within:g} from {answer:g}")
        shown = _rounded(answer, within)
        key = {
            "answer": answer,
            "within": within,
            "slips": [(slip, min(within, _SLIP_REACH * abs(slip))) for slip in wrong],
            "perCent": per_cent,
        }
        form = (
            f'<form data-key="{html.escape(json.dumps(key))}">'
            f"<label>Your answer{' in per cent' * per_cent}, to within {within:g} "
            f'<input type="text" size="8" autocomplete="off" onkeydown="{html.escape(_ON_KEY)}" '
            f'oninput="{html.escape(_ON_INPUT)}"></label> '
            f'<button onclick="{html.escape(_marker())}">Check</button>'
            '<output aria-live="polite"></output>'
            f"<div hidden>{_replies(shown, why, slips.values(), per_cent)}</div></form>"
            f'<details class="answer"><summary>Show the answer</summary>'
            f"<p><b>{shown}.</b> {to_html(why)}</p></details>"
        )
        _ask(question, form, "", f"**{shown}.** {to_markdown(why)}")


def _marker() -> str:
    """The handler that marks a typed number."""
    source = Path(__file__).with_name("number-check.js").read_text("utf-8")
    bare = re.sub(r"(?ms)/\*\*.*?\*/|^//.*?$|^export |^ +", "", source)
    return f"event.preventDefault();{bare}markNumber(this.form);"


def _replies(answer: str, why: str, slips: Iterable[str], per_cent: bool) -> str:
    """All that ``number-check.js`` may say, each under the name by which it asks."""
    examples = "12 or 12.5%" if per_cent else "12, 0.25 or 1/4"
    replies = {
        "unreadable": f"Type a number, and only one, such as {examples}.",
        "other-units": "Type the number alone, in the units of the question.",
        "wrong": "<b>Not yet.</b> Try again, or open the answer.",
        "right": f"<b>Right.</b> {to_html(why)}",
        **{f"slip-{n}": f"<b>Not yet.</b> {to_html(reason)}" for n, reason in enumerate(slips)},
    }
    if per_cent:
        replies["right-as-fraction"] = (
            f"<b>Right,</b> as a fraction. In per cent, the answer is {answer}. {to_html(why)}"
        )
    else:
        replies["lacks-per-cent"] = "<b>Not yet.</b> If you mean per cent, type the % sign too."
    return "".join(f'<span data-reply="{name}">{text}</span>' for name, text in replies.items())


def _rounded(answer: float, within: float) -> str:
    """With just enough decimals to lie well inside the tolerance."""
    places = next((n for n in range(17) if abs(round(answer, n) - answer) < within / 4), 17)
    return f"{answer:.{places}f}".replace("-", "−")


def _require_options(question: str, options: Mapping[str, str]) -> None:
    require_text("question", question)
    _validate.whole("the number of options", len(options), 2, len(ascii_lowercase))
    for option, reason in options.items():
        require_text("each option", option)
        require_text("each reason", reason)


def _marked(options: Mapping[str, str], right: str) -> dict[str, tuple[str, str]]:
    """Each option's class, and the words that mark it."""
    _validate.choice("right", right, options)
    return {
        each: ("right", "Right.") if each == right else ("wrong", "Not so.") for each in options
    }


def _in_print(options: Mapping[str, str], marked: Mapping[str, tuple[str, str]]) -> tuple[str, str]:
    """The list of options, and the answers."""
    lettered = list(zip(ascii_lowercase, options, strict=False))
    listed = (f"- ({letter}) {to_markdown(each)}" for letter, each in lettered)
    answers = (
        f"({letter}) **{marked[each][1]}** {to_markdown(options[each])}"
        for letter, each in lettered
    )
    return "\n".join(listed), " ".join(answers)


def _ask(
    question: str, controls: str, options: str, answer: str, is_prediction: bool = False
) -> None:
    lead, label, kind = "Check yourself.", "Self-check", "limsim-question"
    if is_prediction:
        lead, label, kind = "Predict first.", "Prediction", f"{kind} limsim-prediction"
    emit(
        {
            "text/html": f'<div class="{kind}" role="group" aria-label="{label}" '
            f"data-lm-suppress-shortcuts><p><b>{lead}</b> {to_html(question)}</p>{controls}</div>",
            "text/markdown": f"**{lead}** {to_markdown(question)}\n\n{options}",
            "text/plain": f"{lead} {question}",
        },
        {PRINT_ANSWER: answer},
    )
