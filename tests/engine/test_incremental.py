"""Double description, the grown hull and the hull of many rows, against reverse search and lrs."""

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
from pylrs import Polyhedron, PylrsError
from pylrs.engine.compiled import loader
from pylrs.engine.incremental import quickhull
from pylrs.engine.incremental.convex_hull_method import GrownHull, RayOracle
from pylrs.engine.limits import Limits
from pylrs.engine.prepare import cone, redundancy
from pylrs.engine.strategy import enumeration
from pylrs.formats.description import Description
from pylrs.formats.lrs_writer import format_lrs
from pylrs.geometry.representation import Conversion
from pylrs.linalg import basis
from pylrs.streaming import output

SEARCH = {"method": "reverse-search"}


@pytest.fixture(params=["python", "compiled"])
def either_text(request, monkeypatch):
    list(loader.load_all([loader.PAIRS, loader.HULL, "32"]))
    if request.param == "python":
        monkeypatch.setattr(loader, "available", lambda name: None)


def written(given, **limits):
    output.write(Conversion(given, Limits(**limits)), out := io.BytesIO())
    return out.getvalue().decode()


@pytest.mark.parametrize("scale", [1, 2**24, 2**52, 3**400], ids=["1", "2^24", "2^52", "3^400"])
def test_double_description_at_every_size_of_number(either_text, scale):
    for seed in range(12):
        rng = np.random.default_rng(seed)
        change = rng.integers(-9, 10, (5, 5)).astype(object) * scale + np.eye(5, dtype=int)
        rows = [(1, *x) for x in (rng.integers(0, 2, (14, 5)) @ change).tolist()]
        given = Description("HV"[seed % 2], 6, rows)
        assert engine(given, "double-description") == engine(given, "reverse-search"), seed


def test_the_pattern_trees_on_known_counts(either_text):
    assert "facets=56 " in written(families.cuts(5), method="double-description")
    assert "vertices=1 rays=25 " in written(families.metric_cone(5), method="double-description")
    assert "vertices=256 " in written(scaling.cube(8), method="double-description")


def test_long_sets_of_rows_and_threads(monkeypatch):
    loader.load(loader.PAIRS)
    cross = Description("H", 10, [(1, *signs) for signs in product((1, -1), repeat=9)])
    assert "vertices=18 " in written(cross, method="double-description")
    given = families.three_party_correlations(3, 3, 2)
    one, two = (written(given, workers=n, method="double-description") for n in (1, 2))
    assert one == two
    assert "facets=8100 " in one  # as Normaliz finds


@pytest.mark.parametrize("even", [300, 3000, 30_000])
def test_no_row_is_lost_or_doubled_when_the_method_changes(monkeypatch, even):
    """The order is also the same whether the kernels are there or not."""
    list(loader.load_all([loader.PAIRS, "32", loader.PRINTER]))
    monkeypatch.setattr(enumeration, "EVEN_ROW_WORK", even)
    points = np.random.default_rng(0).integers(0, 2, (24, 7)).tolist()
    given = Description("V", 8, [(1, *x) for x in points])
    texts = [written(given, workers=1)]
    total = len(peers.read_result(expected := written(given, **SEARCH))[0])
    assert output.count(Conversion(given, Limits(1))).rays == total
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


def test_the_grown_hull_finds_exactly_the_rays():
    for seed in range(150):
        if (conversion := Conversion(degenerate(seed), Limits(**SEARCH))).is_empty:
            continue
        prepared, request = conversion.cone, conversion.request()._replace(facets=False)
        grown = GrownHull(prepared.rank, RayOracle(prepared), Limits())
        while grown.advance():
            pass
        rays = [ray for result in conversion.enumeration(request) for ray in result.records]
        expected = sorted(map(peers._scaled, rays))
        assert sorted(map(prepared.lifted, grown.points)) == expected, seed


def test_a_small_result_behind_a_huge_detour(cli, cases):
    loader.load(loader.PAIRS)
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
def test_hulls_of_floats_are_exact(either_text, kind):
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
        if kind not in ("far away", "extreme"):  # there the filter may leave all to whole numbers
            assert bool(Polyhedron.from_generators(X)._set.hull) == (kind != "flat")


def test_a_large_cloud_agrees_with_qhull():
    loader.load(loader.HULL)
    X = np.random.default_rng(0).normal(size=(50_000, 3))
    P, expected = Polyhedron.from_generators(X), ConvexHull(X)
    assert P.floats.vertices.tolist() == sorted(X[expected.vertices].tolist())
    assert P.floats.volume == pytest.approx(expected.volume)
    flat = Polyhedron.from_generators(np.c_[X[:500, :2], np.ones(500)])
    assert len(flat.inequalities[1]) == len(flat.vertices) == len(ConvexHull(X[:500, :2]).vertices)


def test_an_interrupt_in_an_exact_test_is_no_sign(either_text, monkeypatch):
    def interrupted(*rows):
        raise KeyboardInterrupt

    monkeypatch.setattr(
        quickhull._Builder,
        "_is_hopeless",
        lambda self: self._doubts > 2 and not self._failure and interrupted(),
    )
    with pytest.raises(KeyboardInterrupt):
        len(Polyhedron.from_generators(list(product(range(4), repeat=3))).vertices)


@pytest.mark.parametrize("first", [0, 100])
def test_the_paths_for_large_inputs_change_no_answer(monkeypatch, first):
    """FLINT's blocks, the guessed interior point and the triage of rows."""
    for given in map(degenerate, range(first, first + 100)):
        expected = engine(given), Conversion(given).essential
        with monkeypatch.context() as patch:
            patch.setattr(basis, "WIDE", 0)
            patch.setattr(cone, "WIDE", 0)
            patch.setattr(cone, "PRODUCTS_WORTH_HIGHS", 0)
            patch.setattr(redundancy, "PRODUCTS_WORTH_HIGHS", 1)
            assert (engine(given), Conversion(given).essential) == expected, given


@pytest.mark.parametrize("excess", [0, 1, -1])
def test_the_triage_is_not_fooled_by_rows_that_all_but_touch(excess):
    d, big = 7, 10**30
    corners = [
        (d * big + excess, *(big * s for s in signs)) for signs in product((1, -1), repeat=d)
    ]
    given = Description("H", d + 1, [*scaling.cube(d).rows, *corners[::3]])
    assert len(Conversion(given).essential) == 2 * d + math.ceil(2**d / 3) * (excess < 0)
