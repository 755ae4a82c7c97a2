"""Every sampler passes one test of fit, and a twin with a realistic mistake fails it."""

import inspect
from typing import NamedTuple

import numpy as np
import pytest
from scipy import stats

from cimlib import simulation as s
from cimlib.simulation import quantiles as q
from tests.support import LEVEL

N = 40_000
P = np.array([0.05, 0.3, 0.15, 0.4, 0.1])
FIVE = stats.rv_discrete(values=(range(5), P))
NORMAL = stats.norm()
COVARIANCE = np.array([[4, 1.2, -1], [1.2, 1, 0.1], [-1, 0.1, 2]])
TWO_NORMALS = [stats.norm(-2, 0.7), stats.norm(2)]


class Case(NamedTuple):
    """`draw(setting, rng)` follows `target` at the right setting, and not at the wrong one."""

    target: object
    draw: object
    right: object
    wrong: object


def pvalue(draws, target):
    if not hasattr(target, "pmf"):
        return stats.kstest(draws, getattr(target, "cdf", target)).pvalue
    cuts = np.unique(target.ppf(np.linspace(0.002, 0.998, 60)))
    cuts = cuts[target.sf(cuts) > 1e-3]
    observed = np.bincount(np.searchsorted(cuts, draws), minlength=len(cuts) + 1)
    expected = np.diff(target.cdf(cuts), prepend=0, append=1) * len(draws)
    return stats.chisquare(observed, expected).pvalue


def inverted(target, right, wrong):
    return Case(
        target, lambda quantile, rng: s.inversion(quantile, N, rng=rng), right, wrong
    )


def mahalanobis(points, mean, covariance):
    centred = points - mean
    return np.sum(centred @ np.linalg.inv(covariance) * centred, axis=1)


def two_piece_cdf(x):
    return np.where(x <= 1, x**3 / 3, (2 * x - 1) / 3)


def sine_squared_cdf(x):
    grid = np.linspace(-9, 9, 36_001)
    heights = NORMAL.pdf(grid) * np.sin(grid) ** 2
    return np.interp(x, grid, (np.cumsum(heights) - heights / 2) / heights.sum())


def rejected(log_target, proposal, log_bound, rng, **options):
    return s.rejection(
        log_target,
        proposal,
        log_bound,
        N,
        check_envelope=False,
        vectorized=True,
        rng=rng,
        **options,
    ).samples


def ratio(log_target, rng, **options):
    return s.ratio_of_uniforms(
        log_target, N, vectorized=True, rng=rng, **options
    ).samples


def counts(process):
    return np.array([len(process()) for _ in range(2000)])


def ornstein_uhlenbeck(n_steps, rng):
    noise = s.brownian_motion(1, n_steps, n_paths=10_000, rng=rng)
    return s.euler(lambda x: -x, np.ones_like, 2, noise, vectorized=True).final


