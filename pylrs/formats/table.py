"""Read a table of points: CSV or whitespace, with or without a title and a header."""

import csv
import re

from pylrs.errors import InputError
from pylrs.formats.description import MAX_COLUMNS, MAX_ROWS, Description
from pylrs.formats.text import LineError, Token, is_comment, looks_numeric, numbers, warn
from pylrs.numeric.rational import quote

_LABEL_HEADINGS = {"", "id", "index", "label", "name", "point", "unnamed: 0"}
_SUMMARY = re.compile(
    r"(?i)(grand |sub-?)?(totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|count|std"
    r"|summe|gesamt|somme|totale|suma|soma):?"
)
_NO_POINTS = re.compile(r"(?i)\b(inequalit|equations|constraints|half.?(space|plane)|facets)|[<>]=")


def read_table(text: str) -> Description:
    lines = [
        Token(line, number)
        for number, line in enumerate(text.split("\n"), 1)
        if re.search(r"\w", line) and not is_comment(line)
    ]
    if not lines:
        raise InputError("the file holds no data")
    delimiter = _delimiter([line.text for line in lines[-20:]])
    table = [(_cells(line, delimiter), line.line) for line in lines]
    table = _without_totals(table)
    table = _without_labels(_without_empty_columns(table) if delimiter else table)
    start = _first_data_row(table)
    _warn_of_other_contents([line for line in lines if line.line < table[start][1]])
    width = len(table[start][0])
    if width >= MAX_COLUMNS or len(table) > MAX_ROWS:
        raise InputError(f"the limit is {MAX_ROWS:,} points with {MAX_COLUMNS - 1:,} coordinates")
    for cells, line in table[start:]:
        if "" in cells:
            raise LineError(line, f"column {cells.index('') + 1} is empty")
        if len(cells) != width:
            raise LineError(line, f"{len(cells)} values, but line {table[start][1]} has {width}")
    if start == 0 and width > 2 and table[0][0] == [str(j) for j in range(width)]:
        warn(table[0][1], "taken as a point; delete the line if it only numbers the columns")
    if start:
        _warn_of_order(*table[start - 1])
    kept = _coordinate_columns(table[start:])
    values = numbers([Token(cells[j], line) for cells, line in table[start:] for j in kept])
    rows = [(1, *values[i : i + len(kept)]) for i in range(0, len(values), len(kept))]
    return Description("V", len(kept) + 1, list(rows))


Table = list[tuple[list[str], int]]


def _delimiter(sample: list[str]) -> str | None:
    """Judge by the rows that are mostly digits. None stands for whitespace."""
    rows = [row.strip() for row in sample if not re.search(r"[^\W\d_]{2}", row)] or sample[-1:]
    for mark in ";|":
        if any(mark in row for row in rows):
            return mark
    if any(re.search(r"[^\s,] *\t+ *[^\s,]", row) for row in rows):
        return "\t" if not any(re.search(r"\d +\S*\d|\t\t", row) for row in rows) else None
    # In "1,5 2,5" spaces separate the numbers, so the commas must be decimal marks.
    spaced = any(re.search(r"[^\s,]\s+[^\s,]", row) for row in rows)
    return "," if not spaced and any("," in row for row in rows) else None


