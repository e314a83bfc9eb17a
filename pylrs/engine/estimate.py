"""Predict the size of a search from random probes of its tree."""

import random

from pylrs.engine import layout, search
from pylrs.engine.plan import Plan
from pylrs.engine.workspace import PythonWorkspace

PROBES = 48


def probe(plan: Plan, facets: bool, rng: random.Random) -> tuple[float, float, float]:
    """An unbiased estimate of each of the `Totals`.

    Knuth's single random path has a huge variance on these lopsided trees. So the probes descend
    together, and each level is sampled from the children of all of them. A tree that is nowhere
    wider than PROBES is counted exactly.
    """
    w = PythonWorkspace(plan, slots=1 + 2 * PROBES).work
    counters = slice(layout.VISITED, layout.AT_INFINITY + 1)
    w.registers[layout.REPORT], w.registers[layout.DROP_UNIT] = layout.COUNT, facets
    estimate, weight = [0.0] * 3, 1.0
    parents, free = [layout.ROOT_SLOT], range(1, 1 + PROBES)
    search.visit(w, layout.ROOT_SLOT)
    while True:
        estimate = [total + weight * n for total, n in zip(estimate, w.registers[counters])]
        w.registers[counters] = [0] * 3
        children = [
            (slot, row, column)
            for slot in parents
            for column in range(w.columns)
            if (row := search.child_row(w, slot, column)) != search.NONE
        ]
        if not children:
            return estimate[0], estimate[1], estimate[2]
        sample = rng.sample(children, min(PROBES, len(children)))
        weight *= len(children) / len(sample)
        parents = []
        for target, (slot, row, column) in zip(free, sample):
            search.pivot(w, slot, target, row, column)
            search.visit(w, target)
            parents += [target] if row != 0 else []
        free = range(1 + PROBES, 1 + 2 * PROBES) if free[0] == 1 else range(1, 1 + PROBES)
