"""Cells that cover a cone: the bases of a reverse search, or the faces of a pulling triangulation.

Vertices are numbered as in `check.py`. Each method withdraws when it passes the limit.
"""

import random
from collections.abc import Sequence
from dataclasses import replace

from pylrs import costs
from pylrs.engine.results import BASES
from pylrs.engine.reverse.estimate import sample_tree
from pylrs.engine.reverse.scheduler import Scheduler
from pylrs.engine.steps import Steps, Withdrawal
from pylrs.geometry.measures.lattice import descent
from pylrs.geometry.representation import Representation, cached_on_the_set
from pylrs.linalg.signs import tight_sets
from pylrs.numeric.homogeneous import Vector

Cells = list[list[int]]


def simplices(P: Representation, limit: int) -> Steps[Cells]:
    """List simplices that cover the cone: each basis of a search, joined to one fixed vertex."""
    dictionary = P.problem.dictionary
    numbers = [P.problem.input_numbers[i] + 1 for i in dictionary.order]
    apex, found, guess = len(numbers) - 1, Cells(), None
    search = Scheduler(dictionary, P.request(BASES), replace(P.limits, workers=1))
    for result in search:
        bases = (cobasis for _, *cobasis in result.records if apex not in cobasis)
        found += [[numbers[k] for k in (*cobasis, apex)] for cobasis in bases]
        if guess is None and len(found) > costs.BASES_WORTH_AN_ESTIMATE:
            guess = estimated_bases(P)
        if len(found) > limit or (guess and costs.is_surely_beyond(guess, limit)):
            raise Withdrawal
        searching = dictionary.work(result.totals.bases, result.ties)
        yield searching + costs.certifying_bases(result.totals.bases, len(dictionary.columns))
    return found


@cached_on_the_set
def estimated_bases(P: Representation) -> float:
    paths = costs.paths_for_an_estimate(P.problem.count, P.size)
    return sample_tree(P.problem.dictionary, P.other_kind == "H", random.Random(0), paths)[0]


def pyramids(
    vertices: dict[int, Vector], cone_facets: Sequence[Vector], rank: int, limit: int
) -> Steps[Cells]:
    """List pyramids that cover the cone.

    A face is the union of the pyramids from its first vertex over the facets that lack it.

    Vertices that lie on many facets come first, since few facets lack them.
    """
    degrees = map(int.bit_count, tight_sets([*vertices.values()], cone_facets))
    numbers = [number for _, number in sorted(zip(degrees, vertices))]
    on_facets = tight_sets(cone_facets, [vertices[i] for i in numbers])
    bases: dict[int, list[int]] = {}
    for visit in descent(len(numbers), rank, on_facets, pulling=True):
        apex = 1 << visit.face.bit_length() - 1
        bases[visit.face] = [facet for facet in visit.facets if facet < apex]
        if len(bases) + costs.faces_to_come(*visit.widths, visit.rank) > limit:
            raise Withdrawal
        counts = visit.candidates, len(visit.facets), len(vertices), len(cone_facets)
        yield costs.certifying_a_face(*counts)
    places = {face: k for k, face in enumerate([0, *reversed(bases)])}
    return [
        [numbers[face.bit_length() - 1], *map(places.__getitem__, bases[face])]
        for face in reversed(bases)
    ]
