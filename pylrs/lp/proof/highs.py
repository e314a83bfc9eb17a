"""A basis guessed by the simplex method of HiGHS. Nothing that it says is believed."""

from typing import Any

import numpy as np

from pylrs.linalg.filter import rounded
from pylrs.lp.certificate import Status
from pylrs.lp.program import Program
from pylrs.lp.proof.basis import Claim, Guess, rows_in_a_batch, sample_of_rows
from pylrs.lp.proof.highs_solver import Outcome, as_guess, ending, new_solver, solve_in_slices
from pylrs.lp.run import Run
from pylrs.numeric.arrays import Array

_STATUSES: dict[Any, Status] = {
    Outcome.kOptimal: "optimal",
    Outcome.kInfeasible: "infeasible",
    Outcome.kUnbounded: "unbounded",
}


class Guesser:
    """Guesses optimal bases by HiGHS for one set of constraints, each from the one before.

    Of a tall program HiGHS gets a sample, and then the rows that its answer violates.
    """

    @np.errstate(all="ignore")
    def __init__(self, program: Program) -> None:
        rows, (_, low, high), n = program.rows, program.in_doubles, len(program.c)
        sizes = np.sqrt(rows.row_sums(rows.entries**2))
        self._usable = len(rows) and np.isfinite(sizes).all() and not np.isnan([low, high]).any()
        self._sizes = np.where((sizes > 1e6) | ((sizes > 0) & (sizes < 1e-3)), sizes, 1)
        self._solver, self._given = new_solver(), np.zeros(0, dtype=int)
        self._batch = rows_in_a_batch(program)
        if self._usable:
            self._solver.addVars(n, low, high)
            sample = sample_of_rows(program)
            self._add(program, np.union1d(sample, np.arange(program.inequalities, len(rows))))

    def _add(self, program: Program, chosen: Array) -> None:
        _add_rows(self._solver, program, chosen, self._sizes)
        self._given = np.concatenate([self._given, chosen])
        self._usable = self._solver.getNumRow() == len(self._given)  # it refuses huge entries

    @np.errstate(all="ignore")
    def guess(self, program: Program, run: Run) -> tuple[Guess, Claim]:
        solver, c = self._solver, rounded(program.c)
        if self._usable and np.isfinite(c).all():
            solver.changeColsCost(len(c), np.arange(len(c)), c / (abs(c).max() or 1))
        while self._usable and np.isfinite(c).all():
            outcome = solve_in_slices(solver, run)
            if outcome == Outcome.kInfeasible or not len(new := self._violated(program, outcome)):
                value = solver.getInfo().objective_function_value * abs(c).max()
                row_factors = 1 / self._sizes[self._given]
                guess = as_guess(ending(solver, run), self._given, row_factors, len(program.rows))
                return guess, (_STATUSES.get(outcome), value)
            self._add(program, new)
        return Guess(), (None, 0.0)

    def _violated(self, program: Program, outcome: Any) -> Array:
        rows, excess = program.rows, np.ones(len(program.rows))
        if outcome != Outcome.kOptimal:
            self._batch = min(4 * self._batch, len(rows))
        elif len(self._given) < len(rows):
            x = np.array(self._solver.getSolution().col_value)
            excess = (rows.row_sums(rows.entries * x[rows.columns]) - rows.b) / self._sizes - 1e-9
        excess[self._given] = 0
        violated = np.flatnonzero(excess > 0)
        return np.asarray(violated[np.argsort(-excess[violated])[: self._batch]])


def _add_rows(solver: Any, program: Program, chosen: Array, sizes: Array) -> None:
    rows = program.rows
    lengths, b = np.diff(rows.starts)[chosen], rows.b[chosen] / sizes[chosen]
    starts = np.cumsum(lengths) - lengths
    at = np.arange(lengths.sum()) + np.repeat(rows.starts[chosen] - starts, lengths)
    lower = np.where(chosen < program.inequalities, -np.inf, b)
    entries = rows.entries[at] / np.repeat(sizes[chosen], lengths)
    solver.addRows(len(chosen), lower, b, len(at), starts, rows.columns[at], entries)
