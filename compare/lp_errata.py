"""Confirm the faults of the LP papers' pseudo-code: python -m compare.lp_errata

Each entry puts the printed reading back into a copy of `pylrs.lp` and gives a program on which
it then fails, in exact arithmetic unless the fault is one of rounding.
"""

import importlib
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from tabulate import tabulate

import pylrs.lp
from compare.lp_problems import beale, small


class Erratum(NamedTuple):
    place: str
    method: str
    problem: dict
    edits: list[tuple[str, str, str]]
    """A module, our text and the printed reading."""
    exact: bool = True
    crash: str = ""
    """The words of the Python error in which the printed reading ends, if it does."""


def _lp(c, A, b, **rest) -> dict:
    return {"c": c, "A_ub": A, "b_ub": b, **rest}


_ON_THE_BOX = _lp([-1, 1], [[1, -1]], [1])
_NO_POINT = _lp([-1], [[0]], [-1])
_ANY_FLAG = ("dictionary", "if gain[-1] > 0", "if ray.any()")
_UNBOUNDED_AT_5D = ("primal_dual", "return dual.answer()", "return Answer('unbounded')")

ERRATA = [
    Erratum(
        "Finschi, SeidelLP: right-hand sides are not projected",
        "seidel",
        _lp([-1, 0], [[1, -1], [0, 1]], [-1, 1]),
        [("seidel", "minus(b, factors * b_i)", "b")],
    ),
    Erratum("Finschi, 2.6: w != 0 taken as unbounded", "seidel", _ON_THE_BOX, [_ANY_FLAG]),
    Erratum(
        "Finschi, SeidelPivotLP: D_i = 0 covers the whole row",
        "seidel-pivot",
        _NO_POINT,
        [
            (
                "seidel_pivot",
                "np.abs(row[:-1]))).any()",
                "np.abs(row[:-1]))).any() and not row.any()",
            )
        ],
    ),
    Erratum(
        "Finschi, SeidelPivotLP: the side is read from D",
        "seidel-pivot",
        _lp([-1, -1], [[1, 2], [2, 1], [1, -1]], [4, 4, 1]),
        [("seidel_pivot", "on_i.upper[k] = side > 0", "on_i.upper[k] = row[-1] >= 0")],
    ),
    Erratum("Finschi, 3.3.1: a flag taken as unbounded", "basis-pivot", _ON_THE_BOX, [_ANY_FLAG]),
    Erratum(
        "Finschi, 3.3.1: the constant part taken as the point",
        "basis-pivot",
        _ON_THE_BOX,
        [("dictionary", "    x = minus(x, -large_enough(", "    minus(x, -large_enough(")],
    ),
    Erratum(
        "Finschi, FindPivot2: the constant column competes",
        "basis-pivot",
        _NO_POINT,
        [
            ("box", "row[:-1] * s", "row * s"),
            ("box", "where(self.upper,", "where([*self.upper, 1],"),
        ],
        crash="index 1 is out of bounds for axis 0 with size 1",
    ),
    Erratum(
        "Finschi, BasisPivotLP: the first flags are not given",
        "basis-pivot",
        _lp([-1], [[1]], [1]),
        [("box", "lp.c >= 0", "0 * lp.c")],
    ),
    Erratum(
        "Finschi, appendix: a comparison without tolerance",
        "basis-pivot",
        small(12),
        [("arithmetic", "CANCELLATION = 1e-10", "CANCELLATION = 0")],
        exact=False,
    ),
    Erratum(
        "Kriz, 3.2: basic artificials are left free",
        "revised-simplex",
        _lp([-1], [[1]], [1], A_eq=[[-1]], b_eq=[0]),
        [("revised_simplex", "state.has_u |= state.is_artificial", "pass")],
    ),
    Erratum(
        "Kriz, 4.2: a fixed column is zeroed before the shift",
        "revised-simplex",
        _lp([1], [[1]], [-1], bounds=(-1, -1)),
        [
            (
                "forms",
                "times(A[1:], self._origin)",
                "times(A[1:] * (p.lower != p.upper), self._origin)",
            )
        ],
    ),
    Erratum(
        "Kriz, 3.1: no protection against cycling",
        "revised-simplex",
        beale(),
        [
            ("revised_simplex", "watch.needs_bland(key)", "False"),
            ("revised_simplex", "speed[tied].argmax()", "0"),
        ],
    ),
    Erratum(
        "Kriz, 4.9: reinversion pairs the variables in order",
        "revised-simplex",
        _lp([-1, -1], [[0, 1], [1, 0]], [1, 1]),
        [
            ("revised_simplex", "self.eps and self._has_drifted()", "True"),
            ("revised_simplex", "pivots.argmax()", "wanted[self.basic].argmin()"),
        ],
        crash="Fraction(-1, 0)",
    ),
    Erratum(
        "Kriz, 4.5: no artificial for an equation with b >= 0",
        "revised-simplex",
        small(22),
        [("revised_simplex", "form.is_equation | (form.b < 0)", "form.b < 0")],
    ),
    Erratum("Chen et al., 5(d): always unbounded", "pdo", _NO_POINT, [_UNBOUNDED_AT_5D]),
    Erratum(
        "Chen et al., 5(h): ties need not go to a_D",
        "pdo",
        _lp([0], [[-2]], [-1]),
        [
            _UNBOUNDED_AT_5D,
            (
                "primal_dual",
                "primal.a_D if primal.a_D in tied else int(tied[0])",
                "int(tied.min())",
            ),
        ],
    ),
    Erratum(
        "Chen et al., 6: a basic a_P taken as infeasible",
        "pdo",
        small(59),
        [("augmented", "if point[self.a_P].any()", "if self.is_basic()[self.a_P]")],
    ),
    Erratum(
        "Chen et al., 2(a): a finite M",
        "pdo",
        _lp([1000], [[-0.001]], [-1]),
        [("augmented", "self.C[self.z_M] = -self.C", "self.C[self.z] -= 100_000 * self.C")],
    ),
    Erratum(
        "Chen et al., Case 2: negative entries asked of R+",
        "pdv",
        _lp([-1, -1], [[1, 2], [2, 1]], [4, 4]),
        [("primal_dual_variation", ", -x)]", ", -x) if all(A_hat[leading(x) > 0, j] < 0)]")],
    ),
]


