"""Linear programs for the evidence, each as the keyword arguments of `solve` and of `linprog`."""

import numpy as np


def beale() -> dict:
    """Beale's example of 1955, on which Dantzig's rule cycles. The minimum is -1/20."""
    A = [[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]]
    return {"c": [-0.75, 150, -0.02, 6], "A_ub": A, "b_ub": [0, 0, 1]}


def klee_minty(d: int) -> dict:
    """Dantzig's rule visits all 2^d vertices. The minimum is -5^d."""
    A = [[2 ** (i - j + 1) if j < i else int(i == j) for j in range(d)] for i in range(d)]
    c = [-(2 ** (d - 1 - j)) for j in range(d)]
    return {"c": c, "A_ub": A, "b_ub": [5 ** (i + 1) for i in range(d)]}


def small(seed: int) -> dict:
    """Every kind of row and bound. Few distinct numbers make most of these degenerate."""
    if seed < 8:
        return klee_minty(seed) if seed else beale()
    rng = np.random.default_rng(seed)
    n, spread, scale = rng.integers(1, 6), rng.choice([1, 2, 9]), rng.choice([1, 1, 10])
    tall = n <= 2 and seed % 3 == 0  # enough rows for Clarkson's methods to sample
    m, equations = rng.integers(40, 120) if tall else rng.integers(0, 10), rng.choice([0, 0, 1, 2])
    A = rng.integers(-spread, spread + 1, (m + equations, n))
    x = rng.integers(0, 3, n) * (seed % 2)
    b = A @ x + np.append(rng.integers(-(seed % 5 == 0), 3, m), np.zeros(equations, dtype=int))
    kinds = [(0, None), (0, None), (None, None), (None, 2), (-1, 2), (0, 3), (1, 1), (-2, None)]
    bounds = [kinds[k] for k in rng.integers(0, len(kinds) if seed % 4 else 1, n)]
    c, A, b = rng.integers(-spread, spread + 1, n) / scale, A / scale, b / scale
    return {"c": c, "A_ub": A[:m], "b_ub": b[:m], "A_eq": A[m:], "b_eq": b[m:], "bounds": bounds}


def around_a_ball(m: int, d: int, seed: int) -> dict:
    """Free variables, and m dense rows that touch the unit ball."""
    rng = np.random.default_rng(seed)
    A = rng.normal(size=(m, d))
    A /= np.linalg.norm(A, axis=1, keepdims=True)
    return {"c": rng.normal(size=d), "A_ub": A, "b_ub": np.ones(m), "bounds": (None, None)}


def dense(m: int, n: int, seed: int) -> dict:
    """Gaussian rows, feasible and bounded by construction, with the origin infeasible."""
    rng = np.random.default_rng(seed)
    A = rng.normal(size=(m, n))
    c = rng.uniform(size=n) - rng.uniform(size=m) @ A
    return {"c": c, "A_ub": A, "b_ub": A @ rng.uniform(size=n) + rng.uniform(size=m)}


def tangent(m: int, n: int, density: float, origin_feasible: bool, seed: int) -> dict:
    """A reading of section 8 of Chen, Pardalos and Saunders, who give no generator.

    Rows are sparse Gaussian unit vectors with at least two entries, and a.(x - centre) <= 1. The
    centre is the origin, or lies at distance 2 against the negative part of a row that then cuts
    the origin off. The objective is Gaussian. The caller discards unbounded draws.
    """
    rng = np.random.default_rng([m, n, seed])
    present = rng.uniform(size=(m, n)) < density
    present[np.arange(m)[:, None], rng.uniform(size=(m, n)).argsort()[:, :2]] |= (
        present.sum(axis=1, keepdims=True) < 2
    )
    A = rng.normal(size=(m, n)) * present
    A /= np.linalg.norm(A, axis=1, keepdims=True)
    negative = np.maximum(-A, 0)
    away = rng.choice(negative[np.linalg.norm(negative, axis=1) > 0.5])
    centre = (0 if origin_feasible else 2) * away / np.linalg.norm(away)
    return {"c": rng.normal(size=n), "A_ub": A, "b_ub": 1 + A @ centre}


def dual_kuhn_quandt(n: int, d: int, seed: int) -> dict:
    """A reading of Finschi's test set, which he names but does not define."""
    A = np.random.default_rng([n, d, seed]).integers(0, 1001, (n, d))
    return {"c": np.full(d, 10_000), "A_ub": -A, "b_ub": np.full(n, -10_000)}


BADLY_SCALED = (
    *("large cost", "small right sides", "huge right sides", "small costs", "spread rows"),
    *("spread columns", "infeasible", "barely infeasible", "unbounded"),
)


def badly_scaled(kind: str, m: int, n: int, seed: int) -> tuple[dict, dict, float]:
    """A program, a well scaled one with the same status, and the ratio of their values."""
    rng, factor = np.random.default_rng(seed), 1.0
    A, b, c = rng.normal(size=(m, n)), 1 + rng.random(m), rng.normal(size=n)
    if "infeasible" in kind:
        y = rng.random(m - 1)
        A[-1], b[-1] = -y @ A[:-1], -y @ b[:-1] - 1
        A[-1] = np.round(A[-1], 3)
    if kind == "unbounded":
        A *= np.sign(A @ c)[:, None]
    bounds = (None, None) if "infeasible" in kind or kind == "unbounded" else (0, None)
    plain = {"c": c, "A_ub": A, "b_ub": b, "bounds": bounds}
    if kind == "large cost":
        c, A = np.append(c, 1e10), np.column_stack([A, -np.ones(m)])
    elif kind.endswith("right sides") or kind == "barely infeasible":
        b = b * (factor := 1e20 if kind.startswith("huge") else 1e-10)
    elif kind == "small costs":
        c = c * (factor := 1e-12)
    elif kind == "spread rows":
        A, b = A * (scales := 10.0 ** rng.integers(-12, 13, m))[:, None], b * scales
    elif kind == "spread columns":
        A, c = A * (scales := 10.0 ** rng.integers(-8, 9, n)), c * scales
    return {"c": c, "A_ub": A, "b_ub": b, "bounds": bounds}, plain, factor
