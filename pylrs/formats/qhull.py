"""The input of Qhull: points as rbox writes them, or the half-spaces of qhalf."""

import re
from collections import Counter
from typing import NamedTuple

from pylrs.errors import InputError
from pylrs.formats.constraints import assembled, one_sided
from pylrs.formats.description import Description
from pylrs.formats.text import Token, is_comment, numbers

_COMMENT = re.compile(r"(?<!\S)[^\s\d.+\-\u2212].*")
_COUNT = re.compile(r"[1-9][0-9]{0,8}")


class Layout(NamedTuple):
    width: int
    entries: list[Token]
    has_inner_point: bool


def _tokens(text: str) -> list[Token]:
    """Split the text into numbers. Line breaks mean nothing, and a word starts a comment."""
    lines = enumerate(text.split("\n"), 1)
    return [
        Token(word, number) for number, line in lines for word in _COMMENT.sub("", line).split()
    ]


def layout(text: str) -> Layout | None:
    """Return the two leading counts if their product counts the numbers after them, else None."""
    if not all(_COUNT.fullmatch(word) for word, _ in _tokens(text[:4096])[:1]):
        return None
    tokens = _tokens(text)
    if plain := _counted(tokens):
        return Layout(*plain, has_inner_point=False)
    if len(tokens) > 2 and tokens[1].text == "1" and _COUNT.fullmatch(tokens[0].text):
        d = int(tokens[0].text)
        rest = tokens[2 + d :]
        if _counted(rest) and rest[0].text == str(d + 1):
            return Layout(d + 1, rest[2:], has_inner_point=True)
    return None


def _counted(tokens: list[Token]) -> tuple[int, list[Token]] | None:
    if len(tokens) < 3 or not all(_COUNT.fullmatch(word) for word, _ in tokens[:2]):
        return None
    counts, entries = [int(word) for word, _ in tokens[:2]], tokens[2:]
    if counts[0] * counts[1] != len(entries):
        return None
    # Qhull takes the smaller count for the dimension, unless whole lines have the other.
    on_first_line = sum(line == entries[0].line for _, line in entries[: max(counts) + 1])
    return counts[0] if on_first_line == counts[0] else min(counts), entries


def is_rectangular(text: str) -> bool:
    """Tell whether the lines with numbers all hold equally many, as those of a table do."""
    return len({len(_COMMENT.sub("", line).split()) for line in text.split("\n")} - {0}) == 1


def unexplained_word(text: str) -> Token | None:
    """Find a word that speaks against Qhull's format.

    To Qhull any word starts a comment, but a guess allows them only after # or on line 1.
    """
    lines = enumerate(text.split("\n"), 1)
    filled = [(k, line) for k, line in lines if line.strip() and not is_comment(line)]
    comments = ((k, _COMMENT.search(line)) for k, line in filled[1:])
    return next((Token(x[0].split()[0], k) for k, x in comments if x and x[0][0] != "#"), None)


def is_laid_out_as_usual(text: str) -> bool:
    """Tell whether the dimension comes first and each line has a point. LattE's order differs."""
    first, second, *entries = _tokens(text)
    widths = set(Counter(line for _, line in entries).values())
    return widths == {int(first.text)} and (first.text != second.text or first.line < second.line)


def read_qhull(text: str, half_spaces: bool) -> Description:
    if (shape := layout(text)) is None:
        raise InputError("Qhull's input starts with the dimension and the count of what follows")
    values, width = numbers(shape.entries), shape.width
    rows = [values[k : k + width] for k in range(0, len(values), width)]
    if half_spaces or shape.has_inner_point:  # a.x + c <= 0
        facets = (tuple(-x for x in (row[-1], *row[:-1])) for row in rows)
        return assembled("H", width - 1, one_sided(facets))
    return assembled("V", width, one_sided((1, *row) for row in rows))
