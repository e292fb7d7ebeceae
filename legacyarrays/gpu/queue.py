"""Python's way into the core's queue, where work waits in order for the next flush."""

from collections.abc import Callable
from functools import partial
from typing import Any

from legacyarrays.binding import Core
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.driver import Driver
from legacyarrays.spec import dirty, limits
from legacyarrays.spec.core_calls import SETTINGS
from legacyarrays.spec.registry import GL

# Texture units of the layer's own.
_OWN_UNITS = range(limits.FIRST_OWN_UNIT, limits.FIRST_OWN_UNIT + limits.OWN_UNITS)
SCRATCH_UNIT, PIXELS_UNIT, PALETTE_UNIT, ROWS_UNIT, PLACEMENTS_UNIT = _OWN_UNITS

_CALL_BYTES = 512  # about what a queued call itself holds
_SETTING_NUMBERS = {name: number for number, name in enumerate(SETTINGS)}
_PADDING = (0,) * 5
# What the next draw has to send again after Python has changed a setting or a capability.
_SETTING_GROUPS = {
    "glBindFramebuffer": dirty.FRAMEBUFFER, "glViewport": dirty.VIEWPORT, "glColorMaski": dirty.MASKS,
    "glDepthMask": dirty.DEPTH, "glBlendFuncSeparate": dirty.BLEND, "glBlendEquationSeparate": dirty.BLEND,
    **dict.fromkeys(["glStencilFuncSeparate", "glStencilOpSeparate", "glStencilMaskSeparate"], dirty.STENCIL),
    **dict.fromkeys(["glClearColor", "glClearDepth", "glClearStencil"], 0),
}  # fmt: skip
_CAPABILITY_GROUPS = {GL.SCISSOR_TEST: dirty.SCISSOR, GL.STENCIL_TEST: dirty.STENCIL, GL.BLEND: dirty.BLEND}


class Queue:
    """The core remembers the driver's state, to drop needless calls. So use `set` for that state, and never `add`."""

    def __init__(self, driver: Driver, core: Core) -> None:
        self.driver, self.core, self._common = driver, core, core.common

    @property
    def is_idle(self) -> bool:
        return bool(self.core.is_idle())

    def add(self, function: Callable[..., Any], *arguments: Any) -> None:
        self.core.queue_python(partial(function, *arguments), _CALL_BYTES)

    def add_with_data(self, function: Callable[..., Any], *arguments: Any, data: Array) -> None:
        """Call a function whose last argument is the address of a contiguous array that nobody will change."""
        self.core.queue_python(partial(function, *arguments, data.ctypes), _CALL_BYTES + data.nbytes)

    def set(self, function: str, *arguments: float, part: int = 0) -> None:
        """Call a function that sets state, unless the state is so already. `part` is a face, output or role."""
        self._common.dirty |= _SETTING_GROUPS[function]
        self.core.queue_setting(_SETTING_NUMBERS[function], part, *arguments, *_PADDING[len(arguments) :])

    def enable(self, capability: int, on: bool) -> None:
        self._common.dirty |= _CAPABILITY_GROUPS.get(capability, dirty.DRIVER_STATE)
        self.core.queue_enable(capability, on)

    def set_color_masks(self, on: bool, outputs: int = 1) -> None:
        for output in range(outputs):
            self.set("glColorMaski", output, on, on, on, on, part=output)

    def edit_texture(self, target: int, name: int, unit: int = SCRATCH_UNIT) -> None:
        """Make it the texture that the next calls act on."""
        self.core.queue_texture(unit, target, name)

    def delete_framebuffer(self, name: int) -> None:
        self.add(self.driver.delete, "Framebuffers", name)
        self.core.forget_framebuffers()

    def set_uniform(self, program: int, function: str, name: bytes, *values: float) -> None:
        self.core.queue_program(program)
        self.add(getattr(self.driver, function), self.driver.glGetUniformLocation(program, name), *values)
