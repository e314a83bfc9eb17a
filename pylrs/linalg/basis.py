"""Exact linear algebra and the one linear program that the preparation needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from pylrs.rational import dot, primitive

if TYPE_CHECKING:
    from pylrs.engine.prepare.screen import Screen

Vector = tuple[int, ...]

FREE = -1

WIDE = 64
"""With more axes than this, FLINT saves more time than it takes to load."""

FEW_ROWS = 40
"""Up to this many, exact scalar products are quicker than a screen."""


@dataclass
class Frame:
    """A basis of a subspace, adapted to some of the rows.

    The row that owns an axis has the value `scale` on it and zero on every other axis. All
    entries are minors of the rows brought in so far, which is why the divisions are exact.
    """

    axes: list[Vector]
    owners: list[int]
    scale: int = 1
    exchanges: int = 0

    @classmethod
    def standard(cls, size: int) -> "Frame":
        return cls([(0,) * j + (1,) + (0,) * (size - j - 1) for j in range(size)], [FREE] * size)

    def copy(self) -> "Frame":
        return replace(self, axes=self.axes.copy(), owners=self.owners.copy(), exchanges=0)

    def unowned(self) -> "Frame":
        return Frame(self.axes.copy(), [FREE] * len(self.axes), self.scale)

    def values(self, row: Vector) -> list[int]:
        return [dot(row, axis) for axis in self.axes]

    def table(self, rows: Sequence[Vector]) -> list[Vector]:
        """The `values` of many rows: their coordinates in the space that the axes span."""
        if len(self.axes) > WIDE // 2 and rows:
            from pylrs.linalg.blocks import products

            return products(rows, self.axes)
        return [tuple(self.values(row)) for row in rows]

    def within(self, rows: Sequence[Vector], equations: Sequence[int]) -> "Frame":
        """An unowned frame of the subspace on which these rows are zero."""
        frame = self.unowned()
        frame.adopt(rows, equations)
        frame.remove(set(frame.owners) - {FREE})
        return frame

    def vector(self, weights: Sequence[int]) -> Vector:
        return tuple(dot(weights, column) for column in zip(*self.axes))

    def exchange(self, j: int, owner: int, values: Sequence[int]) -> None:
        """Give axis j to the row that has these values."""
        pivot, old = abs(values[j]), self.scale
        kept = self.axes[j] if values[j] > 0 else tuple(-x for x in self.axes[j])
        for k, value in enumerate(values):
            if k != j and (value or pivot != old):
                pairs = zip(self.axes[k], kept)
                self.axes[k] = tuple([(pivot * x - value * y) // old for x, y in pairs])
        self.axes[j], self.owners[j], self.scale = kept, owner, pivot
        self.exchanges += 1

    def adopt(self, rows: Sequence[Vector], candidates: Sequence[int]) -> None:
        """Give each free axis, in order, to the first candidate that is not zero on it."""
        if len(self.axes) > WIDE and candidates:
            from pylrs.linalg.blocks import adopted

            free = [j for j, owner in enumerate(self.owners) if owner == FREE]
            chosen = [rows[i] for i in candidates]
            self.axes, self.scale, pairs = adopted(self.axes, self.scale, free, chosen)
            for k, j in pairs:
                self.owners[j] = candidates[k]
            return
        for j in [j for j, owner in enumerate(self.owners) if owner == FREE]:
            owner = next((i for i in candidates if dot(rows[i], self.axes[j])), None)
            if owner is not None:
                self.exchange(j, owner, self.values(rows[owner]))

    def remove(self, owners: set[int]) -> list[Vector]:
        """Take out the axes of these owners, which restricts the space to where they are zero."""
        pairs = list(zip(self.axes, self.owners))
        self.axes = [axis for axis, owner in pairs if owner not in owners]
        self.owners = [owner for _, owner in pairs if owner not in owners]
        return [axis for axis, owner in pairs if owner in owners]

    def satisfy(
        self, rows: Sequence[Vector], demands: dict[int, int], screen: "Screen | None" = None
    ) -> Vector | set[int]:
        """Find y with rows[i].y >= demands[i] for every i in `demands`, by the dual simplex method.

        Demands are 0 or 1, and every axis must be owned by a row that has one. Returns a positive
        multiple of y or, if there is none, rows of which a positive combination is zero.
        """
        size = len(rows[0])
        cost = total([rows[i] for i in self.owners], size)  # makes this frame dual feasible
        shortlist = screen.for_demands(demands) if screen and len(demands) > FEW_ROWS else None
        stalled = False
        while True:
            y = total([axis for axis, i in zip(self.axes, self.owners) if demands[i]], size)
            suspects = shortlist(y, self.scale, stalled) if shortlist else demands
            slacks = ((dot(rows[i], y) - self.scale * demands[i], i) for i in suspects)
            violated = [(slack, i) for slack, i in slacks if slack < 0]
            if not violated:
                return y
            # A cycle would consist of stalled steps, and Bland's rule allows no cycle.
            entering = min(i for _, i in violated) if stalled else min(violated)[1]
            values = self.values(rows[entering])
            ratios = [
                (Fraction(dot(cost, self.axes[j]), value), self.owners[j], j)
                for j, value in enumerate(values)
                if value > 0
            ]
            if not ratios:
                return {entering, *(i for i, value in zip(self.owners, values) if value)}
            ratio, _, j = min(ratios)
            stalled = ratio == 0
            self.exchange(j, entering, values)


def total(vectors: Sequence[Vector], size: int) -> Vector:
    return tuple(map(sum, zip(*vectors))) if vectors else (0,) * size


def echelon(vectors: Sequence[Vector]) -> list[Vector]:
    """The one basis of the vectors' span that is in reduced echelon form, up to row scales.

    Pivots are taken from the last column backwards, so the constant term is never needlessly one.
    """
    if len(vectors) > WIDE:
        from pylrs.linalg.blocks import in_echelon_form

        return in_echelon_form(vectors)
    pending, done = [primitive(v) for v in vectors], list[Vector]()
    for j in reversed(range(len(vectors[0]) if vectors else 0)):
        if pivot := next((v for v in pending if v[j]), None):
            pivot = pivot if pivot[j] > 0 else tuple(-x for x in pivot)
            pending = [v for v in (_cleared(v, pivot, j) for v in pending) if any(v)]
            done = [pivot, *(_cleared(v, pivot, j) for v in done)]
    return done


def modulo(vector: Vector, basis: Sequence[Vector]) -> Vector:
    """The representative that is zero in the pivot columns of an `echelon` basis."""
    for pivot in basis:
        vector = _cleared(vector, pivot, max(j for j, x in enumerate(pivot) if x))
    return vector


def _cleared(vector: Vector, pivot: Vector, j: int) -> Vector:
    if not vector[j]:
        return vector
    return primitive(pivot[j] * x - vector[j] * y for x, y in zip(vector, pivot))
