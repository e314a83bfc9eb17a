"""Arrays that a kernel and its Python text can both work on, and the call of either."""

import ctypes
import mmap
import time
from collections.abc import Callable
from typing import Any

from pylrs.engine.compiled import loader
from pylrs.errors import PylrsError

Integers = Any
"""A memoryview of int64 in Python, and a pointer in compiled code."""

Doubles = Any

_MAPPED_BYTES = 2**16


class MemoryBudgetError(PylrsError, MemoryError):
    """A method that keeps its result in memory has outgrown its budget."""


def allocate(size: int) -> memoryview:
    """Zeroed, aligned for vectors, and not resident until it is used."""
    return memoryview(mmap.mmap(-1, max(size, 8), access=mmap.ACCESS_COPY))


def numbers(count: int, code: Any = "q", old: Any = None) -> Any:
    """Zeros of eight bytes each, after the contents of `old`."""
    size = 8 * max(count, 1)
    new = (allocate(size) if size > _MAPPED_BYTES else memoryview(bytearray(size))).cast(code)
    if old is not None:
        new[: len(old)] = old
    return new


def address(array: Any) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(array))


class Bound:
    """A kernel on one tuple of arrays. `text(arrays, operation)` is the same in Python."""

    def __init__(self, name: str, text: Callable[[Any, int], int], arrays: Any) -> None:
        self._name, self._text, self.arrays = name, text, arrays
        self._table: Any = None

    def __call__(self, operation: int) -> int:
        if kernel := loader.available(self._name):
            if self._table is None:
                self._table = (ctypes.c_int64 * len(self.arrays))(*map(address, self.arrays))
            return kernel(self._table, operation)
        started = time.monotonic()
        result = self._text(self.arrays, operation)
        loader.charge(self._name, time.monotonic() - started)
        return result
