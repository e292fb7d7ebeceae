"""For tests of what a driver need not have."""

import pytest

import legacyarrays
from legacyarrays.gl import *


def needs_extensions(*names):
    """Skips the test unless the driver itself has them all."""
    with legacyarrays.headless(1, 1) as context:
        lacking = set(names) - context._machine.renderer.driver.extensions
    if lacking:
        pytest.skip(f"the driver lacks {', '.join(sorted(lacking))}")


def needs_limits(least):
    with legacyarrays.headless(1, 1):
        lacking = [f"{value} for {name}" for name, value in least.items() if glGetIntegerv(name) < value]
    if lacking:
        pytest.skip(f"the driver does not offer {', '.join(lacking)}")
