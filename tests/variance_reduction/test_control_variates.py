import numpy as np
import pytest

from cimlib import UnreliableResultWarning, replicate
from cimlib.variance_reduction import control_variates
from tests.support import assert_mean
from tests.variance_reduction.problems import NORMAL, POWERS, UNIFORM, smooth


def test_the_best_coefficient(rng):
    def experiment(rng):
        return control_variates(
            np.cos, NORMAL, 40_000, controls=np.square, means=1, n_pilot=20_000, rng=rng
        ).coefficients[0]

    assert_mean(replicate(experiment, 100, rng=rng), -np.exp(-0.5) / 2)


def test_several_coefficients_in_very_different_units(rng):
    def h(z):
        return 5 + 2 * z - 3 * z**2

    controls = [lambda z: 1e-9 * z, lambda z: 1e9 * z**2]
    estimate = control_variates(
        lambda z: h(z) + 1e-6 * np.sin(9 * z),
        NORMAL,
        500,
        controls=controls,
        means=[0, 1e9],
        rng=rng,
    )
    assert estimate.coefficients == pytest.approx([2e9, -3e-9], rel=1e-5)
    assert estimate.value == pytest.approx(2, abs=1e-5)


def test_a_tiny_pilot_leaves_no_bias(rng):
    def experiment(rng):
        return control_variates(
            np.exp, UNIFORM, 8, controls=np.positive, means=1, n_pilot=5, rng=rng
        ).value

    assert_mean(replicate(experiment, 4000, rng=rng), (np.e**2 - 1) / 2)


def test_a_wrong_mean_is_flagged(rng):
    with pytest.warns(UnreliableResultWarning, match=r"means\[1\] is 4, but"):
        control_variates(
            smooth, UNIFORM, 10_000, **{**POWERS, "means": [4 / 3, 4]}, rng=rng
        )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"means": [1]}, "means must hold one number for each of the 2"),
        ({"means": [1, np.nan]}, r"means\[1\] is nan"),
        ({"coefficients": 1}, "coefficients must hold one number"),
        ({"coefficients": [1, 1], "n_pilot": 50}, "one or the other"),
        ({"controls": [np.square, 3]}, r"controls\[1\] must be a function"),
        ({"controls": [np.square, lambda x: 1]}, r"controls\[1\] was constant"),
        (
            {"controls": [np.square, lambda x: 2 * x**2 + 1]},
            r"controls\[1\] is a linear function",
        ),
        ({"n_pilot": 3}, "n_pilot must be at least 4"),
        ({"n_pilot": 999}, "n must be at least 1001"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises((TypeError, ValueError), match=message):
        control_variates(smooth, UNIFORM, 1000, **{**POWERS, **changes}, rng=1)
