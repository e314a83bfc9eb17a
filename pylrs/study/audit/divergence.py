"""Run doubles and rationals side by side, up to the first decision on which they part ways.

Many comparisons come out differently and change nothing. So the two runs are held together only
on the lines of the search's top level. When those differ, the last call that returned different
values is opened, and the call within it that did, down to a single comparison.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pylrs.arrays import Array
from pylrs.catalog.problem import Problem
from pylrs.errors import PylrsError
from pylrs.port.source import repairs_if
from pylrs.study.runs import Limit, stepping_run
from pylrs.study.stepper import Called, Comparison, Line, Returned, guarded
from pylrs.study.wording import number

_DECIDING = ("lexmin", "lmv", "lxminrat", "reverse", "slctpivo")


@dataclass(frozen=True)
class Decision:
    """A comparison that has one outcome in doubles and the other in rationals.

    Attributes
    ----------
    function : str
    line : int
        Its place in the paper.
    comparison : str
        Its text in the port.
    doubles, rationals : (left, right, outcome)
    origin : str
        The function and line that computed the offending value.
    detail : str
    pivots : int
        How many pivots both runs had made.
    """

    function: str
    line: int
    comparison: str
    doubles: tuple[Any, Any, bool]
    rationals: tuple[Any, Any, bool]
    origin: str
    detail: str
    pivots: int


@dataclass
class _Call:
    function: str
    events: "list[Line | _Call]" = field(default_factory=list)
    value: Any = None


class _Side:
    """One run, as top-level lines and whole calls of the deciding functions."""

    def __init__(
        self, problem: Problem, seed: int, exact: bool, max_pivots: int, repaired: bool
    ) -> None:
        self._events = guarded(stepping_run(problem, seed, exact, repairs_if(repaired)))
        self.limit = Limit(max_pivots)
        self.dictionary: Array = np.zeros((0, 0))
        self._writers: Array = np.zeros((0, 0), dtype=object)

    def __iter__(self) -> Iterator[Line | _Call]:
        stack: list[_Call] = []
        try:
            for event in self._events:
                item: Line | _Call | None = event if isinstance(event, Line) else None
                if isinstance(event, Line):
                    self._note_writes(event)
                elif isinstance(event, Called):
                    self.limit.count(event.function)
                    if event.function in _DECIDING:
                        stack.append(_Call(event.function))
                elif isinstance(event, Returned) and event.function in _DECIDING:
                    item = stack.pop()
                    item.value = np.asarray(event.value, dtype=object).tolist()
                if item and stack:
                    stack[-1].events.append(item)
                elif item and item.function not in ("pivot", "tratodic"):
                    yield item
        except PylrsError:
            return  # the plain run reports it

    def _note_writes(self, line: Line) -> None:
        if (line.function, line.number) == ("tratodic", 6):
            self.dictionary = line.variables["Dictionary"].copy()
            self._writers = np.full(self.dictionary.shape, "tratodic 5", dtype=object)
        elif line.function in ("pivot", "tratodic") and line.number >= 5 and self.dictionary.size:
            now = line.variables["Dictionary"]
            self._writers[now != self.dictionary] = f"{line.function} {line.number}"
            self.dictionary = now.copy()

    def writer(self, row: int, column: int) -> str:
        return str(self._writers[row - 1, column - 1])


def first_decision(problem: Problem, seed: int, max_pivots: int, repaired: bool) -> Decision | None:
    doubles, rationals = (
        _Side(problem, seed, exact, max_pivots, repaired) for exact in (False, True)
    )
    suspect: Decision | None = None
    for ours, theirs in zip(doubles, rationals):
        if isinstance(ours, _Call) and isinstance(theirs, _Call):
            if ours.value != theirs.value:
                suspect = _inside(ours, theirs, (doubles, rationals), None)
        elif isinstance(ours, Line) and isinstance(theirs, Line):
            if ours.function != "lrs" and _course(ours) != _course(theirs):
                return _on_line(ours, theirs, (doubles, rationals), None) or suspect
            if _course(ours) != _course(theirs):
                return suspect
            if ours.function == "initvert":
                suspect = _on_line(ours, theirs, (doubles, rationals), None) or suspect
        else:
            return suspect
    return None


def _course(line: Line) -> tuple[Any, ...]:
    state = line.variables.get("state")
    return line.function, line.number, line.branch, state and state.Basis.tolist()


Sides = tuple[_Side, _Side]
Caller = tuple[Line, Line] | None


def _inside(ours: _Call, theirs: _Call, sides: Sides, caller: Caller) -> Decision | None:
    for mine, other in zip(ours.events, theirs.events):
        if isinstance(mine, Line) and isinstance(other, Line):
            decision = _on_line(mine, other, sides, caller)
            if decision and not _is_harmless(mine, ours, theirs):
                return decision
            caller = (mine, other) if mine.function == "lxminrat" else caller
        elif isinstance(mine, _Call) and isinstance(other, _Call) and mine.value != other.value:
            return _inside(mine, other, sides, caller)
    return None


def _is_harmless(line: Line, ours: _Call, theirs: _Call) -> bool:
    """reverse 9 may differ where reverse 10 decides by its other test."""
    if (line.function, line.number) != ("reverse", 9):
        return False
    mine, other = (call.events[-1] for call in (ours, theirs))
    assert isinstance(mine, Line)
    assert isinstance(other, Line)
    return bool(mine.variables["wbarg0"] == other.variables["wbarg0"])


def _on_line(ours: Line, theirs: Line, sides: Sides, caller: Caller) -> Decision | None:
    for mine, other in zip(ours.comparisons, theirs.comparisons):
        if np.shape(mine.outcome) != np.shape(other.outcome):
            break
        if (differing := np.flatnonzero(mine.outcome != other.outcome)).size:
            k = int(differing[0])
            values = _operands(mine, k), _operands(other, k)
            origin = _origin(ours, mine.text, k, values, sides, caller)
            pivots = sides[0].limit.counts["pivot"]
            return Decision(ours.function, ours.number, mine.text, *values, *origin, pivots)
    return None


def _operands(comparison: Comparison, k: int) -> tuple[Any, Any, bool]:
    left, right, outcome = np.broadcast_arrays(*(np.array(x, object) for x in comparison[1:]))
    return left.flat[k], right.flat[k], bool(outcome.flat[k])


def _origin(
    line: Line, text: str, k: int, values: Any, sides: Sides, caller: Caller
) -> tuple[str, str]:
    names = line.variables

    def entry(row: int, column: int) -> str:
        column = column or sides[0].dictionary.shape[1]
        ours, exact = (number(side.dictionary[row - 1, column - 1], None) for side in sides)
        writer = sides[0].writer(row, column)
        return f"Dictionary({row},{column}) = {ours} (exactly {exact}, last set in {writer})"

    if line.function == "lmv" and caller:
        # Of the two values compared, blame the one that is further from the truth.
        _, value = max((abs(values[0][i] - values[1][i]), values[0][i]) for i in (0, 1))
        ratio_test, j = caller[0].variables, names["j"]
        row = int(ratio_test["I"][np.abs(ratio_test["Dtilde"][:, j - 1] - value).argmin()])
        factors = f"a = {entry(row, ratio_test['s'])} and x = {entry(row, j - 1)}"
        return "lxminrat 7", f"{number(value, None)} is (1/a)*x, with {factors}"
    if (line.function, line.number) == ("reverse", 9):
        column = names["J"][k]
        return "reverse 7", f"wbar({column}) comes from {entry(1, column)} and row {names['i']}"
    if text not in _ENTRY_COMPARED:
        return f"{line.function} {line.number}", "the value is computed on that line"
    row, column = map(int, _ENTRY_COMPARED[text](names, k))
    return sides[0].writer(row, column), entry(row, column)


# The row and column of Dictionary that a comparison reads. Column 0 is the last.
_ENTRY_COMPARED: dict[str, Any] = {
    "a[lNb + 1:] > 0": lambda names, k: (names["lNb"] + 2 + k, names["s"]),
    "b[t - 1] == 0": lambda names, k: (names["t"], 0),
    "state.Dictionary[t - 1, s - 1] != 0": lambda names, k: (names["t"], names["s"]),
    "state.Dictionary[t - 1, int(v) - 1] == 0": lambda names, k: (names["t"], names["v"]),
    "state.Dictionary[0] < 0": lambda names, k: (1, k + 1),
    "w0[int(v) - 1] > 0": lambda names, k: (1, names["v"]),
}
