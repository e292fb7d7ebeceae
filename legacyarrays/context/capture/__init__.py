"""Turns whatever is drawn into plain data."""

import itertools
import math
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Any, Self

import numpy as np

from legacyarrays.commands.machine import Machine
from legacyarrays.context.capture import files
from legacyarrays.context.capture import meshes as capture_meshes
from legacyarrays.context.capture import state as capture_state
from legacyarrays.context.capture.captured import Clear, Mesh, Step, Target
from legacyarrays.context.capture.state import Fields
from legacyarrays.context.capture.textures import TextureCopies
from legacyarrays.context.observing import observed
from legacyarrays.geometry import mesh as geometry
from legacyarrays.geometry.datatypes import Array, Vector
from legacyarrays.gpu.targets.framebuffer_objects import ObjectTarget
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL

_MATRICES = ("modelview", "projection")


class Meshes(list[Mesh]):
    """A list of the captured geometry. `steps` has the same meshes, in order with the clears, bitmaps and images."""

    def __init__(self, meshes: Iterable[Mesh] = ()) -> None:
        super().__init__(meshes)
        self.steps: list[Step] = list(self)
        self.palette: Array | None = None  # in colour-index mode, a row of RGBA bytes for each index
        self._left_out: frozenset[str] = frozenset()  # operations that changed pixels but are not in `steps`

    def __iadd__(self, later: Iterable[Mesh]) -> Self:  # type: ignore[override, misc]
        """Appends meshes. If `later` is another capture, its other steps are appended too."""
        other = later if isinstance(later, Meshes) else Meshes(later)
        self.extend(other)
        self.steps += other.steps
        self.palette = self.palette if other.palette is None else other.palette
        self._left_out |= other._left_out
        return self

    @property
    def target(self) -> Target | None:
        """The framebuffer that holds the picture: the window, unless everything was drawn into framebuffer objects."""
        drawn = [step for step in self.steps if step.kind != "clear"] or self.steps
        in_window = [step for step in drawn if not step.target.framebuffer]
        return (in_window or drawn)[-1].target if drawn else None

    @property
    def missing(self) -> frozenset[str]:
        """The names of the features that affected the picture but were not captured."""
        target = self.target
        steps = [step for step in self.steps if target and step.target.framebuffer == target.framebuffer]
        earlier = {f"earlier {name} values" for name in _uncleared(steps)}
        return self._left_out.union(earlier, *(step.missing for step in steps))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a pickle, or binary glTF, which needs the extra `legacyarrays[gltf]`. The suffix says which."""
        files.save(self, path)


def _uncleared(steps: list[Step]) -> set[str]:
    """The buffers that the steps use but do not clear, so that contents from before the capture matter."""
    kept = {"colour"} if steps else set()
    cleared: set[str] = set()
    for step in steps:
        if isinstance(step, Mesh):
            kept |= {name for name, test in (("depth", step.depth_test), ("stencil", step.stencil_test)) if test}
        elif isinstance(step, Clear):
            color = step.color if all(step.color_mask[:3]) else None
            values = {"colour": color, "depth": step.depth, "stencil": step.stencil}
            # A scissored depth or stencil clear still counts, since programs go on to draw inside that box.
            cleared |= {
                name for name, value in values.items() if value is not None and (name != "colour" or _is_whole(step))
            }
    return kept - cleared


def _is_whole(clear: Clear) -> bool:
    width, height = clear.target.size
    left, bottom, across, upward = clear.scissor or (0, 0, width, height)
    return left <= 0 and bottom <= 0 and left + across >= width and bottom + upward >= height


def _rows_of(mesh: Mesh) -> dict[str, Array]:
    """The fields that have a row for each vertex or primitive."""
    return {
        name: value for name, value in vars(mesh).items() if isinstance(value, np.ndarray) and name not in _MATRICES
    }


def _setting(step: Step) -> object:
    """A key that is equal for consecutive steps that can be merged into one mesh."""
    if step.kind != "mesh":
        return step
    return [
        value.tobytes() if name in _MATRICES else np.ndarray if isinstance(value, np.ndarray) else value
        for name, value in vars(step).items()
    ]


def _joined(parts: list[Any]) -> Step:
    first: Step = parts[0]
    if len(parts) == 1:
        return first
    starts = itertools.accumulate((len(part.positions) for part in parts), initial=0)
    rows: Fields = {name: np.concatenate([getattr(part, name) for part in parts]) for name in _rows_of(parts[0])}
    rows["indices"] = np.concatenate([part.indices + np.uint32(at) for part, at in zip(parts, starts, strict=False)])
    return replace(first, **rows)


class Capture:
    """While it is `running`, it keeps a copy of everything that one context draws."""

    def __init__(self, gl: Machine, leaves_out: Callable[[], bool] = lambda: False) -> None:
        """`leaves_out` is called for each draw, and returns true to omit it."""
        self._gl, self._leaves_out = gl, leaves_out
        self._steps: list[Step] = []
        self._left_out: set[str] = set()
        self._textures = TextureCopies(gl)
        # The state fields of the last draw, reused while the fingerprint stays the same.
        self._fingerprint: object = None
        self._state_fields: Fields = {}
        self._targets: dict[int, int] = {}

    @contextmanager
    def running(self) -> Iterator[None]:
        gl, outer = self._gl, self._gl.sink

        def sink(mesh: geometry.Mesh) -> None:
            if len(mesh.blocks):
                if self._is_kept():
                    self._steps += capture_meshes.of_geometry(gl, mesh, self._fields())
                if outer:
                    outer(mesh)
                else:
                    gl.core.render_mesh(mesh.handle(gl.core))

        with ExitStack() as stack:
            for upload in "define", "update", "update_compressed", "copy", "generate_mipmaps":
                stack.enter_context(observed(gl.renderer.textures, upload, self._textures.forget))
            stack.enter_context(observed(gl.rectangles, "draw_scratch", self._drawing_scratch))
            stack.enter_context(observed(gl.surface, "accumulate", self._accumulating))
            stack.callback(setattr, gl, "sink", outer)
            gl.sink = sink
            gl.onlookers.append(self)
            stack.callback(gl.onlookers.remove, self)
            yield

    def take(self) -> Meshes:
        """Returns what was drawn since the last call, merging consecutive draws that differ only in their vertices."""
        parts, self._steps = self._steps, []
        steps = [_joined(list(group)) for _, group in itertools.groupby(parts, _setting)]
        meshes = Meshes(step for step in steps if isinstance(step, Mesh) and step.kind == "mesh")
        meshes.steps, meshes._left_out, self._left_out = steps, frozenset(self._left_out), set()
        if any(step.target.color_index for step in steps):
            meshes.palette = self._gl.surface.palette.copy()
        return meshes

    def _forget_attached_textures(self) -> None:
        if isinstance(target := self._gl.renderer.target, ObjectTarget):
            for attachment in target.attached.values():
                self._textures.forget(attachment.image)

    def _is_kept(self) -> bool:
        """Whether to record this operation. Call whenever pixels change, since they may belong to a copied texture."""
        self._forget_attached_textures()
        return not self._leaves_out()

    def _fields(self) -> Fields:
        gl = self._gl
        if (fingerprint := capture_state.fingerprint(gl)) != self._fingerprint:
            self._state_fields, self._targets = capture_state.draw_fields(gl), gl.state.enabled_targets()
            self._fingerprint = fingerprint
        fields = self._state_fields | self._textures.fields(self._targets, self._state_fields["missing"])
        self._forget_attached_textures()  # the draw may sample a texture that it renders into
        return fields

    def cleared(self, mask: int, color: Vector, depth: float, stencil: int) -> None:
        if not self._is_kept():
            return
        gl, index = self._gl, None
        values, visual = gl.values, gl.renderer.target.visual
        if visual.color_index:
            given = values[GL.INDEX_CLEAR_VALUE]
            index = round(given) % 2**limits.INDEX_BITS if math.isfinite(given) else 0
            color = tuple(capture_meshes.palette_colors(gl, index).tolist())
        has_colors = mask & GL.COLOR_BUFFER_BIT
        has_depths = mask & GL.DEPTH_BUFFER_BIT and visual.depth_bits and values[GL.DEPTH_WRITEMASK]
        clear = Clear(
            kind="clear",
            color=color if has_colors else None,
            color_index=index if has_colors else None,
            depth=depth if has_depths else None,
            stencil=stencil if mask & GL.STENCIL_BUFFER_BIT and visual.stencil_bits else None,
            stencil_mask=values[GL.STENCIL_WRITEMASK],
            **capture_state.step_fields(gl),
        )
        self._steps.append(clear)

    def drawing_bitmap(self, pixels: Array, left: float, bottom: float) -> None:
        if self._is_kept():
            self._add_rectangle("bitmap", pixels != 0, (left, bottom), (1, 1))

    def blitted(self) -> None:
        if self._is_kept() and not self._gl.renderer.target.number:
            self._left_out.add("blits")

    def _accumulating(self, operation: int, value: float) -> None:
        if operation == GL.RETURN and self._is_kept():
            self._left_out.add("the accumulation buffer")

    def _drawing_scratch(self, what: int, origin: Vector, zoom: Vector) -> None:
        """Every image and large bitmap passes through the scratch texture, already decoded and transferred."""
        if not self._is_kept():
            return
        if what == GL.BITMAP:
            self._add_rectangle("bitmap", self._scratch(GL.UNSIGNED_BYTE)[..., 0] != 0, origin, zoom)
        elif what != GL.COLOR:
            self._left_out.add("depth and stencil images")
        elif self._gl.renderer.target.visual.color_index:
            self._add_rectangle("image", np.rint(self._scratch(GL.FLOAT)[..., 0]).astype(np.uint8), origin, zoom)
        else:
            self._add_rectangle("image", self._scratch(GL.UNSIGNED_BYTE), origin, zoom)

    def _scratch(self, kind: int) -> Array:
        scratch, queue = self._gl.surface.scratch, self._gl.renderer.queue
        pixels = np.empty((*scratch.size[::-1], 4), np.float32 if kind == GL.FLOAT else np.uint8)
        scratch.bind()
        queue.add_with_data(queue.driver.glGetTexImage, GL.TEXTURE_2D, 0, GL.RGBA, kind, data=pixels)
        self._gl.flush()
        return pixels

    def _add_rectangle(self, kind: str, image: Array, origin: Vector, zoom: Vector) -> None:
        self._steps.append(capture_meshes.of_rectangle(self._gl, kind, image, origin, zoom, self._fields()))
