"""Holds the layer to the least that OpenGL 3.3 promises: its minimum limits, and no extension or later function.

llvmpipe has more than that, and does not enforce all that it reports. So driver.py and checks.c stand between it and
the layer. A shader that is too large fails to link, as it would on a GPU. Any other breach is written to a log, which
fails the test that is running. The oracle and moderngl do not go through the layer's Driver, and are left alone.
"""

import os
import subprocess
import sysconfig
from pathlib import Path

import pytest

from legacyarrays.gpu import driver as layers
from support.minimum import driver

IS_ON = os.environ.get("TEST_PLATFORM") == "minimum"
_HERE = Path(__file__).parent


def build(folder):
    """The variables that driver.py needs."""
    library, log = folder / "checks.so", folder / "breaches.txt"
    subprocess.run(["cc", "-shared", "-fPIC", "-Wall", "-Werror", "-o", library, _HERE / "checks.c"], check=True)
    log.touch()
    return {"MINIMUM_CHECKS": str(library), "MINIMUM_LOG": str(log)}


def take_breaches():
    log = Path(os.environ["MINIMUM_LOG"])
    found = sorted(set(log.read_text().splitlines()))
    log.write_text("")
    return found


class Plugin:
    @pytest.fixture(scope="session", autouse=True)
    @classmethod
    def minimum_driver(cls, tmp_path_factory):
        os.environ.update(build(tmp_path_factory.mktemp("minimum")))
        driver.restrict(layers.Driver, setattr)

    @pytest.fixture(autouse=True)
    def no_breach(self):
        yield
        breaches = take_breaches()
        assert not breaches, "\n".join(breaches[:10])

    def pytest_sessionstart(self, session):
        """Tests replace PYTHONPATH and sitecustomize, so only a .pth file reaches every Python that they start."""
        if not hasattr(session.config, "workerinput"):
            path = Path(sysconfig.get_path("purelib"), f"minimum-{os.getpid()}.pth")
            run = f"exec(open({str(_HERE / 'startup.py')!r}).read(), {{'folder': {str(_HERE)!r}}})"
            path.write_text(f"import os; 'MINIMUM_CHECKS' in os.environ and {run}\n")
            session.config.add_cleanup(path.unlink)
