"""What the user allows a conversion: its method, cores and memory."""

from dataclasses import dataclass
from typing import Any

from pylrs.caching import cached_property
from pylrs.engine.machine import cores, free_bytes
from pylrs.errors import InputError

AUTO, REVERSE_SEARCH, DOUBLE_DESCRIPTION = METHODS = "auto", "reverse-search", "double-description"
MAX_WORKERS = 1024


@dataclass(frozen=True)
class Limits:
    workers: int | None = None
    client: Any = None
    method: str = AUTO
    memory: int | None = None

    def __post_init__(self) -> None:
        workers, memory = self.workers, self.memory
        if workers is not None and not (
            hasattr(workers, "__index__") and 0 < workers <= MAX_WORKERS
        ):
            raise InputError(
                f"workers must be a whole number from 1 to {MAX_WORKERS}, not {workers!r}"
            )
        if memory is not None and not (hasattr(memory, "__index__") and memory > 0):
            raise InputError(f"memory must be a whole number of bytes, not {memory!r}")
        if self.method not in METHODS:
            raise InputError(f"unknown method {self.method!r}; choose from {', '.join(METHODS)}")
        if self.client is not None and self.method == DOUBLE_DESCRIPTION:
            raise InputError("double description runs on one machine, not on a cluster")

    @cached_property
    def threads(self) -> int:
        return self.workers or cores()

    @cached_property
    def bytes(self) -> int:
        return self.memory or free_bytes() // 2
