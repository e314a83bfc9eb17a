"""The results of a set, which are computed on first use and cannot be changed."""

from typing import TYPE_CHECKING, NoReturn, TypeVar

import numpy as np

from pylrs.caching import cached_property
from pylrs.numeric.arrays import Array, frozen

T = TypeVar("T")


class result_property(cached_property[T]):
    """A cached property that refuses assignment, and whose arrays are read-only."""

    def _value(self, instance: object) -> "_Guarded":
        return _Guarded(self.func(instance))

    if not TYPE_CHECKING:  # The base class has the precise types.

        def __get__(self, instance: object, owner: type | None = None) -> object:
            if instance is None:
                return self
            return (vars(instance).get(self.attrname) or self._computed(instance)).value()

    def __set__(self, instance: object, value: object = None) -> NoReturn:
        raise AttributeError(f"{self.attrname} cannot be changed, since a set never changes")

    __delete__ = __set__


class _Guarded:
    """Hands out views of the arrays in a result.

    NumPy lets anyone assign to the `shape` of a read-only array, so such a view is replaced.
    """

    def __init__(self, result: object) -> None:
        self._value = result
        parts = result if isinstance(result, tuple) else (result,)
        self._arrays = [frozen(x.copy()) for x in parts if isinstance(x, np.ndarray)]
        self._views: list[Array] = []

    def value(self) -> object:
        if [*map(_layout, self._views)] != [*map(_layout, self._arrays)]:
            self._views = views = [array.view() for array in self._arrays]
            self._value = tuple(views) if isinstance(self._value, tuple) else views[0]
        return self._value


def _layout(array: Array) -> object:
    return array.shape, array.strides, array.dtype
