"""A description without the rows that follow from the others."""

from collections.abc import Sequence
from dataclasses import replace

from pylrs.formats.description import Description, Row
from pylrs.geometry.representation import Conversion
from pylrs.linalg.basis import FREE, Frame
from pylrs.rational import primitive

ORIGIN = -1


def without_redundancy(conversion: Conversion) -> Description:
    """The given rows that matter, in their order. Hidden equations and lines are marked so."""
    given, everything = conversion.given, frozenset(range(len(conversion.given.rows)))
    droppable = everything if given.options.redund is None else given.options.redund
    fixed = sorted(everything - droppable)

    # Of equivalent rows the first survives, so those that must stay go first.
    numbers = [i for i in [*fixed, *sorted(droppable)] if i not in given.linearity]
    ordered = [given.rows[i] for i in numbers] + given.two_sided
    linearity = frozenset(range(len(numbers), len(ordered)))
    twin = Conversion(replace(given, rows=ordered, linearity=linearity), conversion.limits)
    if twin.is_empty:
        rows = [*(given.rows[i] for i in fixed), *[twin.contradiction] * (given.kind == "H")]
        return replace(given, rows=rows, linearity=frozenset())

    number, cone = [ORIGIN] * len(twin.implied) + numbers, twin.cone
    first = dict(zip(reversed(cone.rows), reversed(number)))
    essential = {first[cone.rows[i]] for i in twin.essential}
    candidates = sorted(given.linearity) + [number[i] for i in cone.hidden]
    two_sided = _independent(given.rows, candidates) | (given.linearity - droppable)
    kept = sorted({*fixed, *two_sided, *essential})
    return replace(
        given,
        rows=[twin.unit if i == ORIGIN else given.rows[i] for i in kept],
        linearity=frozenset(position for position, i in enumerate(kept) if i in two_sided),
    )


def _independent(rows: Sequence[Row], candidates: list[int]) -> set[int]:
    if not candidates:
        return set()
    frame = Frame.standard(len(rows[0]))
    frame.adopt([primitive(rows[i]) for i in candidates], range(len(candidates)))
    return {candidates[owner] for owner in frame.owners if owner != FREE}
