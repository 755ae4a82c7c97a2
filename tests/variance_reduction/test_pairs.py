import numpy as np
import pytest
from scipy import stats

from cimlib.variance_reduction import antithetic, common_random_numbers
from cimlib.variance_reduction._pairs import average_pairs
from tests.support import assert_estimates
from tests.variance_reduction.problems import NORMAL


@pytest.mark.parametrize(("a", "b"), [(0.5, 0.5), (1, -1)])
def test_the_correlation_is_numpys(a, b, rng):
    x, noise = rng.standard_normal((2, 300))
    y = 5 + 3 * x + 2 * noise
    estimate = average_pairs(zip(np.split(x, 3), np.split(y, 3), strict=True), a, b)
    assert estimate.correlation == pytest.approx(np.corrcoef(x, y)[0, 1])
    assert estimate.standard_error == pytest.approx(stats.sem(a * x + b * y))


def test_reflection_in_several_dimensions(rng):
    pair = stats.multivariate_normal([1, -2], [[1, 0.5], [0.5, 1]])
    estimate = antithetic(
        lambda p: np.exp(p.sum() / 4), pair, 20_000, centre=[1, -2], rng=rng
    )
    assert_estimates(estimate, np.exp(-1 / 4 + 3 / 32))
    assert estimate.correlation < -0.7


def test_common_draws_cancel_what_two_functions_share(rng):
    estimate = common_random_numbers(
        lambda z: z + np.cos(z) / 100, np.positive, NORMAL, 20_000, rng=rng
    )
    assert_estimates(estimate, np.exp(-0.5) / 100)
    assert estimate.standard_error < 1e-4


@pytest.mark.parametrize(
    ("distribution", "centre", "message"),
    [
        (stats.expon(), 1, "not symmetric about centre = 1"),
        (stats.norm(1), 0, "not symmetric"),
        (stats.uniform(0, 2), 0.5, "not symmetric"),
        (NORMAL, [0, 0], "centre must have the shape"),
        (stats.multivariate_normal([0, 0]), None, "whose centre is given"),
    ],
)
def test_a_false_symmetry_is_refused(distribution, centre, message):
    with pytest.raises((TypeError, ValueError), match=message):
        antithetic(np.sum, distribution, 100, centre=centre, rng=1)
