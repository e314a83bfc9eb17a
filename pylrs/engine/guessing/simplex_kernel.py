"""The primal simplex method in doubles, on flat arrays. It runs as it stands and is also compiled.

It minimises c.y over {y : rows.y + offsets >= 0, height.y = 1}, from a point of that set. Each slot
of the basis holds a row that is zero at the point, or is FREE. So a start from within the set needs
no first phase: the method goes downhill from face to face until no slot is free.

Column b of `edges` is the direction that raises the row of slot b by 1, and keeps the others. Slot
0 belongs to the height. The entering edge is the steepest (Goldfarb and Reid 1977).
"""

from typing import NamedTuple

from pylrs.engine.compiled.memory import Doubles, Integers
from pylrs.engine.compiled.primitives import add_scaled, add_squares

SIZE, ROWS, STRIDE, PIVOTS, LAST_PIVOT = range(5)
REGISTERS = 5

OPTIMAL, LOW_ENOUGH, UNBOUNDED, PAUSED = range(4)

AT_A_VERTEX, ANYWHERE = range(2)
"""Where the method may stop once the objective is low enough."""

FREE = -1
FLAT = 1e-11
"""A slope of the objective, or of a row, that counts as zero."""
LEAST_SLACK = 1e-13
"""Every step gets some length, which guards against cycling (Gill et al. 1989)."""
FAR = 1e9
"""A longer step counts as unbounded."""
BLOCK = 2048
"""So many rates stay in the L1 cache while they are summed."""


class Arrays(NamedTuple):
    r: Integers
    basis: Integers
    columns: Doubles
    """The rows, transposed: coordinate j of row i is at j * STRIDE + i."""
    slacks: Doubles
    rates: Doubles
    edges: Doubles
    point: Doubles
    direction: Doubles
    objective: Doubles
    """It ends with the value that is low enough."""
    slopes: Doubles
    squares: Doubles
    products: Doubles


DOUBLES = Arrays._fields[2:]
NOT_INLINED = ()
HAS_VECTOR_LOOPS = True


def run(a: Arrays, stop: int) -> int:
    size = a.r[SIZE]
    while a.r[PIVOTS] < a.r[LAST_PIVOT]:
        value, free = 0.0, 0
        for j in range(size):
            value += a.objective[j] * a.point[j]
            free += int(j > 0 and a.basis[j] == FREE)
        if value < a.objective[size] and (stop == ANYWHERE or not free):
            return LOW_ENOUGH
        price(a)
        slot = steepest(a) if not free else 0
        if not (slot or free):
            return OPTIMAL
        choose_direction(a, slot)
        row = move(a)
        if row < 0:
            return UNBOUNDED
        pivot(a, slot, row)
        a.r[PIVOTS] += 1
    return PAUSED


def price(a: Arrays) -> None:
    """Compute the objective's slope along each edge, and each edge's squared length."""
    size = a.r[SIZE]
    for b in range(size):
        a.slopes[b] = a.squares[b] = 0.0
    for j in range(size):
        add_scaled(a.slopes, 0, a.edges, j * size, a.objective[j], size)
        add_squares(a.squares, a.edges, j * size, size)


def steepest(a: Arrays) -> int:
    """Return the slot whose edge falls most steeply, or 0 if none falls."""
    best, slot = FLAT * FLAT, 0
    for b in range(1, a.r[SIZE]):
        if a.slopes[b] < 0 and a.slopes[b] * a.slopes[b] > best * a.squares[b]:
            best, slot = a.slopes[b] * a.slopes[b] / a.squares[b], b
    return slot


def choose_direction(a: Arrays, slot: int) -> None:
    """Take the slot's edge, or for 0 a falling sum of the free edges. Its largest entry is 1."""
    size, largest = a.r[SIZE], 0.0
    if not slot:
        slope, last_free = 0.0, 0
        for b in range(1, size):
            is_free = a.basis[b] == FREE and a.squares[b] > 0
            a.products[b] = -a.slopes[b] / a.squares[b] if is_free else 0.0
            slope -= a.products[b] * a.slopes[b]
            last_free = b if is_free else last_free
        if not slope > FLAT * FLAT:  # The face is level, so any of its vertices will do.
            slot = last_free
    for j in range(size):
        entry = a.edges[j * size + slot] if slot else 0.0
        for b in range(1, 0 if slot else size):
            entry += a.products[b] * a.edges[j * size + b]
        a.direction[j], largest = entry, max(largest, abs(entry))
    for j in range(size if largest > 0 else 0):
        a.direction[j] /= largest


def move(a: Arrays) -> int:
    """Go in the direction until a row blocks the way, and return that row, or -1 if none does."""
    count, step, row = a.r[ROWS], FAR, -1
    for first in range(0, count, BLOCK):
        end = min(count, first + BLOCK)
        for i in range(first, end):
            a.rates[i] = 0.0
        for j in range(a.r[SIZE]):
            at = j * a.r[STRIDE] + first
            add_scaled(a.rates, first, a.columns, at, a.direction[j], end - first)
        for i in range(first, end):
            # One test that seldom holds is far quicker than a test of the rate's sign before it.
            if max(LEAST_SLACK, a.slacks[i]) + (a.rates[i] + FLAT) * step < 0:
                step, row = max(LEAST_SLACK, a.slacks[i]) / -a.rates[i], i
    if row >= 0:
        add_scaled(a.slacks, 0, a.rates, 0, step, count)
        add_scaled(a.point, 0, a.direction, 0, step, a.r[SIZE])
        a.slacks[row] = 0.0
    return row


def pivot(a: Arrays, slot: int, row: int) -> None:
    """Put the row into the slot, or for 0 into the free slot that gives the best pivot."""
    size = a.r[SIZE]
    for b in range(size):
        a.products[b] = 0.0
    for j in range(size):
        add_scaled(a.products, 0, a.edges, j * size, a.columns[j * a.r[STRIDE] + row], size)
    best = 0.0
    for b in range(1, 0 if slot else size):
        if a.basis[b] == FREE and a.products[b] * a.products[b] > best * a.squares[b]:
            best, slot = a.products[b] * a.products[b] / max(a.squares[b], FLAT * FLAT), b
    if slot and a.products[slot] != 0:
        for j in range(size):
            entry = a.edges[j * size + slot] / a.products[slot]
            add_scaled(a.edges, j * size, a.products, 0, -entry, size)
            a.edges[j * size + slot] = entry
        a.basis[slot] = row
