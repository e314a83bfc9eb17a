"""Signs that a set's exact answer is an accident of rounding."""

import math
from collections.abc import Iterator
from fractions import Fraction

from pylrs.geometry.representation import Conversion
from pylrs.rational import unit_doubles

NEARLY = 1e-9
"""Relative to the size of the set's numbers."""

_NEIGHBOURS = 20


def suspicions(conversion: Conversion) -> Iterator[str]:
    """Only what is known already is looked at, so nothing is enumerated for this."""
    if conversion.is_empty:
        if conversion.given.has_decimals and (tol := _tolerance_that_revives(conversion)):
            yield f"empty, but perhaps only by rounding; try --tol {tol:.0e}"
        return
    if conversion.given.has_decimals and conversion.knows("V") and (tol := _thinness(conversion)):
        yield f"barely not flat, perhaps only by rounding; try --tol {tol:.0e}"
    if conversion.knows("H"):
        count, tol = _nearly_equal_facets(conversion)
        if count:
            yield f"{count} facets are nearly equal, perhaps by rounding; try --tol {tol:.0e}"


def _tolerance_that_revives(conversion: Conversion) -> float:
    from pylrs.geometry.approximate.tolerance import simplified
    from pylrs.geometry.measures.membership import half_spaces

    offsets = [abs(unit_doubles(row, False)[0]) for row in half_spaces(conversion) if any(row[1:])]
    tol = NEARLY * max(offsets, default=0)
    return tol if 0 < tol < math.inf and not simplified(conversion, Fraction(tol)).is_empty else 0


def _thinness(conversion: Conversion) -> float:
    from pylrs.geometry.approximate.tolerance import thin_directions

    if (
        conversion.dim < 1
        or max(abs(x) // (g[0] or abs(x) + 1) for g in conversion.minimal("V") for x in g) > 1e150
    ):
        return 0
    _, middle, strays = thin_directions(conversion)
    size = max(strays.max(), 1e-4 * abs(middle).max())
    return float(NEARLY * size) if strays.min() < NEARLY * size / 2 else 0


def _nearly_equal_facets(conversion: Conversion) -> tuple[int, float]:
    """Sorted by one generic combination of their numbers, such facets are close together."""
    rows = [unit_doubles(row, False) for row in conversion.stream("H")]
    size = max((abs(row[0]) for row in rows), default=0) or 1
    if size == math.inf:
        return 0, 0
    rows = [[row[0] / size, *row[1:]] for row in rows]
    keyed = sorted((sum(x * math.sqrt(j + 2.1) for j, x in enumerate(row)), row) for row in rows)
    close = {
        k
        for i, (key, row) in enumerate(keyed)
        for j in range(i + 1, min(len(keyed), i + _NEIGHBOURS))
        if keyed[j][0] - key < NEARLY * len(row) ** 2 and math.dist(row, keyed[j][1]) < NEARLY
        for k in (i, j)
    }
    return len(close), NEARLY * size
