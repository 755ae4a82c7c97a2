import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cimlib.simulation import LCG, bits_to_uniforms
from cimlib.simulation._factors import prime_factors


def walk_the_cycle(m, a, c, x):
    seen = {}
    while x not in seen:
        seen[x], x = len(seen), (a * x + c) % m
    return len(seen) - seen[x]


@pytest.mark.parametrize(
    ("constants", "period"),
    [
        ((16, 5, 3, 1), 16),
        ((16, 3, 6, 1), 2),
        ((256, 13, 17, 10), 256),
        ((256, 13, 16, 10), 32),
        ((2**31, 65539, 0, 1), 2**29),
        ((2**31 - 1, 16807, 0, 1), 2**31 - 2),
        ((2**61 - 1, 2, 0, 1), 61),
        ((2**64, 6364136223846793005, 1442695040888963407, 0), 2**64),
    ],
)
def test_known_periods(constants, period):
    assert LCG(*constants).period() == period


def test_hull_dobell_and_the_period_against_every_small_generator():
    for m in range(2, 37):
        for a, c in itertools.product(range(m), repeat=2):
            generator, period = LCG(m, a, c, 1), walk_the_cycle(m, a, c, 1)
            assert generator.period() == period
            assert generator.has_full_period == (period == m)


@given(
    st.integers(2, 20_000), st.integers(0, 10**6), st.integers(0, 10**6), st.integers(0)
)
def test_period_against_walking(m, a, c, seed):
    assert LCG(m, a, c, seed % m).period() == walk_the_cycle(m, a, c, seed % m)


def test_large_factors():
    assert prime_factors(4294967291 * 4294967279) == {4294967291, 4294967279}
    assert prime_factors(43**2 * 3215031751) == {43, 151, 751, 28351}
    with pytest.raises(ValueError, match="modulus is too large"):
        LCG((2**89 - 1) * (2**107 - 1), 3, 0, 1).period()


@pytest.mark.parametrize("m", [2**32, 2**63, 2**64, 2**128])
def test_numpy_arguments_do_not_overflow(m):
    a, c, x = 6364136223846793005, 1442695040888963407, 12345
    values = LCG(m, np.int64(a), np.uint64(c), np.int32(x)).integers(np.int8(50))
    expected = [x := (a * x + c) % m for _ in range(50)]
    assert [int(v) for v in values] == expected


def test_calls_continue_the_sequence_and_the_period_leaves_it_alone():
    generator = LCG(16, 5, 3, 1)
    assert generator.integers(2).tolist() == [8, 11]
    generator.period()
    assert generator.uniforms(2).tolist() == [10 / 16, 5 / 16]


def test_uniforms_stay_below_one():
    assert LCG(2**64, 1, 1, 2**64 - 2).uniforms(1)[0] < 1
    assert bits_to_uniforms([1] * 53, 53)[0] < 1
