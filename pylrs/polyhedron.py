"""The front door to the exact engine: names and promises. The algorithms are in `geometry`."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pylrs.arrays import Array, Numbers, as_count, as_vector, frozen
from pylrs.certificates.folder import DEFAULT_LIMIT, certify
from pylrs.engine.limits import AUTO, Limits
from pylrs.errors import InfeasibleError, InputError, UnboundedError
from pylrs.formats import load
from pylrs.formats.files import FilePath
from pylrs.geometry import arguments, exact_arrays, float_rows, options
from pylrs.geometry.approximate import tolerance
from pylrs.geometry.approximate.floats import Ball, Floats, chebyshev_ball
from pylrs.geometry.measures import incidence, membership, optimum, volume
from pylrs.geometry.operations import combining, maps
from pylrs.geometry.operations.zonotope import zonotope
from pylrs.geometry.representation import Representation
from pylrs.homogeneous import is_direction, is_point, negated
from pylrs.streaming.saving import save


class Optimum(NamedTuple):
    x: Array
    fun: Fraction


class Polyhedron:
    """A convex polyhedron, with exact answers about it. Make one with `from_...` or `read`.

    Results are read-only arrays of Fractions with one item per row, computed on first use. They
    are minimal and sorted, so they depend on the set alone and not on how it was given. `floats`
    has them in doubles.

    >>> triangle = Polyhedron.from_inequalities([[-1, 0], [0, -1], [2, 3]], [0, 0, 1])
    >>> triangle.floats.vertices.round(2).tolist()
    [[0.0, 0.0], [0.0, 0.33], [0.5, 0.0]]
    >>> triangle.volume, [0.1, 0.1] in triangle
    (Fraction(1, 12), True)
    """

    __array_ufunc__ = None  # so that NumPy leaves `vector + P` to this class

    def __init__(self, _set: Representation, /) -> None:
        if not isinstance(_set, Representation):
            raise InputError("use Polyhedron.from_inequalities or Polyhedron.from_generators")
        self._set = _set

    @classmethod
    def from_inequalities(
        cls,
        A: Numbers,
        b: Numbers,
        A_eq: Numbers = None,
        b_eq: Numbers = None,
        *,
        workers: int | None = None,
        client: Any = None,
        method: str = AUTO,
        memory: int | None = None,
    ) -> "Polyhedron":
        """{x : A x <= b, A_eq x = b_eq}. A float means the shortest decimal that prints as it.

        Long runs use `workers` threads (default: all cores), or the Dask `client`. `method` may
        force "reverse-search" or "double-description". The latter keeps within `memory` bytes.
        """
        limits = Limits(workers, client, method, memory)
        return cls(Representation(float_rows.of_inequalities(A, b, A_eq, b_eq), limits))

    @classmethod
    def from_generators(
        cls,
        points: Numbers,
        rays: Numbers = None,
        lines: Numbers = None,
        *,
        workers: int | None = None,
        client: Any = None,
        method: str = AUTO,
        memory: int | None = None,
    ) -> "Polyhedron":
        """The hull of the points, plus the rays and lines. Without points these start at 0."""
        limits = Limits(workers, client, method, memory)
        return cls(Representation(float_rows.of_generators(points, rays, lines), limits))

    @classmethod
    def box(cls, low: Numbers, high: Numbers) -> "Polyhedron":
        """{x : low <= x <= high}. Limits may be infinite, and one side may be a single number."""
        return cls.from_inequalities(*arguments.box(low, high))

    @classmethod
    def zonotope(cls, centre: Numbers, generators: Numbers) -> "Polyhedron":
        """{centre + sum of t_i g_i : -1 <= t_i <= 1}, with one generator g_i per row."""
        return cls(zonotope(*arguments.zonotope(centre, generators), Limits()))

    # What the set is.

    @property
    def ambient_dim(self) -> int:
        """The number of coordinates."""
        return self._set.size - 1

    @property
    def dim(self) -> int:
        """The dimension of the affine hull; -1 for the empty set."""
        return self._set.dim

    @property
    def is_empty(self) -> bool:
        return self._set.is_empty

    @property
    def is_bounded(self) -> bool:
        return self._set.is_bounded

    @cached_property
    def volume(self) -> Fraction | float:
        """In the ambient dimension: 0 if the set is flat, and otherwise `inf` if unbounded."""
        return volume.volume(self._set)

    @cached_property
    def vertices(self) -> Array:
        """The vertices. If there are lines, one point of each minimal face."""
        return exact_arrays.coordinates(filter(is_point, self._set.minimal("V")), self.ambient_dim)

    @cached_property
    def rays(self) -> Array:
        """The extreme directions, as coprime whole numbers."""
        rays = filter(is_direction, self._set.minimal("V"))
        return exact_arrays.coordinates(rays, self.ambient_dim)

    @cached_property
    def lines(self) -> Array:
        """A basis of the directions along which the set is infinite both ways."""
        return exact_arrays.coordinates(self._set.linearity("V"), self.ambient_dim)

    @cached_property
    def inequalities(self) -> tuple[Array, Array]:
        """(A, b) with one row of A x <= b for each facet. The empty set has 0 <= -1."""
        return exact_arrays.system(self._set.minimal("H"), self.ambient_dim)

    @cached_property
    def equations(self) -> tuple[Array, Array]:
        """(A, b) with independent rows, such that A x = b is the affine hull."""
        rows = [*map(negated, self._set.linearity("H"))]
        return exact_arrays.system(rows, self.ambient_dim)

    @cached_property
    def floats(self) -> Floats:
        """`vertices`, `rays`, `lines`, `inequalities`, `equations` and `volume` in doubles."""
        return Floats(self._set)

    def iter_vertices(self) -> Iterator[Array]:
        """Yield the vertices as they are found, in no set order. A long search keeps none."""
        points = filter(is_point, self._set.stream("V"))
        return (exact_arrays.coordinates([row], self.ambient_dim)[0].copy() for row in points)

    def iter_facets(self) -> Iterator[tuple[Array, Fraction]]:
        """Yield (a, b) for each facet a.x <= b as it is found."""
        systems = (exact_arrays.system([row], self.ambient_dim) for row in self._set.stream("H"))
        return ((A[0], b[0]) for A, b in systems)

    @cached_property
    def incidence(self) -> Array:
        """Booleans: a row for each vertex and then each ray, true at the facets that hold it."""
        return frozen(incidence.incidence(self._set))

    @property
    def edges(self) -> Array:
        """Pairs i < j of rows of `vertices` that an edge joins."""
        return frozen(self._pairs[self._pairs[:, 1] < len(self.vertices)])

    @property
    def unbounded_edges(self) -> Array:
        """Pairs (i, k): an edge leaves `vertices[i]` in the direction `rays[k]`."""
        pairs = self._pairs - [0, len(self.vertices)]
        return frozen(pairs[(pairs[:, 0] < len(self.vertices)) & (pairs[:, 1] >= 0)])

    @cached_property
    def _pairs(self) -> Array:
        return incidence.adjacent_pairs(self._set)

    # Questions.

    def maximize(self, c: Numbers) -> Optimum:
        """The exact maximum of c.x. Raises InfeasibleError or UnboundedError if there is none."""
        x, fun = self.minimize(-as_vector(c, "c", True, self.ambient_dim))
        return Optimum(x, -fun)

    def minimize(self, c: Numbers) -> Optimum:
        """The exact minimum of c.x. Raises InfeasibleError or UnboundedError if there is none."""
        least = optimum.least(self._set, as_vector(c, "c", True, self.ambient_dim).tolist())
        if least.status == "infeasible":
            raise InfeasibleError("the polyhedron is empty")
        if least.status == "unbounded":
            raise UnboundedError("the objective is unbounded on the polyhedron")
        return Optimum(np.array(least.where[1:], dtype=object), least.value)

    def chebyshev_ball(self) -> Ball:
        """(centre, radius) of a largest ball inside, in doubles. A flat set has the radius 0."""
        return chebyshev_ball(self._set)

    def contains(self, points: Numbers, tol: Numbers = 0) -> Any:
        """For each row of `points`, or for one point: is it within `tol` of every half-space?"""
        table, single = arguments.points(points, self.ambient_dim)
        inside = membership.contains(self._set, table, arguments.distance(tol))
        return bool(inside[0]) if single else inside

    def __contains__(self, point: Numbers) -> bool:
        return bool(self.contains([as_vector(point, "the point", None, self.ambient_dim)])[0])

    def __le__(self, other: "Polyhedron") -> bool:
        if not isinstance(other, Polyhedron):
            return NotImplemented
        combining.require_same_space(self._set, other._set)
        return self is other or membership.outside(self._set, other._set) is None

    def __lt__(self, other: "Polyhedron") -> bool:
        return (
            self <= other and not other <= self if isinstance(other, Polyhedron) else NotImplemented
        )

    def __eq__(self, other: object) -> bool:
        """Whether the sets are equal. Sets in different spaces never are."""
        if not isinstance(other, Polyhedron):
            return NotImplemented
        return self.ambient_dim == other.ambient_dim and membership.are_equal(self._set, other._set)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Of the least value in one direction, which one linear program gives."""
        least = optimum.least(self._set, range(7, 7 + self.ambient_dim))
        return hash((self.ambient_dim, least.status == "infeasible", least.value))

    # New sets.

    def __and__(self, other: "Polyhedron") -> "Polyhedron":
        if not isinstance(other, Polyhedron):
            return NotImplemented
        return Polyhedron(combining.intersection(self._set, other._set))

    def __add__(self, other: "Polyhedron | Numbers") -> "Polyhedron":
        """The Minkowski sum, or the translation by a vector."""
        if isinstance(other, Polyhedron):
            return Polyhedron(combining.minkowski_sum(self._set, other._set))
        return self.image(
            np.eye(self.ambient_dim), as_vector(other, "the shift", True, self.ambient_dim)
        )

    def __mul__(self, factor: Numbers) -> "Polyhedron":
        """Scaled about the origin."""
        (scale,) = as_vector(factor, "the factor", True, 1)
        return self.image(scale * np.eye(self.ambient_dim, dtype=object))

    __radd__, __rmul__ = __add__, __mul__

    def minkowski_difference(self, other: "Polyhedron") -> "Polyhedron":
        """The Pontryagin difference {x : x + other lies in this set}."""
        return Polyhedron(combining.minkowski_difference(self._set, _set_of(other)))

    def convex_hull(self, other: "Polyhedron") -> "Polyhedron":
        """The closed convex hull of the union."""
        return Polyhedron(combining.convex_hull(self._set, _set_of(other)))

    erode, hull = minkowski_difference, convex_hull

    def product(self, other: "Polyhedron") -> "Polyhedron":
        """{(x, y) : x in this set, y in the other}."""
        return Polyhedron(combining.product(self._set, _set_of(other)))

    def image(self, M: Numbers, t: Numbers = None) -> "Polyhedron":
        """{M x + t : x in this set}."""
        return Polyhedron(maps.image(self._set, arguments.affine(M, t, columns=self.ambient_dim)))

    def preimage(self, M: Numbers, t: Numbers = None) -> "Polyhedron":
        """{x : M x + t in this set}."""
        return Polyhedron(maps.preimage(self._set, arguments.affine(M, t, rows=self.ambient_dim)))

    def project(self, coordinates: Iterable[int]) -> "Polyhedron":
        """The projection onto these coordinates, counted from 0 and in the order given."""
        return Polyhedron(
            maps.image(self._set, arguments.projection(coordinates, self.ambient_dim))
        )

    def simplified(self, tol: Numbers) -> "Polyhedron":
        """Without the facets, vertices and dimensions that come from errors well below `tol`.

        Each vertex of either set is within `tol` of the other set, and so is each ray of length 1
        of the other's directions. An empty set may gain points that miss no row by more.
        """
        return Polyhedron(tolerance.simplified(self._set, arguments.distance(tol)))

    # Output.

    def plot(self, ax: Any = None) -> Any:
        """Draw a set of 2 or 3 coordinates with matplotlib, and return the axes."""
        from pylrs.geometry.plotting import draw

        return draw(self._set, ax)

    def write(self, path: FilePath) -> None:
        """Save the minimal inequalities (.ine; PORTA's .ieq) or generators (.ext; .poi)."""
        save(path, self._set)

    def certify(self, folder: FilePath, *, limit: int = DEFAULT_LIMIT) -> None:
        """Write a new folder with both descriptions, and a `check.py` that proves them one set.

        InputError says if the folder exists, or if the proof needs more than `limit` cells.
        """
        certify(self._set, folder, as_count(limit, "limit"))

    def __repr__(self) -> str:
        """Says what is known, and starts no search."""
        return f"<Polyhedron in {self.ambient_dim}-space from {exact_arrays.summary(self._set)}>"


def read(
    path: FilePath,
    *,
    workers: int | None = None,
    client: Any = None,
    method: str = AUTO,
    memory: int | None = None,
    format: str | None = None,
) -> Polyhedron:
    """Read a file of lrs, PORTA, PANDA, Qhull, Normaliz, LattE or MATLAB, or a table of points.

    `format` decides where a file fits two of them.
    """
    limits = Limits(workers, client, method, memory)
    return Polyhedron(options.projected(Representation(load(path, format), limits)))


def _set_of(other: Polyhedron) -> Representation:
    if not isinstance(other, Polyhedron):
        raise InputError(f"expected a Polyhedron, not {type(other).__name__}")
    return other._set
