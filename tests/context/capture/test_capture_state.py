"""The state in a capture that the guide's viewer does not draw, and what a capture says that it lacks."""

import pickle

import numpy as np
import pytest

from legacyarrays.gl import *
from support.images import attach_renderbuffer, new_framebuffer, new_texture
from support.scenes import block

SQUARE = (8, 8), (40, 8), (40, 40), (8, 40)
TEXELS = np.arange(6 * 2 * 2 * 4, dtype=np.uint8).reshape(6, 2, 2, 4)
ALL_BUFFERS = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT


def drawn(context):
    with context.capture() as meshes:
        block(GL_QUADS, *SQUARE)
    (mesh,) = meshes
    return mesh


def texture(storage=GL_RGBA, layout=GL_RGBA, border=0):
    glEnable(GL_TEXTURE_2D)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexImage2D(GL_TEXTURE_2D, 0, storage, 2 + 2 * border, 2 + 2 * border, border, layout, GL_UNSIGNED_BYTE, TEXELS)


def test_what_is_off_is_none(context):
    mesh = drawn(context)
    off = "light_model back_material fog blend alpha_test depth_test stencil_test logic_op cull scissor line_stipple"
    assert [name for name in off.split() if getattr(mesh, name) is not None] == []
    assert mesh.lights == mesh.units == mesh.clip_planes == () and not mesh.missing
    assert mesh.target == (0, (64, 64), 0, True, False) and mesh.viewport == (0, 0, 64, 64)


def test_fragment_state(context):
    for switch in GL_STENCIL_TEST, GL_BLEND, GL_LINE_STIPPLE, GL_POLYGON_SMOOTH, GL_POLYGON_OFFSET_LINE:
        glEnable(switch)
    glStencilFuncSeparate(GL_BACK, GL_EQUAL, 3, 7)
    glStencilOp(GL_ZERO, GL_INCR, GL_INVERT)
    glStencilMask(15)
    glBlendColor(0.25, 0.5, 0.75, 1)
    glLineStipple(3, 0x0F0F)
    glPolygonOffset(2, 5)
    mesh, operations = drawn(context), (GL_ZERO, GL_INCR, GL_INVERT, 15)
    assert mesh.stencil_test == ((GL_ALWAYS, 0, 255, *operations), (GL_EQUAL, 3, 7, *operations))
    assert mesh.blend.color == (0.25, 0.5, 0.75, 1) and mesh.polygon_smooth
    assert mesh.line_stipple == (3, 0x0F0F) and mesh.polygon_offset == (2, 5, (GL_LINE,))
    glEnable(GL_COLOR_LOGIC_OP)
    glLogicOp(GL_XOR)
    mesh = drawn(context)
    assert (mesh.logic_op, mesh.blend, mesh.blended) == (GL_XOR, None, True)


def test_tests_are_off_where_the_target_has_no_buffer_for_them(context):
    glEnable(GL_DEPTH_TEST)
    glEnable(GL_STENCIL_TEST)
    new_framebuffer()
    attach_renderbuffer(GL_RGB8)
    mesh = drawn(context)
    assert (mesh.depth_test, mesh.stencil_test, mesh.target) == (None, None, (1, (4, 4), 0, False, False))


def test_steps_keep_their_order_and_a_clear_parts_its_neighbours(context):
    glClearStencil(5)
    glWindowPos2i(3, 4)
    with context.capture() as meshes:
        block(GL_QUADS, *SQUARE)
        glClear(GL_STENCIL_BUFFER_BIT)
        block(GL_QUADS, *SQUARE)
        glBitmap(2, 1, 0, 0, 0, 0, b"\x40\0\0\0")
        glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS[1])
        glClearBufferiv(GL_STENCIL, 0, np.int32([9]))
    first, clear, second, bitmap, image, last = meshes.steps
    assert meshes == [first, second] and [bitmap.kind, image.kind] == ["bitmap", "image"]
    assert (clear.color, clear.depth, clear.stencil, last.stencil) == (None, None, 5, 9)
    assert bitmap.image.tolist() == [[False, True]] and np.array_equal(image.image, TEXELS[1])
    assert bitmap.positions[[0, -1], :2].tolist() == [[3, 4], [5, 5]]


