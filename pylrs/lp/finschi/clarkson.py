"""Clarkson's two sampling algorithms: Finschi, section 1.4."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from pylrs.arrays import Array, as_generator
from pylrs.lp.finschi.lp_type import B, LPType, optimal_basis

Solver = Callable[[LPType[B], Array, Generator], B]


def clarkson(problem: LPType[B], rng: Any = None) -> B:
    """An optimal basis, by the combination of section 1.4.3. Best when constraints are many."""
    return clarkson_lp(problem, np.arange(problem.size), as_generator(rng), clarkson_sub_lp)


def clarkson_lp(problem: LPType[B], H: Array, rng: Generator, sub_lp: Solver[B]) -> B:
    """Section 1.4.1: collect small sets of violators until a sample has none."""
    n, d = len(H), problem.dimension
    if n <= 9 * d * d:
        return sub_lp(problem, H, rng)
    in_G, r = np.zeros(n, dtype=bool), math.isqrt(d * d * n)
    while True:
        others = H[~in_G]
        R = rng.choice(others, min(r, len(others)), replace=False)
        x = sub_lp(problem, np.concatenate([H[in_G], R]), rng)
        V = np.asarray(problem.violated(x, H), dtype=bool)
        if not V.any():
            return x
        if V.sum() <= 2 * math.sqrt(n):
            in_G |= V


def clarkson_sub_lp(problem: LPType[B], H: Array, rng: Generator) -> B:
    """Section 1.4.2: double the weights of violators until a weighted sample has none."""
    n, d = len(H), problem.dimension
    if n <= (r := 6 * d * d):
        return optimal_basis(problem, H, rng)
    w = np.ones(n, dtype=np.int64)
    while True:
        # Each constraint stands for w_h places in the multiset.
        places = rng.choice(int(w.sum()), r, replace=False)
        R = np.unique(np.searchsorted(np.cumsum(w), places, side="right"))
        x = optimal_basis(problem, H[R], rng)
        V = np.asarray(problem.violated(x, H), dtype=bool)
        if not V.any():
            return x
        if 3 * d * w[V].sum() <= w.sum():
            w[V] *= 2
