"""The exact signs of many scalar products, from doubles wherever those can tell."""

from collections.abc import Iterator, Sequence

import numpy as np

from pylrs.linalg.filter import EXACT_BELOW, as_doubles, error_bound
from pylrs.numeric.arrays import Array, blocks
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import dot


def signs(rows: Sequence[Vector], others: Sequence[Vector]) -> Iterator[Array]:
    """Yield the exact signs of all scalar products, for a block of `rows` at a time."""
    if not (rows and others):
        yield np.zeros((len(rows), len(others)), dtype=np.int8)
        return
    left, right, size = as_doubles(rows), as_doubles(others).T, len(rows[0])
    largest = [max(max(max(row), -min(row)) for row in each) for each in (rows, others)]
    largest_double = max(np.abs(left).max(), np.abs(right).max())
    for block in blocks(len(rows), len(others)):
        values = left[block] @ right
        found = np.sign(values).astype(np.int8)
        if size * largest[0] * largest[1] >= EXACT_BELOW:
            error = error_bound(size, np.abs(left[block]) @ np.abs(right), largest_double)
            unsure = np.nonzero(np.abs(values) <= error)
            pairs = zip((unsure[0] + block.start).tolist(), unsure[1].tolist())
            exact = [dot(rows[i], others[j]) for i, j in pairs]
            found[unsure] = np.sign(np.array(exact, dtype=object))
        yield found


def tight_sets(rows: Sequence[Vector], others: Sequence[Vector]) -> list[int]:
    """Return, for each row, the bit set of the others whose product with it is zero."""
    packed = (np.packbits(block == 0, 1, "little") for block in signs(rows, others))
    return [int.from_bytes(row.tobytes(), "little") for block in packed for row in block]
