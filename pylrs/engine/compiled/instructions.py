"""Machine instructions that Numba does not offer: unsigned words and their carries.

Words are held as int64 throughout, because Numba turns a mix of signed and unsigned into a
float. Whatever may wrap round, or needs the unsigned reading, goes through a function here.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

WORD = ir.IntType(64)
PAIR, TRIPLE = types.UniTuple(types.int64, 2), types.UniTuple(types.int64, 3)

Emit = Callable[..., Any]


def instruction(signature: Callable[..., Any]) -> Callable[[Emit], Any]:
    """Turn `emit(builder, *values)` into a function that compiled code can call.

    `signature` maps the types of the arguments to a Numba signature.
    """

    def define(emit: Emit) -> Any:
        def generate(context: Any, builder: Any, typed: Any, arguments: Any) -> Any:
            result = emit(builder, *arguments)
            if isinstance(result, tuple):
                return context.make_tuple(builder, typed.return_type, result)
            return context.get_dummy_value() if result is None else result

        # Numba reads the number of arguments from the typing function.
        typers = [
            lambda _, a: (signature(a), generate),
            lambda _, a, b: (signature(a, b), generate),
            lambda _, a, b, c: (signature(a, b, c), generate),
            lambda _, a, b, c, d: (signature(a, b, c, d), generate),
            lambda _, a, b, c, d, e: (signature(a, b, c, d, e), generate),
        ]
        return intrinsic(typers[emit.__code__.co_argcount - 2])

    return define


def on_words(result: Any = types.int64) -> Callable[[Emit], Any]:
    return instruction(lambda *arguments: result(*[types.int64] * len(arguments)))


def _join(builder: Any, words: list[Any], count: int) -> Any:
    wide = ir.IntType(64 * count)
    value = builder.zext(words[0], wide)
    for k, word in enumerate(words[1:], 1):
        value = builder.or_(value, builder.shl(builder.zext(word, wide), wide(64 * k)))
    return value


def _split(builder: Any, value: Any) -> tuple[Any, ...]:
    shifts = range(0, value.type.width, 64)
    return tuple(builder.trunc(builder.lshr(value, value.type(k)), WORD) for k in shifts)


def _product(builder: Any, a: Any, b: Any) -> Any:
    return builder.mul(_join(builder, [a], 2), _join(builder, [b], 2))


@on_words()
def times(builder: Any, a: Any, b: Any) -> Any:
    return builder.mul(a, b)


@on_words()
def minus(builder: Any, a: Any, b: Any) -> Any:
    return builder.sub(a, b)


@on_words()
def quotient(builder: Any, a: Any, b: Any) -> Any:
    return builder.udiv(a, b)


@on_words(types.boolean)
def below(builder: Any, a: Any, b: Any) -> Any:
    return builder.icmp_unsigned("<", a, b)


@on_words(PAIR)
def multiply_add(builder: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """Return the low and high words of a b + c + d."""
    partial = builder.add(_product(builder, a, b), _join(builder, [c], 2))
    return _split(builder, builder.add(partial, _join(builder, [d], 2)))


@on_words(TRIPLE)
def accumulate(builder: Any, low: Any, middle: Any, high: Any, a: Any, b: Any) -> Any:
    """Add a b to a sum of three words."""
    product = builder.zext(_product(builder, a, b), ir.IntType(192))
    return _split(builder, builder.add(_join(builder, [low, middle, high], 3), product))


def unrolled_combination(limbs: int) -> Any:
    """Emit `limbs.combine` as straight-line code, since LLVM does not unroll its nested loops."""

    @instruction(lambda *pointers: types.void(*pointers))
    def combine(builder: Any, result: Any, p: Any, a: Any, f: Any, c: Any) -> None:
        def word(pointer: Any, k: int) -> Any:
            return builder.load(builder.gep(pointer, [WORD(k)]))

        wide = ir.IntType(192)
        total = wide(0)
        for k in range(limbs):
            for x, y, i in [(x, y, i) for i in range(k + 1) for x, y in ((p, a), (f, c))]:
                product = _product(builder, word(x, i), word(y, k - i))
                total = builder.add(total, builder.zext(product, wide))
            builder.store(builder.trunc(total, WORD), builder.gep(result, [WORD(k)]))
            total = builder.lshr(total, wide(64))

    return combine


@on_words()
def funnel(builder: Any, low: Any, high: Any, shift: Any) -> Any:
    """Return the low word of (high, low) >> shift, for a shift below 64."""
    kind = ir.FunctionType(WORD, [WORD] * 3)
    return builder.call(
        builder.module.declare_intrinsic("llvm.fshr", [WORD], kind), [high, low, shift]
    )


@on_words()
def trailing_zeros(builder: Any, a: Any) -> Any:
    return builder.cttz(a, ir.IntType(1)(0))


@on_words()
def ones(builder: Any, a: Any) -> Any:
    return builder.ctpop(a)


@on_words()
def call_back(builder: Any, address: Any, a: Any, b: Any) -> Any:
    kind = ir.FunctionType(WORD, [WORD, WORD])
    return builder.call(builder.inttoptr(address, kind.as_pointer()), [a, b])


def table_of_pointers(arrays: Any, hold_doubles: list[bool]) -> Any:
    """Return an instruction that reads a named tuple of pointers from a table of addresses."""
    pointers = [types.CPointer(types.float64 if flag else types.int64) for flag in hold_doubles]

    @instruction(lambda table: types.NamedTuple(pointers, arrays)(table))
    def unpack(builder: Any, table: Any) -> Any:
        kinds = [(ir.DoubleType() if flag else WORD).as_pointer() for flag in hold_doubles]
        addresses = (builder.load(builder.gep(table, [WORD(k)])) for k in range(len(kinds)))
        return tuple(map(builder.inttoptr, addresses, kinds))

    return unpack


@on_words()
def word_length(builder: Any, a: Any) -> Any:
    return builder.sub(WORD(64), builder.ctlz(a, ir.IntType(1)(0)))


@on_words(types.float64)
def unsigned_float(builder: Any, a: Any) -> Any:
    return builder.uitofp(a, ir.DoubleType())


@instruction(lambda _: types.int64(types.float64))
def float_bits(builder: Any, a: Any) -> Any:
    return builder.bitcast(a, WORD)


@on_words()
def signed_cross(builder: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """Return the sign of a b - c d, for signed words."""
    a, b, c, d = (builder.sext(x, ir.IntType(128)) for x in (a, b, c, d))
    products = builder.mul(a, b), builder.mul(c, d)
    return builder.sub(*(builder.zext(builder.icmp_signed(op, *products), WORD) for op in "><"))


@instruction(lambda pointer, _: pointer(pointer, types.int64))
def offset(builder: Any, pointer: Any, count: Any) -> Any:
    return builder.gep(pointer, [count])


@instruction(lambda pointer, _: types.void(pointer, types.int64))
def store_word(builder: Any, pointer: Any, word: Any) -> None:
    builder.store(word, builder.bitcast(pointer, WORD.as_pointer()), align=1)


def word_inverse(odd: int) -> int:
    """Return the inverse modulo 2^64.

    Each Newton step doubles the five bits that the start has right.
    """
    inverse: int = times(3, odd) ^ 2
    for _ in range(4):
        inverse = times(inverse, minus(2, times(odd, inverse)))
    return inverse


def add_scaled(target: Any, at: int, source: Any, start: int, factor: float, count: int) -> None:
    for i in range(count):
        target[at + i] += factor * source[start + i]


def add_squares(target: Any, source: Any, start: int, count: int) -> None:
    for i in range(count):
        target[i] += source[start + i] * source[start + i]
