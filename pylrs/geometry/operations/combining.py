"""New sets from two old ones. Each uses the descriptions at hand wherever they will do."""

from collections.abc import Callable
from fractions import Fraction
from itertools import chain

from pylrs import costs
from pylrs.engine.steps import finish, in_one_step
from pylrs.engine.strategy.choice import conversion_method, is_free, question
from pylrs.engine.strategy.portfolio import Method, race
from pylrs.errors import InputError
from pylrs.formats.description import MAX_ROWS, Kind
from pylrs.geometry.affine import Affine
from pylrs.geometry.operations import cayley, maps
from pylrs.geometry.representation import Representation, make_description
from pylrs.lp.support import Support
from pylrs.numeric.homogeneous import Vector, is_direction, is_point, point_sum
from pylrs.numeric.rational import longest_entry, primitive


def require_same_space(P: Representation, Q: Representation) -> None:
    if P.size != Q.size:
        counts = f"{P.size - 1} and {Q.size - 1} coordinates"
        raise InputError(f"the sets have different dimensions: {counts}")


def intersection(P: Representation, Q: Representation) -> Representation:
    return _stacked("H", P, Q)


def convex_hull(P: Representation, Q: Representation) -> Representation:
    """Return the closure of the convex hull of the union."""
    return _stacked("V", P, Q)


def _stacked(kind: Kind, P: Representation, Q: Representation) -> Representation:
    require_same_space(P, Q)
    return P.derived(make_description(kind, P.size, *map(chain, P.sides(kind), Q.sides(kind))))


def minkowski_sum(P: Representation, Q: Representation) -> Representation:
    require_same_space(P, Q)
    counts = {each: len(each.sides("V")[0]) for each in (P, Q)}
    larger, smaller = sorted((P, Q), key=counts.__getitem__, reverse=True)
    if smaller.is_empty or not (P.is_bounded and Q.is_bounded and is_free(P.problem)):
        return _all_sums(P, Q)
    if counts[smaller] == 1:
        ((t, *x),) = smaller.sides("V")[0]
        result = maps.image(larger, Affine.translation([Fraction(entry, t) for entry in x]))
        return result if larger.limits == P.limits else P.derived(result.input)
    bits = max(longest_entry(each.sides("V")[0][-1]) for each in (P, Q))
    cost = counts[P] * counts[Q] * costs.pair_of_vertices(P.size, bits)
    pairs = Method("all pairs of vertices", in_one_step(cost, lambda: _all_sums(P, Q)))
    steps = cayley.minkowski_sum(larger, smaller, P.limits)
    trick = conversion_method("Cayley trick", larger.problem, steps)
    trick.share = lambda: costs.cayley_share(P.size)
    return finish(race(question("Minkowski sum", larger.problem), [pairs, trick]))[0]


def _all_sums(P: Representation, Q: Representation) -> Representation:
    return _paired(P, Q, P.size, point_sum, lambda own, others: own + others)


def product(P: Representation, Q: Representation) -> Representation:
    m, n = P.size - 1, Q.size - 1

    def joined(own: list[Vector], others: list[Vector]) -> list[Vector]:
        return [(*row, *[0] * n) for row in own] + [(b, *[0] * m, *a) for b, *a in others]

    def pair(p: Vector, q: Vector) -> Vector:
        return point_sum(*joined([p], [q]))

    if P.input.kind == Q.input.kind == "V":
        return _paired(P, Q, m + n + 1, pair, joined)
    return P.derived(make_description("H", m + n + 1, *map(joined, P.sides("H"), Q.sides("H"))))


def _paired(
    P: Representation,
    Q: Representation,
    size: int,
    pair: Callable[[Vector, Vector], Vector],
    joined: Callable[[list[Vector], list[Vector]], list[Vector]],
) -> Representation:
    """Make a set with a point for each pair of points, and with the directions of both."""
    sides = [each.sides("V") for each in (P, Q)]
    if len(sides[0][0]) * len(sides[1][0]) > costs.PAIRS_WORTH_SIFTING:
        sides = [(each.minimal("V"), each.linearity("V")) for each in (P, Q)]
    own, others = ([*filter(is_point, rows)] for rows, _ in sides)
    if (count := len(own) * len(others)) > MAX_ROWS:
        raise InputError(f"the sets have {count:,} pairs of vertices; the limit is {MAX_ROWS:,}")
    if not count:
        return P.derived(make_description("V", size, [], []))
    points = [pair(p, q) for p in own for q in others]
    rays = joined(*([*filter(is_direction, rows)] for rows, _ in sides))
    return P.derived(
        make_description("V", size, points + rays, joined(*(lines for _, lines in sides)))
    )


def minkowski_difference(P: Representation, Q: Representation) -> Representation:
    """Find all x for which x + Q lies in P, by tightening each row by Q's support."""
    require_same_space(P, Q)
    support, moved = Support(Q.input), []
    for row in [] if Q.is_empty else P.one_sided("H"):
        if (least := support.least(row)).status == "unbounded":
            return P.derived(make_description("V", P.size, [], []))
        moved.append(primitive([least.value, *row[1:]]))
    return P.derived(make_description("H", P.size, moved, []))
