"""Linear objectives over either description of a polyhedron."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pylrs import lp
from pylrs.arrays import Array, as_array
from pylrs.formats.description import Description, Row
from pylrs.geometry.float_rows import table_of
from pylrs.linalg.basis import Vector
from pylrs.lp.certificate import Status
from pylrs.lp.matrix import Matrix
from pylrs.lp.program import Program
from pylrs.lp.solver import Series
from pylrs.rational import Rational, dot, primitive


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

    @cached_property
    def _series(self) -> Series:
        return Series(program_of(self._given, [0] * (self._given.columns - 1)))

    @cached_property
    def _generators(self) -> tuple[list[Vector], list[Vector]]:
        """Points, and directions with each line in both senses."""
        given = self._given
        rows = [*given.rows, *(tuple(-x for x in row) for row in given.two_sided)]
        apex = [(1,) + (0,) * (given.columns - 1)] * given.implies_apex
        whole = [*map(primitive, apex + rows)]
        return [row for row in whole if row[0]], [row for row in whole if not row[0]]

    def _among_generators(self, row: Sequence[Rational]) -> Least:
        points, directions = self._generators
        if not points:
            return Least("infeasible")
        scaled = primitive(row)
        if falling := next((ray for ray in directions if dot(scaled, ray) < 0), None):
            return Least("unbounded", where=falling)
        best = min(points, key=lambda point: Fraction(dot(scaled, point), point[0]))
        where = tuple(Fraction(x, best[0]) for x in best)
        return Least("optimal", sum((a * x for a, x in zip(row, where)), Fraction(0)), where)


def program_of(given: Description, c: Sequence[Rational]) -> Program:
    """Minimise c.x over these inequalities. The rows in `linearity` come last."""
    table, free = table_of(given), [None] * len(c)
    table = table[np.argsort(np.isin(np.arange(len(table)), [*given.linearity]), kind="stable")]
    rows = Matrix.of_dense(-table[:, 1:], table[:, 0])
    return Program(c, rows, len(table) - len(given.linearity), free, free)


def minimize(given: Description, c: Array, exact: bool, **options: Any) -> lp.Result:
    """For generators the variables are their weights, and only `x` is in coordinates."""
    if given.kind == "H":
        return lp.solve(program_of(given, as_array(c, "c", True).tolist()), exact=exact, **options)
    # The first row is the apex if there are only rays, and otherwise a ray that changes nothing.
    first = [int(given.implies_apex)] + [0] * (given.columns - 1)
    rows = np.array([first, *given.one_sided, *given.two_sided], dtype=object)
    lines = len(given.linearity)
    bounds = [(0, None)] * (len(rows) - lines) + [(None, None)] * lines
    result = lp.solve(
        rows[:, 1:] @ c, None, None, [rows[:, 0]], [1], bounds, exact=exact, **options
    )
    if result.x is None:
        return result
    return replace(result, x=result.x @ as_array(rows[:, 1:], "the generators", exact))
