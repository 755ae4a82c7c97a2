"""Round numbers for a slider to stop at."""

import math
from collections.abc import Sequence

import numpy as np

MAX_RUNGS = 2000

COARSE = (1, 1.5, 2, 3, 5, 7)
FINE = (1, 1.1, 1.2, 1.3, 1.5, 1.7, 2, 2.2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9)
FINEST = tuple(k / 10 for k in range(10, 100))


def linear(low: float, high: float, step: float) -> list[float]:
    """From `low` to `high` by `step`, free of the rounding error of repeated addition."""
    n_steps = math.ceil((high - low) / step - 1e-9)
    if n_steps > MAX_RUNGS:
        raise ValueError(
            f"step = {step:g} gives {n_steps:,} positions, and the limit is {MAX_RUNGS:,}"
        )
    decimals = 8 - math.floor(math.log10(step))
    return [round(low + k * step, decimals) + 0 for k in range(n_steps)] + [high]


def logarithmic(low: float, high: float, at_least: int) -> list[float]:
    """The roundest numbers from `low` to `high` of which there are `at_least` so many."""
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for digits in (COARSE, FINE, FINEST):
        rungs = (float(f"{digit}e{decade}") for decade in decades for digit in digits)
        ladder = [low, *(rung for rung in rungs if low < rung < high), high]
        if len(ladder) >= at_least:
            break
    return ladder


def round_step(low: float, high: float) -> float:
    """A step of 1, 2 or 5 times a power of ten that cuts the range into 100 or more."""
    rough = (high - low) / 100 * (1 + 1e-9)
    decade = math.floor(math.log10(rough))
    return max(
        s for s in (float(f"{digit}e{decade}") for digit in (1, 2, 5)) if s <= rough
    )


def spread(n_rungs: int, count: int, start: int) -> Sequence[int]:
    """`count` evenly spread positions on a ladder, among them both ends and `start`."""
    chosen: list[int] = (
        np.linspace(0, n_rungs - 1, min(count, n_rungs)).round().astype(int).tolist()
    )
    if start not in chosen and len(chosen) > 2:
        chosen.remove(min(chosen[1:-1], key=lambda position: abs(position - start)))
    return sorted({*chosen, start})
