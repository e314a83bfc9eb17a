"""Polyhedron files: .ine/.ext, tables of points and .mat. Internal; use `pylrs.read`."""

import os
from pathlib import Path

from pylrs.errors import InputError
from pylrs.formats.description import Description
from pylrs.formats.files import FilePath, read_bytes
from pylrs.formats.lrs_reader import claims, read_lrs
from pylrs.formats.table import read_table
from pylrs.formats.text import decode


def display_name(path: FilePath) -> str:
    return "<stdin>" if path == "-" else os.fspath(path)


def load(path: FilePath) -> Description:
    """Read a file, or standard input for "-". Errors name the file."""
    try:
        return parse_bytes(read_bytes(path), Path(path).suffix.lower())
    except InputError as error:
        raise InputError(f"{display_name(path)}: {error}") from None


def parse_bytes(data: bytes, suffix: str = "") -> Description:
    """Choose the reader by content first, and by suffix second."""
    if suffix == ".mat" or (data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI")):
        from pylrs.formats.mat import read_mat  # needs NumPy, which text files do without

        return read_mat(data)
    text = decode(data)
    return read_lrs(text) if suffix in (".ine", ".ext") or claims(text) else read_table(text)
