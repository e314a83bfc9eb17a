import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, islice, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

import pylrs
from compare.against_lrs import degenerate
from pylrs import InputError, Polyhedron
from pylrs.geometry.operations.redundancy import without_redundancy
from pylrs.geometry.representation import Representation

seeds = st.integers(0, 10**6)


def cube(d):
    return Polyhedron.from_inequalities(np.vstack([np.eye(d), -np.eye(d)]), [1] * 2 * d)


def everything(P):
    arrays = [P.vertices, P.rays, P.lines, *P.inequalities, *P.equations, P.incidence, P.edges]
    return [x.tolist() for x in arrays], P.dim, P.is_bounded, P.volume


def test_the_cube():
    P = cube(3)
    assert P.vertices.tolist() == [list(x) for x in product((-1, 1), repeat=3)]
    assert (P.dim, P.is_bounded, P.is_empty, P.volume, len(P.edges)) == (3, True, False, 8, 12)
    assert P.incidence.sum(axis=0).tolist() == [4] * 6
    assert P.maximize([1, 2, -3]).fun == 6
    assert repr(P) == "<Polyhedron in 3-space from 6 inequalities: 8 vertices, 6 facets>"


@pytest.mark.parametrize(
    ("A", "b", "counts", "dim", "volume"),
    [
        (np.zeros((0, 2)), [], (1, 0, 2, 0, 0), 2, math.inf),
        ([[0, 0]], [1], (1, 0, 2, 0, 0), 2, math.inf),
        ([[0, 0]], [-1], (0, 0, 0, 1, 0), -1, 0),
        ([[1], [-1]], [2, -2], (1, 0, 0, 0, 1), 0, 0),
        ([[1], [-1], [1]], [2, 1, 2], (2, 0, 0, 2, 0), 1, 3),
        ([[1, 1]], [1], (1, 1, 1, 1, 0), 2, math.inf),
        ([[1, 1], [-1, -1]], [1, -1], (1, 0, 1, 0, 1), 1, 0),
        ([[-1, 0], [0, -1]], [0, 0], (1, 2, 0, 2, 0), 2, math.inf),
    ],
)
def test_special_sets(A, b, counts, dim, volume):
    P = Polyhedron.from_inequalities(A, b)
    parts = P.vertices, P.rays, P.lines, P.inequalities[0], P.equations[0]
    assert (tuple(map(len, parts)), P.dim, P.volume) == (counts, dim, volume)


def test_numbers_are_taken_exactly():
    points = [[0.1], ["1/3"], [Decimal("0.25")], [Fraction(1, 7)], [np.float32(0.2)], [10**40 + 1]]
    assert Polyhedron.from_generators(points).vertices.tolist() == [[Fraction(1, 10)], [10**40 + 1]]
    assert Polyhedron.from_generators([["1e-900"], ["1e900"]]).volume == 10**900 - Fraction(
        1, 10**900
    )


@given(seeds)
def test_both_descriptions_give_the_same_set(seed):
    P = Polyhedron(Representation(degenerate(seed)))
    from_h = Polyhedron.from_inequalities(*P.inequalities, *P.equations)
    from_v = Polyhedron.from_generators(P.vertices, P.rays, P.lines)
    assert everything(from_h) == everything(P) == everything(from_v)
    assert everything(Polyhedron(Representation(without_redundancy(P._set)))) == everything(P)


@given(seeds)
def test_row_order_and_scale_do_not_matter(seed):
    rng = np.random.default_rng(seed)
    A, b, order = rng.integers(-2, 3, (8, 3)), rng.integers(-1, 4, 8), rng.permutation(8)
    scale = np.array([Fraction(10) ** int(k) for k in rng.integers(-30, 30, 8)])
    changed = Polyhedron.from_inequalities((A * scale[:, None])[order], (b * scale)[order])
    assert everything(changed) == everything(Polyhedron.from_inequalities(A, b))


