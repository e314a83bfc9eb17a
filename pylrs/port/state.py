"""The listing's three globals."""

import numpy as np

from pylrs.arrays import Array, Numbers, as_matrix, holds_fractions
from pylrs.errors import InputError
from pylrs.port.arguments import indices


class State:
    """`Dictionary`, `Basis` and `Nbasis`, copied from the arguments.

    They obey Observation 2.3: for m inequalities in d variables, Dictionary is
    (m+1) x (m+d+2), Basis and Nbasis split 1..m+d+1 between them, and the columns that Basis
    names form the identity. A Dictionary that holds Fractions makes every step exact.
    """

    def __init__(self, Dictionary: Numbers, Basis: Numbers, Nbasis: Numbers) -> None:
        self.Dictionary: Array = as_matrix(Dictionary, "Dictionary", holds_fractions(Dictionary))
        rows, columns = self.Dictionary.shape
        self.Basis: Array = indices(Basis, "Basis", columns - 1)
        self.Nbasis: Array = indices(Nbasis, "Nbasis", columns - 1)
        if len(self.Basis) != rows:
            raise InputError(f"Basis has {len(self.Basis)} entries for {rows} rows of Dictionary")
        if sorted([*self.Basis, *self.Nbasis]) != list(range(1, columns)):
            raise InputError(f"Basis and Nbasis together must list 1..{columns - 1} once each")
        if not 0 < len(self.Nbasis) < rows:
            raise InputError(f"a {rows} x {columns} Dictionary fits no system Hx <= b")
        if not np.array_equal(self.Dictionary[:, self.Basis - 1], np.eye(rows, dtype=int)):
            raise InputError("the columns of Dictionary that Basis names must form the identity")

    def copy(self) -> "State":
        """An independent State with the same contents."""
        twin = object.__new__(State)
        vars(twin).update({name: array.copy() for name, array in vars(self).items()})
        return twin

    def __repr__(self) -> str:
        rows, columns = self.Dictionary.shape
        return (
            f"<State: {rows} x {columns} Dictionary,"
            f" Basis {self.Basis.tolist()}, Nbasis {self.Nbasis.tolist()}>"
        )
