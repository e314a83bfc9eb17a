"""Double description, the convex hull method and Quickhull, against reverse search and lrs."""

import io
import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from compare import degenerate as families
from compare import peers, scaling
from compare.against_lrs import degenerate, engine
from pylrs import Polyhedron, PylrsError, costs
from pylrs.engine.compiled import loader
from pylrs.engine.incremental import quickhull
from pylrs.engine.incremental.quickhull import HULL
from pylrs.engine.incremental.ray_table import PAIRS
from pylrs.engine.limits import Limits
from pylrs.engine.reverse.kernels import PRINTER, search_kernel
from pylrs.formats.description import Description
from pylrs.formats.lrs_writer import format_lrs
from pylrs.geometry.representation import Representation
from pylrs.streaming import output

SEARCH = {"method": "reverse-search"}


@pytest.fixture(params=["python", "compiled"])
def either_form(request, monkeypatch):
    list(loader.load_all([PAIRS, HULL, search_kernel(32)]))
    if request.param == "python":
        monkeypatch.setattr(loader, "available", lambda name: None)


def written(given, **limits):
    output.write(Representation(given, Limits(**limits)), out := io.BytesIO())
    return out.getvalue().decode()


@pytest.mark.parametrize("scale", [1, 2**24, 2**52, 3**400], ids=["1", "2^24", "2^52", "3^400"])
def test_double_description_at_every_size_of_number(either_form, scale):
    for seed in range(12):
        rng = np.random.default_rng(seed)
        change = rng.integers(-9, 10, (5, 5)).astype(object) * scale + np.eye(5, dtype=int)
        rows = [(1, *x) for x in (rng.integers(0, 2, (14, 5)) @ change).tolist()]
        given = Description("HV"[seed % 2], 6, rows)
        assert engine(given, "double-description") == engine(given, "reverse-search"), seed


def test_the_pattern_trees_on_known_counts(either_form):
    assert "facets=56 " in written(families.cuts(5), method="double-description")
    assert "vertices=1 rays=25 " in written(families.metric_cone(5), method="double-description")
    assert "vertices=256 " in written(scaling.cube(8), method="double-description")


def test_long_sets_of_rows_and_threads(monkeypatch):
    loader.load(PAIRS)
    cross = Description("H", 10, [(1, *signs) for signs in product((1, -1), repeat=9)])
    assert "vertices=18 " in written(cross, method="double-description")
    given = families.three_party_correlations(3, 3, 2)
    one, two = (written(given, workers=n, method="double-description") for n in (1, 2))
    assert one == two
    assert "facets=8100 " in one  # as Normaliz finds


@pytest.mark.parametrize("even", [300, 3000, 30_000])
def test_no_row_is_lost_or_doubled_when_the_method_changes(monkeypatch, even):
    """The order is also the same whether the kernels are there or not."""
    list(loader.load_all([PAIRS, search_kernel(32), PRINTER]))
    monkeypatch.setattr(costs, "search_share", lambda work, *_: max(1 / 32, (even / work) ** 3))
    points = np.random.default_rng(0).integers(0, 2, (24, 7)).tolist()
    given = Description("V", 8, [(1, *x) for x in points])
    texts = [written(given, workers=1)]
    total = len(peers.read_result(expected := written(given, **SEARCH))[0])
    assert output.count(Representation(given, Limits(1))).rays == total
    assert len(Polyhedron.from_generators(points, workers=1).inequalities[1]) == total
    monkeypatch.setattr(loader, "available", lambda name: None)
    monkeypatch.setattr(output, "HOLD_SECONDS", 1e9)
    texts.append(written(given, workers=1))
    assert peers.read_result(texts[0]) == peers.read_result(texts[1])
    assert Counter(map(tuple, peers.read_result(texts[0])[0])) == Counter(
        map(tuple, peers.read_result(expected)[0])
    )


def test_past_the_memory_budget(cli, tmp_path):
    (file := tmp_path / "cuts.ext").write_text(format_lrs(families.cuts(5)))
    assert "facets=56 " in cli("convert", file, "--memory", "6k")[1]
    status, out, error = cli("convert", file, "--memory", "6k", "--method", "double-description")
    assert (status, out) == (2, "")
    assert "raise --memory" in error
    with pytest.raises(PylrsError, match="needs more than"):
        len(Polyhedron.from_generators(np.eye(9), method="double-description", memory=99).edges)


def test_a_small_result_behind_a_huge_detour(cli, cases):
    loader.load(PAIRS)
    assert "vertices=32 " in cli("convert", cases / "degenerate" / "cp6.ine")[1]


