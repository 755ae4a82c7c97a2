"""The Cauchy tail, in the forms that the chapter gives it."""

import numpy as np
from scipy import stats

THETA = 0.147584
CAUCHY, UNIFORM, NORMAL = stats.cauchy(), stats.uniform(0, 2), stats.norm()
POWERS = {"controls": [np.square, lambda x: x**4], "means": [4 / 3, 16 / 5]}


def in_tail(x):
    return x > 2


def smooth(x):
    return 0.5 - 2 / (np.pi * (1 + x**2))
