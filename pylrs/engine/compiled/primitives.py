"""What the kernels need of Python. Compiled, they get `compiled.instructions` in its place."""

import ctypes

Callback = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, ctypes.c_int64)

WORD_BITS = 63
"""The sign bit stays clear, so Python's ints and int64 agree."""


def ones(word: int) -> int:
    return word.bit_count()


def trailing_zeros(word: int) -> int:
    return (word & -word).bit_length() - 1


def call_back(address: int, a: int, b: int) -> int:
    return int(Callback(address)(a, b))
