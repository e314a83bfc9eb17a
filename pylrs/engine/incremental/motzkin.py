"""The double description method as Motzkin, Raiffa, Thompson and Thrall (1953) gave it.

A cone of a few rows is done before the other methods have been set up. `double_description` is the
same idea for cones of any size.
"""

from dataclasses import dataclass
from functools import reduce
from operator import and_

from pylrs.caching import cached_property
from pylrs.linalg.basis import FREE, BasisInverse
from pylrs.numeric.bit_sets import maximal
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import dot, primitive


@dataclass
class SmallCone:
    rows: list[Vector]
    rays: list[Vector]
    tight: list[int]
    """For each ray, the rows that are zero on it."""

    def row(self, i: int) -> Vector:
        return self.rows[i]

    @cached_property
    def irredundant(self) -> list[int]:
        rays_on = [
            sum((bits >> i & 1) << k for k, bits in enumerate(self.tight)) if any(row) else -1
            for i, row in enumerate(self.rows)
        ]
        return sorted(map(rays_on.index, maximal(bits for bits in rays_on if bits >= 0)))


def solve(rows: list[Vector], size: int) -> SmallCone | None:
    """Find the extreme rays of a small cone. Return None if it has lines, or no interior point."""
    simplex = BasisInverse.of(rows, size)
    if FREE in simplex.basic_rows:
        return None
    basic = sum(1 << i for i in simplex.basic_rows)
    rays = {basic ^ 1 << i: ray for i, ray in zip(simplex.basic_rows, simplex.columns)}
    for i, row in enumerate(rows):
        if not basic >> i & 1 and any(row):
            rays = _cut(rays, row, 1 << i)
    if not rays or reduce(and_, rays):
        return None
    return SmallCone(rows, [*map(primitive, rays.values())], [*rays])


def _cut(rays: dict[int, Vector], row: Vector, bit: int) -> dict[int, Vector]:
    """Cut the cone by one more row, and return its new rays, keyed by their sets of tight rows."""
    values = {tight: dot(row, ray) for tight, ray in rays.items()}
    kept = {tight if x else tight | bit: rays[tight] for tight, x in values.items() if x >= 0}
    for outer in [tight for tight, x in values.items() if x < 0]:
        for inner in [tight for tight, x in values.items() if x > 0]:
            shared = inner & outer
            # Two rays are adjacent if no third is tight on all the rows that they share.
            if shared.bit_count() >= len(row) - 2 and sum(shared & x == shared for x in rays) == 2:
                p, q = -values[outer], values[inner]
                crossing = [p * x + q * y for x, y in zip(rays[inner], rays[outer])]
                kept[shared | bit] = primitive(crossing)
    return kept
