"""Saves the driver's state as other code has left it, and puts it back after the layer has drawn."""

import ctypes
from collections.abc import Callable, Sequence
from typing import Any

from legacyarrays.gpu.driver import Driver
from legacyarrays.spec import limits, table
from legacyarrays.spec.registry import GL

Call = tuple[Callable[..., Any], Sequence[Any]]

_DRAW_BUFFERS = 8
_CAPABILITIES = (
    GL.COLOR_LOGIC_OP, GL.DEPTH_CLAMP, GL.DEPTH_TEST, GL.DITHER, GL.FRAMEBUFFER_SRGB, GL.LINE_SMOOTH, GL.MULTISAMPLE,
    GL.PRIMITIVE_RESTART, GL.PROGRAM_POINT_SIZE, GL.RASTERIZER_DISCARD, GL.SAMPLE_MASK, GL.SCISSOR_TEST,
    GL.STENCIL_TEST, GL.TEXTURE_CUBE_MAP_SEAMLESS, *range(GL.CLIP_DISTANCE0, GL.CLIP_DISTANCE7 + 1),
    GL.CULL_FACE, GL.POLYGON_OFFSET_FILL, GL.POLYGON_SMOOTH, GL.SAMPLE_ALPHA_TO_COVERAGE, GL.SAMPLE_ALPHA_TO_ONE,
    GL.SAMPLE_COVERAGE,
)  # fmt: skip
# Capabilities that the layer never sets, each with the value that it relies on.
_OF_COMPATIBILITY = {
    GL.ALPHA_TEST: False, GL.LINE_STIPPLE: False, GL.POINT_SMOOTH: False, GL.POLYGON_STIPPLE: False,
    GL.POINT_SPRITE: True,
}  # fmt: skip
_OF_EXTENSIONS = {
    "GL_ARB_ES3_compatibility": GL.PRIMITIVE_RESTART_FIXED_INDEX,
    "GL_ARB_sample_shading": GL.SAMPLE_SHADING,
}

