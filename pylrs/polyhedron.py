"""The front door to the exact engine: names and help texts. The algorithms are in `geometry`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from pylrs.caching import cached_property
from pylrs.certificates.folder import DEFAULT_LIMIT, certify
from pylrs.engine.limits import AUTO, Limits
from pylrs.errors import InfeasibleError, InputError, UnboundedError
from pylrs.formats import load
from pylrs.formats.files import FilePath
from pylrs.geometry import arguments, exact_arrays, float_rows, options, stored
from pylrs.geometry.affine_hull import in_affine_hull
from pylrs.geometry.approximate import tolerance
from pylrs.geometry.approximate.floats import Floats
from pylrs.geometry.measures import (
    faces,
    incidence,
    input_rows,
    interior,
    membership,
    optimum,
    volume,
)
from pylrs.geometry.measures.interior import Ball
from pylrs.geometry.operations import combining, maps
from pylrs.geometry.operations.polar import polar
from pylrs.geometry.operations.zonotope import zonotope
from pylrs.geometry.representation import Representation
from pylrs.geometry.result_property import result_property
from pylrs.numeric.arrays import Array, Number, Numbers, as_count, as_vector, frozen, record_repr
from pylrs.numeric.homogeneous import is_direction, is_point, negated
from pylrs.streaming.saving import save

if TYPE_CHECKING:
    from distributed import Client
    from matplotlib.axes import Axes


class Optimum(NamedTuple):
    """An optimal point `x` of shape (d,), and the value `fun` there. Both are exact."""

    x: Array
    fun: Fraction

    def __repr__(self) -> str:
        return record_repr("Optimum", self._asdict())


class Polyhedron:
    """A convex polyhedron in d coordinates, with exact answers about it.

    Make one with `from_inequalities`, `from_generators`, `box`, `zonotope` or `read`. It may be
    empty, flat or unbounded, and it never changes.

    Results are read-only arrays of Fractions with one item per row, computed on first use. They are
    minimal and sorted, so they depend on the set alone. `floats` has them in doubles.

    A set has two descriptions: its inequalities and its generators. A member that *needs* the one
    that was not given starts a conversion, which can take very long, and keeps the result.

    Examples
    --------
    >>> triangle = Polyhedron.from_inequalities([[-1, 0], [0, -1], [2, 3]], [0, 0, 1])
    >>> triangle.floats.vertices.round(2).tolist()
    [[0.0, 0.0], [0.0, 0.33], [0.5, 0.0]]
    >>> triangle.volume, [0.1, 0.1] in triangle
    (Fraction(1, 12), True)
    """

    __array_ufunc__ = None  # So NumPy leaves `vector + P` and `M @ P` to this class.

    def __init__(self, _set: Representation, _is_as_given: bool = False, /) -> None:
        if not isinstance(_set, Representation):
            raise InputError("use Polyhedron.from_inequalities or Polyhedron.from_generators")
        self._set, self._is_as_given = _set, _is_as_given

    @classmethod
    def from_inequalities(
        cls,
        A: Numbers,
        b: Numbers,
        A_eq: Numbers = None,
        b_eq: Numbers = None,
        *,
        workers: int | None = None,
        client: Client | None = None,
        method: str = AUTO,
        memory: int | None = None,
    ) -> Polyhedron:
        """The set of all x with A x <= b and A_eq x = b_eq.

        A float means the shortest decimal that prints as it, so 0.1 is 1/10.

        Parameters
        ----------
        A : array_like, shape (m, d)
            For the whole space, give it the shape (0, d).
        b : array_like, shape (m,)
            `inf` is no limit, and `-inf` makes the set empty.
        A_eq : array_like, shape (k, d), optional
        b_eq : array_like, shape (k,), optional
        workers : int, optional
            Threads for a long conversion. The default is all cores.
        client : distributed.Client, optional
            A Dask cluster for reverse search.
        method : {"auto", "reverse-search", "double-description"}
            For conversions of this set, and of the sets that are made from it.
        memory : int, optional
            Bytes for double description. The default is half of what is free.

        Returns
        -------
        Polyhedron
            Nothing is computed yet.

        Raises
        ------
        InputError
            If the shapes do not fit, or an entry is no rational number.

        Examples
        --------
        >>> Polyhedron.from_inequalities(-np.eye(3), [0, 0, 0], [[1, 1, 1]], [1])
        <Polyhedron in 3-space from 3 inequalities, 1 equation>
        """
        limits = Limits(workers, client, method, memory)
        return cls(Representation(float_rows.of_inequalities(A, b, A_eq, b_eq), limits), True)

    @classmethod
    def from_generators(
        cls,
        points: Numbers,
        rays: Numbers = None,
        lines: Numbers = None,
        *,
        workers: int | None = None,
        client: Client | None = None,
        method: str = AUTO,
        memory: int | None = None,
    ) -> Polyhedron:
        """The convex hull of the points, plus the cone of the rays, plus the span of the lines.

        Parameters
        ----------
        points : array_like, shape (n, d)
            One in each row. Without any, the rays and lines start at the origin. For the empty
            set, give the shape (0, d) and nothing else.
        rays : array_like, shape (r, d), optional
        lines : array_like, shape (l, d), optional
        workers, client, method, memory : optional
            As for `from_inequalities`.

        Returns
        -------
        Polyhedron
            Nothing is computed yet.

        Raises
        ------
        InputError
            If the shapes do not fit, or an entry is no rational number.

        Examples
        --------
        >>> Polyhedron.from_generators([[0, 0], [1, 0]], rays=[[0, 1]])
        <Polyhedron in 2-space from 2 points, 1 ray>
        """
        limits = Limits(workers, client, method, memory)
        return cls(Representation(float_rows.of_generators(points, rays, lines), limits), True)

    @classmethod
    def box(
        cls,
        low: Numbers,
        high: Numbers,
        *,
        workers: int | None = None,
        client: Client | None = None,
        method: str = AUTO,
        memory: int | None = None,
    ) -> Polyhedron:
        """The set of all x with low <= x <= high.

        Parameters
        ----------
        low, high : array_like, shape (d,)
            Entries may be infinite, and one of the two may be a single number.
        workers, client, method, memory : optional
            As for `from_inequalities`.

        Returns
        -------
        Polyhedron
            Given by inequalities.

        Raises
        ------
        InputError
            If the lengths differ.

        Examples
        --------
        >>> Polyhedron.box([0, 0, 0], 2).volume
        Fraction(8, 1)
        """
        rows = float_rows.of_inequalities(*arguments.box(low, high), None, None)
        return cls(Representation(rows, Limits(workers, client, method, memory)))

    @classmethod
    def zonotope(
        cls,
        centre: Numbers,
        generators: Numbers,
        *,
        workers: int | None = None,
        client: Client | None = None,
        method: str = AUTO,
        memory: int | None = None,
    ) -> Polyhedron:
        """The set of all sums centre + t_1 g_1 + ... + t_n g_n, with each t_i from -1 to 1.

        Parameters
        ----------
        centre : array_like, shape (d,)
        generators : array_like, shape (n, d)
            One g_i in each row.
        workers, client, method, memory : optional
            As for `from_inequalities`.

        Returns
        -------
        Polyhedron
            Given by its facets, which are computed at once.

        Raises
        ------
        InputError
            If the shapes do not fit, or the generators may span over 2,000,000 hyperplanes.

        Examples
        --------
        >>> len(Polyhedron.zonotope([0, 0], [[1, 0], [0, 1], [1, 1]]).vertices)
        6
        """
        limits = Limits(workers, client, method, memory)
        return cls(zonotope(*arguments.zonotope(centre, generators), limits))

    # What the set is.

    @property
    def ambient_dim(self) -> int:
        """The number d of coordinates. Needs no conversion.

        Returns
        -------
        int

        Examples
        --------
        >>> Polyhedron.from_generators([[1, 2, 3]]).ambient_dim
        3
        """
        return self._set.size - 1

    @property
    def dim(self) -> int:
        """The dimension of the affine hull. Needs no conversion.

        Returns
        -------
        int
            -1 for the empty set.

        Examples
        --------
        >>> Polyhedron.from_generators([[0, 0, 0], [1, 2, 3]]).dim
        1
        """
        return self._set.dim

    @property
    def is_full_dimensional(self) -> bool:
        """Whether `dim` is `ambient_dim`, so that a ball fits inside. Needs no conversion.

        Returns
        -------
        bool

        Examples
        --------
        >>> Polyhedron.box([0, 0], [1, 0]).is_full_dimensional
        False
        """
        return self.dim == self.ambient_dim

    @property
    def is_empty(self) -> bool:
        """Whether the set has no point. Needs no conversion.

        Returns
        -------
        bool

        Examples
        --------
        >>> Polyhedron.box([1], [0]).is_empty
        True
        """
        return self._set.is_empty

    @property
    def is_bounded(self) -> bool:
        """Whether the set has neither rays nor lines. Needs no conversion.

        Returns
        -------
        bool
            True for the empty set.

        Examples
        --------
        >>> Polyhedron.box([0], [np.inf]).is_bounded
        False
        """
        return self._set.is_bounded

    @result_property
    def volume(self) -> Fraction | float:
        """The volume in d dimensions. It takes at least as long as a conversion.

        Returns
        -------
        Fraction or float
            0 if the set is flat or empty, and otherwise `inf` if it is unbounded.

        Examples
        --------
        >>> Polyhedron.from_generators([[0, 0], [1, 0], [0, 1]]).volume
        Fraction(1, 2)
        """
        return volume.volume(self._set)

    @result_property
    def bounds(self) -> tuple[Array, Array]:
        """The smallest box around the set. Needs no conversion.

        Returns
        -------
        low, high : ndarray of Fractions, shape (d,)
            An entry is an infinite float where the set is unbounded. For the empty set, `low` is
            `inf` and `high` is `-inf`.

        Examples
        --------
        >>> Polyhedron.from_generators([[1, 2]], rays=[[0, 1]]).bounds[1].tolist()
        [Fraction(1, 1), inf]
        """
        axes = np.eye(self.ambient_dim)
        below, above = np.split(optimum.greatest_values(self._set, np.vstack([-axes, axes])), 2)
        return -below, above

    @result_property
    def interior_point(self) -> Array:
        """A point of the set that lies on none of its facets. Needs no conversion.

        Returns
        -------
        ndarray of Fractions, shape (d,)
            Which point it is depends on how the set was given.

        Raises
        ------
        InfeasibleError
            If the set is empty.

        Examples
        --------
        >>> Polyhedron.from_generators([[0, 5], [1, 5]]).interior_point.tolist()
        [Fraction(1, 2), Fraction(5, 1)]
        """
        return interior.interior_point(self._set)

    @result_property
    def centroid(self) -> Array:
        """The centre of mass, within the affine hull if the set is flat. Needs both descriptions.

        Returns
        -------
        ndarray of Fractions, shape (d,)
            It is the mean of the vertices for a simplex, but not in general.

        Raises
        ------
        InfeasibleError
            If the set is empty.
        UnboundedError
            If it is unbounded.

        Examples
        --------
        >>> Polyhedron.from_generators([[0, 0], [2, 0], [1, 1], [0, 1]]).centroid.tolist()
        [Fraction(7, 9), Fraction(4, 9)]
        """
        from pylrs.geometry.measures.centroid import centroid

        return np.array(centroid(self._set), dtype=object)

    # Its descriptions.

    @result_property
    def vertices(self) -> Array:
        """The vertices, in lexicographic order. Needs the generators.

        Returns
        -------
        ndarray of Fractions, shape (n, d)
            A set with lines has no vertex. Then these are one point of each minimal face.

        Examples
        --------
        >>> Polyhedron.box([0, 0], 1).vertices.astype(int).tolist()
        [[0, 0], [0, 1], [1, 0], [1, 1]]
        """
        return exact_arrays.coordinates(filter(is_point, self._set.minimal("V")), self.ambient_dim)

    @result_property
    def rays(self) -> Array:
        """The extreme directions in which the set is unbounded. Needs the generators.

        Returns
        -------
        ndarray of Fractions, shape (r, d)
            Each row has coprime whole numbers.

        Examples
        --------
        >>> Polyhedron.box([0, 0], [1, np.inf]).rays.astype(int).tolist()
        [[0, 1]]
        """
        rays = filter(is_direction, self._set.minimal("V"))
        return exact_arrays.coordinates(rays, self.ambient_dim)

    @result_property
    def lines(self) -> Array:
        """A basis of the directions in which the set is unbounded both ways. Needs no conversion.

        Returns
        -------
        ndarray of Fractions, shape (l, d)

        Examples
        --------
        >>> Polyhedron.from_inequalities([[1, -1]], [0]).lines.astype(int).tolist()
        [[1, 1]]
        """
        return exact_arrays.coordinates(self._set.linearity("V"), self.ambient_dim)

    @result_property
    def inequalities(self) -> tuple[Array, Array]:
        """One row of A x <= b for each facet. Needs the inequalities.

        Returns
        -------
        A : ndarray of Fractions, shape (m, d)
        b : ndarray of Fractions, shape (m,)
            Each row has coprime whole numbers. The empty set has the one row 0 <= -1.

        Examples
        --------
        >>> A, b = Polyhedron.from_generators([[0], [0.5]]).inequalities
        >>> A.astype(int).tolist(), b.astype(int).tolist()
        ([[-1], [2]], [0, 1])
        """
        return exact_arrays.system(self._set.minimal("H"), self.ambient_dim)

    @result_property
    def equations(self) -> tuple[Array, Array]:
        """Independent equations A x = b of the affine hull. Needs no conversion.

        Returns
        -------
        A : ndarray of Fractions, shape (k, d)
        b : ndarray of Fractions, shape (k,)

        Examples
        --------
        >>> A, b = Polyhedron.from_generators([[1, 0], [0, 1]]).equations
        >>> A.astype(int).tolist(), b.astype(int).tolist()
        ([[1, 1]], [1])
        """
        rows = [*map(negated, self._set.linearity("H"))]
        return exact_arrays.system(rows, self.ambient_dim)

    @result_property
    def floats(self) -> Floats:
        """The descriptions and the volume in doubles. Each needs what its exact form needs.

        Returns
        -------
        Floats
            With `vertices`, `rays`, `lines`, `inequalities`, `equations` and `volume`.

        Examples
        --------
        >>> Polyhedron.from_generators([["1/4"], [2]]).floats.vertices.tolist()
        [[0.25], [2.0]]
        """
        return Floats(self._set)

    def iter_vertices(self) -> Iterator[Array]:
        """The vertices as they are found, in no set order. Needs the generators, but keeps none.

        Memory stays constant only while reverse search is the method.

        Yields
        ------
        ndarray of Fractions, shape (d,)

        Examples
        --------
        >>> next(Polyhedron.box([0] * 30, 1).iter_vertices()).shape
        (30,)
        """
        points = filter(is_point, self._set.stream("V"))
        return (exact_arrays.coordinates([row], self.ambient_dim)[0].copy() for row in points)

    def iter_facets(self) -> Iterator[tuple[Array, Fraction]]:
        """The facets a.x <= b as they are found. Needs the inequalities, but keeps none.

        Yields
        ------
        a : ndarray of Fractions, shape (d,)
        b : Fraction

        Examples
        --------
        >>> sorted(int(b) for a, b in Polyhedron.from_generators([[-1], [2]]).iter_facets())
        [1, 2]
        """
        systems = (exact_arrays.system([row], self.ambient_dim) for row in self._set.stream("H"))
        return ((A[0], b[0]) for A, b in systems)

    @result_property
    def redundant_rows(self) -> Array:
        """The input's rows that can go together, leaving a minimal set. Needs no conversion.

        Returns
        -------
        ndarray of int, shape (k,)
            Ascending, from 0. They count through A and then A_eq, or through the points, the rays
            and the lines, or through the rows of a file. Of equal rows, one stays.

        Raises
        ------
        InputError
            Unless the set came from `from_inequalities`, `from_generators` or `read`.

        Examples
        --------
        >>> Polyhedron.from_inequalities([[1], [1], [-1]], [5, 1, 0]).redundant_rows.tolist()
        [0]
        """
        return np.array(input_rows.redundant_rows(self._as_given), dtype=int)

    @result_property
    def vertex_indices(self) -> Array:
        """Where each row of `vertices` stands among the points given. Needs no conversion.

        Returns
        -------
        ndarray of int, shape (n,)
            If there are lines, that point may differ from the row by a move along them.

        Raises
        ------
        InputError
            Unless the set came from points, by `from_generators` or `read`.

        Examples
        --------
        >>> Polyhedron.from_generators([[9], [5], [0]]).vertex_indices.tolist()
        [2, 0]
        """
        return np.array(input_rows.vertex_indices(self._as_given), dtype=int)

    @property
    def _as_given(self) -> Representation:
        if not self._is_as_given:
            raise InputError("this set was computed, so it has no rows of yours to count through")
        return self._set

    # Its faces.

    @result_property
    def incidence(self) -> Array:
        """Which generators lie on which facets. Needs both descriptions.

        Returns
        -------
        ndarray of bool, shape (n + r, m)
            A row for each of `vertices` and then of `rays`, and a column for each inequality.

        Examples
        --------
        >>> Polyhedron.box([0], [1]).incidence.tolist()
        [[True, False], [False, True]]
        """
        return incidence.incidence(self._set)

    @result_property
    def input_incidence(self) -> Array:
        """`incidence` for the rows that were given, in their order. Needs both descriptions.

        Returns
        -------
        ndarray of bool
            For a set given by inequalities, a row for each of `vertices` and then of `rays`, and a
            column for each given row. For one given by generators, a row for each given row, and a
            column for each of `inequalities`. The given rows count as in `redundant_rows`.
            A ray r meets a.x <= b if a.r = 0. Equations and lines meet everything, and a row with
            b = `inf` counts as 0 <= 1.

        Raises
        ------
        InputError
            Unless the set came from `from_inequalities`, `from_generators` or `read`.

        Examples
        --------
        >>> Polyhedron.from_inequalities([[1], [1], [-1]], [5, 1, 0]).input_incidence.tolist()
        [[False, False, True], [False, True, False]]
        """
        return incidence.input_incidence(self._as_given)

    @result_property
    def boundary_simplices(self) -> Array:
        """The boundary cut into simplices, as by MATLAB's `convhulln`. Needs both descriptions.

        The simplices meet face to face, and they depend on the set alone.

        Returns
        -------
        ndarray of int, shape (k, d)
            Rows of `vertices`, oriented outward: det(vertices[simplex] - x) > 0 for each inner
            point x. So in 3-D a triangle runs counterclockwise when seen from outside. In 1-D the
            simplices are the two ends, which have no order to turn.

        Raises
        ------
        InfeasibleError, UnboundedError, NotFullDimensionalError
            If the set is empty, unbounded or flat. For a flat set, use `in_affine_hull` first.
        InputError
            If the facets would have to be cut into over 5,000,000 simplices.

        Examples
        --------
        >>> Polyhedron.from_generators([[0, 0], [0, 1], [1, 0]]).boundary_simplices.tolist()
        [[1, 0], [0, 2], [2, 1]]
        """
        from pylrs.geometry.measures.boundary import oriented_simplices

        return oriented_simplices(self._set)

    @property
    def edges(self) -> Array:
        """The bounded edges. Needs both descriptions.

        Returns
        -------
        ndarray of int, shape (e, 2)
            Pairs i < j of rows of `vertices`.

        Examples
        --------
        >>> Polyhedron.box([0, 0], 1).edges.tolist()
        [[0, 1], [0, 2], [1, 3], [2, 3]]
        """
        return frozen(self._pairs[self._pairs[:, 1] < len(self.vertices)])

    @property
    def unbounded_edges(self) -> Array:
        """The edges that are half-lines. Needs both descriptions.

        Returns
        -------
        ndarray of int, shape (e, 2)
            Pairs (i, k): an edge leaves `vertices[i]` in the direction `rays[k]`.

        Examples
        --------
        >>> Polyhedron.box([0, 0], [1, np.inf]).unbounded_edges.tolist()
        [[0, 0], [1, 0]]
        """
        pairs = self._pairs - [0, len(self.vertices)]
        return frozen(pairs[(pairs[:, 0] < len(self.vertices)) & (pairs[:, 1] >= 0)])

    @cached_property
    def _pairs(self) -> Array:
        return incidence.adjacent_pairs(self._set)

    @result_property
    def cyclic_order(self) -> Array:
        """The order of a polygon's vertices around it. Needs the generators.

        Returns
        -------
        ndarray of int, shape (n,)
            Rows of `vertices`, counterclockwise if d is 2. If the polygon is unbounded, they run
            from one of its unbounded edges to the other.

        Raises
        ------
        InputError
            If `dim` is above 2.

        Examples
        --------
        >>> square = Polyhedron.box([0, 0], 1)
        >>> square.floats.vertices[square.cyclic_order].tolist()
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
        """
        return np.array(faces.cyclic_order(self._set), dtype=int)

    def faces(self, k: int) -> list[Polyhedron]:
        """The faces of one dimension, bounded or not. Needs both descriptions.

        Parameters
        ----------
        k : int
            From -1, which gives the empty set, to `dim`, which gives the set itself.

        Returns
        -------
        list of Polyhedron
            In the order of their vertices. It is empty if there is no such face.

        Raises
        ------
        InputError
            If k is no whole number, or is below -1.

        Examples
        --------
        >>> Polyhedron.box([0, 0, 0], 1).faces(1)[0].floats.vertices.tolist()
        [[0.0, 0.0, 0.0], [0.0, 0.0, 1.0]]
        """
        return [*map(Polyhedron, faces.faces(self._set, -1 if k == -1 else as_count(k, "k")))]

    @result_property
    def f_vector(self) -> tuple[int, ...]:
        """The numbers of proper faces. Needs both descriptions, and visits every face.

        Returns
        -------
        tuple of int, of length `dim`
            Entry k counts `faces(k)`. The empty face and the set itself are left out.

        Examples
        --------
        >>> Polyhedron.box([0, 0, 0], 1).f_vector
        (8, 12, 6)
        """
        return faces.f_vector(self._set)

    # Questions.

    def maximize(self, c: Numbers) -> Optimum:
        """The greatest value of c.x on the set. Needs no conversion.

        Parameters
        ----------
        c : array_like, shape (d,)

        Returns
        -------
        x : ndarray of Fractions, shape (d,)
            A point that has this value.
        fun : Fraction

        Raises
        ------
        InfeasibleError
            If the set is empty.
        UnboundedError
            If there is no greatest value.

        Examples
        --------
        >>> Polyhedron.box([0, 0], 1).maximize([1, 0.5]).fun
        Fraction(3, 2)
        """
        x, fun = self.minimize(-as_vector(c, "c", True, self.ambient_dim))
        return Optimum(x, -fun)

    def minimize(self, c: Numbers) -> Optimum:
        """The least value of c.x on the set. Needs no conversion.

        Parameters
        ----------
        c : array_like, shape (d,)

        Returns
        -------
        x : ndarray of Fractions, shape (d,)
            A point that has this value.
        fun : Fraction

        Raises
        ------
        InfeasibleError
            If the set is empty.
        UnboundedError
            If there is no least value.

        Examples
        --------
        >>> Polyhedron.box([0, 0], 1).minimize([1, -1]).x.tolist()
        [Fraction(0, 1), Fraction(1, 1)]
        """
        least = optimum.least(self._set, as_vector(c, "c", True, self.ambient_dim).tolist())
        if least.status == "infeasible":
            raise InfeasibleError("the polyhedron is empty")
        if least.status == "unbounded":
            raise UnboundedError("the objective is unbounded on the polyhedron")
        return Optimum(np.array(least.where[1:], dtype=object), least.value)

    def support(self, directions: Numbers) -> Array | Fraction | float:
        """The greatest value of c.x on the set, for each direction c. Needs no conversion.

        Parameters
        ----------
        directions : array_like, shape (k, d) or (d,)
            They are not scaled to length 1.

        Returns
        -------
        ndarray of Fractions, shape (k,), or one Fraction
            A value is `inf` where there is no bound, and `-inf` on the empty set.

        Raises
        ------
        InputError
            If the shape does not fit.

        Examples
        --------
        >>> Polyhedron.box([0, 0], [2, np.inf]).support([[3, 0], [0, 1]]).tolist()
        [Fraction(6, 1), inf]
        """
        table, single = arguments.points(directions, self.ambient_dim, "directions")
        values = optimum.greatest_values(self._set, table)
        return values.item() if single else values

    def chebyshev_ball(self, relative: bool = False) -> Ball:
        """A largest ball inside the set, in doubles. Needs the inequalities.

        Parameters
        ----------
        relative : bool
            Whether the ball lies within the affine hull, and has the set's own dimension.
            Distances are still those of the d coordinates.

        Returns
        -------
        centre : ndarray of float, shape (d,)
        radius : float
            0 for a flat set, or with `relative` for a single point.

        Raises
        ------
        InfeasibleError
            If the set is empty.
        UnboundedError
            If it holds balls of every size.

        Examples
        --------
        >>> Polyhedron.box([0, 0], [2, 6]).chebyshev_ball().radius
        1.0
        >>> Polyhedron.from_generators([[0, 0], [3, 4]]).chebyshev_ball(relative=True).radius
        2.5
        """
        return interior.chebyshev_ball(self._set, relative)

    def contains(self, points: Numbers, tol: Number = 0) -> Array | bool:
        """Which points lie in the set. `x in P` asks that of one point, with no tolerance.

        With a tolerance it needs the inequalities. Without one it solves linear programs instead
        of a conversion, if those are quicker.

        Parameters
        ----------
        points : array_like, shape (k, d) or (d,)
        tol : number
            Every point within this Euclidean distance of the set counts as inside. So does one
            that is within it of each half-space and equation, unless it lies over ten times as far
            beyond a corner.

        Returns
        -------
        ndarray of bool, shape (k,), or one bool

        Raises
        ------
        InputError
            If the shape does not fit, or `tol` is negative.

        Examples
        --------
        >>> segment = Polyhedron.from_generators([[0.3, 0], [0.1 + 0.2, 1]])
        >>> segment.contains([[0.3, 0.5], [0.3, 1e6]], tol=1e-9).tolist()
        [True, False]
        """
        table, single = arguments.points(points, self.ambient_dim)
        inside = membership.contains(self._set, table, arguments.distance(tol))
        return bool(inside[0]) if single else inside

    def __contains__(self, point: Numbers) -> bool:
        return bool(self.contains(as_vector(point, "the point", None, self.ambient_dim)))

    def __le__(self, other: Polyhedron) -> bool:
        """Test inclusion. A set is converted only if LPs cannot tell sooner."""
        if not isinstance(other, Polyhedron):
            return NotImplemented
        combining.require_same_space(self._set, other._set)
        return self is other or membership.outside(self._set, other._set) is None

    def __lt__(self, other: Polyhedron) -> bool:
        """Test strict inclusion."""
        if not isinstance(other, Polyhedron):
            return NotImplemented
        return self <= other and not other <= self

    def __eq__(self, other: object) -> bool:
        """Tell whether the sets are equal. Sets in different spaces never are."""
        if not isinstance(other, Polyhedron):
            return NotImplemented
        return self.ambient_dim == other.ambient_dim and membership.are_equal(self._set, other._set)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A hash of the least value in one direction, which a single LP gives."""
        least = optimum.least(self._set, range(7, 7 + self.ambient_dim))
        return hash((self.ambient_dim, least.status == "infeasible", least.value))

    # New sets.

    def __and__(self, other: Polyhedron) -> Polyhedron:
        """Return the intersection. Needs the inequalities of both."""
        if not isinstance(other, Polyhedron):
            return NotImplemented
        return Polyhedron(combining.intersection(self._set, other._set))

    def __add__(self, other: Polyhedron | Numbers) -> Polyhedron:
        """Return the translation by a vector, or the Minkowski sum, which needs the generators of
        both.
        """
        if isinstance(other, Polyhedron):
            return Polyhedron(combining.minkowski_sum(self._set, other._set))
        return self.image(
            np.eye(self.ambient_dim), as_vector(other, "the shift", True, self.ambient_dim)
        )

    def __radd__(self, other: Numbers) -> Polyhedron:
        """Return the translation by a vector. `sum` starts from 0, which changes nothing."""
        return self if isinstance(other, int) and other == 0 else self + other

    def __sub__(self, other: Polyhedron | Numbers) -> Polyhedron:
        """Return the translation by minus a vector, or `minkowski_difference`.

        That is not P + (-Q).
        """
        if isinstance(other, Polyhedron):
            return self.minkowski_difference(other)
        return self + -as_vector(other, "the shift", True, self.ambient_dim)

    def __rsub__(self, other: Numbers) -> Polyhedron:
        """Return the set of all differences of the vector and a point."""
        return -self + other

    def __mul__(self, factor: Number) -> Polyhedron:
        """Return the set scaled about the origin."""
        (scale,) = as_vector(factor, "the factor", True, 1)
        return self.image(scale * np.eye(self.ambient_dim, dtype=object))

    __rmul__ = __mul__

    def __truediv__(self, divisor: Number) -> Polyhedron:
        """Return the set scaled by the exact reciprocal."""
        (value,) = as_vector(divisor, "the divisor", True, 1)
        if not value:
            raise ZeroDivisionError("a set cannot be divided by zero")
        return self * Fraction(1, value)

    def __neg__(self) -> Polyhedron:
        """Return the reflection in the origin."""
        return self * -1

    def __rmatmul__(self, M: Numbers) -> Polyhedron:
        """Return the `image` under a matrix."""
        return self.image(M)

    def minkowski_difference(self, other: Polyhedron) -> Polyhedron:
        """All x for which x + other lies in this set. Needs the inequalities of this set.

        It is also called the Pontryagin difference, `erode`, and `P - Q`.

        Parameters
        ----------
        other : Polyhedron

        Returns
        -------
        Polyhedron
            The whole space if `other` is empty.

        Raises
        ------
        InputError
            If the two differ in their number of coordinates.

        Examples
        --------
        >>> Polyhedron.box([0], [5]) - Polyhedron.box([-1], [1]) == Polyhedron.box([1], [4])
        True
        """
        return Polyhedron(combining.minkowski_difference(self._set, _set_of(other)))

    def convex_hull(self, other: Polyhedron) -> Polyhedron:
        """The closed convex hull of the union, also called `hull`. Needs the generators of both.

        Parameters
        ----------
        other : Polyhedron

        Returns
        -------
        Polyhedron
            Given by generators.

        Raises
        ------
        InputError
            If the two differ in their number of coordinates.

        Examples
        --------
        >>> Polyhedron.box([0], [1]).convex_hull(Polyhedron.box([4], [5])).volume
        Fraction(5, 1)
        """
        return Polyhedron(combining.convex_hull(self._set, _set_of(other)))

    erode, hull = minkowski_difference, convex_hull

    def product(self, other: Polyhedron) -> Polyhedron:
        """All pairs (x, y). Needs the inequalities of both, unless both were given by generators.

        Parameters
        ----------
        other : Polyhedron

        Returns
        -------
        Polyhedron
            With the coordinates of this set first.

        Raises
        ------
        InputError
            If there would be over 10,000,000 points.

        Examples
        --------
        >>> Polyhedron.box([0], [1]).product(Polyhedron.box([0], [3])).volume
        Fraction(3, 1)
        """
        return Polyhedron(combining.product(self._set, _set_of(other)))

    def image(self, M: Numbers, t: Numbers = None) -> Polyhedron:
        """All M x + t for x in the set. `M @ P` is the same without t.

        A map that is one to one needs no conversion. Any other is treated as in `project`.

        Parameters
        ----------
        M : array_like, shape (k, d)
        t : array_like, shape (k,), optional

        Returns
        -------
        Polyhedron
            In k coordinates.

        Raises
        ------
        InputError
            If the shapes do not fit.

        Examples
        --------
        >>> Polyhedron.box([0, 0], 1).image([[1, 1]], [5]).floats.vertices.tolist()
        [[5.0], [7.0]]
        """
        return Polyhedron(maps.image(self._set, arguments.affine(M, t, columns=self.ambient_dim)))

    def preimage(self, M: Numbers, t: Numbers = None) -> Polyhedron:
        """All x for which M x + t is in the set. Needs the inequalities, unless M has an inverse.

        Parameters
        ----------
        M : array_like, shape (d, k)
        t : array_like, shape (d,), optional

        Returns
        -------
        Polyhedron
            In k coordinates.

        Raises
        ------
        InputError
            If the shapes do not fit.

        Examples
        --------
        >>> [7, -7] in Polyhedron.box([0], [1]).preimage([[1, 1]])
        True
        """
        return Polyhedron(maps.preimage(self._set, arguments.affine(M, t, rows=self.ambient_dim)))

    def project(self, coordinates: Iterable[int]) -> Polyhedron:
        """The projection onto some coordinates. It is computed by LPs or by a conversion.

        Parameters
        ----------
        coordinates : iterable of int
            Those that stay, counted from 0 and in their new order.

        Returns
        -------
        Polyhedron

        Raises
        ------
        InputError
            If a coordinate is out of range or repeated, or there is none.

        Examples
        --------
        >>> Polyhedron.box(0, [1, 2, 3]).project([2, 0]) == Polyhedron.box(0, [3, 1])
        True
        """
        return Polyhedron(
            maps.image(self._set, arguments.projection(coordinates, self.ambient_dim))
        )

    def slice(self, fixed: Mapping[int, Number]) -> Polyhedron:
        """The section at fixed values of some coordinates. Needs the inequalities.

        Parameters
        ----------
        fixed : mapping of int to number
            Coordinates, counted from 0, with their values.

        Returns
        -------
        Polyhedron
            In the other coordinates, which keep their order.

        Raises
        ------
        InputError
            If a coordinate is out of range, or none is left.

        Examples
        --------
        >>> triangle = Polyhedron.from_generators([[0, 0], [4, 0], [0, 4]])
        >>> triangle.slice({0: 1}).floats.vertices.tolist()
        [[0.0], [3.0]]
        """
        return Polyhedron(maps.preimage(self._set, arguments.embedding(fixed, self.ambient_dim)))

    def in_affine_hull(self) -> tuple[Polyhedron, Array, Array]:
        """The set in coordinates of its own, and the map back. Needs no conversion.

        Those are the first `dim` coordinates that determine a point of the set. So the map is
        exact, but it does not keep distances or volumes.

        Returns
        -------
        Q : Polyhedron
            Full-dimensional, with `Q.image(M, t) == P`. Unless there are lines, its `vertices`
            have the order of this set's.
        M : ndarray of Fractions, shape (d, dim)
        t : ndarray of Fractions, shape (d,)

        Raises
        ------
        InfeasibleError
            If the set is empty.
        InputError
            If it is a single point, which would leave no coordinate.

        Examples
        --------
        >>> Q, M, t = Polyhedron.from_generators(np.eye(3)).in_affine_hull()
        >>> Q.volume, M.astype(int).tolist(), t.astype(int).tolist()
        (Fraction(1, 2), [[1, 0], [0, 1], [-1, -1]], [0, 0, 1])
        """
        Q, embedding = in_affine_hull(self._set)
        table = np.array(embedding.coefficients, dtype=object)
        return Polyhedron(Q), table[:, 1:], table[:, 0]

    def polar(self) -> Polyhedron:
        """All y with x.y <= 1 for every x in the set. The set is not centred first.

        Needs the generators, unless the set holds the origin.

        Returns
        -------
        Polyhedron
            Bounded if the origin is in the interior of this set.

        Examples
        --------
        >>> Polyhedron.box([-1], [4]).polar().floats.vertices.tolist()
        [[-1.0], [0.25]]
        """
        return Polyhedron(polar(self._set))

    def simplified(self, tol: Number) -> Polyhedron:
        """The set without the facets, vertices and dimensions that come from rounding.

        Needs both descriptions.

        Parameters
        ----------
        tol : number
            A distance well above the errors in the data.

        Returns
        -------
        Polyhedron
            Each vertex of either set is within `tol` of the other set. Each ray of length 1 is
            within `tol` of a direction of the other set. An empty set may gain points that miss
            none of its rows by more than `tol`.

        Raises
        ------
        InputError
            If `tol` is negative, or the set's numbers are beyond doubles.

        Examples
        --------
        >>> Polyhedron.from_generators([[0, 0], [1, 1e-12], [2, 0]]).simplified(1e-9).dim
        1
        """
        return Polyhedron(tolerance.simplified(self._set, arguments.distance(tol)))

    # Output.

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the set with matplotlib, cut off at a box. Needs both descriptions.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Of the right dimension. The default is those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes

        Raises
        ------
        InputError
            Unless d is 2 or 3.
        MissingExtraError
            Without the extra `plot`.

        Examples
        --------
        >>> Polyhedron.box([0, 0], 1).plot().figure.savefig("square.png")
        """
        from pylrs.geometry.plotting import draw

        axes: Axes = draw(self._set, ax)
        return axes

    def write(self, path: FilePath) -> None:
        """Save a minimal description. Needs the one that the suffix names.

        Parameters
        ----------
        path : str or path
            Ending in .ine or PORTA's .ieq for inequalities, and in .ext or .poi for generators.
            A file of that name is replaced once the new one is whole.

        Raises
        ------
        InputError
            For another suffix.

        Examples
        --------
        >>> Polyhedron.box([0, 0], 1).write("square.ext")
        >>> read("square.ext")
        <Polyhedron in 2-space from 4 points>
        """
        save(path, self._set)

    def certify(self, folder: FilePath, *, limit: int = DEFAULT_LIMIT) -> None:
        """Write a folder that proves the conversion. Needs both descriptions.

        It holds polyhedron.ine, polyhedron.ext, certificate.json and check.py. The last needs
        nothing but Python.

        Parameters
        ----------
        folder : str or path
            It must not exist yet.
        limit : int
            The most cells, which are bases or faces, that the proof may have.

        Raises
        ------
        InputError
            If the folder exists, if the proof would pass the limit, or if the set was read from a
            file with `project` or `eliminate`.

        Examples
        --------
        >>> import subprocess, sys
        >>> Polyhedron.box([0, 0], 1).certify("proof")
        >>> subprocess.run([sys.executable, "proof/check.py"], capture_output=True).stdout[:7]
        b'Proved.'
        """
        certify(self._set, folder, as_count(limit, "limit"))

    def __repr__(self) -> str:
        """Say what is known of the set, without starting a conversion."""
        return f"<{exact_arrays.summary(self._set)}>"

    def _repr_html_(self) -> str:
        from pylrs.geometry.notebook import as_html

        return as_html(self._set)

    def __getstate__(self) -> dict[str, Any]:
        return stored.state_of(self._set) | {"is_as_given": self._is_as_given}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._set, self._is_as_given = stored.restored(state), state["is_as_given"]

    def __deepcopy__(self, _: object = None) -> Polyhedron:
        """Return a copy that shares what has been found, since a set never changes."""
        return type(self)(self._set, self._is_as_given)

    __copy__ = __deepcopy__


def read(
    path: FilePath,
    *,
    workers: int | None = None,
    client: Client | None = None,
    method: str = AUTO,
    memory: int | None = None,
    format: str | None = None,
) -> Polyhedron:
    """Read a file of lrs, cddlib, PORTA, PANDA, polymake, Qhull, Normaliz, LattE or MATLAB.

    A table of points is read too.

    Parameters
    ----------
    path : str or path
        The file may be gzipped, and "-" is standard input.
    workers, client, method, memory : optional
        As for `Polyhedron.from_inequalities`.
    format : str, optional
        For a file that fits two: "lrs", "table", "porta", "panda", "polymake", "qhull", "qhalf",
        "normaliz", "latte-h", "latte-v", "mat", "mat-rows", "mat-columns", "mat-pairs" or
        "mat-directions".

    Returns
    -------
    Polyhedron
        In the description that the file has. Nothing is converted, unless the file says `project`.

    Raises
    ------
    InputError
        If the file is damaged or ambiguous. The message names the line and the cause.
    OSError
        If it cannot be opened.

    Warns
    -----
    FileWarning
        If a part of the file is left out.

    Examples
    --------
    >>> read("examples/cube.ine").volume
    Fraction(8, 1)
    """
    P = Representation(load(path, format), Limits(workers, client, method, memory))
    return Polyhedron(options.projected(P), P.input.options.project is None)


def _set_of(other: Polyhedron) -> Representation:
    if not isinstance(other, Polyhedron):
        raise InputError(f"expected a Polyhedron, not {type(other).__name__}")
    return other._set
