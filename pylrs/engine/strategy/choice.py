"""Which method answers which question about a cone. The thresholds are in `costs`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeVar

from pylrs import costs
from pylrs.engine.limits import AUTO
from pylrs.engine.prepare.redundancy import facets_among
from pylrs.engine.problem import ConeProblem
from pylrs.engine.steps import Steps, finish
from pylrs.engine.strategy.portfolio import Choice, Method, race
from pylrs.numeric.homogeneous import Vector, is_point, negated, origin
from pylrs.numeric.rational import longest_entry

if TYPE_CHECKING:
    from pylrs.engine.incremental.quickhull import Triangulation
    from pylrs.engine.problem import Solution

T = TypeVar("T")

KnownRays = tuple[Iterable[Vector], Choice]

_MOTZKIN = Choice("double description (Motzkin's)", "the input is small")
_QUICKHULL = Choice("Quickhull", "there are many rows in few dimensions")


def question(topic: str, problem: ConeProblem) -> str:
    rows, kind = len(problem.input.rows), problem.input.kind
    return f"{topic} of {rows} rows of {kind} in {problem.size - 1}-D"


def is_free(problem: ConeProblem) -> bool:
    """Tell whether the user has left the choice to pylrs."""
    return problem.limits.method == AUTO and problem.limits.client is None


def rays_without_a_race(problem: ConeProblem) -> KnownRays | None:
    asked, largest = question("conversion", problem), costs.QUICKHULL_BEATS_A_RACE
    if solution := _solution(problem, largest):
        return solution.rays, _how(problem).logged(asked)
    if is_empty(problem):
        return [], Choice("none", "the set is empty").logged(asked)
    if hull := _reduced_triangulation(problem, largest):
        return map(problem.cone.lifted, hull.rays), _QUICKHULL.logged(asked)
    return None


def triangulation(problem: ConeProblem) -> "Triangulation | None":
    """Return the triangulation of the given rows, if Quickhull is the method for them."""
    solution = _solution(problem, costs.QUICKHULL_BEATS_A_RACE)
    return problem.triangulation if solution and _how(problem) is _QUICKHULL else None


def is_empty(problem: ConeProblem) -> bool:
    input = problem.input
    if input.kind == "V" or _solution(problem, costs.QUICKHULL_BEATS_PREPARING):
        return input.kind == "V" and not input.rows
    if input.doubles is None or input.doubles.size < costs.ENTRIES_WORTH_HIGHS_FOR_EMPTINESS:
        return problem.cone.vanishes(origin(problem.size))
    from pylrs.lp.support import Support

    return Support(input).least([0] * problem.size).status == "infeasible"


def linearities(problem: ConeProblem) -> tuple[list[Vector], list[Vector]]:
    """Return bases of the cone's equations and of its lines."""
    if _solution(problem, costs.QUICKHULL_BEATS_PREPARING):
        return [], []
    return problem.cone.equations, problem.cone.lines


def is_bounded(problem: ConeProblem) -> bool:
    """Tell by one LP whether inequalities describe a bounded set. It must have a vertex."""
    if solution := _solution(problem, costs.QUICKHULL_BEATS_PREPARING):
        return all(map(is_point, solution.rays))
    cone = problem.cone
    # The sum of the rows is positive on every direction of the set.
    total = tuple(map(sum, zip(*(cone.rows[i] for i in cone.nonimplicit))))
    if problem.count * problem.size > costs.ENTRIES_WORTH_HIGHS_FOR_BOUNDEDNESS:
        from pylrs.lp.support import Support

        return Support(problem.input).least(negated(total)).status == "optimal"
    directions = cone.inverse.null_space([origin(problem.size)])
    directions.complete(cone.rows, cone.nonimplicit)
    return not cone.lp.positive_on(total, directions, cone.nonimplicit).point


