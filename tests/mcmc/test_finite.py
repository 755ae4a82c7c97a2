import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from cimlib import mcmc
from tests.support import assert_mean

WEIGHTS = arrays(
    int, (5, 5), elements=st.sampled_from([0, 0, 0, 1, 3]), fill=st.nothing()
)


def stochastic(weights):
    weights = weights + np.diag(weights.sum(axis=1) == 0)
    return weights / weights.sum(axis=1, keepdims=True)


@given(WEIGHTS)
def test_structure_against_powers_of_the_matrix(weights):
    chain = mcmc.FiniteChain(stochastic(weights))
    powers = [chain.power(n) > 0 for n in range(26)]
    reach = np.any(powers, axis=0)
    assert chain.is_irreducible == reach.all()
    recurrent = [i for i in range(5) if reach[reach[i], i].all()]
    assert sorted(i for c in chain.recurrent_classes() for i in c) == recurrent
    for i in range(5):
        assert chain.period(i) == math.gcd(
            *(n for n in range(1, 26) if powers[n][i, i])
        )
    if len(chain.recurrent_classes()) == 1:
        pi = chain.stationary()
        assert (*(pi @ chain.matrix), pi.sum()) == pytest.approx((*pi, 1))
    else:
        with pytest.raises(ValueError, match="recurrent classes"):
            chain.stationary()


@given(WEIGHTS, arrays(float, 5, elements=st.floats(-5, 5)))
def test_metropolis_satisfies_detailed_balance(weights, log_q):
    flow = (
        np.exp(log_q)[:, None]
        * mcmc.metropolis_chain(log_q - 2000, stochastic(weights)).matrix
    )
    assert flow == pytest.approx(flow.T)


def test_reversibility():
    assert mcmc.FiniteChain([[0.9, 0.1], [0.5, 0.5]]).is_reversible
    assert not mcmc.FiniteChain(
        [[0, 0.8, 0.2], [0.2, 0, 0.8], [0.8, 0.2, 0]]
    ).is_reversible


def test_rare_moves():
    assert mcmc.FiniteChain([[1, 1e-20], [3e-20, 1]]).stationary() == pytest.approx(
        [0.75, 0.25]
    )


def test_simulation_and_the_exact_integrated_time(rng):
    chain = mcmc.FiniteChain([[0.9, 0.1], [0.5, 0.5]])
    assert chain.integrated_time([0, 1]) == pytest.approx(1.4 / 0.6)
    assert_mean(
        mcmc.sample(chain, 1, 2, n_chains=20_000, check=False, rng=rng).draws[:, 1], 0.3
    )


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[0.5, 0.5]], "square"),
        ([[0.9, 0.5], [0.1, 0.5]], r"matrix\[0\] must add up to 1"),
    ],
)
def test_bad_matrices(matrix, message):
    with pytest.raises(ValueError, match=message):
        mcmc.FiniteChain(matrix)
