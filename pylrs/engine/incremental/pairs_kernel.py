"""One step of the double description method, on flat arrays.

Like `reverse.search`, this runs as it stands and is also compiled. A ray is a row of doubles and
the set of inserted rows that are tight on it. The doubles are the ray itself while it is `small`,
and otherwise a rounded multiple; what they cannot settle is left to the caller.

Two rays are adjacent if no third is tight on all the rows that they share. Such a third ray shares
as many rows with either, so it is among the candidates that one search of a bit pattern tree finds
(Terzer and Stelling 2008).
"""

from typing import NamedTuple

from pylrs.engine.compiled.memory import Doubles, Integers
from pylrs.engine.compiled.primitives import WORD_BITS, ones, trailing_zeros
from pylrs.linalg.filter import EXACT_BELOW, error_bound

CLASSIFY, BUILD_TREES, SEARCH, COMBINE, COMPACT = range(5)

# The shared registers: the cone, the row being inserted, and the tree.
SIZE, RANK, RAYS, STRIDE, BITS, ROW_IS_SMALL, NEGATIVE, POSITIVE, LISTED = range(9)
WIDTH, QUERIES, PARTNER_SIGN, SECOND_ROOT, WORK = range(9, 14)
SHARED_REGISTERS = 14

# Those of one thread.
NEXT, LAST, PAIRS, ROOM, BUDGET, SPENT = range(6)
OWN_REGISTERS = 6

DOUBTFUL, EVERY_RAY = 2, 2
"""In the place of a ray's sign, and of the partners' sign."""

LEAF = 16
FEW_QUERIES = 12
"""Up to this many queries are answered sooner without a tree."""

FIRST, END, CHILD = range(3)
NOT_EXACT = float("nan")


class Arrays(NamedTuple):
    r: Integers
    row: Doubles
    rays: Doubles
    small: Integers
    tight: Integers
    values: Doubles
    """The value of the new row on each ray, or NaN if doubles do not hold it exactly."""
    signs: Integers
    listed: Integers
    """Rays that the caller must see to."""
    queries: Integers
    words: Integers
    """The words in which some query has a bit, and behind them the union of the queries."""
    members: Integers
    """The rays in the tree, in its order."""
    sets: Integers
    """Their tight rows, in those words alone."""
    nodes: Integers
    unions: Integers
    # The rest belongs to one thread.
    own: Integers
    query: Integers
    stack: Integers
    found: Integers
    counts: Integers
    ranked: Integers
    maximal: Integers
    pairs: Integers


DOUBLES = ("row", "rays", "values")
NOT_INLINED = ("combine", "build_tree", "gcd")


def run(a: Arrays, operation: int) -> int:
    if operation == CLASSIFY:
        classify(a)
    elif operation == BUILD_TREES:
        build_trees(a)
    elif operation == SEARCH:
        search(a)
    elif operation == COMBINE:
        combine(a)
    else:
        compact(a)
    return 0


def classify(a: Arrays) -> None:
    """Find the sign of the new row on each ray, and list the rays on which doubles cannot tell."""
    size, negative, positive, listed = a.r[SIZE], 0, 0, 0
    for i in range(a.r[RAYS]):
        value = terms = 0.0
        for j in range(size):
            term = a.row[j] * a.rays[i * size + j]
            value, terms = value + term, terms + abs(term)
        exact = a.small[i] != 0 and a.r[ROW_IS_SMALL] != 0 and terms < EXACT_BELOW
        a.values[i] = value if exact else NOT_EXACT
        if exact or abs(value) > error_bound(size, terms, EXACT_BELOW):
            a.signs[i] = int(value > 0) - int(value < 0)
            negative, positive = negative + int(value < 0), positive + int(value > 0)
        else:
            a.signs[i], a.listed[listed], listed = DOUBTFUL, i, listed + 1
    a.r[NEGATIVE], a.r[POSITIVE], a.r[LISTED] = negative, positive, listed
    a.r[WORK] += a.r[RAYS] * (size + 2)


