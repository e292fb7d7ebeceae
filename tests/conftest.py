import os
import signal

# Mesa then refuses every legacy call, so a test that passes shows that the layer did the work.
os.environ.update(MESA_GL_VERSION_OVERRIDE="3.3FC", MESA_GLSL_VERSION_OVERRIDE="330")

import hypothesis
import pytest

import legacyarrays
from support import oracle, xvfb
from support.scenes import SIZE, check_driver, pixel_projection

# A shell starts background jobs with Ctrl-C ignored, which the programs that the tests interrupt would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)

hypothesis.settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(hypothesis.HealthCheck)
)
hypothesis.settings.load_profile("seeded")


@pytest.fixture
def context():
    """A current 64x64 context in which one unit is one pixel."""
    with legacyarrays.headless(SIZE, SIZE) as made:
        pixel_projection()
        yield made
        check_driver(made)


@pytest.fixture(scope="session")
def mesa():
    with oracle.Oracle() as running:
        yield running


@pytest.fixture(scope="session")
def display():
    """The name of a private X display."""
    with xvfb.display() as name:
        yield name
