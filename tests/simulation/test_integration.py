import numpy as np
import pytest

from cimlib import simulation
from tests.support import assert_estimates

INF = np.inf


@pytest.mark.parametrize(
    ("integrand", "low", "high", "exact"),
    [
        (lambda x: x**1.6 * (2 - x) ** 0.7, 0, 2, 1.444797),
        (lambda x: np.exp(-0.1 * abs(x)) * np.cos(x), -INF, INF, 0.198020),
        (lambda x: np.exp(-(x**2)), -INF, INF, np.sqrt(np.pi)),
        (lambda x: np.exp(-x), 1, INF, np.exp(-1)),
        (np.exp, -INF, 2, np.exp(2)),
        (lambda p: p[:, 0] * np.exp(-p[:, 1]), [1, 0], [3, INF], 4),
    ],
    ids=["hump", "ripple", "bell", "right", "left", "box"],
)
def test_integrals(integrand, low, high, exact, rng):
    estimate = simulation.integral(
        integrand, low, high, 4 * 10**6, vectorized=True, rng=rng
    )
    assert_estimates(estimate, exact)
    grid = simulation.midpoint_rule(
        integrand, low, high, 1000 if np.ndim(low) else 10**5, vectorized=True
    )
    assert grid == pytest.approx(exact, rel=1e-5)


@pytest.mark.parametrize(("dimension", "k"), [(1, 5), (3, 50), (12, 2)])
def test_midpoint_rule_against_its_closed_form(dimension, k):
    def arches(x):
        return np.prod(np.pi / 2 * np.sin(np.pi * x), axis=1)

    total = simulation.midpoint_rule(
        arches, [0] * dimension, [1] * dimension, k, vectorized=True
    )
    assert total == pytest.approx(
        (np.pi / (2 * k) / np.sin(np.pi / (2 * k))) ** dimension
    )
