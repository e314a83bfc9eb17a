"""The errors and warnings that pylrs raises on purpose."""


class PylrsError(Exception):
    """Base of every error that pylrs raises on purpose."""


class InputError(PylrsError, ValueError):
    """An argument or a file is not valid. The message names the cause."""


class NotFullDimensionalError(InputError):
    """A set lies in a hyperplane, which `vrtoh` and `boundary_simplices` do not allow."""


class InfeasibleError(PylrsError):
    """An optimum or a point was asked of the empty set."""


class UnboundedError(PylrsError):
    """An optimum was asked of an objective that has no bound, or a centre of an unbounded set."""


class RoundoffError(PylrsError, ArithmeticError):
    """Rounding left a run in doubles unable to finish."""


class EndlessLoopError(RoundoffError):
    """Rounding sent the listing round the same bases again and again."""


class PivotLimitError(PylrsError):
    """A run was stopped at `max_pivots`."""


class TimeLimitError(PylrsError):
    """A run was stopped at `time_limit`."""


class MemoryBudgetError(PylrsError, MemoryError):
    """A method that keeps its result in memory has outgrown its budget."""


class MissingExtraError(PylrsError, ImportError):
    """An optional dependency is not installed. The message has the install command."""


class RoundoffWarning(UserWarning):
    """A result in doubles differs from the exact one by more than rounding."""


class FileWarning(UserWarning):
    """Part of a file was left out, or was read in one of two possible ways."""
