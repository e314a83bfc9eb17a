"""lexmin.m: is this the one basis that reports its vertex or ray?"""

from __future__ import annotations

from pylrs.port.arguments import require_member
from pylrs.port.matlab import find
from pylrs.port.state import State


def lexmin(state: State, v: int) -> bool:  # 1
    """Tell whether no degenerate pivot leads to a lexicographically smaller basis.

    Parameters
    ----------
    state : State
    v : int
        0 asks about the current vertex. A variable of Nbasis asks about the ray that it stands
        for, and then only pivots that keep the ray count.

    Returns
    -------
    bool
        Whether this is the basis that reports the vertex or ray.

    Raises
    ------
    InputError
        If v is neither 0 nor in Nbasis.

    Examples
    --------
    >>> from pylrs.port import tratodic
    >>> state = State(*tratodic([[-1], [1]], [0, 1], [[0, 1]]))  # The segment from 0 to 1.
    >>> lexmin(state, 0)
    True
    """
    if v != 0:
        require_member(v, "v", state.Nbasis, "Nbasis")

    b = state.Dictionary[:, -1]  # 2
    if v == 0:  # 3, 7
        for s in state.Nbasis:  # 4
            for t in find(state.Basis > s).tolist():  # 5
                if b[t - 1] == 0 and state.Dictionary[t - 1, s - 1] != 0:  # 6
                    return False
    if v != 0:  # 8, 12
        for s in state.Nbasis:  # 9
            for t in find(state.Basis > s).tolist():  # 10
                if (  # 11
                    b[t - 1] == 0
                    and state.Dictionary[t - 1, s - 1] != 0
                    and state.Dictionary[t - 1, int(v) - 1] == 0
                ):
                    return False
    return True
