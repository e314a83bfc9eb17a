"""The exact answer to one question about a cone, for row after row: which ray violates this row?

The simplex method in doubles guesses a basis, and one exact solve proves the answer. If the proof
fails, exact pivots go on from the guess. So a bad guess costs time, but never the answer.
"""

from collections.abc import Sequence

import numpy as np

from pylrs import costs
from pylrs.engine.guessing import simplex_kernel as k
from pylrs.engine.guessing.rays import RayGuesser
from pylrs.engine.guessing.simplex import Simplex, deep_point
from pylrs.engine.prepare.cone import Cone
from pylrs.engine.prepare.vertex_proof import VertexProofs
from pylrs.engine.steps import Steps
from pylrs.linalg.conditioning import conditioned
from pylrs.linalg.filter import as_doubles, scaled
from pylrs.numeric.arrays import Array
from pylrs.numeric.homogeneous import Vector, negated
from pylrs.numeric.rational import dot, longest_entry, primitive

_CLEARLY_NEGATIVE, _PERHAPS_ZERO = -1e-6, -1e-8
_TILT_BITS = 10
"""A height that is zero on some ray gains the sum of the rows, about 2^10 times smaller."""


class Oracle:
    """Finds rays of a cone beyond given rows.

    With a `height`, which is a row of the cone such as 1 >= 0, it looks for the ray that lies
    furthest beyond at that height. Without one, it takes the first that it meets.
    """

    @np.errstate(all="ignore")
    def __init__(self, cone: Cone, height: Vector | None = None) -> None:
        self._cone, self._numbers = cone, np.array([*cone.reduced], dtype=int)
        self._enough = _CLEARLY_NEGATIVE if height is None else -np.inf
        self._simplex: Simplex | None = None
        self._visited, self._bases = np.zeros((16, cone.rank)), list[Array]()
        self._unreported = 0
        if cone.rank < 2:
            return
        self._proofs = VertexProofs(cone)
        self._total = _even_sum([cone.rows[i] for i in cone.reduced])
        self._rows, _, self._coordinates, _ = conditioned(as_doubles([*cone.reduced.values()]))
        if cone.rank < cone.size:
            columns = scaled([x for column in cone.inverse.columns for x in column])
            self._coordinates = np.reshape(columns, (cone.rank, -1)).T @ self._coordinates
        self._centre, self._may_be_unbounded = deep_point(self._rows), height is not None
        if (self._rows @ self._centre).min() > 0:
            self._cut_at(height or self._total)

    def _cut_at(self, height: Vector) -> None:
        """Minimise from now on where this row is constant. The proofs must use the same row."""
        self._height, self._bases = height, []
        self._simplex = self._section(self._in_doubles(height))

    def _section(self, height: Array) -> Simplex | None:
        level = height @ self._centre
        return Simplex(self._rows, height / level, self._centre) if level > 0 else None

    def report_work(self) -> int:
        """Return the work that was done since the last report."""
        work, self._unreported = self._unreported, 0
        if self._simplex is not None:
            work += self._simplex.report_work() + self._proofs.work
            self._proofs.work = 0
        return work

    def beyond(self, row: Vector) -> Vector | None:
        """Return an extreme ray or a line of the cone on which the row is negative, or None."""
        for line in self._cone.lines:
            if value := dot(row, line):
                return line if value < 0 else negated(line)
        return self.ray_beyond(row)

    @np.errstate(all="ignore")
    def ray_beyond(self, row: Vector) -> Vector | None:
        """Do the same in the cone's pointed part."""
        basis, value = self._guess(row)
        if basis:
            if value > _PERHAPS_ZERO and self._proofs.implies(basis, self._height, row):
                return None
            if (ray := self._proofs.ray(basis, self._height)) and dot(ray, row) < 0:
                return ray
        return self._by_exact_pivots(row, basis)

    def likely_rays(self, most_rays: int, bases: list[Array]) -> Steps[list[Vector]]:
        """Return extreme rays, which are probably all. Withdraw if there are over `most_rays`.

        Meanwhile `bases` grows by a guess for each.
        """
        if self._simplex is None or (simplex := self._section(self._rows.mean(axis=0))) is None:
            return []
        yield from RayGuesser(simplex, self._centre, most_rays, bases).steps()
        rays: dict[Vector, None] = {}
        for basis in bases:
            if ray := self._proofs.ray(self._numbers[basis].tolist(), self._total):
                rays[ray] = None
            yield self.report_work()
        return [*rays]

    def _in_doubles(self, row: Vector) -> Array:
        image = np.array(scaled(row)) @ self._coordinates
        return np.asarray(image / (np.sqrt(image @ image) or 1))

    def _guess(self, row: Vector) -> tuple[list[int], float]:
        """Return a basis, which is empty if there is no guess, and the row's value there."""
        if (simplex := self._simplex) is None:
            return [], 0
        objective, count = self._in_doubles(row), len(self._bases)
        if count:  # Start from the earlier vertex that is lowest now.
            values = self._visited[:count] @ objective
            if values[best := values.argmin()] < objective @ simplex.point + _CLEARLY_NEGATIVE:
                simplex.start_at(self._bases[best])
        outcome = simplex.minimise(objective, self._enough)
        if outcome == k.UNBOUNDED and self._may_be_unbounded:
            shift, self._may_be_unbounded = longest_entry(self._total) + _TILT_BITS, False
            self._cut_at(tuple((x << shift) + y for x, y in zip(self._height, self._total)))
            return self._guess(row)
        if outcome not in (k.OPTIMAL, k.LOW_ENOUGH):
            simplex.restart()
            return [], 0
        value = float(objective @ simplex.point)
        if not count or (value < 0 and count < costs.VERTICES_KEPT_AS_STARTS):
            if count == len(self._visited):
                self._visited = np.vstack([self._visited, self._visited])
            self._visited[count] = simplex.point
            self._bases.append(simplex.basis.copy())
        return self._numbers[simplex.basis].tolist(), value

    def _by_exact_pivots(self, row: Vector, basis: Sequence[int]) -> Vector | None:
        cone = self._cone
        if cone.vanishes(row):
            return None
        inverse = cone.inverse.freed() if basis else cone.inverse.copy()
        inverse.complete(cone.rows, basis)
        inverse.complete(cone.rows, cone.nonimplicit)
        ray = cone.lp.positive_on(negated(row), inverse, cone.nonimplicit).point
        pivot = costs.exact_pivot(len(cone.nonimplicit), cone.size, cone.lp.has_filter)
        self._unreported += (1 + inverse.pivots) * pivot
        return ray and primitive(ray)


def _even_sum(rows: list[Vector]) -> Vector:
    """Add up the rows, scaled to a like size. The sum is positive on every ray."""
    lengths = [max(max(row), -min(row)).bit_length() for row in rows]
    if (longest := max(lengths)) > min(lengths) + 4:
        rows = [tuple(x << longest - n for x in row) for row, n in zip(rows, lengths)]
    return tuple(map(sum, zip(*rows)))
