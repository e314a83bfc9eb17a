"""Linear objectives over either description of a polyhedron."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from pylrs import lp
from pylrs.caching import cached_property
from pylrs.formats.description import Description, Row
from pylrs.linalg.filter import error_bound, rounded, scaled
from pylrs.lp.certificate import Status
from pylrs.lp.matrix import Matrix
from pylrs.lp.program import Program
from pylrs.lp.solver import Series
from pylrs.numeric.arrays import Array, as_array
from pylrs.numeric.homogeneous import Vector, both_ways, negated, origin
from pylrs.numeric.rational import Rational, dot, primitive


class Least(NamedTuple):
    status: Status
    value: Fraction = Fraction(0)
    where: Row = ()
    """As a row of generators: an optimal point, or a direction in which the objective falls."""


class Support:
    """Exact minima of b + a.x over one set, for one row (b, a) after another."""

    def __init__(self, given: Description) -> None:
        self._given = given

    def least(self, row: Sequence[Rational]) -> Least:
        if self._given.kind == "V":
            return self._among_generators(row)
        result = self._series.solve(row[1:])
        if result.x is not None and isinstance(result.fun, Fraction):
            return Least("optimal", row[0] + result.fun, (1, *result.x))
        ray = result.certificate.ray
        return Least(result.status, where=() if ray is None else (0, *ray))

    def separating_row(self, generator: Vector) -> Vector | None:
        """Find a valid inequality that this generator violates, for a set given by generators."""
        given = self._given
        if not given.rows:
            return negated(origin(given.columns))
        table = self._table
        bounds = [(None if i in given.linearity else 0, None) for i in range(len(table))]
        result = lp.solve([0] * len(table), None, None, table.T, generator, bounds, exact=True)
        y = result.certificate.y_eq
        return None if result.success or y is None else primitive(y)

    @cached_property
    def _series(self) -> Series:
        return Series(program_of(self._given, [0] * (self._given.columns - 1)))

    @cached_property
    def _table(self) -> Array:
        """The generators as an array, with the apex last if it is implied."""
        given, table = self._given, table_of(self._given)
        return np.vstack([table, origin(given.columns)]) if given.implies_apex else table

    @cached_property
    def _points(self) -> tuple[Array, Array]:
        """The places of the points in the table, and their coordinates in doubles."""
        places = np.flatnonzero(self._table[:, 0])
        return places, rounded(self._table[places, 1:])

    @cached_property
    def _directions(self) -> list[Vector]:
        """The rays, and each line in both senses."""
        given, places = self._given, np.flatnonzero(self._table[:, 0] == 0).tolist()
        rays = [primitive(given.rows[i]) for i in places if i not in given.linearity]
        return rays + both_ways(map(primitive, given.linearity_rows))

    @np.errstate(all="ignore")
    def _candidates(self, row: Vector) -> list[Vector]:
        """Return the points that doubles cannot rule out as the least."""
        (places, floats), c = self._points, np.array(scaled(row[1:]))
        values, sizes = floats @ c, np.abs(floats)
        error = error_bound(len(c), sizes @ np.abs(c), sizes.max(axis=1))
        doubtful = ~(values - error > (values + error).min())
        return [*map(primitive, self._table[places[doubtful]].tolist())]

    def _among_generators(self, row: Sequence[Rational]) -> Least:
        if not self._given.rows:
            return Least("infeasible")
        whole = primitive(row)
        if falling := next((ray for ray in self._directions if dot(whole, ray) < 0), None):
            return Least("unbounded", where=falling)
        best = min(self._candidates(whole), key=lambda point: Fraction(dot(whole, point), point[0]))
        where = tuple(Fraction(x, best[0]) for x in best)
        return Least("optimal", sum((a * x for a, x in zip(row, where)), Fraction(0)), where)


def table_of(given: Description) -> Array:
    """Return the rows as an array, of doubles if that is how they came."""
    if given.doubles is not None:
        return np.asarray(given.doubles)
    return np.array(given.rows, dtype=object).reshape(-1, given.columns)


def program_of(given: Description, c: Sequence[Rational]) -> Program:
    """Minimise c.x over these inequalities. The rows in `linearity` come last."""
    table, free = table_of(given), [None] * len(c)
    table = table[np.argsort(np.isin(np.arange(len(table)), [*given.linearity]), kind="stable")]
    rows = Matrix.of_dense(-table[:, 1:], table[:, 0])
    return Program(c, rows, len(table) - len(given.linearity), free, free)


def minimize(given: Description, c: Array, exact: bool, **options: Any) -> lp.Result:
    """Minimise c.x over a described set. For generators, the variables are their weights."""
    if given.kind == "H":
        return lp.solve(program_of(given, as_array(c, "c", True).tolist()), exact=exact, **options)
    # The first row is the apex if there are only rays, and otherwise a ray that changes nothing.
    first = [int(given.implies_apex)] + [0] * (given.columns - 1)
    rows = np.array([first, *given.one_sided, *given.linearity_rows], dtype=object)
    lines = len(given.linearity)
    bounds = [(0, None)] * (len(rows) - lines) + [(None, None)] * lines
    result = lp.solve(
        rows[:, 1:] @ c, None, None, [rows[:, 0]], [1], bounds, exact=exact, **options
    )
    if result.x is None:
        return result
    return replace(result, x=result.x @ as_array(rows[:, 1:], "the generators", exact))