# The function that sets some state, its first arguments, and the queries that give the rest.
_Row = tuple[str, tuple[int, ...], tuple[int, ...]]
_INTEGERS: list[_Row] = [
    ("glBindFramebuffer", (GL.DRAW_FRAMEBUFFER,), (GL.DRAW_FRAMEBUFFER_BINDING,)),
    ("glBindFramebuffer", (GL.READ_FRAMEBUFFER,), (GL.READ_FRAMEBUFFER_BINDING,)),
    ("glBindRenderbuffer", (GL.RENDERBUFFER,), (GL.RENDERBUFFER_BINDING,)),
    ("glBindVertexArray", (), (GL.VERTEX_ARRAY_BINDING,)),
    ("glActiveTexture", (), (GL.ACTIVE_TEXTURE,)),
    ("glViewport", (), (GL.VIEWPORT,)),
    ("glScissor", (), (GL.SCISSOR_BOX,)),
    ("glDepthFunc", (), (GL.DEPTH_FUNC,)),
    ("glDepthMask", (), (GL.DEPTH_WRITEMASK,)),
    ("glClearStencil", (), (GL.STENCIL_CLEAR_VALUE,)),
    ("glLogicOp", (), (GL.LOGIC_OP_MODE,)),
    ("glBlendFuncSeparate", (), table.BLEND_FACTORS),
    ("glBlendEquationSeparate", (), (GL.BLEND_EQUATION_RGB, GL.BLEND_EQUATION_ALPHA)),
    ("glCullFace", (), (GL.CULL_FACE_MODE,)),
    ("glFrontFace", (), (GL.FRONT_FACE,)),
    ("glPolygonMode", (GL.FRONT_AND_BACK,), (GL.POLYGON_MODE,)),
    ("glProvokingVertex", (), (GL.PROVOKING_VERTEX,)),
    ("glPrimitiveRestartIndex", (), (GL.PRIMITIVE_RESTART_INDEX,)),
    ("glPointParameteri", (GL.POINT_SPRITE_COORD_ORIGIN,), (GL.POINT_SPRITE_COORD_ORIGIN,)),
    *[("glPixelStorei", (name,), (name,)) for name in (*table.PACK, *table.UNPACK)],
    *[
        (function, (face,), names[start:stop])
        for face, names in zip(table.FACES, (table.STENCIL_FRONT, table.STENCIL_BACK), strict=True)
        for function, start, stop in [
            ("glStencilFuncSeparate", 0, 3), ("glStencilOpSeparate", 3, 6), ("glStencilMaskSeparate", 6, 7),
        ]
    ],
]  # fmt: skip
_REALS: list[_Row] = [
    ("glDepthRange", (), (GL.DEPTH_RANGE,)),
    ("glClearColor", (), (GL.COLOR_CLEAR_VALUE,)),
    ("glClearDepth", (), (GL.DEPTH_CLEAR_VALUE,)),
    ("glBlendColor", (), (GL.BLEND_COLOR,)),
    ("glPolygonOffset", (), (GL.POLYGON_OFFSET_FACTOR, GL.POLYGON_OFFSET_UNITS)),
    ("glLineWidth", (), (GL.LINE_WIDTH,)),
    ("glPointSize", (), (GL.POINT_SIZE,)),
]
_LENGTHS = {GL.VIEWPORT: 4, GL.SCISSOR_BOX: 4, GL.COLOR_CLEAR_VALUE: 4, GL.BLEND_COLOR: 4, GL.DEPTH_RANGE: 2}
_BUFFER_BINDINGS = {
    GL.ARRAY_BUFFER: GL.ARRAY_BUFFER_BINDING,
    GL.COPY_READ_BUFFER: GL.COPY_READ_BUFFER_BINDING,
    GL.COPY_WRITE_BUFFER: GL.COPY_WRITE_BUFFER_BINDING,
    GL.PIXEL_PACK_BUFFER: GL.PIXEL_PACK_BUFFER_BINDING,
    GL.PIXEL_UNPACK_BUFFER: GL.PIXEL_UNPACK_BUFFER_BINDING,
    GL.UNIFORM_BUFFER: GL.UNIFORM_BUFFER_BINDING,
    GL.TRANSFORM_FEEDBACK_BUFFER: GL.TRANSFORM_FEEDBACK_BUFFER_BINDING,
}
_RANGE_QUERIES = {
    GL.UNIFORM_BUFFER: (GL.UNIFORM_BUFFER_START, GL.UNIFORM_BUFFER_SIZE),
    GL.TRANSFORM_FEEDBACK_BUFFER: (GL.TRANSFORM_FEEDBACK_BUFFER_START, GL.TRANSFORM_FEEDBACK_BUFFER_SIZE),
}

_AT_FIRST: list[tuple[Any, ...]] = [
    ("glUseProgram", 0), ("glBindVertexArray", 0), ("glColorMask", 1, 1, 1, 1), ("glDepthMask", 1),
    ("glDepthFunc", GL.LESS), ("glDepthRange", 0, 1), ("glBlendEquation", GL.FUNC_ADD), ("glCullFace", GL.BACK),
    ("glFrontFace", GL.CCW), ("glPolygonMode", GL.FRONT_AND_BACK, GL.FILL), ("glPolygonOffset", 0, 0),
    ("glProvokingVertex", GL.LAST_VERTEX_CONVENTION), ("glStencilMask", 0xFF), ("glActiveTexture", GL.TEXTURE0),
    *[("glDisable", capability) for capability in (*_CAPABILITIES, GL.BLEND)],
    ("glEnable", GL.MULTISAMPLE), ("glEnable", GL.DITHER),
]  # fmt: skip


def reset(driver: Driver, framebuffer: int, size: tuple[int, int]) -> None:
    """Undo what the layer's draws have set, for code that expects a new context with that framebuffer bound."""
    for function, *arguments in _AT_FIRST:
        getattr(driver, function)(*arguments)
    driver.glBindFramebuffer(GL.FRAMEBUFFER, framebuffer)
    driver.glViewport(0, 0, *size)
    driver.glScissor(0, 0, *size)


