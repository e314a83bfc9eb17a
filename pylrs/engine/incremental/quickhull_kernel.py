"""Quickhull on the rows of a cone, taken as directions, on flat arrays.

This runs as it stands and is also compiled. The hull's facets are simplices of size - 1 rows, and
their normals are the cone's extreme rays. A row is beyond a facet if its determinant with the
facet's rows is negative. Rows have length 1, so by Hadamard's inequality that determinant moves by
little more than the sum of their errors. Within that margin the caller is asked for the exact sign.
"""

from typing import NamedTuple

from pylrs.engine.compiled.memory import Doubles, Integers
from pylrs.engine.compiled.primitives import call_back

(
    SIZE,
    POINTS,
    SORTED,
    FACETS,
    CAPACITY,
    SPARE,
    PENDING,
    STAMP,
    TERMS,
    PREDICATE,
    EXACT_SIGN,
    BUDGET,
) = range(12)
REGISTERS = 12

# Why `run` has returned.
DONE, PAUSED, FULL, NOT_POINTED, ABORTED = range(5)

# The fields of a facet. Its vertices follow them, and then the neighbour opposite each vertex.
OUTSIDE, FURTHEST, SEEN, SIDE, QUEUED, VERTICES = range(6)

NONE, DEAD, NO_SIGN = -1, -2, 2


class Arrays(NamedTuple):
    r: Integers
    points: Doubles
    errors: Doubles
    """The error bound of each point, and last the rounding error of a determinant."""
    weights: Doubles
    """Times a determinant, these tell which point is furthest out."""
    following: Integers
    """The next point in the same facet's list."""
    terms: Integers
    """Laplace's expansion: minors[target] += sign * entry[vertex, column] * minors[source]."""
    minors: Doubles
    facets: Integers
    planes: Doubles
    """For each facet: its normal, that normal's error, and the height of its furthest point."""
    spare: Integers
    pending: Integers
    visible: Integers
    fresh: Integers


DOUBLES = ("points", "errors", "weights", "minors", "planes")
NOT_INLINED = ("exact_side",)


def run(a: Arrays, operation: int) -> int:
    """Grow the hull until the budget of work is spent. Facets 0 to size - 1 must be a simplex."""
    r, size = a.r, a.r[SIZE]
    if r[SORTED] == 0:
        for facet in range(size):
            lay_plane(a, facet)
            a.fresh[facet] = facet
    while r[SORTED] < r[POINTS] and r[BUDGET] > 0:
        assign(a, r[SORTED], size)
        r[SORTED] += 1
    outcome = PAUSED
    while outcome == PAUSED and r[BUDGET] > 0 and r[EXACT_SIGN] != NO_SIGN:
        outcome = next_point(a) if r[PENDING] else DONE
    return ABORTED if r[EXACT_SIGN] == NO_SIGN else outcome


def field(a: Arrays, facet: int, name: int) -> int:
    width: int = VERTICES + 2 * (a.r[SIZE] - 1)
    return facet * width + name


def neighbour(a: Arrays, facet: int, slot: int) -> int:
    return field(a, facet, VERTICES + a.r[SIZE] - 1 + slot)


def lay_plane(a: Arrays, facet: int) -> None:
    size, vertices = a.r[SIZE], field(a, facet, VERTICES)
    for subset in range(1 << size):
        a.minors[subset] = 1.0 if subset == 0 else 0.0
    for at in range(0, 5 * a.r[TERMS], 5):
        entry = a.points[a.facets[vertices + a.terms[at + 2]] * size + a.terms[at + 3]]
        a.minors[a.terms[at]] += a.terms[at + 1] * entry * a.minors[a.terms[at + 4]]
    error, plane = a.errors[a.r[POINTS]], facet * (size + 2)
    for j in range(size):
        a.planes[plane + j] = a.minors[(1 << size) - 1 - (1 << j)] * (1 - 2 * ((size - 1 - j) & 1))
        error += a.errors[a.facets[vertices + j]] if j < size - 1 else 0.0
    a.planes[plane + size], a.planes[plane + size + 1] = error, -1.0
    a.facets[field(a, facet, OUTSIDE)], a.facets[field(a, facet, SEEN)] = NONE, 0
    a.r[BUDGET] -= 3 * a.r[TERMS] + 100


def height(a: Arrays, facet: int, point: int) -> float:
    """Return a point's height above a facet's plane. Only the sign is exact."""
    size, value = a.r[SIZE], 0.0
    for j in range(size):
        value -= a.planes[facet * (size + 2) + j] * a.points[point * size + j]
    a.r[BUDGET] -= 2 * size
    if abs(value) > 1.01 * (a.planes[facet * (size + 2) + size] + a.errors[point]):
        return value
    return -1e-200 * exact_side(a, facet, point)


def exact_side(a: Arrays, facet: int, point: int) -> int:
    """Find the exact side of a facet on which a point lies, by calling back into Python.

    The sign comes through a register, which a call that was interrupted leaves unset.
    """
    for j in range(a.r[SIZE] - 1):
        if a.facets[field(a, facet, VERTICES + j)] == point:
            return 0
    if a.r[EXACT_SIGN] != NO_SIGN:
        a.r[EXACT_SIGN] = NO_SIGN
        call_back(a.r[PREDICATE], facet, point)
    a.r[BUDGET] -= 10_000
    sign: int = a.r[EXACT_SIGN]
    return 1 if sign == NO_SIGN else sign


