"""Settings for every run of pytest, including those that check the notebooks."""

import os

import matplotlib.font_manager  # noqa: F401  (its first import writes to a kernel's stderr)
from hypothesis import settings

os.environ["CIMLIB_PROGRESS"] = (
    "0"  # or a slow machine would print what nbval does not expect
)

settings.register_profile(
    "quick", max_examples=100, derandomize=True, deadline=None, database=None
)
settings.load_profile("quick")


def pytest_addoption(parser):
    """Let the statistical tests be run on other random numbers."""
    parser.addoption("--seed", type=int, default=0, help="reseed the statistical tests")
