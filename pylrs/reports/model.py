"""Results that can be cited: tables, their provenance and a digest, in four formats."""

import hashlib
import json
import platform
import re
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from tabulate import tabulate

from pylrs._version import __version__
from pylrs.errors import InputError

FORMAT_VERSION = 1

_SCREEN_COLUMN = 44


class Table(NamedTuple):
    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def cells(self, escape: Callable[[str], str]) -> list[list[str]]:
        rows = [self.columns, *self.rows]
        return [[escape(_one_line("" if x is None else x)) for x in row] for row in rows]

    def text(self, style: str = "simple", escape: Callable[[str], str] = str) -> str:
        columns, *rows = self.cells(escape)
        if style == "simple":
            rows = [[textwrap.fill(cell, _SCREEN_COLUMN) for cell in row] for row in rows]
        return tabulate(rows, columns, style, disable_numparse=True)


@dataclass
class Report:
    title: str
    tables: list[Table]
    notes: list[str]
    provenance: dict[str, str] = field(default_factory=dict)
    appendix: list[Table] = field(default_factory=list)
    """Tables that belong in a file but not on the screen."""

    @property
    def digest(self) -> str:
        """SHA-256 of the results alone, so it is the same on any machine that agrees."""
        results = [[table.title, table.cells(str)] for table in self.tables]
        return hashlib.sha256(json.dumps(results).encode()).hexdigest()

    def full_provenance(self) -> dict[str, str]:
        versions = {"pylrs": __version__, "Python": platform.python_version()}
        defaults = {"NumPy": np.__version__, "Octave": "not used", "BLAS": "not used"}
        return versions | defaults | self.provenance | {"digest of the results": self.digest}

    def all_tables(self) -> list[Table]:
        provenance = Table("Provenance", ["item", "value"], [*self.full_provenance().items()])
        return [*self.tables, provenance, *self.appendix]

    def __str__(self) -> str:
        tables = [f"{table.title}\n\n{table.text()}" for table in self.tables]
        return "\n\n".join([*tables, "\n".join(map(_one_line, self.notes))])


def _one_line(value: object) -> str:
    """Control characters in a user's file name must not reach a terminal or a document."""
    return "".join(c if c.isprintable() else " " for c in str(value))


def _escape_markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&#~$!])", r"\\\1", text)


_LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "-": "-{}",
}


def _escape_latex(text: str) -> str:
    """pdfLaTeX stops at letters beyond Latin Extended-A, so those become code points."""
    text = "".join(c if ord(c) < 0x7F or _is_latin(c) else f"<U+{ord(c):04X}>" for c in text)
    breakable = re.sub(r"(\S{16})(?=\S{4})", "\\1\0", text)
    return "".join(r"\allowbreak{}" if c == "\0" else _LATEX.get(c, c) for c in breakable)


def _is_latin(character: str) -> bool:
    return character.isalpha() and (0xC0 <= ord(character) <= 0xFF or character in "čćČĆšŠžŽłŁ")


def _markdown(report: Report) -> str:
    parts = [f"# {report.title}", *(_escape_markdown(_one_line(note)) for note in report.notes)]
    for table in report.all_tables():
        parts += [f"## {_escape_markdown(table.title)}", table.text("github", _escape_markdown)]
    return "\n\n".join(parts) + "\n"


def _latex(report: Report) -> str:
    lines = [
        r"\documentclass{article}",
        r"\usepackage[T1]{fontenc}",
        r"\usepackage[margin=2cm]{geometry}",
        r"\usepackage{array,longtable}",
        r"\begin{document}",
        rf"\section*{{{report.title}}}",
        *(rf"\noindent {_escape_latex(_one_line(note))}\par" for note in report.notes),
    ]
    for table in report.all_tables():
        widths = [min(40, max(4, *map(len, column))) for column in zip(*table.cells(str))]
        share = (1 - 0.026 * len(widths)) / sum(widths)
        layout = "".join(
            rf">{{\raggedright\arraybackslash}}p{{{width * share:.3f}\linewidth}}"
            for width in widths
        )
        heading, *rows = (" & ".join(row) + r" \\" for row in table.cells(_escape_latex))
        lines += [
            rf"\subsection*{{{_escape_latex(table.title)}}}",
            rf"\begin{{longtable}}{{{layout}}}",
            rf"{heading} \hline",
            *rows,
            r"\end{longtable}",
        ]
    return "\n".join([*lines, r"\end{document}"]) + "\n"


def _json(report: Report) -> str:
    document = {
        "format": "pylrs-report",
        "format_version": FORMAT_VERSION,
        "title": report.title,
        "digest": report.digest,
        "provenance": report.full_provenance(),
        "notes": report.notes,
        "tables": [table._asdict() for table in report.tables],
        "appendix": [table._asdict() for table in report.appendix],
    }
    return json.dumps(document, indent=2, default=str) + "\n"


def renderer(path: Path) -> Callable[[Report], str]:
    """The format that a file's suffix asks for."""
    renderers = {".md": _markdown, ".tex": _latex, ".json": _json}
    if path.suffix.lower() not in renderers:
        raise InputError(f"{path}: a report's name must end in .md, .tex or .json")
    return renderers[path.suffix.lower()]
