"""The plain text of polymake: sections of rows as in lrs, each under a heading in capitals."""

import re
from collections import defaultdict

from pylrs.errors import InputError
from pylrs.formats.constraints import Stated, assembled, generator
from pylrs.formats.description import MAX_COLUMNS, Description, Kind, Row
from pylrs.formats.text import LineError, Token, count, is_comment, looks_numeric, numbers, warn
from pylrs.numeric.rational import Rational, quote

_ROWS: dict[str, Kind] = {"POINTS": "V", "VERTICES": "V", "INEQUALITIES": "H", "FACETS": "H"}
_LINEARITY: dict[str, Kind] = {"INPUT_LINEALITY": "V", "LINEALITY_SPACE": "V"}
_LINEARITY |= {"EQUATIONS": "H", "AFFINE_HULL": "H"}
_READ = _ROWS | _LINEARITY
_SHARED = {"POINTS", "VERTICES", "INEQUALITIES", "EQUATIONS", "RAYS", "COMMENT", "END"}
"""Words that also head a table, or a section of PANDA."""
_HARMLESS = re.compile(r"DESCRIPTION|LINEAR_OBJECTIVE|N_\w+|\w+_LABELS|(AMBIENT_)?DIM|VOLUME")
_HEADING = re.compile(r"!?([A-Za-z]\w*)(\(\w*\))?")
_READ_HEADING = rf"(?m)^[ \t]*({'|'.join(_READ)})[ \t]*$"
_HEADER = re.compile(r"(?mi)^[ \t]*_(application|type|version)[ \t]+(\S.*)$")
_POLYTOPE = re.compile(r"(?i)(polytope::)?(rational|float)?polytope(<(rational|float)>)?")
_SPARSE = re.compile(r"\(\s*(\d+)\s*\)((?:\s*\(\s*\d+\s+[^\s()]+\s*\))*)")
_OF_PANDA = re.compile(
    r"(?mi)^[ \t]*(dim[ \t]*=|\w+_section\b|(names|maps|rays|end|reduced \w+)[ \t]*:?[ \t]*$)"
)

Sections = dict[str, list[Token]]


def is_xml_or_json(text: str) -> bool:
    return text.lstrip()[:1] in ("<", "{") and "polymake" in text


def fits(text: str) -> bool:
    """Tell whether the text has a heading of polymake, with nothing but its rows below."""
    if _HEADER.search(text):
        return True
    if not re.search(f"(?i){_READ_HEADING}", text) or _OF_PANDA.search(text):
        return False
    try:
        sections = _split(text)
    except InputError:
        return False
    rows = (line.text for name in _READ.keys() & sections.keys() for line in sections[name])
    return all(re.fullmatch(r"[-+\u2212\d\s./eE()]+", row) for row in rows)


def has_capital_headings(text: str) -> bool:
    return bool(re.search(_READ_HEADING, text))


def has_own_syntax(text: str) -> bool:
    """Tell whether a text that `fits` has something that no other format has."""
    if _HEADER.search(text):
        return True
    sections = _split(text)
    is_sparse = any(_SPARSE.fullmatch(line.text) for lines in sections.values() for line in lines)
    has_own_headings = sections.keys() - _SHARED or ("POINTS" in sections and len(sections) > 1)
    return has_capital_headings(text) and bool(is_sparse or has_own_headings)


def first_column(text: str) -> set[str]:
    return {line.text.split()[0] for lines in _split(text).values() for line in lines}


def read_polymake(text: str) -> Description:
    if is_xml_or_json(text):
        raise InputError("polymake's XML and JSON are not read; print POINTS or FACETS as text")
    for word, value in _HEADER.findall(text):
        if word.lower() != "version" and not _POLYTOPE.fullmatch(value.strip()):
            raise InputError(f"polymake's _{word} {quote(value)} is no polytope over the rationals")
    sections = {name: lines for name, lines in _split(text).items() if _is_defined(lines)}
    main = next((name for name in _READ if sections.get(name)), None)
    if main is None:
        raise InputError(f"found no rows under any of polymake's {', '.join(_ROWS)}")
    kind = _READ[main]
    used = [name for name in sections if name == main or _LINEARITY.get(name) == kind]
    stated = _rows(sections, used)
    if kind == "V" and not any(row[0] for row, _ in stated):
        raise InputError(f"{main} has no row that starts with a positive number, so no point")
    unused = [x for x in sections if x not in used and sections[x] and not _HARMLESS.fullmatch(x)]
    if unused:
        warn(None, f"the set is read from {', '.join(used)}, without {', '.join(unused)}")
    return assembled(kind, len(stated[0][0]) - 1, stated)


def _split(text: str) -> Sections:
    """Split the text into sections. One that is not read may hold anything, up to a blank line."""
    sections: Sections = defaultdict(list)
    current, follows_a_blank = "", True
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or is_comment(line) or _HEADER.match(line):
            follows_a_blank = follows_a_blank or not line
            continue
        heading = None if looks_numeric(line) else _HEADING.fullmatch(line)
        if heading and (follows_a_blank or current in _READ or heading[1].upper() in _READ):
            if (current := heading[1].upper()) in sections and current in _READ:
                raise LineError(number, f"a second section {current}")
            sections[current] += []
        elif current:
            sections[current].append(Token(line, number))
        else:
            raise LineError(number, f"expected a heading of polymake, not {quote(line)}")
        follows_a_blank = False
    return sections


def _is_defined(lines: list[Token]) -> bool:
    return [line.text for line in lines] != ["==UNDEF=="]


def _rows(sections: Sections, names: list[str]) -> list[Stated]:
    stated: list[Stated] = []
    for name in names:
        for line in sections[name]:
            row = _row(line)
            if stated and len(row) != len(stated[0][0]):
                raise LineError(line.line, f"expected {len(stated[0][0])} numbers, not {len(row)}")
            if _READ[name] == "V":
                if row[0] < 0 or (row[0] and name in _LINEARITY):
                    raise LineError(line.line, f"a row of {name} cannot start with {row[0]}")
                row = generator(row)
            stated.append((row, name in _LINEARITY))
    return stated


def _row(line: Token) -> Row:
    """Read a row, which may be sparse: its length, then pairs of an index from 0 and a value."""
    if not (sparse := _SPARSE.fullmatch(line.text)):
        return tuple(numbers([Token(word, line.line) for word in line.text.split()]))
    length = count(Token(sparse[1], line.line), "the length of a row", MAX_COLUMNS)
    entries: dict[int, Rational] = {}
    for index, value in re.findall(r"(\d+)\s+([^\s()]+)", sparse[2]):
        j = count(Token(index, line.line), "the index", length - 1)
        if j in entries:
            raise LineError(line.line, f"the index {j} has two values")
        (entries[j],) = numbers([Token(value, line.line)])
    return tuple(entries.get(j, 0) for j in range(max(length, 1)))
