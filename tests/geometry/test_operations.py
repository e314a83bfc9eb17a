"""Each operation against its definition, on sets that are often empty, flat or unbounded."""

import json
import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog, nnls

import pylrs
from compare.against_lrs import degenerate
from pylrs import InputError, Polyhedron, costs
from pylrs.engine.compiled import loader
from pylrs.engine.incremental.quickhull import HULL
from pylrs.engine.strategy.enumeration import Enumeration
from pylrs.geometry.representation import Representation

seeds = st.integers(0, 10**6)
GRID = np.array(list(product([-2, -0.5, 0, 1], repeat=3)))


def listed(P):
    return [x.tolist() for x in (P.vertices, P.rays, P.lines)]


def holds(P, X):
    """By the definition, in rationals."""
    X = np.vectorize(lambda x: Fraction(str(x)), otypes=[object])(X)
    (A, b), (A_eq, b_eq) = P.inequalities, P.equations
    return ((b >= X @ A.T).all(axis=1) & (b_eq == X @ A_eq.T).all(axis=1)).tolist()


def from_parts(points, rays, lines, d):
    parts = [np.reshape(x, (-1, d)) for x in (points, rays, lines)]
    return Polyhedron.from_generators(*parts[: 3 if len(parts[0]) else 1])


@given(seeds)
def test_membership(some_set, seed):
    expected = holds(some_set(seed), GRID)
    assert some_set(seed).contains(GRID).tolist() == expected
    assert [x in some_set(seed) for x in GRID[::13]] == expected[::13]


def test_membership_is_exact_and_the_tolerance_is_a_distance():
    P = Polyhedron.from_inequalities([[3, 4], [-1, 0]], [1, 0])
    assert P.contains([[0.2, 0.1], [0.2, 0.10000000000000002], [1e308, -1e308]]).tolist() == [
        1,
        0,
        1,
    ]
    assert P.contains([[0.8, 0.9], [0.8, 0.9000000000000001]], tol=1).tolist() == [True, False]
    assert [Fraction(1, 3), 0] in P
    assert [10**400, 0] not in P


@given(seeds)
def test_comparisons_and_hashes(some_set, seed):
    P, Q = some_set(seed, 2), some_set(seed + 1, 2)
    inside = listed(P) == listed(P & Q)
    assert (some_set(seed, 2) <= some_set(seed + 1, 2), Q >= P) == (inside, inside)
    assert (P < Q) == (inside and listed(P) != listed(Q))
    twins = Polyhedron.from_inequalities(*P.inequalities, *P.equations), from_parts(*listed(P), 2)
    assert len({some_set(seed, 2), *twins}) == 1
    assert (P == Q) == (listed(P) == listed(Q))


def test_questions_that_a_program_settles_start_no_enumeration(monkeypatch):
    monkeypatch.setattr(Enumeration, "__iter__", lambda self: pytest.fail("it has started"))
    box, cross = (
        Polyhedron.box([-1] * 40, 1),
        Polyhedron.from_generators([*np.eye(40), *-np.eye(40)]),
    )
    assert cross < 2 * cross
    assert cross <= box
    assert [0.025] * 40 in cross
    assert box.erode(cross) == 0.5 * box.erode(0.5 * box) & Polyhedron.box([0] * 40, 0)
    assert hash(box + np.ones(40)) == hash(Polyhedron.box(0, [2] * 40))
    assert box.product(box).chebyshev_ball().radius == 1


def test_a_loop_of_questions_ends_in_a_conversion():
    loader.load(HULL)
    points = np.random.default_rng(0).normal(size=(600, 4))
    P = Polyhedron.from_generators(points)
    answers = (0.9 * x in P for x in np.tile(points, (4, 1)))
    assert (next(answers), P._set.knows("H")) == (True, False)
    assert (all(answers), P._set.knows("H")) == (True, True)


@given(seeds)
def test_sums_hulls_intersections_and_products(some_set, seed):
    P, Q = some_set(seed), some_set(seed + 1)
    rays, lines = [*P.rays, *Q.rays], [*P.lines, *Q.lines]
    sums = [p + q for p in P.vertices for q in Q.vertices]
    assert listed(P + Q) == listed(from_parts(sums, rays, lines, 3))
    assert listed(P.hull(Q)) == listed(from_parts([*P.vertices, *Q.vertices], rays, lines, 3))
    assert holds(P & Q, GRID) == [a and b for a, b in zip(holds(P, GRID), holds(Q, GRID))]
    pairs = [a and b for a, b in zip(holds(P, GRID), holds(Q, GRID[::-1]))]
    assert holds(P.product(Q), np.c_[GRID, GRID[::-1]]) == pairs
    assert P.product(Q).dim == (-1 if P.is_empty or Q.is_empty else P.dim + Q.dim)


@given(seeds)
def test_erosion(some_set, seed):
    P, Q = some_set(seed, 2), Fraction(1, 9) * some_set(seed + 1, 2)
    points = GRID[:16:3, 1:]
    assert holds(P.erode(Q), points) == [x + Q <= P for x in points]


