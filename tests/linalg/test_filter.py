"""The floating-point filter against rationals, from underflow to overflow."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pylrs.engine.prepare.row_filter import RowFilter
from pylrs.linalg.conditioning import conditioned
from pylrs.linalg.filter import as_doubles, error_bound, rounded
from pylrs.linalg.signs import signs
from pylrs.numeric.rational import dot

EXPONENTS = [-1130, -1074, -1060, -1022, -540, -60, 0, 60, 450, 511, 960]


@st.composite
def nearly_cancelling(draw):
    """Two vectors of rationals that doubles do not hold, whose product is tiny beside its terms."""
    rng, n = draw(st.randoms(use_true_random=True)), draw(st.integers(2, 40))
    x, y = (
        [Fraction(rng.randint(-(2**70), 2**70), 3**44) * Fraction(2) ** power for _ in range(n)]
        for power in (draw(st.sampled_from(EXPONENTS)) for _ in "xy")
    )
    if draw(st.booleans()) and x[0]:
        y[0] -= sum(a * b for a, b in zip(x, y)) / x[0]
    return x, y


@np.errstate(all="ignore")
def error_and_bound(x, y):
    left, right = rounded(x), rounded(y)
    largest = max(np.abs(left).max(), np.abs(right).max())
    bound = error_bound(len(x), np.abs(left) @ np.abs(right), largest)
    values = left @ right, sum(left * right), sum((left * right)[::-1])
    if not np.isfinite(values).all():
        assert not any(abs(value) > bound for value in values)
        return 0, 0
    exact = sum(a * b for a, b in zip(x, y))
    return max(abs(Fraction(value) - exact) for value in values), bound


@settings(max_examples=500)
@given(nearly_cancelling())
def test_the_bound_holds_with_its_spare_half(pair):
    error, bound = error_and_bound(*pair)
    assert error <= bound * 0.51 or np.isnan(bound)


def test_the_bound_is_nearly_reached():
    """Each addition loses half a unit in the last place, so a quarter of the bound would fail."""
    x = [Fraction(1), *[Fraction(1, 2**53)] * 99]
    error, bound = error_and_bound(x, [1] * 100)
    assert bound / 4 < error <= bound / 2


def test_a_factor_that_underflows_beside_a_huge_one():
    error, bound = error_and_bound([Fraction(1, 2**1080)], [2**1000])
    assert Fraction(1, 2**80) == error <= bound


def nearly_orthogonal(seed, bits):
    rng = np.random.default_rng(seed)

    def long():
        return int.from_bytes(rng.bytes(bits // 8), signed=True) >> int(rng.integers(bits))

    y = (1, *(long() for _ in range(3)))
    rows = [[long() for _ in range(3)] for _ in range(50)]
    return [(int(rng.integers(-1, 2)) - dot(row, y[1:]), *row) for row in rows], y


@pytest.mark.parametrize("bits", [8, 32, 56, 400, 1200, 4000])
def test_signs_are_exact_at_any_length(bits):
    for seed in range(20):
        rows, y = nearly_orthogonal(seed, bits)
        exact = [dot(row, y) for row in rows]
        assert np.vstack([*signs(rows, [y])]).ravel().tolist() == exact
        suspects = RowFilter.of(rows).maybe_below(y, 0, every=True)
        assert {i for i, value in enumerate(exact) if value < 0} <= set(suspects)


@pytest.mark.parametrize("bits", [8, 56, 400, 1200])
def test_conditioned_rows_are_within_their_errors(bits):
    for seed in range(10):
        rows = [row for row in nearly_orthogonal(seed, bits)[0] if any(row)]
        found = conditioned(as_doubles(rows))
        change = np.vectorize(Fraction, otypes=[object])(found.change)
        for row, near, error in zip(rows, found.rows, found.errors):
            true, near = np.array(row, dtype=object) @ change, np.array([*map(Fraction, near)])
            gap = near - true * (true @ near) / (true @ true)
            assert error == np.inf or (true @ near > 0 and gap @ gap <= Fraction(error) ** 2)
