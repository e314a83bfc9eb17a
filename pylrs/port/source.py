"""The port as data: its line numbers, and copies of it that run with changes.

Tracing, the audit, the comparison with Octave and the seeded faults all need to watch or alter
a run. They do it on a copy compiled from these same modules, so the port's lines stay free of
hooks and there is no second text of the algorithm.
"""

import ast
import re
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

import pylrs.port

FUNCTIONS = tuple(name for name in pylrs.port.__all__ if name != "State")

Rewrite = Callable[[str, ast.Module], ast.Module]
"""Takes a function's name and the syntax tree of its module."""

_LABEL = re.compile(r"  # (\d+(?:, \d+)*)$")


@cache
def source(function: str) -> str:
    return files("pylrs.port").joinpath(f"{function}.py").read_text(encoding="utf-8")


@cache
def labels(function: str) -> dict[int, tuple[int, ...]]:
    """For each labelled line of a module, the paper's line numbers that it carries."""
    lines = enumerate(source(function).splitlines(), 1)
    return {
        number: tuple(map(int, match[1].split(",")))
        for number, text in lines
        if (match := _LABEL.search(text))
    }


def paper_line(function: str, statement: ast.stmt) -> int | None:
    numbers = labels(function).get(statement.lineno)
    return numbers[0] if numbers else None


class PortCopy:
    """A private instance of the 13 functions, which call one another and not the originals."""

    def __init__(self, rewrite: Rewrite | None = None) -> None:
        self._modules: dict[str, dict[str, Any]] = {}
        for function in FUNCTIONS:
            tree = ast.parse(source(function))
            if rewrite:
                tree = ast.fix_missing_locations(rewrite(function, tree))
            self._modules[function] = {"__name__": f"pylrs.port.{function}"}
            exec(compile(tree, f"<copy of {function}.py>", "exec"), self._modules[function])
        for function in FUNCTIONS:
            self.bind(function, self[function])

    def __getitem__(self, function: str) -> Any:
        return self._modules[function][function]

    def bind(self, name: str, value: object) -> None:
        """Make `name` mean `value` in all 13 modules."""
        for module in self._modules.values():
            module[name] = value
