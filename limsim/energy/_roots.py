"""The positive roots of a polynomial with integer coefficients, held exactly.

A polynomial is a list of its coefficients, the highest power first; zero is the empty list. Roots
are counted by Sturm's theorem, and signs at a root are settled by Tarski's extension of it. No
decision rests on floating point.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import dropwhile, pairwise
from typing import TypeAlias

from sympy import ZZ, ring

Coefficients: TypeAlias = list[int]

_RING, _X = ring("x", ZZ)
_BITS = 72  # comfortably more than a float holds


@dataclass
class Root:
    """The only root of a square-free polynomial between two positive numbers that are not roots."""

    polynomial: Coefficients
    low: Fraction
    high: Fraction

    def narrow(self, bits: int = _BITS) -> None:
        """Halve the interval ``bits`` times."""
        scale = math.lcm(self.low.denominator, self.high.denominator) << bits
        scaled = [value * scale**power for power, value in enumerate(self.polynomial)]
        low, high = int(self.low * scale), int(self.high * scale)
        left = _sign(_value(scaled, low))
        for _ in range(bits):
            middle = (low + high) // 2
            here = _sign(_value(scaled, middle))
            if here == 0:
                low, high = middle - 1, middle + 1
                break
            low, high = (middle, high) if here == left else (low, middle)
        self.low, self.high = Fraction(low, scale), Fraction(high, scale)

    def sign(self, other: Coefficients) -> int:
        """The sign of another polynomial at this root: -1, 0 or 1."""
        # Both parts rise with x, so their values at the ends bound the whole. That usually decides.
        gains, losses = [max(value, 0) for value in other], [max(-value, 0) for value in other]
        scale = math.lcm(self.low.denominator, self.high.denominator)
        low, high = int(self.low * scale), int(self.high * scale)
        if _value(gains, low, scale) > _value(losses, high, scale):
            return 1
        if _value(gains, high, scale) < _value(losses, low, scale):
            return -1
        product = _RING.from_dense(self.polynomial).diff(_X) * _RING.from_dense(other)
        chain = _chain(self.polynomial, _remainder(product.to_dense(), self.polynomial))
        return _changes(chain, self.low) - _changes(chain, self.high)


def positive_roots(polynomial: Coefficients) -> list[Root]:
    """Each distinct positive root of a non-zero polynomial, from the least to the greatest."""
    without_zero_roots = _trimmed(polynomial[::-1])[::-1]
    simple = _RING.from_dense(without_zero_roots).sqf_part()
    coefficients = simple.to_dense()
    chain = _chain(coefficients, simple.diff(_X).to_dense())
    # Cauchy's bound, on the roots and on their reciprocals.
    bound = Fraction(2 << max(value.bit_length() for value in coefficients))
    roots = []
    pending = [(1 / bound, bound, _changes(chain, 1 / bound), _changes(chain, bound))]
    while pending:
        low, high, before, after = pending.pop()
        if before - after == 1 and high <= 8 * low:
            roots.append(Root(coefficients, low, high))
            roots[-1].narrow()
        elif before > after:
            middle = _between(low, high)
            while _value(coefficients, middle.numerator, middle.denominator) == 0:
                middle = (middle + high) / 2
            here = _changes(chain, middle)
            pending += [(middle, high, here, after), (low, middle, before, here)]
    return roots


def _between(low: Fraction, high: Fraction) -> Fraction:
    """A midpoint; of the exponents while those differ much, so that any scale is reached soon."""
    octaves = int(high / low).bit_length() - 1
    return low * 2 ** (octaves // 2) if octaves >= 2 else (low + high) / 2


def _chain(first: Coefficients, second: Coefficients) -> list[Coefficients]:
    """The sequence of negated remainders that Sturm's theorem counts on."""
    chain = [first]
    while second:
        chain.append(second)
        second = [-value for value in _remainder(chain[-2], second)]
    return chain


def _remainder(dividend: Coefficients, divisor: Coefficients) -> Coefficients:
    """A positive multiple of the remainder, with the smallest whole coefficients."""
    size, direction = abs(divisor[0]), _sign(divisor[0])
    while len(dividend) >= len(divisor):
        padded = divisor + [0] * (len(dividend) - len(divisor))
        factor = direction * dividend[0]
        dividend = _trimmed([size * a - factor * b for a, b in zip(dividend, padded, strict=True)])
    common = math.gcd(*dividend)
    return [value // common for value in dividend]


def _changes(chain: list[Coefficients], point: Fraction) -> int:
    signs = [_sign(_value(each, point.numerator, point.denominator)) for each in chain]
    return sum(one != other for one, other in pairwise(filter(None, signs)))


def _value(polynomial: Coefficients, numerator: int, denominator: int = 1) -> int:
    """The value at a fraction, times the power of its denominator that makes it whole."""
    total, power = 0, 1
    for coefficient in polynomial:
        total, power = total * numerator + coefficient * power, power * denominator
    return total


def _trimmed(polynomial: Coefficients) -> Coefficients:
    return list(dropwhile(lambda value: value == 0, polynomial))


def _sign(value: int) -> int:
    return (value > 0) - (value < 0)
