"""The exact centre of mass of a polytope, from simplices in few dimensions and else from pyramids.

Both ways give a *moment*: a positive multiple of (1, centroid).
"""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq

from pylrs import costs
from pylrs.engine.incremental.quickhull import Triangulation
from pylrs.engine.steps import finish
from pylrs.engine.strategy.choice import triangulation
from pylrs.geometry.affine_hull import in_affine_hull
from pylrs.geometry.measures import boundary
from pylrs.geometry.measures.pyramids import decomposed
from pylrs.geometry.representation import Representation
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import as_fraction, balanced_sum, clear_denominators


def centroid(P: Representation) -> list[Fraction]:
    boundary.require_a_polytope(P)
    if P.dim == 0:
        total, *point = P.minimal("V")[0]
    else:
        Q, embedding = in_affine_hull(P)
        total, *point = embedding.forwards(_moment(Q))
    return [Fraction(x, total) for x in point]


def _moment(P: Representation) -> Vector:
    if P.dim <= costs.DIMENSION_OF_FEW_SIMPLICES or (
        P.input.kind == "V" and triangulation(P.problem)
    ):
        moment = _of_simplices(boundary.triangulated(P))
    else:
        whole = finish(decomposed(P, with_centres=True))
        moment = whole.centre.entries()
    return tuple(clear_denominators(as_fraction(fmpq(x) / moment[0]) for x in moment)[0])


def _of_simplices(hull: Triangulation) -> list[Any]:
    """Join each boundary simplex to one vertex, and add up volume times the sum of the corners."""
    used, corners = np.unique(hull.simplices, return_inverse=True)
    corners = corners.reshape(hull.simplices.shape)
    table = np.array([*map(hull.row, used.tolist())], dtype=object)
    factors = _reciprocals(table[:, 0].tolist())
    volumes = abs(np.array(hull.normals, dtype=object) @ table[0]) * factors[corners].prod(axis=1)
    points = table * factors[:, None]
    terms = (points[corners].sum(axis=1) + points[0]) * volumes[:, None]
    return [balanced_sum(column) for column in terms.T.tolist()]


def _reciprocals(denominators: list[int]) -> Any:
    """Return one multiple of all the reciprocals: in whole numbers, unless those would be long."""
    unit, longest = 1, max(denominators).bit_length()
    for denominator in set(denominators):
        if (unit := math.lcm(unit, denominator)).bit_length() > 2 * longest + 64:
            return np.array([fmpq(1, x) for x in denominators], dtype=object)
    return np.array([unit // x for x in denominators], dtype=object)
