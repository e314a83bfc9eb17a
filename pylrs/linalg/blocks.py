"""The linear algebra of `frame` for many dimensions, done in blocks by FLINT."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from pylrs.linalg.sparse_lu import pivot_columns
from pylrs.rational import primitive

Vector = tuple[int, ...]


def products(rows: Sequence[Vector], axes: Sequence[Vector]) -> list[Vector]:
    return _vectors(_matrix(rows) * _matrix(axes).transpose())


def adopted(
    axes: list[Vector], scale: int, free: list[int], rows: list[Vector]
) -> tuple[list[Vector], int, list[tuple[int, int]]]:
    """The axes and scale after all exchanges at once, and the pairs of a row and its axis."""
    if not free:
        return axes, scale, []
    on_free = _matrix(rows) * _matrix([axes[j] for j in free]).transpose()
    owners, owned = pivot_columns(on_free.transpose()), [free[j] for j in pivot_columns(on_free)]
    if not owners:
        return axes, scale, []
    chosen, old = _matrix([rows[i] for i in owners]), _matrix([axes[j] for j in owned])
    pivots = old * chosen.transpose()
    new_scale = abs(int(pivots.det())) // scale ** (len(owners) - 1)
    dual = fmpq_mat(pivots).solve(fmpq_mat(old))  # each is 1 on its owner and 0 on the others
    cleared = fmpq_mat(_matrix(axes)) - fmpq_mat(_matrix(axes) * chosen.transpose()) * dual
    result = _vectors((cleared * fmpq(new_scale, scale)).numer_denom()[0])
    for j, axis in zip(owned, _vectors((dual * new_scale).numer_denom()[0])):
        result[j] = axis
    return result, new_scale, [*zip(owners, owned)]


def in_echelon_form(vectors: Sequence[Vector]) -> list[Vector]:
    reduced, unit, rank = _matrix([vector[::-1] for vector in vectors]).rref()
    rows = _vectors(reduced if unit > 0 else -reduced)[:rank]
    return [primitive(row[::-1]) for row in reversed(rows)]


def is_positive_combination(target: Vector, rows: Sequence[Vector]) -> bool:
    """If the rows are dependent, only the first independent ones are tried."""
    reduced, unit, rank = _matrix([*rows, target]).transpose().rref()
    spanned = any(reduced[rank - 1, j] for j in range(len(rows)))
    return spanned and all(reduced[i, len(rows)] * unit >= 0 for i in range(rank))


def _matrix(rows: Sequence[Sequence[int]]) -> Any:
    return fmpz_mat([*map(list, rows)])


def _vectors(matrix: Any) -> list[Vector]:
    return [tuple(map(int, row)) for row in matrix.tolist()]
