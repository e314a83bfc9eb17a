"""Work on one job, in the narrowest integers that hold its numbers."""

import time
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from pylrs.engine.compiled import loader
from pylrs.engine.prepare.frame import Vector
from pylrs.engine.reverse import layout
from pylrs.engine.reverse.plan import Job, Plan
from pylrs.engine.reverse.workspace import CompiledWorkspace, PythonWorkspace, Workspace

WIDTHS = (32, *range(64, 1536, 64), *range(1536, 3072, 128), *range(3072, 6145, 512))
"""In bits. Beyond the last one the search runs on Python's integers."""

HEADROOM = 6
"""A width that the root nearly fills would overflow at once."""


class Effort(IntEnum):
    """How far to go for a compiled kernel."""

    IN_MEMORY = 0
    CACHED = 1
    COMPILE = 2


class Request(NamedTuple):
    report: int = layout.RAYS
    facets: bool = False
    """Whether the rays are inequalities, rather than points and directions."""
    text: bool = False


class Totals(NamedTuple):
    bases: int = 0
    rays: int = 0
    at_infinity: int = 0
    """Rays whose first coordinate is zero."""

    def plus(self, other: "Totals") -> "Totals":
        return Totals(*map(sum, zip(self, other)))


@dataclass
class Result:
    rest: Job | None
    totals: Totals = field(default_factory=Totals)
    text: bytes = b""
    records: list[Vector] = field(default_factory=list)
    missing: str | None = None
    """A kernel that would have been used, had it been at hand."""

    @classmethod
    def of_text(cls, text: bytes) -> "Result":
        """Rows that were written earlier."""
        directions = text.startswith(b"0") + text.count(b"\n0")
        return cls(None, Totals(0, text.count(b"\n"), directions), text)


Workspaces = dict[int | None, Workspace]

MOST_TEXT, MOST_RECORDS = 2**21, 2**16


def run_job(
    plan: Plan,
    request: Request,
    job: Job,
    effort: Effort,
    seconds: float = 0,
    workspaces: Workspaces | None = None,
) -> Result:
    """Do at least one round of the job, and more for up to `seconds`.

    An overflow stops the search before the pivot, so the next width takes over at that very
    node. The round after that tries the narrow width again, since wide numbers may be rare.
    """
    workspaces = {} if workspaces is None else workspaces
    result, deadline = Result(job), time.monotonic() + seconds
    while result.rest:
        for bits in _ladder(plan.bits + HEADROOM):
            workspace = _workspace(plan, request, bits, effort, workspaces, result)
            outcome, job = workspace.advance(job, request.report, request.facets)
            _collect(workspace, request, result)
            if outcome != layout.OVERFLOW:
                break
        else:
            raise ValueError(f"{job} is not a position of this search")
        result.rest = None if outcome == layout.DONE else job
        full = len(result.text) > MOST_TEXT or len(result.records) > MOST_RECORDS
        if full or time.monotonic() >= deadline:
            break
    return result


def _ladder(least: int) -> list[int | None]:
    """Two widths that fit closely, and then longer steps, because each needs its own kernel."""
    rungs: list[int] = []
    for width in WIDTHS:
        if width >= least and (len(rungs) < 2 or 3 * width >= 4 * rungs[-1]):
            rungs.append(width)
    return [*rungs, None]


def _workspace(
    plan: Plan,
    request: Request,
    bits: int | None,
    effort: Effort,
    workspaces: Workspaces,
    result: Result,
) -> Workspace:
    if bits and bits not in workspaces:
        names = [str(bits), loader.PRINTER] if request.text else [str(bits)]
        kernels = [_kernel(name, effort) for name in names]
        if kernels[0] and kernels[-1]:
            printer = kernels[-1] if request.text else None
            workspaces[bits] = CompiledWorkspace(plan, bits, kernels[0], printer)
        else:
            result.missing, bits = names[kernels.index(None)], None
    if bits not in workspaces:
        workspaces[bits] = PythonWorkspace(plan)
    return workspaces[bits]


def _kernel(name: str, effort: Effort) -> loader.Kernel | None:
    if effort == Effort.IN_MEMORY:
        return loader.in_memory(name)
    return loader.load(name, may_compile=effort == Effort.COMPILE)


def _collect(workspace: Workspace, request: Request, result: Result) -> None:
    counts = workspace.work.registers[layout.VISITED : layout.AT_INFINITY + 1]
    result.totals = result.totals.plus(Totals(*counts))
    if request.text:
        result.text += workspace.text(as_points=not request.facets)
    elif request.report == layout.RAYS:
        result.records += workspace.rays()
    elif request.report == layout.BASES:
        result.records += workspace.bases()
