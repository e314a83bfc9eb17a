"""What a file of MATLAB or Octave holds, whichever way it was saved."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pylrs.numeric.arrays import Array

MAX_ENTRIES = 100_000_000


class Text(NamedTuple):
    """An array of characters, with its rows joined."""

    letters: str


Value = Array | Text | dict[str, "Value"] | str
"""A real array, text, the fields of a struct, or the name of a type that is not read."""

Variables = dict[str, Value]
"""Function handles are left out, since they are no data of a set."""


def checked_shape(shape: Sequence[int]) -> tuple[int, ...]:
    """Refuse a shape that would fill the memory, as a few bytes of a sparse matrix can."""
    if min(shape, default=0) < 0 or math.prod(int(n) or 1 for n in shape) > MAX_ENTRIES:
        raise ValueError
    return tuple(shape)