def irredundant_rows(problem: ConeProblem) -> dict[int, Vector]:
    """Return the first row for each facet of the cone, by its number."""
    asked = question("redundancy", problem)
    if solution := _solution(problem, costs.QUICKHULL_BEATS_CLARKSON):
        _how(problem).logged(asked)
        return {i: solution.row(i) for i in solution.irredundant}
    cone = problem.cone
    if hull := _reduced_triangulation(problem, costs.QUICKHULL_BEATS_PREPARING):
        _QUICKHULL.logged(asked)
        facets = [*map([*cone.reduced].__getitem__, hull.irredundant)]
    elif costs.redundancy_is_worth_guessing(len(cone.nonimplicit), cone.rank):
        from pylrs.engine.prepare.redundancy_filter import sort_rows

        Choice("Clarkson's method in doubles, with proofs", "the input is large").logged(asked)
        facets, undecided = sort_rows(cone)
        facets = facets_among(cone, sorted(facets + undecided), facets) if undecided else facets
    else:
        Choice("Clarkson's method", "the input is not large").logged(asked)
        facets = facets_among(cone, cone.nonimplicit, [])
    return {i: cone.rows[i] for i in facets}


def conversion_method(name: str, problem: ConeProblem, steps: Steps[T]) -> Method[T]:
    """Enter a conversion in a race against another way to the answer, at its cost of setting up."""
    bits = longest_entry(problem.input.multiples[-1] if problem.input.rows else [])
    return Method(name, steps, costs.preparation(problem.count, problem.size, bits))


def lps_beat_converting(
    topic: str, problem: ConeProblem, count: int, converting: Steps[None]
) -> bool:
    """Tell whether to solve so many LPs on the rows. If not, the set has been converted.

    Earlier programs on the same rows count too, and each time that their number has doubled, a
    conversion gets a new chance.
    """
    asked, earlier = question(topic, problem), problem.lps_solved
    problem.lps_solved += count
    each = costs.linear_program if problem.input.kind == "H" else costs.separating_program
    cost = problem.lps_solved * each(problem.count, problem.size)
    if (
        costs.worst_case_conversion(problem.count, problem.size)
        <= cost + costs.SETTING_UP_AN_ORACLE
    ):
        Choice("conversion", "it cannot take long").logged(asked)
        finish(converting)
        return False
    has_doubled = earlier.bit_length() < problem.lps_solved.bit_length()
    if not has_doubled or costs.are_few_lps(problem.lps_solved, cost, problem.count, problem.size):
        Choice("linear programs", "they are few").logged(asked)
        return True
    conversion = conversion_method("conversion", problem, converting)
    conversion.share = lambda: costs.CONVERSION_BESIDE_LPS
    programs = Method("linear programs", _only_a_cost(cost))
    return finish(race(asked, [programs, conversion]))[1].method == programs.name


def _only_a_cost(work: int) -> Steps[None]:
    yield work


def _solution(problem: ConeProblem, largest_size: int) -> "Solution | None":
    """Solve the problem by Motzkin's method or Quickhull, if one suits the rows as they are.

    Neither solves a cone that has equations or lines.
    """
    input, size = problem.input, problem.size
    if problem.solution is None and is_free(problem) and not input.linearity:
        in_doubles = input.doubles is not None
        if costs.is_small(problem.count, size):
            problem.solution = problem.small_cone
        elif size <= largest_size and costs.suits_quickhull(problem.count, size, in_doubles):
            problem.solution = problem.triangulation
    return problem.solution


def _how(problem: ConeProblem) -> Choice:
    return _MOTZKIN if costs.is_small(problem.count, problem.size) else _QUICKHULL


def _reduced_triangulation(problem: ConeProblem, largest_size: int) -> "Triangulation | None":
    cone = problem.cone
    if cone.rank == cone.size or cone.rank > largest_size or not is_free(problem):
        return None
    suits = costs.suits_quickhull(len(cone.nonimplicit), cone.rank, in_doubles=False)
    return problem.reduced_triangulation if suits else None
