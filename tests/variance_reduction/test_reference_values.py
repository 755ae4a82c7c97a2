"""The figures quoted in the chapter, each reproduced by running the method."""

import numpy as np
import pytest
from scipy import stats

from cimlib import replicate, simulation
from cimlib import variance_reduction as vr
from tests.support import assert_estimates, assert_rounds_to
from tests.variance_reduction.problems import (
    CAUCHY,
    NORMAL,
    THETA,
    UNIFORM,
    in_tail,
    smooth,
)

N = 10**6


def squares(estimate):
    return (estimate.terms - estimate.value) ** 2


@pytest.mark.parametrize(
    ("method", "arguments", "variance", "last_digit"),
    [
        (simulation.probability, (in_tail, CAUCHY), 0.125803, 1e-6),
        (simulation.expectation, (smooth, UNIFORM), 0.028509, 1e-6),
        (vr.antithetic, (smooth, UNIFORM), 0.000584, 1e-6),
        (
            vr.importance,
            (in_tail, CAUCHY.logpdf, stats.pareto(1, scale=2)),
            0.0000955,
            1e-7,
        ),
    ],
)
def test_cauchy_tail(method, arguments, variance, last_digit, rng):
    estimate = method(*arguments, N, vectorized=True, rng=rng)
    assert_estimates(estimate, THETA)
    assert_rounds_to(squares(estimate), variance, last_digit)


@pytest.mark.parametrize(("coefficient", "variance"), [(0, 0.200), (1, 0.093)])
def test_cosine_with_a_fixed_control(coefficient, variance, rng):
    estimate = vr.control_variates(
        np.cos,
        NORMAL,
        N,
        controls=lambda z: 1 - z**2 / 2,
        means=0.5,
        coefficients=coefficient,
        vectorized=True,
        rng=rng,
    )
    assert_estimates(estimate, 0.606531)
    assert_rounds_to(squares(estimate), variance, 1e-3)


@pytest.mark.parametrize(
    ("h", "distribution", "correlation", "last_digit"),
    [
        (np.sin, stats.uniform(), -0.990, 1e-3),
        (in_tail, NORMAL, -0.0233, 1e-4),
        (np.cos, NORMAL, 1, 1e-9),
    ],
)
def test_antithetic_correlations(h, distribution, correlation, last_digit, rng):
    def experiment(rng):
        return vr.antithetic(
            h, distribution, 50_000, vectorized=True, rng=rng
        ).correlation

    assert_rounds_to(replicate(experiment, 40, rng=rng), correlation, last_digit)


def test_normal_tail_beyond_four(rng):
    def experiment(rng):
        run = vr.importance(
            lambda z: z > 4,
            NORMAL.logpdf,
            stats.norm(4),
            10**5,
            vectorized=True,
            rng=rng,
        )
        return run.value, run.standard_error

    values, errors = replicate(experiment, 40, rng=rng).T
    assert_rounds_to(values, 3.16712e-5, 1e-10)
    assert_rounds_to(errors, 2.13e-7, 1e-9)

    counted = simulation.probability(
        lambda z: z > 4, NORMAL, 3 * 10**7, vectorized=True, rng=rng
    )
    relative_error = counted.standard_error / counted.value / 2
    assert np.sqrt(counted.variance_per_draw / 10**5) == pytest.approx(
        1.78e-5, rel=4 * relative_error
    )


def test_eighth_moment(rng):
    assert_estimates(
        vr.importance(
            lambda z: z**8, NORMAL.logpdf, stats.norm(0, 3), N, vectorized=True, rng=rng
        ),
        105,
    )


@pytest.mark.parametrize("scale", [2, 6])
def test_peak_at_eight(scale, rng):
    target, proposal = stats.uniform(0, 10).logpdf, stats.norm(8, scale)
    assert_estimates(
        vr.importance(
            lambda x: np.exp(-abs(x - 8)), target, proposal, N, vectorized=True, rng=rng
        ),
        0.186433,
    )
