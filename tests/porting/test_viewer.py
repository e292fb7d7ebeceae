"""docs/porting/viewer.py draws a capture as the layer drew it."""

import ast
import ctypes
import pickle
import runpy
import subprocess
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import moderngl
import numpy as np
import pytest

import legacyarrays
from legacyarrays.gl import *
from support import differential, random_scenes
from support.images import attach_renderbuffer, new_framebuffer, new_texture
from support.scenes import SIZE, block, pixel_projection

ROOT = Path(__file__).parents[2]
GUIDE = ROOT / "docs/porting"
DEMOS = sorted(path.name for path in (ROOT / "demos").glob("[!_]*.*"))
viewer = SimpleNamespace(**runpy.run_path(str(GUIDE / "viewer.py")))
MOST_WRONG = 4  # pixels of a 64x64 scene
RANDOM = np.random.default_rng(3)
TEXELS = RANDOM.integers(0, 256, (4, 4, 4), np.uint8)
BITS = RANDOM.integers(0, 256, 4096, np.uint8)
COLORS = RANDOM.uniform(0.2, 1, (64, 4))
SPOTS = RANDOM.uniform(-1.3, 1.3, (24, 3))


def differing(one, other):
    return int((np.abs(one[..., :3].astype(int) - other[..., :3]).max(axis=2) > 2).sum())


def redrawn(captures):
    gpu = moderngl.create_context(standalone=True, backend="egl")
    try:
        pictures = [viewer.redraw(gpu, pickle.loads(pickle.dumps(capture))) for capture in captures]
        assert gpu.error == "GL_NO_ERROR"
        return pictures
    finally:
        gpu.release()
        ctypes.CDLL("libEGL.so.1").eglReleaseThread()


def test_it_needs_only_moderngl_and_numpy():
    nodes = list(ast.walk(ast.parse((GUIDE / "viewer.py").read_text())))
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert names == {"moderngl", "numpy", "re", "types"}


@pytest.mark.parametrize("name", DEMOS)
def test_a_demo(name, shell, python, own_cache):
    program = ROOT / "demos" / name
    if program.suffix == ".c":
        subprocess.run(["cc", program, "-o", program := shell.folder / "demo", "-lglut", "-lGL", "-lm"], check=True)
    shell("run", "--headless", "--frames", 2, "--out", "layer.png", "--export", "frame.pickle", program)
    without_the_layer = f"""
        import runpy, sys
        sys.modules["legacyarrays"], sys.dont_write_bytecode = None, True
        sys.path.insert(0, {str(GUIDE)!r})
        runpy.run_module("redraw")
    """
    assert python("program.py", "frame.pickle", "viewer.png", source=without_the_layer).stdout == ""
    original, again = shell.picture("layer.png"), shell.picture("viewer.png")
    assert original.std() > 10
    # The matrices are rounded once more, which moves a few edges across a sample.
    assert differing(original, again) <= original[..., 0].size / 10_000


def vertex(number, x, y, z):
    glColor4fv(COLORS[number % len(COLORS)])
    glSecondaryColor3fv(COLORS[-number % len(COLORS), :3] / 2)
    glFogCoordf(2 + x)
    glNormal3f(0.5 * x, 0.5 * y, 0.8)
    glTexCoord2f(0.5 + 0.83 * x, 0.5 + 0.79 * y)
    glMultiTexCoord2f(GL_TEXTURE2, 0.41 * y, 0.53 * x)
    glIndexf(40 + 30 * x + 9 * y)
    glVertex3f(x, y, z)


def sheets():
    """Two sheets of quads that cut through each other. One shows its front, and the other its back."""
    for facing in 1, -1:
        glPushMatrix()
        glRotatef(11 + 20 * facing, 0.1, 0.2, 1)
        glRotatef(90 - 58 * facing, 0, 1, 0)
        glScalef(1.2, 1.2, 1.2)
        glBegin(GL_QUADS)
        for number, (row, column) in enumerate(np.ndindex(3, 3)):
            for corner, (x, y) in enumerate([(0, 0), (1, 0), (1, 1), (0, 1)]):
                vertex(4 * number + corner, (column + x) / 1.5 - 1, (row + y) / 1.5 - 1, 0)
        glEnd()
        glPopMatrix()


