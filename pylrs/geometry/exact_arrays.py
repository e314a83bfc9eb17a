"""The engine's rows as users see them: arrays of Fractions, and a line of words."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np

from pylrs.arrays import Array, frozen
from pylrs.geometry.float_rows import table_of
from pylrs.geometry.representation import Conversion
from pylrs.linalg.basis import Vector
from pylrs.rational import primitive

_fraction = lru_cache(2**14)(Fraction)  # large results repeat few values


def coordinates(generators: Iterable[Vector], dimension: int) -> Array:
    entries = (_fraction(x, row[0] or 1) for row in generators for x in row[1:])
    return frozen(np.fromiter(entries, dtype=object).reshape(-1, dimension))


def system(rows: Sequence[Vector], dimension: int) -> tuple[Array, Array]:
    """(A, b) in coprime whole numbers."""
    rows = (
        rows if len(rows) > 1 else [*map(primitive, rows)]
    )  # only a streamed row may have a factor
    A = np.fromiter((_fraction(-x) for row in rows for x in row[1:]), dtype=object)
    b = np.fromiter((_fraction(row[0]) for row in rows), dtype=object)
    return frozen(A.reshape(-1, dimension)), frozen(b)


def summary(conversion: Conversion) -> str:
    given, two_sided = conversion.given, len(conversion.given.linearity)
    counts = {"inequalities": len(given.rows) - two_sided, "equations": two_sided}
    if given.kind == "V":
        points = int(np.count_nonzero(table_of(given)[:, 0]))
        counts = {
            "points": points,
            "rays": len(given.rows) - points - two_sided,
            "lines": two_sided,
        }
    found: dict[str, int] = {}
    if conversion.has_listed("V"):
        vertices = sum(row[0] > 0 for row in conversion.minimal("V"))
        found = {"vertices": vertices, "rays": len(conversion.minimal("V")) - vertices}
        found["lines"] = len(conversion.two_sided("V"))
    if conversion.has_listed("H") and not conversion.is_empty:
        found["facets"] = len(conversion.minimal("H"))
    return (_listed(counts) or "no rows") + (f": {_listed(found) or 'empty'}" if found else "")


def _listed(counts: dict[str, int]) -> str:
    singular = {"inequalities": "inequality", "vertices": "vertex"}
    names = (name if n > 1 else singular.get(name, name[:-1]) for name, n in counts.items())
    return ", ".join(f"{n} {name}" for name, n in zip(names, counts.values()) if n)
