"""What is asked of an enumeration, and what it delivers: rays, as records or as rows of a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import NamedTuple

from pylrs.engine.reverse.dictionary import Job
from pylrs.engine.reverse.layout import BASES, COUNT, RAYS
from pylrs.linalg.basis import Vector
from pylrs.rational import Rational, primitive, show

__all__ = ["BASES", "COUNT", "RAYS", "Request", "Result", "Totals", "as_row", "as_text"]


class Request(NamedTuple):
    report: int = RAYS
    facets: bool = False
    """Whether the rays are inequalities, rather than points and directions."""
    text: bool = False


class Totals(NamedTuple):
    bases: int = 0
    rays: int = 0
    at_infinity: int = 0
    """Rays whose first coordinate is zero."""

    def plus(self, other: "Totals") -> "Totals":
        return Totals(*map(sum, zip(self, other)))


@dataclass
class Result:
    rest: Job | None
    totals: Totals = field(default_factory=Totals)
    text: bytes = b""
    records: list[Vector] = field(default_factory=list)
    ties: int = 0
    """Basic variables that were zero, over all the bases visited."""
    is_compiled: bool = True

    @classmethod
    def of_text(cls, text: bytes) -> "Result":
        """Rows that were written earlier."""
        directions = text.startswith(b"0") + text.count(b"\n0")
        return cls(None, Totals(0, text.count(b"\n"), directions), text)

    @classmethod
    def of_rays(cls, rays: Iterable[Vector], request: Request) -> "Result":
        """As an inequality, (1, 0, ..., 0) says nothing."""
        kept = [ray for ray in rays if not request.facets or any(ray[1:])]
        result = cls(None, Totals(0, len(kept), sum(not ray[0] for ray in kept)))
        if request.text:
            result.text = as_text(kept, as_points=not request.facets)
        elif request.report == RAYS:
            result.records = kept
        return result


def as_row(ray: Vector, as_point: bool) -> tuple[Rational, ...]:
    """A point gets the lead 1. Directions and inequalities become coprime integers."""
    if as_point and ray[0]:
        return tuple(Fraction(x, ray[0]) for x in ray)
    return primitive(ray)


def as_text(rays: Iterable[Vector], as_points: bool) -> bytes:
    lines = (
        " ".join(
            [_ratio(x, lead) for x in ray]
            if (lead := as_points and ray[0])
            else map(_ratio, primitive(ray))
        )
        for ray in rays
    )
    return "\n".join([*lines, ""]).encode()


@lru_cache(2**12)  # large results repeat few values
def _ratio(top: int, bottom: int = 1) -> str:
    common = gcd(top, bottom)
    return show(top // common) + (f"/{show(bottom // common)}" if common != bottom else "")
