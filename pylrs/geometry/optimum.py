"""A linear objective over either description of a polyhedron."""

from dataclasses import replace
from typing import Any

import numpy as np

from pylrs import lp
from pylrs.arrays import Array, as_array
from pylrs.formats.description import Description


def minimize(given: Description, c: Array, exact: bool = True, **options: Any) -> lp.Result:
    """For generators the variables are their weights, and only `x` is in coordinates."""
    one_sided, two_sided = (
        np.array(rows, dtype=object).reshape(-1, given.columns)
        for rows in (given.one_sided, given.two_sided)
    )
    if given.kind == "H":
        system = -one_sided[:, 1:], one_sided[:, 0], -two_sided[:, 1:], two_sided[:, 0]
        # Its matrix has the order of the dimension, where the default's has that of the rows.
        options.setdefault("method", "dual-simplex")
        return lp.solve(c, *system, (None, None), exact=exact, **options)

    # The first row is the apex if there are only rays, and otherwise a ray that changes nothing.
    first = np.zeros((1, given.columns), dtype=object)
    first[0, 0] = int(given.implies_apex)
    rows = np.vstack([first, one_sided, two_sided])
    bounds = [(0, None)] * (1 + len(one_sided)) + [(None, None)] * len(two_sided)
    result = lp.solve(
        rows[:, 1:] @ c, None, None, [rows[:, 0]], [1], bounds, exact=exact, **options
    )
    if result.x is None:
        return result
    return replace(result, x=result.x @ as_array(rows[:, 1:], "the generators", exact))
