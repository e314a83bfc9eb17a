"""The engine against lrs on random degenerate inputs: python -m compare.against_lrs [COUNT]"""

import io
import random
import sys
from fractions import Fraction

from compare import peers
from pylrs.engine.limits import METHODS, Limits
from pylrs.formats.description import Description
from pylrs.geometry.representation import Representation
from pylrs.streaming import output


def degenerate(seed: int) -> Description:
    """Tiny entries, so that ties, repeats, hidden equations, lines and empty sets are common."""
    rng = random.Random(seed)
    kind, d, spread = rng.choice("HV"), rng.randint(1, 6), rng.choice([1, 1, 2, 3])
    leads = rng.choice([[1], [0, 1], [0, 1, 1, 2], [-1, 0, 1, 1, 2, 3] if kind == "H" else [1]])
    rows = [
        (rng.choice(leads), *(rng.randint(-spread, spread) for _ in range(d)))
        for _ in range(rng.randint(1, 3 * d + 2))
    ]
    for _ in range(rng.choice([0, 0, 1, 2])):
        row = rng.choice(rows)
        factor = rng.choice([1, -1, Fraction(2, 3)]) if kind == "H" or not row[0] else 1
        rows.insert(rng.randrange(len(rows)), tuple(factor * x for x in row))
    if kind == "V":
        rows = [(min(row[0], 1), *row[1:]) for row in rows] + [(1, *rng.choice(rows)[1:])]
    eligible = [i for i, row in enumerate(rows) if any(row[1:]) and (kind == "H" or not row[0])]
    linearity = rng.sample(eligible, min(len(eligible), rng.choice([0, 0, 0, 1, 2])))
    return Description(kind, d + 1, rows, frozenset(linearity))


def engine(given: Description, method: str = "auto") -> tuple[set, set]:
    P, out = Representation(given, Limits(method=method)), io.BytesIO()
    output.write(P, out)
    rows, linearity = peers.read_result(out.getvalue().decode())
    result = peers.canonical(P.other_kind, rows, linearity)
    if tuple(map(len, result)) != (len(rows), len(linearity)):
        raise AssertionError("the engine wrote a repeated or trivial row")
    return result


def main(count: int) -> int:
    inputs = enumerate(map(degenerate, range(count)))
    differing = [
        seed
        for seed, given in inputs
        if [engine(given, m) for m in METHODS] != [peers.lrs(given)] * len(METHODS)
    ]
    print(f"{count - len(differing)} of {count} agree with lrs by each method; not: {differing}")
    return bool(differing)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 2000))
