"""The input of Normaliz, as far as it describes a polyhedron. Lattices are refused."""

import re
from collections import deque

from pylrs.errors import InputError
from pylrs.formats.constraints import (
    Names,
    Stated,
    assembled,
    constraint,
    generator,
    one_sided,
    sign_row,
)
from pylrs.formats.description import MAX_COLUMNS, MAX_ROWS, Description, Row
from pylrs.formats.text import LineError, Token, count, looks_numeric, numbers, warn
from pylrs.numeric.rational import quote

_EXTRA_ENTRIES = {"cone": 0, "subspace": 0, "vertices": 1, "polytope": -1}
_GENERATORS = tuple(_EXTRA_ENTRIES)
_EXTRA_ENTRIES |= {"inequalities": 0, "equations": 0, "inhom_inequalities": 1, "inhom_equations": 1}
_TWO_SIDED = ("subspace", "equations", "inhom_equations")
_OLD_NAMES = {"integral_closure": "cone", "hyperplanes": "inequalities"}
_GOALS_OF_ANOTHER_SET = re.compile(r"IntegerHull|ProjectCone|\w*Orth\w*")
_TYPES = "|".join([*_EXTRA_ENTRIES, *_OLD_NAMES, "normalization", "cone_and_lattice"])

Blocks = list[tuple[str, list[Row]]]


def has_block(text: str) -> bool:
    return bool(re.search(rf"(?mi)^[ \t]*({_TYPES})[ \t]+\d+[ \t]*$", text))


def claims_old_syntax(text: str) -> bool:
    """Tell whether matrices have their two counts before them, and their types after them."""
    return bool(
        re.match(r"\s*\d+\s+\d+\s", text) and re.search(rf"(?mi)^[ \t]*({_TYPES})[ \t]*$", text)
    )


def read_normaliz(text: str) -> Description:
    text = re.sub(r"(?s)/\*.*?(\*/|\Z)", lambda comment: " " + "\n" * comment[0].count("\n"), text)
    lines = enumerate(text.replace(";", " ; ").split("\n"), 1)
    tokens = deque(Token(word, number) for number, line in lines for word in line.split())
    if tokens and looks_numeric(tokens[0].text):
        tokens = _in_new_syntax(tokens)
    if len(tokens) < 2 or tokens.popleft().text.lower() != "amb_space":
        raise InputError("an input of Normaliz must start with amb_space and the dimension")
    d = count(tokens.popleft(), "Normaliz's amb_space", MAX_COLUMNS - 1)
    blocks: Blocks = []
    while tokens:
        word, line = tokens.popleft()
        kind = word.lower()
        if kind == "nonnegative":
            blocks.append(("inequalities", [sign_row(j + 1, d) for j in range(d)]))
        elif kind == "constraints":
            for row, is_equation in _constraints(tokens, line, d):
                blocks.append(("equations" if is_equation else "inequalities", [row]))
        elif kind in _EXTRA_ENTRIES and tokens and looks_numeric(tokens[0].text):
            blocks.append((kind, _block(tokens, kind, line, d)))
        elif kind == "grading":
            _skip_grading(tokens, line, d)
        elif kind == "total_degree":
            continue
        elif _GOALS_OF_ANOTHER_SET.fullmatch(word):
            warn(line, f"{word} is ignored, so this is the set that the input describes")
        elif not (word[0].isupper() and word.isalnum()) or (
            tokens and looks_numeric(tokens[0].text)
        ):
            raise LineError(line, f"Normaliz's {quote(word)} is not supported in this form")
    return _polyhedron(blocks, d)


def _in_new_syntax(old: deque[Token]) -> deque[Token]:
    new, dimensions = deque[Token](), set[int]()
    while old:
        height, width = _take(old, 2, line := old[0].line)
        m, n = (
            count(height, "Normaliz's row count", MAX_ROWS),
            count(width, "its width", MAX_COLUMNS),
        )
        *entries, (word, line) = _take(old, m * n + 1, line)
        if (kind := _OLD_NAMES.get(word.lower(), word.lower())) == "grading" and m == 1:
            continue
        if kind not in _EXTRA_ENTRIES:
            raise LineError(line, f"Normaliz's type {quote(word)} is not supported")
        dimensions.add(n - _EXTRA_ENTRIES[kind])
        if len(dimensions) > 1:
            raise LineError(line, "Normaliz's matrices differ in their dimension")
        new += [Token(kind, line), height, *entries]
    return deque([Token("amb_space", 1), Token(str(max(dimensions, default=0)), 1), *new])


