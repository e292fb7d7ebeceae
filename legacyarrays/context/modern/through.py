"""Sends moderngl's calls through the layer, like a C program's, and undoes their side effects after each call."""

import weakref
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import Any

import moderngl

from legacyarrays import routing
from legacyarrays.commands.machine import Machine
from legacyarrays.context.mixing import follow_size
from legacyarrays.context.modern import versions
from legacyarrays.context.modern.layer_state import PLAIN_TRANSFER
from legacyarrays.context.modern.members import SCOPED_DRAW, Call, Member
from legacyarrays.context.modern.owner import Owner, Resident
from legacyarrays.errors import ContextError, GLError
from legacyarrays.gpu.driver import Functions
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.spec import table
from legacyarrays.spec.registry import GL

_SET_AT_CREATION = (GL.PRIMITIVE_RESTART, GL.PRIMITIVE_RESTART_INDEX, GL.TEXTURE_CUBE_MAP_SEAMLESS)
_CLEAR_VALUES = (GL.COLOR_CLEAR_VALUE, (GL.COLOR, GL.COLOR_CLEAR_VALUE), GL.DEPTH_CLEAR_VALUE, GL.CLAMP_READ_COLOR)
# moderngl's clear() also changes these, which should change only through a setter or use().
_CLEAR_LIMITS = (
    GL.COLOR_WRITEMASK, (GL.DRAW_BUFFER, GL.COLOR_WRITEMASK), GL.DEPTH_WRITEMASK, GL.SCISSOR_TEST, GL.SCISSOR_BOX,
)  # fmt: skip
_FIRST_BLEND_FACTORS = [table.ROWS[key].initial(key) for key in table.BLEND_FACTORS]


def _set_error(gl: Machine, error: GLError | None) -> None:
    gl.error = None
    if error:
        gl.core.note_error(error, error.call)
        gl.common.error_is_new = False


