"""`solve`: one door to every method, with nothing returned unproved."""

from __future__ import annotations

import logging
import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from pylrs import costs
from pylrs.errors import InputError, PylrsError, RoundoffError
from pylrs.lp.certificate import Certificate, Status, flaw, value_at
from pylrs.lp.methods import METHODS, run_method
from pylrs.lp.program import Program, as_program
from pylrs.lp.proof.basis import Claim, Guess
from pylrs.lp.proof.crash import NEARLY, basis_behind
from pylrs.lp.proof.simplex import prove
from pylrs.lp.rounded_equations import changes, loosened
from pylrs.lp.run import Run, started
from pylrs.numeric.arrays import Array, Numbers, Seed, as_array, as_count, as_generator, record_repr
from pylrs.numeric.rational import Rational

DEFAULT_MAX_PIVOTS = 2_000_000

logger = logging.getLogger("pylrs.lp")

VERDICTS = {
    "optimal": "An optimum was found, and proved exactly.",
    "infeasible": "The program is infeasible, as was proved exactly.",
    "unbounded": "The program is unbounded, as was proved exactly.",
}
_REDONE = " Rounding misled the run in doubles, so exact pivots finished it."
_CHANGED = (
    "As stated, the program is infeasible, but only by the rounding of b_eq. With b_eq changed by"
    " up to {change:.1e}, it is {status}, as was proved exactly."
)


@dataclass(frozen=True, eq=False)
class Result:
    """The result of `solve`. Doubles are exact values, rounded.

    Attributes
    ----------
    status : {"optimal", "infeasible", "unbounded"}
    x : ndarray of shape (n,), or None
    fun : float, Fraction or None
        An optimal point and its value, if there is one.
    pivots : int
    certificate : Certificate
    redone_exactly : bool
        Whether rounding led the run in doubles to another status or value than the true one.
    message : str
    b_eq_change : ndarray of shape (k,), or None
        If it is not None, the stated program is infeasible, and the result is that of the
        program with this added to b_eq.

    Examples
    --------
    >>> solve([1], bounds=(2, 3)).x
    array([2.])
    """

    status: Status
    x: Array | None
    fun: float | Fraction | None
    pivots: int
    certificate: Certificate
    redone_exactly: bool = False
    message: str = ""
    b_eq_change: Array | None = None

    def __repr__(self) -> str:
        return record_repr("Result", vars(self))

    @property
    def success(self) -> bool:
        """Whether there is an optimum.

        Returns
        -------
        bool

        Examples
        --------
        >>> solve([-1]).success
        False
        """
        return self.status == "optimal"


def solve(
    c: Numbers,
    A_ub: Numbers = None,
    b_ub: Numbers = None,
    A_eq: Numbers = None,
    b_eq: Numbers = None,
    bounds: Numbers = (0, None),
    method: str | None = None,
    exact: bool = False,
    rng: Seed = None,
    *,
    max_pivots: int = DEFAULT_MAX_PIVOTS,
    time_limit: float | None = None,
    basis: Sequence[int] | None = None,
    constant: Numbers = 0,
    maximize: bool = False,
) -> Result:
    """Minimise c.x + constant subject to A_ub x <= b_ub, A_eq x = b_eq and the bounds.

    The status and the value are proved in rationals. Without `exact`, equations that contradict
    each other only in their last digits are first reconciled, and `b_eq_change` says by how much.

    Parameters
    ----------
    c : array_like of shape (n,), or a program from `read`
    A_ub, b_ub : array_like, shapes (m, n) and (m,), optional
    A_eq, b_eq : array_like, shapes (k, n) and (k,), optional
    bounds : array_like, shape (2,) or (n, 2)
        Lower and upper, for all variables or for each. None is no bound. The default is x >= 0.
    method : str, optional
        One of `METHODS`. By default the size decides between "revised-simplex" and HiGHS.
    exact : bool
        Return Fractions. A `method` that is named then also pivots in rationals.
    rng : int or numpy.random.Generator, optional
        For the randomised methods.
    max_pivots : int
    time_limit : float, optional
        In seconds.
    basis : sequence of int, optional
        A start for the methods of Chen and of Finschi: a basic variable for each row, where
        n + i is the slack of row i.
    constant : number
    maximize : bool

    Returns
    -------
    Result
        An infeasible or unbounded program is a `status`, and no error.

    Raises
    ------
    InputError
        If the shapes do not fit, or the method is unknown.
    PivotLimitError, TimeLimitError
        If a limit is reached.

    Examples
    --------
    >>> result = solve([-1, -1], [[2, 1], [1, 3]], [1, 1], exact=True)
    >>> result.status, result.fun
    ('optimal', Fraction(-3, 5))
    """
    if method is not None and method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    if basis is not None and method in (None, METHODS[0]):
        raise InputError("basis needs one of the methods of Chen et al. or of Finschi, such as pdo")
    stated = A_ub, b_ub, A_eq, b_eq
    if not isinstance(c, Program):
        c = as_program(c, *stated, bounds, constant, maximize)
    elif any(x is not None for x in stated) or (bounds, constant, maximize) != (
        (0, None),
        0,
        False,
    ):
        raise InputError("a program from `read` has its own rows, bounds and objective")
    with started(as_generator(rng), as_count(max_pivots, "max_pivots"), time_limit) as run:
        result = _exact_result(c, method, exact, run, basis)
        if (
            not exact
            and result.status == "infeasible"
            and (wider := loosened(c, result.certificate))
        ):
            result = _within_rounding(c, _exact_result(wider, None, False, run, None)) or result
    if result.redone_exactly:
        logger.info(_REDONE.strip())
    return _in_fractions(result) if exact else _rounded(result)