def _take(tokens: deque[Token], wanted: int, line: int) -> list[Token]:
    if len(tokens) < wanted:
        raise LineError(line, "this block of Normaliz ends early")
    return [tokens.popleft() for _ in range(wanted)]


def _skip_grading(tokens: deque[Token], line: int, d: int) -> None:
    """Pass over a grading, which gives each point a degree and leaves the set as it is."""
    first = _take(tokens, 1, line)[0]
    if first.text.lower() == "unit_vector":
        count(_take(tokens, 1, line)[0], "the index of unit_vector", d)
    elif first.text.lower() == "sparse" or first.text.startswith("["):
        entries, end = first.text, "]" if first.text.startswith("[") else ";"
        while not entries.endswith(end):
            entries += " " + _take(tokens, 1, line)[0].text
        if not re.fullmatch(r"(?i)(sparse|\[)[-+\d\s:,./]*[;\]]", entries):
            raise LineError(line, f"cannot read Normaliz's grading {quote(entries)}")
    else:
        numbers([first, *_take(tokens, d - 1, line)])


def _block(tokens: deque[Token], kind: str, line: int, d: int) -> list[Row]:
    height, width = (
        count(tokens.popleft(), f"the count of {kind}", MAX_ROWS),
        d + _EXTRA_ENTRIES[kind],
    )
    if tokens and tokens[0].text in ("sparse", "transpose"):
        raise LineError(line, f"Normaliz's {tokens[0].text} matrices are not supported")
    values = numbers(_take(tokens, height * width, line))
    rows = [values[k : k + width] for k in range(0, len(values), width or 1)]
    if kind == "vertices":
        if any(row[-1] <= 0 for row in rows):
            raise LineError(line, "each of Normaliz's vertices ends with a positive denominator")
        return [generator([row[-1], *row[:-1]]) for row in rows]
    if kind.startswith("inhom"):
        return [(row[-1], *row[:-1]) for row in rows]
    return [(int(kind == "polytope"), *row) for row in rows]


def _constraints(tokens: deque[Token], line: int, d: int) -> list[Stated]:
    height = count(_take(tokens, 1, line)[0], "the count of constraints", MAX_ROWS)
    symbolic = bool(tokens) and tokens[0].text.lower() == "symbolic"
    _take(tokens, symbolic, line)
    names, found = Names([f"x[{j}]" for j in range(1, d + 1)]), []
    for _ in range(height):
        words = _take(tokens, 1 if symbolic else d + 2, line)
        while symbolic and words[-1].text != ";":
            words += _take(tokens, 1, line)
        try:
            found.append(constraint(" ".join(w for w, _ in words if w != ";"), names))
        except InputError as error:
            raise LineError(words[0].line, f"Normaliz: {error}") from None
    return found


def _polyhedron(blocks: Blocks, d: int) -> Description:
    kinds = {kind for kind, _ in blocks}
    generators = kinds.intersection(_GENERATORS)
    if not kinds or 0 < len(generators) < len(kinds) or ("polytope" in kinds and len(kinds) > 1):
        found = " and ".join(sorted(kinds)) or "neither"
        raise InputError(
            f"this input of Normaliz must hold either generators or constraints, but has {found}"
        )
    stated = [(row, kind in _TWO_SIDED) for kind, rows in blocks for row in rows]
    if generators:
        return assembled("V", d - ("polytope" in kinds), stated)
    if kinds.issubset(_TWO_SIDED):  # Normaliz then means the positive orthant
        stated += one_sided(sign_row(j + 1, d) for j in range(d))
    return assembled("H", d, stated)
