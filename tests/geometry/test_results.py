"""A set's results are computed once, cannot be changed, and hold up no other set."""

import ast
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import pylrs
from pylrs import Polyhedron
from pylrs.engine.strategy import choice


def results(owner):
    return [x for x, member in vars(type(owner)).items() if x[0] != "_" and not callable(member)]


def test_no_result_can_be_changed():
    P, checked = Polyhedron.from_generators([[0, 0], [1, 0], [0, 1], [0, 0]]), 0
    for owner in (P, P.floats):
        for name in results(owner):
            if callable(value := getattr(owner, name)):
                continue
            before = repr(value)
            with pytest.raises(AttributeError):
                setattr(owner, name, 5)
            with pytest.raises(AttributeError):
                delattr(owner, name)
            for array in value if isinstance(value, tuple) else [value]:
                if isinstance(array, np.ndarray):
                    with pytest.raises(ValueError, match="read-only"):
                        array[...] = 0
                    array.shape = (array.size, 1, 1)
            assert repr(getattr(owner, name)) == before
            checked += 1
    assert checked > 25
    assert P.vertices is P.vertices
    with pytest.raises(ValueError, match="WRITEABLE"):
        P.vertices.flags.writeable = True


def test_a_long_conversion_holds_up_only_its_own_set(monkeypatch):
    slow, (started, may_end), calls = (
        Polyhedron.box([0] * 5, 1),
        (threading.Event(), threading.Event()),
        [],
    )

    def waiting(problem, original=choice.rays_without_a_race):
        if problem.size == 6:
            calls.append(started.set())
            may_end.wait()
        return original(problem)

    monkeypatch.setattr(choice, "rays_without_a_race", waiting)
    with ThreadPoolExecutor(3) as pool:
        twice = [pool.submit(lambda: slow.vertices) for _ in range(2)]
        try:
            assert started.wait(60)
            assert len(pool.submit(lambda: Polyhedron.box([0, 0], 1).vertices).result(60)) == 4
        finally:
            may_end.set()
        assert [len(each.result()) for each in twice] == [32, 32]
    assert len(calls) == 1


def test_threads_may_ask_one_set_at_once():
    P = Polyhedron.from_generators([*np.eye(20), *-np.eye(20)])
    points = np.random.default_rng(0).integers(-1, 2, (60, 20))
    with ThreadPoolExecutor(4) as pool:
        inside = [*pool.map(P.__contains__, points * Fraction(1, 13))]
    assert inside == (np.count_nonzero(points, axis=1) <= 13).tolist()


def test_no_module_uses_the_cached_property_with_the_shared_lock():
    for file in Path(pylrs.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module == "functools":
                assert "cached_property" not in [x.name for x in node.names], file
