"""Sends the state that core OpenGL still has: one function for each dirty group."""

from collections.abc import Callable

from legacyarrays.gpu.queue import Queue
from legacyarrays.gpu.targets.target import Target
from legacyarrays.spec import dirty
from legacyarrays.spec.registry import GL
from legacyarrays.state import table
from legacyarrays.state.store import State


def reset(queue: Queue) -> None:
    """State that the layer never changes, but that moderngl or the host may have."""
    for capability in (
        GL.PRIMITIVE_RESTART, GL.TEXTURE_CUBE_MAP_SEAMLESS, GL.DITHER, GL.DEPTH_CLAMP, GL.RASTERIZER_DISCARD,
        GL.FRAMEBUFFER_SRGB, GL.LINE_SMOOTH, GL.SAMPLE_MASK, GL.CLIP_DISTANCE6, GL.CLIP_DISTANCE7,
    ):  # fmt: skip
        queue.enable(capability, False)
    queue.enable(GL.PROGRAM_POINT_SIZE, True)
    queue.set("glProvokingVertex", GL.LAST_VERTEX_CONVENTION)
    queue.set("glPolygonMode", GL.FRONT_AND_BACK, GL.FILL)
    queue.set("glLineWidth", 1.0)
    for name in (*table.PACK, *table.UNPACK):
        queue.set("glPixelStorei", name, int(name in (GL.PACK_ALIGNMENT, GL.UNPACK_ALIGNMENT)), part=name)
    for target in GL.PIXEL_PACK_BUFFER, GL.PIXEL_UNPACK_BUFFER:
        queue.set("glBindBuffer", target, 0, part=target)


def _framebuffer(queue: Queue, state: State, target: Target) -> None:
    target.bind_for_drawing(state.values[GL.DRAW_BUFFER])


def _viewport(queue: Queue, state: State, target: Target) -> None:
    queue.set("glViewport", *state.values[GL.VIEWPORT])
    queue.set("glDepthRange", *state.values[GL.DEPTH_RANGE])


def _scissor(queue: Queue, state: State, target: Target) -> None:
    queue.enable(GL.SCISSOR_TEST, state.values[GL.SCISSOR_TEST])
    queue.set("glScissor", *state.values[GL.SCISSOR_BOX])


def index_bits(index: int, output: int) -> tuple[int, ...]:
    """The four bits of a colour index that one output of the fragment shader holds."""
    return tuple(index >> (4 * (output % 2) + bit) & 1 for bit in range(4))


def set_color_masks(queue: Queue, masks: list[tuple[int, ...]]) -> None:
    for output, mask in enumerate(masks):
        queue.set("glColorMaski", output, *mask, part=output)


def _masks(queue: Queue, state: State, target: Target) -> None:
    outputs = range(target.outputs(state.values[GL.DRAW_BUFFER]))
    if target.visual.color_index:
        set_color_masks(queue, [index_bits(state.values[GL.INDEX_WRITEMASK], output) for output in outputs])
    else:
        set_color_masks(queue, [state.values[GL.COLOR_WRITEMASK]] * len(outputs))


def _depth(queue: Queue, state: State, target: Target) -> None:
    queue.enable(GL.DEPTH_TEST, state.values[GL.DEPTH_TEST] and target.visual.depth_bits)
    queue.set("glDepthFunc", state.values[GL.DEPTH_FUNC])
    queue.set("glDepthMask", state.values[GL.DEPTH_WRITEMASK])


def set_stencil(queue: Queue, face: int, settings: list[int]) -> None:
    """`settings` is in the order of table.STENCIL_FRONT."""
    queue.set("glStencilFuncSeparate", face, *settings[:3], part=face)
    queue.set("glStencilOpSeparate", face, *settings[3:6], part=face)
    queue.set("glStencilMaskSeparate", face, settings[6], part=face)


def _stencil(queue: Queue, state: State, target: Target) -> None:
    queue.enable(GL.STENCIL_TEST, state.values[GL.STENCIL_TEST] and target.visual.stencil_bits)
    for face, names in zip(table.FACES, (table.STENCIL_FRONT, table.STENCIL_BACK), strict=True):
        set_stencil(queue, face, [state.values[name] for name in names])


def _blend(queue: Queue, state: State, target: Target) -> None:
    values, indexed = state.values, target.visual.color_index
    logic = values[GL.INDEX_LOGIC_OP if indexed else GL.COLOR_LOGIC_OP]
    queue.enable(GL.COLOR_LOGIC_OP, logic)
    queue.enable(GL.BLEND, values[GL.BLEND] and not indexed and not logic)
    queue.set("glLogicOp", values[GL.LOGIC_OP_MODE])
    queue.set("glBlendFuncSeparate", *[values[name] for name in table.BLEND_FACTORS])
    queue.set("glBlendEquationSeparate", values[GL.BLEND_EQUATION_RGB], values[GL.BLEND_EQUATION_ALPHA])
    queue.set("glBlendColor", *values[GL.BLEND_COLOR])


POLYGON_ENABLES = (GL.CULL_FACE, GL.POLYGON_OFFSET_FILL, GL.POLYGON_SMOOTH)
COVERAGE_ENABLES = (GL.SAMPLE_ALPHA_TO_COVERAGE, GL.SAMPLE_ALPHA_TO_ONE, GL.SAMPLE_COVERAGE)


def _polygon(queue: Queue, state: State, target: Target) -> None:
    values = state.values
    for capability in POLYGON_ENABLES:
        queue.enable(capability, values[capability])
    queue.set("glCullFace", values[GL.CULL_FACE_MODE])
    queue.set("glFrontFace", values[GL.FRONT_FACE])
    queue.set("glPolygonOffset", values[GL.POLYGON_OFFSET_FACTOR], values[GL.POLYGON_OFFSET_UNITS])


def _multisample(queue: Queue, state: State, target: Target) -> None:
    for capability in (GL.MULTISAMPLE, *COVERAGE_ENABLES):
        queue.enable(capability, state.values[capability])
    queue.set("glSampleCoverage", state.values[GL.SAMPLE_COVERAGE_VALUE], state.values[GL.SAMPLE_COVERAGE_INVERT])


SENDERS: dict[int, Callable[[Queue, State, Target], None]] = {
    dirty.FRAMEBUFFER: _framebuffer,
    dirty.VIEWPORT: _viewport,
    dirty.SCISSOR: _scissor,
    dirty.MASKS: _masks,
    dirty.DEPTH: _depth,
    dirty.STENCIL: _stencil,
    dirty.BLEND: _blend,
    dirty.POLYGON: _polygon,
    dirty.MULTISAMPLE: _multisample,
}
GROUPS = sum(SENDERS)


def bypass_fragment_tests(queue: Queue, state: State) -> None:
    """For a pass of the layer's own, on which only the scissor and the masks act."""
    tests = (GL.DEPTH_TEST, GL.STENCIL_TEST, GL.BLEND, GL.COLOR_LOGIC_OP)
    for capability in (*tests, *POLYGON_ENABLES, *COVERAGE_ENABLES):
        queue.enable(capability, False)
    queue.enable_clip_distances(0)
    state.dirty |= GROUPS | dirty.RASTER_KEY