def scattered(mode, count):
    glBegin(mode)
    for number, spot in enumerate(SPOTS[:count]):
        vertex(number, *spot)
    glEnd()


def points():
    scattered(GL_POINTS, 24)


def lines():
    """Their ends, where the viewer's colours are not exact, lie outside the scissor box."""
    glScissor(8, 8, 48, 48)
    glEnable(GL_SCISSOR_TEST)
    glBegin(GL_LINES)
    for number, (x, y, z) in enumerate(SPOTS[:5]):
        reach = 1.85 / max(abs(x), abs(y))
        vertex(number, reach * x, reach * y, z / 9)
        vertex(9 + number, 0.1 - reach * x, -reach * y, -z / 9)
    glEnd()


def strip():
    glColor4f(0.9, 0.8, 0.3, 0.6)
    block(GL_LINE_STRIP, *SPOTS[:12] * 0.8)


def coplanar():
    for shade in 0.3, 1:
        glColor3f(shade, 0.5, 1 - shade)
        glRectf(-1, -1, 1, 1)
        glDisable(GL_POLYGON_OFFSET_FILL)


def cleared_between():
    sheets()
    glClearColor(0.7, 0.1, 0.4, 1)
    glClearDepth(0.83)
    glScissor(9, 14, 30, 33)
    glEnable(GL_SCISSOR_TEST)
    glCallList(1)
    glDisable(GL_SCISSOR_TEST)
    glRectf(-1.5, -0.7, 1.5, 0.4)


def rectangles():
    sheets()
    glColor4f(1, 0.9, 0.1, 0.5)
    glRasterPos3f(-1.4, -1.1, 0)
    glBitmap(20, 30, 0.3, 0.6, 21, 0, BITS)
    glBitmap(140, 9, 60, 0, 0, 12, BITS)
    glDrawPixels(16, 16, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, BITS)
    glWindowPos2i(40, 44)
    glCopyPixels(10, 10, 20, 15, GL_COLOR)


def listed(*calls):
    glNewList(1, GL_COMPILE)
    for call in calls:
        call()
    glEndList()


def texture(storage=GL_RGBA, target=GL_TEXTURE_2D):
    glEnable(target)
    new_texture(target)
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    if target == GL_TEXTURE_1D:
        glTexImage1D(target, 0, storage, 16, 0, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS)
    else:
        glTexImage2D(target, 0, storage, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS)


def mipmaps():
    texture()
    for level in range(8):
        side = 128 >> level
        texels = np.full((side, side, 4), COLORS[level], np.float32)
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA, side, side, 0, GL_RGBA, GL_FLOAT, texels)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR)


def in_matrix(mode, call):
    glMatrixMode(mode)
    call()
    glMatrixMode(GL_MODELVIEW)


def do(function, *arguments):
    return partial(function, *arguments)


def on(*switches):
    return lambda: [glEnable(each) for each in switches]


def both(*calls):
    return lambda: [call() for call in calls]


def parameter(name, value):
    return do(glTexParameterfv, GL_TEXTURE_2D, name, np.atleast_1d(np.float32(value)))


def environment(mode):
    return do(glTexEnvi, GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, mode)


def light(name, *value):
    return do(glLightfv, GL_LIGHT3, name, value)


def material(name, *value, face=GL_FRONT):
    return do(glMaterialfv, face, name, value)


def by_format(storage):
    """GL_DECAL is undefined for all but two formats, and then changes nothing."""
    tint = do(glTexEnvfv, GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (0.9, 0.1, 0.5, 0.2))
    modes = (GL_DECAL, GL_REPLACE) if storage != GL_RGB else (GL_DECAL,)
    return sheets, both(BLENDING, tint), do(texture, storage), *map(environment, (*modes, GL_BLEND, GL_DECAL, GL_ADD))


