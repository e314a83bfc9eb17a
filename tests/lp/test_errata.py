import numpy as np
import pytest

from compare import lp_problems
from compare.lp_against_highs import agrees, highs
from compare.lp_errata import ERRATA, failure_as_printed
from pylrs import lp
from pylrs.lp.finschi.as_lp_type import RowsInBox
from pylrs.lp.forms import Canonical
from pylrs.lp.run import Run


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.place)
def test_the_printed_reading_fails_and_ours_does_not(erratum):
    assert failure_as_printed(erratum)
    for seed in range(10):
        result = lp.solve(**erratum.problem, method=erratum.method, exact=erratum.exact, rng=seed)
        assert agrees(result, *highs(erratum.problem))
        assert not result.redone_exactly


def lp_type(c, A, b):
    program = Canonical(*(np.array(x, dtype=float) for x in (c, A, b)))
    return RowsInBox(program, Run(np.random.default_rng(0), 100))


def test_definition_2_10_is_not_monotone():
    problem = lp_type([1, -1], [[1, -1]], [1])
    before, after = problem.first_basis().point[:2], lp.basis_lp(problem).point[:2]
    assert after.T.tolist() > before.T.tolist()  # the printed value rises with a constraint
    assert ([1, -1] @ after).tolist() < ([1, -1] @ before).tolist()


def test_padding_by_the_size_alone_tells_two_equal_values_apart():
    """A repeated row leaves the optimum where it is, so only the padding would rise with it."""
    one, two = (lp.basis_lp(lp_type([1, 2], np.ones((m, 2)), np.ones(m))) for m in (1, 2))
    assert one.point[:2].tolist() == two.point[:2].tolist() == [[0], [1]]


def test_an_infeasible_basis_has_d_plus_1_members_and_violates_nothing():
    problem = lp_type([0, 0], [[-1, 0], [0, -1], [1, 1], [1, 0]], [-1, -1, 1.5, 9])
    basis = lp.basis_lp(problem, rng=0)
    assert sorted(problem.members(basis)) == [0, 1, 2]
    assert not problem.violated(basis, np.arange(4)).any()


def test_the_iteration_limit_of_kriz_is_too_small():
    assert (
        lp.solve(**lp_problems.klee_minty(8), method="revised-simplex").pivots
        == 2**8 - 1
        > 2 * 16 + 20 * 8
    )
