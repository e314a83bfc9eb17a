"""A linear program as a file states it, and the conventions that MPS and LP files share."""

import math
from dataclasses import dataclass, field

from pylrs.errors import InputError
from pylrs.numeric.rational import Rational, parse, quote

INFINITE = 10**20

Limit = Rational | None


@dataclass
class Model:
    names: list[str] = field(default_factory=list)
    costs: list[Rational] = field(default_factory=list)
    lower: list[Limit] = field(default_factory=list)
    upper: list[Limit] = field(default_factory=list)
    rows: list[tuple[dict[int, Rational], Limit, Limit]] = field(default_factory=list)
    constant: Rational = 0
    maximize: bool = False


def limit(text: str) -> Rational | float:
    """Parse a bound exactly. The result is a float only if it is infinite."""
    if text.lower().lstrip("+-") in ("inf", "infinity"):
        return float(text)
    return infinite_if_huge(parse(text))


def infinite_if_huge(value: Rational | float) -> Rational | float:
    """Replace a limit of 1e20 or more in size by an infinity, as solvers do."""
    return value if -INFINITE < value < INFINITE else math.inf if value > 0 else -math.inf


def finite(value: Rational | float, absent: float) -> Limit:
    if isinstance(value, float):
        if value != absent:
            raise InputError("an infinite limit on this side can never be met")
        return None
    return value


def refuse_integers(what: str, relax: bool) -> None:
    if not relax:
        raise InputError(f"{what} makes this no linear program; --relax (relax=True) ignores it")


def negative_upper_bound(name: str) -> str:
    """Word the warning about a negative upper bound, at which some solvers drop the lower one."""
    return f"{quote(name)} has a negative upper bound, and its lower bound stays 0 unless stated"
