"""What a file says, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from pylrs.errors import InputError
from pylrs.numeric.homogeneous import is_direction, is_point
from pylrs.numeric.rational import Rational

MAX_ROWS = 10_000_000
MAX_COLUMNS = 2_000
MAX_TOTAL_DIGITS = 1_000_000
"""The limit on all numbers together that have over 700 digits, which no double has."""

Kind = Literal["H", "V"]
Row = tuple[Rational, ...]


@dataclass(frozen=True)
class Objective:
    """Maximise or minimise c0 + c.x."""

    sense: Literal["maximize", "minimize"]
    coefficients: Row


@dataclass
class Options:
    """The lrs options that pylrs acts on."""

    countonly: bool = False
    incidence: bool = False
    volume: bool = False
    lponly: bool = False
    maxoutput: int | None = None
    redund: frozenset[int] | None = None
    """The rows, from 0, that may be dropped instead of converting."""
    project: tuple[int, ...] | None = None
    """The coordinates, from 0, onto which the set is projected."""


@dataclass(frozen=True)
class Description:
    """An H- or a V-representation, in the convention of `homogeneous`.

    The rows in `linearity`, counted from 0, are equations or lines.
    """

    kind: Kind
    columns: int
    rows: Sequence[Row]
    linearity: frozenset[int] = frozenset()
    name: str = ""
    objective: Objective | None = None
    options: Options = field(default_factory=Options)
    has_decimals: bool = False
    """Whether a file had numbers with a decimal point, which may have been rounded."""

    @property
    def doubles(self) -> Any:
        """The rows as an array if they came as doubles, and otherwise None."""
        return getattr(self.rows, "table", None)

    @property
    def multiples(self) -> Sequence[Row]:
        """A positive multiple of each row: in whole numbers, if the rows came so."""
        multiples: Sequence[Row] = getattr(self.rows, "vectors", self.rows)
        return multiples

    @property
    def implies_apex(self) -> bool:
        """Whether these are rays or lines without a point, which then start at the origin."""
        return self.kind == "V" and bool(self.rows) and not any(map(is_point, self.multiples))

    @property
    def has_directions(self) -> bool:
        """Whether any generator is a ray or a line that leads somewhere."""
        if (table := self.doubles) is not None:
            return bool(table[table[:, 0] == 0].any())
        return any(any(row) for row in self.multiples if is_direction(row))

    @property
    def one_sided(self) -> list[Row]:
        """The inequalities, or the points and rays."""
        return [row for i, row in enumerate(self.rows) if i not in self.linearity]

    @property
    def linearity_rows(self) -> list[Row]:
        """The equations, or the lines."""
        return [self.rows[i] for i in sorted(self.linearity)]


def require_modest_numbers(given: Description) -> None:
    """Refuse too many huge numbers.

    A few bytes can write a number of 100,000 digits, and a few dozen such would take hours.
    """
    lengths = (
        x.numerator.bit_length() + x.denominator.bit_length() for row in given.rows for x in row
    )
    digits = sum(bits for bits in lengths if bits > 2325) * 3 // 10
    if digits > MAX_TOTAL_DIGITS:
        raise InputError(
            f"the numbers of over 700 digits have {digits:,} in all, exponents written out;"
            f" the limit is {MAX_TOTAL_DIGITS:,}"
        )
