"""Exact numbers: reading them, printing them and clearing their denominators."""

import math
import numbers
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from operator import mul
from typing import Any, NamedTuple

from pylrs.errors import InputError

Rational = int | Fraction

MAX_DIGITS = 100_000
"""The most characters in one written number, and the largest exponent."""

# Python may refuse int <-> str above 640 digits; Decimal has no such limit.
_SAFE_DIGITS = 600
_SAFE_INTEGER = 10**_SAFE_DIGITS

_INTEGER = re.compile(r"[+-]?\d+", re.ASCII)
_PLAIN_DECIMAL = re.compile(r"([+-]?\d*)\.(\d+)", re.ASCII)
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
    if len(text) <= _SAFE_DIGITS and (plain := _PLAIN_DECIMAL.fullmatch(text)):
        digits, unit = int(plain[1] + plain[2]), 10 ** len(plain[2])
        return Fraction(digits, unit) if digits % unit else digits // unit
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
    if isinstance(value, float) and math.isfinite(value):
        return Fraction(*float_ratio(value))
    if type(value) is Fraction:
        return value
    if isinstance(value, numbers.Rational) or type(value).__name__ in ("fmpq", "fmpz"):
        # int() keeps NumPy's fixed-width integers, which overflow, out of the fraction.
        return Fraction(int(value.numerator), int(value.denominator))  # type: ignore[attr-defined]
    if type(value).__name__ == "MaskedConstant":
        raise InputError("masked entries are not accepted; drop them or fill them in")
    if getattr(value, "dtype", None) == "bool":
        return Fraction(bool(value))
    if isinstance(value, numbers.Real | Decimal | str) or getattr(value, "is_Float", False):
        if str(value).lower().lstrip("+-") in ("nan", "inf", "infinity"):
            raise InputError("NaN and infinity are not accepted")
        return Fraction(parse(str(value)))
    if getattr(value, "is_number", False) and getattr(value, "is_real", False):
        advice = "pass a rational close to it, such as float(x), and see `simplified`"
        raise InputError(f"{quote(str(value))} is not rational, and pylrs is exact; {advice}")
    raise InputError(f"{quote(str(value))} is not a real number")


def float_ratio(value: float) -> tuple[int, int]:
    """Return the numerator and denominator of a finite float's shortest decimal."""
    if value.is_integer() and abs(value) < 1e15:
        return int(value), 1
    return Decimal(float.__repr__(value)).as_integer_ratio()


def clear_denominators(row: Iterable[Rational | float]) -> tuple[list[int], int]:
    """Return the numbers over their least common denominator.

    >>> clear_denominators([0.25, 3, Fraction(1, 6)])
    ([3, 36, 2], 12)
    """
    row = list(row)
    if all(type(x) is int for x in row):
        return row, 1  # type: ignore[return-value]
    ratios = [float_ratio(x) if isinstance(x, float) else (x.numerator, x.denominator) for x in row]
    common = math.lcm(*[bottom for _, bottom in ratios])
    return [top * (common // bottom) for top, bottom in ratios], common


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


def primitive(row: Iterable[Rational | float]) -> tuple[int, ...]:
    """Scale a row by a positive number to coprime integers.

    >>> primitive([Fraction(1, 2), -3, 0])
    (1, -6, 0)
    """
    integers: Sequence[Any] = tuple(row)
    try:
        divisor = math.gcd(*integers)
    except TypeError:  # not all are ints
        integers = clear_denominators(integers)[0]
        divisor = math.gcd(*integers)
    return tuple(integers) if divisor <= 1 else tuple([x // divisor for x in integers])


def longest_entry(row: Iterable[Rational]) -> int:
    """Return the most bits that a numerator or a denominator in the row has."""
    return max((max(abs(x.numerator), x.denominator).bit_length() for x in row), default=1)


def point_doubles(row: Sequence[int]) -> list[float]:
    """Convert a point to (1, x) in correctly rounded doubles."""
    try:
        return [x / row[0] for x in row]
    except OverflowError:
        raise InputError("a coordinate is too large for a double") from None


def unit_doubles(row: Sequence[int], strict: bool = True) -> list[float]:
    """Convert a row to doubles, scaled so that all but its first entry have length 1.

    The first entry may become infinite.
    """
    unit = 1 << max(max(row[1:]), -min(row[1:])).bit_length()
    normal = [x / unit for x in row[1:]]
    length = math.hypot(*normal) or abs(row[0]) or 1
    try:
        first = row[0] / unit / length
    except OverflowError:
        if strict:
            raise InputError("a facet is too far away for a double") from None
        first = math.inf if row[0] > 0 else -math.inf
    return [first, *(x / length for x in normal)]


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    """Return the scalar product of two integer rows."""
    total: int = sum(map(mul, left, right))
    return total


def balanced_sum(terms: Iterable[Any]) -> Any:
    """Add in a balanced tree, since a running total would soon have a huge denominator."""
    sums: list[Any] = []
    for count, term in enumerate(terms, 1):
        while count % 2 == 0:
            term, count = term + sums.pop(), count // 2
        sums.append(term)
    return sum(sums[-2::-1], sums[-1]) if sums else 0


@numbers.Rational.register
class _Reduced(NamedTuple):
    numerator: int
    denominator: int


def as_fraction(value: Any) -> Fraction:
    """Convert one of FLINT's rationals, without the slow second search for a common factor."""
    reduced: Any = _Reduced(int(value.p), int(value.q))
    return Fraction(reduced)
