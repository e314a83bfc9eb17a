"""The files of PORTA and of PANDA, which takes PORTA's words as well as its own."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from pylrs.errors import InputError
from pylrs.formats.constraints import (
    RELATION,
    Names,
    Stated,
    assembled,
    constraint,
    has_names,
    linear_form,
    one_sided,
)
from pylrs.formats.description import MAX_COLUMNS, MAX_ROWS, Description
from pylrs.formats.text import LineError, Token, count, is_comment, looks_numeric, numbers, warn
from pylrs.numeric.rational import Rational, primitive, quote, show

_SPELLINGS = {
    "vertices": r"vertices|conv_section|convex[ _]+hull(_section)?",
    "rays": r"rays|cone_section|conical[ _]+hull(_section)?",
    "inequalities": r"inequalities|inequalit(y|ies)_section",
    "equations": r"equations|equations?_section",
}
_SPELLINGS |= {
    f"reduced {name}": f"reduced[ _]+({form})" for name, form in [*_SPELLINGS.items()][:3]
}
_SPELLINGS |= {
    "names": r"names|index|indices|(names?|index|indices)_section",
    "maps": r"maps|maps?_section",
    "comment": r"comment",
    "unused": r"valid|(lower|upper)_bounds|elimination_order",
}
_WITHOUT_ROWS = ("names", "maps", "comment", "unused")
_HEADING = re.compile(rf"(?mi)^[ \t]*({'|'.join(_SPELLINGS.values())})[ \t]*(:[ \t]*)?$")
_DIMENSION = re.compile(r"(?mi)^[ \t]*dim(?:ension)?[ \t]*=[ \t]*(\S*)[ \t]*$")
_LABEL = re.compile(r"^\(\s*\d+\s*\)")

Sections = dict[str, list[Token]]


def claims(text: str) -> bool:
    """Tell whether the text has PORTA's or PANDA's headings. A lone `Vertices` may be a title."""
    found = {_section(match[1]) for match in _HEADING.finditer(text)} - {"comment", "unused"}
    return bool(
        found - {"vertices", "names"}
        or len(found) > 1
        or "_SECTION" in text.upper()
        or (found and _DIMENSION.search(text))
    )


def _section(heading: str) -> str:
    return next(name for name, form in _SPELLINGS.items() if re.fullmatch(f"(?i){form}", heading))


def read_porta(text: str) -> Description:
    sections, stated = _split(text)
    names = _names(sections, stated)
    dimension, generators, constraints = names.count, list[Stated](), list[Stated]()
    for line in sections["maps"]:
        if len(line.text.split()) != dimension or RELATION.search(names.plain(line.text)):
            raise LineError(line.line, f"{quote(line.text)} is no map of the {dimension} names")
    for section, lines in list(sections.items()):
        if section.endswith(("vertices", "rays")):
            lead, found = int(section.endswith("vertices")), generators
            rows = one_sided((lead, *_vector(line, dimension)) for line in lines)
        elif section not in _WITHOUT_ROWS:
            rows, found = [_constraint(line, names, section) for line in lines], constraints
        else:
            continue
        if section.startswith("reduced"):
            rows = _orbits(rows, [_permutation(line, names) for line in sections["maps"]])
        found += rows
    is_v = any(section.endswith(("vertices", "rays")) for section in sections)
    if generators and constraints:
        raise InputError("the file holds both generators and constraints; keep one kind")
    if generators or (is_v and not constraints):
        return assembled("V", dimension, generators)
    if not any(section.endswith(("inequalities", "equations")) for section in sections):
        raise InputError("found no section of points, rays or inequalities")
    return assembled("H", dimension, constraints)


def _names(sections: Sections, stated_dimension: int) -> Names:
    """Return the declared names, or else x1, x2 and so on."""
    declared = [Token(name, line) for text, line in sections["names"] for name in text.split()]
    for name, line in declared:
        outside_brackets = re.sub(r"[(\[{].*[)\]}]", "", name)
        if re.match(r"[-+.\d]", name) or RELATION.search(outside_brackets) or name.endswith(":"):
            raise LineError(line, f"{quote(name)} cannot be the name of a variable")
    names = [name for name, _ in declared]
    dimension = stated_dimension or len(names) or _width(sections)
    if len(set(names)) not in (0, dimension) or len(names) > dimension:
        raise LineError(declared[0].line, f"there must be {dimension} different names")
    return Names(names or [f"x{j + 1}" for j in range(dimension)])


def _split(text: str) -> tuple[Sections, int]:
    """Split the text into sections, each of which PANDA may close by END. Only prose is skipped."""
    sections: Sections = defaultdict(list)
    current, dimension, is_closed, interrupts_rows = "", 0, False, False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or is_comment(line):
            continue
        if is_closed and line.lower().startswith("strong validity table"):  # PORTA's own appendix
            break
        if stated := _DIMENSION.match(line):
            if dimension:
                raise LineError(number, "a second DIM: a file holds one polyhedron")
            dimension = count(Token(stated[1], number), "DIM", MAX_COLUMNS - 1)
        elif _opens_a_comment(line, sections):
            current, interrupts_rows = "comment", bool(current) and current not in _WITHOUT_ROWS
        elif heading := _HEADING.match(line):
            current, is_closed = _section(heading[1]), False
            sections[current] += []
            if heading[1].upper().endswith("_BOUNDS"):
                warn(number, f"{heading[1]} is ignored: PORTA uses it only to list whole points")
            elif heading[1].upper() == "ELIMINATION_ORDER":
                warn(number, f"{heading[1]} is ignored, so no variable is eliminated")
        elif line.upper() == "END":
            current, is_closed = "", True
        elif current == "comment" and interrupts_rows and _is_stray(line, ""):
            warn(number, f"{quote(line)} is skipped: a COMMENT lasts until the next heading")
        elif "_SECTION" in line.upper() or _is_stray(line, current):
            raise LineError(number, f"expected the heading of a section, not {quote(line)}")
        elif current:
            sections[current].append(Token(_LABEL.sub("", line, 1).strip(), number))
    if not is_closed and re.search(r"(?mi)^\W*(conv|cone|inequalities)_section", text):
        raise InputError("the file ends without END, so it may be cut short")
    return sections, dimension


def _opens_a_comment(line: str, sections: Sections) -> bool:
    """Tell whether the line starts with the word COMMENT, and not with a variable's name."""
    if not re.match(r"(?i)comments?\b", line):
        return False
    return all(line.split()[0] not in text.split() for text, _ in sections.get("names", ()))


