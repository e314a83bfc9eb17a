"""Boundary simplices, centroids, affine hulls and the incidences of the user's own rows."""

import math
from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from scipy.spatial import ConvexHull, Delaunay

from pylrs import InfeasibleError, InputError, NotFullDimensionalError, Polyhedron, UnboundedError
from pylrs.geometry.measures import boundary


def det(rows):
    value = fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in rows]).det()
    return Fraction(int(value.p), int(value.q))


def polytopes():
    """Yield sets for each method: small, for Quickhull, degenerate, and in many dimensions."""
    rng = np.random.default_rng(0)
    for d in range(2, 7):
        yield Polyhedron.box(0, np.arange(1, d + 1))
        yield Polyhedron.from_generators(rng.integers(0, 3, (6 * d, d)))
        yield Polyhedron.from_generators(rng.normal(size=(d + 6, d)))
    for d in (2, 3, 4):
        yield Polyhedron.from_generators(rng.normal(size=(150, d)))
        yield Polyhedron.from_generators(rng.integers(0, 5, (150, d)).astype(float))
        yield Polyhedron.from_inequalities(rng.integers(-2, 3, (120, d)), np.full(120, 2.0))
    yield Polyhedron.from_inequalities(rng.normal(size=(20, 3)), np.ones(20))
    yield Polyhedron.from_generators(
        rng.integers(1, 99, (120, 3)) * Fraction(1) / rng.integers(99, 999, (120, 1))
    )
    yield Polyhedron.zonotope([1, 2, 3], rng.integers(-3, 4, (5, 3)))


POLYTOPES = [*polytopes()]


@pytest.mark.parametrize("P", POLYTOPES, ids=repr)
def test_the_simplices_close_up_and_face_outward(P):
    simplices, d, inner = P.boundary_simplices, P.dim, P.interior_point
    dets = [det(P.vertices[simplex] - inner) for simplex in simplices]
    assert simplices.shape[1] == d
    assert min(dets) > 0
    assert float(sum(dets)) == pytest.approx(
        ConvexHull(P.floats.vertices).volume * math.factorial(d)
    )
    assert P.incidence[simplices].all(axis=1).any(axis=1).all()
    ridges = Counter(frozenset(np.delete(simplex, j)) for simplex in simplices for j in range(d))
    assert set(ridges.values()) == {2}
    for again in (
        Polyhedron.from_generators(P.vertices),
        Polyhedron.from_inequalities(*P.inequalities),
    ):
        assert again.boundary_simplices.tolist() == simplices.tolist()


@pytest.mark.parametrize("P", POLYTOPES, ids=repr)
def test_the_centroid_is_that_of_qhulls_triangulation(P):
    corners = P.floats.vertices[Delaunay(P.floats.vertices, qhull_options="QJ").simplices]
    volumes = abs(np.linalg.det(corners[:, 1:] - corners[:, :1]))
    assert P.centroid.astype(float) == pytest.approx(volumes @ corners.mean(axis=1) / volumes.sum())
    M, t = np.tri(P.dim + 1, P.dim, dtype=int)[::-1] * 3 - 1, np.arange(P.dim + 1)
    assert P.image(M, t).centroid.tolist() == (M @ P.centroid + t).tolist()


@pytest.mark.parametrize("d", range(1, 9))
def test_the_centroid_of_a_pyramid_divides_its_height(d):
    base = [(0, *corner) for corner in product([-1, 1], repeat=d - 1)]
    pyramid = Polyhedron.from_generators([*base, [1] * d])
    assert pyramid.centroid.tolist() == [Fraction(1, d + 1)] * d