def failure_as_printed(erratum: Erratum) -> str:
    """How the printed reading fails for the first of ten seeds that shows it. Empty if none."""
    with tempfile.TemporaryDirectory() as folder:
        package = Path(folder, f"as_printed_{[e.place for e in ERRATA].index(erratum.place)}")
        shutil.copytree(Path(pylrs.lp.__file__).parent, package, ignore=lambda *_: ["__pycache__"])
        for file in package.rglob("*.py"):
            file.write_text(file.read_text().replace("pylrs.lp", package.name))
        for module, ours, printed in erratum.edits:
            (file,) = package.rglob(f"{module}.py")
            if ours not in file.read_text():
                raise LookupError(f"{module}.py no longer contains {ours!r}")
            file.write_text(file.read_text().replace(ours, printed))
        sys.path.insert(0, folder)
        try:
            solve = importlib.import_module(package.name).solve
            importlib.import_module(f"{package.name}.proof.highs")  # while the copy is there
        finally:
            sys.path.remove(folder)
    for seed in range(10):
        options = {"method": erratum.method, "exact": erratum.exact, "rng": seed, "max_pivots": 200}
        try:
            if solve(**erratum.problem, **options).redone_exactly:
                return "spoiled by rounding"
        except pylrs.PylrsError as error:
            return str(error).rpartition("bug: ")[2]
        except (IndexError, ZeroDivisionError) as error:
            if str(error) != erratum.crash:
                raise
            return erratum.crash
    return ""


if __name__ == "__main__":
    rows = [[erratum.place, failure_as_printed(erratum) or "NOT CONFIRMED"] for erratum in ERRATA]
    print(tabulate(rows, ["as printed", "what happens"]))
    sys.exit(any(row[1] == "NOT CONFIRMED" for row in rows))
