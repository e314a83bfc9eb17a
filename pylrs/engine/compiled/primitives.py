"""What the kernels need of Python. Compiled, they get `compiled.instructions` in its place."""

import ctypes
from typing import Any

Callback = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, ctypes.c_int64)

WORD_BITS = 63
"""The sign bit stays clear, so Python's ints and int64 agree."""


def ones(word: int) -> int:
    return word.bit_count()


def trailing_zeros(word: int) -> int:
    return (word & -word).bit_length() - 1


def call_back(address: int, a: int, b: int) -> int:
    return int(Callback(address)(a, b))


def add_scaled(target: Any, at: int, source: Any, start: int, factor: float, count: int) -> None:
    """Add a multiple of `count` doubles to as many others. This rounds as compiled code does."""
    import numpy as np

    part = np.frombuffer(target, float, count, 8 * at)
    part += factor * np.frombuffer(source, float, count, 8 * start)


def add_squares(target: Any, source: Any, start: int, count: int) -> None:
    """Add the squares of `count` doubles to as many others."""
    import numpy as np

    part = np.frombuffer(target, float, count)
    part += np.frombuffer(source, float, count, 8 * start) ** 2
