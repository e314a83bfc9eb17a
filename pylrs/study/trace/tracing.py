"""A run of the port as a sequence of steps."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from pylrs.arrays import Array, Numbers
from pylrs.formats.files import FilePath
from pylrs.port import State
from pylrs.port.source import repairs_if
from pylrs.study.runs import DEFAULT_MAX_PIVOTS, Limit, as_seed, given_problem, stepping_run
from pylrs.study.stepper import Called, Line, Returned, Run, guarded
from pylrs.study.trace.invariants import violations
from pylrs.study.wording import dictionary_table, vector

Happening = Literal["start", "no vertex", "down", "up", "vertex", "ray", "line"]

_PIVOT_LINES: dict[int, Happening] = {13: "down", 20: "up"}


@dataclass(frozen=True, eq=False)
class Step:
    """What has just happened, at which line of the paper, and the state after it.

    In a run of `vrtoh` the rays are those of the lifted cone: (b, -h) for each facet h.x <= b.
    """

    event: Happening
    function: str
    line: int
    basis: tuple[int, ...] = ()
    nbasis: tuple[int, ...] = ()
    dictionary: Array | None = None
    pivot: tuple[int, int] | None = None
    """(r, s): r has left the basis and s has entered, on the way "down" or "up" the tree."""
    vertex: Array | None = None
    """The vertex found, or the origin of the ray."""
    ray: Array | None = None
    violations: tuple[str, ...] = ()
    _source_line: int = 0
    _start: tuple[int, ...] = ()
    _tried: int | None = None
    """The nonbasic variable whose edge `lrs` is looking at."""

    def table(self) -> str:
        """The dictionary, with its rows and columns labelled."""
        return "" if self.dictionary is None else dictionary_table(self.dictionary, self.basis)

    def __str__(self) -> str:
        what: str = "" if self.event == "line" else self.event
        if self.pivot:
            what = f"{what:5}pivot({self.pivot[0]}, {self.pivot[1]})"
        elif self.ray is not None:
            what = f"ray {vector(self.ray)} from {vector(self.vertex)}"
        elif self.vertex is not None:
            what = f"vertex {vector(self.vertex)}"
        if self.pivot or self.event == "start":
            what = f"{what:20}Basis {list(self.basis)}  Nbasis {list(self.nbasis)}"
        return f"{self.function:8} {self.line:2}  {what}".rstrip()


def trace(
    file: FilePath | None = None,
    *,
    H: Numbers = None,
    b: Numbers = None,
    V: Numbers = None,
    R: Numbers = None,
    start: Sequence[int] | None = None,
    rng: Any = 0,
    exact: bool = False,
    lines: bool = False,
    check: bool = False,
    max_pivots: int = DEFAULT_MAX_PIVOTS,
    repaired: bool = False,
) -> Iterator[Step]:
    """Run `htovr` on H, b or `vrtoh` on V, R (columns), or whichever fits the file.

    Yields a step for the start, each pivot, each vertex and each ray, and with `lines` one for
    every other numbered line too. `check` tests the paper's invariants on each new state.
    `start` names the rows of the first vertex. After `max_pivots`, PivotLimitError is raised.
    """
    problem = given_problem(file, H, b, V, R, start)
    run = stepping_run(problem, as_seed(rng), exact, repairs_if(repaired))
    return steps_of(run, lines, check, Limit(max_pivots))


def steps_of(run: Run, lines: bool, check: bool, limit: Limit) -> Iterator[Step]:
    root: State | None = None
    shown: dict[str, Any] = {}
    start: tuple[int, ...] = ()
    pivot, found = (0, 0), {"vertices": 0, "rays": 0}
    for event in guarded(run):
        if isinstance(event, Called):
            limit.count(event.function)
        elif isinstance(event, Line):
            last, names = event, event.variables
            happening: Happening = "line"
            details: dict[str, Any] = {}
            if event.function == "pivot":
                pivot = int(names["r"]), int(names["s"])
            if (event.function, event.number) == ("tratodic", 1):
                start = tuple(names["rows"].tolist())
            if event.function == "lrs":
                if root is None:
                    root, happening = names["state"].copy(), "start"
                    details["_start"] = start
                elif event.number in _PIVOT_LINES:
                    happening, details = _PIVOT_LINES[event.number], {"pivot": pivot}
                elif len(names["rays"]) > found["rays"]:
                    happening, details = "ray", dict(zip(("vertex", "ray"), names["rays"][-2:]))
                elif len(names["vertices"]) > found["vertices"]:
                    happening, details = "vertex", {"vertex": names["vertices"][-1]}
                shown["_tried"] = names["v"] if 6 <= event.number <= 12 else None
                found = {name: len(names.get(name, ())) for name in found}
                if happening in ("start", "down", "up"):
                    shown = _snapshot(names["state"])
                    details["violations"] = tuple(violations(names["state"], root)) if check else ()
            if lines or happening != "line":
                details["_source_line"] = event.source_line
                yield Step(happening, event.function, event.number, **shown, **details)
        elif isinstance(event, Returned) and event.function == "initvert" and not event.value.size:
            yield Step("no vertex", last.function, last.number, _source_line=last.source_line)


def _snapshot(state: State) -> dict[str, Any]:
    dictionary = np.array(state.Dictionary)
    dictionary.flags.writeable = False
    labels = {"basis": tuple(state.Basis.tolist()), "nbasis": tuple(state.Nbasis.tolist())}
    return labels | {"dictionary": dictionary}
