"""Keeps a moderngl context's `screen` in step with the window, which moderngl itself measures only once."""

from typing import Any

from legacyarrays.context.modern.members import Call
from legacyarrays.gpu.targets.target import Extent


class Screen:
    def __init__(self) -> None:
        self.framebuffer: Any = None  # moderngl's screen object, updated in place since programs keep references to it
        self.name = 0
        self.size: Extent | None = None

    def follow(self, gpu: Any, name: int, size: Extent) -> None:
        """Updates the screen's name and size, and a viewport that covered all of it.

        If the screen is bound, this also sets the GL viewport.
        """
        screen = self.framebuffer
        if screen is None or (name, size) == (self.name, self.size):
            return
        old, new = screen.mglo, gpu.mglo.detect_framebuffer(name)[0]
        is_covered = self.size is None or old.viewport == (0, 0, *self.size)
        if gpu.mglo.fbo is old:
            gpu.mglo.fbo = new
        new.viewport = (0, 0, *size) if is_covered else old.viewport
        screen.mglo, screen._glo, screen._size = new, name, size
        self.name, self.size = name, size

    def run(self, call: Call) -> Any:
        """Make a call that uses a framebuffer."""
        if call.name == "read_into" and call.subject is self.framebuffer and self.size:
            buffer, viewport, *rest = (*call.arguments, None, None)[: max(len(call.arguments), 2)]
            named = dict(call.named)
            buffer, viewport = named.pop("buffer", buffer), named.pop("viewport", viewport)
            call = call._replace(arguments=(buffer, viewport or (0, 0, *self.size), *rest), named=named)
        result = call()
        if call.name == "detect_framebuffer" and result.glo in (0, self.name):
            self.framebuffer = self.framebuffer or result
            return self.framebuffer
        return result
