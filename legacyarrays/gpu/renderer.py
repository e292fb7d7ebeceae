"""Python's part in drawing: it sets the core up, tells it what is drawn into, and flushes."""

import os
from collections.abc import Callable

from legacyarrays.binding import Core
from legacyarrays.errors import SetupError
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.interrupts import uninterrupted
from legacyarrays.gpu.programs.programs import Programs
from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.targets.bindings import Bindings
from legacyarrays.gpu.targets.target import Target
from legacyarrays.gpu.textures.textures import Textures
from legacyarrays.spec import dirty, limits
from legacyarrays.spec.registry import GL
from legacyarrays.state.store import State
from legacyarrays.state.textures import Texture

CACHE_BUDGET_MIB = 256
PROGRAM_BUDGET = 1024
_LARGEST_WINDOW = 16384
_LLVMPIPE_LOAD = 18_000  # in indices
_LLVMPIPE_BYTES = 4 * 2**20


def _cache_budget() -> int:
    setting = os.environ.get("LEGACYARRAYS_CACHE_MIB", str(CACHE_BUDGET_MIB))
    try:
        return min(max(int(float(setting) * 2**20), 0), 2**62)
    except (ValueError, OverflowError):
        raise SetupError(f"LEGACYARRAYS_CACHE_MIB is {setting!r}, and must be a number of MiB") from None


def _keep_freed_memory() -> None:
    """llvmpipe frees a frame's memory at each flush, and glibc would return it to the system and fetch it again.

    Once a large block has been freed, glibc keeps up to twice that size. This block's pages are never touched.
    """
    bytes(_LLVMPIPE_BYTES)


class Renderer:
    def __init__(self, driver: Driver, core: Core, state: State, target: Callable[[Queue], Target]) -> None:
        self.driver, self.core, self.state, self._common = driver, core, state, core.common
        self.stats = core.common.stats  # live; Stats.of makes a copy
        self._before_guest_flush: Callable[[], None] | None = None
        self._fill_settings()
        self.queue = queue = Queue(driver, core)
        core.forget_driver_state()
        self.textures = Textures(queue)
        self.programs = Programs(queue, self.stats)
        self.bindings = Bindings(core, target(queue))
        self.target_changed()

    def _fill_settings(self) -> None:
        driver, settings = self.driver, self._common.settings
        uses = settings.uses
        for name in driver.switches_on:
            setattr(uses, name, True)
        uses.draw_numbers &= uses.multi_draw
        settings.largest_viewport[:] = driver.limit(GL.MAX_VIEWPORT_DIMS, 2)
        settings.window_extent = min(*settings.largest_viewport, _LARGEST_WINDOW)
        if uses.anisotropy:
            (settings.largest_anisotropy,) = driver.limit(GL.MAX_TEXTURE_MAX_ANISOTROPY)
        (units,), (bindings,) = map(driver.limit, (GL.MAX_COMBINED_TEXTURE_IMAGE_UNITS, GL.MAX_UNIFORM_BUFFER_BINDINGS))
        settings.texture_units = min(units - limits.OWN_UNITS, limits.TEXTURE_IMAGE_UNITS)
        settings.uniform_bindings = min(bindings, limits.UNIFORM_BINDINGS)
        (settings.uniform_alignment,) = driver.limit(GL.UNIFORM_BUFFER_OFFSET_ALIGNMENT)
        settings.buffer_texture_bytes = 16 * min(*driver.limit(GL.MAX_TEXTURE_BUFFER_SIZE), 2**24)
        if uses.pacing:
            settings.load_per_flush = _LLVMPIPE_LOAD
            _keep_freed_memory()
        # Drivers differ on the diagonal of a smooth quad, so the user may choose.
        settings.splits_quads_as_flat = os.environ.get("LEGACYARRAYS_QUAD_DIAGONAL") == "13"
        settings.program_budget, settings.cache_budget = PROGRAM_BUDGET, _cache_budget() if uses.cache else 0

    def become_guest(self, before_flush: Callable[[], None]) -> None:
        """Call if other code shares the driver's context. `before_flush` saves its state, and queues the restoring."""
        self._before_guest_flush, self._common.settings.is_guest = before_flush, True

    @property
    def target(self) -> Target:
        """What is drawn into."""
        return self.bindings.drawn

    def target_changed(self) -> None:
        """Call after a change to the target, to what is attached to it, or to one of those images."""
        self.target.describe_visual(self._common.target)
        self._common.dirty |= dirty.TARGET

    def describe_target(self) -> None:
        self.target.describe(self._common.target, self.state.values[GL.DRAW_BUFFER])

    def make_rim(self, texture: Texture) -> None:
        self.textures.make_rim(texture)

    def defer(self, deferring: bool) -> None:
        """Work may wait only while someone will flush at the end of the frame."""
        self._common.settings.deferring = deferring and self._common.settings.uses.batching

    def queued(self) -> None:
        """Call after queueing work."""
        self.core.flush_if_full()

    def flush(self) -> None:
        """Half a flush would lose uploads and leave the driver in any state, so Ctrl-C waits for its end."""
        if not (self.core.close_batch() or self._before_guest_flush):
            self.core.run_queue()  # no Python runs in there, so nothing can interrupt it
            return
        try:
            uninterrupted(self._send_all)
        except Exception:
            self.forget_driver_state()
            raise

    def _send_all(self) -> None:
        if self._before_guest_flush:
            self._before_guest_flush()
        self.core.run_queue()

    def forget_driver_state(self) -> None:
        """Call, with nothing queued, after other code has used the context."""
        self.core.forget_driver_state()

    def release(self) -> None:
        self.core.release_context()
        self.programs.release()
        self.flush()
