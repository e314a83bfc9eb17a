"""Check what certificate.json claims of polyhedron.ine and polyhedron.ext: python check.py [FOLDER]

A row (b, a) says b + a.x >= 0. A generator (1, x) is a point, and (0, x) is a ray. So a generator
satisfies a row if their product is not negative. The rows cut out a cone K, the generators span a
cone C, and if K = C then the two files describe the same set. The proof is in docs/certificates.md
of pylrs, and the docstrings follow it. Nothing in the certificate is trusted.
"""

import gc
import json
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from math import gcd, lcm
from operator import mul
from pathlib import Path
from typing import Any, NamedTuple

Vector = list[int]
OTHER = {"ine": "ext", "ext": "ine"}


class Refusal(Exception):
    pass


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Refusal(failure)


class File(NamedTuple):
    """Vectors count from 1. Number 0 is the row 1 >= 0, or the apex of a cone, or else zero."""

    vectors: list[Vector]
    linearity: set[int]


def read(folder: Path, side: str) -> File:
    head, body = (folder / f"polyhedron.{side}").read_text("ascii").split("begin\n")
    (kind, *listed), (sizes, *lines, end) = head.split(), body.splitlines()
    (count, size, _), linearity = sizes.split(), {int(i) for i in listed[2:]}
    vectors = [whole(line.split()) for line in lines]
    frame = [kind, *listed[:2], end, int(count)]
    name = "H-representation" if side == "ine" else "V-representation"
    declared = ["linearity", str(len(linearity))] if listed else []
    require(frame == [name, *declared, "end", len(vectors)], f"the .{side} file is malformed")
    require(0 < int(size) < 10**4 and all(len(v) == int(size) for v in vectors), "a row's length")
    require(all(0 < i <= len(vectors) for i in linearity), "a linearity names no row")
    if side == "ext":
        leads = [(v[0], i in linearity) for i, v in enumerate(vectors, 1)]
        require(all(t == 0 or (t > 0 and not is_line) for t, is_line in leads), "a bad generator")
        if not vectors or any(t for t, _ in leads):
            return File([[0] * int(size), *vectors], linearity | {0})
    return File([[1] + [0] * (int(size) - 1), *vectors], linearity)


