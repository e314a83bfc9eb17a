"""The variables in the text files that Octave's `save` writes by default."""

import math
import re
import sys
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from pylrs.errors import InputError
from pylrs.formats.matfile.variables import Text, Value, Variables, checked_shape
from pylrs.numeric.arrays import Array

_START = re.compile(r"(?mi)^[#%] *name: *(.*?)\s*\n[#%] *type: *(?:global )?(.*?)[ \t]*$")
_KEYWORD = re.compile(r"(?mi)^[#%] *([a-z, ]+?)(?:: *(.*?))?[ \t]*$")
_LINE_OF_TEXT = re.compile(r"(?i)\s*(?:[#%] *elements:.*\s*)?[#%] *length: *(\d{1,9})[ \t]*\n")
_REAL = re.compile(
    r"(float |u?int\d+ |bool |sparse |diagonal |permutation |null_|double_)*"
    r"(matrix|scalar|bool|range)"
)
_ROUNDING = 3 * sys.float_info.epsilon


class _Entry(NamedTuple):
    name: str
    kind: str
    keywords: dict[str, str]
    words: list[str]


def variables(text: str) -> Variables:
    entries = _entries(text)
    try:
        return _members(entries, entries)
    except (ValueError, LookupError, RecursionError):
        raise InputError("a struct, cell or function handle in this file is damaged") from None


def _entries(text: str) -> Iterator[_Entry]:
    """Yield each stored value's name, type, keywords and words.

    The file is flat: what a struct, a cell or a function handle holds simply follows it.
    """
    start = _START.search(text)
    while start:
        name, kind, position = start[1], start[2].lower(), start.end()
        strings = []
        while "string" in kind and (line := _LINE_OF_TEXT.match(text, position)):
            position = _end_of_string(text, line.end(), int(line[1]))
            strings.append(text[line.end() : position])
        start = _START.search(text, position)
        body = text[position : start.start() if start else None]
        keywords = {key.lower(): value for key, value in _KEYWORD.findall(body)[::-1]}
        yield _Entry(name, kind, keywords, strings + _KEYWORD.sub("", body).split())


def _end_of_string(text: str, start: int, size_in_bytes: int) -> int:
    """Find the end of a string by its length, since it may hold anything, even a heading."""
    string = text[start : start + size_in_bytes].encode()[:size_in_bytes].decode(errors="ignore")
    return start + len(string) if text.startswith("\n", start + len(string)) else start


def _members(own: Iterator[_Entry], entries: Iterator[_Entry]) -> Variables:
    found = ((entry.name, _value(entry, entries)) for entry in own)
    return {name: value for name, value in found if value is not None}


def _value(entry: _Entry, entries: Iterator[_Entry]) -> Value | None:
    """Build a variable's value, taking from `entries` whatever belongs to it."""
    _, kind, keywords, words = entry
    if "string" in kind:
        return Text("".join(words))
    count = int(keywords.get("length", kind == "lazy_index"))
    if kind == "cell" or (kind == "function handle" and "rows" in keywords):
        count = math.prod(_shape(keywords, words))
    members = _members(islice(entries, count), entries)
    if kind == "function handle":
        return None
    if kind in ("struct", "scalar struct"):
        return members
    if kind in ("cell", "lazy_index") and count == 1 and members:
        return members.popitem()[1]  # This is also how a struct array holds a field.
    try:
        return _matrix(kind, keywords, words) if _REAL.fullmatch(kind) else kind
    except (ValueError, LookupError, ArithmeticError):
        return f"{kind}, damaged or too large"


def _shape(keywords: dict[str, str], words: list[str]) -> tuple[int, ...]:
    """Read a matrix's shape from its keywords, or else take it off the front of its words."""
    if "ndims" in keywords:
        return checked_shape([int(words.pop(0)) for _ in range(int(keywords["ndims"]))])
    side = keywords.get("size", 1)
    return checked_shape([int(keywords.get(key, side)) for key in ("rows", "columns")])


def _matrix(kind: str, keywords: dict[str, str], words: list[str]) -> Array:
    """Build a matrix. Octave writes 17 digits, which stand for the double that they round to."""
    shape, is_whole = _shape(keywords, words), "int" in kind
    dtype = object if is_whole else np.float32 if "float" in kind else float
    words = ["nan" if word == "NA" else word for word in words]
    with np.errstate(over="ignore"):
        values = np.array([int(word) if is_whole else float(word) for word in words], dtype=dtype)
    if "range" in kind:
        base, limit, step = values.tolist()
        return _range(base, limit, step)[None]
    if "diagonal" in kind:
        entries = [(k + 1, k + 1, x) for k, x in enumerate(values.reshape(min(shape)))]
    elif "permutation" in kind:
        places = enumerate(values.reshape(shape[0]), 1)
        by_column = keywords["orient"].lower() == "c"
        entries = [(x, k, 1) if by_column else (k, x, 1) for k, x in places]
    elif "sparse" in kind:
        entries = values.reshape(int(keywords["nnz"]), 3).tolist()
    else:
        return values.reshape(shape, order="F" if "ndims" in keywords else "C")
    matrix = np.zeros(shape, dtype)
    for i, j, x in entries:
        matrix[range(shape[0]).index(int(i) - 1), range(shape[1]).index(int(j) - 1)] = x
    return matrix


def _range(base: float, limit: float, step: float) -> Array:
    """Expand a range. As in Octave, a last element just past the limit becomes the limit."""
    if not step:  # Up to Octave 6, this is how `ones(1, n)` was saved.
        return np.full(checked_shape([int(limit)]), base)
    steps = math.floor((limit - base) / step * (1 + _ROUNDING))
    steps += math.isclose(base + (steps + 1) * step, limit, rel_tol=_ROUNDING)
    elements = base + step * np.arange(*checked_shape([max(0, steps + 1)]))
    return np.asarray((np.minimum if step > 0 else np.maximum)(elements, limit))
