"""Run the port beside a set of references."""

import time
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pylrs.crosscheck.borrowed import BOUND, BorrowingPortSide
from pylrs.crosscheck.lockstep import Difference, first_difference, in_numbers
from pylrs.crosscheck.octave import recordings
from pylrs.crosscheck.octave.session import DEFAULT_TIMEOUT
from pylrs.crosscheck.octave.side import OctaveSide, reference_libraries
from pylrs.crosscheck.port_coverage import Probe
from pylrs.crosscheck.port_side import PortSide
from pylrs.crosscheck.protocol import LINEAR_ALGEBRA, Call, Outcome
from pylrs.crosscheck.sources.references import MFILES, RECORDINGS, USERS, Reference, own_edition
from pylrs.crosscheck.tally import Tally
from pylrs.progress import progress_bar

_BATCH = 40
_MOST_INNER_CALLS = 400

# Octave needs some ten times the port's time, so a call that needs far more is in a loop.
_GRACE_SECONDS, _SLOWER_BY = 15, 200


class _Rehearsed(NamedTuple):
    call: Call
    outcome: Outcome
    probes: set[int]


@dataclass
class Comparison:
    repaired: bool = False
    tallies: dict[str, Tally] = field(default_factory=dict)
    references: list[Reference] = field(default_factory=list)
    culprits: dict[str, tuple[Difference, Difference]] = field(default_factory=dict)
    """For a reference: its first run that differs, and the first call within that run that does."""
    octave: dict[str, str] = field(default_factory=dict)
    same_rounding: bool = True
    remarks: list[str] = field(default_factory=list)
    probes: list[Probe] = field(default_factory=list)
    reached: set[int] = field(default_factory=set)
    """The probes that were passed in calls on which the port and a reference agree."""

    def replay(self) -> None:
        """Compare with the recordings, which need nothing else."""
        recorded, port = recordings.load(), PortSide()
        recorded.require_whole()
        tally, self.probes = self.tallies.setdefault(RECORDINGS, Tally()), port.probes.all
        with progress_bar("recordings", len(recorded.calls), "calls") as bar:
            for call, outcome in zip(recorded.calls, recorded.outcomes, strict=True):
                if tally.add(call, port.run(call), outcome):
                    self.reached |= port.probes.hits
                bar.update()

    def run_live(
        self,
        calls: Sequence[Call],
        references: Sequence[Reference],
        timeout: float = DEFAULT_TIMEOUT,
        keep_blas: bool = False,
    ) -> None:
        self.references += references
        # The sessions close first, which releases any thread that is waiting for one.
        with ThreadPoolExecutor() as threads, ExitStack() as sessions:
            algebra, sides = self._start(references, sessions, timeout, keep_blas)
            port = PortSide(repaired=self.repaired)
            if not self.same_rounding:
                port = BorrowingPortSide(algebra, self.repaired)
            self.probes = port.probes.all
            self.tallies |= {name: Tally(lenient=name == USERS) for name in sides}
            bar = sessions.enter_context(progress_bar("Octave", len(calls), "calls"))
            first_runs: dict[str, tuple[Call, Difference]] = {}
            sent: list[_Rehearsed] = []
            replies: dict[str, Future[list[Outcome]]] = {}
            # While Octave works on one batch, the port runs the next.
            for batch in [*_batches(calls), []]:
                if not self.same_rounding:
                    wait(replies.values())  # the port is about to borrow from one of these sessions
                started = time.monotonic()
                rehearsed = _rehearse(port, batch)
                patience = _GRACE_SECONDS + _SLOWER_BY * (time.monotonic() - started)
                for name, reply in replies.items():
                    self._judge(name, sent, reply.result(), first_runs)
                bar.update(len(sent))
                sent, capped = rehearsed, [*map(_capped, rehearsed)]
                replies = {
                    name: threads.submit(side.run, capped, patience if name == USERS else None)
                    for name, side in sides.items()
                    if batch
                }
            for name, (call, difference) in first_runs.items():
                self.culprits[name] = difference, _culprit(port, sides[name], call, difference)

    def _judge(
        self,
        name: str,
        sent: list[_Rehearsed],
        outcomes: list[Outcome],
        first_runs: dict[str, tuple[Call, Difference]],
    ) -> None:
        for (call, ours, probes), theirs in zip(sent, outcomes, strict=True):
            if self.tallies[name].add(call, ours, theirs):
                self.reached |= probes
            else:
                first_runs.setdefault(name, (call, self.tallies[name].differences[-1]))

    def _start(
        self, references: Sequence[Reference], sessions: ExitStack, timeout: float, keep_blas: bool
    ) -> tuple[OctaveSide, dict[str, OctaveSide]]:
        """An Octave for linear algebra and one for each reference, on the reference BLAS if there.

        The first runs none of a user's code, which could replace `inv`.
        """

        def start(libraries: str) -> tuple[OctaveSide, dict[str, OctaveSide]]:
            wanted = {MFILES: own_edition()} | {each.name: each for each in references}
            sides = {
                name: sessions.enter_context(OctaveSide(reference, timeout, libraries))
                for name, reference in wanted.items()
            }
            algebra = sides[MFILES]
            self.octave, self.same_rounding = algebra.versions(), rounds_as_recorded(algebra)
            return algebra, {each.name: sides[each.name] for each in references}

        started = start("")
        installed = self.octave["BLAS"].partition(" (")[0]
        if not self.same_rounding and not keep_blas and (libraries := reference_libraries()):
            sessions.close()
            started = start(libraries)
            self.remarks.append(
                f"Octave's own BLAS ({installed}) rounds differently,"
                " so Octave ran on the system's reference BLAS and LAPACK."
            )
        if not self.same_rounding:
            self.remarks.append(
                f"Octave's BLAS ({installed}) does not round like the reference one. Its linear"
                f" algebra was held to {BOUND}, and everything computed from it to the bit."
            )
        return started


