"""Which framebuffers are bound. The core holds the names, so that a frame changes them without Python."""

from legacyarrays.binding import Core
from legacyarrays.gpu.targets.target import Target
from legacyarrays.spec.records import NAME_TABLES

_TABLE = NAME_TABLES.index("framebuffers")


class Bindings:
    def __init__(self, core: Core, default: Target) -> None:
        self._core, self._common = core, core.common
        self._objects: dict[int, Target] = {}
        self.default = default  # the context's own framebuffer
        self.default_source = default  # the same, unless the window system has given it another to read

    @property
    def drawn(self) -> Target:
        return self._objects.get(self._common.drawn_framebuffer, self.default)

    @property
    def read(self) -> Target:
        return self._objects.get(self._common.read_framebuffer, self.default_source)

    def add(self, target: Target) -> None:
        self._objects[target.number] = target

    def remove(self, target: Target) -> None:
        """It must not be bound."""
        del self._objects[target.number]
        self._core.release_name(_TABLE, target.number)
