import numpy as np
import pytest

from cimlib import UnreliableResultWarning, replicate, simulation
from tests.support import (
    assert_estimates,
    assert_mean,
    assert_proportion,
    assert_variance,
)

PI = np.pi


@pytest.mark.parametrize(("length", "spacing"), [(1, 1), (0.3, 1), (2, 5)])
def test_chance_of_a_crossing(length, spacing, rng):
    throws = simulation.buffon(200_000, length=length, spacing=spacing, rng=rng)
    assert set(throws.terms) == {0, 1}
    assert_proportion(throws.mean_crossings, 2 * length / (PI * spacing), throws.n)


@pytest.mark.parametrize("design", ["lines", "grid", "cross"])
@pytest.mark.parametrize("length", [0.5, 1, 7.3])
def test_every_design_estimates_pi(design, length, rng):
    assert_estimates(
        simulation.buffon(200_000, length=length, design=design, rng=rng), PI
    )


@pytest.mark.parametrize(
    ("design", "variance_per_draw"),
    [
        ("lines", 5.6335),
        ("grid", PI**2 * (3 * PI / 8 - 1)),
        ("cross", PI**2 * (PI * (3 - np.sqrt(2)) / 4 - 1)),
    ],
)
def test_variance_per_draw(design, variance_per_draw, rng):
    runs = replicate(
        lambda rng: simulation.buffon(5000, design=design, rng=rng), 1500, rng=rng
    )
    assert_variance(
        np.array([run.value for run in runs]) * np.sqrt(5000), variance_per_draw
    )
    reported = [
        simulation.buffon(10**5, design=design, rng=rng).variance_per_draw
        for _ in range(60)
    ]
    assert_mean(reported, variance_per_draw)


def test_the_best_short_needle_is_as_long_as_the_spacing(rng):
    runs = [simulation.buffon(10**5, length=x, rng=rng) for x in (0.25, 0.5, 0.75, 1)]
    assert np.all(np.diff([run.standard_error for run in runs]) < 0)


def test_the_kept_needles_are_those_that_were_counted(rng):
    throws = simulation.buffon(500, length=3, spacing=2, rng=rng)
    y, reach = throws.centres[:, 1:], 1.5 * np.sin(throws.angles[:, None])
    crossed = np.abs(y - np.arange(-4, 18, 2)) < reach
    assert np.array_equal(crossed.sum(axis=1), throws.crossings)


def test_running_estimate_is_that_of_a_shorter_run():
    running = simulation.buffon(1000, rng=5).running()
    shorter = simulation.buffon(400, rng=5)
    assert running.n[398] == 400
    assert running.value[398] == pytest.approx(shorter.value)
    assert running.standard_error[398] == pytest.approx(shorter.standard_error)


def test_no_crossings_gives_a_warning_and_no_bounds(rng):
    with pytest.warns(UnreliableResultWarning):
        throws = simulation.buffon(10, length=1e-12, rng=rng)
    assert throws.value == np.inf
    assert throws.interval() == (-np.inf, np.inf)
