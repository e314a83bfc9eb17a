"""Constraints in words, such as 3/2x1 - q <= 4, as PORTA, PANDA and Normaliz write them."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from pylrs.errors import InputError
from pylrs.formats.description import MAX_COLUMNS, MAX_ROWS, Description, Kind, Row
from pylrs.numeric.rational import Rational, parse, quote

RELATION = re.compile(r"<=|=<|>=|=>|==?|[<>]")

_NAME = r"[^\W\d][\w\[\].]*"
_TERM = re.compile(
    r"\s*(?P<sign>[+-])?\s*(?P<number>[\d.]+(?:[eE][+-]\d+)?(?:\s*/\s*\d+)?)?\s*\*?\s*"
    rf"(?P<name>{_NAME})?\s*"
)

Stated = tuple[Row, bool]
"""A row, and whether it is an equation or a line."""


class Names:
    """The declared variables, which count from 1.

    A name such as p(0|-1) holds signs, and one such as e1 looks like an exponent. Those are
    replaced by plain aliases before a constraint is parsed.
    """

    def __init__(self, names: Sequence[str]) -> None:
        self.count, self.columns = len(names), {name: j for j, name in enumerate(names, 1)}
        odd = [x for x in names if not re.fullmatch(_NAME, x) or re.fullmatch(r"[eE]\d*", x)]
        self._aliases = {name: f"_{self.columns[name]}_" for name in odd}
        self.columns |= {alias: self.columns[name] for name, alias in self._aliases.items()}
        longest_first = "|".join(map(re.escape, sorted(odd, key=len, reverse=True)))
        self._odd = re.compile(rf"(?<![^\W\d])({longest_first})(?![^\s+\-<>=])") if odd else None

    def plain(self, text: str) -> str:
        return self._odd.sub(lambda name: self._aliases[name[0]], text) if self._odd else text


def constraint(text: str, names: Names) -> Stated:
    """Parse a constraint into a row of lrs."""
    plain = names.plain(text.translate({0x2212: "-", 0x2264: "<=", 0x2265: ">="}))
    relations, sides = RELATION.findall(plain), RELATION.split(plain)
    if len(relations) != 1 or relations[0] in "<>":
        raise InputError(f"{quote(text)} must have exactly one of <=, >= and =")
    if len(words := sides[0].split()) == names.count and not has_names(plain):
        left: list[Rational] = [0, *map(parse, words)]  # bare coefficients
    else:
        left = linear_form(sides[0], names)
    sign = -1 if ">" in relations[0] else 1
    row = tuple(sign * (b - a) for a, b in zip(left, linear_form(sides[1], names)))
    return row, relations[0] in ("=", "==")


def has_names(text: str) -> bool:
    """Tell whether the text has a letter that is not the E of an exponent."""
    return bool(re.search(r"[^\W\deE]|(?<![\d.])[eE]", text))


def linear_form(text: str, names: Names) -> list[Rational]:
    """Parse a linear expression into its constant and then each coefficient."""
    form: list[Rational] = [0] * (1 + names.count)
    text, columns, position = names.plain(text), names.columns, 0
    while True:
        term = _TERM.match(text, position)
        if not term or not (term["number"] or term["name"]) or (position and not term["sign"]):
            raise InputError(f"cannot read {quote(text.strip())} as a sum of terms")
        name = term["name"] and (term["name"] if term["name"] in columns else term["name"].lower())
        if name and name not in columns:
            raise InputError(f"{quote(term['name'])} is not one of the {names.count} variables")
        value = parse(term["number"].replace(" ", "")) if term["number"] else 1
        form[columns[name] if name else 0] += -value if term["sign"] == "-" else value
        if (position := term.end()) == len(text):
            return form


def assembled(kind: Kind, dimension: int, stated: Sequence[Stated]) -> Description:
    """Make a description of these rows, in their order."""
    if not 0 < dimension < MAX_COLUMNS or len(stated) > MAX_ROWS:
        raise InputError(
            f"the limits are 1 to {MAX_COLUMNS - 1:,} coordinates and {MAX_ROWS:,} rows"
        )
    linearity = frozenset(i for i, (_, is_linear) in enumerate(stated) if is_linear)
    return Description(kind, dimension + 1, [row for row, _ in stated], linearity)


def one_sided(rows: Iterable[Row]) -> list[Stated]:
    return [(row, False) for row in rows]


def generator(row: Sequence[Rational]) -> Row:
    """Scale a generator whose first entry is a denominator, so that it starts with 1 or 0."""
    return tuple(row) if row[0] in (0, 1) else (1, *(Fraction(x) / row[0] for x in row[1:]))


def sign_row(j: int, dimension: int) -> Row:
    """Return the row x_j >= 0, for j from 1."""
    return tuple(int(k == j) for k in range(dimension + 1))
