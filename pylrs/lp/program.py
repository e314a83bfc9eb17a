"""A linear program as the user states it, with every number kept exactly."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from pylrs.caching import cached_property
from pylrs.errors import InputError
from pylrs.formats import naming
from pylrs.formats.files import FilePath, read_bytes, unpacked
from pylrs.formats.model import Model
from pylrs.formats.programs import read_program
from pylrs.formats.text import decode
from pylrs.linalg.filter import rounded
from pylrs.lp.matrix import Matrix
from pylrs.numeric.arrays import Array, Numbers, as_array, as_limits, as_matrix, as_vector, named
from pylrs.numeric.containers import to_array
from pylrs.numeric.rational import Rational, to_fraction

Bound = Rational | None


@dataclass(frozen=True, eq=False, repr=False)
class Program(Mapping[str, Any]):
    """Minimise c.x within the bounds. The first rows are inequalities, and the others equations.

    As a mapping it holds the arguments of `solve`.
    """

    c: Sequence[Rational]
    rows: Matrix
    inequalities: int
    lower: Sequence[Bound]
    upper: Sequence[Bound]
    constant: Rational = 0
    maximize: bool = False
    """Whether the stated objective is the negative of c.x + constant, to be maximised."""
    names: Sequence[str] = ()
    """The names of the variables, if a file gave them any."""

    @cached_property
    def has_crossed_bounds(self) -> bool:
        pairs = zip(self.lower, self.upper)
        return any(low is not None and high is not None and low > high for low, high in pairs)

    @cached_property
    def in_doubles(self) -> tuple[Array, Array, Array]:
        """The costs and the bounds in doubles, with infinities for the bounds that are absent."""
        lower = [-np.inf if x is None else x for x in self.lower]
        upper = [np.inf if x is None else x for x in self.upper]
        c, low, high = map(rounded, (self.c, lower, upper))
        return c, low, high

    @cached_property
    def _arguments(self) -> dict[str, Any]:
        (A, b), k, sign = self.rows.dense(exact=True), self.inequalities, 1 - 2 * self.maximize
        stated = {"c": sign * np.array(self.c, dtype=object), "A_ub": A[:k], "b_ub": b[:k]}
        stated |= {"A_eq": A[k:], "b_eq": b[k:]}
        others = {"constant": sign * self.constant, "maximize": self.maximize}
        bounds = {"bounds": [*zip(self.lower, self.upper)]}
        return {**stated, **bounds, **{name: value for name, value in others.items() if value}}

    def __getitem__(self, name: str) -> Any:
        return self._arguments[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arguments)

    def __len__(self) -> int:
        return len(self._arguments)

    def __repr__(self) -> str:
        rows = f"{self.inequalities} inequalities, {len(self.rows) - self.inequalities} equations"
        return f"<Program: {len(self.c)} variables, {rows}>"


def read(path: FilePath, *, relax: bool = False, maximize: bool | None = None) -> Program:
    """Read a linear program from a file of MPS or of CPLEX's LP format. Decimals are exact.

    Parameters
    ----------
    path : str or path
        The file may be gzipped.
    relax : bool
        Treat integer variables as continuous.
    maximize : bool, optional
        Overrides the sense that the file states.

    Returns
    -------
    Mapping
        The arguments of `solve` by their names. Pass it as the first one, which keeps it sparse.

    Raises
    ------
    InputError
        If the file is damaged, or is no linear program. The message names the line.

    Examples
    --------
    >>> from pylrs.lp import solve
    >>> _ = Path("small.lp").write_text("max 2 x + y st x + y <= 4 end")
    >>> solve(read("small.lp")).fun
    8.0
    """
    with naming(path):
        text = decode(unpacked(read_bytes(path)))
        return of_model(read_program(text, Path(path).name.lower(), relax, maximize))


def of_model(model: Model) -> Program:
    """Convert a file's model. A row with two different limits becomes two inequalities."""
    inequalities, equations = [], []
    for entries, low, high in model.rows:
        if high is not None and low == high:
            equations.append((entries, high))
            continue
        if high is not None:
            inequalities.append((entries, high))
        if low is not None:
            inequalities.append(({j: -x for j, x in entries.items()}, -low))
    rows, sign = inequalities + equations, -1 if model.maximize else 1
    matrix = Matrix.of_rows(len(model.names), [a for a, _ in rows], [b for _, b in rows])
    c, constant = [sign * x for x in model.costs], sign * model.constant
    bounds = model.lower, model.upper
    return Program(c, matrix, len(inequalities), *bounds, constant, model.maximize, model.names)


def as_program(
    c: Numbers,
    A_ub: Numbers = None,
    b_ub: Numbers = None,
    A_eq: Numbers = None,
    b_eq: Numbers = None,
    bounds: Any = None,
    constant: Numbers = 0,
    maximize: bool = False,
) -> Program:
    costs, sign = as_vector(c, "c", exact=True), -1 if maximize else 1
    if len(costs) == 0:
        raise InputError("c must have at least one entry")
    upper_rows, equations = _rows(A_ub, b_ub, "ub", len(costs)), _rows(A_eq, b_eq, "eq", len(costs))
    (offset,) = as_vector(constant, "constant", True, 1)
    rows, limits = upper_rows.above(equations), _bounds(bounds, len(costs))
    return Program([*sign * costs], rows, len(upper_rows), *limits, sign * offset, bool(maximize))


def _rows(A: Any, b: Numbers, kind: str, width: int) -> Matrix:
    if hasattr(A, "tocsr") and A.ndim == 2 and A.shape[1] == width:
        sparse, height = A.tocsr(copy=True), A.shape[0]
        sparse.sum_duplicates()
        sparse.eliminate_zeros()
    else:
        given = as_array([] if A is None else A, f"A_{kind}", None)
        dense = as_matrix(
            given[None] if given.shape == (width,) else given, f"A_{kind}", None, width
        )
        sparse, height = None, len(dense)
    limits, infinite = as_limits(b, f"b_{kind}", height)
    if kind == "eq" and infinite.any():
        raise InputError("b_eq: NaN and infinity are not accepted")
    if sparse is None:
        return Matrix.of_dense(dense, limits).with_constant_rows(infinite)
    entries = as_array(sparse.data, f"A_{kind}", None)
    return Matrix(width, sparse.indptr, sparse.indices, entries, limits).with_constant_rows(
        infinite
    )


def _bounds(bounds: Any, count: int) -> tuple[list[Bound], list[Bound]]:
    """Read the bounds. None and NaN mean no bound, and one that nothing meets is made crossed."""
    if hasattr(bounds, "lb"):  # scipy.optimize.Bounds
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    with named("bounds"):
        pairs = to_array([] if bounds is None else bounds)
        pairs = pairs if pairs.size else np.array([0, np.inf])
        if pairs.shape not in ((2,), (1, 2), (2, 1), (count, 2)):
            raise InputError(f"there must be one (lower, upper) pair, or {count} of them")
        limits = [
            (1, 0) if low == np.inf or high == -np.inf else (_limit(low), _limit(high))
            for low, high in pairs.reshape(-1, 2).tolist()
        ]
    limits *= count // len(limits)
    return [low for low, _ in limits], [high for _, high in limits]


def _limit(value: Any) -> Bound:
    absent = value is None or value != value or value in (np.inf, -np.inf)
    return None if absent else to_fraction(value)
