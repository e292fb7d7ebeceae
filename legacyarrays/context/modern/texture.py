"""A legacy texture as a moderngl.Texture. It follows the texture through every change of size and format."""

from collections.abc import Callable, Iterator
from typing import Any, Self

import moderngl
import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import IN_PYTHON
from legacyarrays.context.modern import connecting, members
from legacyarrays.context.modern.layer_state import PLAIN_TRANSFER
from legacyarrays.context.modern.owner import Owner
from legacyarrays.context.modern.through import Through
from legacyarrays.errors import ContextError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.memory import Memory
from legacyarrays.gpu.host_state import HostState
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.spec import table
from legacyarrays.spec.registry import GL
from legacyarrays.state.textures import Level, Texture

_RGBA = GL.RGBA, GL.UNSIGNED_BYTE


def _make_gpu(owner: Owner) -> moderngl.Context:
    """Creates a moderngl context for the layer's own use, without changing any state that the program can see."""
    gl = owner._machine
    with connecting.keeping_default_context():
        if not owner._guest:
            with gl.state.overridden({key: gl.values[key] for key in table.BLEND_FACTORS}):
                return moderngl.create_context(context=gl.renderer.driver.loader())
        saved = HostState(gl.renderer.driver)
        try:
            return moderngl.create_context(standalone=True, context=gl.renderer.driver.loader())
        finally:
            saved.restore()