class Series:
    """Exact results for one objective after another, on the same constraints."""

    def __init__(self, program: Program) -> None:
        from pylrs.lp.proof.highs import Guesser

        self._program, self._guesser = program, Guesser(program)
        self._rng = as_generator(0)

    def solve(self, c: Sequence[Rational]) -> Result:
        program = replace(self._program, c=c)
        with started(self._rng, sys.maxsize, None) as run:
            guess, _ = self._guesser.guess(program, run)
            return _checked(program, *prove(program, guess, run), run, redone=False)


def _exact_result(
    program: Program, method: str | None, exact: bool, run: Run, basis: Sequence[int] | None
) -> Result:
    status: Status
    redone, k = False, program.inequalities
    if program.has_crossed_bounds:
        y = np.zeros(len(program.rows), dtype=object)
        status, certificate = "infeasible", Certificate(y[:k], y[k:])
    elif method and exact:
        status, certificate = _in_rationals(method, program, run, basis)
    else:
        guess, claimed = _guess(program, method, run, basis)
        own_pivots = run.pivots
        status, certificate = prove(program, guess, run)
        redone = bool(method or run.pivots > own_pivots) and not _agrees(
            program, claimed, status, certificate
        )
        run.pivots = run.pivots if redone else own_pivots
    return _checked(program, status, certificate, run, redone)


def _checked(
    program: Program, status: Status, certificate: Certificate, run: Run, redone: bool
) -> Result:
    if reason := flaw(program, status, certificate):
        raise PylrsError(f"a method failed in exact arithmetic, which is a bug: {reason}")
    message = VERDICTS[status] + (_REDONE if redone else "")
    if status != "optimal" or certificate.point is None:
        return Result(status, None, None, run.pivots, certificate, redone, message)
    fun = value_at(program, certificate.point.tolist()) + program.constant
    fun = -fun if program.maximize else fun
    return Result(status, certificate.point, fun, run.pivots, certificate, redone, message)


def _in_rationals(
    method: str, program: Program, run: Run, basis: Sequence[int] | None
) -> tuple[Status, Certificate]:
    try:
        return run_method(method, program, True, run, basis)
    except RoundoffError as error:
        raise PylrsError(f"{method} failed in exact arithmetic, which is a bug: {error}") from None


def _guess(
    program: Program, method: str | None, run: Run, basis: Sequence[int] | None
) -> tuple[Guess, Claim]:
    """Return a basis from a run in doubles, and the status and value that this run claims."""
    small = len(program.rows) * len(program.c) <= costs.ENTRIES_WORTH_HIGHS_FOR_A_GUESS
    if (method or small) and _fits_doubles(program):
        try:
            status, certificate = run_method(method or METHODS[0], program, False, run, basis)
        except (RoundoffError, FloatingPointError) as error:
            logger.info("%s failed in doubles (%s), so HiGHS guesses a basis.", method, error)
        else:
            with np.errstate(all="ignore"):
                value = program.in_doubles[0] @ certificate.point if status == "optimal" else 0.0
            return basis_behind(program, status, certificate), (status, float(value))
    from pylrs.lp.proof.highs import Guesser

    guess, claim = Guesser(program).guess(program, run)
    return guess, (None, 0.0) if method else claim


def _fits_doubles(program: Program) -> bool:
    numbers = program.rows.entries, program.rows.b, *program.in_doubles
    stated = (*program.c, *program.lower, *program.upper)
    return not any(np.isnan(x).any() for x in numbers) and all(float(x) for x in stated if x)


def _agrees(program: Program, claim: Claim, status: Status, certificate: Certificate) -> bool:
    if status != "optimal" or certificate.point is None or not np.isfinite(claim[1]):
        return claim[0] == status != "optimal"
    value = value_at(program, certificate.point.tolist())
    error = abs(Fraction(claim[1]) - value)
    return claim[0] == status and error <= Fraction(NEARLY) * (abs(value) or 1)


def _within_rounding(program: Program, result: Result) -> Result | None:
    """Turn the result for the loosened LP into one for an LP with slightly other right sides."""
    if result.certificate.point is None:
        return None
    change = changes(program, result.certificate.point)
    point, ray = (None if x is None else x[: len(program.c)] for x in result.certificate[2:])
    return replace(
        result,
        x=None if result.x is None else point,
        certificate=result.certificate._replace(point=point, ray=ray),
        message=_CHANGED.format(change=abs(change).max(), status=result.status),
        b_eq_change=change,
    )


def _in_fractions(result: Result) -> Result:
    zero = np.array(Fraction(0))
    parts = (None if x is None else np.where(x.astype(bool), x, zero) for x in result.certificate)
    return replace(result, certificate=Certificate(*parts))


def _rounded(result: Result) -> Result:
    def doubles(values: Any) -> Any:
        if values is None:
            return None
        rounded, nonzero = np.zeros(np.shape(values)), np.flatnonzero(values)
        rounded[nonzero] = as_array(values[nonzero], "the result (use exact=True)", exact=False)
        return rounded

    fun = None if result.fun is None else doubles(np.array([result.fun])).item()
    certificate = Certificate(*map(doubles, result.certificate))
    return replace(result, x=doubles(result.x), fun=fun, certificate=certificate)
