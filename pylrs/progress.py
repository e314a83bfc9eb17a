"""Progress bars: on standard error, only on a terminal, and only once a task proves long."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class _Hidden:
    def update(self, steps: int = 1) -> None:
        pass


@contextmanager
def progress_bar(title: str, total: int | None, unit: str) -> Iterator[Any]:
    if not sys.stderr.isatty():
        yield _Hidden()  # and tqdm is never imported
        return
    from tqdm import tqdm

    with tqdm(desc=title, total=total, unit=f" {unit}", delay=1, leave=False) as bar:
        yield bar
