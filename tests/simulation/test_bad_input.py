"""Bad input gets an error that names the argument, and no method has hidden side effects."""

import inspect

import numpy as np
import pytest
from scipy import stats

from cimlib import simulation as s
from cimlib.simulation import quantiles as q

NAN, INF = np.nan, np.inf
NORMAL = stats.norm()
NOISE = s.brownian_motion(1, 4, n_paths=3, rng=1)
U = np.linspace(0, 1, 1000)

GOOD = {
    s.buffon: {"n": 50},
    s.expectation: {"h": np.sin, "distribution": NORMAL, "n": 50},
    s.probability: {"event": lambda z: z > 0, "distribution": NORMAL, "n": 50},
    s.integral: {"integrand": np.sin, "low": 0, "high": 1, "n": 50},
    s.inversion: {"quantile": np.sqrt, "n": 50},
    s.discrete_inversion: {"probabilities": [0.5, 0.5], "n": 50},
    s.coupled_pairs: {"quantile_x": np.sqrt, "quantile_y": np.sqrt, "n": 50},
    s.table_lookup: {"counts": [1, 2], "n": 50},
    s.location_scale: {"standard": NORMAL, "location": 0, "scale": 1, "n": 50},
    s.gamma_sum: {"shape": 2, "rate": 1, "n": 50},
    s.mixture: {"weights": [0.5, 0.5], "components": [NORMAL, NORMAL], "n": 50},
    s.box_muller: {"n": 50},
    s.polar: {"n": 50},
    s.bivariate_normal: {"mean": [0, 0], "sd": [1, 1], "correlation": 0, "n": 50},
    s.multivariate_normal: {"mean": [0, 0], "covariance": np.eye(2), "n": 50},
    s.rejection: {
        "log_target": NORMAL.logpdf,
        "proposal": stats.cauchy(),
        "log_bound": 1,
        "n": 50,
    },
    s.thinning: {"acceptance": NORMAL.cdf, "proposal": NORMAL, "n": 50},
    s.conditional: {"event": lambda z: z > 0, "distribution": NORMAL, "n": 50},
    s.ratio_of_uniforms: {"log_target": NORMAL.logpdf, "n": 50},
    s.poisson_process: {"rate": 20, "horizon": 1},
    s.renewal_process: {"gaps": stats.expon(), "horizon": 20},
    s.thinned_poisson_process: {"intensity": np.exp, "bound": 30, "horizon": 3},
    s.spatial_poisson: {"intensity": 20},
    s.simple_random_walk: {"n_steps": 50},
    s.gaussian_random_walk: {"n_steps": 50},
    s.brownian_motion: {"horizon": 1, "n_steps": 50},
    s.ar1: {"phi": 0.5, "n_steps": 50},
}


def call(function, **changes):
    return function(**{**GOOD[function], "rng": 1, **changes})


def contents(result):
    with np.printoptions(threshold=10**6):
        return repr(getattr(result, "__dict__", result))


def with_arguments(kind):
    pairs = [
        (f, name)
        for f, good in GOOD.items()
        for name, value in good.items()
        if kind(name, value)
    ]
    return pytest.mark.parametrize(("function", "name"), pairs)


def test_the_table_has_every_random_function():
    functions = [getattr(s, name) for name in s.__all__ if name != "quantiles"]
    assert {f for f in functions if "rng" in inspect.signature(f).parameters} == set(
        GOOD
    )


@pytest.mark.parametrize("function", GOOD)
def test_a_seed_repeats_a_generator_advances_and_global_state_is_untouched(function):
    before = contents(np.random.get_state())  # noqa: NPY002
    generator = np.random.default_rng(1)
    assert contents(call(function)) == contents(call(function, rng=generator))
    assert contents(call(function)) != contents(call(function, rng=generator))
    assert contents(np.random.get_state()) == before  # noqa: NPY002
    assert (
        inspect.signature(function).parameters["rng"].kind
        is inspect.Parameter.KEYWORD_ONLY
    )
    with pytest.raises(TypeError, match="rng must be"):
        call(function, rng="1")


