"""A conversion as the engine sees it: the rows of a cone, whose extreme rays are wanted."""

from typing import TYPE_CHECKING

from pylrs.caching import cached_property
from pylrs.engine.limits import Limits
from pylrs.engine.prepare.cone import Cone
from pylrs.engine.reverse.dictionary import InitialDictionary
from pylrs.formats.description import Description
from pylrs.numeric.homogeneous import Vector, origin
from pylrs.numeric.rational import clear_denominators, primitive

if TYPE_CHECKING:
    from pylrs.engine.incremental.motzkin import SmallCone
    from pylrs.engine.incremental.quickhull import Triangulation

    Solution = SmallCone | Triangulation

IMPLIED = -1


class ConeProblem:
    """The input, and what each method makes of it on first use. Nothing is chosen here.

    Points and rays are inequalities for the facets, so both directions are one problem. The origin
    comes first where it is implied: as 1 >= 0 among inequalities, and as the apex of rays.
    """

    def __init__(self, input: Description, limits: Limits, is_bare: bool = False) -> None:
        """If `is_bare`, the rows are those of the cone, and the origin is never implied."""
        self.input, self.limits, self.size = input, limits, input.columns
        is_implied = not is_bare and (input.kind == "H" or input.implies_apex)
        self.implied = [origin(self.size)] if is_implied else []
        self.count = len(self.implied) + len(input.rows) - len(input.linearity)
        """The number of the cone's inequalities."""
        self.is_bare = is_bare
        self.solution: Solution | None = None
        """The result of Motzkin's method or of Quickhull, if one of them has solved the problem."""
        self.lps_solved = 0
        """How many linear programs have been solved on the rows, to avoid converting them."""

    def row(self, i: int) -> Vector:
        """Return inequality i of the cone, if the input has no linearity.

        Doubles become exact here.
        """
        if (k := i - len(self.implied)) < 0:
            return self.implied[i]
        doubles = self.input.doubles
        return primitive(
            self.input.multiples[k]
            if doubles is None
            else clear_denominators(doubles[k].tolist())[0]
        )

    @cached_property
    def input_numbers(self) -> list[int]:
        """The place in the input of each of the cone's inequalities, or IMPLIED."""
        one_sided = (i for i in range(len(self.input.rows)) if i not in self.input.linearity)
        return [*[IMPLIED] * len(self.implied), *one_sided]

    @cached_property
    def cone(self) -> Cone:
        input = self.input
        rows = input.multiples if input.doubles is None else input.doubles.tolist()
        one_sided = [row for i, row in enumerate(rows) if i not in input.linearity]
        return Cone(self.size, self.implied + one_sided, input.linearity_rows)

    @cached_property
    def dictionary(self) -> InitialDictionary:
        return InitialDictionary.of(self.cone)

    @cached_property
    def small_cone(self) -> "SmallCone | None":
        from pylrs.engine.incremental.motzkin import solve

        return solve([*map(self.row, range(self.count))], self.size)

    @cached_property
    def triangulation(self) -> "Triangulation | None":
        """Quickhull's triangulation of the rows as they were given."""
        from pylrs.engine.incremental.quickhull import quickhull

        doubles = self.input.doubles
        rows = self.input.multiples if doubles is None else doubles
        return quickhull(self.implied, rows, self.row, self.limits)

    @cached_property
    def reduced_triangulation(self) -> "Triangulation | None":
        """Quickhull's triangulation of the cone's `reduced` rows."""
        from pylrs.engine.incremental.quickhull import quickhull

        rows = list(self.cone.reduced.values())
        return quickhull([], rows, rows.__getitem__, self.limits)
