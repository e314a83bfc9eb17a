"""vrtoh.m: from vertices and rays to inequalities."""

import numpy as np

from pylrs.arrays import Array, Numbers, ones, zeros
from pylrs.errors import NotFullDimensionalError
from pylrs.port import arguments
from pylrs.port.guards import derailed, finite_arithmetic
from pylrs.port.initvert import initvert
from pylrs.port.linalg import rank
from pylrs.port.lrs import lrs
from pylrs.port.matlab import Seed
from pylrs.port.source import repairable
from pylrs.port.tratodic import tratodic


@repairable
@finite_arithmetic()
def vrtoh(
    V: Numbers, R: Numbers = None, rng: Seed = None, *, exact: bool = False, repaired: bool = False
) -> tuple[Array, Array]:
    """Find the facets of the hull of the points V plus the cone of the directions R.

    Both hold columns, and together they must span the space. Returns H and b with one row of
    Hx <= b for each extreme ray of the lifted cone's polar; for an unbounded set that can
    include 0 <= 1. The listing has no lines 3 and 4.
    """
    V, R = arguments.generators(V, R, exact)

    E = np.hstack([(V - V[:, :1])[:, 1:], R])  # 1
    if rank(E) < len(E):  # 2
        raise NotFullDimensionalError("VR-representation is not full dimensional")
    V = np.hstack([-ones(V.shape[1], 1, like=V), -V.T])  # 5
    R = np.hstack([zeros(R.shape[1], 1, like=V), -R.T])  # 6
    A = np.vstack([V, R])  # 7
    b = zeros(len(A), like=A)  # 7
    initv = initvert(A, b, rng, exact=exact)  # 8
    if initv.size == 0:
        raise derailed("vrtoh 9", "hid the apex of the lifted cone from initvert")
    Dictionary, Basis, Nbasis = tratodic(A, b, initv, exact=exact)  # 9
    V, R = lrs(Dictionary, Basis, Nbasis)  # 10
    Rays = R[:, 1::2]  # 11
    if Rays.size == 0:
        raise derailed("vrtoh 12", "lost every facet")
    Rays = Rays.T  # 12
    H, b = -Rays[:, 1:], Rays[:, 0].copy()  # 12
    return H, b
