"""A simpler set within a stated distance, for data that was rounded.

Doubles propose each step, and it is taken only if rationals confirm how far it moves the set.
Distances are Euclidean, and for a ray they apply to its direction of length 1.
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction

import numpy as np

from pylrs.formats.description import Description, Kind
from pylrs.geometry.affine import Affine
from pylrs.geometry.measures.half_spaces import is_beyond, perpendicular_facets
from pylrs.geometry.operations.maps import image
from pylrs.geometry.representation import Representation, make_description
from pylrs.linalg.basis import BasisInverse
from pylrs.linalg.orthogonal import furthest_row, orthogonalised, perpendicular
from pylrs.numeric.arrays import Array
from pylrs.numeric.homogeneous import Vector, both_ways, is_direction, is_point, unit_squared
from pylrs.numeric.rational import dot, point_doubles, primitive, unit_doubles

Step = Callable[[Representation, Fraction], Description | None]


def simplified(P: Representation, tol: Fraction) -> Representation:
    """Merge the facets and vertices that come from errors below the tolerance.

    Merging facets splits the vertices where many meet, and conversely, so one of the two must win.
    Facets do, unless they are what was given and none of them nearly equals another.

    Facets do, unless they are what was given and none of them is nearly another.
    """
    given_kind, left = P.input.kind, tol

    def attempt(step: Step, share: Fraction) -> bool:
        nonlocal P, left
        if (result := step(P, share * left) if left else None) is not None:
            P, left = P.derived(result), (1 - share) * left
        return result is not None

    if P.is_empty and not attempt(_loosened, Fraction(1, 1000)):
        return P
    attempt(_flattened, Fraction(1, 2))
    if given_kind == "V":
        attempt(_fewer_generators, Fraction(1, 2))
    if not attempt(_fewer_facets, Fraction(1)) and given_kind == "H":
        attempt(_fewer_generators, Fraction(1))
    return P


def unit_table(rows: Iterable[Vector], size: int, kind: Kind) -> Array:
    """Convert rows to doubles: points to (1, x), and all else to length 1."""
    table = [point_doubles(x) if kind == "V" and is_point(x) else unit_doubles(x) for x in rows]
    return np.array(table, dtype=float).reshape(-1, size)


def _loosened(P: Representation, tol: Fraction) -> Description | None:
    """Move every row of an empty set outwards by `tol`, and return the result if it has points."""
    if P.input.kind == "V":
        return None
    rows = [primitive([b + tol * math.isqrt(dot(a, a)), *a]) for b, *a in P.one_sided("H")]
    wider = make_description("H", P.size, rows, [])
    return None if Representation(wider).is_empty else wider


def thin_directions(P: Representation) -> tuple[Array, Array, Array]:
    """Find orthonormal directions within the affine hull, the thinnest first.

    Also return the middle of the set along each, and the most that any generator strays from that
    middle or, if it is a ray, from zero.
    """
    size = P.size
    table = unit_table(P.one_sided("V"), size, "V")
    normals = unit_table(orthogonalised(P.linearity("H")), size, "H")[:, 1:]
    basis = np.linalg.svd(normals)[2][len(normals) :] if len(normals) else np.eye(size - 1)
    are_points = table[:, 0] > 0
    spread = table[:, 1:] - np.outer(are_points, table[are_points, 1:].mean(axis=0))
    directions = np.linalg.svd(np.linalg.qr(spread @ basis.T, "r"))[2][::-1] @ basis
    heights = table[:, 1:] @ directions.T
    middle = (heights[are_points].min(axis=0) + heights[are_points].max(axis=0)) / 2
    return directions, middle, np.abs(heights - np.outer(are_points, middle)).max(axis=0)


def _flattened(P: Representation, tol: Fraction) -> Description | None:
    """Project onto the middle of each direction in which the set is thinner than twice `tol`."""
    if P.dim < 1:
        return None
    directions, middle, strays = thin_directions(P)
    thin = [k for k in np.argsort(strays).tolist() if strays[k] <= tol]
    digits = 20 - math.floor(math.log10(min(max(float(tol), 1e-300), 1)))
    while thin:
        rows = [
            primitive([-float(middle[k]), *(round(x, digits) for x in directions[k].tolist())])
            for k in thin
        ]
        f = Affine(perpendicular(BasisInverse.identity(P.size).columns, P.linearity("H") + rows))
        if all(_is_near(g, f, tol) for g in P.one_sided("V")):
            return image(Representation(P.description("V")), f).input
        thin.pop()
    return None


def _is_near(generator: Vector, f: Affine, tol: Fraction) -> bool:
    scale = f.rows[0][0]
    move = [dot(row, generator) - scale * x for row, x in zip(f.rows, generator)]
    return dot(move, move) <= (tol * scale) ** 2 * unit_squared(generator)


def _fewer_facets(P: Representation, tol: Fraction) -> Description | None:
    return _fewer(P, "H", tol)


def _fewer_generators(P: Representation, tol: Fraction) -> Description | None:
    return _fewer(P, "V", tol)


def _fewer(P: Representation, kind: Kind, tol: Fraction) -> Description | None:
    """Keep the rows that touch, within `tol`, more than others do; then those still needed."""
    size, rows = P.size, P.minimal(kind)
    tables = unit_table(perpendicular_facets(P), size, "H"), unit_table(P.minimal("V"), size, "V")
    own, theirs = tables if kind == "H" else tables[::-1]
    gaps = np.abs(own @ theirs.T)
    if kind == "V":  # rays must not stand in for points
        gaps = np.column_stack([gaps, np.where(own[:, 0], np.inf, 0)])
    kept = _with_maximal_sets(gaps, float(tol) + 1e-15 * np.abs(theirs).max(initial=0))
    while len(kept) < len(rows):
        fewer = make_description(kind, size, (rows[i] for i in sorted(kept)), P.linearity(kind))
        pair = P.derived(fewer), P
        if not (far := _too_far(*(pair if kind == "H" else pair[::-1]), tol)):
            return fewer
        if kind == "V":
            needed = _apart(own, {i for i, row in enumerate(rows) if row in far}, float(tol) / 2)
        else:
            needed = set((own @ unit_table(far, size, "V").T).argmin(axis=0).tolist())
        kept |= (needed - kept) or {min(set(range(len(rows))) - kept)}
    return None


def _with_maximal_sets(gaps: Array, tol: float) -> set[int]:
    """Select the rows whose sets of near contacts are maximal. Among equals the best fit wins."""
    touching = gaps <= tol
    order = np.lexsort([np.where(touching, gaps, 0).max(axis=1, initial=0), -touching.sum(axis=1)])
    kept: list[int] = []
    for i in order.tolist():
        if not (kept and touching[kept][:, touching[i]].all(axis=1).any()):
            kept.append(i)
    return set(kept)


def _apart(table: Array, candidates: set[int], distance: float) -> set[int]:
    """Select one generator of each cluster of those that nearly coincide."""
    kept: list[int] = []
    for i in sorted(candidates):
        if not (np.linalg.norm(table[kept] - table[i], axis=1) <= distance).any():
            kept.append(i)
    return set(kept)


def _too_far(larger: Representation, smaller: Representation, tol: Fraction) -> list[Vector]:
    """Return the generators of the larger set that cannot be shown to be within `tol` of the
    smaller.
    """
    size, known = larger.size, smaller.one_sided("V")
    table, present = unit_table(known, size, "V"), set(known)
    far = []
    for g in [*larger.minimal("V"), *both_ways(larger.linearity("V"))]:
        if g not in present:
            distances = np.abs(table - unit_table([g], size, "V")).sum(axis=1)
            if not (_are_close(g, known[distances.argmin()], tol) or _is_within(g, smaller, tol)):
                far.append(g)
    return far


def _are_close(g: Vector, h: Vector, tol: Fraction) -> bool:
    if is_point(g) and is_point(h):
        move = [h[0] * x - g[0] * y for x, y in zip(g, h)]
        return dot(move, move) <= (tol * g[0] * h[0]) ** 2
    sine_squared = 1 - Fraction(dot(g, h) ** 2, dot(g, g) * dot(h, h))
    return is_direction(g) and is_direction(h) and dot(g, h) > 0 and sine_squared <= tol**2


def _is_within(g: Vector, P: Representation, tol: Fraction) -> bool:
    row = furthest_row(g, P.one_sided("H"))
    return row is None or not is_beyond(g, row, tol)
