"""The points and rays among the variables of a .mat file, in rows or in columns."""

import numpy as np

from pylrs.errors import InputError
from pylrs.formats.constraints import assembled, one_sided
from pylrs.formats.description import Description
from pylrs.formats.matfile.constraints import dimensions
from pylrs.formats.matfile.scope import Scope
from pylrs.formats.text import warn
from pylrs.numeric.arrays import Array, as_array, as_matrix, as_vector


def generators(scope: Scope, format: str) -> Description:
    V, R = (as_matrix(scope.take(name), name, exact=True) for name in "VR")
    are_rows = format == "mat-rows" or (format == "mat" and _are_rows(scope))
    points, rays = (V, R) if are_rows else (V.T, R.T)
    rays = as_matrix(rays, "R" if are_rows else "R transposed", True, d := points.shape[1])
    directions = rays[1::2] if not are_rows and _holds_pairs(points, rays, format) else rays
    rows = [(lead, *v) for lead, v in zip(_leads(scope, len(points)), points)]
    return assembled("V", d, one_sided(rows + [(0, *r) for r in directions]))


def _leads(scope: Scope, count: int) -> list[int]:
    """Return 1 for each item of V that is a point, and 0 for each that `type` marks as a ray."""
    if not scope.has_numbers("type"):
        return [1] * count
    marks = as_vector(scope.take("type"), "type", True, count).tolist()
    if not {*marks} <= {0, 1}:
        raise InputError("type must have 1 for each point of V, and 0 for each ray")
    return [*map(int, marks)]


def _are_rows(scope: Scope) -> bool:
    """Tell whether the points are the rows of V.

    The paper has a point in each column, and MPT and `convhulln` have one in each row.
    """
    (rows, columns), rays = scope.shape("V"), scope.shape("R")
    marks = max(scope.shape("type")) if scope.has_numbers("type") else None
    if marks not in (None, rows, columns):
        raise InputError(f"type has {marks} entries, but V is {rows} by {columns}")
    if (marks == rows) != (marks == columns):
        return marks == rows
    if scope.has_data("R") and (rays[0] == rows) != (rays[1] == columns):
        return rays[1] == columns
    known = {*dimensions(scope), *(scope.shape("initv")[:1] if scope.has_data("initv") else ())}
    if (rows in known) != (columns in known):
        return columns in known
    is_the_papers = scope.has_data("initv") and rows in known
    if "Ae" not in scope and not is_the_papers and rows >= columns > 0 and rows > 1:
        reading = f"V is read as {columns} points of {rows} coordinates, one in each column"
        advice = "say --format mat-rows (format= in Python) if each row is one, or else mat-columns"
        warn(None, f"{reading}; {advice}")
    return "Ae" in scope


def _holds_pairs(points: Array, R: Array, format: str) -> bool:
    """Tell whether R holds pairs of an origin and a direction.

    `htovr` returns origin, direction, origin, direction; `vrtoh` takes directions alone.
    """
    if format == "mat-pairs" and len(R) % 2:
        raise InputError("R has an odd number of columns, so they are not pairs")
    if format in ("mat-pairs", "mat-directions") or len(R) % 2 or not (R.size and points.size):
        return format == "mat-pairs"
    vertices, origins = as_array(points, "V", exact=False), as_array(R[::2], "R", exact=False)
    near = 1e-9 * np.abs(vertices).max()
    with np.errstate(over="ignore"):
        if not all(np.abs(vertices - origin).max(axis=1).min() <= near for origin in origins):
            return False
    if origins.any(axis=1).all():
        raise InputError(
            "R is ambiguous: every other column is also one of V. Use --format mat-pairs if R came"
            " from htovr, and mat-directions if each column is a ray"
        )
    return True  # A direction would not be zero.
