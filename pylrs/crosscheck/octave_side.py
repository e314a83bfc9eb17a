"""Make calls of a set of M-files under Octave."""

import os
import re
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import Path

import numpy as np

from pylrs.arrays import Array
from pylrs.crosscheck.protocol import OUTPUTS, USES_GLOBALS, Call, Ending, Outcome
from pylrs.crosscheck.session import DEFAULT_TIMEOUT, Session

_INDEX_ERRORS = ("Octave:index-out-of-bounds", "Octave:nonconformant-args", "pylrs:index")


class OctaveSide(Session):
    """The 13 M-files, with `pivot` logged and `randperm` replaced."""

    def __init__(
        self, mfiles: dict[str, str], timeout: float = DEFAULT_TIMEOUT, libraries: str = ""
    ) -> None:
        driver = files("pylrs.crosscheck").joinpath("octave").iterdir()
        renamed = re.sub(r"function\s+pivot", "function pylrs_unwatched_pivot", mfiles["pivot"])
        super().__init__(
            mfiles
            | {"pylrs_unwatched_pivot": renamed}
            | {file.name.removesuffix(".m"): file.read_text() for file in driver},
            timeout,
            libraries,
        )

    def run(self, calls: Sequence[Call]) -> list[Outcome]:
        """One exchange carries the whole batch, since each costs some 20 ms."""
        matrices = [matrix for call in calls for matrix in _request(call)]
        packed = np.concatenate([[*m.shape, *m.ravel("F")] for m in matrices])
        reply = _unpack(np.ravel(self.feval("pylrs_batch", packed)))
        return [_outcome(reply) for _ in calls]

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
    results, draws = map(int, next(reply).ravel())
    printed, identifier, message = (
        next(reply).astype(np.uint8).tobytes().decode(errors="replace") for _ in range(3)
    )
    steps = list(next(reply).T)
    outputs = [next(reply) for _ in range(results)]
    ending = _ending(identifier, message)
    return Outcome(ending, outputs, printed.splitlines(), steps, draws, message)


def _ending(identifier: str, message: str) -> Ending:
    if not message:
        return "returned"
    if identifier == "pylrs:limit":
        return "pivot limit"
    if identifier in _INDEX_ERRORS:
        return "index error"
    return "flat" if "full dimensional" in message else "error"
