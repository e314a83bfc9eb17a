"""Each against its definition, HiGHS, Qhull or a formula."""

import copy
import math
import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog
from scipy.spatial import ConvexHull

from pylrs import InfeasibleError, InputError, Polyhedron
from pylrs.engine.strategy.enumeration import Enumeration
from pylrs.geometry.representation import Representation

seeds = st.integers(0, 10**6)
GRID = np.array(list(product([-2, -0.5, 0, 1], repeat=3)))


def generators(P):
    return P.vertices, np.vstack([P.rays, P.lines, -P.lines])


@given(seeds)
def test_operators(some_set, seed):
    P, v, M = some_set(seed), np.array([1, -0.5, 2]), np.array([[1, 2, 0], [0, 1, -1]])
    inside = P.contains(GRID).tolist()
    for Q, X in ((-P, -GRID), (P - v, GRID - v), (v - P, v - GRID), (P / -4, GRID / -4)):
        assert Q.contains(X).tolist() == inside
    assert (M @ P).vertices.tolist() == P.image(M).vertices.tolist()
    assert sum([P, P]) == 2 * P
    assert P.minkowski_difference(P * Fraction(1, 3)) == P - P / 3


def by_highs(P, c):
    if P.is_empty:
        return -math.inf
    (A, b), (A_eq, b_eq) = (
        [x.astype(float) for x in side] for side in (P.inequalities, P.equations)
    )
    result = linprog(-c, A, b, A_eq, b_eq, (None, None))
    return -result.fun if result.success else math.inf


@given(seeds)
@settings(max_examples=30)
def test_support_and_bounds(some_set, seed):
    P, directions = some_set(seed), np.vstack([np.eye(3), -np.eye(3), [[2, -1, 0.5], [0, 0, 0]]])
    before, (low, high) = P.support(directions).tolist(), P.bounds
    assert [*map(float, before)] == pytest.approx([by_highs(P, c) for c in directions])
    assert len(P.vertices) or P.is_empty
    assert before == [P.support(c) for c in directions]
    assert [*high, *-low] == before[:6]


def test_the_support_of_a_cloud_is_exact():
    X = np.random.default_rng(0).normal(size=(5000, 2))
    X[:3] = [[1e9, 0.3], [1e9, 0.1 + 0.2], [1e9, 0.2]]
    assert Polyhedron.from_generators(X).support([1, 1]) == 10**9 + Fraction(str(0.1 + 0.2))


@given(seeds)
def test_an_interior_point_lies_on_no_facet(some_set, seed):
    P = some_set(seed)
    if P.is_empty:
        with pytest.raises(InfeasibleError):
            _ = P.interior_point
        return
    x, (A, b), (A_eq, b_eq) = P.interior_point, P.inequalities, P.equations
    assert ((A @ x < b).all(), (A_eq @ x == b_eq).all()) == (True, True)
    assert ({*map(type, x)}, P.is_full_dimensional) == ({Fraction}, not len(b_eq))


@given(seeds)
def test_slice_and_polar(some_set, seed):
    P, plane = some_set(seed), GRID[GRID[:, 1] == -0.5]
    assert P.slice({1: -0.5}).contains(plane[:, ::2]).tolist() == P.contains(plane).tolist()
    polar, (points, directions) = some_set(seed).polar(), generators(P)
    Y = np.vectorize(Fraction, otypes=[object])(GRID / 4)
    expected = (Y @ points.T <= 1).all(axis=1) & (Y @ directions.T <= 0).all(axis=1)
    assert polar.contains(Y).tolist() == expected.tolist()
    assert polar.polar() == P.hull(Polyhedron.from_generators([[0, 0, 0]]))


@given(seeds)
@settings(max_examples=15)
def test_faces_are_where_some_inequalities_are_tight(some_set, seed):
    P = some_set(seed)
    (A, b), (A_eq, b_eq) = P.inequalities, P.equations
    subsets = ([*rows] for k in range(4) for rows in combinations(range(len(b)), k))
    expected = {
        Polyhedron.from_inequalities(A, b, np.vstack([A_eq, A[rows]]), [*b_eq, *b[rows]])
        for rows in subsets
    }
    for k in range(5):
        found = P.faces(k)
        assert (len(found), {*found}) == (len({*found}), {F for F in expected if F.dim == k})
    assert P.f_vector == tuple(len(P.faces(k)) for k in range(P.dim))
    assert [F.is_empty for F in P.faces(-1)] == [True]


def test_the_faces_of_a_cube():
    cube, counts = Polyhedron.box([0] * 6, 1), [math.comb(6, k) * 2 ** (6 - k) for k in range(6)]
    assert [*cube.f_vector] == [len(cube.faces(k)) for k in range(6)] == counts


def without(P, dropped):
    input = P._set.input
    kept = [i for i in range(len(input.rows)) if i not in dropped]
    linearity = frozenset(k for k, i in enumerate(kept) if i in input.linearity)
    rows = [input.rows[i] for i in kept]
    return Polyhedron(Representation(replace(input, rows=rows, linearity=linearity)))


