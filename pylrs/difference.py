"""Do two descriptions give the same set? If not, a witness, and what the second one's rows lack."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from pylrs.engine.results import as_row
from pylrs.formats.description import Description, Kind
from pylrs.geometry.approximate.tolerance import as_doubles, simplified
from pylrs.geometry.measures.membership import Witness, outside
from pylrs.geometry.measures.optimum import Support
from pylrs.geometry.operations.combining import require_same_space
from pylrs.geometry.representation import Conversion
from pylrs.linalg.basis import Vector, modulo
from pylrs.rational import dot, primitive, show
from pylrs.reports.model import Report, Table

_SHOWN = 50


def difference(first: Description, second: Description, tol: Fraction) -> tuple[Report, bool]:
    """The report, and whether the sets are the same."""
    A, B = Conversion(first), Conversion(second)
    require_same_space(A, B)
    witnesses = [
        [names[0], _words(found.generator, "V"), names[1], _words(found.row, "H")]
        for names, inner, outer in (("AB", A, B), ("BA", B, A))
        if (found := _with_a_point(inner, outside(inner, outer, tol), tol))
    ]
    facts = [[name, given.kind, len(given.rows)] for name, given in (("A", first), ("B", second))]
    tables = [Table("Descriptions", ["file", "kind", "rows"], facts)]
    if witnesses:
        tables.append(Table("Witness", ["of", "generator", "violates in", "row"], witnesses))
    verdict, measure = ("differ", "by more than") if witnesses else ("are the same", "within")
    notes = [f"The sets {verdict} {measure} {float(tol):g}." if tol else f"The sets {verdict}."]
    if faults := list(_row_faults(simplified(A, tol), B, tol) if witnesses else _repeats(second)):
        tables.append(
            Table(
                "The rows of B, against those of A's set", ["fault", "row", "what"], faults[:_SHOWN]
            )
        )
        counts = (
            (name, sum(fault[0] == name for fault in faults))
            for name in ("missing", "surplus", "repeated")
        )
        notes.insert(0, f"Rows of B: {', '.join(f'{n} {name}' for name, n in counts if n)}.")
    return Report("Two descriptions of a set", tables, notes), not witnesses


def _with_a_point(inner: Conversion, found: Witness | None, tol: Fraction) -> Witness | None:
    """Go far enough along a direction, and a point violates the row too."""
    if found is None or found.generator[0]:
        return found
    (ray, row), start = found, primitive(Support(inner.given).least([0] * len(found.row)).where)
    needed = Fraction(dot(row, start), start[0]) + tol * sum(map(abs, row[1:]))
    steps = max(0, needed // -dot(row, ray)) + 1
    return Witness(primitive([x + steps * start[0] * y for x, y in zip(start, ray)]), row)


def _numbered(given: Description) -> Iterator[tuple[int, Vector]]:
    return ((i + 1, primitive(row)) for i, row in enumerate(given.rows) if i not in given.linearity)


def _repeats(given: Description) -> Iterator[Sequence[object]]:
    seen: set[Vector] = set()
    for number, row in _numbered(given):
        if row in seen:
            yield ["repeated", number, _words(row, given.kind)]
        seen.add(row)


def _row_faults(A: Conversion, B: Conversion, tol: Fraction) -> Iterator[Sequence[object]]:
    """Rows are compared modulo the equations or lines of A."""
    kind, size = B.given.kind, B.given.columns
    expected, linearity = A.minimal(kind), A.two_sided(kind)
    place, table = (
        {row: k for k, row in enumerate(expected)},
        as_doubles(expected * bool(tol), size, kind),
    )
    claimed: set[int] = set()
    implied = [(0, B.unit)] * B.given.implies_apex
    for number, row in [*implied, *_numbered(B.given)]:
        reduced = modulo(row, linearity)
        if not any(reduced[kind == "H" :]) and reduced[0] >= 0:
            continue  # it says nothing that A's equations or lines do not
        match = place.get(reduced)
        if match is None and len(table):
            distances = np.linalg.norm(table - as_doubles([reduced], size, kind), axis=1)
            match = int(distances.argmin()) if distances.min() <= 2 * tol else None
        if match is None or match in claimed:
            yield ["surplus" if match is None else "repeated", number or None, _words(row, kind)]
        else:
            claimed.add(match)
    yield from (
        ["missing", None, _words(row, kind)] for k, row in enumerate(expected) if k not in claimed
    )
    if not tol and not B.is_empty:
        for fault, rows, others in (
            ("missing", linearity, B.two_sided(kind)),
            ("surplus", B.two_sided(kind), linearity),
        ):
            name = "equation" if kind == "H" else "line"
            yield from (
                [fault, None, f"{name} {_numbers(row)}"] for row in rows if any(modulo(row, others))
            )


def _numbers(row: Vector) -> str:
    return " ".join(map(show, row))


def _words(row: Vector, kind: Kind) -> str:
    if kind == "H":
        return f"({', '.join(show(-x) for x in row[1:])}).x <= {show(row[0])}"
    return f"{'point' if row[0] else 'ray'} ({', '.join(map(show, as_row(row, True)[1:]))})"
