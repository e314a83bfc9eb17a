"""Read the .ine/.ext format of lrs and cddlib."""

import re
from collections.abc import Iterator

from pylrs.errors import InputError
from pylrs.formats.constraints import generator, sign_row
from pylrs.formats.description import MAX_COLUMNS, MAX_ROWS, Description, Row
from pylrs.formats.keywords import REPRESENTATION, Keywords
from pylrs.formats.text import SPREADSHEET_ERROR, LineError, Token, count, looks_numeric, numbers
from pylrs.numeric.homogeneous import is_point
from pylrs.numeric.rational import quote

_BEGIN = re.compile(r"(?i)(?:^|(?<=\s))begin(?=[\s,;]*$|[\s,;]+[\d*])")
_END = re.compile(r"(?i)(?:^|(?<=[\s,;]))end\b")
_STARRED_SIZE = r"\*{3,}[\s,;]+\d+[\s,;]+[a-zA-Z]+[\s,;]*$"
_COMMENT = re.compile(rf"(?:^|(?<=\s))(?!{_STARRED_SIZE}|{SPREADSHEET_ERROR})[*#%].*")
_MARK = re.compile("[*#%]")
_COBASIS_LINE = re.compile(r"[VF]#\d|slack ineq")
_RESTART = re.compile(r"\*lrs:\s*lrslib")


def claims(text: str) -> bool:
    """Tell whether the text is meant to be in this format."""
    lines = (line.strip() for line in text.split("\n") if line[:1] not in "-+0123456789")
    return any(_BEGIN.match(line) or REPRESENTATION.match(line) for line in lines)


def read_lrs(text: str) -> Description:
    lines, lrs_begin = _content(text), re.search(r"(?<!\S)begin(?!\S)", text)
    header = text[: lrs_begin.start()] if lrs_begin else ""
    keywords = Keywords(suits_lrs=bool(lrs_begin))
    begin = _read_header(lines, keywords)
    tokens, end = _read_block(begin, lines)
    if end:
        for text, line in [end, *lines]:
            if _BEGIN.match(text):
                raise LineError(line, "a second `begin`: a file holds one polyhedron")
            keywords.read_line(text, line, in_header=False)

    promised, columns, rows, row_lines = _matrix(tokens, begin.line, closed=end is not None)
    nonnegative = keywords.last({"nonnegative"})
    signs = [sign_row(j, columns - 1) for j in range(1, columns)] if nonnegative else []
    if signs and promised is not None and sorted(rows[promised:]) == sorted(signs):
        # The surplus only repeats the keyword, so both readings give the same polyhedron.
        del rows[promised:]
    if promised not in (None, len(rows)):
        raise LineError(
            tokens[0].line, f"the header promises {promised} rows, but there are {len(rows)}"
        )
    kind, linearity = keywords.kind(), keywords.linearity(len(rows))
    if kind == "V":
        rows, linearity = _generators(rows, row_lines, linearity)
        if nonnegative:
            raise LineError(nonnegative.line, "nonnegative applies only to an H-representation")
    rows += signs
    keywords.warn_where_lrs_differs()
    keywords.warn_of_keywords_in_prose(header)
    objective, options = keywords.objective(columns), keywords.options(len(rows), columns)
    return Description(kind, columns, rows, linearity, keywords.name, objective, options)


def _content(text: str) -> Iterator[Token]:
    """Yield the lines that say something, without their comments."""
    lines = text.split("\n")
    # After an overflow lrs starts its output again, under a new banner.
    banners = [i for i, line in enumerate(lines) if _RESTART.match(line)]
    begins = [i for i, line in enumerate(lines) if line.strip() == "begin"]
    restarted = len(begins) > 1 and not any(map(_END.match, lines[: begins[-1]]))
    start = max((i for i in banners if i < begins[-1]), default=0) if restarted else 0
    for number, line in enumerate(lines[start:], start + 1):
        line = (_COMMENT.sub("", line) if _MARK.search(line) else line).strip().rstrip(",;")
        if line and not _COBASIS_LINE.match(line):
            yield Token(line, number)


