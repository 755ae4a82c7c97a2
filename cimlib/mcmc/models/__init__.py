"""The worked models of the chapter, as kernels ready for `sample`."""

from cimlib.mcmc.models._augmentation import beta_walk, linkage, two_normals
from cimlib.mcmc.models._change_point import change_point, poisson_predictive
from cimlib.mcmc.models._conjugate import (
    correlated_normal,
    exponential_posterior,
    normal,
)
from cimlib.mcmc.models._ising import Ising

__all__ = [
    "Ising",
    "beta_walk",
    "change_point",
    "correlated_normal",
    "exponential_posterior",
    "linkage",
    "normal",
    "poisson_predictive",
    "two_normals",
]
