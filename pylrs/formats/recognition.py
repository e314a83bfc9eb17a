"""Which format a file is in: by its content first, and by its name second."""

import re
from collections.abc import Callable
from functools import partial
from importlib import import_module

from pylrs.errors import InputError
from pylrs.formats import lrs_reader
from pylrs.formats.description import Description
from pylrs.formats.text import LineError, warn
from pylrs.numeric.rational import quote

_READERS: dict[str, tuple[str, str, dict[str, object]]] = {
    "lrs": ("lrs_reader", "read_lrs", {}),
    "table": ("table", "read_table", {}),
    "porta": ("porta", "read_porta", {}),
    "panda": ("porta", "read_porta", {}),
    "polymake": ("polymake", "read_polymake", {}),
    "qhull": ("qhull", "read_qhull", {"half_spaces": False}),
    "qhalf": ("qhull", "read_qhull", {"half_spaces": True}),
    "normaliz": ("normaliz", "read_normaliz", {}),
    "latte-h": ("latte", "read_latte", {"kind": "H"}),
    "latte-v": ("latte", "read_latte", {"kind": "V"}),
}
FORMATS = (*_READERS, "mat", "mat-rows", "mat-columns", "mat-pairs", "mat-directions")

_BY_NAME = {".ine": "lrs", ".ext": "lrs", ".poi": "porta", ".ieq": "porta", ".panda": "panda"}
_BY_NAME |= {".hrep.latte": "latte-h", ".vrep.latte": "latte-v", ".qhalf": "qhalf"}
_TABLES = (".csv", ".tsv")
_ADVICE = "say which with --format (format= in Python)"


def reader(format: str) -> Callable[[str], Description]:
    module, function, options = _READERS[format]
    return partial(getattr(import_module(f"pylrs.formats.{module}"), function), **options)


def is_binary_mat(data: bytes, name: str, format: str | None) -> bool:
    if data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI"):
        return format is None or format.startswith("mat")
    named = format.startswith("mat") if format else name.endswith(".mat")
    return named and b"#name:" not in data[:4096].replace(b"\0", b"").replace(b" ", b"").lower()


def recognised(text: str, name: str, data: bytes) -> str:
    if is_binary_mat(data, name, None) or re.search(
        r"(?mi)^[#%] name: \w+\s+[#%] type: ", text[:4096]
    ):
        return "mat"
    if lrs_reader.claims(text):
        return "lrs"
    from pylrs.formats import polymake, porta, programs

    if programs.claims(text):
        raise InputError("this is a linear program; solve it with `pylrs lp` or `lp.read`")
    if re.search(r"(?mi)(^|\*/)\s*amb_space\s", text):
        return "normaliz"
    if polymake.is_xml_or_json(text):
        return "polymake"  # for its error message
    if polymake.fits(text) and _is_of_polymake(text, name):
        return "polymake"
    if porta.claims(text):
        return "porta"
    return next(
        (format for end, format in _BY_NAME.items() if name.endswith(end)), None
    ) or _of_bare_numbers(text, name)


def _is_of_polymake(text: str, name: str) -> bool:
    """Decide on a text that fits polymake, but whose headings may be PANDA's or a table's title."""
    from pylrs.formats import polymake, porta

    if polymake.has_own_syntax(text):
        return True
    if name.endswith((".panda", ".poi", ".ieq")):
        return False
    is_named, has_capitals = name.endswith(".poly"), polymake.has_capital_headings(text)
    if is_named and has_capitals:
        return True
    if porta.claims(text):
        if is_named or has_capitals:
            raise InputError(f"this fits polymake (polymake) and PANDA (panda); {_ADVICE}")
        return False
    leads = polymake.first_column(text)
    if not (is_named or has_capitals) or any(lead.startswith("-") for lead in leads):
        return is_named
    is_likely = is_named or leads - {"0"} == {"1"}
    readings = ("as polymake's, with a weight first in each row", "as a table of points (table)")
    chosen, other = readings[:: 1 if is_likely else -1]
    warn(None, f"read {chosen}, and not {other}; {_ADVICE}")
    return is_likely


def _of_bare_numbers(text: str, name: str) -> str:
    """Recognise Qhull's and LattE's files, which need no keyword, by their line of counts."""
    from pylrs.formats import latte, normaliz, qhull

    if latte.fits(text) and latte.has_lists(text):
        return "latte-h"
    if normaliz.claims_old_syntax(text) or (name.endswith(".in") and normaliz.has_block(text)):
        return "normaliz"
    shape = qhull.layout(text)
    if shape is None:
        if name.endswith(".latte") or latte.has_lists(text):
            return "latte-h"  # for its error message
        return "qhull" if name.endswith(".qhull") else "table"
    own = "qhalf" if shape.has_inner_point else "qhull"
    if name.endswith(".qhull") or "rbox" in text[:200].lower():
        return own
    if qhull.is_rectangular(text) and not (name.endswith(".latte") or latte.has_lists(text)):
        if not name.endswith(_TABLES):
            warn(1, f"read as a table, but it may start with LattE's or Qhull's counts; {_ADVICE}")
        return "table"
    if word := qhull.unexplained_word(text):
        candidates = "Qhull (qhull), LattE (latte-h or latte-v) or Normaliz (normaliz)"
        cause = f"the counts fit {candidates}, but {quote(word.text)} is unexplained"
        raise LineError(word.line, f"{cause}; {_ADVICE}")
    if name.endswith(".latte") or (latte.fits(text) and not qhull.is_laid_out_as_usual(text)):
        raise InputError(f"this fits LattE (latte-h or latte-v) and Qhull (qhull); {_ADVICE}")
    return own
