"""For tests of what a driver need not have. They skip only on the platforms of ci/platforms, and fail elsewhere."""

import os

import pytest

import legacyarrays
from legacyarrays.gl import *

_give_up = pytest.skip if os.environ.get("TEST_PLATFORM") else pytest.fail


def needs_extensions(*names):
    """The driver itself must have them all."""
    with legacyarrays.headless(1, 1) as context:
        lacking = set(names) - context._machine.renderer.driver.extensions
    if lacking:
        _give_up(f"the driver lacks {', '.join(sorted(lacking))}")


def needs_limits(least):
    with legacyarrays.headless(1, 1):
        lacking = [f"{value} for {name}" for name, value in least.items() if glGetIntegerv(name) < value]
    if lacking:
        _give_up(f"the driver does not offer {', '.join(lacking)}")
