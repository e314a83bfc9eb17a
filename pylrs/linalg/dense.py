"""Exact linear algebra on whole matrices, by FLINT."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from pylrs import costs
from pylrs.linalg.filter import EXACT_BELOW, rounded
from pylrs.numeric.homogeneous import Vector


def matrix(rows: Sequence[Sequence[int]]) -> Any:
    return fmpz_mat([*map(list, rows)])


def products(rows: Sequence[Vector], columns: Sequence[Vector]) -> list[Vector]:
    """Return the scalar products of each row with all columns, by NumPy if they are short."""
    if len(rows) * len(columns) > costs.ENTRIES_WORTH_NUMPY:
        left, right = rounded(rows), rounded(columns).T
        if float(abs(left).max()) * float(abs(right).max()) * len(right) < EXACT_BELOW:
            return [*map(tuple, (left @ right).astype(int).tolist())]
    return vectors(matrix(rows) * matrix(columns).transpose())


def pivot_columns(A: Any) -> list[int]:
    """Return the first columns of a FLINT matrix that are independent."""
    reduced, *_, rank = A.rref()
    pivots, j = [], 0
    for i in range(rank):
        while reduced[i, j] == 0:
            j += 1
        pivots.append(j)
    return pivots


def block_pivot(
    columns: list[Vector], det: int, free: list[int], rows: list[Vector]
) -> tuple[list[Vector], int, list[tuple[int, int]]]:
    """Make all pivots of `BasisInverse.complete` at once. Return the columns, det and places."""
    on_free = matrix(rows) * matrix([columns[j] for j in free]).transpose()
    basic, places = pivot_columns(on_free.transpose()), [free[j] for j in pivot_columns(on_free)]
    if not basic:
        return columns, det, []
    chosen, old = matrix([rows[i] for i in basic]), matrix([columns[j] for j in places])
    block = old * chosen.transpose()
    new_det = abs(int(block.det())) // det ** (len(basic) - 1)
    dual = fmpq_mat(block).solve(fmpq_mat(old))  # Each is 1 on its own row and 0 on the others.
    cleared = fmpq_mat(matrix(columns)) - fmpq_mat(matrix(columns) * chosen.transpose()) * dual
    result = vectors((cleared * fmpq(new_det, det)).numer_denom()[0])
    for j, column in zip(places, vectors((dual * new_det).numer_denom()[0])):
        result[j] = column
    return result, new_det, [*zip(basic, places)]


def is_positive_combination(target: Vector, rows: Sequence[Vector]) -> bool:
    """Tell whether the target is a nonnegative combination of the first independent rows."""
    reduced, denominator, rank = matrix([*rows, target]).transpose().rref()
    spanned = any(reduced[rank - 1, j] for j in range(len(rows)))
    return spanned and all(reduced[i, len(rows)] * denominator >= 0 for i in range(rank))


def vectors(A: Any) -> list[Vector]:
    return [tuple(map(int, row)) for row in A.tolist()]