def _read_header(lines: Iterator[Token], keywords: Keywords) -> Token:
    """Read up to `begin`, and return the rest of its line."""
    line = 1
    for text, line in lines:
        match = _BEGIN.search(text)
        if match and (match.start() == 0 or REPRESENTATION.match(text)):
            keywords.read_line(text[: match.start()], line, in_header=True)
            return Token(text[match.end() :], line)
        keywords.read_line(text, line, in_header=True)
    raise LineError(line, "the file ends without a `begin` line")


def _read_block(first: Token, lines: Iterator[Token]) -> tuple[list[Token], Token | None]:
    """Read the tokens up to `end`, and the rest of that line."""
    tokens: list[Token] = []
    current: Token | None = first
    while current:
        text, line = current
        end = _END.search(text) if "n" in text.lower() else None
        words = text[: end.start() if end else None].replace(";", " ")
        if len(tokens) < 3:
            words = re.sub(r"^[^a-zA-Z]*[a-zA-Z]+", lambda m: m[0].replace(",", " "), words)
        tokens += [Token(word, line) for word in words.split()]
        if end:
            return tokens, Token(text[end.end() :].strip(), line)
        current = next(lines, None)
    return tokens, None


def _matrix(
    tokens: list[Token], begin: int, closed: bool
) -> tuple[int | None, int, list[Row], list[int]]:
    """Read the matrix. Return the promised counts, the rows, and the line where each starts."""
    if len(tokens) < 3:
        raise LineError(begin, "`begin` must be followed by: rows, columns, number type")
    (size, width, number_type), entries = tokens[:3], tokens[3:]
    promised = None if set(size.text) == {"*"} else count(size, "the row count", MAX_ROWS)
    columns = count(width, "the column count", MAX_COLUMNS)
    if columns < 2:
        raise LineError(width.line, f"there must be at least 2 columns, not {columns}")
    if looks_numeric(number_type.text):
        raise LineError(
            size.line, f"expected integer, rational or real, not {quote(number_type.text)}"
        )
    if promised is None and not closed:
        raise LineError(tokens[-1].line, "no row count and no `end`: the file may be cut short")

    entries = _split_at_commas(entries, promised, columns)
    values = numbers(entries)
    if len(values) % columns:
        raise _ragged(entries, columns)
    starts = range(0, len(values), columns)
    rows = [tuple(values[i : i + columns]) for i in starts]
    return promised, columns, rows, [entries[i].line for i in starts]


def _split_at_commas(entries: list[Token], promised: int | None, columns: int) -> list[Token]:
    """Split the entries at commas, unless the counts show that those are decimal marks."""
    if not any("," in text for text, _ in entries):
        return entries
    split = [Token(part, line) for text, line in entries for part in text.split(",") if part]
    if promised is not None:
        return split if len(split) == promised * columns else entries
    if len(split) % columns == 0 and len(entries) % columns == 0 and len(split) != len(entries):
        raise InputError("commas may separate numbers or mark decimals; state the row count")
    return split if len(split) % columns == 0 else entries


def _ragged(entries: list[Token], columns: int) -> LineError:
    """Point at the first line that does not hold whole rows."""
    per_line: dict[int, int] = {}
    for _, line in entries:
        per_line[line] = per_line.get(line, 0) + 1
    line = next(line for line, held in per_line.items() if held % columns)
    return LineError(
        line,
        f"this line has {per_line[line]} numbers, and the {len(entries)} in all"
        f" do not fill rows of {columns}",
    )


def _generators(
    rows: list[Row], lines: list[int], linearity: frozenset[int]
) -> tuple[list[Row], frozenset[int]]:
    """Give every point the lead 1, and leave only directions in the linearity."""
    for i, row in enumerate(rows):
        if row[0] < 0:
            raise LineError(lines[i], "a V row starts with 1 (point) or 0 (ray), not a negative")
        rows[i] = generator(row)
    apex = min((i for i in linearity if rows[i][0]), default=None)
    if apex is None:
        return rows, linearity
    # A point whose weight may be negative turns every other point into a direction from it.
    return [
        tuple(x - a for x, a in zip(row, rows[apex])) if is_point(row) and i != apex else row
        for i, row in enumerate(rows)
    ], linearity - {apex}
