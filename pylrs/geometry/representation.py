"""A polyhedron's input, and a cache of what has been found out about it.

No method is chosen here. Each question that the cache cannot answer goes to `engine.strategy`.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Any, TypeVar

from pylrs.caching import cached_property
from pylrs.engine.limits import Limits
from pylrs.engine.problem import ConeProblem
from pylrs.engine.results import RAYS, Delivered, Job, Request, as_row
from pylrs.engine.steps import Steps, finish
from pylrs.engine.strategy import choice
from pylrs.engine.strategy.enumeration import SEARCH, Enumeration
from pylrs.engine.strategy.portfolio import Choice
from pylrs.formats.description import Description, Kind
from pylrs.geometry.whole_rows import WholeRows
from pylrs.linalg.basis import echelon, modulo
from pylrs.numeric.homogeneous import (
    Vector,
    both_ways,
    is_constant,
    is_direction,
    is_point,
    negated,
    origin,
)
from pylrs.numeric.rational import primitive

T = TypeVar("T")

_NO_CONVERSION = Choice("none", "both descriptions were known")


class Representation:
    """A set's input, and what has been found out about it.

    A kind is "H" for facets and equations, or "V" for vertices, rays and lines.
    """

    def __init__(self, input: Description, limits: Limits | None = None) -> None:
        self.input, self.limits, self.size = input, limits or Limits(), input.columns
        self.other_kind: Kind = "V" if input.kind == "H" else "H"
        self.problem = ConeProblem(input, self.limits)
        self.contradiction = negated(origin(self.size))
        self.formula: Callable[[], choice.KnownRays] | None = None
        """Gives the other description directly, if the set is of a special sort."""
        self.is_projected = False
        """Whether the input is not a file's own rows, but the projection that it asked for."""
        self.choice: Choice | None = None
        """The method that has converted the set, and why it was chosen."""
        self.found: dict[Kind, list[Vector]] = {}
        """The minimal rows of each kind that are at hand, in any order."""
        self.cache: dict[Callable[..., Any], Any] = {}
        """The results of functions that are `cached_on_the_set`."""
        self._sorted: dict[Kind, list[Vector]] = {}
        self._linearity: dict[Kind, list[Vector]] = {}

    def derived(self, input: Description) -> "Representation":
        """Make another set with the same limits on workers and memory."""
        return Representation(input, self.limits)

    def learn(
        self, found: dict[Kind, list[Vector]], equations: list[Vector], lines: list[Vector]
    ) -> None:
        """Take on trust that these descriptions are minimal, and that the set is not empty."""
        self.is_empty, self._linearity = False, {"H": echelon(equations), "V": echelon(lines)}
        for kind, rows in found.items():
            self.found[kind] = modulo(map(primitive, rows), self._linearity[kind])

    def knows(self, kind: Kind) -> bool:
        return kind == self.input.kind or kind in self.found

    @cached_property
    def is_empty(self) -> bool:
        return choice.is_empty(self.problem)

    @cached_property
    def is_bounded(self) -> bool:
        if self.input.kind == "V":
            return not self.input.has_directions
        if self.is_empty or self.linearity("V"):
            return self.is_empty
        if "V" in self.found:
            return all(map(is_point, self.found["V"]))
        return choice.is_bounded(self.problem)

    @property
    def dim(self) -> int:
        return -1 if self.is_empty else self.size - 1 - len(self.linearity("H"))

    def linearity(self, kind: Kind) -> list[Vector]:
        """Return a basis of the equations, or of the lines."""
        if kind not in self._linearity:
            own, other = ([], []) if self.is_empty else choice.linearities(self.problem)
            self._linearity = {self.input.kind: own, self.other_kind: other}
        return self._linearity[kind]

    @cached_property
    def irredundant(self) -> dict[int, Vector]:
        """The input's facets, or its vertices and rays, by their numbers in the `problem`."""
        if self.is_empty:
            return {}
        kind, rows = self.input.kind, choice.irredundant_rows(self.problem)
        reduced = zip(rows, modulo(rows.values(), self.linearity(kind)))
        return {i: row for i, row in reduced if kind == "V" or not is_constant(row)}

    def request(self, report: int = RAYS, text: bool = False) -> Request:
        return Request(report, facets=self.other_kind == "H", text=text)

    def enumeration(
        self, request: Request, jobs: list[Job] | None = None, delivered: Delivered | None = None
    ) -> Enumeration:
        """Prepare to enumerate the other description.

        `jobs` and `delivered` resume an earlier run.
        """
        known = self.formula() if self.formula else None
        if self.other_kind in self.found:
            known = self.found[self.other_kind], self.choice or _NO_CONVERSION
        return Enumeration(self.problem, request, known, jobs, delivered)

    def converting(self, unless_streaming: bool = False) -> Steps[None]:
        """Find and keep the other description, or stop once only a long search is left."""
        if self.other_kind in self.found:
            return
        rows, enumeration = list[Vector](), self.enumeration(self.request())
        for result in enumeration:
            # Only the search, which counts bases, leaves common factors in its rows.
            rows += map(primitive, result.records) if result.totals.bases else result.records
            if unless_streaming and enumeration.is_search_alone and enumeration.unfinished:
                self.choice = Choice(SEARCH, "no other method was left")
                return
            yield result.work
        self.choice, self.found[self.other_kind] = enumeration.choice, rows

    @property
    def is_search(self) -> bool:
        """Whether reverse search has proved to be the method for this input."""
        return self.choice is not None and self.choice.method == SEARCH

    def stream(self, kind: Kind) -> Iterator[Vector]:
        """Yield the facets, or the vertices and rays, as they are found."""
        if kind in self.found:
            yield from self.found[kind]
        elif kind == self.input.kind:
            yield from self.found.setdefault(kind, [*self.irredundant.values()])
        else:
            for result in self.enumeration(self.request()):
                yield from result.records
        if kind == "H" and self.is_empty:
            yield self.contradiction

    def minimal(self, kind: Kind) -> list[Vector]:
        """Return the rows of `stream` in coprime numbers and sorted, so they depend on the set
        alone.
        """
        if kind not in self._sorted:
            if kind == self.other_kind:
                finish(self.converting())
            in_order = _sorted_facets if kind == "H" else _sorted_generators
            self._sorted[kind] = in_order(list(self.stream(kind)))
        return self._sorted[kind]

    def description(self, kind: Kind, minimal: bool = False) -> Description:
        """Return the input if it is of this kind, and otherwise the minimal one."""
        if kind == self.input.kind and not minimal:
            return self.input
        others, first = self.minimal(kind), self.linearity(kind)
        rows = [as_row(row, kind == "V") for row in [*first, *others]]
        return Description(kind, self.size, rows, frozenset(range(len(first))))

    def sides(self, kind: Kind) -> tuple[list[Vector], list[Vector]]:
        """Return a description's one-sided rows, with any apex, and its linearity."""
        if kind == self.other_kind:
            return self.minimal(kind), self.linearity(kind)
        return self._given_sides

    @cached_property
    def _given_sides(self) -> tuple[list[Vector], list[Vector]]:
        apex = [origin(self.size)] if self.input.implies_apex else []
        rows = (x for i, x in enumerate(self.input.multiples) if i not in self.input.linearity)
        linearity = self.input.linearity_rows
        return [*apex, *map(primitive, rows)], [*map(primitive, linearity)]

    def one_sided(self, kind: Kind) -> list[Vector]:
        """Return a description in which each equation or line is replaced by two opposite rows."""
        rows, linearity = self.sides(kind)
        return rows + both_ways(linearity)


def cached_on_the_set(function: Callable[[Representation], T]) -> Callable[[Representation], T]:
    """Cache a function like `functools.cache`, but free the result together with the set."""

    @wraps(function)
    def cached(P: Representation) -> T:
        if function not in P.cache:
            P.cache[function] = function(P)
        result: T = P.cache[function]
        return result

    return cached


def make_description(
    kind: Kind, size: int, one_sided: Iterable[Vector], linearity: Iterable[Vector]
) -> Description:
    first = list(dict.fromkeys(one_sided))
    rows = WholeRows([*first, *linearity], kind == "V")
    return Description(kind, size, rows, frozenset(range(len(first), len(rows))))


def _sorted_generators(rows: list[Vector]) -> list[Vector]:
    points = [*filter(is_point, rows)]
    # Distinct fractions with denominators up to D differ by at least 1 / D^2.
    grain = 2 * max((t for t, *_ in points), default=1).bit_length()
    points.sort(key=lambda point: [(x << grain) // point[0] for x in point[1:]])
    return points + sorted(filter(is_direction, rows))


def _sorted_facets(rows: list[Vector]) -> list[Vector]:
    return sorted(rows, key=lambda row: (row[1:], -row[0]), reverse=True)
