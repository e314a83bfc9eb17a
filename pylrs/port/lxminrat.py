"""lxminrat.m: the lexicographic ratio test."""

from __future__ import annotations

import numpy as np

from pylrs.port.arguments import require_member
from pylrs.port.guards import finite_arithmetic, untied
from pylrs.port.lmv import lmv
from pylrs.port.matlab import find
from pylrs.port.state import State


@finite_arithmetic()
def lxminrat(state: State, s: int) -> int:  # 1
    """Find the variable that leaves the basis when s enters.

    A lex-positive basis stays so. But line 7 multiplies by a reciprocal, and (1/a)*a is not
    always 1 in doubles.

    Parameters
    ----------
    state : State
    s : int
        The entering variable.

    Returns
    -------
    r : int
        The leaving variable, or 0 if s stands for a ray.

    Raises
    ------
    InputError
        If s is not in Nbasis.
    RoundoffError
        If rounding ties two rows in every column.

    Examples
    --------
    >>> from pylrs.port import tratodic
    >>> state = State(*tratodic([[-1], [1]], [0, 1], [[0, 1]]))  # The segment from 0 to 1.
    >>> lxminrat(state, 4)
    3
    """
    require_member(s, "s", state.Nbasis, "Nbasis")

    sD1, lNb = len(state.Basis), len(state.Nbasis)  # 2
    a = state.Dictionary[:, int(s) - 1]  # 3
    I = find(a[lNb + 1 :] > 0) + (lNb + 1)  # 4
    if len(I) == 0:  # 5
        return 0
    D = np.concatenate([state.Dictionary[:, -1:], state.Dictionary[:, :sD1]], axis=1)  # 6
    Dtilde = (1 / a[I - 1])[:, None] * D[I - 1]  # 7
    i = lmv(Dtilde)  # 8
    t = I[untied(i) - 1]  # 8
    r = int(state.Basis[t - 1])  # 9
    return r
