"""The input of LattE: a line of counts, the rows as in lrs, and maybe two lists."""

import re
from itertools import takewhile

from pylrs.errors import InputError
from pylrs.formats.constraints import assembled, generator, one_sided, sign_row
from pylrs.formats.description import MAX_COLUMNS, MAX_ROWS, Description, Kind, Row
from pylrs.formats.text import LineError, Token, count, is_comment, numbers

_LISTS = ("linearity", "nonnegative")


def _tokens(text: str) -> list[Token]:
    lines = enumerate(text.split("\n"), 1)
    return [Token(word, k) for k, line in lines if not is_comment(line) for word in line.split()]


def has_lists(text: str) -> bool:
    return bool(re.search(r"(?i)\d\s+(linearity|nonnegative)\s+\d", text))


def fits(text: str) -> bool:
    """Tell whether the text is two counts and then as many rationals as their product."""
    words = [*takewhile(lambda word: word.lower() not in _LISTS, (x.text for x in _tokens(text)))]
    if len(words) < 3 or not all(re.fullmatch(r"[+-]?[0-9]+(/[0-9]+)?", word) for word in words):
        return False
    are_counts = all(word.isdigit() and len(word) < 10 for word in words[:2])
    return are_counts and int(words[0]) * int(words[1]) == len(words) - 2


def read_latte(text: str, kind: Kind) -> Description:
    tokens = _tokens(text)
    if len(tokens) < 2:
        raise InputError("LattE's input starts with the numbers of rows and of columns")
    m, n = (
        count(tokens[0], "LattE's row count", MAX_ROWS),
        count(tokens[1], "its column count", MAX_COLUMNS),
    )
    end = next((k for k, token in enumerate(tokens) if token.text.lower() in _LISTS), len(tokens))
    if end - 2 != m * n or n < 2:
        raise LineError(
            tokens[0].line, f"LattE's header promises {m} rows of {n}, but {end - 2} numbers follow"
        )
    values = numbers(tokens[2:end])
    rows: list[Row] = [tuple(values[k : k + n]) for k in range(0, len(values), n)]
    lists = _lists(tokens[end:], {"linearity": m, "nonnegative": n - 1})
    if kind == "V":
        if end < len(tokens) or any(row[0] <= 0 for row in rows):
            raise InputError(
                "LattE's vertices each start with a positive denominator, and take no list"
            )
        return assembled("V", n - 1, one_sided(map(generator, rows)))
    stated = [(row, i in lists["linearity"]) for i, row in enumerate(rows, 1)]
    signs = one_sided(sign_row(j, n - 1) for j in sorted(lists["nonnegative"]))
    return assembled("H", n - 1, stated + signs)


def _lists(tokens: list[Token], largest: dict[str, int]) -> dict[str, set[int]]:
    found: dict[str, set[int]] = {word: set() for word in _LISTS}
    while tokens:
        word, line = tokens[0].text.lower(), tokens[0].line
        if word not in found or len(tokens) < 2:
            raise LineError(line, "expected linearity or nonnegative, with a count and a list")
        length = count(tokens[1], f"the {word} count", largest[word])
        listed = [
            count(token, f"a {word} index", largest[word]) for token in tokens[2 : 2 + length]
        ]
        if len(listed) != length or 0 in listed:
            raise LineError(line, f"{word} must list {length} numbers, counted from 1")
        found[word].update(listed)
        tokens = tokens[2 + length :]
    return found
