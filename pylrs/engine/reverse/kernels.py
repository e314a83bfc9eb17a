"""The compiled forms of the search, as the loader needs to know them."""

from functools import cache

from pylrs.engine.compiled.loader import Kernel
from pylrs.engine.reverse.layout import ARRAYS

WIDTHS = (32, *range(64, 1536, 64), *range(1536, 3072, 128), *range(3072, 6145, 512))
"""In bits. Beyond the last one the search runs on Python's integers."""

_RECIPES = "pylrs.engine.reverse.recipes"

PRINTER = Kernel("printer", f"{_RECIPES}:printer", pointers=3, numbers=4)


@cache
def search_kernel(bits: int) -> Kernel:
    return Kernel(str(bits), f"{_RECIPES}:search_at:{bits}", pointers=ARRAYS + 1, numbers=0)
