"""A result that can be cited: its tables, the evidence behind them, and a digest of both."""

import hashlib
import json
import platform
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Any, NamedTuple

from tabulate import tabulate

from pylrs._version import __version__

MAX_KEPT_INPUT = 1_000_000
"""Characters. Of a longer input a report holds only the digest."""

SCREEN_COLUMN = 44


class Table(NamedTuple):
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def cells(self, escape: Callable[[str], str] = str) -> list[list[str]]:
        rows = [self.columns, *self.rows]
        return [[escape(one_line("" if x is None else x)) for x in row] for row in rows]

    def text(self, style: str = "simple", escape: Callable[[str], str] = str) -> str:
        columns, *rows = self.cells(escape)
        if style == "simple":
            rows = [[textwrap.fill(cell, SCREEN_COLUMN) for cell in row] for row in rows]
        return tabulate(rows, columns, style, disable_numparse=True)


class Input(NamedTuple):
    name: str
    sha256: str
    content: str | None

    @classmethod
    def of(cls, name: str, content: str) -> "Input":
        digest = hashlib.sha256(content.encode()).hexdigest()
        return cls(name, digest, content if len(content) <= MAX_KEPT_INPUT else None)


class Recipe(NamedTuple):
    """How to repeat a run. This is data alone: it names no file and no code."""

    kind: str = ""
    settings: dict[str, Any] = {}  # noqa: RUF012  (never changed)
    inputs: Sequence[Input] = ()


@dataclass(repr=False)
class Contents:
    title: str
    tables: list[Table]
    notes: list[str]
    recipe: Recipe = field(default_factory=Recipe)
    evidence: dict[str, str] = field(default_factory=dict)
    """Digests of what was compared, and of the user's code."""
    software: dict[str, str] = field(default_factory=dict)
    """Digests of the code of pylrs that ran. A later release may confirm with other code."""
    remarks: list[str] = field(default_factory=list)
    """Notes that may vary with the machine, and so are no part of the digest."""
    provenance: dict[str, str] = field(default_factory=dict)
    appendix: list[Table] = field(default_factory=list)
    """Tables that belong in a file but not on the screen."""

    @property
    def digest(self) -> str:
        """SHA-256 of the inputs, code, compared bits and results, on any machine that agrees."""
        inputs = [each.sha256 for each in self.recipe.inputs]
        results = [[table.title, table.cells()] for table in self.tables], self.notes
        return sha256([self.title, self.recipe[:2], inputs, self.evidence, self.software, results])

    def full_provenance(self) -> dict[str, str]:
        versions = {"pylrs": __version__, "Python": platform.python_version()}
        defaults = {"NumPy": version("numpy"), "Octave": "not used", "BLAS": "not used"}
        return versions | defaults | self.provenance | {"digest of the results": self.digest}

    def __repr__(self) -> str:
        """The report itself, since that is what pytest shows of a failed assertion."""
        tables = [f"{table.title}\n\n{table.text()}" for table in self.tables]
        return "\n\n".join([*tables, "\n".join(map(one_line, [*self.remarks, *self.notes]))])


def sha256(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def one_line(value: object) -> str:
    """Control characters in a user's file name must not reach a terminal or a document."""
    return "".join(c if c.isprintable() else " " for c in str(value))
