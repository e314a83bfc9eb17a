"""The text files that Octave's `save` writes by default."""

import math
import re

import numpy as np

from pylrs.arrays import Array
from pylrs.errors import InputError

MAX_ENTRIES = 100_000_000

_KEYWORD = re.compile(r"(?m)^[#%] *([a-z, ]+?)(?:: *(.*?))? *$")


def variables(text: str, wanted: set[str]) -> dict[str, Array | None]:
    """Every variable at the top level, with its value if it is wanted."""
    found: dict[str, Array | None] = {}
    nested = 0
    for entry in re.split(r"(?m)^(?=[#%] name: )", text)[1:]:
        keywords, words = dict(_KEYWORD.findall(entry)[::-1]), _KEYWORD.sub("", entry).split()
        name, kind = keywords.get("name", ""), keywords.get("type", "").removeprefix("global ")
        try:
            if nested:
                nested -= 1
            else:
                found[name] = _value(kind, keywords, words) if name in wanted else None
            if "struct" in kind:
                nested += int(keywords["length"])
            elif kind == "cell":
                nested += math.prod(_shape(keywords, words))
        except (ValueError, LookupError, OverflowError):
            raise InputError(f"cannot read {name} as a real matrix (its type is {kind})") from None
    return found


def _shape(keywords: dict[str, str], words: list[str]) -> list[int]:
    """Takes the extents off the words, if that is where they are."""
    if "ndims" in keywords:
        shape = [int(words.pop(0)) for _ in range(int(keywords["ndims"]))]
    else:
        shape = [int(keywords.get(key, 1)) for key in ("rows", "columns")]
    if min(shape) < 0 or math.prod(extent or 1 for extent in shape) > MAX_ENTRIES:
        raise ValueError
    return shape


def _value(kind: str, keywords: dict[str, str], words: list[str]) -> Array:
    """Octave writes 17 digits, which stand for the double that they round to."""
    if not re.fullmatch(
        r"(float |u?int\d+ |bool |sparse |diagonal |null_|double_)*(matrix|scalar|bool|range)", kind
    ):
        raise ValueError
    shape, dtype = (
        _shape(keywords, words),
        object if "int" in kind else np.float32 if "float" in kind else float,
    )
    with np.errstate(over="ignore"):
        values = np.array(
            [int(word) if "int" in kind else float(word) for word in words], dtype=dtype
        )
    if "range" in kind:
        base, limit, step = values.tolist()
        length = int((limit - base) / step + 1 + 1e-10) if step else 0
        return np.asarray(base + step * np.arange(_shape({"rows": str(max(0, length))}, [])[0]))[
            None
        ]
    if "sparse" in kind or "diagonal" in kind:
        matrix = np.zeros(shape, dtype)
        if "diagonal" in kind:
            matrix[np.diag_indices(min(shape))] = values.reshape(min(shape))
        for i, j, x in values.reshape(int(keywords["nnz"]), 3).tolist() if "sparse" in kind else ():
            matrix[range(shape[0]).index(int(i) - 1), range(shape[1]).index(int(j) - 1)] = x
        return matrix
    return values.reshape(shape, order="F" if "ndims" in keywords else "C")
