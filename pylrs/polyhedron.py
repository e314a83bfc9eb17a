"""The front door to the exact engine."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from pylrs.arrays import Array, Numbers, as_array, as_matrix, as_vector
from pylrs.engine.prepare.frame import Vector, modulo
from pylrs.engine.reverse import layout
from pylrs.engine.rows import as_row
from pylrs.errors import InfeasibleError, InputError, UnboundedError
from pylrs.formats import load
from pylrs.formats.description import MAX_COLUMNS, Description, Kind, Row
from pylrs.formats.files import FilePath, write_text
from pylrs.formats.lrs_writer import format_lrs
from pylrs.geometry import volume
from pylrs.geometry.edges import adjacent_pairs
from pylrs.geometry.model import Conversion
from pylrs.rational import primitive

_fraction = lru_cache(2**14)(Fraction)  # large results repeat few values


class Optimum(NamedTuple):
    x: Array
    fun: Fraction


class Polyhedron:
    """A convex polyhedron, with exact answers about it. Make one with `from_...` or `read`.

    Results are read-only arrays of Fractions with one item per row, computed on first use. They
    are minimal and sorted, so they depend on the set alone and not on how it was given.

    >>> triangle = Polyhedron.from_inequalities([[-1, 0], [0, -1], [2, 3]], [0, 0, 1])
    >>> triangle.vertices.astype(float).round(2).tolist()
    [[0.0, 0.0], [0.0, 0.33], [0.5, 0.0]]
    >>> triangle.volume
    Fraction(1, 12)
    """

    def __init__(self, _conversion: Conversion, /) -> None:
        if not isinstance(_conversion, Conversion):
            raise InputError("use Polyhedron.from_inequalities or Polyhedron.from_generators")
        self._conversion, self._given = _conversion, _conversion.given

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
    ) -> "Polyhedron":
        """{x : A x <= b, A_eq x = b_eq}. A float means the shortest decimal that prints as it.

        Long searches use `workers` threads (default: all cores), or the Dask `client`.
        """
        A, A_eq = _matrices(A=A, A_eq=A_eq)
        b, b_eq = as_vector(b, "b", True, len(A)), as_vector(b_eq, "b_eq", True, len(A_eq))
        rows: list[Row] = [(bound, *-a) for a, bound in [*zip(A, b), *zip(A_eq, b_eq)]]
        given = Description("H", A.shape[1] + 1, rows, frozenset(range(len(A), len(rows))))
        return cls(Conversion(given, workers, client))

    @classmethod
    def from_generators(
        cls,
        points: Numbers,
        rays: Numbers = None,
        lines: Numbers = None,
        *,
        workers: int | None = None,
        client: Any = None,
    ) -> "Polyhedron":
        """The hull of the points, plus the rays and lines. Without points these start at 0."""
        points, rays, lines = _matrices(points=points, rays=rays, lines=lines)
        rows: list[Row] = [(1, *x) for x in points] + [(0, *x) for x in [*rays, *lines]]
        linearity = frozenset(range(len(rows) - len(lines), len(rows)))
        return cls(
            Conversion(Description("V", points.shape[1] + 1, rows, linearity), workers, client)
        )

    @property
    def ambient_dim(self) -> int:
        """The number of coordinates."""
        return self._given.columns - 1

    @property
    def dim(self) -> int:
        """The dimension of the affine hull; -1 for the empty set."""
        return self._conversion.dim

    @property
    def is_empty(self) -> bool:
        return self._conversion.is_empty

    @cached_property
    def is_bounded(self) -> bool:
        return volume.is_bounded(self._conversion)

    @cached_property
    def volume(self) -> Fraction | float:
        """In the ambient dimension: 0 if the set is flat, and otherwise `inf` if unbounded."""
        return volume.volume(self._conversion)

    @cached_property
    def vertices(self) -> Array:
        """The vertices. If there are lines, one point of each minimal face."""
        return self._array(_coordinates(row) for row in self._generators if row[0])

    @cached_property
    def rays(self) -> Array:
        """The extreme directions, as coprime whole numbers."""
        return self._array(_coordinates(row) for row in self._generators if not row[0])

    @cached_property
    def lines(self) -> Array:
        """A basis of the directions along which the set is infinite both ways."""
        return self._array(map(_coordinates, self._conversion.lines))

    @cached_property
    def inequalities(self) -> tuple[Array, Array]:
        """(A, b) with one row of A x <= b for each facet. The empty set has 0 <= -1."""
        return self._system(self._facets)

    @cached_property
    def equations(self) -> tuple[Array, Array]:
        """(A, b) with independent rows, such that A x = b is the affine hull."""
        return self._system([tuple(-x for x in row) for row in self._conversion.equations])

    def iter_vertices(self) -> Iterator[Array]:
        """Yield the vertices as they are found, in no set order, and keep none."""
        return (np.array(_coordinates(row), dtype=object) for row in self._stream("V") if row[0])

    def iter_facets(self) -> Iterator[tuple[Array, Fraction]]:
        """Yield (a, b) for each facet a.x <= b as it is found, and keep none."""
        return ((A[0], b[0]) for A, b in (self._system([row]) for row in self._stream("H")))

    @cached_property
    def incidence(self) -> Array:
        """Booleans: a row for each vertex and then each ray, true at the facets that hold it."""
        rows, size = [*self._generators, *self._facets], self._given.columns
        largest = max((abs(x) for row in rows for x in row), default=0)
        table = np.array(rows, np.int64 if size * largest**2 < 2**63 else object).reshape(-1, size)
        generators, facets = np.split(table, [len(self._generators)])
        on = np.array([facets @ row == 0 for row in generators], dtype=bool)
        return _frozen(on.reshape(len(generators), len(facets)))

    @property
    def edges(self) -> Array:
        """Pairs i < j of rows of `vertices` that an edge joins."""
        return _frozen(self._pairs[self._pairs[:, 1] < len(self.vertices)])

    @property
    def unbounded_edges(self) -> Array:
        """Pairs (i, k): an edge leaves `vertices[i]` in the direction `rays[k]`."""
        pairs = self._pairs - [0, len(self.vertices)]
        return _frozen(pairs[(pairs[:, 0] < len(self.vertices)) & (pairs[:, 1] >= 0)])

    def maximize(self, c: Numbers) -> Optimum:
        """The exact maximum of c.x. Raises InfeasibleError or UnboundedError if there is none."""
        x, fun = self.minimize(-as_vector(c, "c", True, self.ambient_dim))
        return Optimum(x, -fun)

    def minimize(self, c: Numbers) -> Optimum:
        """The exact minimum of c.x. Raises InfeasibleError or UnboundedError if there is none."""
        from pylrs.geometry.optimum import minimize

        result = minimize(self._given, as_vector(c, "c", True, self.ambient_dim))
        if result.status == "infeasible":
            raise InfeasibleError("the polyhedron is empty")
        if result.x is None or not isinstance(result.fun, Fraction):
            raise UnboundedError("the objective is unbounded on the polyhedron")
        return Optimum(result.x, result.fun)

    def plot(self, ax: Any = None) -> Any:
        """Draw a set of 2 or 3 coordinates with matplotlib, and return the axes."""
        from pylrs.geometry.plotting import draw

        return draw(self, ax)

    def write(self, path: FilePath) -> None:
        """Save the minimal inequalities (.ine) or generators (.ext) in the format of lrs."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".ine", ".ext"):
            raise InputError(f"{path}: the name must end in .ine or .ext")
        kind: Kind = "H" if suffix == ".ine" else "V"
        first = self._conversion.equations if kind == "H" else self._conversion.lines
        others = self._facets if kind == "H" else self._generators
        rows = [as_row(row, kind == "V") for row in [*first, *others]]
        given, linearity = self._given, frozenset(range(len(first)))
        minimal = Description(kind, given.columns, rows, linearity, given.name, given.objective)
        write_text(path, format_lrs(minimal))

    def __repr__(self) -> str:
        """Says what is known, and starts no search."""
        given, leads = self._given, [row[0] for row in self._given.one_sided]
        counts = {"inequalities": len(leads), "equations": len(given.linearity)}
        if given.kind == "V":
            rays = leads.count(0)
            counts = {"points": len(leads) - rays, "rays": rays, "lines": len(given.linearity)}
        text = f"<Polyhedron in {self.ambient_dim}-space from {_listed(counts) or 'no rows'}"
        found: dict[str, int] = {}
        if "_generators" in vars(self):
            found |= {name: len(getattr(self, name)) for name in ("vertices", "rays", "lines")}
        if "_facets" in vars(self) and not self.is_empty:
            found["facets"] = len(self._facets)
        return text + (f": {_listed(found) or 'empty'}>" if found else ">")

    def _stream(self, kind: Kind) -> Iterator[Vector]:
        conversion = self._conversion
        if self.is_empty:
            yield from [conversion.contradiction] * (kind == "H")
        elif kind == self._given.kind:
            linearity = conversion.cone.equations
            yield from (modulo(conversion.cone.rows[i], linearity) for i in conversion.essential)
        else:
            for result in conversion.results(conversion.request(layout.RAYS)):
                yield from result.records

    @cached_property
    def _generators(self) -> list[Vector]:
        rows = list(self._stream("V"))
        # Distinct fractions with denominators up to D differ by at least 1 / D^2.
        grain = max((row[0] for row in rows), default=1) ** 2
        points = sorted((r for r in rows if r[0]), key=lambda r: [x * grain // r[0] for x in r])
        return points + sorted(primitive(row) for row in rows if not row[0])

    @cached_property
    def _facets(self) -> list[Vector]:
        rows = (primitive(row) for row in self._stream("H"))
        return sorted(rows, key=lambda row: [-x for x in row[1:]] + [row[0]])

    @cached_property
    def _pairs(self) -> Array:
        at_infinity = [row[0] == 0 for row in self._generators]
        on_face = [np.flatnonzero(row).tolist() for row in np.c_[self.incidence, at_infinity]]
        pairs = sorted(adjacent_pairs(on_face, self.dim - len(self.lines)))
        return np.array(pairs, dtype=int).reshape(-1, 2)

    def _array(self, rows: Iterable[Sequence[Fraction]]) -> Array:
        entries = np.fromiter((x for row in rows for x in row), dtype=object)
        return _frozen(entries.reshape(-1, self.ambient_dim))

    def _system(self, rows: list[Vector]) -> tuple[Array, Array]:
        rows = [primitive(row) for row in rows]
        A = self._array([_fraction(-x) for x in row[1:]] for row in rows)
        return A, _frozen(np.array([_fraction(row[0]) for row in rows], dtype=object))


def read(path: FilePath, *, workers: int | None = None, client: Any = None) -> Polyhedron:
    """Read a .ine or .ext file, a table of points, or a .mat file with H, b or V, R."""
    return Polyhedron(Conversion(load(path), workers, client))


def _matrices(**named: Numbers) -> list[Array]:
    """Matrices of one width, of which all but one may be None or []."""
    arrays = {name: as_array([] if x is None else x, name, True) for name, x in named.items()}
    for name, array in arrays.items():
        if array.size and array.ndim != 2:
            raise InputError(f"{name} must be a matrix, one item per row, not shape {array.shape}")
    width = next((x.shape[1] for x in arrays.values() if x.ndim == 2 and x.shape[1]), 0)
    if not 0 < width < MAX_COLUMNS:
        raise InputError(
            f"the dimension must be 1 to {MAX_COLUMNS - 1:,}; with no rows, give the shape (0, d)"
        )
    return [as_matrix(array, name, True, width) for name, array in arrays.items()]


def _coordinates(row: Vector) -> list[Fraction]:
    return [_fraction(x, row[0] or 1) for x in row[1:]]


def _frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def _listed(counts: dict[str, int]) -> str:
    singular = {"inequalities": "inequality", "vertices": "vertex"}
    names = (name if n > 1 else singular.get(name, name[:-1]) for name, n in counts.items())
    return ", ".join(f"{n} {name}" for name, n in zip(names, counts.values()) if n)