def _is_stray(line: str, section: str) -> bool:
    """Tell whether data stands where it would be skipped."""
    is_data = bool(RELATION.search(line)) or not line[0].isalpha()
    return is_data if not section else section == "unused" and bool(re.search(r"[=<>:]", line))


def _width(sections: Sections) -> int:
    for section, lines in sections.items():
        if lines and section not in _WITHOUT_ROWS:
            left, *right = RELATION.split(lines[0].text)
            if has_names(left):
                raise LineError(lines[0].line, "variables need a line DIM = d, or a section Names")
            constant = section.endswith(("inequalities", "equations")) and not right
            if 0 < (width := len(left.split()) - constant) < MAX_COLUMNS:
                return width
    raise InputError("the dimension is unknown; add a line DIM = d")


@contextmanager
def _on(line: Token) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error if isinstance(error, LineError) else LineError(line.line, str(error)) from None


def _vector(line: Token, length: int) -> list[Rational]:
    words = re.sub(r"\s*/\s*", "/", line.text).split()
    if len(words) != length:
        found = len(words) if looks_numeric("".join(words[:1])) else quote(line.text)
        raise LineError(line.line, f"expected {length} numbers, not {found}")
    return numbers([Token(word, line.line) for word in words])


def _constraint(line: Token, names: Names, section: str) -> Stated:
    """Parse one constraint. Bare numbers mean a.x + c <= 0, or = 0 among equations."""
    if not RELATION.search(line.text):
        *a, c = _vector(line, names.count + 1)
        return tuple(-x for x in (c, *a)), section == "equations"
    with _on(line):
        row, is_equation = constraint(line.text, names)
        if section == "equations" and not is_equation:
            raise InputError("this is no equation")
    return row, is_equation


Permutation = list[tuple[int, Rational]]


def _permutation(line: Token, names: Names) -> Permutation:
    """Parse a map that permutes the names, and so acts alike on points and on inequalities."""
    with _on(line):
        forms = [linear_form(word, names) for word in line.text.split()]
        terms = [(j, x) for form in forms for j, x in enumerate(form) if x]
        moved = sorted(j for j, x in terms if abs(x) == 1)
        if not len(forms) == len(terms) == names.count or moved != [*range(1, names.count + 1)]:
            raise InputError("PANDA's Reduced rows need maps that permute the names, signed or not")
    return [(0, 1), *terms]


def _orbits(rows: list[Stated], maps: list[Permutation]) -> list[Stated]:
    found, seen = list(dict.fromkeys(rows)), set(rows)
    for row, is_equation in found:
        for image in ((tuple(sign * row[j] for j, sign in each), is_equation) for each in maps):
            if image not in seen:
                seen.add(image)
                found.append(image)
        if len(found) * len(row) > MAX_ROWS:
            raise InputError(f"PANDA's Reduced rows expand to over {MAX_ROWS:,} numbers")
    return found


def format_porta(given: Description, valid: Sequence[Rational] = ()) -> str:
    """Write a description for PORTA, which has no lines.

    It needs a `valid` point with inequalities that the origin violates.
    """
    parts = [f"DIM = {given.columns - 1}"]
    if given.kind == "V":
        rows = [*given.rows, *(tuple(-x for x in row) for row in given.linearity_rows)]
        for heading, lead in (("CONV_SECTION", 1), ("CONE_SECTION", 0)):
            lines = [" ".join(map(show, row[1:])) for row in rows if row[0] == lead]
            if lines or heading == "CONV_SECTION":
                parts.append("\n".join([heading, *lines]))
    else:
        if valid:
            parts.append(f"VALID\n{' '.join(map(show, valid))}")
        lines = [
            _in_words(primitive(row), i in given.linearity) for i, row in enumerate(given.rows)
        ]
        parts.append("\n".join(["INEQUALITIES_SECTION", *lines]))
    return "\n\n".join([*parts, "END\n"])


def _in_words(row: Sequence[int], is_equation: bool) -> str:
    terms = (
        f"{'-' if a > 0 else '+'}{show(abs(a)) * (abs(a) != 1)}x{j}"
        for j, a in enumerate(row)
        if a and j
    )
    return f"{''.join(terms) or '0x1'} {'==' if is_equation else '<='} {show(row[0])}"
