"""What does each method buy? python -m compare.ablation [GROUP...]

Each job is timed as pylrs does it, and then with one method switched off. A cell is the ratio of
the two times, so a method that buys nothing has a column of ones. The answers must not change.
"""

import multiprocessing
import sys
import time
import warnings
from functools import partial
from itertools import product
from unittest.mock import patch

import numpy as np
from tabulate import tabulate

from compare import degenerate, everyday, projection, scaling
from compare.speed import find_input, near_sphere
from pylrs import Polyhedron, costs
from pylrs.engine.compiled import loader
from pylrs.engine.guessing.simplex import SIMPLEX
from pylrs.engine.incremental.double_description import ORDERS
from pylrs.engine.incremental.quickhull import HULL
from pylrs.engine.incremental.ray_table import PAIRS
from pylrs.engine.limits import Limits
from pylrs.engine.reverse.kernels import search_kernel
from pylrs.engine.strategy import enumeration
from pylrs.formats.description import Description
from pylrs.geometry.measures import volume
from pylrs.geometry.representation import Representation
from pylrs.streaming.output import count

NEVER = 2**200
SLOWEST = 5
"""A run is stopped at this ratio."""


def always(name, value):
    return patch.object(costs, name, lambda *_: value)


def polyhedron(given):
    return Polyhedron(Representation(given, Limits(1)))


def conversions():
    names = "birkhoff6.ext cp6.ine mit.ine ordering6.ext tours7.ext"
    names += " corner-sums-12-6 flux-cone-50 h-128"
    inputs = {name: given for name in names.split() if (given := find_input(name))}
    inputs["3,000 points in 4-D"] = near_sphere("V", 3000, 4, 10**4)
    jobs = {name: lambda x=x: count(polyhedron(x)._set).rays for name, x in inputs.items()}
    small = np.random.default_rng(0).integers(-99, 100, (500, 6, 2))
    jobs["500 small ones"] = lambda: [
        len(Polyhedron.from_inequalities(A, [9] * 6).rays) for A in small
    ]
    switches = {
        order: patch.object(enumeration, "ORDERS", [other for other in ORDERS if other != order])
        for order in ORDERS
    }
    return jobs, switches | {
        "reverse search": always("setting_up_a_search", NEVER),
        "convex hull method": always("most_rays_for_convex_hull_method", 0),
        "Quickhull": always("suits_quickhull", False),
        "Motzkin's": always("is_small", False),
    }


def volumes():
    inputs = {
        "3-cube": scaling.cube(3),
        "cuts of 6 points": degenerate.cuts(6),
        "12-cube": scaling.cube(12),
        "10-cube, by its points": Description(
            "V", 11, [(1, *x) for x in product((0, 1), repeat=10)]
        ),
        "30 planes in 7-D": near_sphere("H", 30, 7, 100),
        "40 points in 8-D": near_sphere("V", 40, 8, 100),
        "3,000 points in 3-D": near_sphere("V", 3000, 3, 10**6),
    }
    jobs = {name: lambda x=x: polyhedron(x).volume for name, x in inputs.items()}
    return jobs, {
        "sum over bases": patch.object(volume, "by_bases", volume.by_pyramids),
        "pyramids": patch.object(volume, "by_pyramids", volume.by_bases),
        "triangulation": patch.object(volume, "triangulation", lambda _: None),
    }


def projections():
    def facets(given, k):
        return len(polyhedron(given).project(range(k)).inequalities[1])

    jobs = {name: partial(facets, *case) for name, case in projection.INPUTS.items()}
    return jobs, {
        "convex hull method": patch.object(costs, "SETTING_UP_AN_ORACLE", NEVER),
        "mapping the vertices": always("preparation", NEVER),
        "Fourier-Motzkin": patch.object(costs, "IMAGE_SIZE_WORTH_ELIMINATING", NEVER),
    }


def sums():
    def vertices(make, steps):
        total, term, A = make()
        for _ in range(steps):
            total = total.image(A) + term
        return len(total.vertices)

    def cross_polytopes():
        P = Polyhedron.from_generators([*np.eye(16), *-np.eye(16)])
        return (P + 2 * P).maximize(np.arange(16)).fun

    jobs = {"reach set": partial(vertices, everyday.reach_set, 8), "16-D": cross_polytopes}
    return jobs, {
        "Cayley trick": always("pair_of_vertices", 0),
        "all pairs": always("pair_of_vertices", NEVER),
    }


def timed(job, switch, limit):
    """The seconds and the answer, from a forked process that is stopped at the limit."""

    def run():
        switch and switch.start()
        started = time.process_time()
        answer = job()
        sending.send((time.process_time() - started, answer))

    receiving, sending = multiprocessing.Pipe(duplex=False)
    (child := multiprocessing.get_context("fork").Process(target=run)).start()
    sending.close()
    result = receiving.recv() if receiving.poll(limit) else None
    child.kill()
    return result


def row(name, job, switches):
    seconds, answer = timed(job, None, None)
    cells = []
    for switch in switches.values():
        result = timed(job, switch, SLOWEST * seconds + 1)
        assert result is None or result[1] == answer, name
        is_stopped = result is None or result[0] > SLOWEST * seconds
        cells.append(f"> {SLOWEST}" if is_stopped else f"{result[0] / seconds:.1f}")
    return [name, f"{seconds:.3f}", *cells]


GROUPS = {group.__name__: group for group in (conversions, volumes, projections, sums)}


def warm_up():
    """Load the kernels and the libraries, which the forked processes then share."""
    warnings.simplefilter("ignore")
    list(loader.load_all([PAIRS, HULL, SIMPLEX, *map(search_kernel, (32, 64, 128, 256))]))
    assert Polyhedron.box([0] * 30, 1).project([0, 1]).centroid.all()


if __name__ == "__main__":
    warm_up()
    for group in sys.argv[1:] or GROUPS:
        jobs, switches = GROUPS[group]()
        table = [row(name, job, switches) for name, job in jobs.items()]
        heading = [group, "s", *(f"no {name}" for name in switches)]
        print(tabulate(table, heading, "github", disable_numparse=True), end="\n\n", flush=True)
