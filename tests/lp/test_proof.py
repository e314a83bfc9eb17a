import csv
import gzip
from fractions import Fraction
from itertools import combinations

import highspy
import numpy as np
import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import pylrs
from compare import lp_problems
from compare.lp_against_highs import agrees, highs
from pylrs import lp
from pylrs.linalg.sparse_lu import PRIME, Factor
from pylrs.lp.certificate import flaw
from pylrs.lp.program import as_program
from pylrs.lp.proof.basis import Guess
from pylrs.lp.proof.simplex import prove
from pylrs.lp.run import Run

seeds = st.integers(0, 10**6)
EVERY_METHOD = [None, *lp.METHODS]


@pytest.mark.parametrize("method", EVERY_METHOD)
@pytest.mark.parametrize(
    ("c", "A", "b", "bounds", "fun"),
    [
        ([1, -1], [[2, 2], [-1, -1]], [1, -2], (-1e10, 1e10), None),
        ([-3, 1], [[3, -1], [2, 1]], [4, -1], (-1e20, 1e20), -4),
        ([2, -3], [[-2, 3], [2, 2]], [3, 1], (-1e30, 1e30), -3),
        ([-1, -1], [[1, -1], [-1, 1]], [-1, -1], (0, 1e10), None),
    ],
)
def test_huge_bounds_excuse_nothing(method, c, A, b, bounds, fun):
    result = lp.solve(c, A, b, bounds=bounds, method=method, rng=0)
    assert (result.fun, result.success) == (fun, fun is not None)


def by_every_corner(c, A, b, limit):
    """The minimum over a square, by Cramer's rule on each pair of rows."""
    rows = [[Fraction(str(x)) for x in (*a, bound)] for a, bound in zip(A, b)]
    rows += [[s * (j == 0), s * (j == 1), Fraction(str(limit))] for j in (0, 1) for s in (1, -1)]
    corners = [
        (Fraction(r * v - q * w) / det, Fraction(p * w - r * u) / det)
        for (p, q, r), (u, v, w) in combinations(rows, 2)
        if (det := p * v - q * u)
    ]
    feasible = [x for x in corners if all(p * x[0] + q * x[1] <= r for p, q, r in rows)]
    return min((c[0] * x + c[1] * y for x, y in feasible), default=None)


@pytest.mark.parametrize("method", EVERY_METHOD)
def test_bounds_and_scales_from_tiny_to_huge(method):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        scales, limit = 10.0 ** rng.integers(-12, 31, (2, 4)), 10.0 ** rng.integers(-12, 31)
        A = rng.integers(-3, 4, (4, 2)) * scales[0][:, None]
        b, c = rng.integers(-3, 6, 4) * scales[seed % 2], rng.integers(-3, 4, 2).tolist()
        best = by_every_corner(c, A.tolist(), b.tolist(), limit)
        result = lp.solve(c, A, b, bounds=(-limit, limit), method=method, rng=seed)
        assert result.fun == (None if best is None else float(best)), seed


@given(seeds)
def test_any_guess_leads_to_the_right_answer(seed):
    stated, rng = lp_problems.small(8 + seed), np.random.default_rng(seed)
    program = as_program(**stated)
    m, n = len(program.rows), len(program.c)
    subsets = (set(np.flatnonzero(rng.random(k) < 0.4).tolist()) for k in (m, n, n))
    status, certificate = prove(program, Guess(*subsets, rng.normal(size=m)), Run(rng, 10**4))
    assert not flaw(program, status, certificate)
    assert status == highs(stated)[0]


@given(seeds, st.sampled_from([0.1, 0.3, 1]))
def test_the_factors_solve_both_systems_and_find_the_rank(seed, density):
    rng = np.random.default_rng(seed)
    A = (rng.integers(-2, 3, (12, 12)) * (rng.random((12, 12)) < density)).astype(object)
    A[0] *= PRIME
    rows = {i: {j: x for j, x in enumerate(row) if x} for i, row in enumerate(A.tolist())}
    factor = Factor(rows, set(range(12)))
    assert 12 - len(factor.spare_rows) == 12 - len(factor.spare_columns) == sympy.Matrix(A).rank()
    if not factor.spare_rows:
        b = {i: fmpq(i, 7) for i in range(12)}
        for matrix, x in ((A, factor.solve(b)), (A.T, factor.solve_transposed(b))):
            assert [sum(row[j] * x[j] for j in x) for row in matrix.tolist()] == [*b.values()]


