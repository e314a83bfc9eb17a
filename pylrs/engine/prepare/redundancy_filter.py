"""Sort the rows of a pointed cone into facets and redundant rows, as far as doubles can prove it.

A facet is proved by a point that violates it alone. A redundant row is proved by multipliers whose
residual is too small to matter, or else exactly. HiGHS only proposes the points and multipliers.
"""

from collections.abc import Sequence

import numpy as np

from pylrs.arrays import Array
from pylrs.engine.prepare.interior import add_dense_rows, deep_point
from pylrs.linalg.basis import Vector
from pylrs.linalg.blocks import is_positive_combination
from pylrs.linalg.conditioning import UNIT, as_doubles, conditioned
from pylrs.lp.proof.highs import new_solver
from pylrs.progress import progress_bar

OPEN, FACET, REDUNDANT = range(3)

_CENTRING_STEPS = 12
_BLOCK_ENTRIES = 2**21
_MOST_SHOTS = 20_000


@np.errstate(all="ignore")
def triage(rows: Sequence[Vector]) -> tuple[list[int], list[int]]:
    """The positions of proven facets, and of the rows that stay open. No two may be parallel."""
    sorter = _Sorter(rows)
    if sorter.is_usable:
        sorter.sort()
    facets, undecided = (np.flatnonzero(sorter.verdicts == kind).tolist() for kind in (FACET, OPEN))
    return facets, undecided


class _Sorter:
    """Clarkson's method: each program holds only the rows that have been met so far."""

    def __init__(self, rows: Sequence[Vector]) -> None:
        self._exact = rows
        self._rows, errors, *_ = conditioned(as_doubles(rows))
        m, k = self._rows.shape
        self.verdicts = np.full(m, OPEN)
        self._error = errors.max() + 2 * (m + k) * UNIT
        self._mean = self._rows.mean(axis=0)
        self._least_mean = self._proven_least_mean() if self._error < 1e-6 else 0
        self._centre = self._centred(deep_point(self._rows)) if self._least_mean else self._mean
        self._slacks = self._rows @ self._centre
        self.is_usable = self._least_mean > 0 and self._slacks.min() > 0
        self._held: list[int] = []
        self._is_held = np.zeros(m, dtype=bool)

    def _proven_least_mean(self) -> float:
        """On the cone, the mean of the true rows is at least this times the length of the point."""
        m, k = self._rows.shape
        try:
            inverse = np.linalg.inv(np.linalg.qr(self._rows, "r"))
        except np.linalg.LinAlgError:
            return 0
        whitened, size = self._rows @ inverse, float(np.linalg.norm(inverse))
        defect = np.linalg.norm(whitened.T @ whitened - np.eye(k))
        # Then no singular value of the true rows, times the inverse, is below one half.
        return 0.5 / size / m if defect < 0.1 and size * m**0.5 * self._error < 0.1 else 0

    def _centred(self, point: Array) -> Array:
        """Damped Newton steps towards the analytic centre of the section where the mean is 1."""
        for _ in range(_CENTRING_STEPS * bool(np.all(self._rows @ point > 0))):
            point = point / (self._mean @ point)
            scaled = self._rows / (self._rows @ point)[:, None]
            gradient = scaled.sum(axis=0) - len(scaled) * self._mean
            step = np.linalg.lstsq(scaled.T @ scaled, gradient)[0]
            point = point + step / max(1, 1.5 * (-scaled @ step).max())
        return np.asarray(point / (self._mean @ point))

    def sort(self) -> None:
        m, k = self._rows.shape
        scaled = self._rows / self._slacks[:, None]
        if m <= _MOST_SHOTS:  # straight at each row, as seen from the centre's ellipsoid
            directions = -np.linalg.lstsq(scaled.T @ scaled, scaled.T)[0].T
            for block in np.array_split(directions, m * m // _BLOCK_ENTRIES + 1):
                self._shoot(block)
        self._solver = new_solver()
        self._solver.addVars(k, *np.outer([-2, 2], np.full(k, 1 / self._least_mean)))
        add_dense_rows(self._solver, self._mean[None], 1, 1)
        with progress_bar("sorting", m, "rows") as bar:
            for i in range(m):
                self._hold(np.flatnonzero((self.verdicts == FACET) & ~self._is_held).tolist())
                while self.verdicts[i] == OPEN and self._learns_about(i):
                    pass
                bar.update()

    def _hold(self, numbers: list[int]) -> None:
        if numbers:
            add_dense_rows(self._solver, self._rows[numbers])
            self._held += numbers
            self._is_held[numbers] = True

    def _learns_about(self, i: int) -> bool:
        """Minimise row i over the other rows held. Returns whether one more is held now."""
        k, solver = self._rows.shape[1], self._solver
        own = self._held.index(i) + 1 if self._is_held[i] else None
        solver.changeColsCost(k, np.arange(k), self._rows[i])
        if own:
            solver.changeRowBounds(own, -np.inf, np.inf)
        solver.run()
        solution = solver.getSolution()
        x, duals = np.array(solution.col_value), np.array(solution.row_dual[1:])
        if own:
            solver.changeRowBounds(own, 0, np.inf)
        if len(x) != k or len(duals) != len(self._held):
            return False
        if self._rows[i] @ x > -1e-9:
            support = [self._held[j] for j in np.flatnonzero(duals > 1e-11) if j + 1 != own]
            self._eliminate(i, support)
        if self.verdicts[i] != OPEN:
            return False
        (wall,) = self._shoot((x - self._centre)[None]).tolist()
        is_new = not self._is_held[wall]
        self._hold([wall] * is_new)
        return is_new

    def _shoot(self, directions: Array) -> Array:
        """The row that each direction meets first. A point just past it may prove it a facet."""
        rates = (directions @ self._rows.T) / -self._slacks
        walls, shots = rates.argmax(axis=1), np.arange(len(directions))
        first = rates[shots, walls]
        rates[shots, walls] = 0
        points = self._centre + directions * (2 / (first + rates.max(axis=1)))[:, None]
        values = points @ self._rows.T
        values[shots, walls] *= -1
        proved = values.min(axis=1) > 2 * self._error * np.linalg.norm(points, axis=1)
        self.verdicts[walls[proved]] = FACET
        return np.asarray(walls)

    def _eliminate(self, i: int, support: list[int]) -> None:
        """The rows that imply row i often imply some of those after it too."""
        k = self._rows.shape[1]
        later = i + np.flatnonzero(self.verdicts[i : i + 1 + _BLOCK_ENTRIES // 8 // k**2] == OPEN)
        spanning = np.vstack([self._rows[support], self._mean])
        weights = np.maximum(self._rows[later] @ np.linalg.pinv(spanning), 0)
        residual = np.linalg.norm(self._rows[later] - weights @ spanning, axis=1)
        residual += 2 * self._error * (1 + weights.sum(axis=1))
        self.verdicts[later[weights[:, -1] * self._least_mean > 2 * residual]] = REDUNDANT
        if self.verdicts[i] == OPEN and support:  # it may touch the cone
            implied = is_positive_combination(self._exact[i], [self._exact[j] for j in support])
            self.verdicts[i] = REDUNDANT if implied else OPEN
