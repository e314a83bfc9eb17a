from itertools import count

import pytest

from compare.against_lrs import degenerate
from pylrs import Polyhedron
from pylrs.geometry.representation import Representation


@pytest.fixture(scope="session")
def some_set():
    """By its seed: a small set that is often empty, flat or unbounded, from either description."""

    def make(seed, d=3):
        found = (x for x in map(degenerate, count(seed * 50)) if x.columns == d + 1)
        return Polyhedron(Representation(next(found)), True)

    return make
