"""Runs a scene on Mesa's own legacy GL, in a process of its own, and compares the layer with it.

A scene is a function at the top level of a test module. The other process imports that module with PyOpenGL standing
in for legacyarrays.gl, .glu and .glut. Its arguments and its result are pickled.

A variable ORACLE_NAME becomes NAME in that process alone, so that it can have another driver than the layer.
An empty value unsets NAME there.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

import legacyarrays
from support.scenes import SIZE, check_driver, pixel_projection

TOLERANCE = 2  # of 255


def on_layer(scene, *arguments, **options):
    """Return the scene's result and its picture."""
    with legacyarrays.headless(SIZE, SIZE, **options) as context:
        pixel_projection()
        result = scene(*arguments)
        picture = context.read_pixels()
        check_driver(context)
    return result, picture


def differing(first, second):
    return (np.abs(first.astype(int) - second) > TOLERANCE).any(axis=2)


def assert_same_picture(ours, reference, allowed=0):
    wrong = differing(ours, reference)
    if wrong.sum() > allowed:
        sheet = np.concatenate([ours[..., :3], reference[..., :3], np.stack([wrong * np.uint8(255)] * 3, 2)], axis=1)
        with tempfile.NamedTemporaryFile(suffix=".png", prefix="ours-reference-", delete=False) as file:
            Image.fromarray(sheet.repeat(5, 0).repeat(5, 1)).save(file)
        y, x = np.argwhere(wrong)[0]
        raise AssertionError(
            f"{wrong.sum()} pixels differ, such as ({x}, {len(ours) - 1 - y}): {ours[y, x]} against"
            f" {reference[y, x]}. See {file.name}"
        )


class _Elsewhere:
    """Stands for an oracle's process that ci/platforms/wine has started on Linux, and that listens on named pipes."""

    def __init__(self, folder):
        worker = os.environ.get("PYTEST_XDIST_WORKER", "gw0")
        self.stdin = Path(folder, f"{worker}-requests").open("wb")  # noqa: SIM115
        self.stdout = Path(folder, f"{worker}-replies").open("rb")  # noqa: SIM115

    def poll(self):
        return None

    def wait(self):
        return "unknown"

    def communicate(self):
        self.stdin.close()
        self.stdout.close()


class Oracle:
    def __enter__(self):
        if folder := os.environ.get("TEST_ORACLE_PIPES"):
            self._process = _Elsewhere(folder)
            return self
        environment = {name: value for name, value in os.environ.items() if not name.startswith("MESA_GL")}
        environment |= {"PYOPENGL_PLATFORM": "egl", "EGL_PLATFORM": "surfaceless"}
        environment |= {name[7:]: value for name, value in os.environ.items() if name.startswith("ORACLE_")}
        environment = {name: value for name, value in environment.items() if value}
        command = [sys.executable, Path(__file__).with_name("oracle_server.py")]
        self._process = subprocess.Popen(command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        return self

    def __exit__(self, *error):
        self._process.communicate()

    def run(self, scene, *arguments):
        """Return the scene's result and its picture."""
        if self._process.poll() is not None:
            self.__enter__()
        # Under Wine, the drive Z: is Linux's root folder.
        path = Path(scene.__code__.co_filename).as_posix().removeprefix("Z:")
        pickle.dump((path, scene.__name__, pickle.dumps(arguments)), self._process.stdin)
        self._process.stdin.flush()
        try:
            failure, outcome = pickle.load(self._process.stdout)
        except EOFError:
            raise AssertionError(f"Mesa ended with status {self._process.wait()}") from None
        assert not failure, f"the scene failed on Mesa:\n{failure}"
        return outcome

    def assert_same(self, scene, *arguments, allowed=0):
        """The layer draws what Mesa draws, which is not one flat colour. Returns the picture."""
        _, reference = self.run(scene, *arguments)
        assert (reference != reference[0, 0]).any(), "the scene draws nothing"
        _, ours = on_layer(scene, *arguments)
        assert_same_picture(ours, reference, allowed)
        return ours

    def results(self, scene, *arguments):
        """What the scene returns on the layer, and on Mesa."""
        return on_layer(scene, *arguments)[0], self.run(scene, *arguments)[0]