def cloud(kind, rng, d):
    grid = rng.integers(-2, 3, (30, d))
    rotation = np.linalg.qr(rng.normal(size=(d, d)))[0]
    return {
        "gaussian": rng.normal(size=(30, d)),
        "grid": grid,
        "tenths": grid / 10 + 0.3,  # coplanar as decimals, but not as doubles
        "rotated": grid @ rotation,
        "far away": 1e12 + grid / 8,
        "cospherical": np.array(
            [rng.permutation([3, 4, 12, 0][:d]) * rng.choice([-1, 1], d) for _ in grid]
        ),
        "all scales": grid * 10.0 ** rng.integers(-30, 30, (30, 1)),
        "extreme": grid * 10.0 ** rng.choice([-320, 300]),
        "flat": np.c_[grid[:, 1:], grid[:, 1:].sum(axis=1)],
    }[kind]


@pytest.mark.parametrize(
    "kind",
    [
        "gaussian",
        "grid",
        "tenths",
        "rotated",
        "far away",
        "cospherical",
        "all scales",
        "extreme",
        "flat",
    ],
)
def test_hulls_of_floats_are_exact(either_form, kind):
    for seed in range(6):
        rng = np.random.default_rng(seed)
        X = cloud(kind, rng, 2 + seed % 3)[: 14 if kind in ("all scales", "extreme") else 30]
        b = rng.choice([[1], [0, 1], [-0.1, 1, 1, 1]][seed // 2], len(X))
        makers = (
            (Polyhedron.from_generators, X[2:], X[: seed // 3]),
            (Polyhedron.from_inequalities, X, b),
        )
        for make, *arguments in makers:
            ours, theirs = make(*arguments), make(*arguments, method="double-description")
            for name in ("vertices", "rays", "lines"):
                assert getattr(ours, name).tolist() == getattr(theirs, name).tolist(), seed
            assert np.c_[ours.inequalities].tolist() == np.c_[theirs.inequalities].tolist(), seed
        if kind not in ("far away", "extreme"):  # There the filter may settle nothing.
            assert bool(Polyhedron.from_generators(X)._set.problem.triangulation) == (
                kind != "flat"
            )


def test_a_large_cloud_agrees_with_qhull():
    loader.load(HULL)
    X = np.random.default_rng(0).normal(size=(50_000, 3))
    P, expected = Polyhedron.from_generators(X), ConvexHull(X)
    assert P.floats.vertices.tolist() == sorted(X[expected.vertices].tolist())
    assert P.floats.volume == pytest.approx(expected.volume)
    flat = Polyhedron.from_generators(np.c_[X[:500, :2], np.ones(500)])
    assert len(flat.inequalities[1]) == len(flat.vertices) == len(ConvexHull(X[:500, :2]).vertices)


def test_an_interrupt_in_an_exact_test_is_no_sign(either_form, monkeypatch):
    def interrupted(*rows):
        raise KeyboardInterrupt

    monkeypatch.setattr(
        quickhull._Builder,
        "_is_hopeless",
        lambda self: self._exact_tests > 2 and not self._failure and interrupted(),
    )
    with pytest.raises(KeyboardInterrupt):
        len(Polyhedron.from_generators(list(product(range(4), repeat=3))).vertices)


@pytest.mark.parametrize("first", [0, 100])
def test_the_paths_for_large_inputs_change_no_answer(monkeypatch, first):
    """FLINT's blocks, the guessed interior point and Clarkson's method in doubles."""
    for given in map(degenerate, range(first, first + 100)):
        expected = engine(given), Representation(given).irredundant
        with monkeypatch.context() as patch:
            patch.setattr(costs, "is_small", lambda rows, size: False)
            patch.setattr(costs, "COLUMNS_WORTH_FLINT_PIVOTS", 0)
            patch.setattr(costs, "COLUMNS_WORTH_FLINT_PRODUCTS", 0)
            patch.setattr(costs, "interior_is_worth_guessing", lambda rows, rank: True)
            patch.setattr(costs, "redundancy_is_worth_guessing", lambda rows, rank: rank > 0)
            assert (engine(given), Representation(given).irredundant) == expected, given


@pytest.mark.parametrize("excess", [0, 1, -1])
def test_the_filter_is_not_fooled_by_rows_that_all_but_touch(excess):
    d, big = 7, 10**30
    corners = [
        (d * big + excess, *(big * s for s in signs)) for signs in product((1, -1), repeat=d)
    ]
    given = Description("H", d + 1, [*scaling.cube(d).rows, *corners[::3]])
    assert len(Representation(given).irredundant) == 2 * d + math.ceil(2**d / 3) * (excess < 0)
