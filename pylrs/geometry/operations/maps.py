"""Images and preimages under affine maps, projections among them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from pylrs.engine.compiled.memory import MemoryBudgetError
from pylrs.engine.incremental.convex_hull_method import GrownHull
from pylrs.engine.results import as_row
from pylrs.formats.description import Description, Kind
from pylrs.geometry.operations.fourier_motzkin import Elimination
from pylrs.geometry.representation import Conversion, first_to_finish
from pylrs.linalg.basis import FREE, Frame, Vector
from pylrs.progress import progress_bar
from pylrs.rational import Rational, dot, primitive, whole

if TYPE_CHECKING:
    from pylrs.geometry.measures.optimum import Support

WORK_BEFORE_PROGRAMS = 100_000_000
"""About what it takes to load the LP solver."""

HULL_WORK_PER_POINT = 300_000


class Affine:
    """x -> M x + t, as a matrix of whole numbers that acts on rows (1, x)."""

    def __init__(self, M: Sequence[Sequence[Rational]], t: Sequence[Rational]) -> None:
        self.size = size = len(M[0]) + 1
        lifted = (x for row, shift in zip(M, t) for x in (shift, *row))
        entries = whole([1, *[0] * (size - 1), *lifted])[0]
        self.rows = [tuple(entries[k : k + size]) for k in range(0, len(entries), size)]
        self._columns = list(zip(*self.rows))

    @classmethod
    def onto(cls, coordinates: Sequence[int], dimension: int) -> "Affine":
        return cls(
            [[int(j == k) for j in range(dimension)] for k in coordinates], [0] * len(coordinates)
        )

    def forwards(self, generator: Vector) -> Vector:
        return primitive([dot(row, generator) for row in self.rows])

    def backwards(self, inequality: Vector) -> Vector:
        return primitive([dot(column, inequality) for column in self._columns])

    @cached_property
    def _dual(self) -> Frame:
        """Axes on which the columns are those of the identity, and free ones where all vanish."""
        frame = Frame.standard(len(self.rows))
        frame.adopt(self._columns, range(self.size))
        return frame

    @property
    def is_injective(self) -> bool:
        return self.size <= len(self.rows) and len(set(self._dual.owners) - {FREE}) == self.size

    @property
    def range_equations(self) -> list[Vector]:
        return [
            primitive(x) for x, owner in zip(self._dual.axes, self._dual.owners) if owner == FREE
        ]

    @cached_property
    def inverse_rows(self) -> list[Vector]:
        """A positive multiple of a left inverse."""
        return [self._dual.axes[self._dual.owners.index(j)] for j in range(self.size)]


def described(
    kind: Kind, size: int, one_sided: Iterable[Vector], two_sided: Iterable[Vector]
) -> Description:
    first = list(dict.fromkeys(one_sided))
    rows = [as_row(row, kind == "V") for row in [*first, *two_sided]]
    return Description(kind, size, rows, frozenset(range(len(first), len(rows))))


def sides(given: Description) -> tuple[list[Vector], list[Vector]]:
    """The one-sided rows, with the apex if that is implied, and the two-sided ones."""
    apex = [(1,) + (0,) * (given.columns - 1)] * given.implies_apex
    return [*apex, *map(primitive, given.one_sided)], [*map(primitive, given.two_sided)]


def image(conversion: Conversion, f: Affine) -> Description:
    if conversion.given.kind == "H" and f.is_injective:
        columns = list(zip(*f.inverse_rows))
        rows, equations = (
            [tuple(dot(row, x) for x in columns) for row in side]
            for side in sides(conversion.given)
        )
        return described("H", len(f.rows), rows, equations + f.range_equations)
    if not conversion.knows("V") and (shadow := _Shadow(conversion, f).result()):
        return shadow
    generators = sides(conversion.description("V"))
    mapped = described("V", len(f.rows), *(map(f.forwards, side) for side in generators))
    if conversion.given.kind == "H" and conversion.dim == f.size - 1 and len(f.rows) > 4:
        return _facets_of_image(conversion, f, mapped)
    return mapped


def _facets_of_image(conversion: Conversion, f: Affine, mapped: Description) -> Description:
    """Beyond three dimensions, eliminating is often quicker than a hull of the mapped vertices."""
    frame, size = Frame.standard(f.size), len(f.rows)
    frame.adopt(f.rows, range(size))
    kernel = [axis for axis, owner in zip(frame.axes, frame.owners) if owner == FREE]
    if len(kernel) + size > f.size:  # the image is flat
        return mapped
    elimination, hull = Elimination(conversion, kernel), Conversion(mapped, conversion.limits)
    setup = HULL_WORK_PER_POINT * len(mapped.rows)
    if first_to_finish(elimination.steps(), chain([setup], (setup + x for x in hull.converting()))):
        return hull.description("H")
    inverse = [frame.axes[frame.owners.index(i)] for i in range(size)]
    rows = (primitive([dot(row, axis) for axis in inverse]) for row in elimination.facets)
    return described("H", size, rows, [])


def preimage(conversion: Conversion, f: Affine) -> Description:
    if conversion.given.kind == "V" and f.size == len(f.rows) and f.is_injective:
        mapped = (
            [tuple(dot(row, x) for row in f.inverse_rows) for x in side]
            for side in sides(conversion.given)
        )
        return described("V", f.size, *mapped)
    return described(
        "H", f.size, *(map(f.backwards, side) for side in sides(conversion.description("H")))
    )


def as_the_file_asks(conversion: Conversion) -> Conversion:
    """Obey the options `project` and `eliminate`."""
    given = conversion.given
    if given.options.project is None:
        return conversion
    shadow = image(conversion, Affine.onto(given.options.project, given.columns - 1))
    options = replace(given.options, project=None)
    return Conversion(
        replace(shadow, name=given.name, options=options, has_decimals=given.has_decimals),
        conversion.limits,
    )


class _Shadow:
    """Linear programs find the image at the cost of its own size. Mapping may be quicker."""

    def __init__(self, conversion: Conversion, f: Affine) -> None:
        self._conversion, self._f = conversion, f
        self._hull = GrownHull(len(f.rows), self._beyond, conversion.limits)

    def result(self) -> Description | None:
        """None if the conversion has finished first."""
        if first_to_finish(self._growing(), self._converting()):
            return None
        hull, size = self._hull, len(self._f.rows)
        return (
            described("H", size, hull.facets, hull.equations)
            if hull.points
            else described("V", size, [], [])
        )

    def _growing(self) -> Iterator[int]:
        with progress_bar("projecting", None, "programs") as bar:
            yield WORK_BEFORE_PROGRAMS
            while self._hull.advance():
                bar.update()
                yield WORK_BEFORE_PROGRAMS + self._hull.work

    def _converting(self) -> Iterator[int]:
        given = self._conversion.given
        words = (
            given.columns
            * max(map(abs, primitive(given.rows[-1] if given.rows else [0]))).bit_length()
            // 64
        )
        preparing = len(given.rows) * given.columns**2 * (200 + 20 * words**2)
        yield preparing
        try:
            yield from (preparing + 2 * work for work in self._conversion.converting())
        except MemoryBudgetError:
            yield 2**200

    @cached_property
    def _support(self) -> "Support":
        from pylrs.geometry.measures.optimum import Support

        return Support(self._conversion.given)

    def _beyond(self, row: Vector) -> tuple[Vector | None, int]:
        least, given = self._support.least(self._f.backwards(row)), self._conversion.given
        outside = least.status == "unbounded" or least.value < Fraction(0)
        work = 500_000 + 2000 * given.columns * (len(given.rows) // 2 + given.columns)
        return self._f.forwards(primitive(least.where)) if outside else None, work
