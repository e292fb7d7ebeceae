"""The palettes of GLUT_INDEX windows."""

from typing import Any

from legacyarrays.glut import frames
from legacyarrays.glut.arguments import real, whole
from legacyarrays.glut.session import session
from legacyarrays.glut.window import Window
from legacyarrays.glut.windows import numbered


def size_of(window: Window) -> int:
    return len(window.gl.surface.palette) if window.visual.color_index else 0


def _recolor(window: Window) -> None:
    """Shows a palette change. One made before the window's first display does not count as a frame."""
    window.snapshot = None
    if window.told_size and not window.needs_display:
        frames.changed(window)


def glutSetColor(index: Any, red: Any, green: Any, blue: Any) -> None:
    window = session.current_window("glutSetColor")
    if 0 <= whole(index) < size_of(window):
        window.context.set_palette([real(red), real(green), real(blue)], whole(index))
        _recolor(window)


def glutGetColor(index: Any, component: Any) -> float:
    window = session.current_window("glutGetColor")
    if 0 <= whole(index) < size_of(window) and 0 <= whole(component) < 3:
        return int(window.gl.surface.palette[whole(index), whole(component)]) / 255
    return -1.0


def glutCopyColormap(window: Any) -> None:
    target, source = session.current_window("glutCopyColormap"), numbered("glutCopyColormap", window)
    if source and size_of(source) and size_of(target):
        target.gl.surface.palette[:] = source.gl.surface.palette
        _recolor(target)
