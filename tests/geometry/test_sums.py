"""Minkowski sums, and what a set passes on to its images, against the hull of all sums."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pylrs import Polyhedron, costs
from pylrs.engine.strategy.enumeration import Enumeration


def everything(P):
    parts = P.vertices, P.rays, P.lines, *P.inequalities, *P.equations, P.edges
    return [x.tolist() for x in parts], P.dim, P.volume, P.is_bounded


def polytope(rng, d):
    """Often flat, with ties, and given by either description."""
    rank = rng.integers(0, d + 1) if rng.random() < 0.5 else d
    points = rng.integers(-1, 2, (rng.integers(1, 9), rank)) @ rng.integers(-2, 3, (rank, d))
    P = Polyhedron.from_generators((points + rng.integers(-2, 3, d)) / rng.choice([1, 4, 3]))
    return P if rng.random() < 0.5 else Polyhedron.from_inequalities(*P.inequalities, *P.equations)


@settings(max_examples=120)
@given(st.integers(0, 10**6), st.integers(1, 5))
def test_the_cayley_trick_gives_the_hull_of_all_sums(seed, d):
    rng = np.random.default_rng(seed)
    P, Q = polytope(rng, d), polytope(rng, d)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(costs, "pair_of_vertices", lambda *_: 2**200)
        total = P + Q
    sums = [p + q for p in P.vertices for q in Q.vertices]
    assert everything(total) == everything(Polyhedron.from_generators(sums))


@given(st.integers(0, 10**6), st.integers(3, 5))
def test_an_image_inherits_both_descriptions(seed, height):
    rng = np.random.default_rng(seed)
    A, b = rng.integers(-1, 2, (seed % 8, 3)), rng.integers(-1, 2, seed % 8)
    M, t = (
        np.vstack([np.triu(rng.integers(1, 4, (3, 3))), rng.integers(-2, 3, (height - 3, 3))]),
        [1] * height,
    )
    P, fresh = (Polyhedron.from_inequalities(A, b) for _ in range(2))
    everything(P)
    with pytest.MonkeyPatch.context() as patch:
        if not P.is_empty:
            patch.setattr(Enumeration, "__iter__", lambda self: pytest.fail("it converts again"))
        image = P.image(M, t)
        assert len(image.vertices) == len(P.vertices)
    assert everything(image) == everything(fresh.image(M, t))


def test_a_chain_of_sums_is_the_zonotope_of_all_their_edges():
    A = np.array([[1, 2, 0, -1], [0, 1, 3, 1], [2, 0, 1, 1], [1, -1, 0, 2]])
    total = cube = Polyhedron.box([-1] * 4, 1)
    for _ in range(3):
        total = total.image(A) + cube
    edges = np.vstack([np.linalg.matrix_power(A, k).T for k in range(4)])
    assert everything(total) == everything(Polyhedron.zonotope([0] * 4, edges))
