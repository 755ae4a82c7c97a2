import zlib

import numpy as np
import pytest


@pytest.fixture
def rng(request):
    """A generator seeded by the test's name, so that nobody chooses a seed."""
    name = zlib.crc32(request.node.name.encode())
    return np.random.default_rng([request.config.getoption("--seed"), name])
