"""Log-likelihoods written straight from the densities, and numerical maxima and curvatures."""

import numpy as np
from scipy import integrate, optimize, stats

from cimlib import datasets


def motorette():
    temperature, hours, censored = datasets.load("motorette").values()
    return 1000 / (temperature + 273.2), np.log10(hours), censored == 1


def salmonella():
    dose, colonies = datasets.load("salmonella").values()
    return np.c_[np.log(dose + 10), dose / 1000], colonies


def censored_likelihood(x, y, censored):
    def log_likelihood(theta):
        model = stats.norm(np.c_[np.ones(len(y)), x] @ theta[:-1], theta[-1])
        return np.where(censored, model.logsf(y), model.logpdf(y)).sum()

    return log_likelihood


def poisson_likelihood(x, y):
    z = np.linspace(-9, 9, 721)[:, None]

    def log_likelihood(theta):
        means = np.exp(theta[0] + x @ theta[1:-1] + theta[-1] * z)
        heights = stats.poisson.pmf(y, means) * stats.norm.pdf(z)
        return np.log(integrate.trapezoid(heights, z, axis=0)).sum()

    return log_likelihood


def mixture_likelihood(x, fit):
    """The function of the free parameters, and their values at the fit."""
    k, d = len(fit.weights), x[0].size
    upper = np.triu_indices(d)

    def log_likelihood(theta):
        weights, density = np.r_[theta[: k - 1], 1 - theta[: k - 1].sum()], 0
        for weight, own in zip(weights, theta[k - 1 :].reshape(k, -1), strict=True):
            covariance = np.zeros((d, d))
            covariance[upper] = covariance.T[upper] = own[d:]
            density += weight * stats.multivariate_normal.pdf(x, own[:d], covariance)
        return np.log(density).sum()

    triangles = fit.covariances.reshape(k, d, d)[:, *upper]
    return log_likelihood, np.r_[fit.weights[:-1], np.c_[fit.means, triangles].ravel()]


def curvature(function, theta, scales):
    """Minus the Hessian, by central differences of a hundredth of each scale."""
    steps = np.diag(np.atleast_1d(scales) / 100)

    def second(a, b):
        corners = [
            function(theta + i * a + j * b) * i * j for i in (1, -1) for j in (1, -1)
        ]
        return -np.sum(corners) / (4 * a.sum() * b.sum())

    return np.array([[second(a, b) for a in steps] for b in steps])


def assert_is_the_maximum(function, theta, information):
    """An optimiser that starts a standard error away comes back, to the same curvature."""
    theta, errors = np.atleast_1d(theta), np.atleast_1d(information.standard_errors)
    root = np.linalg.cholesky(np.atleast_2d(information.covariance))
    away = np.ones(len(theta)) / np.sqrt(len(theta))
    found = optimize.minimize(lambda z: -np.sum(function(theta + root @ z)), away)
    assert np.abs(found.x).max() < 1e-3
    numerical = curvature(
        function, theta, np.diag(np.atleast_2d(information.observed)) ** -0.5
    )
    np.testing.assert_allclose(
        np.sqrt(np.diag(np.linalg.inv(numerical))), errors, rtol=1e-3
    )
    units = np.sqrt(np.outer(np.diag(numerical), np.diag(numerical)))
    np.testing.assert_allclose(
        numerical / units, information.observed / units, atol=1e-3
    )
