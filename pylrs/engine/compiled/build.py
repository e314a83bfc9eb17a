"""Compile one kernel to object code.

The code allocates nothing and raises nothing, so it needs neither Python nor Numba to run, and
`loader` can load it in a fraction of Numba's import time.
"""

from types import FunctionType, ModuleType
from typing import Any

import llvmlite.binding as llvm
import numba
from numba import types

from pylrs.engine.compiled import instructions
from pylrs.engine.compiled.loader import ENTRY, HULL, PAIRS, PRINTER, host_machine
from pylrs.engine.incremental import pairs_kernel, quickhull_kernel
from pylrs.engine.reverse import search
from pylrs.engine.reverse.arithmetic import limbs, naturals, overflow, printing, words
from pylrs.engine.reverse.layout import Work
from pylrs.engine.reverse.search import run

_OPTIONS = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}

_WIDEST_UNROLLED = 2048

# Too long or too rarely reached to be worth a copy at each call.
_NOT_INLINED = {"pivot", "go_to_cobasis", "simplex_step", "multiply_magnitudes", "combine"}
_NOT_INLINED |= {"grow", "exact_side", "gcd"}


def specialise(modules: list[ModuleType], constants: dict[str, Any]) -> dict[str, Any]:
    """Jit the functions of these modules in one namespace, where their own definitions prevail.

    So `search`, which imports Python's arithmetic, gets that of the module listed beside it.
    """
    namespace = {name: value for module in modules for name, value in vars(module).items()}
    for module in modules:
        for name, value in vars(module).items():
            if isinstance(value, FunctionType) and value.__module__ == module.__name__:
                twin = FunctionType(value.__code__, namespace, name)
                namespace[name] = numba.njit(**_OPTIONS)(twin)
    namespace.update(constants)
    return namespace


def _unrolled(words: int) -> Any:
    emitted = instructions.unrolled_combination(words)

    def combine(result: Any, p: Any, a: Any, f: Any, c: Any) -> None:
        emitted(result, p, a, f, c)

    return emitted if words < 5 else numba.njit(**_OPTIONS)(combine)


def search_kernel(bits: int) -> Any:
    arithmetic = [words] if bits <= 64 else [naturals, limbs]
    constants: dict[str, Any] = {"BITS": bits, "LIMBS": bits // 64}
    if 64 < bits <= _WIDEST_UNROLLED:
        constants["combine"] = _unrolled(bits // 64)
    compiled_run = specialise([instructions, search, overflow, *arithmetic], constants)[
        run.__name__
    ]

    def entry(
        T: Any,
        basic: Any,
        cobasic: Any,
        resume: Any,
        picked: Any,
        scratch: Any,
        numbers_out: Any,
        cobases_out: Any,
        registers: Any,
        shape: Any,
    ) -> Any:
        arrays = T, basic, cobasic, resume, picked, scratch, numbers_out, cobases_out, registers
        return compiled_run(Work(*arrays, shape[0], shape[1], shape[2], shape[3], shape[4]))

    narrow, wide = types.CPointer(types.int32), types.CPointer(types.int64)
    numbers, scratch = narrow if bits == 32 else wide, narrow if bits <= 64 else wide
    arrays = [numbers, narrow, narrow, narrow, narrow, scratch, wide, narrow, wide]
    return numba.cfunc(types.int64(*arrays, wide), error_model="numpy")(entry)


def printer() -> Any:
    wide = types.CPointer(types.int64)
    signature = types.int64(types.CPointer(types.uint8), wide, wide, *[types.int64] * 4)
    function = specialise([instructions, naturals, printing], {})["print_rays"].py_func
    return numba.cfunc(signature, error_model="numpy")(function)


def on_table(module: ModuleType) -> Any:
    """A module's `run`, for a table of the addresses of its `Arrays`."""
    # What the module imports for Python gives way to the instructions of the same names.
    run_compiled = specialise([module, instructions], {})["run"]
    fields = module.Arrays._fields
    unpack = instructions.table_of_pointers(module.Arrays, [f in module.DOUBLES for f in fields])

    def entry(table: Any, operation: Any) -> Any:
        return run_compiled(unpack(table), operation)

    return numba.cfunc(types.int64(types.CPointer(types.int64), types.int64), error_model="numpy")(
        entry
    )


def kernel_code(name: str) -> bytes:
    if name in (PAIRS, HULL):
        return object_code(on_table(pairs_kernel if name == PAIRS else quickhull_kernel))
    return object_code(printer() if name == PRINTER else search_kernel(int(name)))


def object_code(function: Any) -> bytes:
    module = llvm.parse_assembly(function.inspect_llvm())
    for symbol in [*module.functions, *module.global_variables]:
        if symbol.name == function.native_name:
            symbol.name = ENTRY
        elif not symbol.is_declaration:
            symbol.linkage = "internal"
            if symbol.is_function:
                apart = any(f"{len(name)}{name}B" in symbol.name for name in _NOT_INLINED)
                symbol.add_function_attribute("noinline" if apart else "alwaysinline")
    machine = host_machine()
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = False
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    needed = [f.name for f in module.functions if f.is_declaration]
    if outside := [name for name in needed if not name.startswith("llvm.")]:
        raise RuntimeError(f"the kernel would call {', '.join(outside)}")
    return bytes(machine.emit_object(module))
