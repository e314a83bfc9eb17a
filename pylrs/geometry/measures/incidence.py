"""Which generators lie on which facets, and the edges that follow from that."""

from collections.abc import Sequence

import numpy as np

from pylrs.arrays import Array
from pylrs.engine.incremental.ray_table import RayTable
from pylrs.geometry.representation import Conversion
from pylrs.linalg.basis import Vector
from pylrs.linalg.conditioning import UNIT, as_doubles
from pylrs.rational import dot

_BLOCK_ENTRIES = 2**20


def incidence(generators: Sequence[Vector], facets: Sequence[Vector]) -> Array:
    """Doubles settle a product if it is clearly not zero, or so small that they hold it exactly."""
    on = np.zeros((len(generators), len(facets)), dtype=bool)
    if not on.size:
        return on
    left, right, size = as_doubles(generators), as_doubles(facets).T, len(facets[0])
    reach = [max(max(max(row), -min(row)) for row in rows) for rows in (generators, facets)]
    step = _BLOCK_ENTRIES // len(facets) + 1
    for first in range(0, len(generators), step):
        block, found = left[first : first + step], on[first : first + step]
        if size * reach[0] * reach[1] < 2**53:
            found[:] = block @ right == 0
            continue
        error = (size + 3) * UNIT * (np.abs(block) @ np.abs(right)) + 2.0**-600
        for i, j in np.argwhere(np.abs(block @ right) <= error).tolist():
            found[i, j] = not dot(generators[first + i], facets[j])
    return on


def as_bits(booleans: Array) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(booleans, 1, "little")]


def adjacent_pairs(conversion: Conversion, on: Array) -> Array:
    """Pairs i < j of generators that span an edge, or a face at infinity."""
    generators = conversion.minimal("V")
    if len(generators) < 2:
        return np.zeros((0, 2), dtype=int)
    tight = as_bits(np.c_[on, [row[0] == 0 for row in generators]])
    rank = conversion.dim + 1 - len(conversion.two_sided("V"))
    table = RayTable([(1,)] * len(tight), tight, rank, conversion.limits)  # only the sets matter
    pairs = np.array(table.edges(), dtype=int).reshape(-1, 2)
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    return np.asarray(pairs[np.lexsort(pairs.T[::-1])])