class HostState:
    """Making one saves the state, and then neutralizes the part that the layer relies on but never sets."""

    def __init__(self, driver: Driver, common: Any = None, framebuffer: int | None = None) -> None:
        """`common` is the core's, which says what its queue binds. `framebuffer` is the host's that the queue uses."""
        self._driver, self._values = driver, (ctypes.c_int * 4)()
        self._undo: list[Call] = []  # run last first
        self._compatibility = self._get(GL.CONTEXT_PROFILE_MASK) & GL.CONTEXT_COMPATIBILITY_PROFILE_BIT
        self._save_draw_buffer_state()
        self._save_rows(_INTEGERS, driver.glGetIntegerv, self._values)
        self._save_rows(_REALS, driver.glGetDoublev, (ctypes.c_double * 4)())
        coverage = driver.floats(GL.SAMPLE_COVERAGE_VALUE, 1)[0], self._get(GL.SAMPLE_COVERAGE_INVERT)
        self._undo.append((driver.glSampleCoverage, coverage))
        for capability in _CAPABILITIES:
            self._save_capability(capability)
        self._save_shader_inputs()
        self._undo.append((driver.glSampleMaski, (0, *self._indexed(GL.SAMPLE_MASK_VALUE, 0))))
        self._save_ranges(GL.UNIFORM_BUFFER, limits.OWN_BLOCKS + (common.queued_blocks if common else 0))
        if common:
            self._save_ranges(GL.TRANSFORM_FEEDBACK_BUFFER, limits.CAPTURE_BUFFERS * common.queued_capture)
            self._save_textures(common.queued_textures[:])
        if framebuffer is not None:
            self._save_chosen_buffers(framebuffer)
        self._neutralize()

    def _get(self, name: int) -> int:
        self._driver.glGetIntegerv(name, self._values)
        return int(self._values[0])

    def _indexed(self, name: int, index: int, count: int = 1) -> list[int]:
        self._driver.glGetIntegeri_v(name, index, self._values)
        return self._values[:count]

    def _save_rows(self, rows: list[_Row], get: Callable[..., None], values: Any) -> None:
        for function, first, names in rows:
            arguments = list(first)
            for name in names:
                get(name, values)
                arguments += values[: _LENGTHS.get(name, 1)]
            self._undo.append((getattr(self._driver, function), arguments))

    def _save_capability(self, capability: int) -> None:
        driver = self._driver
        self._undo.append((driver.glEnable if driver.glIsEnabled(capability) else driver.glDisable, (capability,)))

    def _save_draw_buffer_state(self) -> None:
        """What each colour output has of its own. It is put back after the calls that set all outputs at once."""
        driver, undo = self._driver, self._undo
        own_factors = "GL_ARB_draw_buffers_blend" in driver.extensions
        for output in range(_DRAW_BUFFERS):
            undo.append((driver.glColorMaski, (output, *self._indexed(GL.COLOR_WRITEMASK, output, 4))))
            blends = driver.glIsEnabledi(GL.BLEND, output)
            undo.append((driver.glEnablei if blends else driver.glDisablei, (GL.BLEND, output)))
            if own_factors and output:
                for function, names in (
                    (driver.glBlendFuncSeparatei, table.BLEND_FACTORS),
                    (driver.glBlendEquationSeparatei, (GL.BLEND_EQUATION_RGB, GL.BLEND_EQUATION_ALPHA)),
                ):
                    undo.append((function, (output, *[self._indexed(name, output)[0] for name in names])))

    def _save_shader_inputs(self) -> None:
        driver, undo = self._driver, self._undo
        undo.append((driver.return_to_program, (self._get(GL.CURRENT_PROGRAM),)))
        undo += [(self._bind_buffer, (target, self._get(name))) for target, name in _BUFFER_BINDINGS.items()]
        if "draw_numbers" in driver.switches_on:
            undo.append((self._bind_buffer, (GL.DRAW_INDIRECT_BUFFER, self._get(GL.DRAW_INDIRECT_BUFFER_BINDING))))
        # In a compatibility profile attribute 0 is the vertex, which has no current value.
        for location in range(bool(self._compatibility), limits.GENERIC_ATTRIBUTES):
            value = (ctypes.c_float * 4)()
            driver.glGetVertexAttribfv(location, GL.CURRENT_VERTEX_ATTRIB, value)
            undo.append((driver.glVertexAttrib4fv, (location, value)))

    def _save_ranges(self, target: int, count: int) -> None:
        driver, (start_name, size_name) = self._driver, _RANGE_QUERIES[target]
        for index in range(count):
            (buffer,) = self._indexed(_BUFFER_BINDINGS[target], index)
            if size := buffer and self._indexed(size_name, index)[0]:
                start = self._indexed(start_name, index)[0]
                self._undo.append((driver.glBindBufferRange, (target, index, buffer, start, size)))
            else:
                self._undo.append((driver.glBindBufferBase, (target, index, buffer)))

    def _bind_buffer(self, target: int, name: int) -> None:
        self._driver.glBindBuffer(target, name if name and self._driver.glIsBuffer(name) else 0)

    def _save_textures(self, textures: Sequence[int]) -> None:
        """There are too many bindings to ask for all, so this saves those that the queue changes."""
        driver = self._driver
        for unit, bits in enumerate(textures):
            if not bits:
                continue
            driver.glActiveTexture(GL.TEXTURE0 + unit)
            for place, (target, binding) in enumerate(table.ALL_TEXTURE_TARGETS.items()):
                if bits >> place & 1:
                    self._undo.append((self._bind_texture, (GL.TEXTURE0 + unit, target, self._get(binding))))
            self._undo.append((driver.glBindSampler, (unit, self._get(GL.SAMPLER_BINDING))))
            driver.glBindSampler(unit, 0)

    def _bind_texture(self, unit: int, target: int, name: int) -> None:
        self._driver.glActiveTexture(unit)
        self._driver.glBindTexture(target, name if name and self._driver.glIsTexture(name) else 0)

    def _save_chosen_buffers(self, framebuffer: int) -> None:
        """Which buffers are drawn and read is the framebuffer's own state."""
        driver = self._driver
        driver.glBindFramebuffer(GL.FRAMEBUFFER, framebuffer)
        drawn = [self._get(GL.DRAW_BUFFER0 + output) for output in range(_DRAW_BUFFERS)]
        if any(drawn[1:]):
            self._undo.append((driver.glDrawBuffers, (len(drawn), (ctypes.c_uint * len(drawn))(*drawn))))
        else:
            self._undo.append((driver.glDrawBuffer, drawn[:1]))
        self._undo.append((driver.glReadBuffer, (self._get(GL.READ_BUFFER),)))
        self._undo.append((driver.glBindFramebuffer, (GL.FRAMEBUFFER, framebuffer)))

    def _neutralize(self) -> None:
        driver = self._driver
        wanted = {capability: False for name, capability in _OF_EXTENSIONS.items() if name in driver.extensions}
        for capability, on in (wanted | (_OF_COMPATIBILITY if self._compatibility else {})).items():
            self._save_capability(capability)
            (driver.glEnable if on else driver.glDisable)(capability)
        driver.glPointParameteri(GL.POINT_SPRITE_COORD_ORIGIN, GL.UPPER_LEFT)
        if "GL_ARB_clip_control" in driver.extensions:
            self._undo.append((driver.glClipControl, (self._get(GL.CLIP_ORIGIN), self._get(GL.CLIP_DEPTH_MODE))))
            driver.glClipControl(GL.LOWER_LEFT, GL.NEGATIVE_ONE_TO_ONE)

    def restore(self) -> None:
        while self._undo:
            function, arguments = self._undo.pop()
            function(*arguments)
