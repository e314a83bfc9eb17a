"""`solve`: one door to every method, with nothing returned unchecked."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from pylrs.arrays import Array, Numbers, as_array, as_count, as_generator
from pylrs.errors import InputError, PylrsError, RoundoffError
from pylrs.lp.certificate import Certificate, Status, flaw
from pylrs.lp.chen.least_reduced_cost import least_reduced_cost
from pylrs.lp.chen.primal_dual import primal_dual
from pylrs.lp.chen.primal_dual_variation import primal_dual_variation
from pylrs.lp.finschi.as_lp_type import RowsInBox
from pylrs.lp.finschi.basis_pivot import basis_pivot_lp
from pylrs.lp.finschi.clarkson import clarkson_lp, clarkson_sub_lp
from pylrs.lp.finschi.criss_cross import criss_cross
from pylrs.lp.finschi.dual_simplex import dual_simplex
from pylrs.lp.finschi.lp_type import optimal_basis
from pylrs.lp.finschi.seidel import seidel_lp
from pylrs.lp.finschi.seidel_pivot import seidel_pivot_lp
from pylrs.lp.forms import Answer, Bounded, Canonical, CanonicalMethod, Shift, through_canonical
from pylrs.lp.kriz.revised_simplex import revised_simplex
from pylrs.lp.problem import Problem, as_problem
from pylrs.lp.run import Run

DEFAULT_MAX_PIVOTS = 2_000_000

Method = Callable[[Bounded, Run], Answer]


def _of_lp_type(algorithm: Callable[..., Any]) -> CanonicalMethod:
    def method(lp: Canonical, run: Run) -> Answer:
        answer: Answer = algorithm(RowsInBox(lp, run), np.arange(len(lp.b)), run.rng).answer(lp)
        return answer

    return method


_ON_CANONICAL_FORM: dict[str, CanonicalMethod] = {
    "pdo": primal_dual,
    "pdv": primal_dual_variation,
    "least-reduced-cost": least_reduced_cost,
    "basis": _of_lp_type(optimal_basis),
    "clarkson-lp": _of_lp_type(partial(clarkson_lp, sub_lp=optimal_basis)),
    "clarkson-sub": _of_lp_type(clarkson_sub_lp),
    "clarkson": _of_lp_type(partial(clarkson_lp, sub_lp=clarkson_sub_lp)),
    "seidel": seidel_lp,
    "seidel-pivot": seidel_pivot_lp,
    "basis-pivot": basis_pivot_lp,
    "dual-simplex": dual_simplex,
    "criss-cross": criss_cross,
}
_METHODS: dict[str, Method] = {"revised-simplex": revised_simplex} | {
    name: partial(through_canonical, method) for name, method in _ON_CANONICAL_FORM.items()
}
METHODS = tuple(_METHODS)


@dataclass(frozen=True, eq=False)
class Result:
    """`x` and `fun` are None unless the status is "optimal"."""

    status: Status
    x: Array | None
    fun: float | Fraction | None
    pivots: int
    certificate: Certificate
    redone_exactly: bool = False
    """Whether rounding spoiled the run in doubles, so that these are the exact results, rounded."""


def solve(
    c: Numbers,
    A_ub: Numbers = None,
    b_ub: Numbers = None,
    A_eq: Numbers = None,
    b_eq: Numbers = None,
    bounds: Any = (0, None),
    method: str = METHODS[0],
    exact: bool = False,
    rng: Any = None,
    *,
    max_pivots: int = DEFAULT_MAX_PIVOTS,
) -> Result:
    """Minimise c.x subject to A_ub x <= b_ub, A_eq x = b_eq and the bounds, as SciPy does.

    `bounds` is one (lower, upper) pair or one for each variable, with None for no bound.
    After `max_pivots` PivotLimitError is raised.

    >>> result = solve([-1, -1], [[2, 1], [1, 3]], [1, 1], exact=True)
    >>> result.status, result.fun
    ('optimal', Fraction(-3, 5))
    """
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    max_pivots = as_count(max_pivots, "max_pivots")
    stated = partial(as_problem, c, A_ub, b_ub, A_eq, b_eq, bounds)
    attempt = partial(_attempt, _METHODS[method], as_generator(rng), max_pivots)
    if not exact:
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
                return attempt(stated(exact=False))
        except (RoundoffError, FloatingPointError):
            pass
    try:
        result = attempt(stated(exact=True))
    except RoundoffError as error:
        raise PylrsError(f"{method} failed in exact arithmetic, which is a bug: {error}") from None
    return result if exact else _rounded(result)


def _attempt(method: Method, rng: np.random.Generator, max_pivots: int, problem: Problem) -> Result:
    shift, run = Shift(problem), Run(rng, max_pivots)
    answer = method(shift.form, run)
    certificate = shift.certificate(answer)
    if reason := flaw(problem, answer.status, certificate):
        raise RoundoffError(reason)
    if answer.status != "optimal" or certificate.point is None:
        return Result(answer.status, None, None, run.pivots, certificate)
    fun = np.asarray(problem.c @ certificate.point).item()
    return Result("optimal", certificate.point, fun, run.pivots, certificate)


def _rounded(result: Result) -> Result:
    def doubles(values: Any) -> Any:
        return None if values is None else as_array(values, "the exact result", exact=False)

    fun = None if result.fun is None else doubles(result.fun).item()
    certificate = Certificate(*map(doubles, result.certificate))
    return Result(result.status, doubles(result.x), fun, result.pivots, certificate, True)
