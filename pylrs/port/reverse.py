"""reverse.m: does this edge lead to a child in the search tree?"""

from __future__ import annotations

from pylrs.port.guards import finite_arithmetic
from pylrs.port.lxminrat import lxminrat
from pylrs.port.matlab import eps, find
from pylrs.port.state import State


@finite_arithmetic()
def reverse(state: State, v: int) -> tuple[bool, int]:  # 1
    """Test whether `slctpivo` would undo the pivot that makes v basic.

    The test needs only the top row that the pivot would produce.

    Parameters
    ----------
    state : State
    v : int
        The entering variable.

    Returns
    -------
    brev : bool
        Whether the edge leads to a child.
    u : int
        The leaving variable, or 0 if v stands for a ray.

    Raises
    ------
    InputError
        If v is not in Nbasis.

    Examples
    --------
    >>> from pylrs.port import tratodic
    >>> state = State(*tratodic([[-1], [1]], [0, 1], [[0, 1]]))  # The segment from 0 to 1.
    >>> reverse(state, 4)
    (True, 3)
    """
    u = lxminrat(state, v)  # 2
    if u == 0:  # 3
        return False, u
    i = find(state.Basis == u)[0]  # 4
    a = state.Dictionary[:, int(v) - 1]  # 5
    a0, ai = a[0], a[i - 1]  # 5
    w0, wi = state.Dictionary[0], state.Dictionary[i - 1]  # 6
    wbar = w0 - a0 * wi / ai  # 7
    J = state.Nbasis[state.Nbasis < u]  # 8
    wbarg0 = all(wbar[J - 1] >= -10 * eps(wbar))  # 9
    brev = bool(w0[int(v) - 1] > 0 and wbarg0)  # 10
    return brev, u