class Through(Resident):
    def __init__(self, owner: Owner, bridge: routing.Bridge) -> None:
        super().__init__(owner, bridge.exported)
        self.calls = Functions(bridge.exported)
        self._is_held = owner._stays_current
        # the share groups in which it has created objects
        self._share_groups = weakref.WeakSet([owner._machine.shared])
        self._believed: tuple[int, Extent] | None = None  # the framebuffer that moderngl believes is bound
        self._found: dict[tuple[int, Extent], Any] = {}  # moderngl wrappers of the legacy code's framebuffers
        self._viewport: object = None  # the legacy viewport when the window was last measured

    def create(self, owner: Owner, create: Callable[..., Any]) -> Any:
        """Creates the moderngl context.

        The blend function that it sets is kept only if the legacy code has not set one.
        """

        def work(gl: Machine) -> Any:
            kept: list[table.Key] = [*_SET_AT_CREATION]
            is_chosen = [gl.values[key] for key in table.BLEND_FACTORS] != _FIRST_BLEND_FACTORS
            if is_chosen and not owner._sharing.in_layer.is_apart:
                kept += table.BLEND_FACTORS
            with gl.state.overridden({key: gl.values[key] for key in kept}):
                return create(context=self)

        return self._enter(owner, Call(work, Member(sets_state=True), owner._machine, (), {}))

    def _serves(self, owner: Owner, call: Call) -> bool:
        """As on a driver, a call goes to whichever toolkit window is current, unless that window lacks the object."""
        fits_any_window = isinstance(call.subject, moderngl.Context | moderngl.Framebuffer) and not call.member.frees
        if not (fits_any_window or owner._machine.shared in self._share_groups):
            return False
        is_toolkits = owner._takes_c_calls and not (self._is_held or owner._stays_current or owner._guest)
        return (is_toolkits or owner is self.owner()) and owner._host.is_current()

    def _run_in(self, owner: Owner, call: Call) -> Any:
        postponed = owner._sharing.postponed
        if call.member.needs_version_4:
            raise ContextError(f"moderngl's {call.name} {versions.REMEDY}")
        if not owner._machine.common.in_block:
            while postponed:
                self._pass_on(owner, postponed.pop())
        elif call.name == "release":
            # The collector may run at any time, but nothing can be deleted between glBegin and glEnd.
            return postponed.append(call)
        try:
            result = self._pass_on(owner, call)
        except moderngl.Error as error:
            if call.name == "program" and versions.has_newer_shader(call):
                raise moderngl.Error(f"{error}\nThis shader's #version {versions.REMEDY}") from None
            raise
        if hasattr(result, "mglo") and result is not self.screen.framebuffer:
            self._share_groups.add(owner._machine.shared)
        return result

    def _pass_on(self, owner: Owner, call: Call) -> Any:
        gl, state, member = owner._machine, owner._sharing.in_layer, call.member
        is_unfinished = gl.common.in_block or gl.common.list_name
        if is_unfinished and not member.frees:
            self._check_unfinished(gl, member)
        if member.draws and call.subject.scope:
            call = call._replace(member=SCOPED_DRAW)
            member = SCOPED_DRAW
        pending, is_new = gl.error, gl.common.error_is_new
        if pending or state.error:
            _set_error(gl, state.error)
        try:
            bindings = [(binding, state.bound(binding)) for binding in member.binds]
            try:
                # A release also needs moderngl's textures bound, so that deleting one clears its saved binding.
                # Otherwise its name, which may be reused, would be bound again later.
                if member.fills_units or (state.is_apart and (member.draws or member.frees) and not is_unfinished):
                    return state.with_units(call, self.calls, partial(self._with_state, owner, call))
                return self._with_state(owner, call)
            finally:
                state.rebind(bindings, self.calls)
        finally:
            state.error = gl.error
            if pending or state.error:
                _set_error(gl, pending)
                gl.common.error_is_new = is_new
            routing.raise_fault()

    @staticmethod
    def _check_unfinished(gl: Machine, member: Member) -> None:
        if gl.common.in_block:
            raise ContextError("moderngl cannot be called between glBegin and glEnd")
        if member.binds or member.sets_state or member.uses_framebuffer:
            raise ContextError("a display list cannot hold moderngl's calls: make them after glEndList")

    def _with_state(self, owner: Owner, call: Call) -> Any:
        gl, state, member = owner._machine, owner._sharing.in_layer, call.member
        work: Any = partial(state.draw, call) if member.draws else call
        changes = dict(PLAIN_TRANSFER) if member.moves_pixels else {}
        if not (member.uses_framebuffer or member.sets_state or (member.draws and state.is_apart)):
            if not changes:
                return work()
            with gl.state.overridden(changes):
                return work()
        # Measuring the window for each draw would be slow, so watch the viewport, which programs set after a resize.
        viewport, old_size = gl.values[GL.VIEWPORT], gl.renderer.target.last_size
        is_passing = member.uses_framebuffer and not member.chooses_framebuffer
        must_measure = member.uses_framebuffer or (member.draws and viewport != self._viewport)
        with state.drawing_state() if member.sets_state or state.is_apart else nullcontext():
            if must_measure:
                self._viewport = viewport
                self._follow_legacy(owner, call.gpu)
            if member.uses_framebuffer and not member.sets_state:
                changes |= {key: gl.values[key] for key in (*_CLEAR_VALUES, *_CLEAR_LIMITS)}
            with gl.state.overridden(changes):
                result = self._use_framebuffer(gl, call) if is_passing else work()
        if member.chooses_framebuffer:
            self._believed = gl.common.drawn_framebuffer, gl.renderer.target.last_size
            if state.is_apart:
                follow_size(gl, old_size, gl.renderer.target.size)
        return result

    def _use_framebuffer(self, gl: Machine, call: Call) -> Any:
        """Makes a call that binds framebuffers temporarily, and restores the read framebuffer and read buffer."""
        source, buffer = gl.common.read_framebuffer, gl.values[GL.READ_BUFFER]
        try:
            return self.screen.run(call)
        finally:
            if gl.common.read_framebuffer != source:
                self.calls.glBindFramebuffer(GL.READ_FRAMEBUFFER, source)
            if gl.values[GL.READ_BUFFER] != buffer:
                self.calls.glReadBuffer(buffer)

    def _follow_legacy(self, owner: Owner, gpu: Any) -> None:
        """Tell moderngl of a resized window, and of a framebuffer that other code has bound."""
        gl, state, screen = owner._machine, owner._sharing.in_layer, self.screen
        if screen.framebuffer is None:
            return
        name = (owner._is_toolkits and routing.toolkit_framebuffer()) or 0
        window = gl.framebuffers.objects.get(name) or gl.surface.default
        window_key = window.number, window.size
        target = gl.renderer.target
        bound = gl.common.drawn_framebuffer, target.last_size
        if window_key == (screen.name, screen.size) and bound == self._believed:
            return
        bindings = [(each, state.bound(each)) for each in (GL.ACTIVE_TEXTURE, GL.RENDERBUFFER_BINDING)]
        with gl.state.overridden({} if state.is_apart else {GL.VIEWPORT: gl.values[GL.VIEWPORT]}):
            screen.follow(gpu, *window_key)
            if bound != self._believed:
                self._believed = bound
                gpu.fbo = screen.framebuffer if target is window else self._as_moderngls(gpu, bound)
                gpu.mglo.fbo = gpu.fbo.mglo
                if target is window:
                    gpu.fbo.mglo.viewport = gpu.fbo.mglo.viewport  # the setter calls glViewport now that it is bound
        state.rebind(bindings, self.calls)

    def _as_moderngls(self, gpu: Any, framebuffer: tuple[int, Extent]) -> Any:
        if framebuffer not in self._found:
            self._found[framebuffer] = gpu.detect_framebuffer(framebuffer[0])
        return self._found[framebuffer]