def test_netlib_exactly(cases):
    known = {"afiro": Fraction(-406659, 875), "degen2": Fraction(-717589, 500)}
    with (cases / "netlib" / "answers.csv").open() as file:
        answers = list(csv.DictReader(file))
    assert len(answers) == 48
    for row in answers:
        result = lp.solve(lp.read(cases / "netlib" / f"{row['name']}.mps.gz"), exact=True)
        assert agrees(result, row["status"], float(row["value"]) if row["value"] else None), row
        assert result.fun == known.get(row["name"], result.fun)


@pytest.mark.parametrize("name", ["brandy", "scsd1"])
def test_kriz_in_doubles_holds_on_real_models(cases, name):
    program = lp.read(cases / "netlib" / f"{name}.mps.gz")
    result = lp.solve(program, method="revised-simplex")
    assert not result.redone_exactly
    assert result.fun == lp.solve(**program).fun


def test_totals_that_differ_by_rounding_are_no_contradiction_in_doubles():
    supply, demand = (x / x.sum() for x in np.random.default_rng(0).random((2, 4)))
    A = np.vstack([np.kron(np.eye(4), np.ones(4)), np.kron(np.ones(4), np.eye(4))])
    stated = {"c": np.arange(16.0) % 5, "A_eq": A, "b_eq": np.r_[supply, demand]}
    assert lp.solve(**stated, exact=True).status == "infeasible"
    assert agrees(result := lp.solve(**stated), *highs(stated))
    assert ("rounding of b_eq" in result.message, len(result.x)) == (True, 16)
    assert not lp.solve([0], A_eq=[[1], [1]], b_eq=[1, 1.0000000000001]).success


def test_the_arguments_of_linprog():
    assert lp.solve([1, 1], bounds=(2, 1)).status == "infeasible"
    assert lp.solve([1], bounds=(np.inf, None)).status == "infeasible"
    assert lp.solve([1], bounds=(np.nan, 1)).status == "unbounded"
    assert lp.solve([1, 1], bounds=[]).fun == 0
    A = sparse.csr_array([[1.0, 2], [3, 0], [1, 1]])
    assert lp.solve([-1, -1], A, [4, 3, np.inf]).fun == -2.5
    assert lp.solve([-1, -1], A, [4, 3, -np.inf]).status == "infeasible"
    assert lp.solve([1, 2], A_eq=[1, 1], b_eq=3, constant=1, maximize=True).fun == 7


@pytest.mark.parametrize("method", [None, "pdo"])
def test_the_time_limit(method):
    with pytest.raises(pylrs.TimeLimitError):
        lp.solve(**lp_problems.dense(60, 40, 0), method=method, time_limit=0)


@given(seeds, st.sampled_from(["pdo", "pdv", "basis-pivot"]))
def test_any_regular_basis_is_a_start(seed, method):
    stated = lp_problems.dense(5, 4, seed)
    basis = np.random.default_rng(seed).permutation(9)[:5].tolist()
    assert agrees(lp.solve(**stated, method=method, basis=basis, exact=True), *highs(stated))


def test_an_optimal_basis_needs_no_pivot():
    assert lp.solve([-1, -1], [[2, 1], [1, 3]], [1, 1], method="pdo", basis=[0, 1]).pivots == 0


@given(seeds)
def test_both_versions_of_find_pivot_choose_alike(seed):
    stated = lp_problems.small(8 + seed % 3000 * 3 + 2)
    one, two = (
        lp.solve(**stated, method=m, exact=True, rng=0) for m in ("basis-pivot-1", "basis-pivot")
    )
    assert (one.pivots, one.fun) == (two.pivots, two.fun)


