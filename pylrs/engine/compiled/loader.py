"""Hand out compiled kernels, without ever making a run wait for one.

Every kernel has a text that also runs in Python. Callers `charge` the time that they spend in it,
and so earn first a look into the cache and then a build in the background.
"""

import atexit
import ctypes
import os
import threading
import time
import warnings
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from pylrs.engine.compiled import cache
from pylrs.engine.machine import cores
from pylrs.errors import PylrsError

ENTRY = "pylrs_kernel"
PRINTER, PAIRS, HULL = "printer", "pairs", "hull"
"""The other names are widths in bits, of the reverse search."""

SECONDS_BEFORE_LOADING = 0.01
SECONDS_BEFORE_BUILDING = 0.1
SECONDS_BETWEEN_LOOKS = 0.1
MOST_BUILDERS = 2

Kernel = Callable[..., int]

_loaded: dict[str, Kernel] = {}
_spent: dict[str, float] = defaultdict(float)
_next_look: dict[str, float] = defaultdict(float)
_builders: dict[str, Any] = {}
_failures: list[str] = []
_spare_folder: list[Path] = []
_lock = threading.RLock()


def charge(name: str, seconds: float) -> None:
    """So much time has gone that this kernel would have saved."""
    _spent[name] += seconds


def available(name: str) -> Kernel | None:
    """The kernel if it is at hand. If not, the time charged to it may start its build."""
    if name in _loaded or sum(list(_spent.values())) < SECONDS_BEFORE_LOADING:
        return _loaded.get(name)
    with _lock:
        if name not in _loaded and time.monotonic() >= _next_look[name]:
            _next_look[name] = time.monotonic() + SECONDS_BETWEEN_LOOKS
            try:
                _look(name)
            except (OSError, RuntimeError, ImportError) as error:
                _give_up(str(error))
    return _loaded.get(name)


def load_all(names: Iterable[str]) -> Iterator[str]:
    """Build what is missing, on all cores, and yield each name once its kernel is loaded."""
    from pylrs.engine.compiled import builder

    waiting, running = deque(dict.fromkeys(names)), dict[str, Any]()
    try:
        while waiting or running:
            if waiting and len(running) < cores():
                if (name := waiting.popleft()) in _loaded or _link_cached(name):
                    yield name
                else:
                    running[name] = builder.start(name, _destination(name))
                continue
            time.sleep(SECONDS_BETWEEN_LOOKS)
            for name in [name for name, process in running.items() if process.poll() is not None]:
                del running[name]
                if not _link_cached(name):
                    cause = builder.last_words(_destination(name))
                    raise PylrsError(f"compiling the {name} kernel failed: {cause}")
                yield name
    finally:
        for process in running.values():
            process.kill()


def load(name: str) -> Kernel:
    """The kernel, built now if need be."""
    (ready,) = load_all([name])
    return _loaded[ready]


def _look(name: str) -> None:
    ended = name in _builders and _builders[name].poll() is not None
    if _link_cached(name) or _failures or _spent[name] < SECONDS_BEFORE_BUILDING:
        return
    from pylrs.engine.compiled import builder

    busy = sum(process.poll() is None for process in _builders.values())
    if ended:
        _give_up(builder.last_words(_destination(name)))
    elif name not in _builders and busy < MOST_BUILDERS and not os.environ.get("PYLRS_NO_COMPILE"):
        file = _destination(name)
        if not cache.is_being_built(file):
            _builders[name] = process = builder.start(name, file)
            atexit.register(setattr, process, "returncode", 0)  # it is meant to outlive this run


def _give_up(cause: str) -> None:
    if not _failures:
        warnings.warn(f"cannot compile a kernel, so Python does the work: {cause}", stacklevel=2)
    _failures.append(cause)


def _destination(name: str) -> Path:
    """In the cache, or failing that in a folder that lasts as long as this process."""
    if not _spare_folder:
        try:
            cache.folder().mkdir(mode=0o700, parents=True, exist_ok=True)
            (file := cache.entry(cache.folder(), name)).with_suffix(".lock").touch()
            return file
        except (OSError, RuntimeError) as error:  # the latter if there is no home folder
            import shutil
            import tempfile

            advice = "set PYLRS_CACHE_DIR to a writable folder"
            warnings.warn(f"cannot keep compiled kernels ({error}); {advice}", stacklevel=2)
            _spare_folder.append(Path(tempfile.mkdtemp(prefix="pylrs-")))
            atexit.register(shutil.rmtree, _spare_folder[0], ignore_errors=True)
    return cache.entry(_spare_folder[0], name)


def _link_cached(name: str) -> bool:
    try:
        places = [cache.folder(), *_spare_folder]
    except RuntimeError:
        places = _spare_folder
    code = next(filter(None, (cache.read(cache.entry(place, name)) for place in places)), None)
    if code:
        with _lock:
            _loaded[name] = _link(code, name)
    return bool(code)


def host_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(*cache.processor(), opt=3, jit=True)


def _link(code: bytes, name: str) -> Kernel:
    import llvmlite.binding as llvm

    linker = llvm.create_mcjit_compiler(llvm.parse_assembly(""), host_machine())
    linker.add_object_file(llvm.ObjectFileRef.from_data(code))
    linker.finalize_object()
    pointer, number = ctypes.c_void_p, ctypes.c_int64
    signatures: dict[str, list[Any]] = {PRINTER: [pointer] * 3 + [number] * 4}
    arguments = [pointer] * 10 if name.isdigit() else signatures.get(name, [pointer, number])
    # ctypes releases the interpreter lock during a call, so threads run kernels side by side.
    kernel = ctypes.CFUNCTYPE(number, *arguments)(linker.get_function_address(ENTRY))
    linker.detach()  # the code must outlive every thread
    return kernel
