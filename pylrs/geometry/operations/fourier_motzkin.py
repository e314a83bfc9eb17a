"""Fourier-Motzkin elimination without redundant rows (Ziegler 1995, section 1.2).

Sweeping a cone along a line keeps the facets parallel to it, and gives one new facet for each ridge
between a facet that rises and one that falls. The numbers stay as short as the given rows allow,
while those of a hull of the mapped vertices would be many times as long.
"""

from pylrs import costs
from pylrs.engine.steps import Steps
from pylrs.geometry.representation import Representation
from pylrs.linalg.signs import tight_sets
from pylrs.numeric.bit_sets import maximal
from pylrs.numeric.homogeneous import Vector, origin
from pylrs.numeric.rational import dot, primitive


def eliminate(P: Representation, directions: list[Vector]) -> Steps[list[Vector]]:
    """Find the facets of the set plus these lines. The set must have full dimension."""
    generators, rows = P.minimal("V"), [*P.minimal("H"), origin(P.size)]
    yield costs.incidence(len(generators), len(rows))
    row_of = dict(zip(tight_sets(rows, generators), rows))
    facets = {row_of[bits]: bits for bits in maximal(row_of)}
    for done, direction in enumerate(directions):
        least = P.size - 2 - len(P.linearity("V")) - done  # A ridge has so many generators.
        slopes = {row: dot(row, direction) for row in facets}
        kept = {row: facets[row] for row, slope in slopes.items() if not slope}
        for p in (row for row, slope in slopes.items() if slope > 0):
            own = facets[p]
            met = {
                own & x: q for q, x in facets.items() if (own & x).bit_count() >= least and q != p
            }
            ridges = maximal(met)
            for ridge in ridges:
                if slopes[q := met[ridge]] < 0:
                    kept[primitive([slopes[p] * y - slopes[q] * x for x, y in zip(p, q)])] = ridge
            yield costs.eliminating(len(facets), len(generators), len(met) * len(ridges))
        facets = kept
    return list(facets)
