"""The least value of a linear objective. No description is ever converted for it."""

from collections.abc import Sequence

from pylrs.engine.strategy.choice import question
from pylrs.engine.strategy.portfolio import Choice
from pylrs.geometry.representation import Representation
from pylrs.lp.support import Least, Support
from pylrs.rational import Rational

_CHOICES = {
    "H": Choice("a linear program", "inequalities were given"),
    "V": Choice("a scan of the generators", "they were given"),
}


def least(P: Representation, c: Sequence[Rational]) -> Least:
    _CHOICES[P.input.kind].logged(question("optimum", P.problem))
    return Support(P.input).least([0, *c])
