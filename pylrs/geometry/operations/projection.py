"""The image under a map that is not one to one. Three methods race for it."""

from functools import partial

from pylrs import costs
from pylrs.engine.incremental import convex_hull_method
from pylrs.engine.steps import Steps, finish
from pylrs.engine.strategy.choice import conversion_method, question
from pylrs.engine.strategy.portfolio import Method, race
from pylrs.geometry.affine import Affine
from pylrs.geometry.operations import fourier_motzkin
from pylrs.geometry.representation import Representation, make_description
from pylrs.linalg.basis import BasisInverse
from pylrs.numeric.homogeneous import Vector, is_constant
from pylrs.numeric.rational import dot, primitive
from pylrs.progress import progress_bar

_Method = Method[Representation | None]
"""A conversion returns None, and leaves its result in the set."""


def image(P: Representation, f: Affine) -> Representation:
    asked = question("projection", P.problem)
    if not P.knows("V"):
        programs: _Method = Method("convex hull method", _by_lps(P, f), costs.SETTING_UP_AN_ORACLE)
        conversion: _Method = conversion_method("mapping the vertices", P.problem, P.converting())
        conversion.share = partial(costs.conversion_share, P.problem.count, P.size, len(f.rows))
        if result := finish(race(asked, [programs, conversion]))[0]:
            return result
    mapped = P.derived(
        make_description("V", len(f.rows), *(map(f.forwards, x) for x in P.sides("V")))
    )
    is_onto = P.input.kind == "H" and P.dim == f.size - 1 and not f.range_equations
    if not is_onto or len(f.rows) < costs.IMAGE_SIZE_WORTH_ELIMINATING:
        return mapped
    elimination: _Method = Method("Fourier-Motzkin elimination", _by_elimination(P, f))
    setup = costs.SETTING_UP_A_HULL * len(mapped.input.rows)
    hull: _Method = Method("hull of the mapped vertices", mapped.converting(), setup)
    return finish(race(asked, [elimination, hull]))[0] or mapped


def _by_lps(P: Representation, f: Affine) -> Steps[Representation]:
    from pylrs.geometry.separation import Separator

    separator, size = Separator(P, furthest=True), len(f.rows)

    def beyond(row: Vector) -> Steps[Vector | None]:
        generator = separator.beyond(f.backwards(row))
        bar.update()
        yield separator.report_work() + costs.mapping_a_row(size, P.size)
        return generator and f.forwards(generator)

    with progress_bar("projecting", None, "programs") as bar:
        hull = yield from convex_hull_method.grow(size, beyond, P.limits)
    if not hull.points:
        return P.derived(make_description("V", size, [], []))
    facets = sorted(row for row in hull.facets if not is_constant(row))
    return P.derived(make_description("H", size, facets, hull.equations))


def _by_elimination(P: Representation, f: Affine) -> Steps[Representation]:
    inverse, size = BasisInverse.of(f.rows, f.size), len(f.rows)
    facets = yield from fourier_motzkin.eliminate(P, inverse.free_columns)
    columns = [*map(inverse.column_of, range(size))]
    rows = (primitive([dot(row, column) for column in columns]) for row in facets)
    return P.derived(make_description("H", size, rows, []))
