"""Read the paper's matrices, H and b or V and R, from a file of MATLAB or Octave."""

import io
import warnings
from typing import Any

import numpy as np

from pylrs.arrays import Array, as_array, as_limits, as_matrix
from pylrs.errors import InputError
from pylrs.extras import require
from pylrs.formats import octave_text
from pylrs.formats.constraints import assembled
from pylrs.formats.description import Description


def read_mat(content: bytes | str, format: str) -> Description:
    """Hx <= b, or points as the columns of V and rays as those of R."""
    variables = (
        _binary(content)
        if isinstance(content, bytes)
        else octave_text.variables(content, {*"HbVR"})
    )
    has_inequalities = {"H", "b"} <= variables.keys()
    if has_inequalities == ("V" in variables):
        names = ", ".join(name for name in variables if not name.startswith("__")) or "nothing"
        raise InputError(f"expected either H and b, or V and maybe R, but found {names}")
    if has_inequalities:
        H = as_matrix(variables["H"], "H", exact=True)
        b, infinite = as_limits(variables["b"], "b", len(H))
        rows = zip(H, as_array(b, "b", exact=True), infinite.tolist())
        return assembled(
            "H", H.shape[1], [(sign, *0 * h) if sign else (x, *-h) for h, x, sign in rows], []
        )
    V = as_matrix(variables["V"], "V", exact=True)
    R = as_matrix(as_array(variables.get("R", []), "R", True).T, "R transposed", True, len(V))
    directions = R[1::2] if _holds_pairs(V.T, R, format) else R
    return assembled("V", len(V), [(1, *v) for v in V.T] + [(0, *r) for r in directions], [])


def _binary(data: bytes) -> dict[str, Any]:
    require("scipy", "mat", "reading a binary .mat file")
    from scipy.io import loadmat

    try:
        with warnings.catch_warnings(action="error"):
            return dict(loadmat(io.BytesIO(data)))
    except Exception as error:  # SciPy raises many types for a damaged file
        raise InputError(
            f"cannot read this MAT file ({error}); save it with -v7 or -text"
        ) from None


def _holds_pairs(points: Array, R: Array, format: str) -> bool:
    """`htovr` returns origin, direction, origin, direction; `vrtoh` takes directions alone."""
    if format == "mat-pairs" and len(R) % 2:
        raise InputError("R has an odd number of columns, so they are not pairs")
    if format != "mat" or len(R) % 2 or not (R.size and points.size):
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
    return True  # a direction would not be zero