BLENDING = both(on(GL_BLEND), do(glBlendFunc, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA))
LIT = both(on(GL_LIGHTING, GL_LIGHT3), light(GL_DIFFUSE, 0.9, 0.8, 0.5, 1), light(GL_SPECULAR, 0.5, 0.7, 0.9, 1))
GLOSSY = both(LIT, material(GL_SPECULAR, 1, 1, 1, 1), material(GL_SHININESS, 6))
FORMATS = (GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_INTENSITY, GL_RGB, GL_RGBA)
# What is drawn, and then changes of state, each on top of those before it.
SERIES = {
    "lights": (
        sheets, LIT, on(GL_LIGHT0), light(GL_POSITION, 1, 2, 1, 0), light(GL_POSITION, 1, 1, 4, 2),
        light(GL_AMBIENT, 0.1, 0.8, 0.3, 1), light(GL_CONSTANT_ATTENUATION, 2), do(glDisable, GL_LIGHT0),
        light(GL_LINEAR_ATTENUATION, 0.3), light(GL_QUADRATIC_ATTENUATION, 0.4), light(GL_SPOT_CUTOFF, 35),
        light(GL_SPOT_DIRECTION, -0.5, -0.4, -1), light(GL_SPOT_EXPONENT, 14),
    ),
    "materials": (
        sheets, LIT, material(GL_DIFFUSE, 0.2, 0.5, 0.4, 0.6), BLENDING, material(GL_AMBIENT, 0.9, 0.2, 0.7, 1),
        material(GL_EMISSION, 0, 0.2, 0.1, 1), material(GL_SPECULAR, 0.6, 0.5, 0.4, 1), material(GL_SHININESS, 9),
        on(GL_COLOR_MATERIAL), do(glColorMaterial, GL_FRONT, GL_EMISSION),
    ),
    "light model": (
        sheets, GLOSSY, do(glLightModelfv, GL_LIGHT_MODEL_AMBIENT, (0.9, 0.1, 0.4, 1)),
        do(glLightModeli, GL_LIGHT_MODEL_LOCAL_VIEWER, 1), do(glLightModeli, GL_LIGHT_MODEL_TWO_SIDE, 1),
        material(GL_DIFFUSE, 0.1, 0.9, 0.2, 1, face=GL_BACK), do(glFrontFace, GL_CW), do(glFrontFace, GL_CCW),
        both(do(glColorMaterial, GL_BACK, GL_DIFFUSE), on(GL_COLOR_MATERIAL)), texture,
        do(glLightModeli, GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR),
    ),
    "normals": (
        sheets, LIT, on(GL_RESCALE_NORMAL), on(GL_NORMALIZE),
        do(glMultMatrixf, [1, 0, 0, 0.1, 0, 1, 0, 0, 0, 0, 1, -0.2, 0, 0, 0.5, 1]),
    ),
    "flat shading": (
        sheets, do(glShadeModel, GL_FLAT), both(LIT, light(GL_POSITION, 0.5, 0.5, 1, 1), on(GL_COLOR_MATERIAL)),
    ),
    "provoking vertex": (
        do(scattered, GL_TRIANGLE_STRIP, 9), do(glShadeModel, GL_FLAT),
        do(glProvokingVertex, GL_FIRST_VERTEX_CONVENTION), both(do(glFrontFace, GL_CW), on(GL_CULL_FACE)),
    ),
    "fog": (
        sheets, on(GL_FOG), do(glFogfv, GL_FOG_COLOR, (0.2, 0.9, 0.6, 1)), do(glFogf, GL_FOG_DENSITY, 0.2),
        do(glFogi, GL_FOG_MODE, GL_EXP2), do(glFogi, GL_FOG_MODE, GL_LINEAR), do(glFogf, GL_FOG_END, 6),
        do(glFogf, GL_FOG_START, 2), do(glFogi, GL_FOG_COORD_SRC, GL_FOG_COORD),
    ),
    "secondary colours": (sheets, on(GL_COLOR_SUM)),
    "blending": (
        sheets, BLENDING, do(glBlendFunc, GL_DST_ALPHA, GL_SRC_COLOR),
        do(glBlendFuncSeparate, GL_DST_ALPHA, GL_SRC_COLOR, GL_ZERO, GL_ZERO), do(glBlendEquation, GL_FUNC_SUBTRACT),
        do(glBlendEquation, GL_MAX),
    ),
    "alpha test": (
        sheets, both(on(GL_ALPHA_TEST), do(glAlphaFunc, GL_GREATER, 0.5)), do(glAlphaFunc, GL_GREATER, 0.7),
        do(glAlphaFunc, GL_LEQUAL, 0.7), do(glAlphaFunc, GL_NEVER, 0.7),
    ),
    "depth test": (
        sheets, on(GL_DEPTH_TEST), do(glClearDepth, 0.83), do(glDepthRange, 0.1, 0.96), do(glDepthFunc, GL_GEQUAL),
        both(do(glDepthFunc, GL_LESS), do(glClearDepth, 1)), do(glDepthMask, False),
    ),
    "depth clamp": (sheets, do(glTranslatef, 0, 0, -5), on(GL_DEPTH_CLAMP)),
    "culling": (
        sheets, on(GL_CULL_FACE), do(glCullFace, GL_FRONT), do(glFrontFace, GL_CW), do(glCullFace, GL_FRONT_AND_BACK),
    ),
    "clip planes": (
        sheets, both(do(glClipPlane, GL_CLIP_PLANE4, (1, 1, 0, 0.5)), on(GL_CLIP_PLANE4)),
        both(do(glClipPlane, GL_CLIP_PLANE1, (-1, 0.2, 0, 0.3)), on(GL_CLIP_PLANE1)),
    ),
    "viewport, scissor and mask": (
        sheets, do(glViewport, -6, 9, 50, 70), both(do(glScissor, 5, 20, 25, 30), on(GL_SCISSOR_TEST)),
        do(glColorMask, True, False, True, True), do(glDrawBuffer, GL_NONE),
    ),
    "polygon modes": (
        sheets, do(glPolygonMode, GL_BACK, GL_LINE), do(glFrontFace, GL_CW), do(glPolygonMode, GL_FRONT, GL_LINE),
        on(GL_CULL_FACE), both(do(glDisable, GL_CULL_FACE), do(glFrontFace, GL_CCW)),
        both(do(glPolygonMode, GL_FRONT_AND_BACK, GL_POINT), do(glPointSize, 3), on(GL_DEPTH_TEST)),
        both(LIT, do(glLightModeli, GL_LIGHT_MODEL_TWO_SIDE, 1)), do(glEdgeFlag, False),
    ),
    "polygon offset": (
        coplanar, on(GL_DEPTH_TEST), both(on(GL_POLYGON_OFFSET_FILL), do(glPolygonOffset, 0, 4)),
        both(on(GL_POLYGON_OFFSET_FILL), do(glPolygonOffset, -1, 4), do(glRotatef, 5, 1, 0, 0)),
    ),
    "polygon stipple": (sheets, both(on(GL_POLYGON_STIPPLE), do(glPolygonStipple, BITS[:128]))),
    "lines": (lines, do(glLineWidth, 2), do(glLineWidth, 3.4), BLENDING, on(GL_LINE_SMOOTH)),
    "line joints": (strip, BLENDING, do(glLineWidth, 3), on(GL_LINE_SMOOTH), on(GL_DEPTH_TEST)),
    "points": (
        points, do(glPointSize, 2), do(glPointSize, 6.7), BLENDING, on(GL_POINT_SMOOTH),
        do(glPointParameterfv, GL_POINT_DISTANCE_ATTENUATION, (0.2, 0.1, 0.1)),
        do(glPointParameterf, GL_POINT_SIZE_MAX, 4), do(glPointSize, 1),
        do(glPointParameterf, GL_POINT_SIZE_MIN, 3),
    ),
    "sprites": (
        points, do(glPointSize, 7.3), texture,
        both(on(GL_POINT_SPRITE), do(glTexEnvi, GL_POINT_SPRITE, GL_COORD_REPLACE, 1)),
        do(glPointParameteri, GL_POINT_SPRITE_COORD_ORIGIN, GL_LOWER_LEFT),
    ),
    "wraps": (
        sheets, texture, parameter(GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE), parameter(GL_TEXTURE_WRAP_T, GL_CLAMP),
        parameter(GL_TEXTURE_BORDER_COLOR, (1, 0.5, 0, 1)), parameter(GL_TEXTURE_WRAP_S, GL_MIRRORED_REPEAT),
        parameter(GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER), parameter(GL_TEXTURE_MAG_FILTER, GL_NEAREST),
    ),
    "mipmaps": (
        sheets, mipmaps, parameter(GL_TEXTURE_LOD_BIAS, 1),
        do(glTexEnvf, GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 1), parameter(GL_TEXTURE_MAX_LEVEL, 3),
        parameter(GL_TEXTURE_MIN_FILTER, GL_LINEAR), parameter(GL_TEXTURE_BASE_LEVEL, 1),
    ),
    "coordinates": (
        sheets, texture, both(do(glTexGeni, GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP), on(GL_TEXTURE_GEN_S)),
        on(GL_TEXTURE_GEN_T), do(in_matrix, GL_TEXTURE, do(glRotatef, 30, 0, 0, 1)),
        do(in_matrix, GL_TEXTURE, do(glMultMatrixf, [1, 0, 0, 0.6, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1])),
    ),
    "units and targets": (
        sheets, do(texture, GL_RGB, GL_TEXTURE_1D), do(texture, GL_RGB, GL_TEXTURE_RECTANGLE),
        both(do(glActiveTexture, GL_TEXTURE2), texture), environment(GL_ADD),
    ),
    **{f"environments of {each.name}": by_format(each) for each in FORMATS},
    "clears": (
        cleared_between, do(listed, do(glClear, GL_COLOR_BUFFER_BIT)), on(GL_DEPTH_TEST),
        do(listed, do(glClear, GL_DEPTH_BUFFER_BIT)),
        do(listed, do(glClearBufferfv, GL_COLOR, 0, (0, 1, 1, 1)), do(glClearBufferfv, GL_DEPTH, 0, (0.1,))),
        do(listed, do(glClearBufferfi, GL_DEPTH_STENCIL, 0, 1, 0)),
        do(listed, do(glDepthMask, False), do(glClear, GL_DEPTH_BUFFER_BIT), do(glDepthMask, True)),
        do(listed, do(glColorMask, 0, 1, 0, 1), do(glClear, GL_COLOR_BUFFER_BIT), do(glColorMask, 1, 1, 1, 1)),
    ),
    "bitmaps and images": (
        rectangles, BLENDING, on(GL_DEPTH_TEST), do(glPixelZoom, -1, 2), do(glPixelTransferf, GL_RED_SCALE, 0.3),
        both(on(GL_FOG), do(glFogf, GL_FOG_DENSITY, 0.1)), texture, on(GL_CULL_FACE),
    ),
}  # fmt: skip
INDEX_SERIES = (
    sheets, do(glClearIndex, 77), do(glShadeModel, GL_FLAT), both(LIT, material(GL_COLOR_INDEXES, 10, 90, 120)),
    both(on(GL_FOG), do(glFogf, GL_FOG_INDEX, 30)),
)  # fmt: skip


