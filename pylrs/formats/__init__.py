"""Files of polyhedra, one module for each format. Internal; use `pylrs.read`."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from pylrs.errors import InputError
from pylrs.formats.description import Description, require_modest_numbers
from pylrs.formats.files import FilePath, read_bytes, unpacked
from pylrs.formats.recognition import FORMATS, is_binary_mat, reader, recognised
from pylrs.formats.text import decode


def display_name(path: FilePath) -> str:
    return "<stdin>" if path == "-" else os.fspath(path)


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put the file's name before any complaint about it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{display_name(path)}: {error}") from None


def load(path: FilePath, format: str | None = None) -> Description:
    """Read a file, or standard input for "-"."""
    with naming(path):
        return parse_bytes(read_bytes(path), Path(path).name, format)


def parse_bytes(data: bytes, name: str = "", format: str | None = None) -> Description:
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    data, name = unpacked(data), name.lower().removesuffix(".gz")
    text = "" if is_binary_mat(data, name, format) else decode(data)
    format = format or recognised(text, name, data)
    if format.startswith("mat"):
        # This needs NumPy, which the other formats do without.
        from pylrs.formats.matfile.reader import read_mat

        return replace(read_mat(text or data, format), has_decimals=True)
    given = reader(format)(text)
    if re.search(r"\d{350}|\d[eEdD][+-]?\d{3}|\.[eEdD]", text):
        require_modest_numbers(given)
    rounded = re.search(r"[.,]\d|\d[eE]-", text) and any(
        x.denominator > 1 for row in given.rows for x in row
    )
    return replace(given, has_decimals=bool(rounded))
