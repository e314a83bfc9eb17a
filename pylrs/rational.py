"""Exact numbers: reading them, printing them and clearing their denominators."""

import math
import numbers
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from operator import mul

from pylrs.errors import InputError

Rational = int | Fraction

MAX_DIGITS = 100_000
"""The most characters in one written number, and the largest exponent."""

# Python may refuse int <-> str above 640 digits; Decimal has no such limit.
_SAFE_DIGITS = 600
_SAFE_INTEGER = 10**_SAFE_DIGITS

_INTEGER = re.compile(r"[+-]?\d+", re.ASCII)
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)
_SPELLINGS = str.maketrans(
    "\N{MINUS SIGN}\N{EN DASH}\N{NON-BREAKING HYPHEN}\N{FRACTION SLASH}dD", "---/ee"
)


def quote(text: str) -> str:
    """Quote a user's text for a one-line message, shortened if need be."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def parse(text: str) -> Rational:
    """Read an integer, a decimal or a ratio, exactly.

    >>> parse("-3"), parse("2.5e-1"), parse("2/6")
    (-3, Fraction(1, 4), Fraction(1, 3))
    """
    if len(text) <= _SAFE_DIGITS and _INTEGER.fullmatch(text):
        return int(text)
    if len(text) > MAX_DIGITS:
        raise InputError(f"{quote(text)} is longer than the limit of {MAX_DIGITS:,} characters")
    top, slash, bottom = text.strip().translate(_SPELLINGS).partition("/")
    value = _parse_decimal(top, text)
    if slash:
        divisor = _parse_decimal(bottom, text)
        if divisor == 0:
            raise InputError(f"{quote(text)} has a zero denominator")
        value /= divisor
    return value.numerator if value.denominator == 1 else value


def _parse_decimal(part: str, whole: str) -> Fraction:
    match = _DECIMAL.fullmatch(part)
    if not match:
        raise InputError(f"{quote(whole)} is not a number")
    if match[1] and abs(float(match[1])) > MAX_DIGITS:
        raise InputError(f"{quote(whole)} has an exponent beyond the limit of {MAX_DIGITS:,}")
    return Fraction(Decimal(part))


def to_fraction(value: object) -> Fraction:
    """Take a number exactly. A float means the shortest decimal that prints as it.

    >>> to_fraction(0.1)
    Fraction(1, 10)
    """
    if isinstance(value, numbers.Rational):
        # int() keeps NumPy's fixed-width integers, which overflow, out of the fraction.
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real | Decimal | str):
        return Fraction(parse(str(value)))
    raise InputError(f"{quote(str(value))} is not a real number")


def show(value: Rational) -> str:
    """Write an integer or a ratio of any length."""
    if value.denominator != 1:
        return f"{show(value.numerator)}/{show(value.denominator)}"
    return str(value if abs(value) < _SAFE_INTEGER else Decimal(value.numerator))


def parse_shown(text: str) -> Fraction:
    """Read back what `show` wrote. Unlike `parse`, it has no size limit."""
    parts = text.split("/")
    integers = map(int, parts if len(text) <= _SAFE_DIGITS else map(Decimal, parts))
    return Fraction(*integers)


def primitive(row: Iterable[Rational]) -> tuple[int, ...]:
    """Scale a row by a positive number to coprime integers.

    >>> primitive([Fraction(1, 2), -3, 0])
    (1, -6, 0)
    """
    entries = list(row)
    scale = math.lcm(*[x.denominator for x in entries])
    integers = [x.numerator * (scale // x.denominator) for x in entries]
    divisor = math.gcd(*integers)
    return tuple(integers) if divisor <= 1 else tuple(x // divisor for x in integers)


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    """The scalar product of two integer rows."""
    total: int = sum(map(mul, left, right))
    return total
