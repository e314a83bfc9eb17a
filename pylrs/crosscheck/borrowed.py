r"""Comparison with an Octave whose BLAS rounds differently from the reference one.

The port then takes the result of each `inv`, `*` and `\` from Octave, after checking it against
its own to within a bound. All that follows from those results must still agree to the bit.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pylrs.arrays import Array
from pylrs.crosscheck.octave.side import OctaveSide
from pylrs.crosscheck.port_side import OWN_ALGEBRA, PortSide
from pylrs.crosscheck.protocol import Call

BOUND = "8 n eps |A||B| for a product and 8 n eps cond(A) max|X| for inv and \\"

Key = tuple[str, tuple[tuple[tuple[int, ...], bytes], ...]]


class BorrowingPortSide(PortSide):
    def __init__(self, octave: OctaveSide, repaired: bool = False) -> None:
        super().__init__(repaired=repaired)
        self._octave = octave
        self._known: dict[Key, Array] = {}
        self._wanted: dict[Key, Call] = {}
        for function in OWN_ALGEBRA:
            self.port.bind(function, partial(self._borrow, function))

    def prepare(self, calls: Sequence[Call]) -> None:
        """Fetch what these calls will need.

        All linear algebra precedes the first pivot. Each rehearsal runs that far, with the
        port's own result for what is still unknown; a few rounds settle every operand.
        """
        self._known.clear()
        while True:
            self._wanted.clear()
            for call in calls:
                self.run(replace(call, pivot_limit=0))
            if not self._wanted:
                return
            outcomes = self._octave.run(list(self._wanted.values()))
            self._known |= {key: out.outputs[0] for key, out in zip(self._wanted, outcomes)}

    def _borrow(self, function: str, *operands: Array) -> Array:
        own = OWN_ALGEBRA[function](*operands)
        matrices = tuple(x if x.ndim == 2 else x[:, None] for x in operands)
        key = function, tuple((x.shape, x.tobytes()) for x in matrices)
        if key not in self._known:
            self._wanted[key] = Call("borrowed", 0, function, matrices)
            return own
        theirs = self._known[key].reshape(own.shape)
        if not np.all(np.abs(theirs - own) <= error_bound(function, matrices, own)):
            raise ArithmeticError(f"Octave's {function} is further from the port's than {BOUND}")
        return theirs.copy()


def error_bound(function: str, operands: tuple[Array, ...], result: Array) -> Array:
    A = operands[0]
    unit = 8 * A.shape[1] * np.finfo(float).eps
    if function == "mtimes":
        return np.asarray(unit * (np.abs(A) @ np.abs(operands[1])))
    return np.asarray(unit * np.linalg.cond(A, np.inf) * np.abs(result).max())
