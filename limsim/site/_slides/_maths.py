"""A little TeX, set as ordinary text, so that a teacher can edit it in any program for slides."""

import re
import unicodedata
from dataclasses import replace

from limsim.site._slides._deck import Equation, Line, Run, Term, plain

_TOKEN = re.compile(r"\\(?:text|mathrm)\s*\{[^{}]*\}|\\[A-Za-z]+|\\.|\S", re.DOTALL)
_GAP = "\N{NO-BREAK SPACE}"
_SIGNS = {
    **{sign: sign for sign in "+=<>×≈≤≥≠→±−"},
    **{"-": "−", r"\times": "×", r"\cdot": "·", r"\div": "÷", r"\pm": "±", r"\approx": "≈"},
    **{r"\le": "≤", r"\leq": "≤", r"\ge": "≥", r"\geq": "≥", r"\ne": "≠", r"\to": "→"},
}
_UPRIGHT = {
    **{rf"\{name}": f"{name}{_GAP}" for name in ("ln", "log")},
    **{rf"\{name}": name for name in ("exp", "max", "min", "%", "{", "}")},
    **{r"\infty": "∞", r"\sum": "Σ", r"\ldots": "…", r"\dots": "…", "'": "′"},
    **{r"\,": _GAP, r"\;": _GAP, "\\ ": _GAP, r"\quad": _GAP * 4, r"\qquad": _GAP * 8},
    **{r"\left": "", r"\right": "", r"\!": ""},
}
_ACCENTS = {r"\bar": "\N{COMBINING MACRON}", r"\hat": "\N{COMBINING CIRCUMFLEX ACCENT}"}
_SMALL_DIGITS = {"^": "⁰¹²³⁴⁵⁶⁷⁸⁹", "_": "₀₁₂₃₄₅₆₇₈₉"}
_FRACTIONS = (r"\frac", r"\tfrac", r"\dfrac")


def inline(tex: str) -> Line:
    """A fraction is written with a slash. TeX that is not understood raises ``ValueError``."""
    return _line(_TOKEN.findall(tex))


def displayed(tex: str) -> Equation:
    """Fractions are stacked, and the label of an ``\\underbrace`` goes under its term."""
    tokens, terms = _TOKEN.findall(tex), list[Term]()
    while tokens:
        if tokens[0] != r"\underbrace":
            terms.append(Term(_pieces(tokens, is_first=not terms)))
            continue
        del tokens[0]
        inside = _argument(tokens)
        pieces = _pieces(inside, is_first=True)
        if inside or tokens[:1] != ["_"]:
            raise ValueError(r"write \underbrace{term}_{\text{words}}, with none inside another")
        del tokens[0]
        terms.append(Term(pieces, _line(_argument(tokens))))
    return Equation(terms)


def _pieces(tokens: list[str], is_first: bool) -> list[list[Line]]:
    """Takes the tokens as far as the next label."""
    pieces: list[list[Line]] = []
    while tokens and tokens[0] != r"\underbrace":
        if tokens[0] in _FRACTIONS:
            del tokens[0]
            pieces.append([_line(_argument(tokens)), _line(_argument(tokens))])
            continue
        line: Line = []
        while tokens and tokens[0] not in (r"\underbrace", *_FRACTIONS):
            line += _atom(tokens, plain(line) or ("" if is_first and not pieces else ")"), 0)
        pieces.append([line])
    return pieces


def _line(tokens: list[str], level: int = 0) -> Line:
    line: Line = []
    while tokens:
        line += _atom(tokens, plain(line), level)
    return line


def _atom(tokens: list[str], before: str, level: int) -> Line:
    if tokens[0] == "{":
        return _line(_argument(tokens), level)
    token = tokens.pop(0)
    if token in _SMALL_DIGITS:
        return _script(token, _argument(tokens), level)
    if token in _FRACTIONS:
        above, below = (_bracketed(_line(_argument(tokens), level)) for _ in range(2))
        line = [*above, Run("/", level=level), *below]
        touches = before.endswith("/") or before[-1:].isalnum()
        touches |= bool(tokens) and tokens[0] not in (*_SIGNS, ",", ".", ")")
        return _bracketed(line) if touches else line
    if token == r"\sqrt":
        return [Run("√", level=level), *_bracketed(_line(_argument(tokens), level))]
    if token in _ACCENTS:
        return [
            replace(run, text=run.text + _ACCENTS[token]) for run in _line(_argument(tokens), level)
        ]
    if token in _SIGNS:
        sign = _SIGNS[token]
        follows_a_value = before.rstrip()[-1:] not in ("", "(", "[", "/", ",", *_SIGNS.values())
        is_tight = level or not before or (sign in "+−±" and not follows_a_value)
        return [Run(sign if is_tight else f"{_GAP}{sign}{_GAP}", level=level)]
    if token.startswith("\\") and token.endswith("}") and token not in _UPRIGHT:
        return [Run(token.partition("{")[2][:-1].replace(" ", _GAP), level=level)]
    if token in _UPRIGHT:
        return [Run(_UPRIGHT[token], level=level)]
    if token.startswith("\\") or token in "}&":
        token = _greek(token)
    return [
        Run(token, italic=token.isalpha() and (token.isascii() or token.islower()), level=level)
    ]


def _script(kind: str, tokens: list[str], level: int) -> Line:
    if tokens == ["*"]:  # which is small and raised already
        return [Run("*", level=level)]
    if not level:
        return _line(tokens, 1 if kind == "^" else -1)
    # Text has only one level of script.
    if not all(token in "0123456789" for token in tokens):
        raise ValueError(
            f"a {kind} inside another can hold only digits. For a power of e, use \\exp"
        )
    return [Run("".join(_SMALL_DIGITS[kind][int(digit)] for digit in tokens), level=level)]


def _argument(tokens: list[str]) -> list[str]:
    """Takes one token, or a group in braces."""
    depth = 0
    for end, token in enumerate(tokens):
        depth += (token == "{") - (token == "}")
        if depth == 0:
            taken = tokens[1:end] if end else tokens[:1]
            del tokens[: end + 1]
            return taken
    raise ValueError("a brace is not closed, or something is missing at the end")


def _bracketed(line: Line) -> Line:
    """Brackets round anything but one number, one symbol or some words."""
    main = plain([run for run in line if run.level == line[0].level])
    if len(line) <= 1 or re.fullmatch(r"[\d.]+|d?\w\*?", main):
        return line
    return [Run("(", level=line[0].level), *line, Run(")", level=line[0].level)]


def _greek(command: str) -> str:
    name = command.removeprefix("\\").removeprefix("var").upper().replace("LAMBDA", "LAMDA")
    case = "CAPITAL" if command[1:2].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name}")
    except KeyError:
        raise ValueError(f"a slide cannot show {command}. Type the character itself") from None
