"""The one convention for rows, which is that of lrs.

A set in d dimensions is handled as a cone in d + 1, whose first coordinate is the homogenising one.
As a generator, (t, x) is the point x / t if t > 0, and the direction x if t = 0. As an inequality,
(b, a) says b + a.x >= 0. A generator satisfies an inequality if their product is not negative, and
a positive factor changes the meaning of neither.
"""

import math
from collections.abc import Iterable, Sequence

from pylrs.numeric.rational import Rational, dot

Vector = tuple[int, ...]


def is_point(generator: Sequence[Rational]) -> bool:
    return generator[0] != 0


def is_direction(generator: Sequence[Rational]) -> bool:
    return generator[0] == 0


def is_constant(inequality: Sequence[Rational]) -> bool:
    """Tell whether the inequality says only b >= 0."""
    return not any(inequality[1:])


def is_contradiction(inequality: Sequence[Rational]) -> bool:
    return inequality[0] < 0 and is_constant(inequality)


def origin(size: int) -> Vector:
    """Return (1, 0, ..., 0): the origin as a generator, and 1 >= 0 as an inequality."""
    return (1,) + (0,) * (size - 1)


def negated(vector: Sequence[int]) -> Vector:
    return tuple([-x for x in vector])


def unit_squared(generator: Vector) -> int:
    """Return the square of what divides a generator to give the point, or the direction of length
    1.
    """
    return generator[0] ** 2 if is_point(generator) else dot(generator, generator)


def point_sum(p: Vector, q: Vector) -> Vector:
    """Add two points. The result may have a common factor."""
    (s, *x), (t, *y) = p, q
    common = math.gcd(s, t)
    for_x, for_y = t // common, s // common
    return s * for_x, *[for_x * a + for_y * b for a, b in zip(x, y)]


def both_ways(linearity: Iterable[Vector]) -> list[Vector]:
    """Replace each equation by two inequalities, or each line by two rays."""
    rows = list(linearity)
    return [*rows, *map(negated, rows)]
