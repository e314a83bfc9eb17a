"""A call, and what came of it: the terms in which Octave and the port are compared."""

import hashlib
import re
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from pylrs.arrays import Array

GLOBALS = ("Dictionary", "Basis", "Nbasis")
USES_GLOBALS = ("lexmin", "lxminrat", "pivot", "reverse", "slctpivo")

OUTPUTS = {
    "htovr": ("V", "R"),
    "initvert": ("initv",),
    "lexmin": ("boolean",),
    "lmv": ("I",),
    "lrs": ("vertices", "rays"),
    "lxminrat": ("r",),
    "nextset": ("nextx",),
    "pivot": (),
    "reverse": ("brev", "u"),
    "simplex": ("xk", "maxim"),
    "slctpivo": ("r", "j"),
    "tratodic": GLOBALS,
    "vrtoh": ("H", "b"),
    # Whole runs: initvert, then the function if there is a vertex.
    "run_htovr": ("initv", "V", "R"),
    "run_simplex": ("initv", "xk", "maxim"),
    "run_vrtoh": ("H", "b"),
    # Octave's own linear algebra.
    "inv": ("X",),
    "mldivide": ("x",),
    "mtimes": ("C",),
}
LINEAR_ALGEBRA = ("inv", "mldivide", "mtimes")
COLUMN_OUTPUTS = ("xk", "b", "x")
"""Every other output that the port returns 1-D is a row."""

CALLEES_FIRST = (
    *("lmv", "nextset", "lexmin", "pivot", "lxminrat", "reverse", "slctpivo", "tratodic"),
    *("initvert", "lrs", "simplex", "htovr", "vrtoh"),
)


@dataclass(frozen=True, eq=False)
class Call:
    """All matrices are 2-D doubles. Functions that use the globals get those first."""

    case: str
    seed: int
    function: str
    arguments: tuple[Array, ...]
    permutations: Array = field(default_factory=lambda: np.zeros((0, 0)))
    """What `randperm` returns, a row for each call."""
    pivot_limit: int = 0


Ending = Literal["returned", "flat", "index error", "pivot limit", "error"]

Step = Array | str
"""Dictionary, Basis and Nbasis after a pivot, flattened by columns; or a digest of that."""


@dataclass(eq=False)
class Outcome:
    ending: Ending
    outputs: list[Array]
    """The function's results, then the globals if it uses them."""
    messages: list[str]
    steps: list[Step]
    draws: int
    detail: str = ""
    """The text of the error, if there was one."""
    loops: bool = False
    """Whether the port, left to itself, would have stopped the run as endless."""


def digest(step: Step) -> str:
    if isinstance(step, str):
        return step
    return hashlib.blake2b(step.astype("<f8").tobytes(), digest_size=8).hexdigest()


def output_names(function: str) -> tuple[str, ...]:
    return OUTPUTS[function] + (GLOBALS if function in USES_GLOBALS else ())


def with_globals(code: str, names: tuple[str, ...]) -> str:
    """Our own M-code, for use beside code that has other names for the three globals."""
    renamed = dict(zip(GLOBALS, names))
    return re.sub(rf"\b({'|'.join(GLOBALS)})\b", lambda match: renamed[match[0]], code)
