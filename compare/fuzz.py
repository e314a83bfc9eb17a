"""Fuzz every reader with atheris: python -m compare.fuzz CORPUS_FOLDER -max_total_time=300

The first byte chooses the format, or leaves it to be recognised. Anything but a result or an
InputError stops the run. Binary .mat files are parsed by libraries, and are left out.
"""

import sys
import warnings
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["pylrs"]):
    from pylrs import InputError
    from pylrs.formats import latte, normaliz, parse_bytes, polymake, porta, qhull, table  # noqa: F401
    from pylrs.formats.matfile import reader  # noqa: F401
    from pylrs.formats.programs import read_program
    from pylrs.formats.recognition import FORMATS, is_binary_mat
    from pylrs.formats.text import decode
    from pylrs.lp.program import of_model

CHOICES = [*FORMATS, ".mps", ".lp"]


def read(data: bytes) -> None:
    format = CHOICES[data[0]] if data and data[0] < len(CHOICES) else None
    with suppress(InputError):
        if format in (".mps", ".lp"):
            of_model(read_program(decode(data[1:]), format, True, None))
        elif not is_binary_mat(data[1:], "", format):
            given = parse_bytes(data[1:], format=format)
            assert all(len(row) == given.columns > 1 for row in given.rows)
            assert given.kind == "H" or all(row[0] in (0, 1) for row in given.rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    atheris.Setup(sys.argv, read)
    atheris.Fuzz()
