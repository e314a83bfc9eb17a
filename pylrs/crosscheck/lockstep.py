"""Find the first place where two outcomes of one call differ.

Doubles are compared by their bits, so +0 and -0 differ. Shapes must agree, except that all
empty matrices are equal and a 1-D result matches a row or a column.
"""

from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from pylrs.arrays import Array
from pylrs.crosscheck.protocol import USES_GLOBALS, Call, Outcome, Step, digest, output_names


class Difference(NamedTuple):
    case: str
    seed: int
    function: str
    step: str
    entry: str
    port: str
    reference: str
    ulps: int | None = None


Mismatch = tuple[str, str, str] | tuple[str, str, str, int]


def first_difference(call: Call, ours: Outcome, theirs: Outcome) -> Difference | None:
    def at(step: str, mismatch: Mismatch) -> Difference:
        return Difference(call.case, call.seed, call.function, step, *mismatch)

    for number, pair in enumerate(zip(ours.steps, theirs.steps), 1):
        if mismatch := _compare_steps(call, *pair):
            return at(f"pivot {number}", mismatch)
    # The port gives up on an endless loop; the listing must then still be running at the limit.
    if (ours.ending, theirs.ending) != ("endless", "pivot limit"):
        if ours.ending != theirs.ending or ours.ending == "error":
            return at("end", ("ending", _ending(ours), _ending(theirs)))
        if len(ours.steps) != len(theirs.steps):
            return at("end", ("pivots", str(len(ours.steps)), str(len(theirs.steps))))
    for name, *values in zip(output_names(call.function), ours.outputs, theirs.outputs):
        if mismatch := compare_matrices(name, *values):
            return at("output", mismatch)
    if ours.messages != theirs.messages:
        lines = zip_longest(ours.messages, theirs.messages, fillvalue="(none)")
        return at(
            "output", next(("message", mine, other) for mine, other in lines if mine != other)
        )
    if ours.ending == "flat" and ours.detail != theirs.detail:
        return at("end", ("error text", ours.detail, theirs.detail))
    if ours.draws != theirs.draws:
        return at("end", ("calls of randperm", str(ours.draws), str(theirs.draws)))
    return None


def _ending(outcome: Outcome) -> str:
    return f"{outcome.ending} ({outcome.detail})" if outcome.detail else outcome.ending


def _compare_steps(call: Call, ours: Step, theirs: Step) -> Mismatch | None:
    if isinstance(ours, str) or isinstance(theirs, str) or ours.shape != theirs.shape:
        same = digest(ours) == digest(theirs)
        return None if same else ("digest of the globals", digest(ours), digest(theirs))
    if ours.tobytes() == theirs.tobytes():
        return None
    rows, columns = _dictionary_shape(call)
    cuts = [rows * columns, rows * columns + rows]
    (D1, B1, N1), (D2, B2, N2) = np.split(ours, cuts), np.split(theirs, cuts)
    return (
        compare_matrices("Basis", B1, B2)
        or compare_matrices("Nbasis", N1, N2)
        or compare_matrices("Dictionary", D1.reshape(columns, rows).T, D2.reshape(columns, rows).T)
    )


def _dictionary_shape(call: Call) -> tuple[int, int]:
    first, second = (matrix.shape for matrix in call.arguments[:2])
    if call.function in (*USES_GLOBALS, "lrs"):
        return first[0], first[1]
    if call.function.endswith("vrtoh"):
        m, d = first[1] + second[1], first[0] + 1
    else:
        m, d = second if call.function.endswith("simplex") else first
    return m + 1, m + d + 2


def compare_matrices(name: str, ours: Array, theirs: Array) -> Mismatch | None:
    if ours.size == theirs.size == 0:
        return None
    if ours.ndim < 2 and 1 in theirs.shape:
        ours, theirs = ours.ravel(), theirs.ravel()
    if ours.shape != theirs.shape:
        return f"size({name})", str(ours.shape), str(theirs.shape)
    distance = _ordinal(ours) != _ordinal(theirs)
    if not distance.any():
        return None
    index = tuple(np.argwhere(distance)[0])
    entry = f"{name}({','.join(str(i + 1) for i in index)})"
    ulps = abs(int(_ordinal(ours)[index]) - int(_ordinal(theirs)[index]))
    return entry, repr(float(ours[index])), repr(float(theirs[index])), ulps


def _ordinal(values: Array) -> Array:
    """Number the doubles in order, with -0 just below +0."""
    bits = np.ascontiguousarray(values, dtype=float).view(np.int64)
    return np.where(bits < 0, bits ^ (2**63 - 1), bits)
