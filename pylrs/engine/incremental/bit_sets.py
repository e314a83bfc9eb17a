"""Sets of rows or of generators, as the bits of whole numbers."""

from collections.abc import Iterable, Iterator


def members(bits: int) -> Iterator[int]:
    """From the highest down."""
    while bits:
        yield (highest := bits.bit_length() - 1)
        bits ^= 1 << highest


def maximal(sets: Iterable[int]) -> list[int]:
    """Those that no other contains, each once. Among faces, these are the facets."""
    kept: list[int] = []
    for bits in sorted(set(sets), key=int.bit_count, reverse=True):
        if all(bits & larger != bits for larger in kept):
            kept.append(bits)
    return kept
