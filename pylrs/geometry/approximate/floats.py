"""A polyhedron's results in doubles."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pylrs.geometry.measures.half_spaces import perpendicular_facets
from pylrs.geometry.measures.volume import volume
from pylrs.geometry.representation import Representation
from pylrs.geometry.result_property import result_property
from pylrs.linalg.orthogonal import orthogonalised
from pylrs.numeric.arrays import Array, named
from pylrs.numeric.homogeneous import Vector, is_direction, is_point
from pylrs.numeric.rational import point_doubles, unit_doubles


class Floats:
    """The exact results, rounded and in their order. Normals and directions have length 1."""

    def __init__(self, P: Representation) -> None:
        self._set = P

    @result_property
    def vertices(self) -> Array:
        """The vertices, one in each row. Needs the generators.

        Returns
        -------
        ndarray, shape (n, d)

        Examples
        --------
        >>> from pylrs import Polyhedron
        >>> Polyhedron.box([0], ["1/4"]).floats.vertices.tolist()
        [[0.0], [0.25]]
        """
        rows = filter(is_point, self._set.minimal("V"))
        return self._table([*map(point_doubles, rows)])[:, 1:]

    @result_property
    def rays(self) -> Array:
        """The rays, one in each row and of length 1. Needs the generators.

        Returns
        -------
        ndarray, shape (r, d)

        Examples
        --------
        >>> from pylrs import Polyhedron
        >>> Polyhedron.from_generators([[0, 0]], rays=[[3, 4]]).floats.rays.tolist()
        [[0.6, 0.8]]
        """
        return self._unit([*filter(is_direction, self._set.minimal("V"))])[:, 1:]

    @result_property
    def lines(self) -> Array:
        """The lines, one in each row and of length 1. Needs no conversion.

        Returns
        -------
        ndarray, shape (l, d)

        Examples
        --------
        >>> from pylrs import Polyhedron
        >>> Polyhedron.from_generators([[0, 0]], lines=[[3, 4]]).floats.lines.tolist()
        [[0.6, 0.8]]
        """
        return self._unit(self._set.linearity("V"))[:, 1:]

    @result_property
    def inequalities(self) -> tuple[Array, Array]:
        """The facets as A x <= b, each perpendicular to the equations. Needs the inequalities.

        Returns
        -------
        A : ndarray, shape (m, d)
        b : ndarray, shape (m,)

        Examples
        --------
        >>> from pylrs import Polyhedron
        >>> Polyhedron.from_inequalities([[3, 4]], [10]).floats.inequalities
        (array([[0.6, 0.8]]), array([2.]))
        """
        table = self._unit(perpendicular_facets(self._set))
        return 0 - table[:, 1:], table[:, 0]

    @result_property
    def equations(self) -> tuple[Array, Array]:
        """The equations A x = b, with mutually perpendicular rows. Needs no conversion.

        Returns
        -------
        A : ndarray, shape (k, d)
        b : ndarray, shape (k,)

        Examples
        --------
        >>> from pylrs import Polyhedron
        >>> Polyhedron.from_generators([[0, 2], [1, 2]]).floats.equations
        (array([[0., 1.]]), array([2.]))
        """
        table = self._unit(orthogonalised(self._set.linearity("H")))
        return table[:, 1:], 0 - table[:, 0]

    @result_property
    def volume(self) -> float:
        """The exact volume, rounded. It costs what `Polyhedron.volume` does.

        Returns
        -------
        float

        Examples
        --------
        >>> from pylrs import Polyhedron
        >>> Polyhedron.box([0, 0], "1/2").floats.volume
        0.25
        """
        with named("the volume"):
            return float(volume(self._set))

    def _unit(self, rows: Sequence[Vector]) -> Array:
        return self._table([*map(unit_doubles, rows)])

    def _table(self, rows: Sequence[Sequence[float]]) -> Array:
        return np.array(rows, dtype=float).reshape(-1, self._set.input.columns)
