"""A private X server."""

import contextlib
import os
import subprocess
import sys


@contextlib.contextmanager
def display():
    if sys.platform != "linux":  # windows open on the desktop there
        yield os.environ.get("DISPLAY")
        return
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield ":" + server.stdout.readline().strip()
        finally:
            server.terminate()
