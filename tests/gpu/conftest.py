from functools import partial

import pytest

import legacyarrays
from legacyarrays.gpu.driver import Driver
from support import minimum
from support.scenes import SIZE, check_driver, pixel_projection


@pytest.fixture(scope="session")
def minimum_variables(tmp_path_factory):
    return minimum.build(tmp_path_factory.mktemp("minimum"))


@pytest.fixture
def least(minimum_variables, monkeypatch):
    """As the fixture `context`, on a driver that has only what OpenGL 3.3 promises."""
    for name, value in minimum_variables.items():
        monkeypatch.setenv(name, value)
    minimum.driver.restrict(Driver, partial(monkeypatch.setattr, raising=False))
    with legacyarrays.headless(SIZE, SIZE) as made:
        pixel_projection()
        yield made
        check_driver(made)
    assert not minimum.take_breaches()
