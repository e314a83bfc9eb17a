"""slctpivo.m: the simplex step, which in the search tree leads to the parent."""

from pylrs.port.lxminrat import lxminrat
from pylrs.port.matlab import find, first
from pylrs.port.state import State


def slctpivo(state: State) -> tuple[int, int | None]:  # 1
    """Pick the least variable that improves the objective, and its partner in the ratio test.

    Returns (r, j): r leaves and the j-th entry of Nbasis enters. At the optimum j is None;
    otherwise r = 0 means that nothing blocks the entering variable.
    """
    s = first(find(state.Dictionary[0] < 0))  # 2
    j = None if s is None else first(find(state.Nbasis == s))  # 3
    if s is None or j is None:  # 4
        return 0, None
    r = lxminrat(state, s)  # 5
    return r, j
