"""The simplex method in doubles may cost time, but never the answer."""

import logging
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from compare import degenerate as families
from compare.against_lrs import degenerate
from compare.peers import canonical
from compare.speed import way_back
from pylrs import Polyhedron, costs
from pylrs.engine.compiled import loader
from pylrs.engine.guessing import simplex_kernel as kernel
from pylrs.engine.guessing.simplex import SIMPLEX, Simplex, deep_point
from pylrs.engine.incremental.ray_table import PAIRS
from pylrs.engine.limits import Limits
from pylrs.engine.prepare.oracle import Oracle
from pylrs.engine.prepare.vertex_proof import VertexProofs
from pylrs.engine.steps import Withdrawal, finish
from pylrs.engine.strategy.enumeration import Enumeration
from pylrs.formats.description import Description
from pylrs.geometry.representation import Representation
from pylrs.numeric.homogeneous import origin
from pylrs.numeric.rational import dot, primitive


@pytest.fixture(scope="module", autouse=True)
def _kernels():
    list(loader.load_all([SIMPLEX, PAIRS]))


def some_program(seed):
    rng = np.random.default_rng(seed)
    rows = np.column_stack([np.ones(60), rng.integers(-2, 3, (60, 6))])
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    centre, height = deep_point(rows), rows.mean(axis=0)
    return rows, height / (height @ centre), centre, rng.normal(size=(12, 7))


@pytest.mark.parametrize("seed", range(5))
def test_the_simplex_method_agrees_with_highs(seed):
    rows, height, centre, objectives = some_program(seed)
    simplex = Simplex(rows, height, centre)
    for c in objectives:
        assert simplex.minimise(c) == kernel.OPTIMAL
        least = linprog(c, -rows, np.zeros(len(rows)), [height], [1], (None, None)).fun
        assert c @ simplex.vertex == pytest.approx(least)


def test_the_kernel_gives_the_same_bits_in_python(monkeypatch):
    def run():
        simplex = Simplex(rows, height, centre)
        return [(simplex.minimise(c), simplex.point.tobytes()) for c in objectives]

    rows, height, centre, objectives = some_program(0)
    compiled = run()
    monkeypatch.setattr(loader, "available", lambda _: None)
    assert run() == compiled


def rays_by_search(given):
    P = Representation(given, Limits(method="reverse-search"))
    results = P.enumeration(P.request()._replace(facets=False))
    return sorted(primitive(ray) for result in results for ray in result.records)


def rays_by_the_hull_method(given, most_rays=10**6):
    P = Representation(given, Limits(1))
    return sorted(finish(Enumeration(P.problem, P.request())._convex_hull_method(most_rays).steps))


def badly_scaled(given, rng):
    """Stretch the coordinates by up to 10^330, and move some rows by less than rounding does."""
    scales = [10 ** rng.choice([0, 0, 9, 9, 20, 20, 40, 330]) for _ in range(given.columns)]
    rows = [[x * 10**20 * scale for x, scale in zip(primitive(row), scales)] for row in given.rows]
    moved = [(row[0] + rng.choice([0, 1]) * bool(row[0]), *row[1:]) for row in rows]
    return replace(given, kind="H", rows=moved)


def lie(monkeypatch, rng):
    """Make every guess a random one."""

    def minimise(simplex, *_):
        simplex.basis[:] = (
            rng.choices(range(len(simplex)), k=len(simplex.basis)) if len(simplex) else -1
        )
        return rng.choice([kernel.OPTIMAL, kernel.LOW_ENOUGH, kernel.UNBOUNDED, kernel.PAUSED])

    monkeypatch.setattr("pylrs.engine.prepare.oracle.deep_point", lambda rows: centre(rows))
    truthful = Simplex.minimise

    def centre(rows):
        with monkeypatch.context() as patch:
            patch.setattr(Simplex, "minimise", truthful)
            return deep_point(rows)

    monkeypatch.setattr(Simplex, "minimise", minimise)


