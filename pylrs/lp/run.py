"""What every method keeps track of besides its mathematics."""

from collections.abc import Hashable
from dataclasses import dataclass

from numpy.random import Generator

from pylrs.errors import InputError, PivotLimitError, RoundoffError

MAX_MATRIX_ORDER = 10_000
"""Each method keeps one dense square matrix."""


@dataclass
class Run:
    rng: Generator
    max_pivots: int
    pivots: int = 0

    def count_pivot(self) -> None:
        if self.pivots >= self.max_pivots:
            raise PivotLimitError(f"stopped at the limit of {self.max_pivots:,} pivots")
        self.pivots += 1


class History:
    """The states that a run has been in."""

    def __init__(self) -> None:
        self._seen: set[int] = set()

    def repeats(self, state: Hashable) -> bool:
        known = len(self._seen)
        self._seen.add(hash(state))
        return len(self._seen) == known

    def require_new(self, state: Hashable) -> None:
        """For methods that provably never cycle."""
        if self.repeats(state):
            raise RoundoffError("rounding led the method round a cycle")


class CycleWatch:
    """Switches to Bland's rule, which cannot cycle, once a state has come round again."""

    def __init__(self) -> None:
        self._history, self._bland = History(), False

    def needs_bland(self, state: Hashable) -> bool:
        if self._bland:
            self._history.require_new(state)
        elif self._history.repeats(state):
            self._history, self._bland = History(), True
        return self._bland


def require_order(order: int, what: str, limit: int = MAX_MATRIX_ORDER) -> None:
    if order > limit:
        raise InputError(f"this method takes up to {limit:,} {what}, not {order:,}")
