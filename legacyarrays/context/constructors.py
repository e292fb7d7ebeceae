"""The ways to get a Context."""

import weakref
from typing import Any

import moderngl
import numpy as np

from legacyarrays import playback
from legacyarrays.commands.profile import chosen_version
from legacyarrays.context import Context, current_context, mixing, release_current, return_to
from legacyarrays.errors import ContextError, SetupError
from legacyarrays.gpu.targets.target import Extent, OffscreenTarget
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts import Host
from legacyarrays.hosts.attached import BorrowedHost
from legacyarrays.hosts.egl import EglHost


def offscreen(host: Host, size: Extent, visual: Visual, in_window: bool, **options: Any) -> Context:
    """A context that draws into buffers of the layer's own."""
    context = Context(host, lambda queue: OffscreenTarget(queue, visual, size), **options)
    if in_window:
        context._machine.show = context._show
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
    """A context that needs no display. `device` is "gpu", "software" or a number from `legacyarrays info`."""
    size, visual = _checked_size(width, height), Visual(color_index=color_index)
    options = _options(client_arrays, error_checking, gl_version)
    return offscreen(EglHost(device), size, visual, False, **options)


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
        return offscreen(EglHost(), size, visual, False, **options)
    from legacyarrays.hosts.glfw_window import GlfwHost

    host = GlfwHost(*size, title)
    return offscreen(host, host.size(), visual, True, **options)


def attach(
    context: moderngl.Context | None = None,
    *,
    client_arrays: bool = True,
    color_index: bool = False,
    error_checking: bool = True,
    gl_version: str | tuple[int, int] | None = None,
) -> Context:
    """A context on top of a moderngl context or the one that is current. It draws into the bound framebuffer."""
    if context is not None and not isinstance(context, moderngl.Context):
        raise TypeError(f"attach() takes a moderngl.Context or nothing, not {type(context).__name__}")
    if context is not None and isinstance(context.mglo, moderngl.InvalidObject):
        raise ContextError("the moderngl context has been released")
    options, previous = _options(client_arrays, error_checking, gl_version), current_context()
    if previous is not None and previous._is_toolkits:
        # Modern code's calls reach it through the bridge, so there is nothing to go on top of.
        return previous
    was_ours = previous is not None and previous._guest is None and previous._host.is_current()
    release_current()
    try:
        host = BorrowedHost(context)
    except SetupError:
        return_to(previous)
        if was_ours:
            raise SetupError("attach() is for other code's context, and the current one is legacyarrays' own") from None
        raise
    guest = mixing.Guest(host, color_index)
    attached = Context(host, guest.target, deferring=False, guest=guest, **options)
    attached._outer = previous and weakref.ref(previous)
    return attached