@given(seeds)
@settings(max_examples=120)
def test_redundant_rows_can_all_go_and_then_no_other(some_set, seed):
    P = some_set(seed, 2 + seed % 2)
    dropped, input = {*P.redundant_rows.tolist()}, P._set.input
    assert without(P, dropped) == P
    for i in {*range(len(input.rows))} - dropped:
        fewer = without(P, dropped | {i})
        assert fewer != P or fewer._set.input.implies_apex != input.implies_apex


def test_both_halves_of_an_equation_are_needed_and_the_first_of_equal_rows_stays():
    P = Polyhedron.from_inequalities([[1, 0], [-1, 0], [2, 0], [0, 1], [0, 2]], [0, 0, 0, 1, 2])
    assert P.redundant_rows.tolist() == [2, 4]
    with pytest.raises(InputError, match="computed"):
        _ = (P & P).redundant_rows


@pytest.mark.parametrize(("n", "d"), [(7, 2), (300, 2), (300, 3), (20, 5)])
def test_indices_and_order_are_those_of_qhull(n, d):
    X = np.random.default_rng(n).normal(size=(n, d))
    P, expected = Polyhedron.from_generators(X), ConvexHull(X).vertices.tolist()
    assert X[P.vertex_indices].tolist() == P.floats.vertices.tolist()
    assert P.redundant_rows.tolist() == sorted({*range(n)} - {*expected})
    if d == 2:
        around = P.vertex_indices[P.cyclic_order].tolist()
        assert np.roll(expected, -expected.index(around[0])).tolist() == around


@given(seeds)
def test_neighbours_in_the_order_share_an_edge(some_set, seed):
    P = some_set(seed, 2)
    for Q in (P, P.image([[0, 0], [1, 1], [1, -1]], [1, 2, 3])):
        order = Q.cyclic_order.tolist()
        steps = zip(order, order[1:] + order[: Q.is_bounded and Q.dim == 2])
        assert sorted(order) == [*range(len(Q.vertices))]
        assert len(Q.lines) or sorted(map(sorted, steps)) == Q.edges.tolist()
    if P.dim == 2 and len(P.vertices) > 1 and not len(P.lines):
        first, second = P.vertices[P.cyclic_order[:2]]
        (a, b), (c, d) = second - first, P.interior_point - first
        assert a * d > b * c


@given(seeds, st.sampled_from([None, "dim", "vertices", "inequalities", "edges", "floats"]))
def test_pickles_and_copies_in_every_state(some_set, seed, used):
    P = some_set(seed)
    used and getattr(P, used)
    for twin in (pickle.loads(pickle.dumps(P)), copy.copy(P), copy.deepcopy(P)):
        assert repr(twin) == repr(P) or P.is_empty
        assert twin.incidence.tolist() == some_set(seed).incidence.tolist()
        assert twin.redundant_rows.tolist() == some_set(seed).redundant_rows.tolist()


class Plain(pickle.Unpickler):
    def find_class(self, module, name):
        assert (module, name) == ("pylrs.polyhedron", "Polyhedron")
        return Polyhedron


def test_a_pickle_is_plain_data_and_version_1_stays_readable(tmp_path):
    sets = [
        Polyhedron.from_generators([[0, 0], [0.1, 0], [0, 0.1], [0.01, 0.01]], workers=1),
        Polyhedron.from_inequalities([[1, 0]], [Fraction(1, 3)], [[0, 1]], [10**5000]),
        Polyhedron.zonotope([0, 0], [[1, 0], [1, 1]], method="reverse-search"),
    ]
    assert [len(P.vertices) for P in sets] == [3, 1, 4]
    (tmp_path / "now").write_bytes(pickle.dumps(sets))
    for file in (tmp_path / "now", Path(__file__).parents[1] / "data" / "sets.pickle-v1"):
        with file.open("rb") as stream:
            loaded = Plain(stream).load()
        assert (loaded, loaded[0].vertex_indices.tolist()) == (sets, [0, 2, 1])
        assert loaded[2]._set.limits.method == "reverse-search"
    with pytest.raises(InputError, match="needs another pylrs"):
        sets[0].__setstate__({"format_version": 2})


def test_a_notebook_shows_a_picture_only_if_that_is_quick(some_set, monkeypatch):
    for P in (Polyhedron.box([0, 0], [1, math.inf]), Polyhedron.box([0, 0, 0], 1), some_set(1)):
        assert "<img" in P._repr_html_()
    assert "<img" not in Polyhedron.box([0, 0], 10**400)._repr_html_()
    monkeypatch.delattr(Enumeration, "__iter__")
    cloud = Polyhedron.from_generators(np.random.default_rng(0).normal(size=(10**5, 3)))
    assert cloud._repr_html_() == "<p>Polyhedron in 3-space from 100000 points</p>"
    assert "<img" not in Polyhedron.box([0] * 40, 1)._repr_html_()
