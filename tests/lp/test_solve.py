from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog

from compare import lp_problems
from compare.lp_against_highs import agrees, highs
from pylrs import InputError, PivotLimitError, lp
from pylrs.lp import arithmetic
from pylrs.lp.certificate import flaw
from pylrs.lp.kriz import revised_simplex
from pylrs.lp.program import as_program

each_method = pytest.mark.parametrize("method", lp.METHODS)


@each_method
def test_agreement_with_highs(method):
    statuses = set()
    for seed in [0, 3, 5, *range(8, 45)]:
        problem = lp_problems.small(seed)
        statuses.add((expected := highs(problem))[0])
        result = lp.solve(**problem, method=method, rng=seed)
        assert agrees(result, *expected), seed
        assert not result.redone_exactly, seed
        if seed % 3 or seed == 0:
            result = lp.solve(**problem, method=method, rng=seed, exact=True)
            assert agrees(result, *expected), seed
            numbers = [x for part in result.certificate if part is not None for x in part]
            assert all(isinstance(x, Fraction) for x in numbers), seed
    assert statuses == {"optimal", "infeasible", "unbounded"}


@each_method
def test_known_optima(method):
    assert lp.solve(**lp_problems.beale(), method=method, exact=True).fun == Fraction(-1, 20)
    assert lp.solve(**lp_problems.klee_minty(4), method=method, exact=True).fun == -(5**4)
    assert lp.solve([2, -1], bounds=(-3, 5), method=method).x.tolist() == [-3, 5]
    assert lp.solve([-1], method=method).status == "unbounded"


@each_method
def test_a_seed_repeats_the_run(method):
    problem = lp_problems.around_a_ball(300, 3, seed=1)
    first, second = (lp.solve(**problem, method=method, rng=7) for _ in range(2))
    assert (first.pivots, first.x.tolist()) == (second.pivots, second.x.tolist())


@pytest.mark.parametrize("method", ["clarkson", "basis", "basis-pivot", "seidel", "seidel-pivot"])
def test_a_hundred_thousand_rows_need_no_deep_recursion(method):
    angles = np.linspace(0, 2 * np.pi, 100_000, endpoint=False)
    A = np.column_stack([np.cos(angles), np.sin(angles)])
    result = lp.solve([3, 4], A, np.ones(len(A)), bounds=(None, None), method=method, rng=0)
    assert result.fun == pytest.approx(-5)


@pytest.mark.parametrize("seed", range(8, 60))
def test_tall_programs_go_through_the_dual(seed, monkeypatch):
    monkeypatch.setattr(revised_simplex, "TALL", 0)
    problem = lp_problems.small(seed)
    result = lp.solve(**problem, method="revised-simplex")
    assert agrees(result, *highs(problem))
    assert not result.redone_exactly


@pytest.mark.parametrize("method", ["revised-simplex", "pdo", "criss-cross"])
def test_long_runs_stay_accurate(method):
    problem = (
        lp_problems.dense(40, 30, 0) if method == "criss-cross" else lp_problems.dense(150, 90, 0)
    )
    result = lp.solve(**problem, method=method, rng=0)
    assert result.pivots > 250
    assert not result.redone_exactly
    assert agrees(result, *highs(problem))


def test_the_duals_are_those_of_highs():
    problem = lp_problems.dense(12, 8, seed=2)
    assert -lp.solve(**problem).certificate.y_ub == pytest.approx(
        linprog(**problem).ineqlin.marginals
    )


def test_a_spoiled_run_is_redone_exactly(monkeypatch):
    monkeypatch.setattr(arithmetic, "CANCELLATION", 0.3)
    problem = lp_problems.dense(6, 4, seed=0)
    result = lp.solve(**problem, method="pdo")
    assert result.redone_exactly
    assert result.x.dtype == float
    assert agrees(result, *highs(problem))


@each_method
@pytest.mark.parametrize("gap", [1e-12, 1e-200])
def test_tiny_scales_are_not_mistaken_for_zero(method, gap):
    assert lp.solve([1], [[1], [-1]], [0, -gap], method=method).status == "infeasible"
    assert lp.solve([-1], [[gap]], [1], method=method).fun == pytest.approx(-1 / gap)


@given(st.integers(8, 500), st.sampled_from(["optimal", "infeasible", "unbounded"]))
def test_no_certificate_proves_another_status(seed, claimed):
    stated = lp_problems.small(seed)
    result = lp.solve(**stated, exact=True, method="dual-simplex")
    proof = result.certificate._replace(
        ray=result.certificate.point if result.x is not None else None
    )
    proof = proof._replace(ray=result.certificate.ray) if result.status == "unbounded" else proof
    assert bool(flaw(as_program(**stated), claimed, proof)) == (claimed != result.status)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"point": [Fraction(2, 5) + Fraction(1, 10**40), Fraction(1, 5)]}, "not feasible"),
        ({"point": [Fraction(2, 5) - Fraction(1, 10**40), Fraction(1, 5)]}, "duality gap"),
        ({"point": [-1, 0]}, "not feasible"),
        ({"point": [0.4, 0.2]}, "not rational"),
        ({"point": [0]}, "wrong length"),
        ({"y_ub": [-1, 2]}, "negative"),
        ({"y_ub": [0, 0]}, "no bound"),
        ({"y_ub": [10**30, 10**30]}, "duality gap"),
    ],
)
def test_the_checker_names_the_flaw(change, reason):
    stated = [-1, -1], [[2, 1], [1, 3]], [1, 1], None, None, None
    forged = lp.solve(*stated, exact=True).certificate._replace(
        **{name: np.array(x, dtype=object) for name, x in change.items()}
    )
    assert reason in flaw(as_program(*stated), "optimal", forged)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"c": []}, "at least one"),
        ({"c": [1, np.nan]}, "c: NaN"),
        ({"c": [-1, "-1e400"], "bounds": (0, 1)}, "too large for a double"),
        ({"A_ub": [[1, 1]], "b_ub": np.ma.masked_all(1)}, "b_ub: masked"),
        ({"time_limit": -1}, "time_limit"),
        ({"basis": []}, "basis needs"),
        ({"A_ub": [[0, 1]], "b_ub": [1], "basis": [0], "method": "pdo"}, "singular"),
        ({"A_ub": [[1]], "b_ub": [1]}, "A_ub must have 2 columns"),
        ({"A_ub": [[1, 1]]}, "b_ub must have 1"),
        ({"b_eq": [1]}, "b_eq must have 0"),
        ({"bounds": [(0, 1)] * 3}, "bounds: there must be"),
        ({"method": "newton"}, "unknown method"),
        ({"rng": "x"}, "rng"),
        ({"max_pivots": -1}, "max_pivots"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        lp.solve(**{"c": [1, 1]} | arguments)


@each_method
def test_the_pivot_limit(method):
    with pytest.raises(PivotLimitError, match="limit of 1 pivots"):
        lp.solve(**lp_problems.dense(8, 5, 0), method=method, max_pivots=1, rng=0)
