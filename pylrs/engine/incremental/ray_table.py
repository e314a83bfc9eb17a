"""The extreme rays of a cone, kept up to date as rows are inserted one at a time."""

import sys
from array import array
from collections.abc import Iterator, Sequence
from typing import Any

from pylrs.engine.compiled import loader
from pylrs.engine.compiled.memory import Bound, MemoryBudgetError, numbers
from pylrs.engine.incremental import pairs_kernel as k
from pylrs.engine.incremental.primitives import WORD_BITS
from pylrs.engine.limits import Limits
from pylrs.linalg.basis import Vector
from pylrs.rational import dot, primitive

COMPILED_ROUND, PYTHON_ROUND = 20_000_000, 100_000
"""The work in one call of the kernel, and so the delay after Ctrl-C. A unit is a nanosecond."""

_STEP_WORK = 25_000
_QUERIES_PER_BATCH = 64
_SHARED_FIELDS = k.Arrays._fields.index("own")


class RayTable:
    """`work` counts what has been done, alike on any machine, compiled or not, in any threads."""

    def __init__(
        self, rays: Sequence[Vector], tight: Sequence[int], rank: int, limits: Limits
    ) -> None:
        """All extreme rays of a pointed cone in `rank` dimensions, each with its rows as bits."""
        self._size, self._limits, self._exact_bytes = len(rays[0]), limits, 0
        self.bytes = self.bytes_elsewhere = 0
        self._r = numbers(k.SHARED_REGISTERS)
        self._r[k.SIZE], self._r[k.RANK] = self._size, rank
        self._r[k.BITS] = max(tight).bit_length()
        self._long: dict[int, Vector] = {}
        self._capacity, self._kernels = 0, list[Bound]()
        self._pool: Any = None
        self._reserve(len(rays))
        self._r[k.RAYS], stride = len(rays), self._r[k.STRIDE]
        for i, (ray, bits) in enumerate(zip(rays, tight)):
            self._store(i, primitive(ray))
            for w in range(stride):
                self._a.tight[i * stride + w] = bits >> WORD_BITS * w & (1 << WORD_BITS) - 1

    @classmethod
    def of_simplex(cls, axes: Sequence[Vector], limits: Limits) -> "RayTable":
        """Each axis is tight on all rows but its own."""
        every = (1 << len(axes)) - 1
        return cls(axes, [every ^ 1 << j for j in range(len(axes))], len(axes), limits)

    def __len__(self) -> int:
        return int(self._r[k.RAYS])

    @property
    def work(self) -> int:
        return int(self._r[k.WORK])

    def ray(self, i: int) -> Vector:
        if not self._a.small[i]:
            return self._long[i]
        return tuple(map(int, self._a.rays[i * self._size : (i + 1) * self._size]))

    def insert(self, row: Vector) -> Iterator[None]:
        """Cut the cone by row . y >= 0. This pauses now and then, at points fixed by the input."""
        r = self._r
        r[k.WORK] += _STEP_WORK
        self._classify(row)
        if not r[k.NEGATIVE]:
            return  # the row is redundant, and needs no bit
        self._reserve(len(self))
        if r[k.POSITIVE]:
            r[k.PARTNER_SIGN] = 1 if r[k.NEGATIVE] <= r[k.POSITIVE] else -1
            pairs = array("q")
            yield from self._adjacent(pairs)
            self._append(pairs, row)
        self._kernels[0](k.COMPACT)
        moves = self._a.listed[: r[k.LISTED]].tolist()
        for old, new in zip(moves[::2], moves[1::2]):
            self._long.pop(new, None)
            if old in self._long:
                self._long[new] = self._long.pop(old)

    def edges(self) -> "array[int]":
        """Each pair of adjacent rays twice, once in either order, flattened."""
        self._r[k.PARTNER_SIGN], pairs = k.EVERY_RAY, array("q")
        for _ in self._adjacent(pairs):
            pass
        return pairs

    def _classify(self, row: Vector) -> None:
        r, a = self._r, self._a
        r[k.ROW_IS_SMALL], a.row[:] = _as_doubles(row)
        self._kernels[0](k.CLASSIFY)
        for i in a.listed[: r[k.LISTED]].tolist():
            value = dot(row, self.ray(i))
            a.signs[i] = (value > 0) - (value < 0)
            r[k.NEGATIVE] += value < 0
            r[k.POSITIVE] += value > 0
        r[k.WORK] += r[k.LISTED] * (1000 + 100 * self._size)

    def _adjacent(self, pairs: "array[int]") -> Iterator[None]:
        self._kernels[0](k.PLANT)
        queries, done, batch = self._r[k.QUERIES], 0, _QUERIES_PER_BATCH
        while done < queries:
            before, end = self.work, min(queries, done + batch)
            self._search(done, end, pairs)
            self._require_room(len(self) + len(pairs) // 2)
            # The next batch is sized by work counted, so that the pauses do not depend on time.
            batch = max(8, min(4 * batch, 2 * COMPILED_ROUND * batch // (1 + self.work - before)))
            if (done := end) < queries:
                yield

    def _search(self, first: int, end: int, pairs: "array[int]") -> None:
        compiled = loader.available(loader.PAIRS)
        large = (end - first) * len(self) * self._r[k.WIDTH] > 500_000
        threads = min(self._limits.threads, end - first) if compiled and large else 1
        while len(self._kernels) < threads:
            self._kernels.append(self._new_kernel(self._a[:_SHARED_FIELDS]))
        kernels = self._kernels[:threads]
        for t, kernel in enumerate(kernels):
            own = kernel.arrays.own
            own[k.NEXT], own[k.LAST] = (first + (end - first) * s // threads for s in (t, t + 1))
        found = [array("q") for _ in kernels]
        while busy := [
            t for t, x in enumerate(kernels) if x.arrays.own[k.NEXT] < x.arrays.own[k.LAST]
        ]:
            budget = COMPILED_ROUND if loader.available(loader.PAIRS) else PYTHON_ROUND
            self._in_threads([kernels[t] for t in busy], budget)
            for t in busy:
                a = kernels[t].arrays
                found[t].frombytes(a.pairs[: 2 * a.own[k.PAIRS]].cast("B"))
                self._r[k.WORK] += a.own[k.SPENT]
        for part in found:
            pairs += part

    def _in_threads(self, kernels: list[Bound], budget: int) -> None:
        for own in (kernel.arrays.own for kernel in kernels):
            own[k.PAIRS], own[k.SPENT], own[k.BUDGET] = 0, 0, budget
        if len(kernels) > 1 and self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self._limits.threads - 1)
        others = [self._pool.submit(kernel, k.SEARCH) for kernel in kernels[1:]]
        kernels[0](k.SEARCH)
        for other in others:
            other.result()

    def _append(self, pairs: "array[int]", row: Vector) -> None:
        first, values = len(self), dict[int, int]()
        self._reserve(first + len(pairs) // 2)
        a, ray = self._a, self.ray
        a.pairs[: len(pairs)], a.own[k.PAIRS] = pairs, len(pairs) // 2
        self._kernels[0](k.COMBINE)
        for n in a.listed[: self._r[k.LISTED]].tolist():
            one, other = ends = pairs[2 * n], pairs[2 * n + 1]
            values |= {i: abs(dot(row, ray(i))) for i in ends if i not in values}
            p, q = values[other], values[one]
            self._store(first + n, primitive([p * x + q * y for x, y in zip(ray(one), ray(other))]))
            self._r[k.WORK] += 4000 + self._size * (
                400 + (p.bit_length() + q.bit_length()) ** 2 // 400
            )

    def _store(self, i: int, ray: Vector) -> None:
        self._a.small[i], self._a.rays[i * self._size : (i + 1) * self._size] = _as_doubles(ray)
        if not self._a.small[i]:
            self._long[i] = ray
            self._exact_bytes = 150 + self._size * (8 + sys.getsizeof(max(ray, key=abs)))

    def _require_room(self, rays: int) -> None:
        words = self._size + 2 * self._r[k.STRIDE] + 22
        self.bytes = rays * (12 * words + self._exact_bytes * bool(self._long))
        if self.bytes + self.bytes_elsewhere > self._limits.bytes:
            raise MemoryBudgetError(
                f"double description needs more than its {self._limits.bytes / 2**20:,.1f} MB at"
                f" {rays:,} rays; raise --memory, or use reverse search, which needs next to none"
            )

    def _reserve(self, rays: int) -> None:
        """Room for so many rays, and for one more bit."""
        r = self._r
        old: Any = self._kernels[0].arrays if self._kernels else None
        old_stride, stride = r[k.STRIDE], r[k.BITS] // WORD_BITS + 1
        if rays <= self._capacity and stride <= old_stride:
            return
        r[k.STRIDE] = stride = old_stride if stride <= old_stride else stride + stride // 4
        self._require_room(rays)
        self._capacity = n = max(self._capacity, 2 * rays if rays > self._capacity else 0)
        kept = {"rays": numbers(n * self._size, "d"), "values": numbers(n, "d")}
        kept |= {"small": numbers(n), "signs": numbers(n), "tight": numbers(n * stride)}
        for name, new in kept.items() if old else ():
            each = {"rays": self._size, "tight": old_stride}.get(name, 1)
            if name == "tight" and stride > old_stride:
                for w in range(old_stride):
                    new[w : len(self) * stride : stride] = old.tight[w : len(self) * each : each]
            else:
                new[: len(self) * each] = getattr(old, name)[: len(self) * each]
        nodes = 2 * n + 2
        lengths = {"listed": 2 * n, "queries": n, "words": 2 * stride, "members": n}
        lengths |= {"sets": n * stride, "nodes": 3 * nodes, "unions": nodes * stride}
        shared = kept | {name: numbers(length) for name, length in lengths.items()}
        shared |= {"r": r, "row": numbers(self._size, "d")}
        self._kernels = [self._new_kernel([shared[x] for x in k.Arrays._fields[:_SHARED_FIELDS]])]
        self._a: k.Arrays = self._kernels[0].arrays

    def _new_kernel(self, shared: Sequence[Any]) -> Bound:
        n, stride = self._capacity, self._r[k.STRIDE]
        lengths = k.OWN_REGISTERS, stride, n + WORD_BITS * stride + 2, *[n + 1] * 4, 4 * n
        arrays = k.Arrays(*shared, *map(numbers, lengths))
        arrays.own[k.ROOM] = 2 * n
        return Bound(loader.PAIRS, k.run, arrays)


def _as_doubles(vector: Vector) -> tuple[bool, "array[float]"]:
    """Whether doubles hold the vector; and it, or else a multiple below 1, correctly rounded."""
    largest = max(max(vector), -min(vector))
    if largest < k.EXACT_BELOW:
        return True, array("d", vector)
    unit = 1 << largest.bit_length()
    return False, array("d", [x / unit for x in vector])
