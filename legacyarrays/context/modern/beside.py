"""A moderngl context that calls the driver directly, after the layer has flushed the legacy code's queued work."""

from typing import Any

from legacyarrays.context.modern.members import Call
from legacyarrays.context.modern.owner import Owner, Resident, current_owner
from legacyarrays.spec.registry import GL


class Beside(Resident):
    def __init__(self, owner: Owner) -> None:
        super().__init__(owner, owner._machine.renderer.driver.address_of)
        self._viewport: object = None  # the legacy viewport when the window was last measured

    def run(self, call: Call) -> Any:
        owner, member = self.owner(), call.member
        # The fast path: most calls need only a check that no legacy work is queued.
        if owner is not None and owner is current_owner() and not (member.uses_framebuffer or member.frees):
            owner._sharing.on_driver.catch_up()
            if not (member.draws and self._may_be_resized(owner)):
                return call()
        return super().run(call)

    def _serves(self, owner: Owner, call: Call) -> bool:
        return owner is self.owner() and owner._host.is_current()

    def _run_in(self, owner: Owner, call: Call) -> Any:
        gl, state, member = owner._machine, owner._sharing.on_driver, call.member
        state.catch_up()
        if member.uses_framebuffer or member.draws:
            self._viewport = gl.values[GL.VIEWPORT]
            self.screen.follow(call.gpu, state.screen_name(), state.window.size)
        if not (member.uses_framebuffer or member.frees):
            return call()
        result = self.screen.run(call)
        if call.name == "detect_framebuffer":
            self.screen.follow(call.gpu, state.screen_name(), state.window.size)
        if member.chooses_framebuffer or member.frees:
            state.follow_binding()
        return result

    def _may_be_resized(self, owner: Owner) -> bool:
        """Measuring the window for each draw is slow, so watch the viewport, which programs set after a resize."""
        gl, window = owner._machine, owner._sharing.on_driver.window
        return gl.values[GL.VIEWPORT] != self._viewport or window.last_size != self.screen.size


class InCoreWindow(Beside):
    """A core-profile window belongs to moderngl, so its calls pass through untouched until attach() is called."""

    def run(self, call: Call) -> Any:
        owner = self.owner()
        if owner is None or owner._closed or not owner._sharing.on_driver.is_kept:
            return call()
        if self.screen.framebuffer is None and (screen := getattr(call.gpu, "_screen", None)):
            self.screen.framebuffer, self.screen.size = screen, screen._size
        return super().run(call)
