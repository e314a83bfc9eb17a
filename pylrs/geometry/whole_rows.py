"""Rows that were computed in whole numbers, and become Fractions only if someone reads them."""

from collections.abc import Iterator, Sequence
from typing import Any

from pylrs.caching import cached_property
from pylrs.engine.results import as_row
from pylrs.formats.description import Row
from pylrs.numeric.homogeneous import Vector


class WholeRows(Sequence[Row]):
    def __init__(self, vectors: list[Vector], are_generators: bool) -> None:
        self.vectors, self._are_generators = vectors, are_generators

    @cached_property
    def _rows(self) -> list[Row]:
        return [as_row(vector, self._are_generators) for vector in self.vectors]

    def __len__(self) -> int:
        return len(self.vectors)

    def __getitem__(self, i: Any) -> Any:
        return self._rows[i]

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)