@given(seeds, st.integers(1, 4), st.booleans())
def test_images_and_preimages(some_set, seed, height, by_programs):
    rng, P = np.random.default_rng(seed), some_set(seed)
    M, t = rng.integers(-1, 2, (height, 3)), rng.integers(-2, 3, height)
    expected = from_parts(P.vertices @ M.T + t, P.rays @ M.T, P.lines @ M.T, height)
    with pytest.MonkeyPatch.context() as patch:
        if by_programs:
            patch.setattr(costs, "preparation", lambda *_: 2**200)
        assert listed(some_set(seed).image(M, t)) == listed(expected)
    X = rng.integers(-2, 3, (30, height))
    assert holds(some_set(seed).preimage(M.T, [1, 0, -1]), X) == holds(P, X @ M + [1, 0, -1])
    assert listed(P.project([2, 0])) == listed(P.image([[0, 0, 1], [1, 0, 0]]))


@pytest.mark.parametrize("seed", range(40))
def test_eliminating_gives_the_hull_of_the_mapped_generators(some_set, seed):
    rng = np.random.default_rng(seed)
    A = rng.integers(-1, 2, (rng.integers(1, 16), 6))
    P = Polyhedron.from_inequalities(A, rng.integers(1, 3, len(A)))
    M = rng.integers(-1, 2, (4 + seed % 2, 6))
    expected = from_parts(*([*(x @ M.T)] for x in (P.vertices, P.rays, P.lines)), len(M))
    assert listed(P.image(M)) == listed(expected)


def test_a_projection_whose_vertices_cannot_be_listed():
    A = np.random.default_rng(0).integers(-9, 10, (75, 25))
    shadow = Polyhedron.from_inequalities(A, np.ones(75)).project([3, 1])
    for a, b in list(zip(*shadow.floats.inequalities))[::5]:
        c = np.zeros(25)
        c[[3, 1]] = -a
        assert -linprog(c, A, np.ones(75), bounds=(None, None)).fun == pytest.approx(b)


def test_the_options_that_project(cli, tmp_path):
    simplex = "begin\n4 4 integer\n0 1 0 0\n0 0 1 0\n0 0 0 1\n6 -1 -2 -3\nend\n"
    for option in ("project 2 1 3", "eliminate 1 2"):
        (tmp_path / "p.ine").write_text(simplex + option)
        assert pylrs.read(tmp_path / "p.ine").vertices.tolist() == [[0, 0], [0, 2], [6, 0]]
        assert "6 -1 -3\n" in cli("convert", tmp_path / "p.ine")[1]


@given(seeds, st.integers(1, 4))
def test_a_zonotope_is_the_hull_of_its_corner_sums(some_set, seed, d):
    rng = np.random.default_rng(seed)
    G, centre = rng.integers(-1, 2, (seed % 7, d)) / 2, rng.integers(-3, 4, d)
    Z = Polyhedron.zonotope(centre, G)
    expected = Polyhedron.from_generators(
        [centre + s @ G for s in map(np.array, product((1, -1), repeat=len(G)))]
    )
    assert (listed(Z), Z.volume) == (listed(expected), expected.volume)
    assert np.c_[Z.inequalities].tolist() == np.c_[expected.inequalities].tolist()


def test_a_zonotope_of_thirty_generators():
    Z = Polyhedron.zonotope([0] * 4, np.random.default_rng(0).normal(size=(30, 4)))
    assert len(Z.inequalities[1]) == 2 * math.comb(30, 3)
    assert len(Z.vertices) == 2 * sum(math.comb(29, k) for k in range(4))


