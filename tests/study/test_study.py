import json
import re
import warnings
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import pylrs
from compare.peers import canonical
from pylrs import port
from pylrs.catalog.answers import wrong_optimum
from pylrs.catalog.families import random_problem
from pylrs.catalog.matching import compare_facets, compare_generators
from pylrs.catalog.named import example_1_2, named_problems, pentagon
from pylrs.formats.description import Description
from pylrs.study import runs
from pylrs.study.trace import invariants

DEGENERATE = [random_problem(f, s) for f in ("degenerate", "binary-points") for s in range(8)]
SLOW_OR_FLAT = ("oliveira", "flat-triangle")


@pytest.mark.parametrize(
    "problem",
    [
        pytest.param(p, marks=[pytest.mark.thorough] if p.name == "birkhoff-4" else [])
        for p in [*named_problems().values(), *DEGENERATE]
        if p.name not in SLOW_OR_FLAT
    ],
    ids=lambda problem: problem.name,
)
def test_the_exact_port_agrees_with_lrs(problem, lrs):
    first, second = problem.arguments
    if problem.function == "htovr":
        given = Description("H", first.shape[1] + 1, [(bi, *-hi) for hi, bi in zip(first, second)])
    else:
        rows = [(1, *v) for v in first.T] + [(0, *r) for r in second.T]
        given = Description("V", len(first) + 1, rows)
    expected, linearity = lrs(given)
    runner = runs.PlainRunner(10_000)
    for seed in range(1 if problem.shape[0] > 15 else 3):
        if problem.function == "vrtoh" and linearity:
            with pytest.raises(pylrs.NotFullDimensionalError):
                runner.run(problem, seed, exact=True)
            continue
        X, Y = runner.run(replace(problem, start=None), seed, exact=True)
        if problem.function == "vrtoh":
            found = [(bi, *-hi) for hi, bi in zip(X, Y) if hi.any()]
            assert len(found) == len(expected)
        else:
            found = [(1, *v) for v in X.T] + [(0, *r) for r in Y.T[1::2]]
            assert X.shape[1] == (0 if linearity else sum(row[0] > 0 for row in expected))
        assert canonical("V", found, [])[0] == (set() if linearity else expected)


def test_a_trace_finds_what_the_port_returns_in_the_same_order():
    steps = list(pylrs.trace("example-1.2", exact=True, check=True))
    V, R = runs.PlainRunner(100).run(example_1_2(), 0, exact=True)
    assert [s.vertex.tolist() for s in steps if s.event == "vertex"] == V.T.tolist()
    assert [
        x.tolist() for s in steps if s.event == "ray" for x in (s.vertex, s.ray)
    ] == R.T.tolist()
    assert {(s.function, s.line) for s in steps if s.pivot} == {("lrs", 13), ("lrs", 20)}
    assert not any(step.violations for step in steps)
    assert steps[0].table().split()[:2] == ["x1", "x2"]


def test_every_line_can_be_traced():
    V, _ = pentagon().arguments
    functions = {step.function for step in pylrs.trace(V=V, lines=True)}
    assert functions == set(port.__all__) - {"State", "htovr", "simplex", "nextset"}


def test_the_invariants_can_fail():
    broken = [text for step in pylrs.trace("pentagon", check=True) for text in step.violations]
    assert any("lex-positive" in text for text in broken)
    root = port.State(*port.tratodic(*example_1_2().arguments, [[-1, 1], [-1, 2], [0, 7]]))
    for entry, wrong in (((4, -1), "row equivalent"), ((4, 0), "identity"), ((0, 9), "equivalent")):
        state = root.copy()
        state.Dictionary[entry] += 1
        assert wrong in next(invariants.violations(state, root))


def test_the_pivot_limit_keeps_the_trace(cli, tmp_path):
    status, out, error = cli("trace", "cube-4", "--max-pivots", 3, "--dot", tmp_path / "t.dot")
    assert (status, out.count("pivot(")) == (2, 3)
    assert "limit of 3 pivots" in error
    assert (tmp_path / "t.dot").read_text().count("->") == out.count("down")


def test_the_page_is_self_contained_and_names_stay_text(cli, tmp_path):
    file = tmp_path / "<" / "script><b>.csv"
    file.parent.mkdir()
    file.write_text("0,0\n1,0\n0,1\n")
    assert cli("trace", file, "--html", tmp_path / "t.html")[0] == 0
    page = (tmp_path / "t.html").read_text()
    data = json.loads(re.search(r'application/json">(.*?)</script>', page, re.S)[1])
    assert data["title"] == str(file)
    assert sum(len(node["findings"]) for node in data["nodes"]) == 4  # the apex and three facets
    assert not re.search(r"https?:|src=|href=", page)


