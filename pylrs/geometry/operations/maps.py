"""Images and preimages under affine maps."""

from pylrs.formats.description import Kind
from pylrs.geometry.affine import Affine
from pylrs.geometry.operations import projection
from pylrs.geometry.representation import Representation, make_description
from pylrs.numeric.homogeneous import Vector


def image(P: Representation, f: Affine) -> Representation:
    """Map the set. An injective map keeps minimal descriptions minimal, so those are passed on."""
    if not f.is_injective:
        return projection.image(P, f)

    def mapped(kind: Kind, rows: list[Vector]) -> list[Vector]:
        return [*map(f.forwards if kind == "V" else f.inverse.backwards, rows)]

    rows, linearity = (mapped(P.input.kind, side) for side in P.sides(P.input.kind))
    linearity += f.range_equations if P.input.kind == "H" else []
    result = P.derived(make_description(P.input.kind, len(f.rows), rows, linearity))
    if P.found and not P.is_empty:
        found = {kind: mapped(kind, rows) for kind, rows in P.found.items()}
        equations = mapped("H", P.linearity("H")) + f.range_equations
        result.learn(found, equations, mapped("V", P.linearity("V")))
    return result


def preimage(P: Representation, f: Affine) -> Representation:
    if f.size == len(f.rows) and f.is_injective:
        return image(P, f.inverse)
    return P.derived(
        make_description("H", f.size, *(map(f.backwards, side) for side in P.sides("H")))
    )
