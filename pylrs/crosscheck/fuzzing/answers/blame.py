"""Decide whether a wrong answer is the code's own fault, or may be that of rounding."""

from dataclasses import replace

import numpy as np

from pylrs.caching import cached_property
from pylrs.crosscheck.bitwise.port_side import PortSide
from pylrs.crosscheck.fuzzing.answers.guarded import GuardedOctave
from pylrs.crosscheck.fuzzing.answers.ordinary_inputs import unusual
from pylrs.crosscheck.fuzzing.answers.robust_inputs import exact_calls
from pylrs.crosscheck.fuzzing.answers.robustness import is_robust
from pylrs.crosscheck.fuzzing.answers.verdicts import judged
from pylrs.crosscheck.fuzzing.judge import Judge
from pylrs.crosscheck.mcode.signatures import FOREIGN
from pylrs.crosscheck.octave.calls import Call, Outcome

_STARTS = 5


class Blame:
    def __init__(self, octave: GuardedOctave) -> None:
        self._octave = octave
        self._rounds: dict[str, bool] = {}

    def may_fall_on(self, call: Call) -> bool:
        """Tell whether the input is robust for this code or, for a foreign function, ordinary."""
        if call.function in FOREIGN:
            return not unusual(call)
        return is_robust(call) and not self.is_excused_by_its_rounding(call)

    def is_excused_by_its_rounding(self, call: Call) -> bool:
        """Tell whether the code rounds where it need not, and the input is not robust against that.

        Code does so if it divides rows by their length, for example, or inverts by QR.
        """
        if call.function in FOREIGN or is_robust(call, even_if_rounded=True):
            return False
        if call.function not in self._rounds:
            outcomes = self._octave.run(exact_calls(call.function), most_stops=1)
            self._rounds[call.function] = any(_has_noise(call.function, x) for x in outcomes)
        return self._rounds[call.function]

    def is_confirmed(self, judge: Judge) -> bool:
        """Test the claim that an input is robust: the published and the repaired code get it right.

        This is slow, so it is done only once an answer is found wrong.
        """
        call = judge.call
        if call.function in FOREIGN:
            return True
        starts = range(_STARTS if call.permutations.size and not call.origin else 1)
        calls = [replace(call, permutations=np.roll(call.permutations, k, -1)) for k in starts]
        outcomes = (port.run(each) for each in calls for port in self._ports)
        return all(judged(judge, outcome).verdict == "right" for outcome in outcomes)

    @cached_property
    def _ports(self) -> tuple[PortSide, PortSide]:
        return PortSide(), PortSide(repaired=True)


def _has_noise(function: str, outcome: Outcome) -> bool:
    """Tell whether a result that should be a short binary fraction misses one by rounding alone."""
    if outcome.ending != "returned":
        return False
    numbers = outcome.outputs[1 if function in ("run_htovr", "run_simplex") else 0]
    with np.errstate(all="ignore"):
        if function.endswith("vrtoh"):  # A facet may have any scale.
            b = outcome.outputs[1]
            numbers = np.column_stack([numbers, b.ravel()]) if b.size == len(numbers) else numbers
            numbers = numbers / abs(numbers).max(axis=1, keepdims=True, initial=0)
        errors = abs(numbers - np.round(numbers * 1024) / 1024)
    return bool(np.any((errors > 0) & (errors < 1e-14)))
