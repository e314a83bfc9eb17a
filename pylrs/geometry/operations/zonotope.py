"""Sums of segments, from the hyperplanes that their directions span."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product

from pylrs.engine.limits import Limits
from pylrs.errors import InputError
from pylrs.geometry.operations.maps import described
from pylrs.geometry.representation import Conversion
from pylrs.linalg.basis import Frame, Vector
from pylrs.rational import Rational, dot, primitive, whole

MAX_HYPERPLANES = 2_000_000


class Zonotope(Conversion):
    """Its facets are known at once, and its vertices follow from them without a search."""

    def __init__(
        self, centre: Sequence[Rational], generators: Sequence[Sequence[Rational]]
    ) -> None:
        d = len(centre)
        entries, self._unit = whole(x for row in [centre, *generators] for x in row)
        self._centre, *rest = (tuple(entries[k : k + d]) for k in range(0, len(entries), d))
        self._segments = _merged(rest)
        flat = Frame.standard(d).within(self._segments, range(len(self._segments))).axes
        self._span = Frame.standard(d).within(flat, range(len(flat)))
        count = math.comb(len(self._segments), max(0, len(self._span.axes) - 1))
        if count > MAX_HYPERPLANES:
            raise InputError(
                f"this zonotope may have {2 * count:,} facets; the limit is {2 * MAX_HYPERPLANES:,}"
            )
        self._normals = _normals(self._segments, self._span)
        rows = [self._row(n, sum(abs(dot(n, g)) for g in self._segments)) for n in self._normals]
        super().__init__(described("H", d + 1, rows, [self._row(n, 0) for n in flat]), Limits())

    def _row(self, normal: Vector, reach: int) -> Vector:
        return reach + dot(normal, self._centre), *(-self._unit * x for x in normal)

    def _suits_a_hull(self, size: int, rows: int, at_hand: bool = False) -> bool:
        return False

    @cached_property
    def essential(self) -> list[int]:
        return list(range(1, 1 + len(self._normals)))

    def _rays_at_once(self) -> Iterable[Vector]:
        if self._found is not None:
            return self._found
        corners = _corners(self._segments, self._span, self._normals, self._centre)
        return (primitive((self._unit, *corner)) for corner in corners)


def _merged(generators: list[Vector]) -> list[Vector]:
    """Parallel segments add up to one."""
    sums: dict[Vector, Vector] = {}
    for g in (max(g, tuple(-x for x in g)) for g in generators if any(g)):
        sums[primitive(g)] = _plus(g, sums.get(primitive(g), (0,) * len(g)), 1)
    return list(sums.values())


def _plus(point: Vector, step: Vector, sign: int) -> Vector:
    return tuple([x + sign * y for x, y in zip(point, step)])


def _normals(generators: Sequence[Vector], span: Frame) -> list[Vector]:
    """In both senses, and within the span."""

    def perpendicular(frame: Frame, first: int) -> Iterator[Vector]:
        if len(frame.axes) == 1:
            yield primitive(frame.axes[0])
            return
        for k in range(first, len(generators) - len(frame.axes) + 2):
            if len((smaller := frame.within(generators, [k])).axes) < len(frame.axes):
                yield from perpendicular(smaller, k + 1)

    found = perpendicular(span, 0) if span.axes else ()
    return list(dict.fromkeys(n for normal in found for n in (normal, tuple(-x for x in normal))))


def _corners(
    generators: Sequence[Vector], span: Frame, normals: list[Vector] | None, centre: Vector
) -> Iterable[Vector]:
    """Each facet is a zonotope too, of the generators that lie in it."""
    if len(generators) == len(span.axes):
        columns = list(zip(centre, *generators))
        return (
            tuple(dot((1, *signs), x) for x in columns)
            for signs in product((1, -1), repeat=len(generators))
        )
    corners: set[Vector] = set()
    for normal in normals or _normals(generators, span):
        middle, inside = centre, []
        for g in generators:
            if height := dot(normal, g):
                middle = _plus(middle, g, 1 if height > 0 else -1)
            else:
                inside.append(g)
        corners.update(_corners(inside, span.within([normal], [0]), None, middle))
    return sorted(corners)
