"""Programs whose numbers defeat absolute tolerances, and what `solve` leaves behind."""

import subprocess
import sys
from fractions import Fraction

import pytest

from compare import lp_problems
from compare.lp_against_highs import highs
from pylrs import Polyhedron, lp
from pylrs.lp.proof.basis import Basis


@pytest.mark.parametrize("kind", lp_problems.BADLY_SCALED)
def test_a_wrong_guess_is_refined_and_not_pivoted_on(kind, monkeypatch):
    exchanges, exchange = [], Basis.exchange
    monkeypatch.setattr(Basis, "exchange", lambda *x: (exchanges.append(x), exchange(*x)))
    stated, plain, factor = lp_problems.badly_scaled(kind, 80, 40, 0)
    (status, value), result = highs(plain), lp.solve(**stated)
    assert result.status == status
    assert not result.success or result.fun / factor == pytest.approx(value)
    assert len(exchanges) <= 2


def test_a_changed_program_says_so_in_a_field():
    stated = {"c": [1], "A_eq": [[1], [1]], "b_eq": [0.1 + 0.2, 0.3]}
    result = lp.solve(**stated)
    assert (result.status, lp.solve(**stated, exact=True).status) == ("optimal", "infeasible")
    assert result.b_eq_change.tolist() == [-4e-17, 0]
    assert result.message.startswith("As stated, the program is infeasible")
    assert lp.solve([1], A_eq=[[1]], b_eq=[0.1 + 0.2]).b_eq_change is None


def test_long_numbers_have_a_repr():
    huge = Fraction(10**5000, 3)
    assert "0, 3)" in repr(lp.solve([-1], [[1]], [huge], exact=True))
    assert "0, 3)" in repr(Polyhedron.box([0], [huge]).maximize([1]))


@pytest.mark.parametrize("order", ["ours(); theirs(1)", "ours(); theirs(3); ours(); theirs(3)"])
def test_the_callers_highs_may_have_any_number_of_threads(order):
    script = f"""if True:
        import highspy
        from compare.lp_problems import badly_scaled
        from pylrs import lp

        def ours():
            assert lp.solve(**badly_scaled("infeasible", 40, 20, 0)[0]).pivots

        def theirs(threads):
            solver = highspy.Highs()
            solver.setOptionValue("threads", threads)
            solver.addVar(0, 1)
            assert solver.run() == highspy.HighsStatus.kOk

        {order}
    """
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stderr == b""
