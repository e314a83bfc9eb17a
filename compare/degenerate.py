"""Degenerate polytopes from their definitions, to go with the public files."""

import random
from itertools import combinations, permutations, product

from pylrs.formats.description import Description


def _points(points) -> Description:
    rows = [(1, *map(int, point)) for point in dict.fromkeys(map(tuple, points))]
    return Description("V", len(rows[0]), rows)


def cuts(n: int) -> Description:
    sides = [(0, *side) for side in product((0, 1), repeat=n - 1)]
    return _points([s[i] ^ s[j] for i, j in combinations(range(n), 2)] for s in sides)


def three_party_correlations(*settings: int) -> Description:
    """The full correlations of three parties with two outcomes each."""
    strategies = product(*(product((1, -1), repeat=k) for k in settings))
    return _points([a * b * c for a, b, c in product(*each)] for each in strategies)


def directed_tours(n: int) -> Description:
    tours = ({*zip((0, *p), (*p, 0))} for p in permutations(range(1, n)))
    return _points([arc in tour for arc in permutations(range(n), 2)] for tour in tours)


def matchings(n: int) -> Description:
    edges = list(combinations(range(n), 2))
    sets = (s for k in range(n // 2 + 1) for s in combinations(edges, k))
    disjoint = (s for s in sets if len({v for edge in s for v in edge}) == 2 * len(s))
    return _points([edge in chosen for edge in edges] for chosen in disjoint)


def knapsack(d: int) -> Description:
    weights = random.Random(0).choices(range(5, 60), k=d)
    fitting = (
        x
        for x in product((0, 1), repeat=d)
        if 2 * sum(map(int.__mul__, x, weights)) <= sum(weights)
    )
    return _points(fitting)


def corner_sums(n: int, d: int) -> Description:
    rng = random.Random(0)
    columns = [[rng.randint(-9, 9) for _ in range(n)] for _ in range(d)]
    signs = product((1, -1), repeat=n)
    return _points([sum(map(int.__mul__, s, column)) for column in columns] for s in signs)


def metric_cone(n: int) -> Description:
    pairs = list(combinations(range(n), 2))
    triangles = ([*combinations(triple, 2)] for triple in combinations(range(n), 3))
    rows = [
        (0, *((pair in sides) - 2 * (pair == long) for pair in pairs))
        for sides in triangles
        for long in sides
    ]
    return Description("H", len(pairs) + 1, rows)


def flux_cone(reactions: int, metabolites: int) -> Description:
    rng = random.Random(1)
    S = [[0] * (reactions + 1) for _ in range(metabolites)]
    for j in range(1, reactions + 1):
        for i, x in zip(rng.sample(range(metabolites), 3), (-1, 1, rng.choice([-1, 0, 0, 1]))):
            S[i][j] = x
    signs = [tuple(int(j == k) for j in range(reactions + 1)) for k in range(1, reactions + 1)]
    return Description("H", reactions + 1, [*map(tuple, S), *signs], frozenset(range(metabolites)))


def no_signalling(m: int, n: int) -> Description:
    """Two parties with two outcomes, in correlators: each probability is nonnegative."""
    rows = []
    for x, y, a, b in product(range(m), range(n), (1, -1), (1, -1)):
        row = [1] + [0] * (m + n + m * n)
        row[1 + x], row[1 + m + y], row[1 + m + n + n * x + y] = a, b, a * b
        rows.append(tuple(row))
    return Description("H", len(rows[0]), rows)


FAMILIES = {
    "cuts-6": lambda: cuts(6),
    "correlations-3-3-2": lambda: three_party_correlations(3, 3, 2),
    "directed-tours-5": lambda: directed_tours(5),
    "matchings-8": lambda: matchings(8),
    "knapsack-12": lambda: knapsack(12),
    "corner-sums-12-6": lambda: corner_sums(12, 6),
    "metric-cone-7": lambda: metric_cone(7),
    "flux-cone-50": lambda: flux_cone(50, 24),
    "no-signalling-3-4": lambda: no_signalling(3, 4),
}