def _cells(line: Token, delimiter: str | None) -> list[str]:
    try:
        cells = (
            next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
            if delimiter
            else line.text.split()
        )
    except csv.Error as error:
        raise LineError(line.line, str(error)) from None
    cells = [cell.strip().strip("\"'") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _without_empty_columns(table: Table) -> Table:
    """Drop the columns that are wholly empty, unless they are headed like a coordinate."""
    first = next((k for k, (cells, _) in enumerate(table) if any(map(looks_numeric, cells))), 0)
    filled = {j for cells, _ in table[first:] for j, cell in enumerate(cells) if cell}
    headings, line = table[first - 1] if first and len(table[first - 1][0]) > 1 else ([], 0)
    for j, heading in enumerate(headings):
        if heading and j not in filled:
            if re.fullmatch(r"(?i)[xyz][\W_]*\d*", heading):
                raise LineError(table[first][1], f"column {j + 1} is empty")
            warn(line, f"the column {quote(heading)} is empty, and is left out")
    if len(filled) == max(filled, default=-1) + 1 >= len(headings):
        return table
    rows = (([x for j, x in enumerate(cells) if j in filled], line) for cells, line in table)
    return [(cells, line) for cells, line in rows if any(cells)]


def _without_labels(table: Table) -> Table:
    """Drop a first column that its heading marks as labels."""
    width = len(table[-1][0])
    for position, (cells, line) in enumerate(table[:-1]):
        if len(cells) == width > 1 and cells[0].lower() in _LABEL_HEADINGS:
            # pandas heads an unnamed table so, and then numbers its rows too.
            headed = any(len(row) == width for row, _ in table[:position])
            numbered = (
                not headed
                and cells[1:] == [str(j) for j in range(width - 1)]
                and all(row[:1] == [str(i)] for i, (row, _) in enumerate(table[position + 1 :]))
            )
            if numbered or not any(map(looks_numeric, cells[1:])):
                warn(line, "the first column is taken as labels, not as a coordinate")
                _warn_of_order(cells[1:], line)
                return [(cells[1:], line) for cells, line in table[position + 1 :]]
        if len(cells) == width and (any(map(looks_numeric, cells))):
            break
    return table


def _without_totals(table: Table) -> Table:
    """Drop the rows in which a spreadsheet gives sums or means."""
    first = next((k for k, (cells, _) in enumerate(table) if any(map(looks_numeric, cells))), 0)
    kept = table[: first + 1]
    for cells, line in table[first + 1 :]:
        if (
            label := next(filter(_SUMMARY.fullmatch, cells), None)
            if any(map(looks_numeric, cells))
            else None
        ):
            warn(line, f"the row {quote(label)} is left out, as no point")
        else:
            kept.append((cells, line))
    return kept


def _warn_of_other_contents(titles: list[Token]) -> None:
    if title := next((x for x in titles if _NO_POINTS.search(x.text)), None):
        warn(title.line, f"each row of a table is read as a point, despite {quote(title.text)}")


def _warn_of_order(headings: list[str], line: int) -> None:
    names = [re.sub(r"[\W_]", "", heading.lower()) for heading in headings]
    axes = [name for name in names if re.fullmatch("[xyz]", name)]
    numbered = [int(name[1:]) for name in names if re.fullmatch("x[0-9]{1,4}", name)]
    if axes != sorted(axes) or numbered != sorted(numbered):
        warn(line, f"the columns {quote(', '.join(headings))} are taken in this order, not by name")


def _coordinate_columns(data: Table) -> list[int]:
    """Select all columns but those that hold nothing but words, such as names or remarks."""
    first, line = data[0]
    kept = []
    for j in range(len(first)):
        if len(data) > 1 and all(_is_word(cells[j]) for cells, _ in data):
            warn(line, f"column {j + 1} is taken as labels, not as a coordinate")
        else:
            kept.append(j)
    return kept


def _is_word(cell: str) -> bool:
    return cell[0].isalpha() and not looks_numeric(cell)


def _first_data_row(table: Table) -> int:
    """Skip titles and headings. Below those, a full-width row with a number is data, if faulty."""
    width, start = len(table[-1][0]), None
    for position, (cells, _) in enumerate(table):
        numeric = [looks_numeric(cell) for cell in cells if cell]
        full = len(cells) == width
        if full and not any(numeric):
            start = None  # a heading, so whatever came before it was a title
        elif start is None and any(numeric) and (all(numeric) or full):
            start = position
        if full and start is not None and all(numeric):
            break
    if start is None:
        raise InputError("found neither a `begin` line nor a table of numbers")
    return start
