import numpy as np
import pytest
from scipy import stats

from cimlib import simulation
from tests.support import assert_mean, assert_proportion


def test_box_muller_at_a_known_point():
    assert simulation.box_muller_map([np.exp(-2)], [0.25])[0] == pytest.approx(
        [0, 2], abs=1e-12
    )


def test_polar_method_keeps_the_disc_but_not_its_centre(rng):
    assert len(simulation.polar_map([0.5, 0.01], [0.5, 0.01])) == 0
    assert_proportion(
        len(simulation.polar_map(*rng.random((2, 10**5)))) / 10**5, np.pi / 4, 10**5
    )


@pytest.mark.parametrize("method", [simulation.box_muller, simulation.polar])
@pytest.mark.parametrize("n", [1, 2, 3, 65_537])
def test_any_number_of_normals(method, n, rng):
    draws = method(n, rng=rng)
    assert draws.shape == (n,)
    assert len(set(draws)) == n


def test_a_long_sum_of_exponentials_does_not_underflow(rng):
    assert_mean(simulation.gamma_sum(2000, 4, 2000, rng=rng), 500)


def test_mixture_labels_name_the_component(rng):
    parts = [stats.multivariate_normal([centre, 0]) for centre in (0, 50, 100)]
    mixed = simulation.mixture([0.5, 0, 0.5], parts, 500, rng=rng)
    assert np.array_equal(np.round(mixed.samples[:, 0] / 50), mixed.labels)
    assert set(mixed.labels) == {0, 2}


def test_perfect_correlation(rng):
    x, y = simulation.bivariate_normal([0, 1], [1, 2], -1, 50, rng=rng).T
    assert y == pytest.approx(1 - 2 * x)


def test_covariance_in_mixed_units(rng):
    units = np.array([1e-6, 1e8])
    draws = simulation.multivariate_normal(
        [0, 0], (0.5 + np.eye(2) / 2) * np.outer(units, units), 10**5, rng=rng
    )
    assert_mean(np.prod(draws / units, axis=1), 0.5)