def test_edges_and_starts(context):
    with context.capture() as meshes:
        block(GL_LINE_STRIP, *SQUARE[:3])
        block(GL_LINES, *SQUARE)
        glBegin(GL_QUADS)
        for corner in SQUARE:
            glEdgeFlag(corner != SQUARE[1])
            glVertex2f(*corner)
        glEnd()
    lines, quad = meshes
    assert lines.starts.tolist() == [True, False, True, True] and lines.edges is None
    shown = np.dstack([quad.indices, np.roll(quad.indices, -1, axis=1)])[quad.edges]
    assert sorted(shown.tolist()) == [[0, 1], [2, 3], [3, 0]]


def test_a_vertex_at_infinity_and_materials_within_a_triangle(context):
    glEnable(GL_LIGHTING)
    with context.capture() as meshes:
        glBegin(GL_TRIANGLES)
        for number, corner in enumerate([(0, 0, 0, 1), (8, 0, 0, 2), (0, 1, 0, 0)]):
            glMaterialfv(GL_FRONT, GL_DIFFUSE, (number, 0, 0, 1))
            glVertex4f(*corner)
        glEnd()
    (mesh,) = meshes
    assert mesh.homogeneous[1:].tolist() == [[8, 0, 0, 2], [0, 1, 0, 0]] and mesh.positions[1, 0] == 4
    assert mesh.vertex_materials[:, 0, 1, 0].tolist() == [0, 1, 2] and mesh.material.diffuse[0] == 2


def test_a_unit_with_a_combiner_generation_and_a_matrix(context):
    glActiveTexture(GL_TEXTURE3)
    texture()
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE)
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_DOT3_RGB)
    glTexEnvi(GL_TEXTURE_ENV, GL_SRC1_RGB, GL_PRIMARY_COLOR)
    glTexEnvf(GL_TEXTURE_ENV, GL_ALPHA_SCALE, 2)
    glEnable(GL_TEXTURE_GEN_T)
    glTexGenfv(GL_T, GL_EYE_PLANE, (1, 0, 0, 2))
    glMatrixMode(GL_TEXTURE)
    glScalef(1, 3, 1)
    mesh = drawn(context)
    (unit,) = mesh.units
    rgb, alpha = unit.combine
    assert rgb[:2] == (GL_DOT3_RGB, (GL_TEXTURE, GL_PRIMARY_COLOR, GL_CONSTANT))
    assert alpha[2:] == ((GL_SRC_ALPHA,) * 3, 2)
    assert unit.number == 3 and unit.texture is mesh.texture and unit.matrix[5] == 3
    assert unit.generation == (None, (GL_EYE_LINEAR, (1, 0, 0, 2)), None, None)
    assert mesh.unit_coords[0].tolist() == [[0, 30, 0, 1]]


def test_cubes_and_volumes(context):
    for target in GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP:
        glEnable(target)
        new_texture(target)
        glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        glActiveTexture(GL_TEXTURE1)
    for face, texels in enumerate(TEXELS, GL_TEXTURE_CUBE_MAP_POSITIVE_X):
        glTexImage2D(face, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels)
    glActiveTexture(GL_TEXTURE0)
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 2, 2, 6, 0, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS)
    mesh = drawn(context)
    assert mesh.texture is None and [unit.texture.target for unit in mesh.units] == [GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP]
    assert all(np.array_equal(unit.texture.pixels, TEXELS) for unit in mesh.units)


def test_a_sampler_and_generated_mipmaps(context):
    texture()
    sampler = glGenSamplers(1)
    with context.capture() as meshes:
        glBindSampler(0, sampler)  # its filter wants mipmaps, and there are none yet
        block(GL_QUADS, *SQUARE)
        glGenerateMipmap(GL_TEXTURE_2D)
        glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT)
        block(GL_QUADS, *SQUARE)
    incomplete, complete = (mesh.texture for mesh in meshes)
    assert incomplete is None and complete.wrap_s == GL_MIRRORED_REPEAT
    assert [level.tolist() for level in complete.mipmaps] == [[[[6, 7, 8, 9]]]]


