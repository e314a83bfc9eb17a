"""The variables in MATLAB's binary files, by SciPy up to -v7 and by h5py for -v7.3.

Each variable is read alone, so that one which cannot be read does not matter unless it is needed.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from pylrs.errors import InputError
from pylrs.extras import require
from pylrs.formats.matfile.variables import Text, Value, Variables, checked_shape

_Reader = Callable[[], Value | None]

_UNREAD_KINDS = {
    rb"Octave-1-[LB]": "Octave's -binary",
    rb"\x89HDF": "Octave's -hdf5",
    rb"[\s\d.eE+-]{8}": "-ascii, which keeps no names",
}


def variables(data: bytes) -> Variables:
    for start, kind in _UNREAD_KINDS.items():
        if re.match(start, data):
            raise InputError(f"this file was saved with {kind}; save it with -v7 or -text")
    is_hdf5 = data.startswith(b"\x89HDF", 512)
    for module in ("scipy", "h5py")[: 1 + is_hdf5]:
        require(module, "mat", "reading this .mat file")
    try:
        with warnings.catch_warnings(action="ignore"):
            return _of_hdf5(data) if is_hdf5 else _of_scipy(data)
    except Exception as error:  # The libraries raise many types for a damaged file.
        cause = " ".join(str(error).split())
        raise InputError(
            f"cannot read this MAT file ({cause}); save it with -v7 or -text"
        ) from None


def _each(readers: Iterable[tuple[str, _Reader]]) -> Variables:
    found: Variables = {}
    for name, read in readers:
        try:
            if (value := read()) is not None:
                found[name] = value
        except Exception:
            found[name] = "unknown, damaged or too large"
    return found


def _of_scipy(data: bytes) -> Variables:
    from scipy.io import matlab

    def load(name: str, file: io.BytesIO) -> Value | None:
        return _of_array(matlab.loadmat(file, variable_names=[name])[name])

    file = io.BytesIO(data)
    is_v4 = matlab.matfile_version(file)[0] == 0
    parts = [(x[0], file) for x in matlab.whosmat(file)] if is_v4 else matlab.varmats_from_mat(file)
    return _each((name, partial(load, name, part)) for name, part in parts if name)


def _of_array(array: Any) -> Value | None:
    from scipy.io import matlab

    if isinstance(array, matlab.MatlabFunction):
        return None
    if array.dtype.kind == "U":
        return Text("".join(array.ravel().tolist()))
    if isinstance(array, matlab.MatlabOpaque):
        return "object"
    if array.dtype.names and array.size == 1:
        return _each((name, partial(_of_array, array[name].item())) for name in array.dtype.names)
    if array.dtype.kind not in "biuf":
        return "complex" if array.dtype.kind == "c" else "cell or struct array"
    checked_shape(array.shape)
    if hasattr(array, "toarray"):
        array.tocsc().check_format()  # Indices out of range would crash the next call.
        array = array.toarray()
    return np.asarray(array)


def _of_hdf5(data: bytes) -> Variables:
    import h5py

    def members(group: Any, depth: int) -> Variables:
        """Read a group's own members. Links are skipped: they may lead to other files, or loop."""
        own = (name for name in group if isinstance(group.get(name, getlink=True), h5py.HardLink))
        return _each((name, partial(value, group[name], depth)) for name in own if name[0] != "#")

    def value(node: Any, depth: int) -> Value | None:
        kind = np.bytes_(node.attrs["MATLAB_class"]).decode()
        if kind == "function_handle":
            return None
        if kind == "char":
            codes = np.asarray(_of_dataset(node))
            return Text("".join(map(chr, codes.astype(int).ravel().tolist())))
        if kind == "struct" and not depth:
            return members(node, 1)
        return _of_dataset(node) if re.fullmatch(r"double|single|logical|u?int\d+", kind) else kind

    with h5py.File(io.BytesIO(data)) as file:
        return members(file, 0)


def _of_dataset(node: Any) -> Value | None:
    """Read a variable from HDF5, where MATLAB stores the transpose, or an empty array's shape."""
    if "MATLAB_sparse" in node.attrs:
        from scipy.sparse import csc_array

        shape = int(node.attrs["MATLAB_sparse"]), len(node["jc"]) - 1
        parts = tuple(np.asarray(node.get(key, [])) for key in ("data", "ir", "jc"))
        return _of_array(csc_array(parts, shape))
    checked_shape(node.shape)
    if node.attrs.get("MATLAB_empty"):
        return np.zeros(checked_shape(node[()].tolist()))
    return "complex" if node.dtype.names else _of_array(node[()].T)
