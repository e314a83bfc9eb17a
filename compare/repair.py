"""What the repairs buy, and what still defeats them: python -m compare.repair [INPUTS]

Seeds start at a million, apart from all that were used to choose the repairs. Each repair is then
left out in turn, on a tenth as many inputs and on the hard kinds.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from fractions import Fraction

import numpy as np
from tabulate import tabulate

from pylrs.catalog.families import FAMILIES, random_problem
from pylrs.catalog.problem import inequalities
from pylrs.port.repairs import REPAIRS
from pylrs.study.audit import rates
from pylrs.study.runs import PlainRunner

FIRST_SEED = 1_000_000


def usual(seed):
    return random_problem(list(FAMILIES)[seed % len(FAMILIES)], seed)


def _changed(problem, change):
    """Changes b for inequalities, and V for points."""
    first, second = problem.arguments
    new = (first, change(second)) if problem.function == "htovr" else (change(first), second)
    return replace(problem, arguments=new, start=None)


def tiny(seed):
    return _changed(usual(seed), lambda x: x * Fraction(1, 10**14))


def nudged(seed):
    """Near ties: one part in 10^10 is a real difference, but below the tolerance."""
    rng = np.random.default_rng(seed)
    return _changed(usual(seed), lambda x: x + rng.integers(-1, 2, x.shape) * Fraction(1, 10**10))


def far_away(seed):
    problem = usual(seed)
    shift = problem.arguments[0].sum(axis=1) if problem.function == "htovr" else 1
    return _changed(problem, lambda x: x + 10**6 * shift)


def sparse(seed):
    rng = np.random.default_rng(seed)
    d = int(rng.integers(3, 7))
    H = rng.integers(-9, 10, (d + 4, d)) * (rng.random((d + 4, d)) < 0.5) / 10
    return inequalities("", H, rng.integers(0, 2, d + 4))


def failures(job):
    repairs, make, count = job
    solve = rates.port_solver(PlainRunner(rates.FAMILY_MAX_PIVOTS, repairs=repairs))
    problems = ((make(seed), seed) for seed in range(FIRST_SEED, FIRST_SEED + count))
    return sum(rates.verdict(p, solve(p, seed)) in ("wrong", "failed") for p, seed in problems)


def main(count):
    versions = {"published": (), "repaired": REPAIRS}
    for repair in REPAIRS:
        others = [other for other in REPAIRS if other != repair]
        if repair.port[0] != repair.port[1]:
            versions[f"without {repair.function} {repair.line}"] = others
    kinds = [
        (usual, count // 10),
        *((make, count // 50) for make in (sparse, tiny, nudged, far_away)),
    ]
    with ProcessPoolExecutor() as pool:
        before, after = pool.map(failures, [((), usual, count), (REPAIRS, usual, count)])
        print(f"Not right, of {count:,} inputs: published {before:,}, repaired {after:,}\n")
        rows = [
            [name, *pool.map(failures, [(repairs, *kind) for kind in kinds])]
            for name, repairs in versions.items()
        ]
    print(tabulate(rows, ["code", *(f"{make.__name__}, of {n:,}" for make, n in kinds)], "github"))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10_000)
