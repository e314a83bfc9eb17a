"""A chain of sums in PPL, for Debian's own Python. `compare.everyday` sends the job as JSON."""

import json
import sys
import time
from fractions import Fraction
from math import lcm

import ppl


def vertices_of(points):
    system = ppl.Generator_System()
    for x in points:
        scale = lcm(*(entry.denominator for entry in x))
        system.insert(ppl.point(ppl.Linear_Expression([int(v * scale) for v in x], 0), scale))
    found = ppl.C_Polyhedron(system).minimized_generators()
    return [[Fraction(int(v), int(g.divisor())) for v in g.coefficients()] for g in found]


*tables, steps = json.load(sys.stdin)
total, term, A = ([[*map(Fraction, row)] for row in table] for table in tables)
started = time.perf_counter()
for _ in range(steps):
    moved = [[sum(a * v for a, v in zip(row, x)) for row in A] for x in total]
    total = vertices_of([a + b for a, b in zip(p, q)] for p in moved for q in term)
print(json.dumps([len(total), time.perf_counter() - started]))
