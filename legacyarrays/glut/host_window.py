"""Adapts a context from headless() to serve as a GLUT window."""

from collections.abc import Callable

from legacyarrays.context import Context
from legacyarrays.glut.window import Layers, with_layers
from legacyarrays.gpu.targets.target import Extent, OffscreenTarget
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.spec.registry import GL


def remake(host: Context, visual: Visual, size: Extent) -> None:
    """Gives the context a new window's cleared buffers, and makes it current. Its objects and other state are kept."""
    host.make_current()
    host._check_outside_begin()
    gl = host._machine
    gl.flush()
    gl.surface.bind(0, 0)
    gl.surface.replace_default(OffscreenTarget(gl.renderer.queue, visual, size))
    for name in GL.VIEWPORT, GL.SCISSOR_BOX:
        gl.state.set(name, (0, 0, *size))
    for name in GL.DRAW_BUFFER, GL.READ_BUFFER:
        gl.state.set(name, GL.BACK if visual.double_buffered else GL.FRONT)
    show_subwindows(host, None)


def show_subwindows(host: Context, layers: Callable[[], Layers] | None) -> None:
    """Makes the host's read_pixels() include the subwindows, as a test expects, though they are separate contexts."""
    if layers:
        vars(host)["read_pixels"] = lambda: with_layers(Context.read_pixels(host), layers())
    else:
        vars(host).pop("read_pixels", None)
