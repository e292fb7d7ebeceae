"""Weston at scale 2, in a window that fills a private X server. Programs get no DISPLAY, so they cannot use X."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab

from support import xvfb
from support.shell import PROGRAMS

SETTINGS = """\
[core]
idle-time=0
[shell]
background-color=0xff404040
panel-position=none
animation=none
close-animation=none
startup-animation=none
"""
XDG_SHELL = "/usr/share/wayland-protocols/stable/xdg-shell/xdg-shell.xml"


class Compositor:
    def __init__(self, display, folder):
        self._display = display
        self.variables = {
            "XDG_RUNTIME_DIR": folder, "WAYLAND_DISPLAY": "weston", "XDG_SESSION_TYPE": "wayland",
            "SDL_VIDEODRIVER": "wayland", "QT_QPA_PLATFORM": "wayland", "PYTHONPATH": str(PROGRAMS),
        }  # fmt: skip

    def screen(self):
        return np.asarray(ImageGrab.grab(xdisplay=self._display).convert("RGB"))


@pytest.fixture(scope="session")
def weston():
    # A socket's path must be short, and pytest's folders are not.
    with xvfb.display() as display, tempfile.TemporaryDirectory() as folder:
        Path(folder, "weston.ini").write_text(SETTINGS)
        command = ["weston", "--backend=x11-backend.so", "--use-pixman", "--width=640", "--height=512", "--scale=2"]
        command += ["--socket=weston", f"--config={folder}/weston.ini", f"--log={folder}/log"]
        variables = os.environ | {"DISPLAY": display, "XDG_RUNTIME_DIR": folder}
        with subprocess.Popen(command, env=variables, stderr=subprocess.DEVNULL) as server:
            try:
                while not Path(folder, "weston").exists():
                    assert server.poll() is None, Path(folder, "log").read_text()
                    time.sleep(0.05)
                yield Compositor(display, folder)
            finally:
                server.terminate()


@pytest.fixture(scope="session")
def on_egl(tmp_path_factory):
    folder = tmp_path_factory.mktemp("egl")
    for kind, name in ("client-header", "xdg-shell.h"), ("private-code", "xdg-shell.c"):
        subprocess.run(["wayland-scanner", kind, XDG_SHELL, folder / name], check=True)
    sources = Path(__file__).with_name("on_egl.c"), folder / "xdg-shell.c"
    libraries = "-lwayland-client", "-lwayland-egl", "-lEGL", "-lOpenGL"
    subprocess.run(["cc", "-Wall", "-Werror", f"-I{folder}", *sources, "-o", folder / "on_egl", *libraries], check=True)
    return folder / "on_egl"
