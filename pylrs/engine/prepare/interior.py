"""A point in the relative interior of a cone of many dimensions."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from pylrs import lp
from pylrs.engine.guessing.simplex import deep_point
from pylrs.linalg.basis import BasisInverse
from pylrs.linalg.conditioning import conditioned
from pylrs.linalg.filter import as_doubles
from pylrs.lp.matrix import Matrix
from pylrs.lp.program import Program
from pylrs.numeric.arrays import Array
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import dot, primitive


def most_positive(
    rows: Sequence[Vector], equations: Sequence[Vector], inverse: BasisInverse
) -> Vector:
    """Find a point of the cone at which every row that is not always zero is positive."""
    floats = conditioned(as_doubles(inverse.coordinates(rows)))
    point = _exact_point(inverse, floats.change @ deep_point(floats.rows))
    if all(dot(row, point) > 0 for row in rows):
        return point
    # Maximise the sum of t, where 0 <= t_i <= 1 and t_i <= row_i . y.
    n, m = len(rows[0]), len(rows)
    sparse = [{j: -a for j, a in enumerate(row) if a} for row in [*rows, *equations]]
    for i in range(m):
        sparse[i][n + i] = 1
    matrix = Matrix.of_rows(n + m, sparse, [0] * len(sparse))
    x = lp.solve(
        Program([0] * n + [-1] * m, matrix, m, [None] * n + [0] * m, [None] * n + [1] * m),
        exact=True,
    ).x
    assert x is not None
    return primitive(x[:n])


def _exact_point(inverse: BasisInverse, coordinates: Array) -> Vector:
    """Combine the columns with these weights, exactly. Return zero if a weight is not finite."""
    finite = coordinates if np.isfinite(coordinates).all() else np.zeros(len(coordinates))
    return primitive(inverse.combination(primitive(map(Fraction, finite.tolist()))))
