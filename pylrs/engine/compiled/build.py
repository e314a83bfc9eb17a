"""Compile one kernel to object code.

The code allocates nothing and raises nothing, so it needs neither Python nor Numba to run, and
`loader` can load it in a fraction of Numba's import time.
"""

from collections.abc import Collection
from importlib import import_module
from types import FunctionType, ModuleType
from typing import Any

import llvmlite.binding as llvm
import numba
from numba import types

from pylrs.engine.compiled import instructions
from pylrs.engine.compiled.linking import ENTRY, host_machine
from pylrs.linalg import filter

OPTIONS = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def specialise(modules: list[ModuleType], constants: dict[str, Any]) -> dict[str, Any]:
    """Compile the functions of these modules in one namespace, where later definitions prevail.

    So a module that imports Python's arithmetic gets that of a module listed after it. In compiled
    code a name therefore need not mean what its import says.
    """
    namespace = {name: value for module in modules for name, value in vars(module).items()}
    for module in modules:
        for name, value in vars(module).items():
            if isinstance(value, FunctionType) and value.__module__ == module.__name__:
                twin = FunctionType(value.__code__, namespace, name)
                namespace[name] = numba.njit(**OPTIONS)(twin)
    namespace.update(constants)
    return namespace


def on_table(name: str) -> bytes:
    """Compile a module's `run`, which then takes a table of the addresses of its `Arrays`.

    Its loops are vectorised if it defines HAS_VECTOR_LOOPS.
    """
    module = import_module(name)
    # What the module imports for Python gives way to the instructions of the same names.
    run_compiled = specialise([filter, module, instructions], {})["run"]
    fields = module.Arrays._fields
    unpack = instructions.table_of_pointers(module.Arrays, [f in module.DOUBLES for f in fields])

    def entry(table: Any, operation: Any) -> Any:
        return run_compiled(unpack(table), operation)

    signature = types.int64(types.CPointer(types.int64), types.int64)
    return object_code(entry, signature, module.NOT_INLINED, hasattr(module, "HAS_VECTOR_LOOPS"))


def object_code(
    entry: Any, signature: Any, not_inlined: Collection[str] = (), vectorise: bool = False
) -> bytes:
    """Compile an entry point to machine code. Long or rarely used functions are not inlined."""
    function = numba.cfunc(signature, error_model="numpy")(entry)
    module = llvm.parse_assembly(function.inspect_llvm())
    for symbol in [*module.functions, *module.global_variables]:
        if symbol.name == function.native_name:
            symbol.name = ENTRY
        elif not symbol.is_declaration:
            symbol.linkage = "internal"
            if symbol.is_function:
                # Numba mangles a name as its length, the name and a tag that begins with B.
                apart = any(f"{len(name)}{name}B" in symbol.name for name in not_inlined)
                symbol.add_function_attribute("noinline" if apart else "alwaysinline")
    machine = host_machine()
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = vectorise  # On short loops its tests cost more than it gains.
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    needed = [f.name for f in module.functions if f.is_declaration]
    if outside := [name for name in needed if not name.startswith("llvm.")]:
        raise RuntimeError(f"the kernel would call {', '.join(outside)}")
    return bytes(machine.emit_object(module))
