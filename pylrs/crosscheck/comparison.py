"""Run the port beside every reference that is available."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass, field

from pylrs.crosscheck import listing, mfiles, recordings
from pylrs.crosscheck.borrowed import BOUND, BorrowingPortSide
from pylrs.crosscheck.lockstep import Difference, first_difference
from pylrs.crosscheck.octave_side import OctaveSide, reference_libraries
from pylrs.crosscheck.port_side import PortSide
from pylrs.crosscheck.protocol import LINEAR_ALGEBRA, Call, Outcome
from pylrs.crosscheck.session import DEFAULT_TIMEOUT, OctaveError
from pylrs.progress import progress_bar

LISTING, MFILES, RECORDINGS = "published listing", "mfiles", "recordings"

_BATCH = 40


@dataclass
class Tally:
    """How the port fared against one reference."""

    calls: Counter[str] = field(default_factory=Counter)
    identical: Counter[str] = field(default_factory=Counter)
    endings: Counter[str] = field(default_factory=Counter)
    pivots: int = 0
    differences: list[Difference] = field(default_factory=list)

    def add(self, call: Call, ours: Outcome, theirs: Outcome) -> None:
        self.calls[call.function] += 1
        self.endings[ours.ending] += 1
        self.pivots += min(len(ours.steps), len(theirs.steps))
        if difference := first_difference(call, ours, theirs):
            self.differences.append(difference)
        else:
            self.identical[call.function] += 1


@dataclass
class Comparison:
    tallies: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    octave: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @property
    def identical(self) -> bool:
        return not any(tally.differences for tally in self.tallies.values())

    def replay(self) -> None:
        """Compare with the recordings, which need nothing else."""
        recorded, port = recordings.load(), PortSide()
        with progress_bar("recordings", len(recorded.calls), "calls") as bar:
            for call, outcome in zip(recorded.calls, recorded.outcomes):
                self.tallies[RECORDINGS].add(call, port.run(call), outcome)
                bar.update()

    def run_live(
        self,
        calls: Sequence[Call],
        published: dict[str, listing.Function] | None,
        timeout: float = DEFAULT_TIMEOUT,
        keep_blas: bool = False,
    ) -> None:
        """Compare with `mfiles/` under Octave, and with the listing if it is given."""
        references = {LISTING: listing.runnable(published)} if published else {}
        references[MFILES] = mfiles.texts()
        # The sessions close first, which releases any thread that is waiting for one.
        with ThreadPoolExecutor() as threads, ExitStack() as sessions:
            sides, same_rounding = self._start(references, sessions, timeout, keep_blas)
            port = PortSide() if same_rounding else BorrowingPortSide(sides[MFILES])
            bar = sessions.enter_context(progress_bar("Octave", len(calls), "calls"))
            for batch in _batches(calls):
                futures = {name: threads.submit(side.run, batch) for name, side in sides.items()}
                try:
                    outcomes = {name: future.result() for name, future in futures.items()}
                except OctaveError as error:
                    cases = ", ".join(dict.fromkeys(call.case for call in batch))
                    raise OctaveError(f"{error} (running {cases})") from None
                if isinstance(port, BorrowingPortSide):
                    port.prepare(batch)
                for position, call in enumerate(batch):
                    ours = port.run(call)
                    for name, theirs in outcomes.items():
                        self.tallies[name].add(call, ours, theirs[position])
                bar.update(len(batch))

    def _start(
        self,
        references: dict[str, dict[str, str]],
        sessions: ExitStack,
        timeout: float,
        keep_blas: bool,
    ) -> tuple[dict[str, OctaveSide], bool]:
        """Start an Octave for each reference, on the reference BLAS if that can be had."""

        def start(libraries: str) -> tuple[dict[str, OctaveSide], bool]:
            sides = {
                name: sessions.enter_context(OctaveSide(texts, timeout, libraries))
                for name, texts in references.items()
            }
            self.octave = sides[MFILES].versions()
            return sides, rounds_as_recorded(sides[MFILES])

        sides, same_rounding = start("")
        installed = self.octave["BLAS"].partition(" (")[0]
        if not same_rounding and not keep_blas and (libraries := reference_libraries()):
            sessions.close()
            sides, same_rounding = start(libraries)
            self.notes.append(
                f"Octave's own BLAS ({installed}) rounds differently,"
                " so Octave ran on the system's reference BLAS and LAPACK."
            )
        if not same_rounding:
            self.notes.append(
                f"Octave's BLAS ({installed}) does not round like the reference one. Its linear"
                f" algebra was held to {BOUND}, and everything computed from it to the bit."
            )
        return sides, same_rounding


def rounds_as_recorded(octave: OctaveSide) -> bool:
    """Probe the BLAS. Its name is not enough, and the port must not be the judge."""
    recorded = recordings.load()
    probes = [run for run in zip(recorded.calls, recorded.outcomes) if _is_probe(run[0])]
    outcomes = octave.run([call for call, _ in probes])
    return not any(
        first_difference(call, live, then) for (call, then), live in zip(probes, outcomes)
    )


def _is_probe(call: Call) -> bool:
    return call.function in LINEAR_ALGEBRA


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
