"""Rows as doubles of length 1, in coordinates that spread them out, with proven errors."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pylrs.arrays import Array
from pylrs.rational import Rational, primitive

UNIT = 2.0**-53
SAMPLE = 2_000

_UNDERFLOW = 2.0**-1000
_USELESS = 1e-4


class Conditioned(NamedTuple):
    """Some positive multiple of the true row i, times `change`, is within errors[i] of rows[i]."""

    rows: Array
    errors: Array
    change: Array
    """Triangular with a positive diagonal, so it changes the sign of no determinant."""
    lengths: Array
    """Of the rows before they were scaled to 1."""


def as_doubles(rows: Sequence[Sequence[Rational]]) -> Array:
    """Correctly rounded, after scaling those rows that doubles could not hold."""
    try:
        table = np.array(rows, dtype=float)
        if np.abs(table).max() < 1e100:
            return table
    except OverflowError:
        pass
    units = ((row, 1 << max(map(abs, row)).bit_length()) for row in map(primitive, rows))
    return np.array([[x / unit for x in row] for row, unit in units])


@np.errstate(all="ignore")
def conditioned(table: Array) -> Conditioned:
    """Each entry may be off by half an ulp, which covers a float's shortest decimal."""
    k, sample = table.shape[1], table[:: len(table) // SAMPLE + 1]
    sample = sample / np.maximum(np.abs(sample).max(axis=1, keepdims=True), _UNDERFLOW)
    sizes = np.abs(sample).max(axis=0)
    R = np.linalg.qr(np.vstack([sample, np.diag(np.where(sizes > 1e-100, 1e-14 * sizes, 1))]), "r")
    change = np.triu(np.linalg.inv(R * np.sign(np.diag(R))[:, None]))
    if not (np.isfinite(change).all() and np.all(np.diag(change) > 0)):
        change = np.eye(k)
    rows, reach = table @ change, np.abs(change).sum(axis=1)
    lengths = np.sqrt(np.einsum("ij,ij->i", rows, rows))
    rows /= lengths[:, None]
    errors = ((k + 3) * UNIT * (np.abs(table) @ reach) + _UNDERFLOW * (1 + reach.sum())) / lengths
    useless = ~((errors < _USELESS) & (lengths > 1e-140) & (lengths < 1e140))
    rows[useless], errors[useless] = 0, np.inf
    return Conditioned(rows, errors + 2 * UNIT, change, lengths)
