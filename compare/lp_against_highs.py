"""Every method against HiGHS: python -m compare.lp_against_highs [COUNT]"""

import sys
from collections import Counter

import numpy as np
from scipy.optimize import linprog
from tabulate import tabulate

from compare.lp_problems import small
from pylrs import lp


def highs(problem: dict) -> tuple[str, float | None]:
    """Its presolve can call an unbounded program infeasible, so feasibility is asked apart."""
    result = linprog(**problem)
    if result.status == 0:
        return "optimal", result.fun
    feasible = linprog(**problem | {"c": np.zeros(len(problem["c"]))}).status == 0
    return "unbounded" if feasible else "infeasible", None


def agrees(result: lp.Result, status: str, fun: float | None) -> bool:
    return result.status == status and (fun is None or np.isclose(float(result.fun), fun, 1e-7))


def main(count: int) -> int:
    statuses, agreeing, redone = Counter(), Counter(), Counter()
    for seed in range(count):
        problem = small(seed)
        expected = highs(problem)
        statuses[expected[0]] += 1
        for method in lp.METHODS:
            for exact in (False, True):
                result = lp.solve(**problem, method=method, exact=exact, rng=seed)
                agreeing[method, exact] += (same := agrees(result, *expected))
                redone[method] += result.redone_exactly
                if not same:
                    print(f"seed {seed}: {method}, exact={exact} differs", file=sys.stderr)
    rows = [[m, agreeing[m, False], agreeing[m, True], redone[m]] for m in lp.METHODS]
    print(tabulate(rows, ["method", "agree in doubles", "agree exactly", "redone exactly"]))
    print(f"{count} programs: {dict(statuses)}")
    return any(n != count for n in agreeing.values())


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 2000))
