"""Which rows of a cone follow from the others."""

from collections.abc import Iterator
from fractions import Fraction

from pylrs.engine.cone import Cone
from pylrs.engine.frame import FREE, Vector
from pylrs.rational import dot


def essential_rows(cone: Cone) -> list[int]:
    """One row for each facet of the cone: the first that defines it.

    This is Clarkson's method. Each row is tested against the facets found so far, not against
    all rows, and a failed test reveals a new facet.
    """
    heights = {i: dot(cone.rows[i], cone.interior) for i in cone.proper}
    rows, frame = [*cone.rows, cone.interior], cone.frame.copy()
    negated = len(cone.rows)
    facets: dict[int, int] = {}

    def first_wall(y: Vector) -> int:
        """The row that a walk from the interior towards y, infinitesimally bent, meets first."""
        tied = cone.proper
        for direction in (y, *cone.frame.axes):
            tied = list(_least(tied, cone.rows, direction, heights))
        return tied[0]

    # Start with enough facets to own every axis.
    frame.owners = [FREE] * cone.rank
    while FREE in frame.owners:
        j = frame.owners.index(FREE)
        axis = frame.axes[j]
        if all(dot(rows[i], axis) >= 0 for i in cone.proper):
            axis = tuple(-x for x in axis)
        wall = first_wall(axis)
        facets[wall] = 0
        frame.exchange(j, wall, frame.values(rows[wall]))

    for i in cone.proper:
        rows[negated] = tuple(-x for x in rows[i])
        while i not in facets:
            y = frame.copy().satisfy(rows, facets | {negated: 1})
            if isinstance(y, set):
                break
            facets[first_wall(y)] = 0
    return sorted(facets)


def _least(
    among: list[int], rows: list[Vector], direction: Vector, heights: dict[int, int]
) -> Iterator[int]:
    slopes = [Fraction(dot(rows[i], direction), heights[i]) for i in among]
    least = min(slopes)
    return (i for i, slope in zip(among, slopes) if slope == least)
