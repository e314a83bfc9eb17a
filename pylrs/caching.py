"""Properties that are computed once for each object, without holding up any other object."""

import functools
import threading
from typing import TYPE_CHECKING, Any, TypeVar

T = TypeVar("T")

_in_progress: dict[tuple[int, str], threading.RLock] = {}


class cached_property(functools.cached_property[T]):
    """Like Python's own, but a second thread waits only for the same property of the same object.

    In Python 3.11 all objects of a class share one lock, and later versions have none.
    """

    def _value(self, instance: object) -> Any:
        return self.func(instance)

    def _computed(self, instance: object) -> Any:
        name, values = str(self.attrname), vars(instance)
        key = id(instance), name
        with _in_progress.setdefault(key, threading.RLock()):
            try:
                if name not in values:
                    values[name] = self._value(instance)
                return values[name]
            finally:
                _in_progress.pop(key, None)

    if not TYPE_CHECKING:  # The base class has the precise types.

        def __get__(self, instance: object, owner: type | None = None) -> Any:
            return self if instance is None else self._computed(instance)
