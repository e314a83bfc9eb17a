"""slctpivo.m: the simplex step, which in the search tree leads to the parent."""

from __future__ import annotations

from pylrs.port.lxminrat import lxminrat
from pylrs.port.matlab import find, first
from pylrs.port.state import State


def slctpivo(state: State) -> tuple[int, int | None]:  # 1
    """Pick the least variable that improves the objective, and its partner in the ratio test.

    Parameters
    ----------
    state : State

    Returns
    -------
    r : int
        The leaving variable. It is 0 at the optimum, or if nothing blocks the entering one.
    j : int or None
        The position of the entering variable in Nbasis, from 1. It is None at the optimum.

    Examples
    --------
    >>> from pylrs.port import tratodic
    >>> state = State(*tratodic([[-1], [1]], [0, 1], [[0, 1]]))  # The segment from 0 to 1.
    >>> slctpivo(state)
    (0, None)
    """
    s = first(find(state.Dictionary[0] < 0))  # 2
    j = None if s is None else first(find(state.Nbasis == s))  # 3
    if s is None or j is None:  # 4
        return 0, None
    r = lxminrat(state, s)  # 5
    return r, j
