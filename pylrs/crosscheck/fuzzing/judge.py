"""Judge what a function returns for a polyhedron, by the exact engine. Order and scale are free."""

from fractions import Fraction

import numpy as np

from pylrs.caching import cached_property
from pylrs.catalog import answers
from pylrs.catalog.matching import (
    TOLERANCE,
    compare_facets,
    compare_generators,
    counts_of,
    in_doubles,
)
from pylrs.crosscheck.mcode.signatures import TO_FACETS, TO_VERTICES
from pylrs.crosscheck.octave.calls import Call
from pylrs.errors import InfeasibleError, UnboundedError
from pylrs.linalg.dense import matrix
from pylrs.numeric.arrays import Array, as_array
from pylrs.numeric.rational import primitive
from pylrs.polyhedron import Polyhedron
from pylrs.port.linalg import mldivide
from pylrs.reports.prose.words import defects_in_words

_NOISE = 1e-12
"""The share of a set's size by which a start may miss its vertex, even in a coordinate of zero."""

_NOT_FINITE, _WRONG_SIZE = (defects_in_words({code: 1}) for code in ("not finite", "wrong size"))


class Judge:
    """Knows the right answer to one call of an entry point, or of a foreign function.

    With `binary`, each double of the input means its exact binary value, so that ties between
    powers of two stay ties, and the set's own scale is the measure of an error. Otherwise a double
    means the shortest decimal that prints as it, and the answer is judged as in the audit.
    """

    def __init__(self, call: Call, binary: bool) -> None:
        self.call, self._binary = call, binary
        self.function = call.function.removeprefix("run_")

    @cached_property
    def given(self) -> dict[str, Array]:
        """The arguments in rationals."""
        exactly = np.vectorize(Fraction, otypes=[object])
        return {
            name: exactly(x) if self._binary or not x.size else as_array(x, name, exact=True)
            for name, x in self.call.named.items()
        }

    @cached_property
    def polyhedron(self) -> Polyhedron:
        given = self.given
        if "H" in given:
            return Polyhedron.from_inequalities(given["H"], given["b"].ravel())
        return Polyhedron.from_generators(given["V"].T, given["R"].T if given["R"].size else None)

    @cached_property
    def units(self) -> Array:
        """The length of each axis in which facets are compared, so that a tiny set's b counts."""
        sizes = np.abs(self.call.named["V"]).max(axis=1)
        sizes = np.where(sizes > 0, sizes, sizes.max() or 1)
        is_as_in_the_audit = self.function == "vrtoh" and not self._binary
        return np.ones(len(sizes)) if is_as_in_the_audit else np.asarray(2.0 ** np.frexp(sizes)[1])

    def has_no_answer(self) -> bool:
        """Tell whether the function must refuse: for no vertex, no maximum, or a flat set."""
        P = self.polyhedron
        if self.function == "vrtoh":
            return P.dim < P.ambient_dim
        return self._has_no_vertex() or (self.function == "simplex" and self._optimum() is None)

    def right_answer(self) -> dict[str, Array]:
        """Return the right outputs in doubles. For `initvert`, return all vertices as `V`."""
        P = self.polyhedron
        if self.function in ("vrtoh", TO_FACETS):
            A, b = P.inequalities
            rows = np.column_stack([A, b])[: 0 if P.dim < P.ambient_dim else None]
            rows = in_doubles(rows / np.abs(rows).max(axis=1, keepdims=True))
            return {"H" if self.function == "vrtoh" else "A": rows[:, :-1], "b": rows[:, -1:]}
        if self.function == "simplex":
            xk, maxim = self._optimum() or (np.zeros((0, 0)),) * 2
            return {"xk": xk, "maxim": maxim}
        V, R = map(in_doubles, answers.exact_generators(P))
        if self.function == "htovr":
            return {"V": V, "R": R}
        return {"V": V.T if self.function == TO_VERTICES else V}

    def fault(self, outputs: list[Array]) -> str:
        """Say what is wrong with these outputs, or return "" if they are right up to rounding."""
        if self.call.function in ("initvert", "run_htovr", "run_simplex"):
            initv, *outputs = outputs
            if (fault := self._wrong_start(initv)) or not (initv.size and outputs):
                return fault
        if self.function == "simplex":
            return self._wrong_optimum(*outputs)
        if self.function == "vrtoh" and self.has_no_answer():
            return "it gives facets for a flat set"
        if not all(np.isfinite(each).all() for each in outputs):
            return _NOT_FINITE
        if self.function in ("vrtoh", TO_FACETS):
            return self._wrong_facets(*outputs)
        if self.function == TO_VERTICES:
            return self._wrong_generators(outputs[0].T)
        return self._wrong_generators(*outputs)

    def _has_no_vertex(self) -> bool:
        return self.polyhedron.is_empty or _rank(self.given["H"]) < self.given["H"].shape[1]

    def _optimum(self) -> tuple[Array, Array] | None:
        try:
            best = self.polyhedron.maximize(self.given["c"].ravel())
        except (InfeasibleError, UnboundedError):
            return None
        return in_doubles(best.x)[:, None], in_doubles(np.array([[best.fun]]))

    def _wrong_start(self, initv: Array) -> str:
        H, b = self.given["H"], self.given["b"].ravel()
        (m, d), named = H.shape, self.call.named
        if not initv.size:
            return "" if self._has_no_vertex() else "it finds no vertex, though there is one"
        if initv.shape != (d, 2) or not np.isin(initv[:, 1], range(1, m + 1)).all():
            return "initv of the wrong form"
        rows = initv[:, 1].astype(int) - 1
        if _rank(H[rows]) < d or np.any(H @ (x := mldivide(H[rows], b[rows])) > b):
            return "its rows meet in no vertex"
        # Each coordinate's own scale, as the rows that involve it suggest.
        reach = np.abs(named["b"]) / np.where(named["H"] != 0, np.abs(named["H"]), np.inf)
        noise = _NOISE * reach.max(axis=0) if self._binary else 0
        return "" if is_close(initv[:, 0], in_doubles(x), noise) else "a wrong vertex"

    def _wrong_optimum(self, xk: Array, maxim: Array | None = None) -> str:
        c = self.call.named["c"].ravel()
        if maxim is None:
            maxim = np.array([c @ xk.ravel()] if xk.size == c.size else [])
        found = None
        if maxim.ravel().tolist() != [np.inf] and (xk.size or maxim.size):
            if (xk.size, maxim.size) != (c.size, 1):
                return "xk or maxim of the wrong size"
            if not (np.isfinite(xk).all() and np.isfinite(maxim).all()):
                return _NOT_FINITE
            found = xk.ravel(), float(maxim.item())
        given = self.given
        return answers.wrong_optimum(given["c"], given["H"], given["b"].ravel(), found)

    def _wrong_generators(self, V: Array, R: Array | None = None) -> str:
        d = self.polyhedron.ambient_dim
        right_V, right_R = answers.exact_generators(self.polyhedron)
        if R is None:
            R = right_R = np.zeros((d, 0))
        if any(X.size and len(X) != d for X in (V, R)) or R.size % (2 * d):
            return _WRONG_SIZE
        found = V.reshape(d, -1), R.reshape(d, -1)
        return defects_in_words(counts_of(compare_generators(found, (right_V, right_R))))

    def _wrong_facets(self, H: Array, b: Array | None = None) -> str:
        P, V = self.polyhedron, self.call.named["V"]
        H = H if H.size or len(P.inequalities[1]) else np.zeros((0, P.ambient_dim))
        if H.shape[1] != P.ambient_dim or (b is not None and b.size != len(H)):
            return _WRONG_SIZE
        if b is None:  # Only the normals were asked for, so each gets its true right-hand side.
            b = np.where(H.any(axis=1), (H @ V).max(axis=1), 1.0)
        if P.dim < P.ambient_dim:
            return "" if _describes(H, b.ravel(), P) else "it describes another set"
        (right_H, right_b), units = P.inequalities, self.units
        right = right_H * np.array([*map(Fraction, units)]), right_b
        return defects_in_words(counts_of(compare_facets((H * units, b.ravel()), right)))


def _describes(A: Array, b: Array, P: Polyhedron) -> bool:
    """Tell whether Ax <= b is close to a flat polytope, whose inequalities are not unique."""
    points = P.floats.vertices
    tol = TOLERANCE * (np.abs(points).max() or 1)
    relaxed = Polyhedron.from_inequalities(A, b + tol * np.linalg.norm(A, axis=1))
    is_around = relaxed.is_bounded and np.all(relaxed.contains(points))
    return bool(is_around and np.all(P.contains(relaxed.floats.vertices, tol=1000 * tol)))


def _rank(rationals: Array) -> int:
    """Compute the rank by FLINT, since the port would take minutes on a wide matrix."""
    return int(matrix([*map(primitive, rationals.tolist())]).rank())


def is_close(found: Array, right: Array, noise: Array | float = 0) -> bool:
    """Compare each entry relative to its exact value, and a zero relative to the largest."""
    found, right = found.ravel(), right.ravel()
    sizes = np.where(right == 0, np.abs(right).max(initial=0), np.abs(right))
    allowed = TOLERANCE * sizes + noise
    return found.size == right.size and bool(np.all(np.abs(found - right) <= allowed))
