"""Guess the bases of all extreme rays of a cone, if those are few, by a random walk on its edges.

A step takes a few pivots, where a whole LP in a random direction takes dozens. It also reaches the
vertices that are the best in almost no direction.
"""

import heapq
from collections import Counter

import numpy as np

from pylrs import costs
from pylrs.engine.guessing import simplex_kernel as k
from pylrs.engine.guessing.simplex import Simplex
from pylrs.engine.steps import Steps, Withdrawal
from pylrs.numeric.arrays import Array

_BATCH = 16
_WALK = 4
"""So many steps follow each start at a known vertex."""
_FALL = 1e-5
"""A fall of the objective that shows a move to another vertex. It is well above the offsets."""
_GRID = 1e7
"""Two vertices count as one if two random projections of them agree, rounded to 1 / _GRID."""


class RayGuesser:
    def __init__(self, simplex: Simplex, centre: Array, most_rays: int, bases: list[Array]) -> None:
        self._simplex, self._centre, self._most_rays = simplex, centre, most_rays
        self._rng = np.random.default_rng(0)
        self._axes = _GRID * self._directions()[:2]
        self._visits: Counter[bytes] = Counter()
        self._seen: Counter[int] = Counter()
        """How many vertices have had each number of visits."""
        self._starts: list[tuple[int, int]] = []
        """A heap of how often a walk has started at each vertex, with that vertex's number."""
        self._steps = self._last_find = 0
        self._bases = bases

    def steps(self) -> Steps[None]:
        """Fill `bases`. Withdraw as soon as the rays are likely to be too many."""
        yield from self._sample()
        while self._bases and costs.is_worth_walking(
            self._steps, self._last_find, len(self._bases)
        ):
            for directions in np.split(self._directions(), _BATCH // _WALK):
                starts, vertex = self._starts[0]
                heapq.heapreplace(self._starts, (starts + 1, vertex))
                self._simplex.start_at(self._bases[vertex])
                for direction in directions:
                    self._step(direction)
            self._require_few_rays()
            yield self._simplex.report_work() + costs.STEP_OF_A_WALK * _BATCH

    def _directions(self) -> Array:
        return self._rng.standard_normal((_BATCH, len(self._centre)))

    def _sample(self) -> Steps[None]:
        """Descend to random vertices, until their repeats give an idea of their number."""
        for _ in range(costs.descents_for_an_estimate(self._most_rays) // _BATCH + 1):
            for direction in self._directions():
                if self._simplex.descend(direction):
                    self._visit()
            yield self._simplex.report_work()
            if self._steps - len(self._bases) >= _BATCH // 2:
                return
        self._require_few_rays()

    def _require_few_rays(self) -> None:
        """Estimate the unseen rays from those seen once and twice, by Chao's (1984) lower bound."""
        once, twice = self._seen[1], self._seen[2]
        unseen = once * (once - 1) / (2 * twice + 2)
        if len(self._bases) + costs.cautious_estimate(unseen, twice) > self._most_rays:
            raise Withdrawal("the result is too large for it")

    def _step(self, direction: Array) -> None:
        """Pivot until a neighbour is reached. The objective falls towards the centre, so one is."""
        here, at_centre = direction @ self._simplex.point, direction @ self._centre
        if here < at_centre:
            direction, here = -direction, -here
        if self._simplex.minimise(direction, here - _FALL) in (k.LOW_ENOUGH, k.OPTIMAL):
            self._visit()
        else:
            self._steps += 1
            self._simplex.restart()

    def _visit(self) -> None:
        """Note the vertex at which the simplex method stands."""
        vertex = self._simplex.vertex
        key = (self._axes @ vertex / np.sqrt(vertex @ vertex)).round().tobytes()
        self._visits[key] += 1
        self._seen[visits := self._visits[key]] += 1
        self._seen[visits - 1] -= 1
        self._steps += 1
        if visits == 1:
            heapq.heappush(self._starts, (0, len(self._bases)))
            self._bases.append(self._simplex.basis.copy())
            self._last_find = self._steps