def _row_bytes(width: int, alignment: int) -> int:
    if alignment not in (1, 2, 4, 8):
        raise moderngl.Error("the alignment must be 1, 2, 4 or 8")
    return -(-4 * width // alignment) * alignment


class LegacyTexture(moderngl.Texture):
    """Reads and writes go through the layer's own commands, which know the texture's current size and format."""

    _components, _samples, _dtype, _depth, _label, extra = 4, 0, "f1", False, None, None

    def __init__(self, owner: Owner, name: int) -> None:
        texture = owner._machine.shared.textures.objects.get(name)
        if texture is None or texture.target != GL.TEXTURE_2D:
            raise ValueError(f"{name!r} is not the name of a 2D texture")
        if texture.base is None or texture.sampling is None:
            raise ValueError(
                f"texture {name} is incomplete: it has no image, or a mipmap filter without all its levels"
            )
        self._owner, self._name, self._images = owner, name, texture.images
        self._compiled: tuple[object, Any] = (None, None)  # (context, name, size), and the `mglo` made for them
        owner._borrowed(self._settle)

    def __del__(self) -> None:
        pass

    def __iter__(self) -> Iterator[Self]:
        """moderngl treats a colour attachment whose type is not exactly Texture as a sequence of attachments."""
        yield self

    def release(self) -> None:
        """Does nothing, since the legacy code owns the texture."""

    def _texture(self) -> Texture:
        self._owner._check_usable()
        texture: Texture | None = self._owner._machine.shared.textures.objects.get(self._name)
        if texture is None or texture.images is not self._images:
            raise ValueError(f"texture {self._name} has been deleted")
        return texture

    def _level(self, number: int) -> Level:
        texture = self._texture()
        level = texture.levels.get((GL.TEXTURE_2D, texture.parameters.base_level + number)) if number >= 0 else None
        if level is None or not all(level.size):
            raise ValueError(f"texture {self._name} has no image at level {number}")
        return level

    @property
    def ctx(self) -> moderngl.Context:  # type: ignore[override]
        owner = self._owner
        owner._check_usable()
        if owner._sharing.gpu is None or isinstance(owner._sharing.gpu.mglo, moderngl.InvalidObject):
            owner._sharing.gpu = owner._borrowed(lambda: _make_gpu(owner))
        return owner._sharing.gpu

    @property
    def _size(self) -> Extent:
        return self._level(0).size[:2]

    @property
    def _glo(self) -> int:
        if isinstance(members.connection_of(self), Through):
            self._texture()
            return self._name
        name: int = self._owner._borrowed(self._settle)
        return name

    def _settle(self) -> int:
        """Bring the driver's texture up to date, and return its name."""
        gl = self._owner._machine
        name = gl.renderer.textures.settle(self._texture())
        gl.flush()
        return name

    @property
    def mglo(self) -> Any:
        gpu, name, size = wanted = self.ctx, self._glo, self._size
        if self._compiled[0] != wanted:
            self._compiled = wanted, gpu.external_texture(name, size, 4, 0, "f1").mglo
        return self._compiled[1]

    def _while_bound(self, work: Callable[[Machine], None]) -> None:
        gl, state = self._owner._machine, self._owner._sharing.in_layer
        if gl.common.in_block or gl.common.list_name:
            raise ContextError("a texture cannot be read or written between glBegin and glEnd, or in a display list")

        def bound_work() -> None:
            before = state.bound(GL.TEXTURE_BINDING_2D)
            gl.core.glBindTexture(GL.TEXTURE_2D, self._name)
            try:
                with gl.state.overridden(PLAIN_TRANSFER):
                    work(gl)
            finally:
                gl.core.glBindTexture(GL.TEXTURE_2D, before)
            gl.flush()

        self._owner._borrowed(bound_work)

    def _transfer(self, command: str, level: int, *region: int, texels: Array) -> None:
        arguments = (GL.TEXTURE_2D, self._texture().parameters.base_level + level, *region, *_RGBA, Memory(texels))
        self._while_bound(lambda gl: gl.execute(IN_PYTHON[command], arguments))

    def read(self, level: int = 0, alignment: int = 1) -> bytes:
        found = self._level(level)
        (width, height, _), border = found.size, found.border
        rows = np.zeros((height, _row_bytes(width, alignment)), np.uint8)
        texels = np.zeros((height + 2 * border, width + 2 * border, 4), np.uint8)
        self._transfer("glGetTexImage", level, texels=texels)
        rows[:, : 4 * width] = texels[border : border + height, border : border + width].reshape(height, -1)
        return rows.tobytes()

    def read_into(self, buffer: Any, level: int = 0, alignment: int = 1, write_offset: int = 0) -> None:
        data = self.read(level, alignment)
        if isinstance(buffer, moderngl.Buffer):
            return buffer.write(data, write_offset)
        memory = memoryview(buffer).cast("B")
        if not 0 <= write_offset <= len(memory) - len(data):
            raise moderngl.Error(f"the buffer is too small: texture {self._name} has {len(data)} bytes")
        memory[write_offset : write_offset + len(data)] = data

    def write(self, data: Any, viewport: Any = None, level: int = 0, alignment: int = 1) -> None:
        size = self._level(level).size[:2]
        x, y, width, height = (0, 0, *(size if viewport is None else viewport))[-4:]
        given = np.frombuffer(data.read() if isinstance(data, moderngl.Buffer) else data, np.uint8)
        row = _row_bytes(width, alignment)
        if len(given) != row * height or min(width, height) < 0:
            raise moderngl.Error(f"{len(given)} bytes do not fill {width}x{height} texels of RGBA")
        texels = given.reshape(height, row)[:, : 4 * width].copy()
        self._transfer("glTexSubImage2D", level, x, y, width, height, texels=texels)

    def build_mipmaps(self, base: int = 0, max_level: int = 1000) -> None:
        def build(gl: Machine) -> None:
            for name, value in [
                (GL.TEXTURE_BASE_LEVEL, base), (GL.TEXTURE_MAX_LEVEL, max_level),
                (GL.TEXTURE_MIN_FILTER, GL.LINEAR_MIPMAP_LINEAR), (GL.TEXTURE_MAG_FILTER, GL.LINEAR),
            ]:  # fmt: skip
                gl.core.glTexParameteri(GL.TEXTURE_2D, name, value)
            gl.execute(IN_PYTHON["glGenerateMipmap"], (GL.TEXTURE_2D,))

        self._texture()
        self._while_bound(build)
