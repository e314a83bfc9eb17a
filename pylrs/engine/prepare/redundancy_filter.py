"""Clarkson's (1994) removal of redundant rows, as far as doubles can prove it.

A facet is proved by a point that violates it alone. A redundant row is proved by multipliers whose
residual is too small to matter, or else exactly. The simplex method only proposes them.
"""

import numpy as np

from pylrs.engine.guessing import simplex_kernel as kernel
from pylrs.engine.guessing.simplex import Simplex, deep_point
from pylrs.engine.prepare.cone import Cone
from pylrs.linalg.conditioning import conditioned
from pylrs.linalg.dense import is_positive_combination
from pylrs.linalg.filter import as_doubles, error_bound
from pylrs.numeric.arrays import Array
from pylrs.progress import progress_bar

UNDECIDED, FACET, REDUNDANT = range(3)

_CENTRING_STEPS = 12
_BLOCK_ENTRIES = 2**21
_MOST_SHOTS = 20_000
_CLEARLY_NEGATIVE = -1e-4


@np.errstate(all="ignore")
def sort_rows(cone: Cone) -> tuple[list[int], list[int]]:
    """Classify the rows in doubles, and return the proven facets and the undecided rows."""
    sorter, numbers = _Sorter(cone), np.array([*cone.reduced])
    if sorter.is_usable:
        sorter.sort()
    facets, undecided = (numbers[sorter.status == kind].tolist() for kind in (FACET, UNDECIDED))
    return facets, undecided


class _Sorter:
    """Classifies rows as facets or redundant by LPs, each of only the rows met so far."""

    def __init__(self, cone: Cone) -> None:
        self._exact = [*cone.reduced.values()]
        self._rows, errors, _, _ = conditioned(as_doubles(self._exact))
        m, k = self._rows.shape
        self.status = np.full(m, UNDECIDED)
        self._error = errors.max() + error_bound(m + k, 1, 1)
        self._mean = self._rows.mean(axis=0)
        self._least_mean = self._proven_least_mean() if self._error < 1e-6 else 0
        self._centre = self._centred(deep_point(self._rows)) if self._least_mean else self._mean
        self._slacks = self._rows @ self._centre
        self.is_usable = self._least_mean > 0 and self._slacks.min() > 0
        self._held: list[int] = []
        self._places = np.full(m, -1)
        """Where each row stands among those held."""

    def _proven_least_mean(self) -> float:
        """Return a proven c such that, on the cone, the mean of the rows at y is at least c |y|."""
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
        """Move a point by damped Newton steps towards the analytic centre of the cone."""
        for _ in range(_CENTRING_STEPS if np.all(self._rows @ point > 0) else 0):
            point = point / (self._mean @ point)
            relative = self._rows / (self._rows @ point)[:, None]
            gradient = relative.sum(axis=0) - len(relative) * self._mean
            step = np.linalg.lstsq(relative.T @ relative, gradient)[0]
            point = point + step / max(1, 1.5 * (-relative @ step).max())
        return np.asarray(point / (self._mean @ point))

    def sort(self) -> None:
        m = len(self._rows)
        relative = self._rows / self._slacks[:, None]
        if m <= _MOST_SHOTS:  # straight at each row, as seen from the centre's ellipsoid
            directions = -np.linalg.lstsq(relative.T @ relative, relative.T)[0].T
            for block in np.array_split(directions, m * m // _BLOCK_ENTRIES + 1):
                self._shoot(block)
        self._simplex = Simplex(self._rows[:0], self._mean, self._centre, m)
        with progress_bar("sorting", m, "rows") as bar:
            for i in range(m):
                self._hold(np.flatnonzero((self.status == FACET) & (self._places < 0)).tolist())
                while self.status[i] == UNDECIDED and self._learns_about(i):
                    pass
                bar.update()

    def _hold(self, numbers: list[int]) -> None:
        if numbers:
            self._simplex.add(self._rows[numbers])
            self._places[numbers] = len(self._held) + np.arange(len(numbers))
            self._held += numbers

    def _learns_about(self, i: int) -> bool:
        """Minimise row i over the other rows held. Return whether one more is held now."""
        simplex = self._simplex
        simplex.restart()
        if self._places[i] >= 0:
            simplex.relax(self._places[i], 1)
        outcome = simplex.minimise(self._rows[i], _CLEARLY_NEGATIVE, kernel.ANYWHERE)
        direction = simplex.point - self._centre
        if outcome == kernel.UNBOUNDED:
            direction = simplex.direction
        elif outcome == kernel.OPTIMAL:
            support = [self._held[j] for j in simplex.basis[simplex.slopes > 1e-11]]
            self._eliminate(i, [j for j in support if j != i])
        if self.status[i] != UNDECIDED:
            return False
        (hit,) = self._shoot(direction[None]).tolist()
        is_new = bool(self._places[hit] < 0)
        self._hold([hit] if is_new else [])
        return is_new

    def _shoot(self, directions: Array) -> Array:
        """Find the row that each direction meets first.

        A point just past it may prove it a facet.
        """
        rates = (directions @ self._rows.T) / -self._slacks
        hits, shots = rates.argmax(axis=1), np.arange(len(directions))
        first = rates[shots, hits]
        rates[shots, hits] = 0
        points = self._centre + directions * (2 / (first + rates.max(axis=1)))[:, None]
        values = points @ self._rows.T
        values[shots, hits] *= -1
        proved = values.min(axis=1) > 2 * self._error * np.linalg.norm(points, axis=1)
        self.status[hits[proved]] = FACET
        return np.asarray(hits)

    def _eliminate(self, i: int, support: list[int]) -> None:
        """Try to prove later rows redundant by the rows that imply row i, as is often possible."""
        k = self._rows.shape[1]
        later = i + np.flatnonzero(
            self.status[i : i + 1 + _BLOCK_ENTRIES // 8 // k**2] == UNDECIDED
        )
        spanning = np.vstack([self._rows[support], self._mean])
        weights = np.maximum(self._rows[later] @ np.linalg.pinv(spanning), 0)
        residual = np.linalg.norm(self._rows[later] - weights @ spanning, axis=1)
        residual += 2 * self._error * (1 + weights.sum(axis=1))
        self.status[later[weights[:, -1] * self._least_mean > 2 * residual]] = REDUNDANT
        if self.status[i] == UNDECIDED and support:  # it may touch the cone
            implied = is_positive_combination(self._exact[i], [self._exact[j] for j in support])
            self.status[i] = REDUNDANT if implied else UNDECIDED
