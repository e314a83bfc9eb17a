"""Fourier-Motzkin elimination without redundant rows, for a set whose generators are known.

Sweeping a cone along a line keeps the facets parallel to it, and gives one new facet for each ridge
between a facet that rises and one that falls. The numbers stay as short as the given rows allow,
while those of a hull of the mapped vertices would be many times as long.
"""

from collections.abc import Iterator

from pylrs.geometry.representation import Conversion
from pylrs.linalg.basis import Vector
from pylrs.rational import dot, primitive


class Elimination:
    """The set must have full dimension. Exhaust `steps`, and then read `facets`."""

    def __init__(self, conversion: Conversion, directions: list[Vector]) -> None:
        self._conversion, self._directions, self._work = conversion, directions, 0
        self.facets: dict[Vector, int] = {}
        """Each with the bit set of the generators that lie in it."""

    def steps(self) -> Iterator[int]:
        """Yields the work done so far."""
        conversion = self._conversion
        generators, rows = conversion.both()
        for row in [*rows, conversion.unit]:
            touched = int("".join("0" if dot(row, g) else "1" for g in generators), 2)
            if row != conversion.unit or all(touched & ~x for x in self.facets.values()):
                self.facets[row] = touched
            self._work += 100 * len(row) * len(generators)
            yield self._work
        least = conversion.given.columns - 2 - len(conversion.two_sided("V"))
        for done, direction in enumerate(self._directions):
            slopes = {row: dot(row, direction) for row in self.facets}
            swept = {row: self.facets[row] for row, slope in slopes.items() if not slope}
            for p in (row for row, slope in slopes.items() if slope > 0):
                for q, ridge in self._ridges(p, least - done):
                    if slopes[q] < 0:
                        combined = [slopes[p] * y - slopes[q] * x for x, y in zip(p, q)]
                        swept[primitive(combined)] = ridge
                self._work += len(self.facets) * (150 + len(generators) // 20)
                yield self._work
            self.facets = swept

    def _ridges(self, p: Vector, least: int) -> list[tuple[Vector, int]]:
        """The maximal intersections with other facets. Each has at least `least` generators."""
        own = self.facets[p]
        met = [(q, own & x) for q, x in self.facets.items() if (own & x).bit_count() >= least]
        ridges: list[tuple[Vector, int]] = []
        for q, common in sorted(met, key=lambda pair: -pair[1].bit_count()):
            if q != p and all(common & ridge != common for _, ridge in ridges):
                ridges.append((q, common))
        self._work += 100 * len(met) * len(ridges)
        return ridges
