"""Make a call of the port, and note everything that Octave's side notes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from pylrs.arrays import Array
from pylrs.crosscheck.protocol import USES_GLOBALS, Call, Ending, Outcome, Step
from pylrs.errors import EndlessLoopError, NotFullDimensionalError, RoundoffError, UnboundedError
from pylrs.port import State, linalg
from pylrs.port.source import PortCopy, Rewrite

_NOTHING = np.zeros((0, 0))


class _PivotLimit(Exception):
    pass


class PortSide:
    """A copy of the port, with its pivots, messages and random draws under watch."""

    def __init__(self, rewrite: Rewrite | None = None) -> None:
        self.port = PortCopy(rewrite)
        self._unwatched_pivot = self.port["pivot"]
        self.port.bind("pivot", self._pivot)
        self.port.bind("disp", lambda message: self._messages.append(message))
        self._messages: list[str] = []
        self._steps: list[Step] = []
        self._permutations: Iterator[Array] = iter(())
        self._pivot_limit = self._draws = 0

    def run(self, call: Call) -> Outcome:
        self._messages, self._steps, self._draws = [], [], 0
        self._permutations, self._pivot_limit = iter(call.permutations), call.pivot_limit
        ending: Ending = "returned"
        outputs, detail = [], ""
        try:
            outputs = [
                _NOTHING if value is None else np.asarray(value, dtype=float)
                for value in self._dispatch(call.function, call.arguments)
            ]
        except _PivotLimit:
            ending = "pivot limit"
        except EndlessLoopError:
            ending = "endless"
        except RoundoffError:
            ending = "index error"
        except NotFullDimensionalError as error:
            ending, detail = "flat", str(error)
        except Exception as error:  # a fault of the port is a difference to show, not a crash
            ending, detail = "error", f"{type(error).__name__}: {error}"
        return Outcome(ending, outputs, self._messages, self._steps, self._draws, detail)

    def permutation(self, m: int) -> Array:
        self._draws += 1
        return np.asarray(next(self._permutations).astype(int) - 1)

    def _pivot(self, state: State, r: int, s: int) -> None:
        if len(self._steps) == self._pivot_limit:
            raise _PivotLimit
        self._unwatched_pivot(state, r, s)
        self._steps.append(np.concatenate([state.Dictionary.ravel("F"), state.Basis, state.Nbasis]))

    def _dispatch(self, function: str, arguments: tuple[Array, ...]) -> tuple[Any, ...]:
        if function in USES_GLOBALS:
            state = State(*arguments[:3])
            result = self.port[function](state, *(int(x.item()) for x in arguments[3:]))
            return *_as_tuple(result), state.Dictionary, state.Basis, state.Nbasis
        if function in ("run_htovr", "run_simplex"):
            initv = self.port["initvert"](*arguments[-2:], self)
            if initv.size == 0:
                return initv, None, None
            return initv, *self._dispatch(function.removeprefix("run_"), (*arguments, initv))
        if function in ("initvert", "vrtoh", "run_vrtoh"):
            return _as_tuple(self.port[function.removeprefix("run_")](*arguments, self))
        if function in OWN_ALGEBRA:
            return (OWN_ALGEBRA[function](*arguments),)
        with suppress(UnboundedError):
            return _as_tuple(self.port[function](*arguments))
        return None, None  # the listing says that it is unbounded, and assigns nothing


def _as_tuple(result: Any) -> tuple[Any, ...]:
    if result is None:
        return ()
    return result if isinstance(result, tuple) else (result,)


OWN_ALGEBRA: dict[str, Callable[..., Array]] = {
    "inv": linalg.inv,
    "mtimes": linalg.mtimes,
    "mldivide": lambda A, b: linalg.mldivide(A, b.ravel()),
}