def _rehearse(port: PortSide, batch: Sequence[Call]) -> list[_Rehearsed]:
    if isinstance(port, BorrowingPortSide):
        port.prepare(batch)
    return [_Rehearsed(call, port.run(call), port.probes.hits.copy()) for call in batch]


def _capped(rehearsed: _Rehearsed) -> Call:
    """One pivot more than the port made is a difference already, and may be the first of many."""
    call, outcome, _ = rehearsed
    return replace(call, pivot_limit=min(call.pivot_limit, len(outcome.steps) + 1))


def _culprit(port: PortSide, side: OctaveSide, call: Call, difference: Difference) -> Difference:
    """Give Octave, one by one, the calls that the port made on its way to the difference."""
    (ours,) = _rehearse(port, [call])
    (theirs,) = side.run([_capped(ours)])
    agreed = min(len(ours.outcome.steps), len(theirs.steps))
    if difference.step.startswith("pivot "):
        agreed = int(difference.step.removeprefix("pivot ")) - 1
    # A wrong output may have arisen anywhere, but a wrong pivot only since the last right one.
    inner = port.inner_calls(call, range(0 if difference.step == "output" else agreed, agreed + 1))
    for batch in _batches(inner[:_MOST_INNER_CALLS]):
        for (each, mine, _), other in zip(_rehearse(port, batch), side.run(batch), strict=True):
            if found := in_numbers(each, mine, other):
                return found
    return difference


def rounds_as_recorded(octave: OctaveSide) -> bool:
    """Probe the BLAS. Its name is not enough, and the port must not be the judge."""
    recorded = recordings.load()
    runs = zip(recorded.calls, recorded.outcomes, strict=True)
    probes = [run for run in runs if run[0].function in LINEAR_ALGEBRA]
    outcomes = octave.run([call for call, _ in probes])
    return not any(
        first_difference(call, live, then) for (call, then), live in zip(probes, outcomes)
    )


def _batches(calls: Sequence[Call]) -> list[list[Call]]:
    """Small calls share a batch. A large one goes alone, to bound memory and waiting time."""
    batches: list[list[Call]] = []
    room = 0
    for call in calls:
        weight = _BATCH if sum(matrix.size for matrix in call.arguments) > 250 else 1
        if weight > room:
            batches.append([])
            room = _BATCH
        batches[-1].append(call)
        room -= weight
    return batches
