"""The constraints among the variables of a .mat file.

The names are those of the paper, `linprog`, the Multi-Parametric Toolbox (MPT), Octave's `glpk`,
Gurobi, CPLEX and the COBRA Toolbox.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pylrs.errors import InputError
from pylrs.formats.constraints import Stated, assembled, one_sided, sign_row
from pylrs.formats.description import Description, Row
from pylrs.formats.matfile.scope import Scope, listed
from pylrs.formats.model import infinite_if_huge
from pylrs.formats.text import warn
from pylrs.numeric.arrays import Array, as_array, as_limits, as_matrix
from pylrs.numeric.rational import Rational, quote

_PAIRS = {("Aineq", "bineq"): "<", ("A_ub", "b_ub"): "<"}
_PAIRS |= {("Aeq", "beq"): "=", ("Ae", "be"): "=", ("A_eq", "b_eq"): "="}
_BOUNDS = {"lb": ">", "ub": "<"}
_USUAL = {"<": "<", "L": "<", ">": ">", "G": ">", "=": "=", "E": "="}
_SENSES = {
    "ctype": {"U": "<", "L": ">", "S": "=", "F": "", "D": "within"},
    "sense": _USUAL,
    "csense": _USUAL,
    "dsense": _USUAL,
}
"""What the letters mean. To `glpk`, L is a lower limit; to the others it is "less"."""
_MAIN_SENSES = ("ctype", "sense", "csense")

Limit = Rational | float


class System(NamedTuple):
    """The names of a matrix and of its limits, and how they relate unless a text says otherwise."""

    matrix: str
    limits: str
    sense: str
    texts: tuple[str, ...] = ()


def has_the_papers_rows(scope: Scope) -> bool:
    """Tell whether H and b are the paper's Hx <= b.

    Beside an A, an H may be the Hessian of `quadprog`, or [A b] as in MPT.
    """
    if "H" not in scope or "b" not in scope or _is_of_cobra(scope):
        return False
    (m, n), other = scope.shape("H"), scope.shape("A")
    return "A" not in scope or (m == np.prod(scope.shape("b")) and other != (m, n - 1))


def has_constraints(scope: Scope) -> bool:
    return bool(_systems(scope)) or any(name in scope for name in _BOUNDS)


def dimensions(scope: Scope) -> list[int]:
    """Return the numbers of coordinates that the matrices and the bounds suggest."""
    widths = [scope.shape(x.matrix)[1] for x in _systems(scope) if scope.has_data(x.matrix)]
    return widths + [max(scope.shape(name)) for name in _BOUNDS if scope.has_data(name)]


def constraints(scope: Scope) -> Description:
    for A, b in _PAIRS:
        if (A in scope) != (b in scope) and (scope.has_data(A) or scope.has_data(b)):
            raise InputError(f"{A} and {b} belong together, but only one of them is here")
    systems = _systems(scope)
    d = next(filter(None, [*dimensions(scope), *(scope.shape(x.matrix)[1] for x in systems)]), 0)
    stated = [row for system in systems for row in _rows(scope, system, d)]
    stated += _bounds(scope, d)
    has_rows = any(scope.has_data(system.matrix) for system in systems)
    if not has_rows and (fitting := [x for x in scope.unused if _is_matrix_for(scope, x, d)]):
        raise InputError(
            f"{listed(fitting)} may hold constraints, but only bounds could be read;"
            " save A and b for inequalities, or Aeq and beq for equations"
        )
    if _is_of_cobra(scope) and scope.has_data("E"):
        raise InputError("the extra variables of this COBRA model, in E, are not supported")
    return assembled("H", d, stated)


def _is_matrix_for(scope: Scope, name: str, d: int) -> bool:
    return scope.has_numbers(name) and scope.shape(name)[1] == d


def _is_of_cobra(scope: Scope) -> bool:
    """Tell whether this is a COBRA model: S fits the other variables, and no A or H does too."""
    (m, n), sides = scope.shape("S"), math.prod(scope.shape("b"))
    has_bounds = any(max(scope.shape(name)) == n for name in _BOUNDS)
    if not scope.has_numbers("S") or not (has_bounds or scope.text("csense")):
        return False
    if "b" not in scope:
        return scope.text("csense") is not None or "rxns" in scope or "mets" in scope
    return sides == m and not any(scope.shape(name) == (m, n) for name in "AH")


def _is_of_gurobi(scope: Scope) -> bool:
    return "A" in scope and "rhs" in scope and "b" not in scope and "lhs" not in scope


def _systems(scope: Scope) -> list[System]:
    pairs = [System(A, b, sense) for (A, b), sense in _PAIRS.items() if A in scope and b in scope]
    if _is_of_cobra(scope):
        coupling = [System("C", "d", "<", ("dsense",))] * ("C" in scope and "d" in scope)
        return [System("S", "b", "=", _MAIN_SENSES), *coupling, *pairs]
    if has_the_papers_rows(scope):
        return [System("H", "b", "<", _MAIN_SENSES), *(x for x in pairs if x.sense == "=")]
    if "A" not in scope or not ("b" in scope or "rhs" in scope):
        return pairs
    default = "=" if scope.text("ctype") == "" else "<"  # as in `glpk`
    main = System("A", "b" if "b" in scope else "rhs", default, _MAIN_SENSES)
    return [main, *[System("A", "lhs", ">")] * ("lhs" in scope and "b" not in scope), *pairs]


def _rows(scope: Scope, system: System, d: int) -> list[Stated]:
    matrix = as_matrix(scope.take(system.matrix), system.matrix, True, d)
    is_given = system.limits in scope  # A COBRA model may leave out a b of zeros.
    limits = _limits(scope, system.limits, len(matrix)) if is_given else [0] * len(matrix)
    rows, mirrored = [], []
    for a, limit, sense in zip(matrix, limits, _senses(scope, system, len(matrix))):
        if sense == "within":
            mirrored.append(_row(a, -limit, ">"))
        if sense == "=" and isinstance(limit, float):
            raise InputError(f"{system.limits}: an equation cannot have an infinite right side")
        row = _row(a, limit if sense else math.inf, sense)
        rows.append((row, sense == "="))
    return rows + one_sided(mirrored)


def _row(a: Array, limit: Limit, sense: str) -> Row:
    """Return a.x >= limit for the sense ">", and else a.x <= limit. No limit gives 1 >= 0."""
    side = -1 if sense == ">" else 1
    if isinstance(limit, float):
        return side * int(math.copysign(1, limit)), *0 * a
    return side * limit, *(a if sense == ">" else -a)


def _senses(scope: Scope, system: System, count: int) -> list[str]:
    names = [
        name
        for name in system.texts
        if scope.text(name) and not _is_sense_of_the_objective(scope, name)
    ]
    for name in system.texts:
        if _is_sense_of_the_objective(scope, name):
            scope.mark_as_used(name)
        elif scope.has_data(name):
            raise InputError(f"{name} must be text, with one letter for each row")
    if len(names) > 1:
        raise InputError(f"{listed(names)} each give the senses of the rows; save one of them")
    if not names:
        return [system.sense] * count
    scope.mark_as_used(name := names[0])
    letters, meanings = str(scope.text(name)).upper(), _SENSES[name]
    if unknown := sorted({*letters} - {*meanings}):
        raise InputError(f"{name} has {quote(unknown[0])}, but may only have {' '.join(meanings)}")
    if len(letters) not in (1, count):
        raise InputError(f"{name} has {len(letters)} letters, but {system.matrix} has {count} rows")
    return [meanings[letter] for letter in letters] * (count if len(letters) == 1 else 1)


def _is_sense_of_the_objective(scope: Scope, name: str) -> bool:
    """Tell whether `sense` only says whether to minimise, as it does for `glpk`."""
    is_of_glpk = scope.shape(name) == (1, 1) and scope.text("ctype") is not None
    is_word = (scope.text(name) or "").lower().startswith(("min", "max"))
    return name == "sense" and (is_of_glpk or is_word)


def _bounds(scope: Scope, d: int) -> Iterator[Stated]:
    is_of_glpk = "A" in scope and scope.text("ctype") is not None
    if not scope.has_data("lb") and (is_of_glpk or _is_of_gurobi(scope)):
        program = "glpk" if is_of_glpk else "Gurobi"
        warn(None, f"there is no lb, so x >= 0 as in {program}; -Inf in lb makes a variable free")
        yield from one_sided(sign_row(j + 1, d) for j in range(d))
    for name in filter(scope.has_data, _BOUNDS):
        for j, limit in enumerate(_limits(scope, name, d), 1):
            row = _row(np.array(sign_row(j, d)[1:], dtype=object), limit, _BOUNDS[name])
            if row[0] < 0 or not isinstance(limit, float):
                yield row, False


def _limits(scope: Scope, name: str, length: int) -> list[Limit]:
    """Read limits exactly. One is a float only if it is infinite, as 1e20 is to Gurobi."""
    finite, signs = as_limits(scope.take(name), name, length)
    limits = [
        sign * math.inf if sign else x for x, sign in zip(as_array(finite, name, True), signs)
    ]
    if "rhs" not in scope.used and "RHS" not in scope.used:
        return limits
    return [*map(infinite_if_huge, limits)]
