"""The set that a file's options and a command's tolerance ask for. NumPy loads only if they do."""

from dataclasses import replace
from fractions import Fraction

from pylrs.geometry.representation import Representation


def projected(P: Representation) -> Representation:
    """Obey the options `project` and `eliminate`."""
    input = P.input
    if input.options.project is None:
        return P
    from pylrs.geometry.affine import Affine
    from pylrs.geometry.operations.maps import image

    result = image(P, Affine.onto(input.options.project, P.size - 1)).input
    options = replace(input.options, project=None)
    projection = P.derived(
        replace(result, name=input.name, options=options, has_decimals=input.has_decimals)
    )
    projection.is_projected = True
    return projection


def prepared(P: Representation, tol: Fraction) -> Representation:
    """Apply the file's projection and the tolerance, and keep the file's kind of description."""
    input = P.input
    if input.options.project is None and not tol:
        return P
    from pylrs.geometry.approximate.tolerance import simplified

    changed = projected(P)
    result = (simplified(changed, tol) if tol else changed).description(input.kind)
    options = replace(changed.input.options, redund=None)
    objective = changed.input.objective
    return P.derived(replace(result, name=input.name, objective=objective, options=options))
