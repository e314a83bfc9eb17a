from fractions import Fraction

import numpy as np
import pytest

import pylrs
from pylrs import port
from pylrs.catalog.families import FAMILIES, random_problem
from pylrs.catalog.named import pentagon
from pylrs.study.audit import rates


@pytest.mark.parametrize("family", FAMILIES)
def test_the_repaired_port_is_right_on_each_family(family):
    solve = rates.published(repaired=True)
    for seed in range(4):
        problem = random_problem(family, seed)
        assert rates.verdict(problem, solve(problem, seed)) in ("right", "flat"), seed


def test_the_faults_of_the_findings_are_mended_only_on_request():
    assert port.initvert([[19]], [21], 0).size == 0
    assert port.initvert([[19]], [21], 0, repaired=True).tolist() == [[21 / 19, 1]]
    segment = [[1], [-1]], [1e-14, 0], [[0, 2]]
    assert port.htovr(*segment)[0].tolist() == [[0]]
    assert port.htovr(*segment, repaired=True)[0].tolist() == [[1e-14, 0]]
    assert port.simplex([1], *segment, repaired=True)[1] == 1e-14
    assert {len(pylrs.vrtoh(*pentagon().arguments, s, repaired=True)[0]) for s in range(20)} == {5}
    assert pylrs.audit("pentagon", repaired=True).ok
    assert sum(step.event == "ray" for step in pylrs.trace("pentagon", repaired=True)) == 5


def test_rationals_get_no_tolerance():
    V = [[0, 1, 2], [0, 1 + Fraction(1, 10**30), 2]]
    plain, repaired = (port.vrtoh(V, rng=0, exact=True, repaired=r) for r in (False, True))
    assert all(map(np.array_equal, plain, repaired))
