"""Rerun the experiments of the LP papers: python -m compare.lp_papers [PICTURE]

Table 1 of Chen, Pardalos and Saunders, and section 4.1 of Finschi. Neither gives its generator;
`compare.lp_problems` states the readings used here.
"""

import sys
from itertools import count, islice

import matplotlib.pyplot as plt
import numpy as np
from scipy.optimize import linprog
from tabulate import tabulate

from compare.lp_problems import dual_kuhn_quandt, tangent
from pylrs import lp

RULES = {"LP": "least-reduced-cost", "PDO": "pdo", "PDV": "pdv"}
DRAWS = 8

# (m, n, density): LP, PDO and PDV with the origin feasible, then with it infeasible.
TABLE_1 = {
    (50, 25, 0.3): (38, 37, 63, 36, 26, 49),
    (100, 25, 0.3): (41, 42, 66, 32, 26, 41),
    (150, 25, 0.3): (29, 24, 30, 53, 54, 95),
    (200, 25, 0.3): (51, 41, 85, 38, 38, 72),
    (100, 50, 0.1): (51, 40, 62, 60, 45, 56),
    (150, 50, 0.1): (102, 81, 124, 114, 92, 111),
    (200, 50, 0.1): (103, 96, 80, 118, 87, 105),
    (150, 100, 0.1): (260, 179, 341, 292, 207, 407),
    (200, 100, 0.1): (261, 166, 311, 397, 311, 494),
    (200, 150, 0.1): (454, 308, 516, 430, 264, 536),
}
THESIS = {"dual-simplex": (20, 300), "basis-pivot": (100, 6000), "criss-cross": (300, 750_000)}
DIMENSIONS = range(10, 51, 10)
SIZES = dict.fromkeys(THESIS, range(100, 1001, 100)) | {"criss-cross": (100, 400, 1000)}


def pivots(problem: dict, method: str, seed: int = 0) -> int:
    result = lp.solve(**problem, method=method, rng=seed, max_pivots=10**7)
    if not np.isclose(result.fun, linprog(**problem).fun):
        sys.exit(f"{method} and HiGHS disagree")
    return result.pivots


def table_1() -> np.ndarray:
    means = []
    for shape in TABLE_1:
        means.append([])
        for origin_feasible in (True, False):
            draws = (tangent(*shape, origin_feasible, seed) for seed in count())
            problems = list(islice((p for p in draws if linprog(**p).status == 0), DRAWS))
            means[-1] += [np.mean([pivots(p, rule) for p in problems]) for rule in RULES.values()]
    ours, printed = np.array(means), np.array(list(TABLE_1.values()))

    def cells(*rows: np.ndarray) -> list[str]:
        return [" / ".join(f"{x:.0f}" for x in row[k : k + 3]) for k in (0, 3) for row in rows]

    rows = [[f"{m} x {n}", *cells(a, b)] for (m, n, _), a, b in zip(TABLE_1, ours, printed)]
    rows.append(["total", *cells(ours.sum(axis=0), printed.sum(axis=0))])
    heading = ["m x n", "origin feasible", "printed", "origin infeasible", "printed"]
    print(
        f"Pivots of LP / PDO / PDV, mean of {DRAWS} draws\n\n{tabulate(rows, heading, 'github')}\n"
    )
    for name, table in (("here", ours), ("printed", printed)):
        simplex, pdo, pdv = table.reshape(-1, 3).sum(axis=0)
        print(f"{name}: PDO / LP = {pdo / simplex:.2f}, PDV / LP = {pdv / simplex:.2f}")
    return ours


def section_4_1() -> dict[str, np.ndarray]:
    """One program for each d and n. BasisPivotLP gets the mean of three runs."""
    counts, rows = {}, []
    for method, printed in THESIS.items():
        seeds = range(3 if method == "basis-pivot" else 1)
        problems = [dual_kuhn_quandt(n, d, 0) for d in DIMENSIONS for n in SIZES[method]]
        means = [np.mean([pivots(problem, method, seed) for seed in seeds]) for problem in problems]
        counts[method] = np.reshape(means, (len(DIMENSIONS), -1))
        ranges = (min(means), max(means)), printed
        rows.append([method, *(f"{low:,.0f} to {high:,.0f}" for low, high in ranges)])
    print(f"\n{tabulate(rows, ['method', 'pivots', 'printed'], 'github')}")
    return counts


def plot(table: np.ndarray, counts: dict[str, np.ndarray], path: str) -> None:
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    printed = np.array(list(TABLE_1.values()))
    for k, rule in enumerate(RULES):
        left.plot(printed[:, k::3].ravel(), table[:, k::3].ravel(), "o", label=rule)
    left.axline((20, 20), (500, 500), color="gray", linewidth=0.8)
    left.set(title="Chen, Pardalos and Saunders, Table 1", xlabel="printed", ylabel="pivots here")
    for k, (method, by_dimension) in enumerate(counts.items()):
        right.semilogy(SIZES[method], by_dimension.T, color=f"C{k}")[0].set_label(method)
        right.plot([1050 + 25 * k] * 2, THESIS[method], color=f"C{k}", linewidth=5)
    right.set(title="Finschi, 4.1: d = 10 to 50 (bars: printed range)", xlabel="n", ylabel="pivots")
    left.legend()
    right.legend(loc="lower center", ncols=3, fontsize="small")
    right.set_ylim(bottom=5)
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    results = table_1(), section_4_1()
    plot(*results, sys.argv[1] if sys.argv[1:] else "lp-papers.png")
