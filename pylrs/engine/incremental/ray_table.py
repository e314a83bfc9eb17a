"""The extreme rays of a cone, kept up to date as rows are inserted one at a time."""

import sys
from array import array
from collections.abc import Iterator, Sequence
from typing import Any

from pylrs import costs
from pylrs.engine.compiled.memory import BoundKernel, buffer, table_kernel
from pylrs.engine.compiled.primitives import WORD_BITS
from pylrs.engine.incremental import pairs_kernel as k
from pylrs.engine.limits import Limits
from pylrs.engine.steps import Steps, finish
from pylrs.errors import MemoryBudgetError
from pylrs.linalg.filter import EXACT_BELOW, scaled
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import dot, primitive

PAIRS = table_kernel("pairs", k)

_QUERIES_PER_BATCH = 64
_SHARED_FIELDS = k.Arrays._fields.index("own")


MemoryAccount = dict[object, int]
"""The bytes of each of some tables, which share one budget."""


class RayTable:
    """The extreme rays of a cone and their tight rows, as double description updates them.

    `work` counts what has been done, alike on any machine, compiled or not, in any threads.
    """

    def __init__(
        self,
        rays: Sequence[Vector],
        tight: Sequence[int],
        rank: int,
        limits: Limits,
        account: MemoryAccount | None = None,
    ) -> None:
        """Start from all extreme rays of a pointed cone, each with its tight rows as a bit set."""
        self._size, self._limits, self._exact_bytes = len(rays[0]), limits, 0
        self._account, self._entry, self._reported = {} if account is None else account, object(), 0
        self._r = buffer(k.SHARED_REGISTERS)
        self._r[k.SIZE], self._r[k.RANK] = self._size, rank
        self._r[k.BITS] = max(tight).bit_length()
        self._long: dict[int, Vector] = {}
        self._capacity, self._kernels = 0, list[BoundKernel]()
        self._pool: Any = None
        self._reserve(len(rays))
        self._r[k.RAYS], stride = len(rays), self._r[k.STRIDE]
        for i, (ray, bits) in enumerate(zip(rays, tight)):
            self._store(i, primitive(ray))
            for w in range(stride):
                self._a.tight[i * stride + w] = bits >> WORD_BITS * w & (1 << WORD_BITS) - 1

    @classmethod
    def of_simplex(
        cls, rays: Sequence[Vector], limits: Limits, account: MemoryAccount | None = None
    ) -> "RayTable":
        """Start from a simplicial cone, in which each ray is tight on all rows but its own."""
        every = (1 << len(rays)) - 1
        return cls(rays, [every ^ 1 << j for j in range(len(rays))], len(rays), limits, account)

    def __len__(self) -> int:
        return int(self._r[k.RAYS])

    @property
    def work(self) -> int:
        return int(self._r[k.WORK])

    @property
    def unreported_work(self) -> int:
        return self.work - self._reported

    def report_work(self) -> int:
        work, self._reported = self.unreported_work, self.work
        return work

    @property
    def bits(self) -> int:
        """The number of rows that have a bit in the tight sets.

        One that cut off no ray has none.
        """
        return int(self._r[k.BITS])

    def rays(self) -> Iterator[Vector]:
        return map(self.ray, range(len(self)))

    def tight(self, i: int) -> int:
        stride = self._r[k.STRIDE]
        words = enumerate(self._a.tight[i * stride : (i + 1) * stride].tolist())
        return sum(word << WORD_BITS * w for w, word in words if word)

    def ray(self, i: int) -> Vector:
        if not self._a.small[i]:
            return self._long[i]
        return tuple(map(int, self._a.rays[i * self._size : (i + 1) * self._size]))

    def insert(self, row: Vector) -> Steps[None]:
        """Cut the cone by row . y >= 0. This pauses now and then, at points fixed by the input."""
        r = self._r
        r[k.WORK] += costs.INSERTING_A_ROW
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
        """List each pair of adjacent rays twice, once in either order, in one flat array."""
        self._r[k.PARTNER_SIGN], pairs = k.EVERY_RAY, array("q")
        finish(self._adjacent(pairs))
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
        r[k.WORK] += r[k.LISTED] * costs.exact_sign(self._size)

    def _adjacent(self, pairs: "array[int]") -> Steps[None]:
        self._kernels[0](k.BUILD_TREES)
        queries, done, batch = self._r[k.QUERIES], 0, _QUERIES_PER_BATCH
        while done < queries:
            before, end = self.work, min(queries, done + batch)
            self._search(done, end, pairs)
            self._require_room(len(self) + len(pairs) // 2)
            # The next batch is sized by work counted, so that the pauses do not depend on time.
            batch = max(
                8, min(4 * batch, 2 * costs.COMPILED_ROUND * batch // (1 + self.work - before))
            )
            if (done := end) < queries:
                yield self.report_work()

    def _search(self, first: int, end: int, pairs: "array[int]") -> None:
        is_large = (end - first) * len(self) * self._r[k.WIDTH] > costs.WORDS_WORTH_THREADS
        is_shared = is_large and self._kernels[0].is_compiled
        threads = min(self._limits.threads, end - first) if is_shared else 1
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
            self._in_threads([kernels[t] for t in busy], kernels[0].round)
            for t in busy:
                a = kernels[t].arrays
                found[t].frombytes(a.pairs[: 2 * a.own[k.PAIRS]].cast("B"))
                self._r[k.WORK] += a.own[k.SPENT]
        for part in found:
            pairs += part

    def _in_threads(self, kernels: list[BoundKernel], budget: int) -> None:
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
            self._r[k.WORK] += costs.exact_ray(self._size, p.bit_length() + q.bit_length())

    def _store(self, i: int, ray: Vector) -> None:
        self._a.small[i], self._a.rays[i * self._size : (i + 1) * self._size] = _as_doubles(ray)
        if not self._a.small[i]:
            self._long[i] = ray
            self._exact_bytes = 150 + self._size * (8 + sys.getsizeof(max(ray, key=abs)))

    def _require_room(self, rays: int) -> None:
        words = self._size + 2 * self._r[k.STRIDE] + 22
        self._account[self._entry] = rays * (12 * words + (self._exact_bytes if self._long else 0))
        if sum(self._account.values()) > self._limits.bytes:
            del self._account[self._entry]  # This table is lost, and the others may go on.
            raise MemoryBudgetError(
                f"double description needs more than its {self._limits.bytes / 2**20:,.1f} MB at"
                f" {rays:,} rays; raise --memory, or use reverse search, which needs next to none"
            )

    def _reserve(self, rays: int) -> None:
        """Make room for so many rays, and for one more bit in each tight set."""
        r = self._r
        old: Any = self._kernels[0].arrays if self._kernels else None
        old_stride, stride = r[k.STRIDE], r[k.BITS] // WORD_BITS + 1
        if rays <= self._capacity and stride <= old_stride:
            return
        r[k.STRIDE] = stride = old_stride if stride <= old_stride else stride + stride // 4
        self._require_room(rays)
        self._capacity = n = max(self._capacity, 2 * rays if rays > self._capacity else 0)
        kept = {"rays": buffer(n * self._size, "d"), "values": buffer(n, "d")}
        kept |= {"small": buffer(n), "signs": buffer(n), "tight": buffer(n * stride)}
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
        shared = kept | {name: buffer(length) for name, length in lengths.items()}
        shared |= {"r": r, "row": buffer(self._size, "d")}
        self._kernels = [self._new_kernel([shared[x] for x in k.Arrays._fields[:_SHARED_FIELDS]])]
        self._a: k.Arrays = self._kernels[0].arrays

    def _new_kernel(self, shared: Sequence[Any]) -> BoundKernel:
        n, stride = self._capacity, self._r[k.STRIDE]
        lengths = k.OWN_REGISTERS, stride, n + WORD_BITS * stride + 2, *[n + 1] * 4, 4 * n
        arrays = k.Arrays(*shared, *map(buffer, lengths))
        arrays.own[k.ROOM] = 2 * n
        return BoundKernel(PAIRS, k.run, arrays)


def _as_doubles(vector: Vector) -> tuple[bool, "array[float]"]:
    """Return whether doubles hold the vector exactly, and it or a multiple of it in doubles."""
    is_small = max(max(vector), -min(vector)) < EXACT_BELOW
    return is_small, array("d", vector if is_small else scaled(vector))
