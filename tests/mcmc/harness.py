"""One test for every kernel: started from its target, it must stay there, and it must move.

Thousands of independent chains begin with exact draws, so their final states are an independent
sample from the target, and ordinary tests of fit apply with no allowance for autocorrelation.
"""

from typing import NamedTuple

import numpy as np
from scipy import stats

from cimlib import mcmc
from tests.support import LEVEL

N_CHAINS, N_MOVES = 6000, 40
PRECISION = np.linalg.inv([[1, 0.9], [0.9, 1]])


class Target(NamedTuple):
    log_density: object
    gradient: object
    exact: object
    cover: object  # a wider distribution
    scale: float


BETA, GAMMA = stats.beta(2, 5), stats.gamma(3)
PAIR = stats.multivariate_normal([0, 0], np.linalg.inv(PRECISION))
TARGETS = {
    "bounded": Target(
        BETA.logpdf, lambda x: 1 / x - 4 / (1 - x), BETA, stats.norm(0.5, 0.4), 0.16
    ),
    "skewed": Target(
        GAMMA.logpdf, lambda x: 2 / x - 1, GAMMA, stats.expon(scale=5), 1.5
    ),
    "correlated": Target(
        lambda x: -np.sum(x @ PRECISION * x, axis=1) / 2,
        lambda x: -x @ PRECISION,
        PAIR,
        stats.multivariate_normal([0.5, 0], 2),
        0.4,
    ),
}


def faults(kernel, exact, rng, n_chains=N_CHAINS):
    start = exact.rvs(n_chains, random_state=rng)
    chains = mcmc.sample(
        kernel, mcmc.Starts(start), N_MOVES, n_chains=n_chains, check=False, rng=rng
    )
    end = chains.draws[:, -1]
    if end.ndim == 2:
        views = [
            (end[:, 0], stats.norm()),
            (np.sum(end @ PRECISION * end, axis=1), stats.chi2(2)),
        ]
        pvalues = [stats.kstest(values, law.cdf).pvalue for values, law in views]
        start, end = start[:, 0], end[:, 0]
    elif hasattr(exact, "pmf"):  # spread each value over its jump, to make it uniform
        pvalues = [
            stats.kstest(
                exact.cdf(end) - rng.random(n_chains) * exact.pmf(end), "uniform"
            ).pvalue
        ]
    else:
        pvalues = [stats.kstest(end, exact.cdf).pvalue]
    found = {
        "wrong distribution": min(pvalues) < LEVEL,
        "does not move": np.corrcoef(start, end)[0, 1] > 0.8,
    }
    return [name for name, is_so in found.items() if is_so]
