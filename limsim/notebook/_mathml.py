"""Short formulas as MathML, which browsers draw unaided. Colab and VS Code leave TeX in HTML raw.

This is only the little TeX that a sentence needs.
"""

import html
import re
import unicodedata

_TOKEN = re.compile(r"\\(?:text|mathrm)\{[^{}\\]*\}|\\[a-zA-Z]+|\\.|\d+(?:\.\d+)?|'+|\S")
# fmt: off
_OPERATORS = {
    **{sign: sign for sign in "+=<>,;:!"}, "-": "−", "*": "∗",
    r"\times": "×", r"\cdot": "⋅", r"\pm": "±", r"\approx": "≈", r"\to": "→", r"\sum": "∑",
    r"\le": "≤", r"\leq": "≤", r"\ge": "≥", r"\geq": "≥", r"\ne": "≠", r"\neq": "≠",
}
_LETTERS = {
    r"\ell": "ℓ", r"\infty": "∞", r"\partial": "∂", r"\lambda": "λ", r"\Lambda": "Λ",
    r"\epsilon": "ϵ", r"\varepsilon": "ε", r"\phi": "ϕ", r"\varphi": "φ",
}
# fmt: on
_UNSPACED = {**{sign: sign for sign in "()[]|/."}, r"\%": "%"}
_PRIMES = {"'": "′", "''": "″", "'''": "‴"}
_FUNCTIONS = (r"\exp", r"\ln", r"\log", r"\max", r"\min")
_ACCENTS = {r"\hat": "ˆ", r"\bar": "¯", r"\tilde": "˜"}
_SCRIPTS = {"_": "msub", "^": "msup", "_^": "msubsup"}
_THIN_SPACE = '<mspace width="0.17em"></mspace>'


def mathml(tex: str) -> str | None:
    """None if the formula uses more TeX than we know."""
    tokens = ["}", *reversed(_TOKEN.findall(tex))]  # the next is the last
    try:
        row = _row(tokens)
    except LookupError:
        return None
    return None if tokens else f"<math>{row}</math>"


def _row(tokens: list[str]) -> str:
    """All up to the closing brace."""
    row, previous = "", ""
    while (first := tokens[-1]) != "}":
        item = _atom(tokens)
        scripts: dict[str, str] = {}
        if first in ("-", "+", r"\pm") and (previous in _OPERATORS or previous in ("(", "[")):
            item = item.replace("<mo>", '<mo form="prefix">')
        while (mark := "^" if tokens[-1] in _PRIMES else tokens[-1]) in _SCRIPTS.keys() - scripts:
            primes = _PRIMES.get(tokens.pop())
            scripts[mark] = f"<mo>{primes}</mo>" if primes else _argument(tokens)
        if marks := "".join(sorted(scripts, reverse=True)):
            item = f"<{_SCRIPTS[marks]}>{item}{''.join(map(scripts.__getitem__, marks))}"
            item += f"</{_SCRIPTS[marks]}>"
        row += item + _THIN_SPACE * (first in _FUNCTIONS and tokens[-1] not in ("(", "}"))
        previous = first
    tokens.pop()
    return row


def _argument(tokens: list[str]) -> str:
    if tokens[-1][0].isdigit():  # without braces, TeX takes one digit
        number = tokens.pop()
        tokens += [*reversed(_TOKEN.findall(number[1:])), number[0]]
    return _atom(tokens)


def _atom(tokens: list[str]) -> str:
    token = tokens.pop()
    if token == "{":
        return f"<mrow>{_row(tokens)}</mrow>"
    if token == r"\sqrt" and tokens[-1] != "[":
        return f"<msqrt>{_argument(tokens)}</msqrt>"
    if token == r"\frac":
        return f"<mfrac>{_argument(tokens)}{_argument(tokens)}</mfrac>"
    if token in _ACCENTS:
        accent = f'<mo stretchy="false">{_ACCENTS[token]}</mo>'
        return f'<mover accent="true">{_argument(tokens)}{accent}</mover>'
    if token.startswith((r"\text{", r"\mathrm{")):
        words = token[token.index("{") + 1 : -1].replace(" ", "\N{NO-BREAK SPACE}")
        return f"<mtext>{html.escape(words)}</mtext>"
    if token == r"\,":
        return _THIN_SPACE
    if token in _OPERATORS:
        return f"<mo>{html.escape(_OPERATORS[token])}</mo>"
    if token in _UNSPACED:
        return f'<mo stretchy="false" lspace="0" rspace="0">{_UNSPACED[token]}</mo>'
    if token[0].isdigit():
        return f"<mn>{token}</mn>"
    return _letter(token)


def _letter(token: str) -> str:
    """Raises ``KeyError`` if it is none."""
    name = token.removeprefix("\\")
    if token in _FUNCTIONS or token.isalpha():
        return f"<mi>{name}</mi>"
    case = "CAPITAL" if name.istitle() else "SMALL"
    letter = _LETTERS.get(token) or unicodedata.lookup(f"GREEK {case} LETTER {name}")
    return f'<mi mathvariant="normal">{letter}</mi>' if name.istitle() else f"<mi>{letter}</mi>"