def shader():
    name, program = glCreateShader(GL_FRAGMENT_SHADER), glCreateProgram()
    glShaderSource(name, "void main() { gl_FragColor = vec4(1.0); }")
    glCompileShader(name)
    glAttachShader(program, name)
    glLinkProgram(program)
    glUseProgram(program)


def blit():
    new_framebuffer()
    attach_renderbuffer(GL_RGBA8)
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST)


IN_A_MESH = {
    "shaders": shader,
    "texture borders": lambda: texture(border=1),
    "texture swizzles": lambda: (texture(), glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_ONE)),
    "depth and integer textures": lambda: texture(GL_DEPTH_COMPONENT, GL_DEPTH_COMPONENT),
    "sRGB": lambda: texture(GL_SRGB8),
    "colours outside 0 to 1": lambda: texture(GL_RGBA16F),
    "rasterizer discard": lambda: glEnable(GL_RASTERIZER_DISCARD),
    "further draw buffers": lambda: glDrawBuffers(2, [GL_BACK_LEFT, GL_FRONT_LEFT]),
}
BESIDE_MESHES = {
    "blits": blit,
    "the accumulation buffer": lambda: glAccum(GL_RETURN, 1),
    "depth and stencil images": lambda: glDrawPixels(2, 2, GL_DEPTH_COMPONENT, GL_UNSIGNED_BYTE, TEXELS),
}


@pytest.mark.parametrize("name", IN_A_MESH | BESIDE_MESHES)
def test_a_capture_names_what_it_lacks(context, name):
    with context.capture() as meshes:
        glClear(ALL_BUFFERS)
        block(GL_QUADS, *SQUARE)
        (IN_A_MESH | BESIDE_MESHES)[name]()
        block(GL_QUADS, *SQUARE)
    assert meshes.missing == {name}
    assert not meshes[0].missing and meshes[-1].missing == {name} & IN_A_MESH.keys()


@pytest.mark.parametrize(
    ("mask", "scissor", "names"),
    [
        (ALL_BUFFERS, 64, ""),
        (ALL_BUFFERS, 63, "colour"),
        (GL_COLOR_BUFFER_BIT, 64, "depth stencil"),
        (GL_DEPTH_BUFFER_BIT, 64, "colour stencil"),
    ],
)
def test_it_lacks_what_no_clear_has_removed(context, mask, scissor, names):
    for switch in GL_DEPTH_TEST, GL_STENCIL_TEST, GL_SCISSOR_TEST:
        glEnable(switch)
    glScissor(0, 0, 64, scissor)
    with context.capture() as meshes:
        glClear(mask)
        block(GL_QUADS, *SQUARE)
    assert meshes.missing == {f"earlier {name} values" for name in names.split()}


def test_nested_captures_both_get_clears_and_captures_add_up(context):
    with context.capture() as outer:
        with context.capture() as inner:
            glClear(ALL_BUFFERS)
        block(GL_QUADS, *SQUARE)
    glClear(ALL_BUFFERS)
    inner += outer
    assert len(inner) == 1 and [step.kind for step in inner.steps] == ["clear", "clear", "mesh"]


def test_a_saved_pickle_has_no_class_of_ours(context, tmp_path):
    with context.capture() as meshes:
        pass
    with pytest.raises(ValueError, match="nothing was drawn"):
        meshes.save(tmp_path / "frame.pickle")
    texture()
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    with context.capture() as meshes:
        glClear(ALL_BUFFERS)
        block(GL_QUADS, *SQUARE)
    meshes.save(tmp_path / "frame.pickle")
    data = (tmp_path / "frame.pickle").read_bytes()
    frame = pickle.loads(data)
    assert b"legacyarrays" not in data
    assert (frame.version, frame.target.size, frame.missing, frame.palette) == (1, (64, 64), set(), None)
    (mesh,) = frame.meshes
    assert mesh is frame.steps[1] and mesh.texture is mesh.units[0].texture
    assert vars(mesh).keys() == vars(meshes[0]).keys() and mesh.lights[0].position == (0, 0, 1, 0)