def assign(a: Arrays, point: int, count: int) -> None:
    """Assign a point to the first new facet that it lies beyond. With none, it is in the hull."""
    for n in range(count):
        facet = a.fresh[n]
        above = height(a, facet, point)
        if above > 0:
            best = facet * (a.r[SIZE] + 2) + a.r[SIZE] + 1
            a.following[point] = a.facets[field(a, facet, OUTSIDE)]
            a.facets[field(a, facet, OUTSIDE)] = point
            if above * a.weights[point] > a.planes[best]:
                a.planes[best], a.facets[field(a, facet, FURTHEST)] = (
                    above * a.weights[point],
                    point,
                )
            if not a.facets[field(a, facet, QUEUED)]:
                a.facets[field(a, facet, QUEUED)], a.pending[a.r[PENDING]] = 1, facet
                a.r[PENDING] += 1
            return


def next_point(a: Arrays) -> int:
    """Add the furthest point beyond the last pending facet."""
    r, facet = a.r, a.pending[a.r[PENDING] - 1]
    if a.facets[field(a, facet, OUTSIDE)] < 0:
        a.facets[field(a, facet, QUEUED)] = 0
        r[PENDING] -= 1
        return PAUSED
    apex = a.facets[field(a, facet, FURTHEST)]
    seen, ridges, beneath = look_from(a, apex, facet)
    if r[EXACT_SIGN] == NO_SIGN:
        return ABORTED
    if not (beneath or is_beneath_any(a, apex)):
        return NOT_POINTED
    if ridges > r[SPARE] + r[CAPACITY] - r[FACETS]:
        return FULL
    cap_horizon(a, apex, seen)
    for n in range(ridges):
        stitch(a, a.fresh[n], apex)
    for n in range(seen):
        gone = a.visible[n]
        point = a.facets[field(a, gone, OUTSIDE)]
        while point != NONE:
            later = a.following[point]
            assign(a, point, ridges)
            point = later
        a.facets[field(a, gone, OUTSIDE)], a.spare[r[SPARE]] = DEAD, gone
        r[SPARE] += 1
    return PAUSED


def look_from(a: Arrays, apex: int, first: int) -> tuple[int, int, bool]:
    """List the facets that the apex sees. Also count their horizon's ridges."""
    a.r[STAMP] += 1
    a.facets[field(a, first, SEEN)], a.facets[field(a, first, SIDE)] = a.r[STAMP], 1
    a.visible[0], done, seen, ridges, beneath = first, 0, 1, 0, False
    while done < seen:
        for slot in range(a.r[SIZE] - 1):
            other = a.facets[neighbour(a, a.visible[done], slot)]
            if a.facets[field(a, other, SEEN)] != a.r[STAMP]:
                above = height(a, other, apex)
                a.facets[field(a, other, SEEN)] = a.r[STAMP]
                a.facets[field(a, other, SIDE)] = int(above > 0)
                beneath = beneath or above < 0
                if above > 0:
                    a.visible[seen], seen = other, seen + 1
            ridges += 1 - a.facets[field(a, other, SIDE)]
        done += 1
    return seen, ridges, beneath


def is_beneath_any(a: Arrays, apex: int) -> bool:
    """Tell whether the apex lies beneath some facet. If not, adding it would create a line."""
    facet = 0
    while facet < a.r[FACETS]:
        if a.facets[field(a, facet, OUTSIDE)] != DEAD and height(a, facet, apex) < 0:
            return True
        facet += 1
    return False


def is_visible(a: Arrays, facet: int) -> bool:
    return bool(a.facets[field(a, facet, SEEN)] == a.r[STAMP] and a.facets[field(a, facet, SIDE)])


def cap_horizon(a: Arrays, apex: int, seen: int) -> None:
    """Make the new facets, which join the apex to the horizon.

    Each is a visible facet with the apex in the place of one vertex, so it keeps its orientation.
    """
    r, vertices, count = a.r, a.r[SIZE] - 1, 0
    for n in range(seen):
        old = a.visible[n]
        for slot in range(vertices):
            kept = a.facets[neighbour(a, old, slot)]
            if is_visible(a, kept):
                continue
            if r[SPARE]:
                r[SPARE] -= 1
                new = a.spare[r[SPARE]]
            else:
                new, r[FACETS] = r[FACETS], r[FACETS] + 1
            for j in range(vertices):
                vertex = a.facets[field(a, old, VERTICES + j)]
                a.facets[field(a, new, VERTICES + j)] = apex if j == slot else vertex
                a.facets[neighbour(a, new, j)] = kept if j == slot else old
                if a.facets[neighbour(a, kept, j)] == old:
                    a.facets[neighbour(a, kept, j)] = new
            lay_plane(a, new)
            a.facets[neighbour(a, old, slot)], a.fresh[count], count = new, new, count + 1


def stitch(a: Arrays, new: int, apex: int) -> None:
    """Find each new neighbour by turning round the shared vertices, through the visible facets."""
    top = slot_of(a, field(a, new, VERTICES), apex)
    for slot in range(a.r[SIZE] - 1):
        if slot == top:
            continue
        here = a.facets[neighbour(a, new, slot)]
        staying, beyond = (
            a.facets[field(a, here, VERTICES + top)],
            a.facets[neighbour(a, here, slot)],
        )
        while is_visible(a, beyond):
            joined = a.facets[
                field(a, beyond, VERTICES + slot_of(a, neighbour(a, beyond, 0), here))
            ]
            way_on = neighbour(a, beyond, slot_of(a, field(a, beyond, VERTICES), staying))
            here, staying, beyond = beyond, joined, a.facets[way_on]
        a.facets[neighbour(a, new, slot)] = beyond


def slot_of(a: Arrays, first: int, value: int) -> int:
    slot = 0
    while a.facets[first + slot] != value:
        slot += 1
    return slot
