"""Rays of a cone as rows of a file."""

from collections.abc import Iterable
from fractions import Fraction

from pylrs.engine.prepare.frame import Vector
from pylrs.rational import Rational, primitive, show


def as_row(ray: Vector, as_point: bool) -> tuple[Rational, ...]:
    """A point gets the lead 1. Directions and inequalities become coprime integers."""
    if as_point and ray[0]:
        return tuple(Fraction(x, ray[0]) for x in ray)
    return primitive(ray)


def as_text(rays: Iterable[Vector], as_points: bool) -> bytes:
    return "".join(" ".join(map(show, as_row(ray, as_points))) + "\n" for ray in rays).encode()
