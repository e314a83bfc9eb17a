"""Make calls of a set of M-files under Octave."""

import os
import re
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import Path

import numpy as np

from pylrs.arrays import Array
from pylrs.crosscheck.octave.session import DEFAULT_TIMEOUT, OctaveError, OctaveTimeout, Session
from pylrs.crosscheck.protocol import (
    OUTPUTS,
    USES_GLOBALS,
    Call,
    Ending,
    Outcome,
    Step,
    with_globals,
)
from pylrs.crosscheck.sources.references import Reference
from pylrs.errors import InputError

_INDEX_ERRORS = ("Octave:index-out-of-bounds", "Octave:nonconformant-args", "pylrs:index")
_RENAMED = {"pylrs_unwatched_pivot": "pivot", "pylrs_lrs_from_globals": "lrs"}


class OctaveSide(Session):
    """The 13 M-files, with `pivot` logged and `randperm` replaced."""

    def __init__(
        self, reference: Reference, timeout: float = DEFAULT_TIMEOUT, libraries: str = ""
    ) -> None:
        self.reference, self._parsed = reference, not reference.origins
        driver = {
            file.name.removesuffix(".m"): with_globals(file.read_text(), reference.globals)
            for file in files("pylrs.crosscheck.octave").joinpath("driver").iterdir()
        }
        # Octave goes by a file's name, whatever its first function is called.
        watched = {"pylrs_unwatched_pivot": reference.texts["pivot"]}
        super().__init__(reference.texts | watched | driver, timeout, libraries)

    def run(self, calls: Sequence[Call], timeout: float | None = None) -> list[Outcome]:
        """One exchange carries the whole batch, since each costs some 20 ms."""
        self._require_syntax()
        matrices = [matrix for call in calls for matrix in _request(call)]
        packed = np.concatenate([[*m.shape, *m.ravel("F")] for m in matrices])
        try:
            reply = _unpack(np.ravel(self.feval("pylrs_batch", packed, timeout=timeout)))
        except OctaveError as error:
            note = self.folder / "position.txt"
            if not note.is_file():
                raise
            call = calls[min(int(note.read_text() or 0), len(calls) - 1)]
            place = f"{call.function.removeprefix('run_')} on {call.case} (seed {call.seed})"
            hint = "; is there an endless loop?" * isinstance(error, OctaveTimeout)
            raise type(error)(f"{self.reference.name}: {place}: {error}{hint}") from None
        return [_outcome(reply) for _ in calls]

    def _require_syntax(self) -> None:
        for name in () if self._parsed else self.reference.texts:
            file = "pylrs_unwatched_pivot" if name == "pivot" else name
            if (message := self.feval("pylrs_parse", file)).startswith("parse error"):
                name = _RENAMED.get(name, name)
                line, parts = re.search(r"near line (\d+)", message), message.split("\n\n")
                place = self.reference.origins.get(name, f"{name}.m")
                place += f": line {line[1]}" if line else ""
                raise InputError(f"{place}: {parts[:2][-1].strip()} in {name}")
        self._parsed = True

    def versions(self) -> dict[str, str]:
        return {"Octave": self.feval("version"), "BLAS": self.feval("version", "-blas")}


def reference_libraries() -> str:
    """Debian keeps the reference BLAS and LAPACK in folders of their own. "" if absent."""
    for blas in sorted(Path("/usr/lib").glob("*/blas/libblas.so.3")):
        if (lapack := blas.parents[1] / "lapack" / "liblapack.so.3").exists():
            return os.pathsep.join([str(blas.parent), str(lapack.parent)])
    return ""


def _request(call: Call) -> list[Array]:
    globals_ = 3 * (call.function in USES_GLOBALS)
    header = [len(call.arguments), len(OUTPUTS[call.function]), globals_, call.pivot_limit]
    name = list(call.function.encode())
    return [np.array([header]), np.array([name]), call.permutations, *call.arguments]


def _unpack(packed: Array) -> Iterator[Array]:
    position = 0
    while position < len(packed):
        rows, columns = map(int, packed[position : position + 2])
        position += 2 + rows * columns
        yield packed[position - rows * columns : position].reshape(columns, rows).T


def _outcome(reply: Iterator[Array]) -> Outcome:
    results, pivots, draws = map(int, next(reply).ravel())
    printed, identifier, message, place = (
        next(reply).astype(np.uint8).tobytes().decode(errors="replace") for _ in range(4)
    )
    steps: list[Step] = [next(reply).ravel() for _ in range(pivots)]
    outputs = [next(reply) for _ in range(results)]
    ending = _ending(identifier, message, place)
    if ending == "error":
        message = f"{place}: {message}"
    for ours, theirs in _RENAMED.items():
        message = message.replace(ours, theirs)
    return Outcome(ending, outputs, printed.splitlines(), steps, draws, message)


def _ending(identifier: str, message: str, place: str) -> Ending:
    if not (identifier or message or place):
        return "returned"
    if identifier == "pylrs:limit":
        return "pivot limit"
    if identifier in _INDEX_ERRORS:
        return "index error"
    # vrtoh has one error of its own, whatever its wording.
    deliberate = place.startswith("vrtoh ") and not identifier.startswith(("Octave:", "pylrs:"))
    return "flat" if deliberate else "error"
