"""htovr.m: from inequalities to vertices and rays."""

from pylrs.arrays import Array, Numbers
from pylrs.port.lrs import lrs
from pylrs.port.source import repairable
from pylrs.port.tratodic import tratodic


@repairable
def htovr(
    H: Numbers, b: Numbers, initv: Numbers, *, exact: bool = False, repaired: bool = False
) -> tuple[Array, Array]:
    """Enumerate the vertices and extreme rays of Hx <= b.

    Assumes that `initv` is a vertex, in the form that `initvert` returns. Returns V and R as
    `lrs` does.
    """
    Dictionary, Basis, Nbasis = tratodic(H, b, initv, exact=exact)  # 1
    V, R = lrs(Dictionary, Basis, Nbasis)  # 2
    return V, R
