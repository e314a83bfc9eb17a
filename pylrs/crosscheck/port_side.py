"""Make a call of the port, and note everything that Octave's side notes."""

import ast
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from pylrs.arrays import Array
from pylrs.crosscheck.port_coverage import Probes
from pylrs.crosscheck.protocol import USES_GLOBALS, Call, Ending, Outcome, Step
from pylrs.errors import EndlessLoopError, NotFullDimensionalError, RoundoffError, UnboundedError
from pylrs.port import State, linalg
from pylrs.port.guards import LoopGuard
from pylrs.port.source import FUNCTIONS, PortCopy, Rewrite, repairs_if

_NOTHING = np.zeros((0, 0))


class _PivotLimit(Exception):
    pass


class _Lookout(LoopGuard):
    """Lets the run go on, so that it is compared as far as the listing's."""

    def __init__(self, alarm: Callable[[], None], function: str, state: State) -> None:
        super().__init__(function, state)
        self._alarm = alarm

    def count_visit(self) -> None:
        try:
            super().count_visit()
        except EndlessLoopError:
            self._alarm()


class PortSide:
    """A copy of the port, with its pivots, messages and random draws under watch."""

    def __init__(self, rewrite: Rewrite | None = None, repaired: bool = False) -> None:
        self.probes = Probes()

        def probed(function: str, tree: ast.Module) -> ast.Module:
            return self.probes(function, rewrite(function, tree) if rewrite else tree)

        self.port = PortCopy(probed, repairs_if(repaired))
        self.port.bind("pivot", partial(self._pivot, self.port["pivot"]))
        self.port.bind("disp", lambda message: self._messages.append(message))
        self.port.bind("LoopGuard", partial(_Lookout, lambda: setattr(self, "_loops", True)))
        self.port.bind("_hit", self.probes.hits.add)
        self.port.bind("_branch", self.probes.branch)
        self._messages: list[str] = []
        self._steps: list[Step] = []
        self._permutations: Iterator[Array] = iter(())
        self._pivot_limit, self._draws, self._loops = 0, 0, False

    def run(self, call: Call) -> Outcome:
        self._messages, self._steps, self._draws, self._loops = [], [], 0, False
        self._permutations, self._pivot_limit = iter(call.permutations), call.pivot_limit
        self.probes.hits.clear()
        ending: Ending = "returned"
        outputs, detail = [], ""
        try:
            outputs = [*map(_as_doubles, self._dispatch(call.function, call.arguments))]
        except _PivotLimit:
            ending = "pivot limit"
        except RoundoffError as error:
            ending = "index error" if "the listing fails here" in str(error) else "error"
            detail = str(error)
        except NotFullDimensionalError as error:
            ending, detail = "flat", str(error)
        except Exception as error:  # a fault of the port is a difference to show, not a crash
            ending, detail = "error", f"{type(error).__name__}: {error}"
        noted = self._messages, self._steps, self._draws, detail, self._loops
        return Outcome(ending, outputs, *noted)

    def inner_calls(self, call: Call, pivots: range) -> list[Call]:
        """The calls that the port makes while it has made so many pivots, as they return."""
        made: list[Call] = []

        def noting(function: str, body: Callable[..., Any], *given: Any, **options: Any) -> Any:
            arguments, wanted = tuple(_as_arguments(given)), len(self._steps) in pivots
            result = body(*given, **options)
            made.extend([replace(call, function=function, arguments=arguments)] * wanted)
            return result

        bodies = {function: self.port[function] for function in FUNCTIONS}
        for function, body in bodies.items():
            self.port.bind(function, partial(noting, function, body))
        self.run(call)
        for function, body in bodies.items():
            self.port.bind(function, body)
        return made

    def permutation(self, m: int) -> Array:
        self._draws += 1
        return np.asarray(next(self._permutations).astype(int) - 1)

    def _pivot(self, unwatched: Callable[..., Any], state: State, r: int, s: int) -> Any:
        if len(self._steps) == self._pivot_limit:
            raise _PivotLimit
        result = unwatched(state, r, s)
        self._steps.append(np.concatenate([state.Dictionary.ravel("F"), state.Basis, state.Nbasis]))
        return result

    def _dispatch(self, function: str, arguments: tuple[Array, ...]) -> tuple[Any, ...]:
        if function in USES_GLOBALS:
            state = State(*arguments[:3])
            result = _as_tuple(self.port[function](state, *(int(x.item()) for x in arguments[3:])))
            if function == "slctpivo" and result[1:2] == (None,):
                result = result[0], _NOTHING, *result[2:]
            return *result, state.Dictionary, state.Basis, state.Nbasis
        if function in ("run_htovr", "run_simplex"):
            initv = self.port["initvert"](*arguments[-2:], self)
            if initv.size == 0:
                return initv, _NOTHING, _NOTHING
            return initv, *self._dispatch(function.removeprefix("run_"), (*arguments, initv))
        if function in ("initvert", "vrtoh", "run_vrtoh"):
            return _as_tuple(self.port[function.removeprefix("run_")](*arguments, self))
        if function == "lrs":  # whole runs pass it the three matrices
            return _as_tuple(self.port["lrs"](State(*arguments)))
        if function in OWN_ALGEBRA:
            return (OWN_ALGEBRA[function](*arguments),)
        try:
            return _as_tuple(self.port[function](*arguments))
        except UnboundedError:
            if function != "simplex":
                raise
            return _NOTHING, _NOTHING  # the listing says that it is unbounded, and assigns nothing


def _as_tuple(result: Any) -> tuple[Any, ...]:
    if result is None:
        return ()
    return result if isinstance(result, tuple) else (result,)


def _as_doubles(output: Any) -> Array:
    """A cast must not hide that the port returned None, text or another kind of number."""
    array = np.asarray(output)
    if array.dtype.kind not in "biu" and array.dtype != float:
        raise TypeError(f"an output is {output!r}")
    return array.astype(float)


def _as_arguments(given: tuple[Any, ...]) -> Iterator[Array]:
    """As Octave takes them. The only column among the vectors is the b that follows H."""
    for position, value in enumerate(given):
        if isinstance(value, State):
            yield from _as_arguments((value.Dictionary, value.Basis[None], value.Nbasis[None]))
        elif not isinstance(value, PortSide):
            matrix = np.array(value, dtype=float, ndmin=2)
            is_b = np.ndim(value) == 1 and position == 1 and np.shape(given[0])[0] == len(value)
            is_b &= not (len(given) == 3 and np.ndim(given[2]) == 1)
            yield matrix.T if is_b else matrix


OWN_ALGEBRA: dict[str, Callable[..., Array]] = {
    "inv": linalg.inv,
    "mtimes": linalg.mtimes,
    "mldivide": lambda A, b: linalg.mldivide(A, b.ravel()),
}
