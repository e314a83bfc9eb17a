"""The variables of a .mat file or of one struct in it, and an account of which have been used."""

import re

import numpy as np

from pylrs.errors import InputError
from pylrs.formats.matfile.variables import Text, Variables
from pylrs.numeric.arrays import Array

_NAMES = {"H", "V", "R", "A", "b", "lb", "ub", "Aineq", "bineq", "A_ub", "b_ub", "Aeq", "beq"}
_NAMES |= {"Ae", "be", "A_eq", "b_eq", "rhs", "lhs", "ctype", "sense", "csense", "dsense", "type"}
"""The names that are also found in another letter case."""
_HARMLESS = {"initv", "c", "f", "obj", "objcon", "osense", "x0", "options"}
_HARMLESS |= {"rxns", "mets", "rxnNames", "metNames", "varnames", "constrnames"}
"""A first vertex, an objective, a start, or labels."""
_MARKS = re.compile(r"(?!C*$)[<>=\sA-GILNSU]+|(?!c*$)[<>=\sa-gilnsu]+")
"""Text that may give the senses of rows, or mark variables as other than continuous."""


class Scope:
    def __init__(self, variables: Variables) -> None:
        self._variables, self.used = variables, list[str]()
        # One letter in the other case is more often something else, such as the B of a system.
        is_plain = "V" in variables or ("b" in variables and variables.keys() & {"H", "A"})
        others = {name.lower(): name for name in variables if name not in _NAMES}
        self.spellings = {
            name: others[name.lower()]
            for name in sorted(_NAMES - variables.keys())
            if name.lower() in others and not (is_plain and len(name) == 1)
        }

    def __contains__(self, name: str) -> bool:
        """Tell whether there is such a variable, other than text."""
        return self._spelled(name) in self._variables and self.text(name) is None

    def _spelled(self, name: str) -> str:
        return self.spellings.get(name, name)

    def text(self, name: str) -> str | None:
        """Return a variable's letters without blanks, if it is text."""
        value = self._variables.get(self._spelled(name))
        return "".join(value.letters.split()) if isinstance(value, Text) else None

    def shape(self, name: str) -> tuple[int, ...]:
        """Return a variable's shape: (0, 0) if it is absent, and (1, 1) if it is no matrix."""
        value = self._variables[self._spelled(name)] if name in self else np.zeros((0, 0))
        return value.shape if isinstance(value, np.ndarray) and value.ndim == 2 else (1, 1)

    def has_data(self, name: str) -> bool:
        return 0 not in self.shape(name)

    def has_numbers(self, name: str) -> bool:
        return self.has_data(name) and isinstance(self._variables[self._spelled(name)], np.ndarray)

    def mark_as_used(self, name: str) -> None:
        if self._spelled(name) not in self.used:
            self.used.append(self._spelled(name))

    def take(self, name: str) -> Array:
        """Return a real matrix, which is empty if the variable is absent."""
        if name not in self:
            return np.zeros((0, 0))
        self.mark_as_used(name)
        if not isinstance(value := self._variables[name := self._spelled(name)], np.ndarray):
            kind = value if isinstance(value, str) else "struct"
            raise InputError(f"cannot read {name} as a real matrix (its type is {kind})")
        return value

    @property
    def unused(self) -> list[str]:
        """The variables that have not been used, though they might change the set."""
        names = (name for name in self._variables if name not in {*self.used, *_HARMLESS})
        return [name for name in names if self.has_data(name) or self._has_marks(name)]

    def _has_marks(self, name: str) -> bool:
        text = self.text(name)
        return bool(text and (_MARKS.fullmatch(text) or self._spelled(name) in _NAMES - {"type"}))


def listed(names: list[str]) -> str:
    return ", ".join(name if name.isprintable() else repr(name) for name in names) or "nothing"
