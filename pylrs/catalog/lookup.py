"""The problem that a word on the command line stands for."""

import re
from pathlib import Path

from pylrs.catalog.families import FAMILIES, random_problem
from pylrs.catalog.named import named_problems
from pylrs.catalog.problem import Problem, from_description
from pylrs.formats import display_name, load
from pylrs.formats.files import FilePath


def find_problem(source: FilePath) -> Problem:
    """A file; failing that a named case ("pentagon") or a family and a seed ("decimal:7")."""
    if isinstance(source, str) and not Path(source).exists():
        if source in named_problems():
            return named_problems()[source]
        if (match := re.fullmatch(r"(.+):([0-9]{1,18})", source)) and match[1] in FAMILIES:
            return random_problem(match[1], int(match[2]))
    return from_description(display_name(source), load(source))
