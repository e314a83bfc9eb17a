"""Separation by linear programs, from the description that a set was given by.

For inequalities that finds a generator which violates a given row, and for generators a valid row
which a given generator violates. Both are an element of the set's cone with a negative product.
"""

import threading

from pylrs import costs
from pylrs.engine.prepare.oracle import Oracle
from pylrs.geometry.representation import Representation, cached_on_the_set
from pylrs.lp.support import Support
from pylrs.numeric.homogeneous import Vector, origin
from pylrs.numeric.rational import primitive


class Separator:
    """Uses the engine's oracle, or else general LPs, where a dense exact inverse would be dear."""

    def __init__(self, P: Representation, furthest: bool = False) -> None:
        """With `furthest`, a generator is the one that violates the row most."""
        self._given, self._support, self._oracle = P.input, Support(P.input), None
        self._in_use = threading.Lock()
        if costs.suits_the_oracle(P.size) and not P.is_empty:
            self._oracle = Oracle(P.problem.cone, origin(P.size) if furthest else None)

    def beyond(self, vector: Vector) -> Vector | None:
        with self._in_use:  # Each program starts from the state that an earlier one left.
            return self._beyond(vector)

    def _beyond(self, vector: Vector) -> Vector | None:
        if self._oracle:
            return self._oracle.beyond(vector)
        if self._given.kind == "V":
            return self._support.separating_row(vector)
        least = self._support.least(vector)
        return primitive(least.where) if least.status == "unbounded" or least.value < 0 else None

    def report_work(self) -> int:
        """Return the work of the last program."""
        if self._oracle:
            return self._oracle.report_work()
        return costs.linear_program(len(self._given.rows), self._given.columns)


@cached_on_the_set
def separator(P: Representation) -> Separator:
    """Return the set's own separator, so that a loop of questions sets up only one."""
    return Separator(P)