@with_arguments(lambda name, value: name in ("n", "n_steps"))
def test_counts(function, name):
    for bad in (0, -1, 2.5, NAN, "9", None, True):
        with pytest.raises((ValueError, TypeError), match=f"^{name} must"):
            call(function, **{name: bad})
    for huge in (1e12, 10**30):
        with pytest.raises(ValueError, match=f"^{name} = .* the limit is"):
            call(function, **{name: huge})
    assert contents(call(function, **{name: 5e1})) == contents(call(function))


@with_arguments(lambda name, value: isinstance(value, int | float))
def test_missing_numbers(function, name):
    with pytest.raises(ValueError, match=f"^{name} "):
        call(function, **{name: NAN})


@with_arguments(lambda name, value: isinstance(value, list) and name != "components")
def test_bad_arrays(function, name):
    for missing in (NAN, INF, None):
        with pytest.raises(ValueError, match=rf"^{name}\[1\] is"):
            call(function, **{name: [1, missing]})
    for bad in ([], [[1], [1, 2]], ["a", "b"], [[0.5, 0.5]]):
        with pytest.raises(ValueError, match=f"^{name} "):
            call(function, **{name: bad})


@with_arguments(lambda name, value: callable(value))
@pytest.mark.parametrize(
    "bad", [3, lambda x: NAN, lambda x: INF, lambda x: [x, x], lambda x: None]
)
def test_bad_functions(function, name, bad):
    with pytest.raises((ValueError, TypeError), match=name):
        call(function, **{name: bad})


