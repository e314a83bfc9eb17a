"""Which rows of a cone follow from the others."""

from fractions import Fraction

from pylrs.engine.prepare.cone import Cone, screen_for
from pylrs.linalg.basis import FEW_ROWS, FREE, Frame, Vector
from pylrs.rational import dot

ENTRIES_WORTH_NUMPY = 600


PRODUCTS_WORTH_HIGHS = 400_000


def essential_rows(cone: Cone) -> list[int]:
    """One row for each facet of the cone: the first that defines it."""
    if len(cone.proper) ** 2 * cone.rank**2 < PRODUCTS_WORTH_HIGHS:
        return _clarkson(cone, cone.proper, [])
    from pylrs.engine.prepare.redundancy_filter import triage

    numbers = list(cone.reduced)
    facets, open_rows = ([numbers[k] for k in part] for part in triage([*cone.reduced.values()]))
    return _clarkson(cone, sorted(facets + open_rows), facets) if open_rows else sorted(facets)


def _clarkson(cone: Cone, candidates: list[int], known: list[int]) -> list[int]:
    """Each row is tested against the facets found so far, and a failed test reveals a new one."""
    rows, negated = [*cone.rows, cone.interior], len(cone.rows)
    screen = cone.screen or screen_for(cone.rows, ENTRIES_WORTH_NUMPY)

    def first_wall(y: Vector) -> int:
        """The row that a walk from the interior towards y, infinitesimally bent, meets first."""
        tied = screen.maybe_least(candidates, y, cone.interior) if screen else candidates
        for direction in (y, *cone.frame.axes):
            if len(tied) > 1:
                slopes = [
                    Fraction(dot(rows[i], direction), dot(rows[i], cone.interior)) for i in tied
                ]
                least = min(slopes)
                tied = [i for i, slope in zip(tied, slopes) if slope == least]
        return tied[0]

    # Start with enough facets to own every axis.
    frame = cone.frame.unowned()
    for j in range(cone.rank):
        axis = frame.axes[j]
        if all(dot(rows[i], axis) >= 0 for i in candidates):
            axis = tuple(-x for x in axis)
        wall = first_wall(axis)
        frame.exchange(j, wall, frame.values(rows[wall]))

    facets, pending = dict.fromkeys([*frame.owners, *known], 0), candidates[::-1]
    while pending:
        if (i := pending[-1]) in facets:
            pending.pop()
            continue
        rows[negated] = tuple(-x for x in rows[i])
        if screen:
            screen.replace_last(rows[negated])
        answer = frame.copy().satisfy(rows, facets | {negated: 1}, screen)
        if isinstance(answer, tuple):
            facets[first_wall(answer)] = 0
            continue
        pending.pop()
        # The facets that imply this row often imply a good share of the others.
        if screen and len(pending) > FEW_ROWS and (simplex := _spanned(cone, answer - {negated})):
            pending = screen.maybe_outside(pending, simplex.axes)
    return sorted(facets)


def _spanned(cone: Cone, owners: set[int]) -> Frame | None:
    frame = cone.frame.unowned()
    frame.adopt(cone.rows, sorted(owners))
    return None if FREE in frame.owners else frame
