"""Floats with error bounds, to spare the preparation most exact scalar products.

A screen only rules rows out, and only where the bound proves it. The rest is done exactly.
"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from pylrs.arrays import Array

Vector = Sequence[int]

_UNDERFLOW = 2.0**-1000


class Screen:
    """For some rows, and a spare one after them."""

    def __init__(self, rows: Sequence[Vector]) -> None:
        # A last entry of 1 records the power of two by which each row is scaled.
        self._rows = np.array([_scaled([*row, 1]) for row in [*rows, rows[0]]])

    def replace_last(self, row: Vector) -> None:
        self._rows[-1] = _scaled([*row, 1])

    def for_demands(self, demands: dict[int, int]) -> Callable[[Vector, int, bool], list[int]]:
        """A test for the rows that may have row.y < scale * demand.

        Unless `every` is asked for, a row that is surely violated is enough: the worst one.
        """
        numbers = np.fromiter(demands, dtype=int)
        rows = self._rows[numbers]
        rows[:, -1] *= -np.fromiter(demands.values(), dtype=float)

        def suspects(y: Vector, scale: int, every: bool) -> list[int]:
            low, high = _bounds(rows, [*y, scale])
            worst = high.argmin()
            return list(
                (numbers[low < 0] if every or high[worst] >= 0 else numbers[[worst]]).tolist()
            )

        return suspects

    def maybe_least(self, numbers: list[int], direction: Vector, interior: Vector) -> list[int]:
        """The rows that may minimise row.direction / row.interior, where the latter is positive."""
        chosen = np.array(numbers)
        rows = self._rows[chosen, :-1]
        tops, bottoms = _bounds(rows, direction), _bounds(rows, interior)
        if bottoms[0].min() <= _UNDERFLOW:
            return numbers
        ratios = np.array([top / bottom for top in tops for bottom in bottoms])
        least = ratios.max(axis=0).min()
        return list(
            chosen[ratios.min(axis=0) <= least + 2.0**-50 * abs(least) + _UNDERFLOW].tolist()
        )

    def maybe_outside(self, numbers: list[int], walls: Iterable[Vector]) -> list[int]:
        """Leave out the rows whose products with all the walls are surely positive."""
        chosen = np.array(numbers)
        rows = self._rows[chosen, :-1]
        inside = np.all([_bounds(rows, wall)[0] > 0 for wall in walls], axis=0)
        return list(chosen[~inside].tolist())


def _bounds(rows: Array, y: Vector) -> tuple[Array, Array]:
    """Intervals that hold the scalar products, all scaled by one positive number."""
    factors = np.array(_scaled(y))
    value = rows @ factors
    error = (len(y) + 4) * 2.0**-52 * (np.abs(rows) @ np.abs(factors)) + _UNDERFLOW
    return value - error, value + error


def _scaled(vector: Vector) -> list[float]:
    """Below 1 in size. Dividing integers rounds correctly, however long they are."""
    unit = 1 << max(map(abs, vector)).bit_length()
    return [x / unit for x in vector]
