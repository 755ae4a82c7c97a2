"""Covariates, checked and rewritten in a form that does not depend on their units."""

import numpy as np
from numpy.typing import ArrayLike

from cimlib._statistic import as_covariates
from cimlib._types import Booleans, Floats


def whitened(table: Floats, name: str) -> tuple[Floats, Floats]:
    """Uncorrelated columns of mean 0 and variance 1, and the triangular matrix that undoes it.

    That is, ``table = table.mean(axis=0) + columns @ matrix``.
    """
    centred = table - table.mean(axis=0)
    q, r = np.linalg.qr(centred - centred.mean(axis=0))
    left_over = np.abs(np.diag(r))
    noise = 1e-9 * np.linalg.norm(centred, axis=0) + 1e-14 * np.linalg.norm(
        table, axis=0
    )
    for column in np.flatnonzero(left_over <= noise[: len(left_over)]):
        cause = "collinear with the columns before it"
        if np.ptp(table[:, column]) == 0 or column == 0:
            cause = "constant, and so collinear with the intercept or mean"
        raise ValueError(f"column {column} of {name} is {cause}; remove it")
    signs, root_n = np.sign(np.diag(r)), np.sqrt(len(table))
    return q * signs * root_n, signs[:, None] * r / root_n


def orthonormal_design(x: ArrayLike, n: int, response: str) -> tuple[Floats, Floats]:
    """A design with an intercept, and the matrix that turns its coefficients into the user's."""
    table = as_covariates(x, n, response)
    columns, matrix = whitened(table, "x")
    back = np.eye(table.shape[1] + 1)
    back[1:, 1:] = np.linalg.inv(matrix)
    back[0, 1:] = -table.mean(axis=0) @ back[1:, 1:]
    return np.column_stack([np.ones(n), columns]), back


def require_bounded(design: Floats, pinned: Booleans, others: str) -> None:
    """Refuse if the fit can move one way at the other rows while still at the `pinned` ones."""
    if np.linalg.matrix_rank(design[pinned], tol=1e-7) == design.shape[1]:
        return
    from scipy.optimize import linprog

    fixed, free = design[pinned], design[~pinned]
    zeros = np.zeros(len(free)), np.zeros(len(fixed))
    best = linprog(-free.sum(axis=0), -free, zeros[0], fixed, zeros[1], bounds=(-1, 1))
    if best.fun is not None and best.fun < -1e-6:
        raise ValueError(
            f"the likelihood has no maximum: every observation on one side of the covariates is "
            f"{others}, so a coefficient can grow without limit; merge or remove that group"
        )
