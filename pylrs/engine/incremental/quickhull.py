"""Quickhull (Barber, Dobkin and Huhdanpaa 1996) behind a floating-point filter.

It suits many rows in few dimensions. Doubles stay doubles, and only the hull's rows become exact.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from ctypes import c_void_p, cast
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations
from math import prod
from typing import Any

import numpy as np

from pylrs import costs
from pylrs.caching import cached_property
from pylrs.engine.compiled.memory import BoundKernel, buffer, table_kernel
from pylrs.engine.compiled.primitives import Callback
from pylrs.engine.incremental import quickhull_kernel as k
from pylrs.engine.limits import Limits
from pylrs.linalg.conditioning import conditioned
from pylrs.linalg.filter import as_doubles, error_bound
from pylrs.numeric.arrays import Array
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import dot, primitive
from pylrs.progress import progress_bar

HULL = table_kernel("hull", k)

_BLOCK = 4096


@dataclass
class Triangulation:
    """A triangulation of the boundary of a cone that has interior points and no lines."""

    simplices: Array
    """Row numbers. They triangulate the boundary of the hull of the rows."""
    row: Callable[[int], Vector]

    @cached_property
    def normals(self) -> list[Vector]:
        """For each simplex, the row whose product with one more row is their determinant."""
        used, vertices = np.unique(self.simplices, return_inverse=True)
        table = np.array([*map(self.row, used.tolist())], dtype=object)
        size = table.shape[1]
        if (size * int(np.abs(table).max())) ** (size - 1) < 2**62:
            table = table.astype(np.int64)
        vertices, normals = vertices.reshape(self.simplices.shape), list[Vector]()
        for first in range(0, len(vertices), _BLOCK):
            columns = _cofactors(table[vertices[first : first + _BLOCK]].transpose(1, 2, 0))
            normals += zip(*(column.tolist() for column in columns))
        return normals

    @cached_property
    def rays(self) -> list[Vector]:
        return list(dict.fromkeys(map(primitive, self.normals)))

    def pyramids(self) -> Iterator[Any]:
        """Yield d! times the volume of each boundary simplex joined to one fixed vertex."""
        from flint import fmpq

        apex = self.row(int(self.simplices[0, 0]))
        for normal, vertices in zip(self.normals, self.simplices.tolist()):
            denominators = prod(self.row(i)[0] for i in vertices)
            yield fmpq(abs(dot(normal, apex)), denominators * apex[0])

    @cached_property
    def corners(self) -> list[set[int]]:
        """For each of the `rays`, the rows that are corners of its simplices."""
        if len(self.rays) == len(self.simplices):
            return [*map(set, self.simplices.tolist())]
        found: dict[Vector, set[int]] = defaultdict(set)
        for normal, vertices in zip(map(primitive, self.normals), self.simplices.tolist()):
            found[normal].update(vertices)
        return [*found.values()]

    @cached_property
    def irredundant(self) -> list[int]:
        """List the true vertices. A corner of the triangulation may also lie inside a face."""
        if len(self.rays) == len(self.simplices):
            return list(np.unique(self.simplices).tolist())
        around: dict[int, list[set[int]]] = defaultdict(list)
        for facet in sorted(self.corners, key=len):
            for vertex in facet:
                around[vertex].append(facet)
        return sorted(i for i, facets in around.items() if len(set.intersection(*facets)) == 1)


def quickhull(
    first: list[Vector], rows: Any, row: Callable[[int], Vector], limits: Limits
) -> Triangulation | None:
    """Triangulate the hull of `first` and `rows`, which may be doubles. `row` gives one exactly.

    None if the cone is flat or has lines, or if this method proves unsuited to it.
    """
    table = rows if isinstance(rows, np.ndarray) else as_doubles(rows)
    table = np.concatenate([first, table]) if first else table
    builder = _Builder(table, cache(row), limits)
    return builder.build() if builder.start() else None


class _Builder:
    def __init__(self, table: Array, row: Callable[[int], Vector], limits: Limits) -> None:
        self._row, self._limits = row, limits
        self._count, self._size = n, size = table.shape
        self._points, errors, _, lengths = conditioned(table)
        terms = _expansion(size)
        # Each product passes through at most size^2 / 2 + size operations, and the permanent of
        # rows of length 1 is at most size^(size / 2).
        rounding = error_bound(size**2 // 2 + size, size ** (size / 2), 1)
        with np.errstate(all="ignore"):
            weights = (
                np.fmin(lengths / table[:, 0], 1e100) if table[:, 0].min() >= 0 else np.ones(n)
            )
        floats = self._points, np.append(errors, rounding), np.abs(weights)
        self._r = r = buffer(k.REGISTERS)
        self._predicate = Callback(self._exact_side)
        r[k.SIZE], r[k.POINTS], r[k.FACETS], r[k.TERMS] = size, n, size, len(terms)
        r[k.PREDICATE] = cast(self._predicate, c_void_p).value
        fixed = *map(_view, floats), buffer(n), _view(np.array(terms)), buffer(1 << size, "d")
        self._kernel = BoundKernel(HULL, k.run, k.Arrays(r, *fixed, *[None] * 6))
        self._width = k.VERTICES + 2 * (size - 1)
        self._exact_tests, self._failure = 0, list[BaseException]()
        self._normal = lru_cache(2**16)(lambda vertices: _cofactors([*map(row, vertices)]))

    def start(self) -> bool:
        """Find a first simplex, if the rows have full rank."""
        step = self._count // costs.SAMPLE_ROWS + 1
        for stride in dict.fromkeys([step, 1]):
            vertices = [stride * i for i in _spread_out(self._points[::stride])]
            if side := dot(self._normal(tuple(vertices[:-1])), self._row(vertices[-1])):
                break
        else:
            return False
        if side < 0:
            vertices[:2] = vertices[1::-1]
        self._enlarge()
        for i in range(self._size):
            others = [j for j in range(self._size) if j != i]
            if (self._size - 1 - i) % 2:
                others[:2] = others[1::-1]
            fields = [*(vertices[j] for j in others), *others]
            for at, value in enumerate(fields, i * self._width + k.VERTICES):
                self._kernel.arrays.facets[at] = value
        return True

    def build(self) -> Triangulation | None:
        with progress_bar("hull", None, "facets") as bar:
            while True:
                before, self._r[k.BUDGET] = self._r[k.FACETS], self._kernel.round
                outcome = self._kernel(0)
                bar.update(self._r[k.FACETS] - before)
                if outcome == k.ABORTED and not self._is_hopeless():
                    raise self._failure[0] if self._failure else KeyboardInterrupt
                if outcome != k.PAUSED and not (outcome == k.FULL and self._enlarge()):
                    break
        if outcome != k.DONE:
            return None
        facets = np.asarray(self._kernel.arrays.facets).reshape(-1, self._width)[
            : self._r[k.FACETS]
        ]
        alive = facets[facets[:, k.OUTSIDE] != k.DEAD]
        return Triangulation(alive[:, k.VERTICES : k.VERTICES + self._size - 1].copy(), self._row)

    def _is_hopeless(self) -> bool:
        too_many = costs.has_too_many_ties(self._exact_tests, self._r[k.TERMS], self._count)
        return too_many and self._size > costs.QUICKHULL_ALWAYS_GOES_ON

    def _exact_side(self, facet: int, point: int) -> int:
        try:
            self._exact_tests += 1
            if not self._is_hopeless():
                at = facet * self._width + k.VERTICES
                vertices = tuple(self._kernel.arrays.facets[at : at + self._size - 1])
                value = dot(self._normal(vertices), self._row(point))
                self._r[k.EXACT_SIGN] = (value > 0) - (value < 0)
        except BaseException as error:  # it cannot pass through compiled code
            self._failure.append(error)
        return 0

    def _enlarge(self) -> bool:
        """Double the room for facets, if the memory budget holds them and their exact normals."""
        a, size = self._kernel.arrays, self._size
        self._r[k.CAPACITY] = n = max(256, 2 * self._r[k.CAPACITY])
        if n > 256 and n * (200 + 40 * size + 4 * size**2) > self._limits.bytes:
            return False
        lengths = {"facets": n * self._width, "planes": n * (size + 2)}
        grown = {
            name: buffer(lengths.get(name, n), "d" if name in k.DOUBLES else "q", getattr(a, name))
            for name in ("facets", "planes", "spare", "pending", "visible", "fresh")
        }
        self._kernel = BoundKernel(HULL, k.run, a._replace(**grown))
        return True


def _view(values: Array) -> Any:
    flat = np.ascontiguousarray(values).ravel()
    return flat.data.cast("B").cast("d" if flat.dtype == float else "q")


def _spread_out(points: Array) -> list[int]:
    """Choose rows for a first simplex greedily, so that they are far from dependent."""
    chosen = []
    for _ in range(points.shape[1]):
        squares = np.einsum("ij,ij->i", points, points)
        chosen.append(i := int(squares.argmax()))
        points = points - np.outer(points @ points[i], points[i] / (squares[i] or 1))
    return chosen


@cache
def _expansion(size: int) -> list[tuple[int, int, int, int, int]]:
    """Return the terms of all minors of the first rows, each expanded along its last row."""
    return [
        (subset, (-1) ** (last + place), last, column, subset ^ 1 << column)
        for last in range(size - 1)
        for columns in combinations(range(size), last + 1)
        for subset in [sum(1 << column for column in columns)]
        for place, column in enumerate(columns)
    ]


def _cofactors(rows: Sequence[Any] | Array) -> list[Any]:
    """Compute the normal whose product with one more row is the determinant.

    The entries may be arrays, to treat many simplices at once.
    """
    size = len(rows) + 1
    minors: dict[int, Any] = {1 << column: rows[0][column] for column in range(size)}
    for target, sign, last, column, source in _expansion(size)[size:]:
        term = rows[last][column] * minors[source]
        if target in minors:
            minors[target] = minors[target] + term if sign > 0 else minors[target] - term
        else:
            minors[target] = term if sign > 0 else -term
    own = (minors[(1 << size) - 1 - (1 << j)] for j in range(size))
    return [-minor if (size - 1 - j) % 2 else minor for j, minor in enumerate(own)]
