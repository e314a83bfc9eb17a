"""Rerun the experiments of the LP papers: python -m compare.lp_papers [PICTURE]

Table 1 of Chen, Pardalos and Saunders, and section 4.1 of Finschi. Neither gives its generator;
`compare.lp_problems` states the readings used here.
"""

import sys
import time
from itertools import count, islice

import matplotlib.pyplot as plt
import numpy as np
from scipy.optimize import linprog
from tabulate import tabulate

from compare.lp_problems import dual_kuhn_quandt, tangent
from pylrs import lp

RULES = {"LP": "least-reduced-cost", "PDO": "pdo", "PDV": "pdv"}
DRAWS = 10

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
SIZES = (100, 400, 1000)
DIMENSIONS = dict.fromkeys(THESIS, (10, 30, 50)) | {"criss-cross": (10, 20)}
PARTIAL = ("pdo", "pdo-partial-columns", "pdo-partial-rows")


def timed(problem: dict, method: str, seed: int = 0) -> tuple[int, float]:
    """The pivots and the seconds."""
    started = time.perf_counter()
    result = lp.solve(**problem, method=method, rng=seed, max_pivots=10**7)
    seconds = time.perf_counter() - started
    if not np.isclose(result.fun, linprog(**problem).fun):
        sys.exit(f"{method} and HiGHS disagree")
    return result.pivots, seconds


def pivots(problem: dict, method: str) -> int:
    return timed(problem, method)[0]


def bounded(shape: tuple, origin_feasible: bool) -> list[dict]:
    draws = (tangent(*shape, origin_feasible, seed) for seed in count())
    return list(islice((p for p in draws if linprog(**p).status == 0), DRAWS))


def table_1() -> np.ndarray:
    """Pivots by shape, by kind of origin and rule, and by draw."""
    sets = [[bounded(shape, feasible) for feasible in (True, False)] for shape in TABLE_1]
    counts = np.array(
        [
            [[pivots(p, rule) for p in problems] for problems in pair for rule in RULES.values()]
            for pair in sets
        ]
    )
    for name, table in (("here", counts.mean(axis=2)), ("printed", np.array([*TABLE_1.values()]))):
        simplex, pdo, pdv = table.reshape(-1, 3).sum(axis=0)
        print(
            f"{name}: LP {simplex:.0f}, PDO / LP {pdo / simplex:.2f}, PDV / LP {pdv / simplex:.2f}"
        )
    for method in PARTIAL:
        runs = [pivots(p, method) for p in sets[6][0]]
        print(f"{method} at 200 x 50: {np.mean(runs):.0f} pivots, deviation {np.std(runs):.0f}")
    return counts


def section_4_1() -> dict[str, np.ndarray]:
    """Pivots and seconds by d, n and draw."""
    runs, rows = {}, []
    for method, printed in THESIS.items():
        runs[method] = np.array(
            [
                [
                    [timed(dual_kuhn_quandt(n, d, seed), method, seed) for seed in range(DRAWS)]
                    for n in SIZES
                ]
                for d in DIMENSIONS[method]
            ]
        )
        means = runs[method][..., 0].mean(axis=2)
        ranges = (means.min(), means.max()), printed
        rows.append([method, *(f"{low:,.0f} to {high:,.0f}" for low, high in ranges)])
    print(f"\n{tabulate(rows, ['method', 'mean pivots', 'printed'], 'github')}")
    print(f"bound: {bound(SIZES[0], 10):.0e} to {bound(SIZES[-1], 50):.0e}")
    return runs


def bound(n: int, d: int) -> float:
    """On the expected number of pivots of BasisPivotLP."""
    return np.exp(4 * np.sqrt(d * np.log(n + 1)))


def plot(table: np.ndarray, runs: dict[str, np.ndarray], path: str) -> None:
    figure, panels = plt.subplots(2, 3, figsize=(12, 7), layout="constrained")
    chen, pivot_counts, bounds, spread, seconds, each = panels.ravel()
    printed = np.array(list(TABLE_1.values()))
    for k, rule in enumerate(RULES):
        ours = table[:, k::3].reshape(-1, DRAWS)
        chen.errorbar(printed[:, k::3].ravel(), ours.mean(1), ours.std(1), fmt="o", label=rule)
    chen.axline((20, 20), (500, 500), color="gray", linewidth=0.8)
    chen.set(title="Chen et al., Table 1", xlabel="printed", ylabel="pivots here")
    for k, (method, by_dimension) in enumerate(runs.items()):
        for j, found in enumerate(by_dimension):
            counts, times = found[..., 0], found[..., 1]
            style = {"color": f"C{k}", "label": None if j else method}
            for panel, values in ((pivot_counts, counts), (seconds, times), (each, times / counts)):
                panel.errorbar(SIZES, values.mean(axis=1), values.std(axis=1), **style)
            spread.plot(SIZES, counts.std(axis=1), **style)
        pivot_counts.plot([1050 + 25 * k] * 2, THESIS[method], color=f"C{k}", linewidth=5)
    for d in DIMENSIONS["basis-pivot"]:
        bounds.plot(SIZES, [bound(n, d) for n in SIZES], label=f"d = {d}")
    titles = (
        "pivots (bars: printed)",
        "the bound",
        "deviation of pivots",
        "seconds",
        "s per pivot",
    )
    for panel, title in zip(panels.ravel()[1:], titles):
        panel.set(title=f"Finschi: {title}", xlabel="n", yscale="log")
    for panel in (chen, bounds, spread):
        panel.legend(fontsize="small")
    figure.savefig(path, dpi=75)


if __name__ == "__main__":
    results = table_1(), section_4_1()
    plot(*results, sys.argv[1] if sys.argv[1:] else "lp-papers.png")
