"""Find a kernel in memory, in the cache or by compiling it, and make it callable."""

import ctypes
import hashlib
import os
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from pylrs.errors import PylrsError

ENTRY = "pylrs_kernel"
PRINTER = "printer"

Kernel = Callable[..., int]

_ENGINE = Path(__file__).resolve().parents[1]
_DIGEST_BYTES = 32

_loaded: dict[str, Kernel] = {}
_lock = threading.Lock()


def in_memory(name: str) -> Kernel | None:
    return _loaded.get(name)


def load(name: str, may_compile: bool) -> Kernel | None:
    """The kernel, or None if it would have to be compiled and may not."""
    with _lock:
        if name not in _loaded:
            code = _read_cache(name)
            if code is None and may_compile:
                code = _compile(name)
                _write_cache(name, code)
            if code is not None:
                _loaded[name] = _link(code, name)
        return in_memory(name)


def cache_folder() -> Path:
    """In the user's own cache, since the installation may be read-only."""
    if chosen := os.environ.get("PYLRS_CACHE_DIR"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return (Path(base) if base else Path.home() / ".cache") / "pylrs"


def host_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(*_processor(), opt=3, jit=True)


def _processor() -> tuple[str, str]:
    import llvmlite.binding as llvm

    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list the features on every system
        return llvm.get_host_cpu_name(), ""


@cache
def _fingerprint() -> str:
    """Object code holds for one source text, one LLVM and one kind of processor."""
    import llvmlite

    digest = hashlib.sha256(repr((llvmlite.__version__, sys.platform, _processor())).encode())
    sources = [
        _ENGINE / "reverse/search.py",
        _ENGINE / "reverse/layout.py",
        *_ENGINE.glob("compiled/*.py"),
    ]
    for source in sorted(sources):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def _cache_file(name: str) -> Path:
    return cache_folder() / f"{name}-{_fingerprint()}.kernel"


def _read_cache(name: str) -> bytes | None:
    with suppress(OSError, RuntimeError):  # the latter if there is no home folder
        stored = _cache_file(name).read_bytes()
        if hashlib.sha256(stored[_DIGEST_BYTES:]).digest() == stored[:_DIGEST_BYTES]:
            return stored[_DIGEST_BYTES:]
    return None


def _write_cache(name: str, code: bytes) -> None:
    """A half-written file fails its digest, so there is no need to write atomically."""
    try:
        cache_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        _cache_file(name).write_bytes(hashlib.sha256(code).digest() + code)
    except (OSError, RuntimeError) as error:
        advice = "set PYLRS_CACHE_DIR to a writable folder"
        warnings.warn(f"cannot keep the compiled kernel ({error}); {advice}", stacklevel=2)


def _compile(name: str) -> bytes:
    """In a process of its own, which takes Numba's memory with it when it ends."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA_")}
    # The child must import this very copy of pylrs, however this process came by it.
    home, path = str(_ENGINE.parents[1]), [entry for entry in sys.path if entry]
    environment["PYTHONPATH"] = os.pathsep.join(path if home in path else [home, *path])
    environment["NUMBA_OPT"] = "0"  # `build` optimises once, when it has the whole kernel
    command = [sys.executable, "-P", "-m", "pylrs.engine.compiled.build", name]
    build = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, env=environment)
    if build.returncode:
        cause = build.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise PylrsError(f"compiling the {name} kernel failed: {cause}")
    return build.stdout


def _link(code: bytes, name: str) -> Kernel:
    import llvmlite.binding as llvm

    linker = llvm.create_mcjit_compiler(llvm.parse_assembly(""), host_machine())
    linker.add_object_file(llvm.ObjectFileRef.from_data(code))
    linker.finalize_object()
    pointer, number = ctypes.c_void_p, ctypes.c_int64
    arguments = [pointer] * 3 + [number] * 4 if name == PRINTER else [pointer] * 10
    # ctypes releases the interpreter lock during a call, so threads run kernels side by side.
    kernel = ctypes.CFUNCTYPE(number, *arguments)(linker.get_function_address(ENTRY))
    linker.detach()  # the code must outlive every thread
    return kernel
