import logging
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pylrs import port
from pylrs.catalog.named import example_1_2, example_2_2, named_problems, pentagon
from pylrs.errors import InputError, NotFullDimensionalError, RoundoffError, UnboundedError

H, b = (x.astype(float) for x in example_1_2().arguments)
INITV = np.array([[-1.0, 1], [-1, 2], [0, 7]])


@pytest.mark.parametrize("exact", [False, True])
def test_example_1_2_comes_out_as_printed(exact):
    V, R = port.htovr(H, b, INITV, exact=exact)
    assert V.tolist() == [[0, 1, 1, -1, -1], [0, 1, -1, 1, -1], [-1, 0, 0, 0, 0]]
    assert R.tolist() == [[1, 0, 1, 0, -1, 0, -1, 0], [1, 0, -1, 0, 1, 0, -1, 0], [0, 1] * 4]
    assert isinstance(V[0, 0], Fraction if exact else float)


def test_example_2_4_comes_out_as_printed():
    state = port.State(*port.tratodic(*example_2_2().arguments, [[1.018, 1], [1.22, 3], [0.8, 5]]))
    port.pivot(state, 5, 8)
    port.pivot(state, 7, 10)
    assert state.Basis.tolist() == [1, 2, 3, 4, 8, 6, 10]
    assert state.Nbasis.tolist() == [5, 9, 7]
    printed = [-2.6267, -0.3257, 1.4059, -1.0594, 0.7673, 2.9475, 1.8594]
    assert state.Dictionary[:, -1] == pytest.approx(printed, abs=5e-5)


def test_arguments_are_not_modified():
    root = port.tratodic(H, b, INITV)
    arguments = [H.copy(), b.copy(), INITV.copy(), *(x.copy() for x in root)]
    port.htovr(*arguments[:3])
    port.lrs(*arguments[3:])
    port.pivot(port.State(*arguments[3:]), 5, 10 + int(np.flatnonzero(root[0][4, 9:12])[0]))
    assert all(map(np.array_equal, arguments, [H, b, INITV, *root]))


def test_lists_and_columns_are_accepted():
    V, _ = port.htovr(H.tolist(), b[:, None], INITV.tolist())
    assert np.array_equal(V, port.htovr(H, b, INITV)[0])


@pytest.mark.parametrize(
    ("name", "message"),
    [("slab", "has no vertex"), ("empty", "is empty"), ("cube-2", "vertex found")],
)
def test_initvert_speaks_in_the_words_of_the_paper(name, message, caplog):
    with caplog.at_level(logging.INFO, "pylrs.port"):
        initv = port.initvert(*named_problems()[name].arguments, rng=0)
    assert caplog.messages[-1].endswith(message)
    assert (initv.size > 0) == (name == "cube-2")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((H, b[1:], INITV), "b must have 8 entries"),
        ((H[0], b, INITV), "H must be a matrix"),
        (([[1, 2], [3]], [1, 1], INITV), "H: "),
        ((H * np.nan, b, INITV), "NaN"),
        ((H, b * np.inf, INITV), "infinity"),
        ((H * 1j, b, INITV), "complex"),
        ((H, b, INITV[:2]), "shape"),
        ((H, b, []), "initv is empty"),
        ((H, b, [[0, 1], [0, 2], [0, 4]]), "singular"),
        ((H, b, [[0, 1], [0, 2], [0, 9]]), "from 1 to 8"),
        ((H, b, [[-1, 1], [-1, 2], [-2, 5]]), "not a vertex.*violates"),
        ((H, b, [[5, 1], [5, 2], [5, 7]]), "not at its first column"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        port.htovr(*arguments)


def test_named_errors():
    with pytest.raises(UnboundedError):
        port.simplex([0, 0, 1], H, b, INITV)
    with pytest.raises(NotFullDimensionalError):
        port.vrtoh(np.eye(3))
    with pytest.raises(InputError, match="not in Basis"):
        port.pivot(port.State(*port.tratodic(H, b, INITV)), 10, 11)
    with pytest.raises(RoundoffError, match="range of doubles"):
        port.initvert([[1e-300]], [1e300], rng=0)


def test_the_rounding_fault_on_the_pentagon_is_kept():
    class InOrder:
        permutation = staticmethod(np.arange)

    V, _ = pentagon().arguments
    assert len(port.vrtoh(V, rng=InOrder())[0]) == 2
    assert len(port.vrtoh(V, rng=InOrder(), exact=True)[0]) == 5


@given(st.integers(1, 7), st.data())
def test_nextset_visits_the_subsets_in_order(m, data):
    n = data.draw(st.integers(1, m))
    x = [1] * n + [0] * (m - n)
    for subset in combinations(range(m), n):
        assert tuple(np.flatnonzero(x)) == subset
        x = port.nextset(x)
    assert tuple(np.flatnonzero(x)) == subset


@given(st.lists(st.tuples(*[st.integers(-1, 1)] * 3), min_size=1))
def test_lmv_agrees_with_the_order_of_tuples(rows):
    assert port.lmv(rows).tolist() == [i for i, row in enumerate(rows, 1) if row == min(rows)]
