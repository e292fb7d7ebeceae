"""The ways to get a Context."""

import sys
import weakref
from typing import Any

import moderngl
import numpy as np

from legacyarrays import playback, routing
from legacyarrays.commands.profile import Profile, chosen_version
from legacyarrays.context import Context, current_context, mixing, no_context, notebooks, release_current, return_to
from legacyarrays.context.lent import LentContext, WindowsHost
from legacyarrays.context.modern import connecting
from legacyarrays.context.unseen_window import UnseenWindow
from legacyarrays.errors import ContextError, SetupError
from legacyarrays.gpu.targets.target import Extent, HostTarget, OffscreenTarget
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts import Host
from legacyarrays.hosts.attached import AttachedHost, BorrowedHost
from legacyarrays.hosts.windowless import windowless


def offscreen(host: Host, size: Extent, visual: Visual, in_window: bool, **options: Any) -> Context:
    """A context that draws into buffers of the layer's own."""
    context = Context(host, lambda queue: OffscreenTarget(queue, visual, size), **options)
    if in_window:
        context._machine.show = context._show
    return context


def current() -> Context | None:
    """The Context that this thread's GL calls go to, whoever has made it. None if there is none."""
    return current_context()


def _drop_unfinished() -> None:
    """A cell that fails after glBegin or glNewList would otherwise spoil the cells that follow."""
    if context := current_context():
        context._drop_unfinished()


def _held(context: Context) -> Context:
    context._stays_current = True
    connecting.drop_default()
    if notebooks.is_running():
        notebooks.after_failed_cells(_drop_unfinished)
    return context


def _checked_size(width: int, height: int) -> Extent:
    if not all(isinstance(side, int | np.integer) and side > 0 for side in (width, height)):
        raise ValueError(f"the width and height must be positive integers, not {width!r} and {height!r}")
    return int(width), int(height)


def _options(client_arrays: bool, error_checking: bool, gl_version: object) -> dict[str, Any]:
    return {"client_arrays": client_arrays, "error_checking": error_checking, "gl_version": chosen_version(gl_version)}


def headless(
    width: int,
    height: int,
    *,
    device: int | str | None = None,
    client_arrays: bool = True,
    color_index: bool = False,
    error_checking: bool = True,
    gl_version: str | tuple[int, int] | None = None,
) -> Context:
    """A context with no window. With EGL, `device` is "gpu", "software" or a number from `legacyarrays info`."""
    size, visual = _checked_size(width, height), Visual(color_index=color_index)
    options = _options(client_arrays, error_checking, gl_version)
    return _held(offscreen(windowless(device), size, visual, False, **options))


def window(
    width: int,
    height: int,
    title: str = "",
    *,
    client_arrays: bool = True,
    color_index: bool = False,
    error_checking: bool = True,
    gl_version: str | tuple[int, int] | None = None,
) -> Context:
    """A context in a window that can be resized. Draw in `for frame in context.frames():`."""
    options = _options(client_arrays, error_checking, gl_version)
    size, visual = _checked_size(width, height), Visual(color_index=color_index)
    if (run := playback.active()) and run.headless:
        return _held(offscreen(UnseenWindow(size), size, visual, False, **options))
    from legacyarrays.hosts.glfw_window import GlfwHost, glfw

    with no_context():
        # A recording has the size that was asked for, on any screen.
        hints = {glfw.COCOA_RETINA_FRAMEBUFFER: 0} if run and run.virtual else {}
        if hints and sys.platform == "win32":  # it widens a small window to fit the buttons of its title bar
            hints[glfw.DECORATED] = 0
        host = GlfwHost(*size, title, hints)
    context = offscreen(host, host.size(), visual, True, **options)
    if not (run and run.virtual):
        host.pace_by_screen()
    return _held(context)


def _can_lie_under(context: Context) -> bool:
    """Whether the driver's context stays current, with its window bound, when the layer lets go of this one."""
    return isinstance(context._host, AttachedHost) and isinstance(context._machine.surface.default, HostTarget)


def _indices_over(window: Context, options: dict[str, Any]) -> Context:
    """A colour-index context that shares the driver's context with a window, and shows its picture there."""
    host = WindowsHost(window)
    guest = mixing.Guest(host, color_index=True)
    attached = Context(host, guest.target, deferring=False, guest=guest, **options)
    # The toolkit's own calls are legacy ones too, which the driver would refuse.
    attached._takes_c_calls = window._takes_c_calls
    attached.make_current()
    return attached


def _lend(context: Context, color_index: bool, client_arrays: bool, error_checking: bool, gl_version: Any) -> Context:
    gl = context._machine
    context._check_outside_begin()
    if color_index and not gl.surface.default.visual.color_index:
        if routing.toolkit_framebuffer() or not isinstance(gl.surface.default, HostTarget):
            raise SetupError(
                "this context draws off screen, and holds no colour indices: ask for them when it is made,"
                " with GLUT_INDEX, or color_index=True in window() or headless()"
            )
        return _indices_over(context, _options(client_arrays, error_checking, gl_version))
    connecting.set_apart(context)
    if not client_arrays:
        gl.client_arrays = gl.common.settings.client_arrays = False
    if not error_checking:
        gl.error_checking = False
    if gl_version is not None:
        gl.profile = Profile.of(gl.renderer.driver, chosen_version(gl_version), bool(gl.profile.flags))
    return context if context._is_toolkits else LentContext(context)


def attach(
    context: moderngl.Context | None = None,
    *,
    client_arrays: bool = True,
    color_index: bool = False,
    error_checking: bool = True,
    gl_version: str | tuple[int, int] | None = None,
) -> Context:
    """A context on top of a moderngl context or the one that is current. It draws into the bound framebuffer.

    If that context is the layer's already, this gives it, and from now on moderngl has a state of its own there.
    """
    if context is not None and not isinstance(context, moderngl.Context):
        raise TypeError(f"attach() takes a moderngl.Context or nothing, not {type(context).__name__}")
    if context is not None and isinstance(context.mglo, moderngl.InvalidObject):
        raise ContextError("the moderngl context has been released")
    options, previous = _options(client_arrays, error_checking, gl_version), current_context()
    if (home := connecting.home_of(context)) is not None:
        home.make_current()
    served = current_context()
    visitor = connecting.visitor_for(context, served)
    if served is not None and served._guest is None and served._host.is_current() and not visitor:
        wants_its_own = not served._takes_c_calls and _can_lie_under(served)
        if not wants_its_own and (context is None or home is served):
            return _lend(served, color_index, client_arrays, error_checking, gl_version)
    release_current()
    try:
        host = visitor.host() if visitor else BorrowedHost(None if home else context)
    except SetupError:
        return_to(previous)
        raise
    guest = mixing.Guest(host, color_index)
    attached = Context(host, guest.target, deferring=False, guest=guest, **options)
    attached._outer = previous and weakref.ref(previous)
    return attached
