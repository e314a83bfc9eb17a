"""The thresholds and cost formulas by which pylrs chooses a method.

None can change an answer, but those for certificates can refuse one as too large.

The unit of work is a nanosecond on the benchmarks' machine, with compiled kernels. The values are
fitted to those benchmarks, and not derived. Work is counted, so a choice is the same on every
machine, with one exception: the time that a method loses to a kernel that is not yet compiled is
measured. Only ratios matter, and a factor of two in any of them changes little.

Brackets name the module of `compare` whose figures need the value, and the input that shows it.
Throughout, `size` is the length of a row: the number of coordinates plus one.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

SECOND, MILLISECOND = 10**9, 10**6

# When a library repays the time that it takes to load.

COLUMNS_WORTH_FLINT_PIVOTS, COLUMNS_WORTH_FLINT_PRODUCTS = 64, 32
"""[lp_exact: fluxes]"""

ENTRIES_WORTH_NUMPY = 20_000
"""From this size on, one LP filters its rows in NumPy. [speed: mit.ine]"""

ENTRIES_WORTH_NUMPY_FOR_MANY_LPS = 600
"""The same limit where there is an LP for each row. [lp_exact: fluxes]"""

ROWS_WORTH_A_FILTER = 40
"""With fewer rows, exact scalar products are quicker than a call of NumPy."""

ENTRIES_WORTH_HIGHS_FOR_EMPTINESS = 3_000
"""From this size on, HiGHS tests an input in doubles, which need not be made exact. [clouds]"""

ENTRIES_WORTH_HIGHS_FOR_BOUNDEDNESS = 30_000
"""[lp_exact: fluxes]"""

ENTRIES_WORTH_HIGHS_FOR_A_GUESS = 500
"""Up to this size, Kriz's method guesses a basis sooner than HiGHS can be loaded. [lp_speed]"""


def refinements(rows: int, columns: int) -> int:
    """Return how often to refine a guess. Each round costs about an exact pivot. [lp_exact]"""
    return 12 if rows * columns > ENTRIES_WORTH_HIGHS_FOR_A_GUESS else 0


def interior_is_worth_guessing(rows: int, rank: int) -> bool:
    """Tell whether doubles should guess an interior point. [lp_exact: fluxes]

    The exact way takes about `rank` pivots of rows * rank products each.
    """
    return rank > COLUMNS_WORTH_FLINT_PRODUCTS and rows * rank**2 > 500_000


def redundancy_is_worth_guessing(rows: int, rank: int) -> bool:
    """Tell whether doubles should guess the LP of each row in `redund`. [lp_exact: fluxes]"""
    return (rows * rank) ** 2 >= 400_000


# The size of a result.


