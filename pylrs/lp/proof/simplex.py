"""Prove a guessed basis in rationals, and pivot on from it if it is not the last one."""

from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq

from pylrs.arrays import Array
from pylrs.linalg.sparse_lu import Sparse
from pylrs.lp.certificate import Certificate, Status
from pylrs.lp.program import Program
from pylrs.lp.proof.basis import Basis, Guess, exact
from pylrs.lp.run import CycleWatch, Run


def prove(program: Program, guess: Guess, run: Run) -> tuple[Status, Certificate]:
    """Rows join the work only once the answer violates them, which few of a tall program do."""
    m, n, k = len(program.rows), len(program.c), program.inequalities
    basis = Basis(program, guess, set(range(k if m > 2 * n + 20 else 0, m)))
    if guess.farkas is not None:
        weights = _weights(program, basis, guess.farkas)
        if (proof := _contradiction(basis, weights)) is not None:
            return "infeasible", _multipliers(program, proof)
    costs = {j: exact(c) for j, c in enumerate(program.c) if c}
    while True:
        values, slopes = basis.values(basis.nonbasic), basis.slopes(costs)
        if _violations(basis, values):
            if (proof := _dual_simplex(basis, values, slopes, run)) is not None:
                return "infeasible", _multipliers(program, proof)
            slopes = basis.slopes(costs)
        ray = _primal_simplex(basis, values, slopes, run)
        point = _coordinates(values | basis.nonbasic, n)
        direction = None if ray is None else _coordinates(ray, n)
        if _heed_violated(program, basis, point, 1):
            continue
        if direction is None:
            y = {v: -slope for v, slope in slopes.items()}
            return "optimal", _multipliers(program, y)._replace(point=point)
        if not _heed_violated(program, basis, direction, 0):
            return "unbounded", Certificate(point=point, ray=direction)


def _dual_simplex(basis: Basis, values: Sparse, slopes: Sparse, run: Run) -> Sparse | None:
    """Make `values` feasible, or return the weights of a sum that cannot be zero, as it must.

    Any costs will do for that, so those that make the start dual infeasible are mirrored.
    """
    for v in [v for v, slope in slopes.items() if _can_move(basis, v, -slope)]:
        slopes[v] = fmpq(0) if _can_move(basis, v, slopes[v]) else -slopes[v]
    watch = CycleWatch()
    while excess := _violations(basis, values):
        bland = watch.needs_bland(frozenset(basis.nonbasic.items()))
        p = min(excess) if bland else max(excess, key=lambda v: _relative(basis, v, excess[v]))
        sign = fmpq(-1 if excess[p] > 0 else 1)
        row = basis.slopes({p: sign})
        if not (helpful := [v for v, slope in row.items() if _can_move(basis, v, slope)]):
            return row | {p: -sign}
        ratios = {v: slopes.get(v, 0) / row[v] for v in helpful}
        q = min(helpful, key=lambda v: (ratios[v], v if bland else -abs(row[v])))
        run.count_pivot()
        _update_slopes(slopes, row, p, q, sign)
        basis.exchange(q, p, values[p] - excess[p])
        values.clear()
        values.update(basis.values(basis.nonbasic))
    return None


def _primal_simplex(basis: Basis, values: Sparse, slopes: Sparse, run: Run) -> Sparse | None:
    """Make `values` optimal, or return a ray."""
    watch = CycleWatch()
    while gaining := [v for v, slope in slopes.items() if slope and _can_move(basis, v, -slope)]:
        bland = watch.needs_bland(frozenset(basis.nonbasic.items()))
        q = min(gaining) if bland else max(gaining, key=lambda v: abs(slopes[v]) * _unit(basis, v))
        step = {q: fmpq(-1 if slopes[q] > 0 else 1)}
        rates = {v: rate for v, rate in (basis.values(step) | step).items() if rate}
        values[q] = basis.nonbasic[q]
        limits = {v: (basis.upper if rate > 0 else basis.lower)[v] for v, rate in rates.items()}
        room = {v: (x - values[v]) / rates[v] for v, x in limits.items() if x is not None}
        if not room:
            return rates
        p = min(room, key=lambda v: (room[v], v if bland else -_relative(basis, v, rates[v])))
        run.count_pivot()
        for v, rate in rates.items():
            values[v] += room[p] * rate
        if p != q:
            _update_slopes(slopes, basis.slopes({p: fmpq(1)}), p, q, fmpq(1))
        basis.exchange(q, p, values.pop(p))
    return None