@given(seeds)
def test_agreement_with_the_exact_port(seed):
    rng = np.random.default_rng(seed)
    H, b = rng.integers(-1, 2, (7, 3)), rng.integers(0, 3, 7)
    P, initv = Polyhedron.from_inequalities(H, b), pylrs.initvert(H, b, seed, exact=True)
    assert bool(initv.size) == (len(P.lines) == 0)
    if initv.size:
        V, R = pylrs.htovr(H, b, initv, exact=True)
        assert sorted(V.T.tolist()) == P.vertices.tolist()
        ours = [(*P.vertices[i], *P.rays[k] / max(abs(P.rays[k]))) for i, k in P.unbounded_edges]
        theirs = [(*x, *r / max(abs(r))) for x, r in zip(R.T[::2], R.T[1::2])]
        assert sorted(ours) == sorted(theirs)


@given(seeds, st.integers(2, 4))
def test_volume_and_vertices_agree_with_qhull(seed, d):
    points = np.random.default_rng(seed).integers(-90, 90, (12, d)) / 7
    P, hull = Polyhedron.from_generators(points), ConvexHull(points)
    assert float(P.volume) == pytest.approx(hull.volume)
    assert P.vertices.astype(float).tolist() == sorted(points[hull.vertices].tolist())


@given(seeds)
def test_edges_are_the_pairs_whose_facets_meet_in_a_line(seed):
    P = Polyhedron.from_generators(np.random.default_rng(seed).integers(0, 2, (11, 4)))
    A, on = P.inequalities[0].astype(float), P.incidence
    pairs = combinations(range(len(P.vertices)), 2)
    rank = np.linalg.matrix_rank
    expected = [
        [i, j] for i, j in pairs if rank(np.vstack([A[on[i] & on[j]], [0] * 4])) == P.dim - 1
    ]
    assert P.edges.tolist() == expected


@given(seeds)
def test_the_optimum_is_that_of_the_generators(seed):
    P = Polyhedron(Representation(degenerate(seed)))
    c = random.Random(seed).choices(range(-2, 3), k=P.ambient_dim)
    if P.is_empty or any(P.lines @ c != 0) or any(P.rays @ c < 0):
        with pytest.raises(pylrs.InfeasibleError if P.is_empty else pylrs.UnboundedError):
            P.minimize(c)
    else:
        (x, fun), (A, b) = P.minimize(c), P.inequalities
        assert fun == x @ c == min(P.vertices @ c)
        assert all(A @ x <= b)


def test_iteration_is_lazy():
    first = list(islice(cube(40).iter_vertices(), 5))
    assert len({tuple(x) for x in first}) == 5
    a, b = next(Polyhedron.from_generators(np.vstack([np.eye(40), -np.eye(40)])).iter_facets())
    assert (set(abs(a)), b) == ({1}, 1)


@pytest.mark.parametrize("name", ["set.ine", "set.EXT", "set.ieq", "set.poi"])
def test_writing_and_reading_back(name, tmp_path):
    for seed in range(30):
        P = Polyhedron(Representation(degenerate(seed)))
        P.write(tmp_path / name)
        assert everything(pylrs.read(tmp_path / name)) == everything(P), seed


def test_results_cannot_be_spoiled():
    with pytest.raises(ValueError, match="read-only"):
        cube(2).vertices[0, 0] = 5


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Polyhedron.from_inequalities([[1, 2]], [1, 2]), "b must have 1"),
        (lambda: Polyhedron.from_inequalities([1, 2], [1]), "A must be a matrix"),
        (lambda: Polyhedron.from_inequalities([[1]], [1], [[1, 2]], [1]), "A_eq must have 1"),
        (lambda: Polyhedron.from_generators([[np.nan]]), "NaN"),
        (lambda: Polyhedron.from_generators([["x"]]), "not a number"),
        (lambda: Polyhedron.from_generators([]), "dimension"),
        (lambda: Polyhedron.from_generators([[1]], workers=0), "workers"),
        (lambda: Polyhedron([[1]]), "from_inequalities"),
        (lambda: cube(4).plot(), "2 or 3 coordinates"),
    ],
)
def test_bad_input_is_named(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_a_picture_outlines_true_edges_only():
    import matplotlib.pyplot as plt

    trough = Polyhedron.from_generators([[0, 0], [1, 0]], [[0, 1]])
    chimney = Polyhedron.from_generators([[0, 0, 0], [1, 0, 0], [0, 1, 0]], [[0, 0, 1]])
    for P, edges in ((trough, 3), (chimney, 6), (cube(3), 12)):
        ax = P.plot()
        assert sum(line.get_linestyle() == "-" for line in ax.lines) == edges
        plt.close(ax.figure)