def test_sets_without_a_boundary_or_a_centre(monkeypatch):
    for P, error in [
        (Polyhedron.box([1], [0]), InfeasibleError),
        (Polyhedron.box([0], math.inf), UnboundedError),
    ]:
        for name in ("centroid", "boundary_simplices"):
            with pytest.raises(error):
                getattr(P, name)
    point = Polyhedron.box([1, 2], [1, 2])
    assert point.centroid.tolist() == point.chebyshev_ball(relative=True).centre.tolist() == [1, 2]
    assert point.chebyshev_ball(relative=True).radius == 0
    with pytest.raises(NotFullDimensionalError, match="in_affine_hull"):
        _ = point.boundary_simplices
    with pytest.raises(InputError, match="single point"):
        point.in_affine_hull()
    assert Polyhedron.box([3], [5]).boundary_simplices.tolist() == [[0], [1]]
    monkeypatch.setattr(boundary, "MAX_SIMPLICES", 48)
    assert len(Polyhedron.box([0] * 4, 1).boundary_simplices) == 8 * math.factorial(3)
    with pytest.raises(InputError, match="limit of 48"):
        _ = Polyhedron.box([0] * 5, 1).boundary_simplices


@pytest.mark.parametrize("seed", range(60))
def test_a_set_in_its_own_coordinates(some_set, seed):
    P = some_set(seed, 4)
    if seed % 2:
        _ = P.incidence  # What is known is handed on.
    if P.dim < 1:
        with pytest.raises(InputError if P.dim == 0 else InfeasibleError):
            P.in_affine_hull()
        return
    Q, M, t = P.in_affine_hull()
    assert Q.dim == Q.ambient_dim == P.dim
    assert Q.image(M, t) == P
    afresh = P.preimage(M, t)
    assert (Q.vertices.tolist(), Q.inequalities[1].tolist()) == (
        afresh.vertices.tolist(),
        afresh.inequalities[1].tolist(),
    )
    assert len(P.lines) or (Q.vertices @ M.T + t).tolist() == P.vertices.tolist()


@pytest.mark.parametrize("seed", range(8))
def test_a_relative_ball_measures_in_the_sets_own_space(seed):
    rng = np.random.default_rng(seed)
    flat = Polyhedron.from_generators(rng.integers(-9, 9, (8, 2)))
    isometry, shift = np.array([[1, 2], [2, 1], [2, -2]]) * Fraction(1, 3), rng.integers(-9, 9, 3)
    P = flat.image(isometry, shift)
    (A, b), (E, e) = P.inequalities, P.equations
    implicit = Polyhedron.from_inequalities([*(A + 5 * E), *E, *-E], [*(b + 5 * e), *e, *-e])
    for each in (P, implicit):
        centre, radius = each.chebyshev_ball(relative=True)
        assert radius == pytest.approx(flat.chebyshev_ball().radius)
        assert each.contains(centre, tol=1e-12)
        assert each.chebyshev_ball().radius == 0
    assert flat.chebyshev_ball(relative=True).radius == flat.chebyshev_ball().radius
    with pytest.raises(UnboundedError):
        Polyhedron.box([0, 0], [0, math.inf]).chebyshev_ball(relative=True)


@pytest.mark.parametrize("seed", range(30))
def test_the_incidences_of_the_users_rows(seed):
    rng = np.random.default_rng(seed)
    A, b, A_eq = (
        rng.integers(-1, 2, (6, 3)),
        rng.integers(0, 2, 6),
        rng.integers(-1, 2, (seed % 2, 3)),
    )
    P = Polyhedron.from_inequalities(A, b, A_eq, [0] * len(A_eq))
    tight = np.vstack([P.vertices @ A.T == b, P.rays @ A.T == 0]).tolist()
    assert P.input_incidence.tolist() == [[*row, *[True] * len(A_eq)] for row in tight]
    Q = Polyhedron.from_generators(points := A[:5], rays := A[5:], A_eq)
    normals, sides = Q.inequalities
    tight = [points @ normals.T == sides, rays @ normals.T == 0, A_eq @ normals.T == 0]
    assert Q.input_incidence.tolist() == np.vstack(tight).tolist()
    with pytest.raises(InputError, match="no rows of yours"):
        _ = (2 * Q).input_incidence