def check_series(draw, *changes, **options):
    """Each change must alter more pixels than the viewer may get wrong, so the viewer fails if it ignores one."""
    captures, pictures = [], []
    with legacyarrays.headless(SIZE, SIZE, **options) as context:
        if options:
            context.set_palette(np.random.default_rng(4).random((256, 3)))
        in_matrix(GL_PROJECTION, do(glFrustum, -0.5, 0.5, -0.5, 0.5, 1, 9))
        glTranslatef(0.03, 0.02, -3.9)
        glClearColor(0.1, 0.15, 0.2, 0.6)
        for change in (lambda: None), *changes:
            change()
            with context.capture() as capture:
                glPushAttrib(GL_ALL_ATTRIB_BITS)
                glDisable(GL_SCISSOR_TEST)
                glDrawBuffer(GL_BACK)
                glDepthMask(True)
                glColorMask(True, True, True, True)
                glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
                glPopAttrib()
                glPushAttrib(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
                draw()
                glPopAttrib()
            captures.append(capture)
            pictures.append(context.read_pixels())
    assert not any(map(viewer.left_out, captures))
    altered = list(map(differing, pictures, pictures[1:]))
    wrong = list(map(differing, pictures, redrawn(captures)))
    assert max(wrong) <= MOST_WRONG and min(altered) > 4 * MOST_WRONG, f"wrong: {wrong}; altered: {altered}"


@pytest.mark.parametrize("name", SERIES)
def test_a_piece_of_state(name):
    check_series(*SERIES[name])


def test_colour_index_mode():
    check_series(*INDEX_SERIES, color_index=True)


def test_random_scenes_match_unless_it_says_why_not():
    captures, pictures = [], []
    for seed in range(50):
        with legacyarrays.headless(SIZE, SIZE, error_checking=False) as context:
            with context.capture() as capture:
                glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
                pixel_projection()
                differential.play(random_scenes.scene(seed))
            if not viewer.left_out(capture):
                captures.append(capture)
                pictures.append(context.read_pixels())
    assert sum(picture[..., :3].any() for picture in pictures) > 25
    assert max(map(differing, pictures, redrawn(captures))) <= MOST_WRONG


def test_a_texture_that_is_drawn_into_is_copied_afresh(context):
    with context.capture() as capture:
        glClear(GL_COLOR_BUFFER_BIT)
        texture()
        name = glGetIntegerv(GL_TEXTURE_BINDING_2D)
        for left, color in (0, (1, 0, 0, 1)), (32, (0, 1, 0, 1)):
            new_framebuffer()
            glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, name, 0)
            glClearBufferfv(GL_COLOR, 0, color)
            glBindFramebuffer(GL_FRAMEBUFFER, 0)
            glRecti(left, 0, left + 32, 64)
    expected = context.read_pixels()
    assert expected[0, [0, -1], :3].tolist() == [[255, 0, 0], [0, 255, 0]]
    assert differing(expected, *redrawn([capture])) == 0