def test_volume_and_edges_of_a_degenerate_polytope():
    cross = Polyhedron.from_inequalities(list(product((1, -1), repeat=8)), [1] * 256)
    assert (cross.volume, len(cross.edges)) == (Fraction(2**8, math.factorial(8)), 16 * 14 // 2)


@given(seeds)
def test_every_method_gives_the_same_volume_and_edges(some_set, seed):
    X = np.random.default_rng(seed).integers(0, 3, (12, 4))
    sets = [
        Polyhedron.from_generators(X, method=m)
        for m in ("auto", "reverse-search", "double-description")
    ]
    assert len({(P.volume, P.edges.tobytes(), P.incidence.tobytes()) for P in sets}) == 1


def test_the_largest_ball():
    centre, radius = Polyhedron.from_generators([[0, 0], [3, 0], [0, 4]]).chebyshev_ball()
    assert (*centre, radius) == pytest.approx((1, 1, 1))
    assert Polyhedron.from_generators([[0, 0], [1, 1]]).chebyshev_ball().radius == 0
    with pytest.raises(pylrs.UnboundedError):
        Polyhedron.box([0, 0], np.inf).chebyshev_ball()


@pytest.mark.parametrize(
    ("operation", "cause"),
    [
        (lambda P: P & Polyhedron.box([0], 1), "2 and 1 coordinates"),
        (lambda P: Polyhedron.box([0], 1) >= P, "2 and 1 coordinates"),
        (lambda P: P + np.ones(3), "must have 2 entries"),
        (lambda P: P.image(np.eye(3)), "M must have 2 columns"),
        (lambda P: P.preimage(np.eye(3)), "M must have 2 rows"),
        (lambda P: P.project([2]), "from 0 to 1"),
        (lambda P: P.contains([[1, 2, 3]]), "must have 2 columns"),
        (lambda P: P.simplified(-1), "tol must be"),
        (lambda P: P.hull([1, 2]), "expected a Polyhedron"),
    ],
)
def test_what_does_not_fit_is_named(operation, cause):
    with pytest.raises(InputError, match=cause):
        operation(Polyhedron.box([0, 0], 1))


def distance(x, P):
    weight = 1e5  # on the row that makes the combination convex
    return nnls(np.vstack([P.floats.vertices.T, [weight] * len(P.vertices)]), [*x, weight])[1]


@given(seeds, st.sampled_from([1e-4, 1e-2, 0.3]), st.booleans())
def test_a_simplified_set_keeps_within_the_distance(some_set, seed, tol, by_facets):
    rng = np.random.default_rng(seed)
    X = rng.integers(-1, 2, (9, 3)) * [1, 1, seed % 3] + rng.normal(size=(9, 3)) * tol * rng.choice(
        [0.01, 0.5]
    )
    P = Polyhedron.from_generators(X)
    Q = (Polyhedron.from_inequalities(*P.inequalities) if by_facets else P).simplified(tol)
    pairs = (P, Q), (Q, P)
    assert (
        max(distance(x, other) for one, other in pairs for x in one.floats.vertices) <= tol * 1.001
    )


def test_rounding_is_undone_on_request(cli, tmp_path):
    rotation = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]
    corners = np.array(list(product((1, -1), repeat=3))) @ rotation + 0.1
    np.savetxt(file := tmp_path / "cube.csv", corners, delimiter=",")
    assert "nearly equal" in cli("info", file)[1]
    assert "facets=6 " in cli("convert", file, "--tol", "1e-9")[1]
    octahedron = Polyhedron.from_inequalities(corners - 0.1, [1.1] * 8)
    assert (len(octahedron.vertices) > 6, len(octahedron.simplified(1e-9).vertices)) == (True, 6)
    np.savetxt(file, np.array(list(product((1, -1), (2, -1), [0]))) @ rotation + 0.1)
    assert "barely not flat" in cli("info", file)[1]
    assert (
        pylrs.read(file).simplified(1e-9).dim,
        len(pylrs.read(file).simplified(1e-9).vertices),
    ) == (2, 4)


def test_the_public_rounded_cases(cli, cases):
    cube, cone, empty = (
        next((cases / "rounded").glob(f"{name}*.[ci][sn]?" if name != "wrench" else "w*.ext"))
        for name in ("rotated", "wrench", "rounded")
    )
    assert [len(pylrs.read(file).simplified(1e-9).inequalities[1]) for file in (cube, cone)] == [
        6,
        16,
    ]
    assert "only by rounding" in cli("info", empty)[1]
    assert len(pylrs.read(empty).simplified(1e-6).vertices) == 4


@given(seeds)
def test_diff_accepts_each_description_and_refuses_each_damage(tmp_path_factory, seed):
    P, twin = Polyhedron(Representation(degenerate(seed))), Representation(degenerate(seed))
    result = twin.description(twin.other_kind)
    assert pylrs.diff(P, Polyhedron(Representation(result)))
    for i in range(len(result.linearity), len(result.rows))[:3]:
        shorter = replace(result, rows=[*result.rows[:i], *result.rows[i + 1 :]])
        report = pylrs.diff(P, Polyhedron(Representation(shorter)), Fraction(seed % 2, 10**9))
        assert report.same == (listed(Polyhedron(Representation(shorter))) == listed(P))
        assert report or ("missing" in report.notes[0] and "point" in report.tables[1].rows[0][1])


def test_the_diff_command(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Polyhedron.box([0, 0], [1, Fraction(1, 3)]).write("a.ine")
    (tmp_path / "b.csv").write_text("0,0\n0,0\n1,0\n0.5,0\n1,0.3333333333\n")
    status, out, _ = cli("diff", "a.ine", "b.csv", "--tol", "1e-9", "--report", "r.json")
    assert status == 1
    assert "Rows of B: 1 missing, 1 surplus, 1 repeated." in out
    assert "point (0, 1/3)" in json.loads((tmp_path / "r.json").read_text())["tables"][1]["rows"][0]
    assert cli("verify", "r.json")[0] == 0
    cli("convert", "a.ine", "c.ext", "--decimal")
    assert [cli("diff", "a.ine", "c.ext", "--tol", tol)[0] for tol in (0, 1e-12)] == [1, 0]