def whole(words: Iterable[str]) -> Vector:
    """Rationals, times their least common denominator."""
    ratios = [(int(top), int(low or 1)) for top, _, low in (w.partition("/") for w in words)]
    denominator = lcm(*[low for _, low in ratios])
    return [top * (denominator // low) for top, low in ratios]


def dot(u: Sequence[int], v: Sequence[int]) -> int:
    return sum(map(mul, u, v))


def satisfies(vector: Vector, file: File) -> bool:
    products = enumerate(dot(vector, v) for v in file.vectors)
    return all(x == 0 if i in file.linearity else x >= 0 for i, x in products)


def rank(vectors: list[Vector]) -> int:
    found = 0
    while vectors := [v for v in vectors if any(v)]:
        pivot, found = vectors.pop(), found + 1
        j = next(j for j, x in enumerate(pivot) if x)
        vectors = [[pivot[j] * x - v[j] * y for x, y in zip(v, pivot)] for v in vectors]
        vectors = [[x // divisor for x in v] for v in vectors if (divisor := gcd(*v))]
    return found


def members(bits: int) -> Iterable[int]:
    """A set of vectors is a whole number, with one bit for each."""
    return (i for i, digit in enumerate(reversed(f"{bits:b}")) if digit == "1")


def common(sets: Sequence[int], chosen: int, start: int = -1) -> int:
    for i in members(chosen):
        start &= sets[i]
    return start


def zero_sets(files: dict[str, File]) -> dict[str, list[int]]:
    """Step 1: no product is negative. Gives each vector the set of those on which it is zero."""
    short, long = sorted(files, key=lambda side: len(files[side].vectors))
    few, many = files[short].vectors, files[long].vectors
    largest = [max(max(map(abs, v)) for v in vectors) for vectors in (few, many)]
    # The products of a vector with all of the few are the digits, of `width` bytes, of one number.
    # Half the base is added to each, so a digit's top bit is set if its product is not negative.
    width = (len(few[0]) * largest[0] * largest[1]).bit_length() // 8 + 1
    columns = [sum(x << 8 * width * i for i, x in enumerate(column)) for column in zip(*few)]
    ones = sum(1 << 8 * width * i for i in range(len(few)))
    tops, table = ones << 8 * width - 1, bytearray()
    for number, vector in enumerate(many):
        digits = tops + dot(vector, columns)
        require(digits & tops == tops, f"row {number} of the .{long} file conflicts with the other")
        table += (tops & ~(digits - ones)).to_bytes(width * len(few), "little")[width - 1 :: width]
    marks, n = table.replace(b"\x00", b"0").replace(b"\x80", b"1"), len(few)
    return {
        short: [int(marks[i::n][::-1], 2) for i in range(n)],
        long: [int(marks[i : i + n][::-1], 2) for i in range(0, len(marks), n)],
    }


def check_weights(file: File, numbers: Sequence[int], words: list[str], least: int) -> None:
    """Step 2: vectors that sum to zero with positive weights hold in both senses."""
    weights, vectors = whole(words), [file.vectors[i] for i in numbers]
    signed = [w for i, w in zip(numbers, weights, strict=True) if i not in file.linearity]
    require(all(w >= least for w in signed), "a weight is too small")
    require(not any(dot(weights, column) for column in zip(*vectors)), "the weighted sum is not 0")


def odd(collections: Iterable[Iterable[Any]]) -> set[Any]:
    """What occurs in an odd number of them."""
    found: set[Any] = set()
    for each in collections:
        found.symmetric_difference_update(each)
    return found


class Simplices:
    """A cell is a simplex: a tuple of vertices."""

    def __init__(self, listed: list[Any], is_vertex: Callable[[Any], bool], size: int) -> None:
        require(all(len(s) <= size and all(map(is_vertex, s)) for s in listed), "a bad simplex")
        self.top: set[Any] = {tuple(sorted(set(simplex))) for simplex in listed}
        self.empty: Any = ()

    def boundary(self, cell: Any) -> Iterable[Any]:
        return combinations(cell, len(cell) - 1)

    def vertices(self, cell: Any) -> int:
        return sum([1 << v for v in cell])


class Pyramids:
    """A cell joins an apex to each simplex of some earlier cells. Cell 0 is the empty simplex."""

    def __init__(
        self, listed: list[Any], is_vertex: Callable[[Any], bool], own: list[int], walls: list[int]
    ) -> None:
        self.own, self.walls, self.empty = own, walls, 0
        self.numbers: dict[tuple[int, frozenset[int]], int] = {}
        self.cells = [(0, frozenset[int](), (1 << len(walls)) - 1)]
        self.boundaries = {0: frozenset[int]()}
        made = [0]
        for apex, *bases in listed:
            are_earlier = all(type(i) is int and 0 <= i < len(made) for i in bases)
            require(is_vertex(apex) and are_earlier, "a bad pyramid")
            made.append(self.cell(apex, frozenset([made[i] for i in bases])))
        self.top = {made[-1]}

    def cell(self, apex: int, bases: frozenset[int]) -> int:
        """Equal cells get the same number. Each knows the walls on which all of it lies."""
        if (number := self.numbers.setdefault((apex, bases), len(self.cells))) == len(self.cells):
            walls = self.own[apex]
            for base in bases:
                walls &= self.cells[base][2]
            self.cells.append((apex, bases, walls))
        return number

    def boundary(self, cell: Any) -> Iterable[Any]:
        """The bases, and the apex joined to their boundary. That is grouped by its walls."""
        if cell not in self.boundaries:
            (apex, bases, _), groups = self.cells[cell], defaultdict(list)
            for ridge in odd([self.boundary(base) for base in bases]):
                groups[self.cells[ridge][2] & self.own[apex]].append(ridge)
            require(len(groups) <= len(self.walls), "a pyramid has more sides than there are walls")
            self.boundaries[cell] = bases ^ {self.cell(apex, frozenset(x)) for x in groups.values()}
        return self.boundaries[cell]

    def vertices(self, cell: Any) -> int:
        """With any others that lie on the same walls."""
        return common(self.walls, self.cells[cell][2])


def descend(chain: Simplices | Pyramids, face: int, own: list[int], walls: list[int]) -> int:
    """Step 3: the cells cover the cone an odd number of times. Returns the number of steps.

    If their boundary lies on the walls of a face, they cover all of it with the same parity, and
    that is also the parity with which their boundary covers any one of its facets.
    """
    cells, proper, steps = chain.top, face, 0
    while face:
        boundary = {cell: chain.vertices(cell) & proper for cell in odd(map(chain.boundary, cells))}
        parts, whole_face = {wall & face for wall in walls} - {face}, common(own, face)
        on_walls = (x in parts or common(own, x) != whole_face for x in boundary.values())
        require(all(on_walls), "the cells have a boundary inside the cone, so they leave a gap")
        face, steps = max(parts, key=int.bit_count), steps + 1
        cells = {cell for cell, vertices in boundary.items() if vertices & face == vertices}
    require(cells == {chain.empty}, "the cells cover the cone an even number of times")
    return steps


def check_minimal(file: File, flat: list[int], zeros: list[int]) -> None:
    """Step 4: the linearity is declared and independent, and no zero set lies within another."""
    declared = [file.vectors[i] for i in file.linearity - {0}]
    require(set(flat) <= file.linearity, "not minimal: a linearity is not declared")
    require(rank(declared) == len(declared), "not minimal: the linearity is dependent")
    proper = [x for i, x in enumerate(zeros) if i not in file.linearity]
    require(len(set(proper)) == len(proper), "not minimal: two rows say the same")
    proper.sort(key=int.bit_count, reverse=True)
    larger = {x.bit_count(): k for k, x in reversed([*enumerate(proper)])}  # So many are larger.
    holders = [0] * max(proper, default=0).bit_length()
    for k, x in enumerate(proper[: max(larger.values(), default=0)]):
        for j in members(x):
            holders[j] |= 1 << k
    for i, x in enumerate(zeros):
        if i and i not in file.linearity and (count := larger[x.bit_count()]):
            require(not common(holders, x, (1 << count) - 1), f"not minimal: row {i} is redundant")


def check_same(files: dict[str, File], claim: dict[str, Any]) -> None:
    zeros, size, ranks = zero_sets(files), len(files["ine"].vectors[0]), 0
    flat: dict[str, list[int]] = {}
    for side, file in files.items():
        everything = (1 << len(zeros[OTHER[side]])) - 1
        flat[side] = [i for i, x in enumerate(zeros[side]) if x == everything]
        require(file.linearity <= set(flat[side]), f"a linearity of the .{side} file does not hold")
        check_weights(file, flat[side], claim["weights"][side], least=1)
        ranks += rank([file.vectors[i] for i in flat[side]])
    side = claim["vertices"]  # By duality either file may give the vertices. The other gives walls.
    own, walls, excluded = zeros[side], zeros[OTHER[side]], set(flat[side])

    def is_vertex(v: Any) -> bool:
        return type(v) is int and 0 <= v < len(own) and v not in excluded

    chain = (
        Simplices(claim["simplices"], is_vertex, size)
        if "simplices" in claim
        else Pyramids(claim["pyramids"], is_vertex, own, walls)
    )
    steps = descend(chain, (1 << len(own)) - 1 - sum(1 << i for i in excluded), own, walls)
    require(ranks + steps == size, "the two sets differ in their dimension or their lines")
    for side in claim["minimal"]:
        check_minimal(files[side], flat[side], zeros[side])


def check(folder: Path) -> str:
    """What has been proved."""
    ine, ext = (files := {side: read(folder, side) for side in OTHER}).values()
    claim = json.loads((folder / "certificate.json").read_bytes())
    require(
        (claim["format"], claim["format_version"]) == ("pylrs-certificate", 1), "another format"
    )
    require(len(ine.vectors[0]) == len(ext.vectors[0]), "the files differ in their coordinates")
    if claim["claim"] == "outside":
        i, j = (range(len(files[side].vectors)).index(claim[side]) for side in OTHER)
        product = dot(ine.vectors[i], ext.vectors[j])
        is_linear = i in ine.linearity or j in ext.linearity
        require(product < 0 or (product and is_linear), "the generator satisfies the row")
        return f"The sets differ: row {j} of polyhedron.ext violates row {i} of polyhedron.ine."
    if claim["claim"] == "missing":
        point, row = whole(claim["point"]), whole(claim["row"])
        require(len(point) == len(row) == len(ine.vectors[0]) and point[0], "a bad point or row")
        require(satisfies(point, ine), "the point is not in polyhedron.ine")
        require(satisfies(row, ext), "the row does not hold on polyhedron.ext")
        require(dot(point, row) < 0, "the point satisfies the row")
        x, a = (" ".join(claim[name]) for name in ("point", "row"))
        return f"The sets differ: the .ine has the point {x}, and the .ext obeys the row {a}."
    if claim["claim"] == "empty":
        check_weights(ine, range(len(ine.vectors)), claim["weights"], least=0)
        require(whole(claim["weights"])[0] and len(ext.vectors) == 1, "the sets are not both empty")
        require(all(len(files[side].vectors) <= 2 for side in claim["minimal"]), "not minimal")
    else:
        require(claim["claim"] == "same", "an unknown claim")
        check_same(files, claim)
    counts = [f"polyhedron.{side} ({len(files[side].vectors) - 1} rows)" for side in files]
    minimal = "".join(f" polyhedron.{side} is minimal." for side in claim["minimal"])
    return f"{counts[0]} and {counts[1]} are the same set.{minimal}"


if __name__ == "__main__":
    gc.disable()  # Looking for cycles among millions of cells would double the time.
    sys.set_int_max_str_digits(200_000)
    sys.setrecursionlimit(25_000)
    try:
        print("Proved.", check(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent))
    except Refusal as failure:
        sys.exit(f"NOT proved: {failure}")
    except Exception as error:  # Whatever goes wrong, nothing has been proved.
        sys.exit(f"NOT proved: a file is malformed ({type(error).__name__}: {error!s:.200})")