@pytest.fixture(params=["plain", "badly scaled", "wrong guesses", "no walk"])
def inputs(request, monkeypatch):
    """Small sets that are often flat or unbounded, under conditions that spoil the guesses."""
    rng = random.Random(0)
    given = [degenerate(seed) for seed in range(70)]
    if request.param == "badly scaled":
        given = [badly_scaled(each, rng) for each in given if len(each.rows) < 14]
    elif request.param == "wrong guesses":
        lie(monkeypatch, rng)
    elif request.param == "no walk":
        monkeypatch.setattr(costs, "is_worth_walking", lambda *_: False)
    return [each for each in given if not Representation(each).is_empty]


@pytest.mark.filterwarnings("error")
def test_the_convex_hull_method_finds_exactly_the_rays(inputs):
    assert len(inputs) > 15
    for given in inputs:
        assert rays_by_the_hull_method(given) == rays_by_search(given), given


@pytest.mark.filterwarnings("error")
def test_the_oracle_finds_a_ray_beyond_a_row_if_there_is_one(inputs):
    rng, outcomes = random.Random(1), set()
    for given in inputs:
        cone, rays = Representation(given).problem.cone, rays_by_search(given)
        lines = [*cone.lines, *(tuple(-x for x in line) for line in cone.lines)]
        oracle = Oracle(cone, origin(cone.size) if given.kind == "H" else None)
        for _ in range(8):
            weights = rng.choices([0, 0, 1, 1, 2, 5, 7, -1], k=len(cone.rows))
            row = tuple(dot(weights, column) for column in zip(*cone.rows))
            row = tuple(x + (rng.random() < 0.03) for x in row) or origin(cone.size)
            beyond = [x for x in rays + lines if dot(x, row) < 0]
            found = oracle.beyond(row)
            assert found in beyond if beyond else found is None, (given, row)
            outcomes.add(bool(beyond))
    assert outcomes == {True, False}


def test_a_basis_proves_only_what_is_true():
    """Every choice of three rows of a cut cube is offered, with every small objective."""
    rows = [(3, -1, -1, -2), (1, -1, 0, 0), (2, 0, -3, 0), (1, 0, 0, -1), (0, 1, 0, 0)]
    given = Description("H", 4, [*rows, (1, 0, 2, 0), (0, 0, 0, 5)])
    proofs, rays = VertexProofs(Representation(given).problem.cone), rays_by_search(given)
    bases = [x for x in product(range(8), repeat=3) if x[0] <= x[1] <= x[2]]
    assert sorted({proofs.ray(basis, origin(4)) for basis in bases} - {None}) == rays
    for row in product([0, 1, 2], [-1, 0, 1], [-1, 2], [-1, 0, 1]):
        is_valid = all(dot(row, ray) >= 0 for ray in rays)
        assert any(proofs.implies(basis, origin(4), row) for basis in bases) == is_valid, row


@pytest.mark.parametrize("there", [families.cuts(6), families.directed_tours(5)])
@pytest.mark.parametrize("seed", range(2))
def test_the_way_back_gives_the_vertices_that_it_came_from(caplog, there, seed):
    with caplog.at_level(logging.INFO, "pylrs.engine"):
        back = Representation(way_back(there, seed), Limits(1))
        assert sorted(back.minimal("V")) == sorted(there.rows)
    assert "convex hull method" in caplog.messages[-1].partition(", since")[0]


def test_the_way_back_to_an_unbounded_set_with_a_line():
    rows = [(*row, 0) for row in families.cuts(5).rows] + [(0, *[1] * 10, 0), (0, *[0] * 9, 1, 1)]
    there = Description("V", 12, rows, frozenset([len(rows) - 1]))
    back = way_back(there, 0)
    assert canonical("V", rays_by_the_hull_method(back), rows[-1:]) == canonical(
        "V", rows[:-1], rows[-1:]
    )


def test_the_convex_hull_method_withdraws_from_a_large_result():
    with pytest.raises(Withdrawal):  # It has 56 facets.
        rays_by_the_hull_method(families.cuts(5), most_rays=50)
    box = Polyhedron.box([0] * 20, 1)._set.input
    with pytest.raises(Withdrawal):  # It needs no 10,000 vertices to see that.
        rays_by_the_hull_method(box, most_rays=10_000)


def test_a_race_with_one_worker_is_repeatable():
    back = way_back(families.cuts(6), 0)
    first, second = (
        [result.records for result in P.enumeration(P.request())]
        for P in (Representation(back, Limits(1)), Representation(back, Limits(1)))
    )
    assert first == second