@with_arguments(lambda name, value: hasattr(value, "rvs"))
def test_bad_distributions(function, name):
    with pytest.raises(TypeError, match=f"^{name} must be a distribution"):
        call(function, **{name: np.sin})
    with pytest.raises(ValueError, match=f"^{name} drew a value that is not finite"):
        call(function, **{name: stats.norm(INF)})


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: call(s.buffon, design="star"), "design must be one of 'lines'"),
        (lambda: call(s.buffon, length=0), "length must be positive"),
        (lambda: call(s.probability, event=np.sin), "event returned .* True or False"),
        (lambda: call(s.integral, low=2), "low is 2; it must be less than high"),
        (lambda: call(s.integral, low=[0, 0]), "low and high must be"),
        (lambda: s.midpoint_rule(np.sum, [0] * 40, [1] * 40, 10), "the limit is"),
        (lambda: s.required_draws(call(s.buffon), 0), "rmse must be positive"),
        (lambda: s.LCG(1, 1, 1, 0), "modulus must be at least 2"),
        (lambda: s.LCG(16, 5, 3, 16), "seed must be less than"),
        (lambda: s.LCG(2.0**64, 5, 3, 1), "write it as an integer"),
        (lambda: s.LCG(16, 5, 3, 1).integers(1e12), "the limit is"),
        (lambda: s.bits_to_uniforms([0, 2], 2), r"bits\[1\] is 2"),
        (lambda: s.bits_to_uniforms([0, 1, 1], 2), "not a multiple"),
        (lambda: s.frequency_test([0.1, 0.2, NAN]), r"u\[2\] is nan"),
        (lambda: s.runs_test([0.1, 0.2, 7]), r"u\[2\] is 7"),
        (lambda: s.serial_test(U, dimension=20), "fewer bins"),
        (
            lambda: call(s.discrete_inversion, probabilities=[1, 2]),
            "add up to 1, not 3",
        ),
        (lambda: s.AliasTable([1.5, -0.5]), r"probabilities\[1\] is -0.5"),
        (lambda: call(s.table_lookup, counts=[0.5, 0.5]), "whole number"),
        (lambda: call(s.table_lookup, counts=[0, 0]), "all zero"),
        (lambda: call(s.table_lookup, counts=[1e12]), "the limit is"),
        (lambda: call(s.rejection, log_target=NORMAL.pdf), "pass logpdf, not pdf"),
        (lambda: call(s.inversion, quantile=NORMAL.cdf), "pass ppf, not cdf"),
        (
            lambda: call(
                s.rejection,
                log_target=stats.cauchy.logpdf,
                proposal=NORMAL,
                log_bound=0,
            ),
            "too light",
        ),
        (lambda: q.sequential(lambda k: 0.5**k)(0.3), "counting from k = 0"),
        (lambda: q.numerical(lambda x: 1 - np.exp(-x))(0.3), "pass low and high"),
        (lambda: q.exponential()(1.5), "u is 1.5"),
        (lambda: q.triangular(0, 2, 1), "mode must be from 0 to 1"),
        (lambda: q.uniform(1, 1), "low must be less than high"),
        (lambda: q.sequential(lambda k: 0.6)(0.9), "must add up to 1"),
        (lambda: q.sequential(lambda k: 0.5 * (k == 0))(0.9), "adds up to only 0.5"),
        (lambda: q.numerical(NORMAL.pdf)(0.9), "a density will not do"),
        (lambda: q.numerical(NORMAL.cdf, 0, 1), "must have risen to 1"),
        (lambda: q.truncated(stats.uniform(), 2, 3), "no probability"),
        (lambda: call(s.mixture, components=[NORMAL]), "list of 2"),
        (
            lambda: call(
                s.mixture, components=[NORMAL, stats.multivariate_normal([0, 0])]
            ),
            "one shape",
        ),
        (lambda: call(s.gamma_sum, shape=2.5), "shape must be a whole number"),
        (lambda: s.box_muller_map([0], [0.5]), "radius is infinite"),
        (lambda: s.polar_map([0.1], [0.5, 0.5]), "same length"),
        (
            lambda: call(s.bivariate_normal, correlation=1.1),
            "correlation must be from -1 to 1",
        ),
        (
            lambda: call(s.multivariate_normal, covariance=[[1, 0.5], [0, 1]]),
            "symmetric",
        ),
        (
            lambda: call(s.multivariate_normal, covariance=[[1, 2], [2, 1]]),
            "eigenvalue is -1",
        ),
        (lambda: call(s.multivariate_normal, covariance=np.eye(3)), "2 by 2"),
        (lambda: call(s.thinning, acceptance=np.exp), "must be a probability"),
        (lambda: call(s.ratio_of_uniforms, box=(1, 1, 2)), "box must be"),
        (lambda: call(s.poisson_process, rate=1e12), "the limit is"),
        (lambda: call(s.renewal_process, gaps=NORMAL), "not negative"),
        (lambda: call(s.renewal_process, gaps=stats.randint(0, 1)), "never be reached"),
        (lambda: call(s.renewal_process, horizon=1e12), "the limit is"),
        (
            lambda: call(s.thinned_poisson_process, bound=5),
            r"at 3; .* at least 20\.0856",
        ),
        (
            lambda: call(s.thinned_poisson_process, intensity=np.cos),
            "cannot be negative",
        ),
        (lambda: call(s.spatial_poisson, intensity=np.sum), "bound is needed"),
        (
            lambda: call(s.spatial_poisson, intensity=np.sum, bound=1),
            r"at \[1 1\]; .* at least 2",
        ),
        (lambda: call(s.spatial_poisson, window=[[0, 1], [1, 0]]), "window must be"),
        (lambda: call(s.ar1, phi=1), "give a start"),
        (lambda: call(s.ar1, phi=2, start=0, n_steps=2000), "overflow"),
        (
            lambda: call(s.simple_random_walk, n_steps=10**6, n_paths=10**6),
            "the limit is",
        ),
        (lambda: NOISE.every(3), "must divide"),
        (lambda: s.euler(np.sin, np.log, -1, NOISE), "volatility returned nan at -1"),
        (lambda: s.euler(np.positive, np.sin, 1e308, NOISE), "overflowed"),
    ],
)
def test_particular_mistakes(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()