def most_rays(rows: int, size: int) -> int:
    """Bound the extreme rays of a cone with so many rows, by the upper bound theorem."""
    d = size - 1
    if rows <= size or d < 2:
        return rows
    return math.comb(rows - (d + 1) // 2, d // 2) + math.comb(rows - d // 2 - 1, (d + 1) // 2 - 1)


def worst_case_conversion(rows: int, size: int) -> int:
    """Bound the cost of a conversion: preparing the rows, and then every possible ray in Python."""
    return preparation(rows, size, 0) + 20_000 * size * most_rays(rows, size)


def preparation(rows: int, size: int, bits: int) -> int:
    """Return the cost of preparing a cone with entries of so many bits. [everyday: diff]"""
    return rows * size**2 * (200 + 20 * (size * bits // 64) ** 2)


# Methods that need no race.

SAMPLE_ROWS = 2_000
"""This many rows are enough to show the shape of a cloud of points. [clouds]"""

QUICKHULL_BEATS_PREPARING, QUICKHULL_BEATS_CLARKSON, QUICKHULL_BEATS_A_RACE = 4, 6, 9
"""The longest rows for which that holds. In more dimensions a hull may dwarf its input. [clouds]"""

QUICKHULL_ALWAYS_GOES_ON = 4
"""With longer rows than this, many ties mean a huge triangulation. [speed: cube12.ext]"""


def is_small(rows: int, size: int) -> bool:
    """Tell whether Motzkin's method is done before another could be set up. [everyday]"""
    return size <= 8 and rows * most_rays(rows, size) <= 600


def suits_quickhull(rows: int, size: int, in_doubles: bool) -> bool:
    """Tell whether to use Quickhull. With few rows, pivots beat its exact normals. [clouds]"""
    if in_doubles and size <= 5:
        return 3 <= size <= rows
    return size >= 3 and rows >= (100 if size <= 5 else 500 if size <= 7 else 1000)


def has_too_many_ties(exact_tests: int, terms: int, rows: int) -> bool:
    """Tell whether Quickhull should give up, after so many exact determinants. [speed: mit.ine]"""
    return exact_tests * terms > 20_000 + 30 * rows


# Turns.

COMPILED_ROUND, PYTHON_ROUND = 20 * MILLISECOND, MILLISECOND // 10
"""The work in one call of a kernel, and so the delay after Ctrl-C."""


def shortest_turn(work_so_far: int) -> int:
    """Return the least work of a turn, so that little time goes on choosing the next method."""
    return max(300_000, work_so_far // 50)


def bases_in_a_turn(bases_so_far: int, work_so_far: int) -> int:
    """Return how many bases the search visits in a turn: a few at first, and up to one round."""
    in_a_round = COMPILED_ROUND * (1 + bases_so_far) // (1 + work_so_far)
    return max(2, min(in_a_round, max(5, bases_so_far // 4)))


# Reverse search.

TIE, TIE_IN_PYTHON = 25, 2_500
"""The cost of a tie, for each column and each basic variable that is zero. [speed: bv6.ine]"""

WORK_BESIDE_A_CLUSTER = 10 * SECOND
"""What the other methods may do before a search that looks degenerate goes to a cluster."""

BASES_IN_A_TRIAL = 300

PATHS_IN_AN_ESTIMATE = 64


def seconds_before_threads(were_asked_for: bool) -> float:
    """Return how long a search runs alone: about as long as threads take to start. [scaling]"""
    return 0.01 if were_asked_for else 0.15


def is_degenerate(bases: int, rays: int) -> bool:
    return bases > 20 * (1 + rays)


def setting_up_a_search(rows: int, rank: int, size: int) -> int:
    """Return the cost of the first LP and the first dictionary. [speed: prodst62.ext]"""
    return rows * rank * (300 + 60 * size + rows)


def basis(entries: int, limbs: int) -> float:
    """Return the cost of a step on a dictionary of so many entries. [speed: h-64 to h-1024]"""
    return 200 + entries * (0.5 if limbs == 1 else 2 + limbs**2)


def basis_in_python(entries: int, limbs: int) -> float:
    return 100_000 + entries * (300 + 20 * limbs**2)


def search_share(work_per_ray: float, size: int, bits: int) -> float:
    """Return reverse search's share of the time, which falls as its work per ray rises.

    [speed: fq48-19.ine, mit.ine]
    """
    even = 300_000
    if bits > 40:  # Double description then combines its rays in Python.
        even += 30 * size * (800 + bits**2 // 100)
    return max(1 / 32, (even / work_per_ray) ** 3)


def is_much_to_hold(rays: int, size_in_bytes: int) -> bool:
    """Tell whether a leading search should go on alone, and stop keeping its rows. [scaling]"""
    return rays > 50_000 or size_in_bytes > 2**23


# Double description.


class Stage(NamedTuple):
    """An order of insertion, after one of its rows."""

    work: int
    rays: int


History = Sequence[Stage]

INSERTING_A_ROW = 25_000
READING_A_RAY = 2_000

SETTING_UP_ANOTHER_ORDER = 750_000
"""A head start, so that the first order settles small inputs alone. [speed: cuts-6]"""

WORDS_WORTH_THREADS = 500_000
"""A batch of adjacency tests uses threads once its tight sets have this many words. [scaling]"""


def first_simplex(rank: int, bits: int) -> int:
    """Return the cost of inverting the rows of the first simplex. [everyday: polygon]"""
    return rank**3 * (200 + bits)


def exact_sign(size: int) -> int:
    return 1000 + 100 * size


def exact_ray(size: int, bits: int) -> int:
    """Return the cost of combining two rays in Python, with factors of so many bits together."""
    return 4000 + size * (400 + bits**2 // 400)


def order_share(orders: Sequence[History], own: History) -> float:
    """Return the share of an order of insertion. [ablation]

    The order that has inserted more rows has the share 1. The other is compared with it at the same
    row.
    """
    leader, rows = max(orders, key=len), len(own)
    if leader is own:
        return 1
    if not rows:
        return 1 / 4
    recent = [[stage.rays for stage in each[rows - 8 : rows]] for each in (leader, own)]
    if rows >= 8 and recent[0] == recent[1]:  # By a symmetry it probably mirrors the leader.
        return 1 / 100
    mine, leaders = own[-1], leader[rows - 1]
    return min(2, (1 + leaders.rays) / (1 + mine.rays) * (leaders.work / mine.work) ** 3 / 4)


# The convex hull method.

SETTING_UP_AN_ORACLE = 20 * MILLISECOND
"""A head start for a conversion, so that it settles small sets alone. [projection]"""

LOADING_LIBRARIES = 100 * MILLISECOND
"""NumPy and FLINT, which a conversion otherwise does without."""

LEAST_SHARE = 1 / 32
"""A method keeps this much however bad its forecast is, since a forecast can be wrong."""

POINTS_BETWEEN_READINGS = 20
"""After so many new points, most facets of the inner hull are gone. [projection]"""


def most_rays_for_convex_hull_method(rows: int, rank: int) -> int:
    """Return the most rays with which the method can still win. [races: ordering6.ext]"""
    return 3 * rows // 2 if rows > 3 * rank else 0


def work_left(history: History, insertions: float) -> float:
    """Forecast the work of so many more insertions, from that of the last quarter."""
    if len(history) < 2:
        return 0
    recent = 1 + len(history) // 4
    return (history[-1].work - history[-1 - recent].work) / recent * max(0, insertions)


def total_of_double_description(leader: History, rows: int) -> float:
    """Forecast the whole work of the leading order, which has so many rows to insert. [races]

    It is weighted by how far the rays outnumber the rows, and lowered once they fall.
    """
    if not leader:
        return 0
    work, rays = leader[-1]
    peak = max(rays, *(stage.rays for stage in leader[:: 1 + len(leader) // 32]))
    trend = math.sqrt(max(0.1, rays / (3 * rows))) * (rays / peak) ** 2
    return (work + work_left(leader, rows - len(leader))) * trend


def is_worth_loading_libraries(leader: History, rows: int) -> bool:
    """Tell whether to start the method at all. [speed: birkhoff6.ext, tours7.ext]

    Double description must have long to go. Less will do if its few rays promise a small result.
    """
    left = work_left(leader, rows - len(leader))
    return bool(leader) and left > (SECOND // 4 if leader[-1].rays < 2 * rows else 3 * SECOND)


def total_of_convex_hull_method(
    work: int, rays: int, rows: int, rank: int, first_hull: History | None, inserted: History
) -> float:
    """Forecast the whole work, from the stage that the method has reached. [races]

    It guesses rays, converts them to a first hull, and inserts those that were missed. A first hull
    with far more facets than the cone has rows shows that many were missed.
    """
    if len(inserted) > 1:
        return work + work_left(inserted, rays / 3)
    if first_hull is None:
        return 4 * work - 2 * LOADING_LIBRARIES
    swelling = min(4, max(1, first_hull[-1].rays / (2 * rows))) if first_hull else 1
    return work + 4 * work_left(first_hull, rays - rank - len(first_hull)) * swelling


def convex_hull_share(own_total: float, rivals_total: float, rays: int, rows: int) -> float:
    """Return the method's share. It is steep in the forecasts, so that a loser costs little.

    The method is favoured while it has found far fewer rays than there are rows. [races]
    """
    lead = rivals_total / own_total * min(10, rows / (1 + rays)) / 4
    return max(LEAST_SHARE, min(lead, 4) ** 3)


def cautious_estimate(estimate: float, events: int) -> float:
    """Lower an estimate by two standard errors of the count of events in its denominator."""
    return estimate / (1 + 2 / math.sqrt(1 + events))


# The simplex method in doubles, and its proofs. [races, projection]

STEP_OF_A_WALK = 8_000
"""The cost of choosing a direction and noting a vertex, beside that of the pivots."""


def conditioning(rows: int, rank: int) -> int:
    """Return the cost of rounding the rows, spreading them out, and finding a centre."""
    return 500_000 + rows * rank * (100 + 4 * rank)


def descents_for_an_estimate(most_rays: int) -> int:
    """Return a sample size at which that many rays would show some repeats."""
    return 3 * math.isqrt(most_rays)


def is_worth_walking(steps: int, last_find: int, rays: int) -> bool:
    """Tell whether a random walk may yet find a ray. [speed --back]

    One of n equally likely rays stays hidden for 5n steps in under 1% of the cases. If finds go on
    after 20n steps, some rays are rare, and the facets of the hull lead to them sooner.
    """
    return steps - last_find < 50 + 5 * rays and steps < 200 + 20 * rays


VERTICES_KEPT_AS_STARTS = 4_096
"""With more, choosing the best start takes longer than the pivots that it saves."""


def pivots_in_doubles(pivots: int, rows: int, size: int) -> int:
    return 8_000 + pivots * (rows * (size + 12) // 6 + size * (40 + size))


def inverting_in_doubles(rows: int, size: int) -> int:
    return 20_000 + size * (rows + 20 * size)


def solving_exactly(unknowns: int, bits: int, size: int) -> int:
    """Return the cost of a dense solve whose denominator has so many bits."""
    return 20_000 + 200 * unknowns * size + unknowns**2 * (bits + 4 * unknowns)


def filtering(rows: int, size: int, exact_signs: int) -> int:
    """Return the cost of testing one ray against all rows."""
    return 20_000 + rows * size + exact_signs * exact_sign(size)


def exact_pivot(rows: int, rank: int, is_filtered: bool) -> int:
    return (5 if is_filtered else 60) * rows * rank + 200 * rank**2


# Questions about sets.

CONVERSION_BESIDE_LPS = 1 / 2
"""A conversion's share in a race with LPs, whose cost is better known. [projection]"""

CONVERSION_OF_THE_LONGER_INPUT = 1 / 4
"""The longer input's share, where either of two sets may be converted. [everyday: diff]"""

ENTRIES_IN_A_CACHE = 2**16
"""Points are tested against half-spaces in blocks of this size. [clouds]"""

ROWS_WITH_FEW_BASES = 10
"""Summing a volume over their bases needs no library. [ablation]"""

DIMENSION_OF_FEW_SIMPLICES = 4
"""Up to this dimension, a centroid comes from simplices sooner than from pyramids.

Below it, so does the volume of many half-spaces.
"""

SETTING_UP_A_HULL = 300_000
"""The cost for each point of an image. [ablation: projections]"""

IMAGE_SIZE_WORTH_ELIMINATING = 5
"""In shorter rows, Quickhull of the mapped vertices is quicker. [ablation: projections]"""


def conversion_share(rows: int, size: int, image_size: int) -> float:
    """Return a conversion's share in a projection. LPs win if few coordinates stay. [races]"""
    is_small = worst_case_conversion(rows, size) < 30 * SECOND
    if 2 * image_size > size:
        return 4 if is_small else CONVERSION_BESIDE_LPS
    return 1 / 8 if image_size <= 4 and not is_small else CONVERSION_BESIDE_LPS


def bases_share(rows: int, size: int) -> float:
    """Return the share of a sum over bases, where the search has lost the conversion. [races]"""
    return max(1 / 16, min(4, (3 * size / rows) ** 3))


def suits_the_oracle(size: int) -> bool:
    """Tell whether LPs on a set should go to the engine's dense oracle. [projection]

    Longer rows tend to be sparse, and preparing their cone exactly takes longer than HiGHS does.
    """
    return size <= 64


def are_few_lps(lps: int, cost: int, rows: int, size: int) -> bool:
    """Tell whether the LPs are too few to be worth trying a conversion instead."""
    return cost <= SECOND // 2 or (lps <= rows and size > QUICKHULL_BEATS_A_RACE)


def is_quick_to_draw(rows: int, bits: int) -> bool:
    """Tell whether a set in 3-D can be converted and drawn in about a second, without a kernel."""
    return rows <= 300 and bits <= 400


def separating_program(rows: int, size: int) -> int:
    """Return the cost of an LP that tests one point against generators. [lp_exact]"""
    if suits_the_oracle(size):
        return linear_program(rows, size)
    return 3 * MILLISECOND + 10_000 * rows * size


def linear_program(rows: int, size: int) -> int:
    """Return the cost of an LP that is guessed from an earlier basis and proved. [projection]"""
    if suits_the_oracle(size):
        proving = 2 * solving_exactly(size, 30 * size, size)
        return 300_000 + pivots_in_doubles(2 * size, rows, size) + proving
    return 700_000 + 2000 * size * (rows // 2 + size)


def mapping_a_row(image_size: int, size: int) -> int:
    """Return the cost of taking a row back through a map, and its answer forwards. [projection]"""
    return 30_000 + 400 * image_size * size


def eliminating(facets: int, generators: int, comparisons: int) -> int:
    """Return the cost of finding the ridges of one facet. [ablation: projections]"""
    return facets * (150 + generators // 20) + 100 * comparisons


def incidence(generators: int, facets: int) -> int:
    return 10 * generators * facets + 5_000 * (generators + facets)


def finding_facets(neighbours: int, facets: int, vertices: int) -> int:
    """Return the cost of finding the facets of one face. [certificates: bell33.ext]"""
    return (neighbours + facets**2 // 8) * (100 + vertices // 20)


def measuring_a_face(determinants: int, rank: int) -> int:
    """Return the cost of a face in a pyramid decomposition. [ablation: volumes]"""
    return determinants * (10_000 + 200 * rank**2)


def measuring_a_basis(kind: str, size: int) -> int:
    """Return the cost of one basis's term in a volume. [ablation: volumes]

    Lawrence's term needs a pivot in Python, and a simplex only a product.
    """
    return 400 * size**2 if kind == "H" else 200 * size


# Minkowski sums.

READING_A_FACET_OF_A_SUM = 40_000

PAIRS_WORTH_SIFTING = 64
"""Beyond so many pairs of points, it pays to drop first those that are no vertices."""


def cayley_share(size: int) -> float:
    """Return the Cayley trick's share. In many dimensions it needs too many facets. [races]"""
    return 1 if size <= 7 else 1 / 16


def pair_of_vertices(size: int, bits: int) -> int:
    """Return the cost of one pair of vertices in a Minkowski sum, with entries of so many bits.

    In few dimensions that includes finding later that most such sums are no vertices.

    In many dimensions that may never be asked, while the facets may be too many. [everyday: sums]
    """
    return 5_000 * size if size > 7 else (40_000 if size <= 4 else 300_000) + 200 * bits


# Certificates. A cost covers making a cell and checking it, so the smallest proof tends to win.

BASES_WORTH_AN_ESTIMATE = 150_000
"""Sampling the tree takes about as long as listing these. [certificates: bell33.ext]"""


def paths_for_an_estimate(rows: int, size: int) -> int:
    """Return how many random paths to sample. Each pivots in Python. [certificates: mit.ine]"""
    return max(4, min(PATHS_IN_AN_ESTIMATE, 50_000 // (rows * size)))


def is_surely_beyond(estimate: float, limit: int) -> bool:
    """Tell whether an estimate exceeds the limit by more than it is likely to be wrong."""
    return estimate > 5 * limit


def share_of_a_side(rows: int, other_rows: int) -> float:
    """Return a file's share: the shorter usually gives fewer cells. [certificates: mp6.ine]"""
    return 1 if rows <= other_rows else 1 / 8


def most_bases_of_a_side(rows: int, other_rows: int, is_minimal: bool, limit: int) -> int:
    """Return how many bases of a file to list at most. [certificates: bell43.ext]

    Those of the longer file pay only if most of its rows are redundant.
    """
    if rows <= other_rows:
        return limit
    return 0 if is_minimal else min(limit, 20 * other_rows + 1_000)


def certifying_bases(bases: int, rank: int) -> int:
    """Return the cost of writing and checking so many bases. [certificates: mit41-16.ine]"""
    return bases * 1_500 * rank


def certifying_a_face(neighbours: int, facets: int, vertices: int, cone_facets: int) -> int:
    """Return the cost of making and checking one face's pyramid. [certificates: mp6.ine]"""
    finding = finding_facets(neighbours, facets, vertices)
    return 30_000 + finding + facets * (1_000 + cone_facets // 20) + 20 * (vertices + cone_facets)


def setting_up_pyramids(vertices: int, cone_facets: int) -> int:
    """Return the cost of the incidences and of the first and last faces. [certificates]"""
    first, last = (certifying_a_face(n, n, vertices, cone_facets) for n in (cone_facets, 0))
    return 2 * incidence(vertices, cone_facets) + first + vertices * last


def faces_to_come(last_level: int, next_level: int, levels_left: int) -> float:
    """Guess cautiously how many faces are still to come, to give up a hopeless run early.

    Growth slows down gradually. [certificates: bell43.ext]
    """
    growth = next_level / last_level if last_level > 1 and levels_left > 4 else 1
    return next_level * max(1, min(growth**2, 30 if levels_left > 10 else 3))
