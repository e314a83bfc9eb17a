"""What a guessed basis proves exactly: an extreme ray, or that a row holds on all of them.

Each takes one dense solve, in the cone's own coordinates, where the numbers are shortest.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

from pylrs import costs
from pylrs.engine.prepare.cone import Cone
from pylrs.linalg.basis import echelon_pivot, independent
from pylrs.linalg.dense import matrix
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import dot, primitive


class VertexProofs:
    """A basis is the numbers of rank - 1 rows, which with the equations fix a direction.

    A height fixes its scale. It may be any row that is nowhere negative on the cone.
    """

    def __init__(self, cone: Cone) -> None:
        self._cone, rows = cone, cone.equation_rows
        # A ray is fixed only up to the lines, so one coordinate for each line is set to zero.
        pivots = map(echelon_pivot, cone.lines)
        self._equations = [rows[i] for i in sorted(independent(dict(enumerate(rows))))]
        self._equations += [tuple(int(i == j) for i in range(cone.size)) for j in pivots]
        self._filter = cone.lp.filter.subset(cone.nonimplicit)
        self._bounded = cache(lambda i: _bounded_coordinate(cone.rows[i]))
        self.work = 0

    def ray(self, basis: Sequence[int], height: Vector) -> Vector | None:
        """Return the ray on which these rows are zero, if there is one and it is in the cone."""
        system, rows = self._system(basis, height), self._cone.rows
        last = [0] * (len(system.rows) - 1) + [1]
        if not (solution := self._solved(system.matrix, last)):
            return None
        ray = system.lifted(solution[0])
        suspects = set(self._filter.maybe_below(ray, 0, every=True)).difference(basis)
        self.work += costs.filtering(len(rows), len(ray), len(suspects))
        return ray if all(dot(rows[i], ray) >= 0 for i in suspects) else None

    def implies(self, basis: Sequence[int], height: Vector, row: Vector) -> bool:
        """Tell whether the row is a sum of these and of the height, with no negative weight."""
        system = self._system(basis, height)
        if not (solution := self._solved(system.matrix.transpose(), system.restricted(row))):
            return False
        (weights, unit), columns = solution, [*zip(*system.rows)]
        of_bounds = ((unit * row[j] - dot(weights, columns[j])) * a for j, a in system.slopes)
        return min(weights[len(self._equations) :]) >= 0 and all(x >= 0 for x in of_bounds)

    def _system(self, basis: Sequence[int], height: Vector) -> "_System":
        bounds, others = dict[int, Vector](), [*self._equations]
        for i in basis:
            if (j := self._bounded(i)) and j not in bounds:
                bounds[j] = self._cone.rows[i]
            else:
                others.append(self._cone.rows[i])
        return _System(bounds, [*others, height])

    def _solved(self, A: Any, b: Sequence[int]) -> tuple[list[int], int] | None:
        """Solve A x = b, and return x with its denominator, or None unless A is regular."""
        try:
            x, unit = A.solve(matrix([b]).transpose()).numer_denom()
        except ZeroDivisionError:
            return None
        self.work += costs.solving_exactly(len(b), unit.bit_length(), self._cone.size)
        return [*map(int, x.entries())], int(unit)


def _bounded_coordinate(row: Vector) -> int:
    """Return the one coordinate that the row is about, or 0 if it is about several or none."""
    used = [j for j, x in enumerate(row) if j and x]
    return used[0] if len(used) == 1 else 0


class _System:
    """A square system, without the tight rows that are bounds on one coordinate.

    Such a bound gives its coordinate as a multiple of the homogenising one, so both drop out.
    """

    def __init__(self, bounds: dict[int, Vector], rows: list[Vector]) -> None:
        self.rows, size = rows, len(rows[0])
        self.slopes = [(j, row[j]) for j, row in bounds.items()]
        self._free = [j for j in range(1, size) if j not in bounds]
        self._fixed = [math.lcm(*(a for _, a in self.slopes))] + [0] * (size - 1)
        for j, a in self.slopes:
            self._fixed[j] = -bounds[j][0] * self._fixed[0] // a
        self.matrix = matrix([*map(self.restricted, self.rows)] if bounds else self.rows)

    def restricted(self, row: Vector) -> list[int]:
        return [dot(row, self._fixed), *[row[j] for j in self._free]]

    def lifted(self, solution: list[int]) -> Vector:
        ray = [solution[0] * x for x in self._fixed]
        for j, x in zip(self._free, solution[1:]):
            ray[j] = x
        return primitive(ray)
