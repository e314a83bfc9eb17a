"""How the search and its printer are compiled. Only the process that builds them imports this."""

from typing import Any

import numba
from numba import types

from pylrs.engine.compiled import instructions
from pylrs.engine.compiled.build import OPTIONS, object_code, specialise
from pylrs.engine.reverse import search
from pylrs.engine.reverse.arithmetic import limbs, naturals, overflow, printing, words
from pylrs.engine.reverse.layout import Work

_WIDEST_UNROLLED = 2048
_NOT_INLINED = "pivot", "go_to_cobasis", "simplex_step", "multiply_magnitudes", "combine"


def _unrolled(words: int) -> Any:
    emitted = instructions.unrolled_combination(words)

    def combine(result: Any, p: Any, a: Any, f: Any, c: Any) -> None:
        emitted(result, p, a, f, c)

    return emitted if words < 5 else numba.njit(**OPTIONS)(combine)


def search_at(width: str) -> bytes:
    bits = int(width)
    arithmetic = [words] if bits <= 64 else [naturals, limbs]
    constants: dict[str, Any] = {"BITS": bits, "LIMBS": bits // 64}
    if 64 < bits <= _WIDEST_UNROLLED:
        constants["combine"] = _unrolled(bits // 64)
    compiled_run = specialise([instructions, search, overflow, *arithmetic], constants)["run"]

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
    return object_code(entry, types.int64(*arrays, wide), _NOT_INLINED)


def printer() -> bytes:
    wide = types.CPointer(types.int64)
    signature = types.int64(types.CPointer(types.uint8), wide, wide, *[types.int64] * 4)
    function = specialise([instructions, naturals, printing], {})["print_rays"].py_func
    return object_code(function, signature)
