"""Read the paper's matrices, H and b or V and R, from a MATLAB file."""

import io

from pylrs.arrays import as_array, as_matrix, as_vector
from pylrs.errors import InputError
from pylrs.extras import require
from pylrs.formats.description import Description


def read_mat(data: bytes) -> Description:
    """Hx <= b, or points as the columns of V and ray directions as those of R."""
    require("scipy", "mat", "reading a .mat file")
    from scipy.io import loadmat

    try:
        variables = loadmat(io.BytesIO(data))
    except Exception as error:  # SciPy raises many types for a damaged file
        raise InputError(f"cannot read this MAT file ({error}); save it with -v7") from None
    has_inequalities = {"H", "b"} <= variables.keys()
    if has_inequalities == ("V" in variables):
        names = ", ".join(name for name in variables if not name.startswith("__")) or "nothing"
        raise InputError(f"expected either H and b, or V and maybe R, but found {names}")
    if has_inequalities:
        H = as_matrix(variables["H"], "H", exact=True)
        b = as_vector(variables["b"], "b", exact=True, length=len(H))
        return Description("H", _columns(H.shape[1]), [(bi, *-hi) for hi, bi in zip(H, b)])
    V = as_matrix(variables["V"], "V", exact=True)
    R = as_matrix(as_array(variables.get("R", []), "R", True).T, "R transposed", True, len(V))
    return Description("V", _columns(len(V)), [(1, *v) for v in V.T] + [(0, *r) for r in R])


def _columns(dimension: int) -> int:
    if dimension == 0:
        raise InputError("the matrix is empty, so the dimension is unknown")
    return dimension + 1
