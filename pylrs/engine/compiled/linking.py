"""Object code for this processor, made callable from Python."""

import ctypes
from collections.abc import Callable
from typing import Any

ENTRY = "pylrs_kernel"


def processor() -> tuple[str, str]:
    import llvmlite.binding as llvm

    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list the features on every system.
        return llvm.get_host_cpu_name(), ""


def host_machine() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(*processor(), opt=3, jit=True)


def link(code: bytes, pointers: int, numbers: int) -> Callable[..., int]:
    import llvmlite.binding as llvm

    linker = llvm.create_mcjit_compiler(llvm.parse_assembly(""), host_machine())
    linker.add_object_file(llvm.ObjectFileRef.from_data(code))
    linker.finalize_object()
    arguments: list[Any] = [*[ctypes.c_void_p] * pointers, *[ctypes.c_int64] * numbers]
    # ctypes releases the interpreter lock during a call, so threads run kernels side by side.
    function = ctypes.CFUNCTYPE(ctypes.c_int64, *arguments)(linker.get_function_address(ENTRY))
    linker.detach()  # The code must outlive every thread.
    return function
