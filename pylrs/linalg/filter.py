"""The floating-point filter: exact numbers as doubles, and how far a result from them may be off.

Every sign that pylrs takes from doubles rests on `error_bound`, and where the bound does not settle
a sign, the caller computes it exactly.

Let u = 2^-53. Rounding a real z, be it an input or the result of an operation, gives z (1 + e) + h,
where |e| <= u, |h| <= 2^-1075, and h is 0 unless z underflows. Take a sum of products of two
rounded factors, computed in any order, with or without fused operations. If no term passes through
more than n operations (a scalar product of n terms, say), it gathers at most k = n + 2 factors
1 + e, which are together within g = k u / (1 - k u) of 1 (Higham, "Accuracy and Stability of
Numerical Algorithms", lemma 3.1). So, apart from underflow, the error is at most g S, where S is
the sum of the terms' sizes. The `magnitude` m is S as computed in doubles, so m >= (1 - g) S, and
the error is at most k u m / (1 - 2 k u), which is below 1.01 k u m for every k up to 10^13.

Underflow adds 2^-1075 for each operation, and for each factor that much times its partner. For
fewer than 2^70 terms, with factors of size at most L, that is below 2^-1001 (1 + L).

The bound is twice the sum of the two. The spare half covers its own rounding, and that of adding it
to the value. It is infinite wherever the value may have overflowed, and NaN if an input is, so a
caller must trust a sign only if `abs(value) > bound` is true.

This module imports NumPy only where it makes an array, and `error_bound` is also compiled.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from pylrs.numeric.rational import Rational, clear_denominators

if TYPE_CHECKING:
    from pylrs.numeric.arrays import Array

UNIT_ROUNDOFF = 2.0**-53
UNDERFLOW = 2.0**-1000

EXACT_BELOW = 2.0**53
"""Doubles hold every whole number below this."""

LARGEST_ENTRY = 1e100
"""The limit on what `as_doubles` returns. Sums of products of such entries cannot overflow."""


def error_bound(operations: int, magnitude: Any, largest_factor: Any) -> Any:
    """Bound the rounding error of a scalar product, as derived above. Arrays are accepted."""
    return (2 * magnitude) * ((operations + 2) * UNIT_ROUNDOFF) + UNDERFLOW * (1 + largest_factor)


def scaled(vector: Sequence[int]) -> list[float]:
    """Return a positive multiple with entries up to 1.

    Python divides integers with correct rounding.
    """
    power = 1 << max(max(vector), -min(vector)).bit_length()
    return [x / power for x in vector]


def rounded(values: Any) -> "Array":
    """Round numbers correctly to doubles, with NaN where one is too large."""
    import numpy as np

    try:
        return np.asarray(values, dtype=float)
    except OverflowError:
        each = np.vectorize(lambda x: float(x) if abs(x) < 2**1023 else np.nan, otypes=[float])
        return np.asarray(each(np.asarray(values, dtype=object)))


def as_doubles(rows: Sequence[Sequence[Rational]]) -> "Array":
    """Round the rows to doubles. If an entry would exceed LARGEST_ENTRY, scale each row first."""
    # One huge row shows at once that the rows must be scaled, which saves rounding them twice.
    is_huge = max(max(rows[-1]), -min(rows[-1])) >= LARGEST_ENTRY
    if not is_huge and abs(table := rounded(rows)).max() < LARGEST_ENTRY:
        return table
    return rounded([scaled(clear_denominators(row)[0]) for row in rows])
