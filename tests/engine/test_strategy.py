"""The portfolio, and what it says of its choices."""

import logging

import numpy as np
import pytest

from compare import degenerate
from pylrs import Polyhedron, costs
from pylrs.engine.compiled import loader
from pylrs.engine.steps import Withdrawal, finish
from pylrs.engine.strategy.portfolio import Method, race
from pylrs.formats.lrs_writer import format_lrs


def counting(name, steps, log, ending=None):
    for _ in range(steps):
        log.append(name)
        yield 10
    if ending:
        raise ending
    return name


def test_turns_follow_the_shares_and_the_setup():
    log = []
    methods = [
        Method("a", counting("a", 99, log)),
        Method("b", counting("b", 30, log), share=lambda: 3),
        Method("c", counting("c", 1, log), work=1000),
    ]
    result, choice = finish(race("test", methods))
    assert (result, choice.method, log.count("a"), log.count("c")) == ("b", "b", 11, 0)


def test_a_method_may_withdraw_unless_it_is_the_last():
    quitter, other = (
        Method(x, counting(x, n, [], e)) for x, n, e in (("a", 1, Withdrawal()), ("b", 9, None))
    )
    assert finish(race("test", [quitter, other]))[0] == "b"
    with pytest.raises(Withdrawal):
        finish(race("test", [Method("a", counting("a", 1, [], Withdrawal()))]))


def test_time_in_a_kernel_that_is_not_compiled_counts_for_the_race_outside(monkeypatch):
    monkeypatch.setattr(loader, "_spent", loader._spent.copy())

    def slow():
        loader.charge(loader.Kernel("slow", "", 0, 0), 2)
        yield 10

    assert next(race("test", [Method("slow", slow())])) == pytest.approx(2 * costs.SECOND)


CLOUD = np.random.default_rng(0).normal(size=(200, 3))


def cross(d):
    return Polyhedron.from_generators([*np.eye(d), *-np.eye(d)])


@pytest.mark.parametrize(
    ("call", "question", "method"),
    [
        (lambda: Polyhedron.box([0, 0], 1).vertices, "conversion", "double description"),
        (lambda: Polyhedron.from_generators(CLOUD).inequalities, "conversion", "Quickhull"),
        (lambda: Polyhedron.from_generators(CLOUD).volume, "volume", "Quickhull"),
        (lambda: Polyhedron.zonotope([0, 0, 0], CLOUD[:5]).vertices, "conversion", "a formula"),
        (lambda: cross(20).maximize([1] * 20), "optimum", "a scan"),
        (lambda: cross(20).vertices, "redundancy", "Clarkson"),
        (lambda: [0] * 20 in cross(20), "membership", "linear programs"),
        (lambda: [0] * 3 in cross(3), "membership", "conversion"),
        (lambda: cross(20) + cross(20), "Minkowski sum", "all pairs"),
        (lambda: Polyhedron.from_generators(CLOUD) + cross(3), "Minkowski sum", "Cayley"),
        (lambda: Polyhedron.box([0] * 30, 1).project([0, 1]), "projection", "convex hull method"),
    ],
)
def test_each_call_logs_its_method_and_the_reason(caplog, call, question, method):
    with caplog.at_level(logging.INFO, "pylrs.engine"):
        call()
    line = next(line for line in caplog.messages[::-1] if line.startswith(question))
    chosen, reason = line.partition(": ")[2].split(", since ")
    assert (chosen.startswith(method), bool(reason)) == (True, True), line


def test_info_names_the_method(cli, tmp_path):
    (file := tmp_path / "cuts.ext").write_text(format_lrs(degenerate.cuts(6)))
    assert (
        "method      reverse search, since it was the one"
        in cli("info", "examples/cube.ine", "--method", "reverse-search")[1]
    )
    assert "method      double description" in cli("info", file)[1]


@pytest.mark.parametrize(
    ("rows", "d", "facets"), [(6, 2, 6), (10, 3, 16), (8, 4, 20), (28, 14, 155_040)]
)
def test_the_upper_bound_is_met_by_cyclic_polytopes(rows, d, facets):
    assert costs.most_rays(rows, d + 1) == facets