def test_the_audit_of_the_pentagon():
    result = pylrs.audit(V=pentagon().arguments[0], start=[1, 2, 3])
    assert (len(result.missing), result.spurious, result.repeated) == (3, [], [])
    decision = result.decision
    assert (decision.function, decision.line, decision.origin) == ("lmv", 3, "lxminrat 7")
    assert decision.doubles == (1.0, 1 - 2**-53, False)
    assert decision.rationals == (1, 1, True)


@pytest.mark.parametrize("seed", range(10))
def test_a_wrong_result_always_has_a_first_decision(seed):
    result = pylrs.audit(f"small-integer-points:{seed}", rng=seed)
    assert not result.ok
    assert result.decision.doubles[2] != result.decision.rationals[2]


def test_the_audit_of_other_faults():
    point = pylrs.audit(H=[[0.7], [-0.3]], b=[700.07, -300.03])
    assert (point.decision.function, len(point.repeated)) == ("lexmin", 1)
    empty = pylrs.audit(H=[[1], [-1]], b=[1, "-1.00000000000000000001"])
    assert (empty.decision.function, len(empty.spurious)) == ("initvert", 1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "give a file name"),
        ({"file": "pentagon", "V": [[1]]}, "give a file name"),
        ({"file": "cube-2", "start": [1]}, "must name 2 rows"),
        ({"file": "cube-2", "start": [1, 3]}, "do not meet in a vertex"),
        ({"file": "cube-2", "max_pivots": -1}, "max_pivots"),
    ],
)
def test_bad_input_is_named(options, cause):
    for tool in (pylrs.trace, pylrs.audit):
        with pytest.raises(pylrs.InputError, match=cause):
            tool(**options)


def test_the_top_level_functions_warn_and_return_what_the_port_does():
    V = random_problem("small-integer-points", 0).arguments[0]
    with pytest.warns(pylrs.RoundoffWarning, match=r"\d+ \w+ facet.*exact=True.*pylrs audit"):
        H, _ = pylrs.vrtoh(V, rng=0)
    assert np.array_equal(H, port.vrtoh(V, rng=0)[0])
    assert np.array_equal(H, pylrs.vrtoh(V, rng=0, check=False)[0])


@pytest.mark.parametrize("family", ["generic", "decimal", "small-integer", "positive-definite"])
def test_htovr_and_simplex_warn_exactly_when_the_counts_are_wrong(family):
    for seed in range(15):
        H, b = random_problem(family, seed).arguments
        if not (initv := port.initvert(H, b, seed)).size:
            continue
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = pylrs.htovr(H, b, initv)
        exact = port.htovr(H, b, initv, exact=True)
        assert bool(caught) == ([x.shape for x in found] != [x.shape for x in exact]), seed
        assert pylrs.simplex(H[0], H, b, initv)[1] <= b[0] + 1e-9  # a warning would be an error


def test_simplex_warns_of_a_wrong_optimum():
    with pytest.warns(pylrs.RoundoffWarning, match="bounded, with the maximum"):  # noqa: SIM117
        with pytest.raises(pylrs.UnboundedError):
            pylrs.simplex([1], [[-1], [1e-15]], [0, 1], [[0, 1]])
    square = np.vstack([np.eye(2), -np.eye(2)]), np.ones(4)
    assert "maximum is 2.0" in wrong_optimum([1, 1], *square, (np.array([1.0, -1]), 0.0))
    assert "violates row 1" in wrong_optimum([1, 1], *square, (np.array([2.0, 0]), 2.0))


def test_matching_tells_the_three_faults_apart():
    exact = np.array([[Fraction(x) for x in row] for row in combinations(range(4), 2)]).T
    found = np.column_stack([exact[:, 1:].astype(float) + 1e-12, [0, 2], [9, 9]])
    none = np.zeros((2, 0))
    summary = compare_generators((found, none), (exact, none)).summary()
    assert summary == "1 missing vertex, 1 spurious vertex, 1 repeated vertex"
    H, b = exact.T, np.full(6, Fraction(1))
    assert not compare_facets((3 * H.astype(float), 3 * b.astype(float)), (H, b)).summary()
