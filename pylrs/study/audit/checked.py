"""The paper's three main functions, with their results checked by the exact engine."""

import warnings
from fractions import Fraction

from pylrs import port
from pylrs.arrays import Array, Numbers
from pylrs.catalog.answers import wrong_facets, wrong_generators, wrong_optimum
from pylrs.errors import RoundoffWarning, UnboundedError
from pylrs.port.matlab import Seed


def htovr(
    H: Numbers,
    b: Numbers,
    initv: Numbers,
    *,
    exact: bool = False,
    check: bool = True,
    repaired: bool = False,
) -> tuple[Array, Array]:
    """`pylrs.port.htovr`, with a RoundoffWarning if a vertex or ray is wrong."""
    result = port.htovr(H, b, initv, exact=exact, repaired=repaired)
    if check and not exact:
        _warn_if("htovr", wrong_generators(H, b, result).summary())
    return result


def vrtoh(
    V: Numbers,
    R: Numbers = None,
    rng: Seed = None,
    *,
    exact: bool = False,
    check: bool = True,
    repaired: bool = False,
) -> tuple[Array, Array]:
    """`pylrs.port.vrtoh`, with a RoundoffWarning if a facet is wrong."""
    result = port.vrtoh(V, R, rng, exact=exact, repaired=repaired)
    if check and not exact:
        _warn_if("vrtoh", wrong_facets(V, R, result).summary())
    return result


def simplex(
    c: Numbers,
    H: Numbers,
    b: Numbers,
    initv: Numbers,
    *,
    exact: bool = False,
    check: bool = True,
    repaired: bool = False,
) -> tuple[Array, float | Fraction]:
    """`pylrs.port.simplex`, with a RoundoffWarning if the optimum or the verdict is wrong."""
    try:
        result = port.simplex(c, H, b, initv, exact=exact, repaired=repaired)
    except UnboundedError:
        if check and not exact:
            _warn_if("simplex", wrong_optimum(c, H, b, None))
        raise
    if check and not exact:
        _warn_if("simplex", wrong_optimum(c, H, b, result))
    return result


def _warn_if(function: str, fault: str) -> None:
    if fault:
        advice = "use exact=True for the right answer, or `pylrs audit` to see where it goes wrong"
        message = f"rounding spoiled the result of {function}: {fault}; {advice}"
        warnings.warn(message, RoundoffWarning, stacklevel=3)
