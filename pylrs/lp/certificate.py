"""Proofs of a status, and their checker, which shares no code with any method."""

from typing import Literal, NamedTuple

import numpy as np

from pylrs.arrays import Array, is_exact
from pylrs.lp.problem import Problem

Status = Literal["optimal", "infeasible", "unbounded"]

TOLERANCE = 1e-9
"""In doubles a sum may miss by this share of the size of its own terms. Rationals get nothing."""


class Certificate(NamedTuple):
    """Write r = c + A_ub' y_ub + A_eq' y_eq, and B = min of r.x over the bounds, minus b.y.

    optimal:    `point` is feasible, y_ub >= 0 and B = c.point, so nothing feasible is lower.
    infeasible: with 0 for c, y_ub >= 0 and B > 0. This is a Farkas vector.
    unbounded:  point + t ray is feasible for every t >= 0, and c.ray < 0.

    SciPy's `marginals` are -y.
    """

    y_ub: Array | None = None
    y_eq: Array | None = None
    point: Array | None = None
    ray: Array | None = None


def flaw(problem: Problem, status: Status, certificate: Certificate) -> str:
    """Why the certificate does not prove the status. Empty if it does."""
    y_ub, y_eq, point, ray = certificate
    p, tolerance = problem, 0 if is_exact(problem.c) else TOLERANCE
    if not all(x is None or is_exact(x) or np.isfinite(x).all() for x in certificate):
        return "a number is not finite"
    if status != "infeasible" and (point is None or not _satisfies(p, point, 1, tolerance)):
        return "the point is not feasible"
    if status == "unbounded":
        if ray is None or not _satisfies(p, ray, 0, tolerance):
            return "the ray leaves the feasible set"
        return "" if p.c @ ray < -tolerance * (abs(p.c) @ abs(ray)) else "the ray gains nothing"

    if y_ub is None or y_eq is None or np.any(y_ub < 0):
        return "an inequality has no multiplier, or a negative one"
    c = p.c if status == "optimal" else 0 * p.c
    r = c + y_ub @ p.A_ub + y_eq @ p.A_eq
    r[abs(r) <= tolerance * (abs(c) + y_ub @ abs(p.A_ub) + abs(y_eq) @ abs(p.A_eq))] = 0
    if np.any((r > 0) & ~p.has_lower) or np.any((r < 0) & ~p.has_upper):
        return "the multipliers give no bound"
    terms = [r * np.where(r > 0, p.lower, p.upper), -y_ub * p.b_ub, -y_eq * p.b_eq]
    if point is not None:
        terms.append(-c * point)
    gap = np.concatenate(terms)
    if status == "infeasible":
        return "" if gap.sum() > tolerance * abs(gap).sum() else "the rows are not contradictory"
    return "" if abs(gap.sum()) <= tolerance * abs(gap).sum() else "there is a duality gap"


def _satisfies(p: Problem, x: Array, weight: int, tolerance: float) -> bool:
    """The weight is 1 for a point and 0 for a ray."""
    b_ub, b_eq = weight * p.b_ub, weight * p.b_eq
    return bool(
        np.all(p.A_ub @ x - b_ub <= tolerance * (abs(p.A_ub) @ abs(x) + abs(b_ub)))
        and np.all(abs(p.A_eq @ x - b_eq) <= tolerance * (abs(p.A_eq) @ abs(x) + abs(b_eq)))
        and np.all((x >= weight * p.lower) | ~p.has_lower)
        and np.all((x <= weight * p.upper) | ~p.has_upper)
    )
