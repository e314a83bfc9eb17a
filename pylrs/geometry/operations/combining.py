"""New sets from two old ones. Each uses the descriptions at hand wherever they will do."""

from itertools import chain

from pylrs.errors import InputError
from pylrs.formats.description import MAX_ROWS, Description, Kind
from pylrs.geometry.measures.membership import half_spaces
from pylrs.geometry.measures.optimum import Support
from pylrs.geometry.operations.maps import described, sides
from pylrs.geometry.representation import Conversion
from pylrs.linalg.basis import Vector
from pylrs.rational import primitive

MOST_UNSIFTED_PAIRS = 64
"""Beyond so many pairs of points, it pays to drop those that are no vertices first."""


def require_same_space(first: Conversion, second: Conversion) -> None:
    one, other = first.given.columns - 1, second.given.columns - 1
    if one != other:
        raise InputError(f"the sets have different dimensions: {one} and {other} coordinates")


def intersection(first: Conversion, second: Conversion) -> Description:
    return _stacked("H", first, second)


def hull(first: Conversion, second: Conversion) -> Description:
    """The closure of the convex hull of the union."""
    return _stacked("V", first, second)


def _stacked(kind: Kind, first: Conversion, second: Conversion) -> Description:
    require_same_space(first, second)
    parts = zip(sides(first.description(kind)), sides(second.description(kind)))
    return described(kind, first.given.columns, *(chain(*part) for part in parts))


def minkowski_sum(first: Conversion, second: Conversion) -> Description:
    require_same_space(first, second)
    (points, rays, lines), (others, more_rays, more_lines) = _generators(first, second)
    sums = [
        primitive([p[0] * q[0], *(q[0] * x + p[0] * y for x, y in zip(p[1:], q[1:]))])
        for p in points
        for q in others
    ]
    return _with_points(first.given.columns, sums, rays + more_rays, lines + more_lines)


def product(first: Conversion, second: Conversion) -> Description:
    m, n = first.given.columns - 1, second.given.columns - 1

    def joined(left: list[Vector], right: list[Vector]) -> list[Vector]:
        return [(*row, *[0] * n) for row in left] + [(row[0], *[0] * m, *row[1:]) for row in right]

    if not first.given.kind == second.given.kind == "V":
        parts = zip(sides(first.description("H")), sides(second.description("H")))
        return described("H", m + n + 1, *(joined(*part) for part in parts))
    (points, rays, lines), (others, more_rays, more_lines) = _generators(first, second)
    pairs = [
        (p[0] * q[0], *(q[0] * x for x in p[1:]), *(p[0] * y for y in q[1:]))
        for p in points
        for q in others
    ]
    return _with_points(m + n + 1, pairs, joined(rays, more_rays), joined(lines, more_lines))


Generators = tuple[list[Vector], list[Vector], list[Vector]]


def _generators(*sets: Conversion) -> list[Generators]:
    """The points, rays and lines of two sets whose points are to be paired."""
    sizes = [len(each.description("V").rows) for each in sets]
    sifted = sizes[0] * sizes[1] > MOST_UNSIFTED_PAIRS
    parts = (sides(each.description("V", minimal=sifted)) for each in sets)
    found = [
        ([x for x in rows if x[0]], [x for x in rows if not x[0]], lines) for rows, lines in parts
    ]
    if (pairs := len(found[0][0]) * len(found[1][0])) > MAX_ROWS:
        raise InputError(f"the sets have {pairs:,} pairs of vertices; the limit is {MAX_ROWS:,}")
    return found


def _with_points(
    size: int, points: list[Vector], rays: list[Vector], lines: list[Vector]
) -> Description:
    """Without a point the set is empty, whatever its directions."""
    return described("V", size, points + rays, lines) if points else described("V", size, [], [])


def erosion(first: Conversion, second: Conversion) -> Description:
    """All x for which x + second lies in first. Each row gives way by what `second` needs of it."""
    require_same_space(first, second)
    size, support = first.given.columns, Support(second.given)
    if second.is_empty:
        return described("H", size, [], [])
    moved = []
    for row in half_spaces(first):
        if (least := support.least(row)).status == "unbounded":
            return described("V", size, [], [])
        moved.append(primitive([least.value, *row[1:]]))
    return described("H", size, moved, [])