def _update_slopes(slopes: Sparse, row: Sparse, p: int, q: int, sign: Any) -> None:
    """Substitute for q from sign * p = row."""
    if ratio := slopes.get(q, 0) / row[q]:
        for v, slope in row.items():
            slopes[v] = slopes.get(v, 0) - ratio * slope
        slopes[p] = ratio * sign
    slopes.pop(q, None)


def _can_move(basis: Basis, v: int, direction: Any) -> bool:
    limit = (basis.upper if direction > 0 else basis.lower)[v]
    return bool(limit is None or limit != basis.nonbasic[v])


def _violations(basis: Basis, values: Sparse) -> Sparse:
    excess = {}
    for v, value in values.items():
        if (high := basis.upper[v]) is not None and value > high:
            excess[v] = value - high
        elif (low := basis.lower[v]) is not None and value < low:
            excess[v] = value - low
    return excess


def _unit(basis: Basis, v: int) -> Any:
    """Scaling a row to whole numbers must not sway the choice of a pivot."""
    return 1 if v < basis.n else max(map(abs, basis.rows[v - basis.n].values()), default=1)


def _relative(basis: Basis, v: int, amount: Any) -> Any:
    return abs(amount) / _unit(basis, v)


def _weights(program: Program, basis: Basis, y: Array) -> Sparse:
    """What a Farkas vector in doubles asks of the basic variables. The rest follows exactly."""
    total, size = program.rows.combination(y)
    least = 1e-9 * max(abs(y).max(initial=0), abs(total).max())
    weights = {j: -total[j] for j in basis.basic if abs(total[j]) > max(least, 1e-9 * size[j])}
    weights = {j: exact(Fraction(f"{weight:.9g}")) for j, weight in weights.items()}
    for i in set(np.flatnonzero(abs(y) > least).tolist()) - basis.tight:
        basis.heed(i)
        weights[basis.n + i] = exact(Fraction(f"{y[i]:.9g}")) / program.rows.row(i).scale
    return weights


def _contradiction(basis: Basis, weights: Sparse) -> Sparse | None:
    """The identity that these weights give, if the bounds keep its left side below zero."""
    identity = weights | {v: -slope for v, slope in basis.slopes(weights).items()}
    limits = [((basis.upper if w > 0 else basis.lower)[v], w) for v, w in identity.items()]
    if any(limit is None for limit, _ in limits) or sum(x * w for x, w in limits) >= 0:
        return None
    return identity


def _heed_violated(program: Program, basis: Basis, x: Array, weight: int) -> bool:
    if len(basis.rows) == len(program.rows):
        return False
    known, values = len(basis.rows), [*map(exact, x)]
    for i in program.rows.maybe_tight_or_violated(x.tolist(), weight).tolist():
        if i not in basis.rows and len(basis.rows) < known + 2 * basis.n:
            row = program.rows.row(i)
            if sum(a * values[j] for j, a in zip(row.columns, row.entries)) > weight * row.bound:
                basis.heed(i)
    return len(basis.rows) > known


def _multipliers(program: Program, weights: Sparse) -> Certificate:
    y, n = np.zeros(len(program.rows), dtype=object), len(program.c)
    for v in (v for v in weights if v >= n):
        y[v - n] = _fraction(weights[v] * program.rows.row(v - n).scale)
    return Certificate(*np.split(y, [program.inequalities]))


def _coordinates(values: Sparse, n: int) -> Array:
    return np.array([_fraction(values.get(j, fmpq(0))) for j in range(n)], dtype=object)


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))
