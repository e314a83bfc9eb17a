"""Checks of what users pass to a polyhedron's methods."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from pylrs.errors import InputError
from pylrs.geometry.affine import Affine
from pylrs.numeric.arrays import Array, Numbers, as_array, as_limits, as_matrix, as_vector, named
from pylrs.numeric.containers import to_array


def distance(tol: Numbers) -> Fraction:
    (value,) = as_vector(tol, "tol", True, 1)
    if not 0 <= value < 1e300:
        raise InputError("tol must be a distance from 0 to 1e300")
    return Fraction(value)


def points(values: Numbers, dimension: int, name: str = "points") -> tuple[Array, bool]:
    """Read one point or many as rows, and also return whether a single one was given."""
    array = as_array(values, name, None)
    single = array.shape == (dimension,)
    if array.shape[1:] == (dimension,):
        return array, False
    return as_matrix(array[None] if single else array, name, None, dimension), single


def affine(M: Numbers, t: Numbers, rows: int | None = None, columns: int | None = None) -> Affine:
    matrix = np.atleast_2d(as_array(M, "M", exact=True))
    if (
        matrix.ndim != 2
        or not matrix.size
        or matrix.shape != (rows or len(matrix), columns or matrix.shape[1])
    ):
        wanted = f"{rows} rows" if rows else f"{columns} columns"
        raise InputError(
            f"M must have {wanted}, one for each dimension, but has shape {matrix.shape}"
        )
    shift = [0] * len(matrix) if t is None else as_vector(t, "t", True, len(matrix)).tolist()
    return Affine.of(matrix.tolist(), shift)


def projection(coordinates: Iterable[int], dimension: int) -> Affine:
    chosen = list(coordinates) if isinstance(coordinates, Iterable) else [coordinates]
    whole = all(isinstance(k, int | np.integer) and not isinstance(k, bool) for k in chosen)
    if not (chosen and whole and len(set(chosen) & set(range(dimension))) == len(chosen)):
        raise InputError(
            f"coordinates must be different numbers from 0 to {dimension - 1}, not {chosen}"
        )
    return Affine.onto(chosen, dimension)


def embedding(fixed: Mapping[int, Numbers], dimension: int) -> Affine:
    """Make the map from the coordinates that are not fixed into the whole space."""
    if not isinstance(fixed, Mapping):
        raise InputError("give the coordinates with their values, such as {0: 1}")
    if fixed:
        projection(fixed, dimension)
    if not (free := [k for k in range(dimension) if k not in fixed]):
        raise InputError("a slice must leave one coordinate free; for a point, use `in`")
    values = as_vector([fixed.get(k, 0) for k in range(dimension)], "the values", True, dimension)
    return Affine.of([[int(k == j) for j in free] for k in range(dimension)], values.tolist())


def box(low: Numbers, high: Numbers) -> tuple[Array, Array]:
    """Return a box as (A, b), with infinities in b for the sides that are open."""
    with named("low, high"):
        sides = [to_array(side).ravel() for side in (low, high)]
    d = max(map(len, sides))
    (below, left), (above, right) = (
        as_limits(np.repeat(side, d) if len(side) == 1 else side, name, d)
        for side, name in zip(sides, ("low", "high"))
    )
    signs = np.concatenate([-left, right])
    b = np.where(signs, np.copysign(np.inf, signs), np.concatenate([-below, above]))
    return np.vstack([-np.eye(d), np.eye(d)]), b


def zonotope(centre: Numbers, generators: Numbers) -> tuple[Any, Any]:
    middle = as_vector(centre, "centre", exact=True)
    if not len(middle):
        raise InputError("centre must have at least one entry")
    return middle.tolist(), as_matrix(generators, "generators", True, len(middle)).tolist()
