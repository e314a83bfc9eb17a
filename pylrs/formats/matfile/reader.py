"""The set that the variables of a file of MATLAB or Octave describe."""

from pylrs.errors import InputError
from pylrs.formats.description import Description
from pylrs.formats.matfile import binary, octave_text
from pylrs.formats.matfile.constraints import constraints, has_constraints, has_the_papers_rows
from pylrs.formats.matfile.generators import generators
from pylrs.formats.matfile.scope import Scope, listed
from pylrs.formats.matfile.variables import Variables
from pylrs.formats.text import warn


def read_mat(content: bytes | str, format: str) -> Description:
    found = (
        binary.variables(content) if isinstance(content, bytes) else octave_text.variables(content)
    )
    place = _place_of_the_set(found)
    scope = Scope(fields if isinstance(fields := found.pop(place, None), dict) else found)
    has_points = scope.has_data("V") or ("V" in scope and not has_constraints(scope))
    if has_points and not has_the_papers_rows(scope):
        given = generators(scope, format)
    else:
        given = constraints(scope)
    prefix = f"{place}." if place else ""
    unused = [prefix + name for name in scope.unused] + (Scope(found).unused if place else [])
    if unused:
        warn(None, f"the set is read from {listed(scope.used)}, without {listed(unused)}")
    for name, spelling in scope.spellings.items():
        if len(name) == 1 and spelling in scope.used:
            warn(None, f"{spelling} is taken as {name}")
    return given


def _describes_a_set(variables: Variables) -> bool:
    scope = Scope(variables)
    return "V" in scope or has_constraints(scope)


def _place_of_the_set(found: Variables) -> str:
    """Return the name of the struct that holds the set, or "" for the top of the file."""
    if _describes_a_set(found):
        return ""
    structs = [name for name, x in found.items() if isinstance(x, dict) and _describes_a_set(x)]
    if len(structs) > 1:
        raise InputError(f"{listed(structs)} each describe a set; save one of them alone")
    if not structs:
        raise InputError(f"expected H and b, A and b, or V, but found {listed([*found])}")
    return structs[0]
