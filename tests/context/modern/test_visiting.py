"""A standalone moderngl context beside headless() or window()."""

import pytest

SOURCE = """
import sys, moderngl, legacyarrays
from legacyarrays.gl import *

def fill(*color): glColor3f(*color); glRectf(-1, -1, 1, 1)
def show(): print(*context.read_pixels()[0, 0, :3], *framebuffer.read()[:3], legacyarrays.current() is context)

context = getattr(legacyarrays, sys.argv[1])(8, 8)
fill(1, 0, 0)
gpu = moderngl.create_context(standalone=True, **({"backend": "egl"} if sys.argv[2] else {}))
framebuffer = gpu.simple_framebuffer((4, 4))
framebuffer.use()
fill(0, 1, 0); glFinish()
gpu.clear(0, 0, 1)
show()
with gpu:
    gpu.clear(1, 1, 1)
fill(1, 0, 0)
show()
with legacyarrays.attach():
    fill(1, 1, 0)
show()
other = moderngl.create_context(standalone=True, backend="egl")
buffer = other.buffer(b"abc")
other.release(); buffer.release()
fill(0, 0, 1)
print(*context.read_pixels()[0, 0, :3])
context.close()
print(*framebuffer.read()[:3])
"""


@pytest.mark.parametrize("command", [[], ["-m", "legacyarrays", "run"]], ids=["library", "run"])
@pytest.mark.parametrize("kinds", [("headless", "egl"), ("headless", ""), ("window", "egl"), ("window", "")])
def test_each_call_goes_to_its_own_context(shell, display, command, kinds):
    done = shell.python(*command, shell.write(SOURCE), *kinds, DISPLAY=display)
    expected = ["0 255 0 0 0 255 True", "255 0 0 255 255 255 True", "255 0 0 255 255 0 True", "0 0 255", "255 255 0"]
    assert (done.stdout.splitlines(), done.stderr) == (expected, "")
