"""The memory of a search: flat arrays, which are lists in Python and pointers when compiled."""

from typing import Any, NamedTuple

# Why it stopped.
DONE, PAUSED, OVERFLOW = range(3)

# The registers: where the search is, what it is asked for and what it has found.
SLOT, COLUMN, SKIP, DEPTH, KEPT, BUDGET, REPORT, ROOM, DROP_UNIT = range(9)
VISITED, FOUND, AT_INFINITY, WRITTEN, TIES = range(9, 14)
REGISTERS = 14

UNVISITED = -1
"""In the place of a column: the node itself has yet to be reported."""

LANES = 16
"""Columns of 32- and 64-bit numbers are padded to a multiple of this."""

ROOT_SLOT = 0
"""The root stays in this slot. The others form a ring that holds a node and its ancestors."""


class Work(NamedTuple):
    """Dictionaries in numbered slots. With det > 0, row i of one stands for the equation

        det * x[basic[i]] + sum over j of T[j][i] * x[cobasic[j]] = T[rhs][i].

    Each column is contiguous, the right-hand side last, and `cobasic` ascends.
    """

    T: Any
    basic: Any
    cobasic: Any
    resume: Any
    """For each ancestor's slot, the next column to try."""
    picked: Any
    """Row numbers, as left by `zero_rows` and `least_ratio_rows`."""
    scratch: Any
    numbers_out: Any
    cobases_out: Any
    registers: Any
    rows: int
    columns: int
    """Not counting the right-hand side."""
    coordinates: int
    height: int
    """The distance between columns: rows + coordinates + 1, and maybe padding."""
    slots: int


ARRAYS = Work._fields.index("rows")
