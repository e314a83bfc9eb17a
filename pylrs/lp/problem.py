"""A linear program as the user states it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pylrs.arrays import Array, Numbers, as_matrix, as_vector
from pylrs.errors import InputError


@dataclass(frozen=True)
class Problem:
    """Minimise c.x subject to A_ub x <= b_ub, A_eq x = b_eq and lower <= x <= upper.

    An infinite bound is stored as 0, and marked absent in `has_lower` or `has_upper`.
    """

    c: Array
    A_ub: Array
    b_ub: Array
    A_eq: Array
    b_eq: Array
    lower: Array
    upper: Array
    has_lower: Array
    has_upper: Array


def as_problem(
    c: Numbers, A_ub: Numbers, b_ub: Numbers, A_eq: Numbers, b_eq: Numbers, bounds: Any, exact: bool
) -> Problem:
    c = as_vector(c, "c", exact)
    if len(c) == 0:
        raise InputError("c must have at least one entry")
    A_ub, A_eq = as_matrix(A_ub, "A_ub", exact, len(c)), as_matrix(A_eq, "A_eq", exact, len(c))
    b_ub, b_eq = (
        as_vector(b_ub, "b_ub", exact, len(A_ub)),
        as_vector(b_eq, "b_eq", exact, len(A_eq)),
    )

    try:
        pairs = np.array((0, None) if bounds is None else bounds, dtype=object)
        pairs = np.broadcast_to(
            pairs.reshape(-1, 2) if pairs.shape[-1:] == (2,) else [], (len(c), 2)
        )
        has_lower = np.array([x is not None and x != -np.inf for x in pairs[:, 0]], dtype=bool)
        has_upper = np.array([x is not None and x != np.inf for x in pairs[:, 1]], dtype=bool)
    except ValueError:
        raise InputError(f"bounds must be one (lower, upper) pair, or {len(c)} of them") from None
    lower = as_vector(np.where(has_lower, pairs[:, 0], 0), "a lower bound", exact)
    upper = as_vector(np.where(has_upper, pairs[:, 1], 0), "an upper bound", exact)
    if (crossed := np.flatnonzero(has_lower & has_upper & (lower > upper))).size:
        j = crossed[0]
        raise InputError(f"the bounds of x[{j}] are crossed: {lower[j]} > {upper[j]}")
    return Problem(c, A_ub, b_ub, A_eq, b_eq, lower, upper, has_lower, has_upper)
