"""One linear program after another over the same rows, each from where the last one ended."""

from contextlib import suppress

import numpy as np

from pylrs import costs
from pylrs.engine.compiled.memory import BoundKernel, buffer, table_kernel
from pylrs.engine.guessing import simplex_kernel as k
from pylrs.numeric.arrays import Array

SIMPLEX = table_kernel("simplex", k)

LEAST_OFFSET, GREATEST_OFFSET = 1e-9, 1e-7
"""Each row is moved out by a random amount of this order, so that no vertex is degenerate.

The more rows there are, the larger it must be to keep them further apart than rounding errors.
"""

_MOST_REFRESHES = 20


class Simplex:
    """Minimises over the section height.y = 1 of the cone of some rows, which have length 1.

    `centre` is a point of that section, at which every row is positive.
    """

    def __init__(self, rows: Array, height: Array, centre: Array, capacity: int = 0) -> None:
        size, capacity = len(height), max(len(rows), capacity, 1)
        lengths = {"r": k.REGISTERS, "columns": size * capacity, "edges": size * size}
        lengths |= {"slacks": capacity, "rates": capacity, "objective": size + 1}
        arrays = k.Arrays._make(
            buffer(lengths.get(name, size), "d" if name in k.DOUBLES else "q")
            for name in k.Arrays._fields
        )
        self._kernel, self._r = BoundKernel(SIMPLEX, k.run, arrays), arrays.r
        self._a = k.Arrays._make(map(np.asarray, arrays))
        self._r[k.SIZE], self._r[k.STRIDE] = size, capacity
        self._columns, self._edges = (x.reshape(size, -1) for x in (self._a.columns, self._a.edges))
        self._height, self._centre = height, centre
        self._frame = np.linalg.qr(height[:, None], "complete")[0]
        self._frame[:, 0] = height / (height @ height)
        offset = min(GREATEST_OFFSET, LEAST_OFFSET * (1 + capacity / 250))
        self._offsets = offset * np.random.default_rng(0).uniform(1, 2, capacity)
        self._at_centre, self._refreshed_at = np.zeros(capacity), 0
        self.point: Array = self._a.point
        self.vertex: Array = self._edges[:, 0]
        """Where the rows of a full `basis` meet, without their offsets."""
        self.direction: Array = self._a.direction
        """After UNBOUNDED, a direction in which the objective does not rise."""
        self.slopes: Array = self._a.slopes[1:]
        """After OPTIMAL, the multiplier of each row of `basis`."""
        self.basis: Array = self._a.basis[1:]
        self._work = 0
        self.add(rows)

    def __len__(self) -> int:
        return int(self._r[k.ROWS])

    def report_work(self) -> int:
        """Return the work that was done since the last report."""
        work, self._work = self._work, 0
        return work

    @property
    def slacks(self) -> Array:
        return np.asarray(self._a.slacks[: len(self)])

    def add(self, rows: Array) -> None:
        """Append rows, up to the capacity, and go back to the centre."""
        new = slice(len(self), len(self) + len(rows))
        self._columns[:, new], self._r[k.ROWS] = rows.T, new.stop
        self._at_centre[new] = rows @ self._centre + self._offsets[new]
        self.restart()

    def restart(self) -> None:
        """Go back to the centre."""
        self._edges[:], self.point[:], self.basis[:] = self._frame, self._centre, k.FREE
        self.slacks[:], self._refreshed_at = self._at_centre[: len(self)], self._r[k.PIVOTS]

    def start_at(self, basis: Array) -> None:
        """Go to the vertex of an earlier basis, computed afresh."""
        self.basis[:], self._refreshed_at = basis, self._r[k.PIVOTS]
        self._work += costs.inverting_in_doubles(len(self), len(self.point))
        with suppress(np.linalg.LinAlgError):
            self._edges[:] = np.linalg.inv(np.vstack([self._height, self._columns[:, basis].T]))
            self.point[:] = self._edges[:, 0] - self._edges[:, 1:] @ self._offsets[basis]
            self.slacks[:] = self.point @ self._columns[:, : len(self)] + self._offsets[: len(self)]
            if self.slacks.min() > -1e-6:
                return
        self.restart()

    def relax(self, row: int, amount: float) -> None:
        """Move a row out, until the next start."""
        self.slacks[row] += amount
        self.basis[self.basis == row] = k.FREE

    def minimise(self, objective: Array, enough: float = -np.inf, stop: int = k.AT_A_VERTEX) -> int:
        """Lower the objective until it is least or below `enough`, and return the outcome."""
        r, size, before = self._r, len(objective), self._r[k.PIVOTS]
        self._a.objective[:size], self._a.objective[size] = objective, enough
        for _ in range(_MOST_REFRESHES):
            r[k.LAST_PIVOT] = self._refreshed_at + 100 + 10 * size
            if (outcome := self._kernel(stop)) != k.PAUSED:
                break
            if self.basis.min() == k.FREE:
                self._refreshed_at = r[k.PIVOTS]
            else:  # Rounding errors have gathered in the edges.
                self.start_at(self.basis.copy())
        self._work += costs.pivots_in_doubles(r[k.PIVOTS] - before, len(self), size)
        return outcome

    def descend(self, objective: Array) -> bool:
        """Go downhill from the centre to a first vertex, and tell whether one was reached."""
        self.restart()
        return self.minimise(objective, np.inf) == k.LOW_ENOUGH


@np.errstate(all="ignore")
def deep_point(rows: Array) -> Array:
    """Find a point at which the least row is greatest, relative to the mean of the rows.

    That is one LP in one more variable: the amount by which every row exceeds zero.
    """
    mean = rows.mean(axis=0)
    start = mean / (mean @ mean)
    if not np.isfinite(start).all():
        return np.zeros(len(mean))
    margins = np.column_stack([rows, -np.ones(len(rows))])
    simplex = Simplex(margins, np.append(mean, 0), np.append(start, (rows @ start).min() - 1))
    simplex.minimise(np.append(0 * mean, -1))
    return np.asarray(simplex.point[:-1] / (np.linalg.norm(simplex.point[:-1]) or 1))