def build_trees(a: Arrays) -> None:
    """Build two bit-pattern trees of the rays near any query: of its partners, and of the rest."""
    partner, stride, width = a.r[PARTNER_SIGN], a.r[STRIDE], gather_queries(a)
    partners, others = 0, a.r[RAYS]
    for i in range(a.r[RAYS]):
        shared = 0
        for w in range(width):
            shared += ones(a.tight[i * stride + a.words[w]] & a.words[stride + w])
        if shared < a.r[RANK] - 2:
            continue
        if partner == EVERY_RAY or a.signs[i] == partner:
            a.members[partners], partners = i, partners + 1
        else:
            a.members[others - 1], others = i, others - 1
    a.r[SECOND_ROOT] = build_tree(a, 0, 0, partners)
    nodes = build_tree(a, a.r[SECOND_ROOT], others, a.r[RAYS])
    for node in range(nodes - 1, -1, -1):
        fill(a, node)
    a.r[WORK] += (a.r[RAYS] + 2 * (partners + a.r[RAYS] - others)) * (width + 1)


def gather_queries(a: Arrays) -> int:
    stride, count, width = a.r[STRIDE], 0, 0
    for i in range(a.r[RAYS]):
        if a.r[PARTNER_SIGN] == EVERY_RAY or a.signs[i] == -a.r[PARTNER_SIGN]:
            a.queries[count], count = i, count + 1
    for w in range((a.r[BITS] + WORD_BITS - 1) // WORD_BITS):
        union = 0
        for k in range(count):
            union |= a.tight[a.queries[k] * stride + w]
        if union:
            a.words[width], a.words[stride + width], width = w, union, width + 1
    a.r[QUERIES], a.r[WIDTH] = count, width
    return width


def build_tree(a: Arrays, root: int, first: int, end: int) -> int:
    """Split members[first:end] by one row after another. Returns the next free node."""
    a.nodes[3 * root + FIRST], a.nodes[3 * root + END] = first, end
    node, free = root, root + 1
    while node < free:
        first, end = a.nodes[3 * node + FIRST], a.nodes[3 * node + END]
        a.nodes[3 * node + CHILD] = 0
        if end - first > LEAF and a.r[QUERIES] > FEW_QUERIES:
            middle = split(a, first, end)
            a.nodes[3 * node + CHILD] = free
            a.nodes[3 * free + FIRST], a.nodes[3 * free + END] = first, middle
            a.nodes[3 * free + 3 + FIRST], a.nodes[3 * free + 3 + END] = middle, end
            free += 2
        node += 1
    return free


def split(a: Arrays, first: int, end: int) -> int:
    """Split a node of a tree by the row that divides a sample of its rays most evenly."""
    stride, width, count = a.r[STRIDE], a.r[WIDTH], end - first
    best_word = best_bit = best_score = 0
    for trial in range(6 if width else 0):
        one = a.members[first + trial * count // 12] * stride
        other = a.members[end - 1 - trial * count // 13] * stride
        w, differing = (first + 7 * trial) % width, 0
        for _ in range(width):
            w = w + 1 if w + 1 < width else 0
            differing = (a.tight[one + a.words[w]] ^ a.tight[other + a.words[w]]) & a.words[
                stride + w
            ]
            if differing:
                break
        if not differing:
            continue
        shift = (first + 11 * trial) % WORD_BITS
        bit = (
            shift + trailing_zeros(differing >> shift)
            if differing >> shift
            else trailing_zeros(differing)
        )
        having = 0
        for k in range(LEAF):
            having += a.tight[a.members[first + k * count // LEAF] * stride + a.words[w]] >> bit & 1
        if 1 + min(having, LEAF - having) > best_score:
            best_word, best_bit, best_score = a.words[w], bit, 1 + min(having, LEAF - having)
    middle = first
    for k in range(first, end):
        member = a.members[k]
        a.members[k], a.members[middle] = a.members[middle], member
        middle += a.tight[member * stride + best_word] >> best_bit & 1
    a.r[WORK] += 3 * count + 250
    return middle if first < middle < end else first + count // 2


def fill(a: Arrays, node: int) -> None:
    """Compute the union of the tight sets below a node, given those of its children."""
    width, child = a.r[WIDTH], a.nodes[3 * node + CHILD]
    for w in range(width):
        if child:
            a.unions[node * width + w] = (
                a.unions[child * width + w] | a.unions[(child + 1) * width + w]
            )
        else:
            a.unions[node * width + w] = 0
    for k in range(a.nodes[3 * node + FIRST], 0 if child else a.nodes[3 * node + END]):
        at = a.members[k] * a.r[STRIDE]
        for w in range(width):
            a.sets[k * width + w] = word = a.tight[at + a.words[w]]
            a.unions[node * width + w] |= word


def search(a: Arrays) -> None:
    """List the pairs of a query and an adjacent partner, until the budget or the room runs out."""
    own, width = a.own, a.r[WIDTH]
    while (
        own[NEXT] < own[LAST] and own[SPENT] < own[BUDGET] and own[PAIRS] + a.r[RAYS] <= own[ROOM]
    ):
        # With a constant width the compiler drops the innermost loops.
        if width == 1:
            list_adjacent(a, a.queries[own[NEXT]], 1)
        elif width == 2:
            list_adjacent(a, a.queries[own[NEXT]], 2)
        else:
            list_adjacent(a, a.queries[own[NEXT]], width)
        own[NEXT] += 1


def list_adjacent(a: Arrays, ray: int, width: int) -> None:
    rows = 0
    for w in range(width):
        a.query[w] = a.tight[ray * a.r[STRIDE] + a.words[w]]
        rows += ones(a.query[w])
    partners = candidates(a, ray, 0, 0, width)
    if rows == a.r[RANK] - 1:  # its tight rows are independent, so any rank - 2 of them are an edge
        for k in range(partners):
            emit(a, ray, a.members[a.found[k]])
    elif partners:
        count = candidates(a, ray, a.r[SECOND_ROOT], partners, width)
        keep_maximal(a, ray, partners, count, rows, width)


def candidates(a: Arrays, ray: int, root: int, count: int, width: int) -> int:
    """Append the members that share at least rank - 2 rows with the query."""
    needed, depth, visited = a.r[RANK] - 2, 1, 0
    a.stack[0] = root
    while depth:
        depth -= 1
        node = a.stack[depth]
        visited += 4
        if shared_rows(a.query, a.unions, node * width, width) < needed:
            continue
        child = a.nodes[3 * node + CHILD]
        if child:
            a.stack[depth], a.stack[depth + 1] = child + 1, child
            depth += 2
            continue
        first, end = a.nodes[3 * node + FIRST], a.nodes[3 * node + END]
        visited += end - first
        for k in range(first, end):
            shared = shared_rows(a.query, a.sets, k * width, width)
            a.found[count], a.counts[count] = k, shared
            count += int(shared >= needed) & int(a.members[k] != ray)
    a.own[SPENT] += visited * (width + 2) // 2
    return count


def shared_rows(query: Integers, sets: Integers, at: int, width: int) -> int:
    total = 0
    for w in range(width):
        total += ones(query[w] & sets[at + w])
    return total


def keep_maximal(a: Arrays, ray: int, partners: int, count: int, rows: int, width: int) -> None:
    """Keep the partners whose shared tight set is maximal, since those are adjacent to the ray.

    A set that another contains lies within a maximal one, which is larger and so came first.
    """
    last_partner, kept, tests = rank_by_size(a, partners, count, rows), 0, 0
    for place in range(last_partner + 1):
        k = a.ranked[place]
        at, holder = a.found[k] * width, 0
        while holder < kept and not is_inside(a, at, a.maximal[holder], width):
            holder += 1
        tests += holder + 4
        if holder == kept:
            a.maximal[kept], kept = at, kept + 1
            if k < partners:
                emit(a, ray, a.members[a.found[k]])
        elif holder:  # a set that holds one tends to hold others
            a.maximal[holder], a.maximal[holder // 2] = a.maximal[holder // 2], a.maximal[holder]
    a.own[SPENT] += tests * min(width, 3) + (last_partner + 1) * width + 4 * count + rows


def is_inside(a: Arrays, at: int, holder: int, width: int) -> bool:
    w = 0
    while w < width and not a.query[w] & a.sets[at + w] & ~a.sets[holder + w]:
        w += 1
    return w == width


def rank_by_size(a: Arrays, partners: int, count: int, rows: int) -> int:
    """Sort the shared sets by size, the largest first, and return the place of the last partner."""
    starts, last_partner = a.stack, 0
    for missing in range(rows + 2):
        starts[missing] = 0
    for k in range(count):
        starts[rows - a.counts[k] + 1] += 1
    for missing in range(rows):
        starts[missing + 1] += starts[missing]
    for k in range(count):
        place = starts[rows - a.counts[k]]
        a.ranked[place], starts[rows - a.counts[k]] = k, place + 1
        if k < partners:
            last_partner = max(last_partner, place)
    return last_partner


def emit(a: Arrays, ray: int, partner: int) -> None:
    a.pairs[2 * a.own[PAIRS]], a.pairs[2 * a.own[PAIRS] + 1] = ray, partner
    a.own[PAIRS] += 1


def combine(a: Arrays) -> None:
    """Append a ray for each pair. The pairs whose numbers are too long are listed."""
    stride, listed = a.r[STRIDE], 0
    for k in range(a.own[PAIRS]):
        one, other, new = a.pairs[2 * k], a.pairs[2 * k + 1], a.r[RAYS] + k
        for w in range(stride):
            a.tight[new * stride + w] = a.tight[one * stride + w] & a.tight[other * stride + w]
        a.signs[new], a.small[new] = 0, int(combine_rays(a, one, other, new))
        if not a.small[new]:
            a.listed[listed], listed = k, listed + 1
    a.r[RAYS], a.r[LISTED] = a.r[RAYS] + a.own[PAIRS], listed
    a.r[WORK] += a.own[PAIRS] * (stride + 8 * a.r[SIZE] + 20)


def combine_rays(a: Arrays, one: int, other: int, new: int) -> bool:
    """Compute the ray where an edge meets the new row, in coprime whole numbers.

    Return False if doubles cannot hold those numbers.
    """
    size, p, q = a.r[SIZE], abs(a.values[other]), abs(a.values[one])
    if not p + q > 0:
        return False
    common = gcd(int(p), int(q))
    p, q, divisor = p / common, q / common, 0
    for j in range(size):
        x, y = p * a.rays[one * size + j], q * a.rays[other * size + j]
        if abs(x) + abs(y) >= EXACT_BELOW:
            return False
        a.rays[new * size + j] = x + y
        if divisor != 1:
            divisor = gcd(int(abs(x + y)), divisor)
    for j in range(size if divisor > 1 else 0):
        a.rays[new * size + j] /= divisor
    return True


def gcd(x: int, y: int) -> int:
    while y:
        x, y = y, x % y
    return x


def compact(a: Arrays) -> None:
    """Mark the row where it is tight, and fill each cut ray's place with the last ray.

    `listed` gets each move of a ray that is not small, as its old and its new place.
    """
    size, stride, count, listed = a.r[SIZE], a.r[STRIDE], a.r[RAYS], 0
    word, bit = a.r[BITS] // WORD_BITS, 1 << a.r[BITS] % WORD_BITS
    for i in range(count - 1, -1, -1):
        if a.signs[i] == 0:
            a.tight[i * stride + word] |= bit
        elif a.signs[i] < 0:
            count -= 1
            for j in range(size):
                a.rays[i * size + j] = a.rays[count * size + j]
            for w in range(stride):
                a.tight[i * stride + w] = a.tight[count * stride + w]
            if not (a.small[i] and a.small[count]):
                a.listed[listed], a.listed[listed + 1], listed = count, i, listed + 2
            a.small[i] = a.small[count]
    a.r[WORK] += a.r[RAYS] + (a.r[RAYS] - count) * (size + stride)
    a.r[RAYS], a.r[BITS], a.r[LISTED] = count, a.r[BITS] + 1, listed
