"""Numbers of a run, as they are shown to its reader."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from tabulate import tabulate

from pylrs.arrays import Array
from pylrs.rational import show


def number(value: Any, digits: int | None = 6) -> str:
    """A rational in full; a double rounded, or with None for `digits` in full."""
    if isinstance(value, Fraction | int):
        return show(value)
    return f"{value + 0.0:.{digits}g}" if digits else repr(float(value))


def vector(values: Any) -> str:
    return f"({', '.join(map(number, values))})"


def dictionary_table(dictionary: Array, basis: Sequence[int]) -> str:
    heading = ["", *(f"x{j}" for j in range(1, dictionary.shape[1])), "rhs"]
    rows = [[f"x{variable}", *map(number, row)] for variable, row in zip(basis, dictionary)]
    return tabulate(rows, heading, disable_numparse=True, stralign="right")