FIXED = """\
NAME          BLEND 1
* a comment
OBJSENSE
    MAX
ROWS
 N  GAIN
 L  ROW A
 G  B
 E  C
 E  D
 N  UNUSED
COLUMNS
    X 1       GAIN              .1     ROW A              1.
              B                  1     $ continued
    Y         GAIN               2     ROW A              1.
              C                  1     UNUSED              7
    Z         GAIN              -1     D                   1
    W         GAIN               1
RHS
              ROW A             10     B                   1
              C                  4     D                   3
              GAIN              -5
RANGES
    R         ROW A              8     B                  -2
              C                  2     D                  -1
BOUNDS
 MI BND       X 1
 UP BND       Y               1e30
 FR           Z
 FX BND       W               -1.5
ENDATA
"""
FREE = """NAME
OBJSENSE MAXIMIZE
ROWS
 N gain
 L a
 G b
 E c
 E d
COLUMNS
 x gain .1 a 1
 x b 1
 y gain 2 a 1
 y c 1
 z gain -1 d 1
 w gain 1
RHS
 rhs a 10 b 1
 rhs c 4 d 3
 rhs gain -5
RANGES
 r a 8 b -2
 r c 2 d -1
BOUNDS
 MI bnd x
 PL bnd y
 FR bnd z
 LO bnd w -1.5
 UP bnd w -1.5
ENDATA
"""


@pytest.mark.parametrize(
    "data",
    [FIXED.encode(), FREE.encode(), gzip.compress(FREE.encode()), FIXED.encode("utf-16")],
    ids=["fixed", "free", "gzip", "utf-16"],
)
def test_mps_as_people_have_it(cli, tmp_path, data):
    (file := tmp_path / "model").write_bytes(data)
    best = Fraction(3, 10) + 2 * 6 - 2 - Fraction(3, 2) + 5
    assert lp.solve(**lp.read(file), exact=True).fun == best
    out = cli("lp", file, "--exact")[1].lower().splitlines()
    assert (out[1].split(), out[-3].split()) == (["value", str(best)], ["y", "6"])
    assert "pylrs lp" in cli("convert", file)[2]


@pytest.mark.filterwarnings("ignore::pylrs.FileWarning")
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        (" LO bnd w -1.5\n", ""),
        (" w gain 1\n", " m 'MARKER' 'INTORG'\n v gain 3\n w gain 1\n m 'MARKER' 'INTEND'\n"),
        (" FR bnd z", " BV bnd z"),
        (" r c 2 d -1", " r c -2 d 1"),
    ],
)
def test_mps_means_what_it_means_to_highs(tmp_path, old, new):
    text = FREE.replace("OBJSENSE MAXIMIZE", "OBJSENSE\n MAX")  # HiGHS skips the one-line form
    (file := tmp_path / "model.mps").write_text(text.replace(old, new))
    peer = highspy.Highs()
    peer.setOptionValue("solve_relaxation", True)
    peer.readModel(str(file))
    peer.run()
    result = lp.solve(lp.read(file, relax=True))
    assert result.status == peer.modelStatusToString(peer.getModelStatus()).lower()
    assert not result.success or result.fun == pytest.approx(peer.getObjectiveValue())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" x b 1", " m 'MARKER' 'INTORG'", "line 11: an integer MARKER.*--relax"),
        (" FR bnd z", " BV bnd z", "integer bound BV"),
        (" FR bnd z", " $R bnd z", "bound type"),
        (" FR bnd z", " SC bnd z 1", "bound type 'SC'"),
        (" x b 1", " x e 1", "row 'e' is not declared"),
        (" x b 1", " x a 2", "two values"),
        (" x b 1", " x b one", "not a number"),
        ("ENDATA", "QUADOBJ\n x x 1\nENDATA", "section 'QUADOBJ'"),
        ("ENDATA", "QSECTION gain\n x x 1\nENDATA", "section 'QSECTION'"),
        ("ENDATA", "", "cut short"),
    ],
)
def test_what_is_no_linear_program_is_named(tmp_path, old, new, cause):
    (tmp_path / "m.mps").write_text(FREE.replace(old, new))
    with pytest.raises(pylrs.InputError, match=cause):
        lp.read(tmp_path / "m.mps")