CASES = {
    "uniform": inverted(stats.uniform(2, 3), q.uniform(2, 5), q.uniform(2, 3)),
    "bernoulli": inverted(stats.bernoulli(0.45), q.bernoulli(0.45), q.bernoulli(0.55)),
    "exponential": inverted(
        stats.expon(scale=1 / 1.1), q.exponential(1.1), q.exponential(1 / 1.1)
    ),
    "rayleigh": inverted(
        stats.rayleigh(scale=2), q.rayleigh(2), q.rayleigh(np.sqrt(2))
    ),
    "cauchy": inverted(stats.cauchy(1, 2), q.cauchy(1, 2), q.cauchy(2, 1)),
    "pareto": inverted(stats.pareto(3, scale=2), q.pareto(3, 2), q.pareto(4, 2)),
    "triangular": inverted(
        stats.triang(0.25, 1, 4), q.triangular(1, 2, 5), q.triangular(1, 2.3, 5)
    ),
    "discrete": inverted(FIVE, q.discrete(P), q.discrete(P[::-1])),
    "sequential": inverted(
        stats.poisson(2),
        q.sequential(stats.poisson(2).pmf),
        q.sequential(stats.poisson(2.1).pmf),
    ),
    "numerical": inverted(
        stats.t(9), q.numerical(stats.t(9).cdf), q.numerical(stats.t(3).cdf)
    ),
    "maximum": inverted(
        stats.beta(7, 1), q.maximum(q.uniform(), 7), q.maximum(q.uniform(), 6)
    ),
    "truncated": inverted(
        stats.truncnorm(-1, 2), q.truncated(NORMAL, -1, 2), q.truncated(NORMAL, -1)
    ),
    "truncated, far out": inverted(
        stats.truncnorm(10, 11),
        q.truncated(NORMAL, 10, 11),
        q.truncated(NORMAL, 10, 10.3),
    ),
    "inversion": inverted(
        two_piece_cdf,
        lambda u: (3 * u) ** (1 / 3) if u <= 1 / 3 else (3 * u + 1) / 2,
        lambda u: u ** (1 / 3) if u <= 1 / 3 else (3 * u + 1) / 2,
    ),
    "discrete_inversion": Case(
        FIVE, lambda p, rng: s.discrete_inversion(p, N, rng=rng), P, P[::-1]
    ),
    "table_lookup": Case(
        FIVE,
        lambda c, rng: s.table_lookup(c, N, rng=rng),
        [1, 6, 3, 8, 2],
        [1, 6, 3, 9, 2],
    ),
    "AliasTable": Case(
        FIVE, lambda p, rng: s.AliasTable(p).sample(N, rng=rng), P, P[::-1]
    ),
    "coupled_pairs": Case(  # (1 - U) + U / 2, which the parallel pair would not give
        stats.uniform(0.5, 0.5),
        lambda opposite, rng: s.coupled_pairs(
            q.uniform(0, 0.5), q.uniform(), N, opposite=opposite, rng=rng
        ).sum(axis=1),
        True,
        False,
    ),
    "LCG": Case(
        stats.uniform(),
        lambda m, rng: s.LCG(m, 16807, 0, int(rng.integers(1, 60))).uniforms(N),
        2**31 - 1,
        61,
    ),
    "bits_to_uniforms": Case(
        stats.uniform(),
        lambda p, rng: s.bits_to_uniforms(rng.random(20 * N) < p, 20),
        0.5,
        0.52,
    ),
    "location_scale": Case(
        stats.laplace(3, 2),
        lambda b, rng: s.location_scale(stats.laplace(), 3, b, N, rng=rng),
        2,
        4,
    ),
    "gamma_sum": Case(
        stats.gamma(9, scale=0.5), lambda k, rng: s.gamma_sum(k, 2, N, rng=rng), 9, 8
    ),
    "mixture": Case(
        lambda x: 0.3 * TWO_NORMALS[0].cdf(x) + 0.7 * TWO_NORMALS[1].cdf(x),
        lambda w, rng: s.mixture(w, TWO_NORMALS, N, rng=rng).samples,
        [0.3, 0.7],
        [1 / 3, 2 / 3],
    ),
    "box_muller": Case(NORMAL, lambda c, rng: c * s.box_muller(N, rng=rng), 1, 1.1),
    "box_muller, in pairs": Case(
        stats.chi2(2),
        lambda k, rng: np.sum(s.box_muller(N, rng=rng).reshape(-1, 2)[:, k] ** 2, 1),
        [0, 1],
        [0, 0],
    ),
    "polar": Case(NORMAL, lambda c, rng: c * s.polar(N, rng=rng), 1, 1.1),
    "polar, in pairs": Case(
        stats.chi2(2),
        lambda k, rng: np.sum(s.polar(N, rng=rng).reshape(-1, 2)[:, k] ** 2, 1),
        [0, 1],
        [0, 0],
    ),
    "bivariate_normal": Case(
        stats.chi2(2),
        lambda rho, rng: mahalanobis(
            s.bivariate_normal([1, -2], [2, 1], rho, N, rng=rng),
            [1, -2],
            COVARIANCE[:2, :2],
        ),
        0.6,
        0.36,
    ),
    "multivariate_normal": Case(
        stats.chi2(3),
        lambda c, rng: mahalanobis(
            s.multivariate_normal([1, 2, 3], c, N, rng=rng), [1, 2, 3], COVARIANCE
        ),
        COVARIANCE,
        np.linalg.cholesky(COVARIANCE).T @ np.linalg.cholesky(COVARIANCE),
    ),
    "rejection": Case(
        stats.beta(2, 6),
        lambda m, rng: rejected(
            stats.beta(2, 6).logpdf, stats.uniform(), np.log(m), rng
        ),
        2.8132,
        2.2,
    ),
    "rejection, half-normal": Case(
        stats.halfnorm(),
        lambda b, rng: rejected(lambda x: -(x**2) / 2, stats.expon(), b, rng),
        0.5,
        0,
    ),
    "rejection, discrete": Case(
        stats.binom(6, 0.3),
        lambda b, rng: rejected(stats.binom(6, 0.3).logpmf, stats.poisson(2), b, rng),
        np.log(1.3),
        0,
    ),
    "rejection, squeezed": Case(
        stats.vonmises(2),
        lambda k, rng: rejected(
            lambda x: k * np.cos(x),
            stats.uniform(-np.pi, 2 * np.pi),
            np.log(2 * np.pi) + k,
            rng,
            log_squeeze=lambda x: k - k * x**2 / 2,
        ),
        2,
        1.7,
    ),
    "conditional": Case(
        stats.truncnorm(1, np.inf),
        lambda b, rng: (
            s.conditional(lambda z: z >= b, NORMAL, N, vectorized=True, rng=rng).samples
        ),
        1,
        0.95,
    ),
    "thinning": Case(
        sine_squared_cdf,
        lambda k, rng: (
            s.thinning(
                lambda x: abs(np.sin(x)) ** k, NORMAL, N, vectorized=True, rng=rng
            ).samples
        ),
        2,
        1,
    ),
    "ratio_of_uniforms": Case(
        NORMAL, lambda c, rng: ratio(lambda x: -c * x**2, rng), 0.5, 0.25
    ),
    "ratio_of_uniforms, Cauchy": Case(
        stats.cauchy(),
        lambda k, rng: ratio(lambda x: -k * np.log1p(x**2), rng, box=(1, -1, 1)),
        1,
        2,
    ),
    "ratio_of_uniforms, relocated": Case(
        stats.gamma(30),
        lambda a, rng: ratio(stats.gamma(a).logpdf, rng, centre=29),
        30,
        29,
    ),
    "poisson_process": Case(
        stats.poisson(100),
        lambda rate, rng: counts(lambda: s.poisson_process(rate, 50, rng=rng)),
        2,
        2.1,
    ),
    "poisson_process, gaps": Case(
        stats.expon(scale=1 / 1.1),
        lambda r, rng: np.diff(s.poisson_process(r, N, rng=rng)),
        1.1,
        1 / 1.1,
    ),
    "renewal_process": Case(
        stats.gamma(4),
        lambda g, rng: np.diff(s.renewal_process(g, N, rng=rng)),
        stats.gamma(4),
        stats.expon(scale=4),
    ),
    "thinned_poisson_process": Case(
        stats.beta(3, 1),
        lambda k, rng: (
            s.thinned_poisson_process(
                lambda t: N * t**k, N, 1, vectorized=True, rng=rng
            ).times
        ),
        2,
        1.7,
    ),
    "thinned_poisson_process, count": Case(
        stats.poisson(20),
        lambda c, rng: counts(
            lambda: (
                s.thinned_poisson_process(
                    lambda t: c * t, 30, 2, vectorized=True, rng=rng
                ).times
            )
        ),
        10,
        11,
    ),
    "spatial_poisson": Case(
        stats.poisson(30),
        lambda rate, rng: counts(
            lambda: s.spatial_poisson(rate, window=[[1, 3], [-1, 2]], rng=rng)
        ),
        5,
        5.5,
    ),
    "spatial_poisson, varying": Case(
        stats.beta(2, 1),
        lambda j, rng: s.spatial_poisson(
            lambda p: N * p[:, j], bound=N, vectorized=True, rng=rng
        )[:, 0],
        0,
        1,
    ),
    "simple_random_walk": Case(
        stats.binom(20, 0.6),
        lambda p, rng: (
            (s.simple_random_walk(20, p=p, n_paths=N, rng=rng).final + 20) / 2
        ),
        0.6,
        0.59,
    ),
    "gaussian_random_walk": Case(
        stats.norm(4.5, 6),
        lambda k, rng: (
            s.gaussian_random_walk(k, drift=0.5, sd=2, n_paths=N, rng=rng).final
        ),
        9,
        8,
    ),
    "brownian_motion": Case(
        stats.norm(0, 2),
        lambda t, rng: s.brownian_motion(t, 7, n_paths=N, rng=rng).final,
        4,
        2,
    ),
    "ar1": Case(
        stats.norm(5, 2 / 0.6),
        lambda start, rng: (
            s.ar1(0.8, 2, mean=5, sd=2, start=start, n_paths=N, rng=rng).final
        ),
        None,
        5,
    ),
    "euler": Case(
        stats.norm(2 / np.e, np.sqrt((1 - np.e**-2) / 2)), ornstein_uhlenbeck, 400, 4
    ),
}
NOT_SAMPLERS = {"buffon", "expectation", "integral", "probability"}


@pytest.mark.parametrize("name", CASES)
def test_sampler_fits(name, rng):
    case = CASES[name]
    assert pvalue(case.draw(case.right, rng), case.target) > LEVEL


@pytest.mark.parametrize("name", CASES)
def test_wrong_sampler_does_not_fit(name, rng):
    case = CASES[name]
    assert pvalue(case.draw(case.wrong, rng), case.target) < LEVEL


def test_every_sampler_has_a_case():
    functions = {name: getattr(s, name) for name in s.__all__ if name != "quantiles"}
    random = {
        name
        for name, f in functions.items()
        if "rng" in inspect.signature(f).parameters
    }
    assert (random - NOT_SAMPLERS) | set(q.__all__) <= set(CASES)
