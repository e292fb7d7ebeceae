import ast
import io
import os
import queue
import struct
import subprocess
import sys
import textwrap
import threading
import time

import numpy as np
import pytest
from PIL import Image

PRELUDE = """\
import sys
import legacyarrays
from legacyarrays.gl import *
from legacyarrays.glut import *

def say(*words):
    print(repr(words), flush=True)

def fill(*color):
    glClearColor(*color, 1)
    glClear(GL_COLOR_BUFFER_BIT)

def sayer(word):
    return lambda *arguments: say(word, *arguments)
"""
PATIENCE = 30


def _script(folder, source):
    path = folder / "program.py"
    path.write_text(PRELUDE + textwrap.dedent(source))
    return str(path)


class Program:
    """A running program on the X display. What it passes to `say` comes out of `heard` and `expect`."""

    def __init__(self, script, environment):
        self._environment, self._said = environment, queue.Queue()
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        self.process = subprocess.Popen([sys.executable, script], env=environment, text=True, **pipes)
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self):
        for line in self.process.stdout:
            self._said.put(ast.literal_eval(line))
        self._said.put(None)

    def heard(self):
        words = self._said.get(timeout=PATIENCE)
        assert words, self.process.stderr.read()
        return words

    def expect(self, *sayings):
        assert [self.heard() for _ in sayings] == list(sayings)

    def xdotool(self, words):
        done = subprocess.run(["xdotool", *words.split()], env=self._environment, check=True, capture_output=True)
        return done.stdout.decode().strip()

    def window(self, title):
        number = self.xdotool(f"search --sync --onlyvisible --name ^{title}$")
        self.xdotool(f"windowfocus --sync {number}")
        return number

    def screenshot(self, window):
        command = ["xwd", "-silent", "-nobdrs", "-id", window]
        dump = subprocess.run(command, env=self._environment, check=True, capture_output=True).stdout
        header = struct.unpack_from(">25I", dump)
        width, height, stride = header[4], header[5], header[12]
        rows = np.frombuffer(dump[-height * stride :], np.uint8).reshape(height, -1, 4)
        return rows[:, :width, 2::-1]

    def shows(self, window, condition):
        """Wait for a screenshot that meets the condition, and return it."""
        deadline = time.monotonic() + PATIENCE / 3
        while not condition(picture := self.screenshot(window)):
            assert time.monotonic() < deadline, f"the window shows {np.unique(picture.reshape(-1, 3), axis=0)}"
            time.sleep(0.02)
        return picture

    def status(self):
        return self.process.wait(PATIENCE)


@pytest.fixture
def launch(tmp_path, display):
    """Runs with no override of Mesa's version, so that the window's own hints must ask for the core profile."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("MESA_GL", "WAYLAND"))}
    programs = []

    def start(source):
        subprocess.run(["xdotool", "mousemove", "1200", "1000"], env={"DISPLAY": display}, check=True)
        programs.append(Program(_script(tmp_path, source), environment | {"DISPLAY": display}))
        return programs[-1]

    yield start
    for program in programs:
        program.process.kill()
        program.process.wait()


@pytest.fixture
def record(tmp_path):
    """Runs a program under `legacyarrays run`, with no display unless one is given."""

    def run(source, frames=None, display=None, status=0):
        environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
        options = [
            *["--headless"] * (not display),
            *[f"--frames={frames}"] * bool(frames),
            f"--out={tmp_path}/%03d.png",
        ]
        command = [sys.executable, "-m", "legacyarrays", "run", *options, _script(tmp_path, source)]
        environment |= {"DISPLAY": display} if display else {}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=PATIENCE)
        assert done.returncode == status, done.stderr
        done.said, done.pictures = [ast.literal_eval(line) for line in done.stdout.splitlines()], []
        for path in sorted(tmp_path.glob("*.png")):
            done.pictures.append(np.asarray(Image.open(io.BytesIO(path.read_bytes())).convert("RGB")))
            path.unlink()
        return done

    return run
