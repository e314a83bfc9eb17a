"""Other programs as independent witnesses, and a form in which their answers can be compared."""

import subprocess
import tempfile
from dataclasses import replace
from fractions import Fraction
from math import gcd, lcm
from pathlib import Path

from pylrs.formats.description import Description
from pylrs.formats.lrs_writer import format_lrs


def read_result(text: str) -> tuple[list, list]:
    """The one-sided and two-sided rows of a result. Deliberately not the product's reader."""
    head, _, rest = text.partition("\nbegin")
    lines = [line.split() for line in rest.partition("\nend")[0].splitlines()[2:]]
    rows = [[Fraction(x) if "/" in x else int(x) for x in row] for row in lines if row]
    linearity = next((x.split()[2:] for x in head.splitlines() if x.startswith("linearity")), [])
    two_sided = {int(i) - 1 for i in linearity}
    return [r for i, r in enumerate(rows) if i not in two_sided], [rows[i] for i in two_sided]


def canonical(kind: str, rows: list, linearity: list) -> tuple[set, set]:
    """Rows up to positive scale and modulo the linearity, without the inequality 1 >= 0."""
    basis = {}
    for row in linearity:
        if any(row := _reduced(row, basis)):
            j = max(j for j, x in enumerate(row) if x)
            pivot = {j: [Fraction(x) / row[j] for x in row]}
            basis = {k: _reduced(other, pivot) for k, other in basis.items()} | pivot
    reduced = {_scaled(_reduced(row, basis)) for row in rows}
    useful = {row for row in reduced if any(row[1:]) or (kind == "V" and row[0]) or row[0] < 0}
    return useful, {_scaled(row) for row in basis.values()}


def _reduced(row: list, basis: dict) -> list:
    for j, pivot in basis.items():
        row = [x - row[j] * y for x, y in zip(row, pivot)]
    return row


def _scaled(row: list) -> tuple:
    scale = lcm(*(x.denominator for x in row))
    integers = [x.numerator * (scale // x.denominator) for x in row]
    divisor = gcd(*integers) or 1
    return tuple(x // divisor for x in integers)


def lrs(given: Description) -> tuple[set, set]:
    """The other description according to lrs, in canonical form."""
    kind = "V" if given.kind == "H" else "H"
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "in"), Path(folder, "out")
        source.write_text(format_lrs(replace(given, name="", objective=None)))
        # On standard output lrs repeats rows when it restarts in wider arithmetic.
        run = subprocess.run(["lrs", source, result], capture_output=True, timeout=600, check=True)
        text = result.read_text()
    if "No feasible solution" in text + (run.stdout + run.stderr).decode():
        return set(), set()
    rows, linearity = canonical(kind, *read_result(text))
    if kind == "V" and not any(row[0] for row in rows):
        rows.add((1,) + (0,) * (given.columns - 1))  # lrs may leave out the apex of a cone
    return rows, linearity
