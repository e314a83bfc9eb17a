"""A tolerance bounds a distance. Each set is a rotated box, whose distance is a formula."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import nnls

import pylrs
from pylrs import Polyhedron
from pylrs.linalg.orthogonal import furthest_row

seeds = st.integers(0, 10**6)
TOL = 1e-9
SEGMENT = [[0.3, 0], [0.1 + 0.2, 1]]


def rotated_box(seed):
    """Some sides have no length or hardly any, and the angle may be tiny."""
    rng = np.random.default_rng(seed)
    d = rng.integers(2, 5)
    sides = rng.choice([0, 0, 1e-15, 1e-11, 1e-4, 1, 1], d)
    axes = np.linalg.qr(np.eye(d) + rng.choice([1e-17, 1e-12, 1]) * rng.normal(size=(d, d)))[0]
    corners = np.array([*product(*({0, side} for side in sides))]) @ axes + 0.3
    return rng, sides, axes, Polyhedron.from_generators(corners)


@given(seeds, st.booleans())
def test_contains(seed, by_rows):
    rng, sides, axes, P = rotated_box(seed)
    P = Polyhedron.from_inequalities(*P.inequalities, *P.equations) if by_rows else P
    steps = rng.choice([0, 0, 0, 0.4 * TOL, 30 * TOL, 1e-5, 10, 1e6], (80, len(sides)))
    Y = np.where(rng.random(steps.shape) < 0.5, -steps, sides + steps)
    distances = np.linalg.norm(steps, axis=1)
    assert P.contains(Y @ axes + 0.3, tol=TOL).tolist() == (distances < TOL).tolist()


@given(seeds)
def test_the_rows_in_doubles_are_perpendicular_to_the_equations(seed):
    P = rotated_box(seed)[3]
    (A, b), (E, e), V = P.floats.inequalities, P.floats.equations, P.floats.vertices
    assert np.allclose(E @ E.T, np.eye(len(e)))
    assert (np.allclose(A @ E.T, 0), np.allclose(V @ E.T, e)) == (True, True)
    assert np.allclose((V @ A.T).max(axis=0), b)


def test_a_segment_that_is_all_but_upright(cli, tmp_path):
    segment, longer = map(Polyhedron.from_generators, (SEGMENT, [[0.3, 0], [0.3, 1e6]]))
    assert segment.contains([[0.3, 1e6], [0.3, 1 + 1e-10]], tol=TOL).tolist() == [False, True]
    assert np.allclose(np.c_[segment.floats.inequalities], [[0, -1, 0], [0, 1, 1]])
    assert (bool(pylrs.diff(longer, segment, TOL)), bool(pylrs.diff(segment, longer, TOL))) == (
        0,
        0,
    )
    segment.write(tmp_path / "a.ext")
    assert cli("convert", tmp_path / "a.ext", "-o", tmp_path / "a.ine", "--decimal")[0] == 0
    assert pylrs.read(tmp_path / "a.ine").bounds[1].astype(float) == pytest.approx([0.3, 1])


@given(seeds)
def test_diff(seed):
    rng, _, axes, P = rotated_box(seed)
    assert pylrs.diff(P, P + 0.3 * TOL * axes[0], TOL)
    far = Polyhedron.from_generators([P.floats.vertices[0] + 5 * rng.choice(axes)])
    assert not pylrs.diff(P.hull(far), P, TOL)


def test_diff_with_thin_cones_and_tilted_lines():
    def cone(*rays):
        return Polyhedron.from_generators([[0, 0]], rays)

    assert not pylrs.diff(cone([1, 0], [-1, 0]), cone([1, 1e-17], [1, -1e-17]), TOL)
    level, tilted = (Polyhedron.from_inequalities(None, None, [[a, 1]], [1]) for a in (0, 1e-17))
    assert pylrs.diff(level, tilted, TOL)


def test_the_corner_of_a_box_has_room_for_the_tolerance_in_each_coordinate():
    assert Polyhedron.box([0] * 9, 1).contains([1.1] * 9, tol=0.1)


@given(seeds)
def test_the_furthest_row_is_as_far_as_the_set(seed):
    """By Moreau's theorem the distance from a cone is the length of the projection on its polar."""
    rng = np.random.default_rng(seed)
    A, x = rng.integers(-2, 3, (rng.integers(1, 9), 4)), rng.integers(-9, 10, 4)
    row = furthest_row((1, *x.tolist()), [(0, *a) for a in (-A).tolist()])
    squared = row and Fraction(int(np.dot(row[1:], x)) ** 2, sum(a * a for a in row))
    assert float(squared or 0) == pytest.approx(x @ x - nnls(A.T, x)[1] ** 2, abs=1e-9)