def test_a_picture_that_is_all_in_a_multisampled_framebuffer_object(context):
    new_framebuffer()
    attach_renderbuffer(GL_RGB8, samples=4, side=48)
    with context.capture() as capture:
        glClear(GL_COLOR_BUFFER_BIT)
        block(GL_TRIANGLES, (3, 5), (44, 9), (20, 41))
        glDisable(GL_MULTISAMPLE)
        block(GL_TRIANGLES, (3, 25), (9, 44), (1, 41))
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
    glBlitFramebuffer(0, 0, 48, 48, 0, 0, 48, 48, GL_COLOR_BUFFER_BIT, GL_NEAREST)
    expected = context.read_pixels()[-48:, :48]
    assert len(np.unique(expected[..., 0])) == 5
    assert differing(expected, *redrawn([capture])) == 0


def cube_map():
    glEnable(GL_TEXTURE_CUBE_MAP)
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    for face in range(GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_TEXTURE_CUBE_MAP_NEGATIVE_Z + 1):
        glTexImage2D(face, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, TEXELS)


OUTLINED = do(glPolygonMode, GL_FRONT_AND_BACK, GL_LINE)
NOT_DRAWN = {
    "the stencil test": both(on(GL_STENCIL_TEST), do(glClear, GL_STENCIL_BUFFER_BIT)),
    "logic operations": on(GL_COLOR_LOGIC_OP),
    "constant blend colours": both(on(GL_BLEND), do(glBlendFunc, GL_CONSTANT_ALPHA, GL_ONE)),
    "line stipple": both(on(GL_LINE_STIPPLE), OUTLINED),
    "smooth polygons": on(GL_POLYGON_SMOOTH),
    "offset outlines": both(on(GL_POLYGON_OFFSET_LINE), OUTLINED),
    "texture combiners": both(texture, environment(GL_COMBINE)),
    "3D and cube textures": cube_map,
    "anisotropy and limits on the level of detail": both(mipmaps, parameter(GL_TEXTURE_MAX_LOD, 2)),
    "earlier depth values": on(GL_DEPTH_TEST),
}


@pytest.mark.parametrize("name", NOT_DRAWN)
def test_it_says_what_it_leaves_out_and_draws_the_rest(context, name):
    with context.capture() as capture:
        glClear(GL_COLOR_BUFFER_BIT)
        NOT_DRAWN[name]()
        glRecti(8, 8, 40, 40)
    assert viewer.left_out(capture) == {name}
    if name not in ("constant blend colours", "earlier depth values"):
        assert redrawn([capture])[0].any()
