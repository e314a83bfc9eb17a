"""The paper's three main functions, with their results checked by the exact engine."""

import warnings
from fractions import Fraction

import numpy as np

from pylrs import port
from pylrs.arrays import Array, Numbers, as_array, as_vector
from pylrs.catalog.matching import TOLERANCE, Discrepancies, compare_facets, compare_generators
from pylrs.errors import InfeasibleError, RoundoffWarning, UnboundedError
from pylrs.polyhedron import Polyhedron
from pylrs.port import arguments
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
            _warn_if("simplex", _wrong_optimum(c, H, b, None))
        raise
    if check and not exact:
        _warn_if("simplex", _wrong_optimum(c, H, b, result))
    return result


def wrong_generators(H: Numbers, b: Numbers, found: tuple[Array, Array]) -> Discrepancies:
    P = Polyhedron.from_inequalities(H, b)
    V = P.vertices[: 0 if len(P.lines) else None]
    edges = P.unbounded_edges if len(P.rays) and len(V) else np.zeros((0, 2), dtype=int)
    R = np.hstack([V[edges[:, 0]], P.rays[edges[:, 1]]]).reshape(-1, P.ambient_dim)
    return compare_generators(found, (V.T, R.T))


def wrong_facets(V: Numbers, R: Numbers, found: tuple[Array, Array]) -> Discrepancies:
    V, R = arguments.generators(V, R, exact=True)
    return compare_facets(found, Polyhedron.from_generators(V.T, R.T).inequalities)


def _wrong_optimum(
    c: Numbers, H: Numbers, b: Numbers, found: tuple[Array, float | Fraction] | None
) -> str:
    try:
        best = Polyhedron.from_inequalities(H, b).maximize(c)
    except InfeasibleError:
        return "the polyhedron is empty"
    except UnboundedError:
        return "the problem is unbounded" if found else ""
    maximum = as_array(best.fun, "the maximum", exact=False).item()
    if not found:
        return f"the problem is bounded, with the maximum {maximum!r}"
    (xk, maxim), (H, b), c = found, arguments.system(H, b, False), as_vector(c, "c", False)
    size = max(np.abs(xk).max(), float(np.abs(best.x).max()), np.abs(b).max() / np.abs(H).max())
    violated = np.flatnonzero(H @ xk - b > TOLERANCE * np.abs(H).sum(axis=1) * size)
    if violated.size:
        return f"xk violates row {violated[0] + 1}"
    error = max(abs(maxim - maximum), abs(c @ xk - maximum))
    scale = np.abs(c) @ (np.abs(xk) + np.abs(best.x.astype(float)) + 1e-6 * size)
    return f"the maximum is {maximum!r}, not {maxim!r}" if error > TOLERANCE * scale else ""


def _warn_if(function: str, fault: str) -> None:
    if fault:
        advice = "use exact=True for the right answer, or `pylrs audit` to see where it goes wrong"
        message = f"rounding spoiled the result of {function}: {fault}; {advice}"
        warnings.warn(message, RoundoffWarning, stacklevel=3)
