"""What a file says, whatever its format."""

from dataclasses import dataclass, field
from typing import Literal

from pylrs.rational import Rational

MAX_ROWS = 10_000_000
MAX_COLUMNS = 2_000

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
    maxoutput: int | None = None
    redund: frozenset[int] | None = None
    """The rows, from 0, that may be dropped instead of converting."""


@dataclass(frozen=True)
class Description:
    """Rows in the convention of lrs.

    An H row (b, a) means b + a.x >= 0. A V row (1, v) is a point and (0, r) a ray. The rows
    in `linearity`, counted from 0, are equations or lines.
    """

    kind: Kind
    columns: int
    rows: list[Row]
    linearity: frozenset[int] = frozenset()
    name: str = ""
    objective: Objective | None = None
    options: Options = field(default_factory=Options)

    @property
    def implies_apex(self) -> bool:
        """Whether these are rays or lines without a point, which then start at the origin."""
        return self.kind == "V" and bool(self.rows) and not any(row[0] for row in self.rows)

    @property
    def one_sided(self) -> list[Row]:
        """The inequalities, or the points and rays."""
        return [row for i, row in enumerate(self.rows) if i not in self.linearity]

    @property
    def two_sided(self) -> list[Row]:
        """The equations, or the lines."""
        return [self.rows[i] for i in sorted(self.linearity)]
