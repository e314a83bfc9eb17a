"""Parts of a user's files, which know where they stand."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

from pylrs.caching import cached_property
from pylrs.crosscheck.mcode.lexer import (
    CONTINUATION,
    Statement,
    functions_are_closed,
    nesting,
    statements,
)
from pylrs.errors import InputError

MAX_NESTING = 100
"""Of blocks and brackets together."""

_BRACKETS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)


@dataclass(frozen=True)
class Excerpt:
    file: Path
    line: int
    text: str

    @cached_property
    def body(self) -> list[Statement]:
        return list(statements(self.text))

    @cached_property
    def words(self) -> set[str]:
        """The names that the code may call, through `feval` too."""
        tokens = (token for statement in self.body for token in statement)
        return {token.text.strip("'\"") for token in tokens if token.kind in ("word", "string")}

    def require_shallow(self) -> None:
        depth, can_nest = 0, functions_are_closed(self.body)
        for statement in self.body:
            depth += nesting(statement) if can_nest or statement[0].text != "function" else 0
            brackets = accumulate(_BRACKETS.get(token.text, 0) for token in statement)
            if depth + max(brackets) > MAX_NESTING:
                place = f"{self.file}: line {self.line_of(statement)}"
                raise InputError(f"{place}: the code is nested more than {MAX_NESTING} deep")

    def line_of(self, statement: Statement) -> int:
        return self.line + self.text.count("\n", 0, statement[0].start)

    def quote(self, statement: Statement) -> str:
        """Return the statement as it is written, but on one line."""
        written = self.text[statement[0].start : statement[-1].end]
        return " ".join(re.sub(CONTINUATION, " ", written).split())


class Definition(Excerpt):
    """An excerpt that is one function."""

    @property
    def outputs(self) -> list[str]:
        return signature(self.body[0])[0]

    @property
    def name(self) -> str:
        return signature(self.body[0])[1]

    @property
    def inputs(self) -> list[str]:
        return signature(self.body[0])[2]


def signature(header: Statement) -> tuple[list[str], str, list[str]]:
    """Return the outputs, the name and the inputs of a function."""
    text = " ".join(token.text for token in header[1:])
    outputs, _, call = text.partition("(")[0].rpartition("=")
    inputs = re.findall(r"\w+|~", text.partition("(")[2].partition(")")[0])
    return re.findall(r"\w+", outputs), "".join(call.split()[:1]), inputs


def definitions(file: Path, text: str) -> Iterator[Definition]:
    """Split a file into its functions. A nested function stays within its parent."""
    body = list(statements(text))
    starts, depth, can_nest = [], 0, functions_are_closed(body)
    for statement in body:
        if statement[0].text == "function" and not (can_nest and depth):
            starts.append(statement[0].start)
        depth += nesting(statement)
    for start, end in pairwise([*starts, len(text)]):
        yield Definition(file, text.count("\n", 0, start) + 1, text[start:end])
