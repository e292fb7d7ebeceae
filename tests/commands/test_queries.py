"""Every query against Mesa: at the start, after a change, and after a push and a pop."""

import os
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from legacyarrays.spec.registry import GL, token_name, token_values
from support import raw

REGISTRY = ElementTree.parse(Path("/usr/share/khronos-api/gl.xml")).getroot()
FEATURES = [each for each in REGISTRY.findall("feature") if each.get("api") == "gl" and each.get("number") <= "1.5"]
VALUES = token_values()
TOKENS = sorted({VALUES[entry.get("name")] for feature in FEATURES for entry in feature.findall("require/enum")})

# docs/compatibility.md gives the reasons.
LIMITS = {
    GL.MAX_MODELVIEW_STACK_DEPTH, GL.NUM_COMPRESSED_TEXTURE_FORMATS, GL.COMPRESSED_TEXTURE_FORMATS,
}  # fmt: skip
# These are the driver's own, and the layer may be on another driver than the oracle.
OF_THE_DRIVER = {
    GL.MAX_TEXTURE_SIZE, GL.MAX_3D_TEXTURE_SIZE, GL.MAX_CUBE_MAP_TEXTURE_SIZE, GL.MAX_VIEWPORT_DIMS, GL.SUBPIXEL_BITS,
    GL.MAX_TEXTURE_LOD_BIAS, GL.POINT_SIZE_RANGE, GL.ALIASED_POINT_SIZE_RANGE, GL.POINT_SIZE_MAX,
}  # fmt: skip
LIMITS |= OF_THE_DRIVER if os.environ.get("TEST_PLATFORM") else set()
# Where Mesa departs from the specification.
MESA_FAULTS = {
    ("glIsEnabled", GL.SAMPLE_COVERAGE_INVERT),
    ("glGetFloatv", GL.INDEX_WRITEMASK),
    ("glGetDoublev", GL.INDEX_WRITEMASK),
    ("glGetDoublev", GL.TRANSPOSE_TEXTURE_MATRIX),
    ("glGetFloatv", GL.TRANSPOSE_TEXTURE_MATRIX),
    ("glGetBooleanv", GL.TRANSPOSE_TEXTURE_MATRIX),
    ("glGetTexLevelParameteriv", GL.TEXTURE_2D, 0, GL.TEXTURE_INTERNAL_FORMAT),
    *[
        ("glGetIntegerv", first + each)
        for first in (GL.MODELVIEW_MATRIX, GL.TRANSPOSE_MODELVIEW_MATRIX)
        for each in range(3)
    ],
}
LEFT_ALONE = {GL.COLOR_MATERIAL, GL.SAMPLE_COVERAGE_INVERT, GL.COLOR_SUM, *range(GL.LIGHT0, GL.LIGHT7 + 1)}
# Mesa draws into a framebuffer object here, and the layer into what stands for a window.
OF_THE_FRAMEBUFFER = {
    GL.DRAW_BUFFER,
    GL.READ_BUFFER,
    GL.DOUBLEBUFFER,
    *range(GL.ACCUM_RED_BITS, GL.ACCUM_ALPHA_BITS + 1),
}


def vector(*values):
    return np.array(values, np.float32)


COLOR = vector(0.25, 0.5, 0.75, 0.125)
CHANGES = [
    ("glRotatef", 30, 0, 0, 1), ("glColor4fv", COLOR), ("glNormal3b", 5, -6, 7), ("glTexCoord3s", 1, 2, 3),
    ("glSecondaryColor3ub", 9, 99, 199), ("glFogCoordf", 2.5), ("glIndexi", 5), ("glEdgeFlag", 0),
    ("glRasterPos3f", 20.25, 9.5, 0.5), ("glPointSize", 3.5), ("glPointParameterf", GL.POINT_SIZE_MIN, 2),
    ("glPointParameterfv", GL.POINT_DISTANCE_ATTENUATION, COLOR), ("glLineWidth", 2.5), ("glLineStipple", 3, 0xF0F),
    ("glCullFace", GL.FRONT), ("glFrontFace", GL.CW), ("glPolygonMode", GL.BACK, GL.LINE), ("glPolygonOffset", 1.5, -2),
    ("glShadeModel", GL.FLAT), ("glLightModelfv", GL.LIGHT_MODEL_AMBIENT, COLOR),
    ("glLightModeli", GL.LIGHT_MODEL_TWO_SIDE, 1), ("glLightModelf", GL.LIGHT_MODEL_LOCAL_VIEWER, 0.5),
    ("glLightModeli", GL.LIGHT_MODEL_COLOR_CONTROL, GL.SEPARATE_SPECULAR_COLOR),
    ("glLightfv", GL.LIGHT2, GL.POSITION, COLOR), ("glLightfv", GL.LIGHT2, GL.SPOT_DIRECTION, COLOR),
    ("glLightiv", GL.LIGHT2, GL.DIFFUSE, np.array([2**30, 0, -(2**29), 2**31 - 1], np.int32)),
    ("glLightf", GL.LIGHT2, GL.SPOT_CUTOFF, 40.5), ("glMaterialfv", GL.BACK, GL.SPECULAR, COLOR),
    ("glMateriali", GL.FRONT, GL.SHININESS, 9), ("glMaterialfv", GL.BACK, GL.COLOR_INDEXES, vector(1, 5, 9)),
    ("glColorMaterial", GL.FRONT, GL.EMISSION), ("glFogfv", GL.FOG_COLOR, COLOR), ("glFogf", GL.FOG_START, -3.6),
    ("glFogf", GL.FOG_END, 7), ("glFogf", GL.FOG_DENSITY, 0.3), ("glFogi", GL.FOG_MODE, GL.EXP2),
    ("glFogi", GL.FOG_INDEX, 4), ("glFogi", GL.FOG_COORD_SRC, GL.FOG_COORD), ("glDepthRange", 0.25, 2),
    ("glViewport", 1, 2, 30, 40), ("glScissor", -1, 2, 3, 4), ("glClipPlane", GL.CLIP_PLANE1, COLOR.astype(float)),
    ("glAlphaFunc", GL.LESS, 0.25), ("glStencilFunc", GL.EQUAL, 3, 0x7F), ("glStencilMask", 0x3F),
    ("glStencilOp", GL.INCR, GL.INVERT, GL.DECR_WRAP), ("glDepthFunc", GL.GEQUAL), ("glDepthMask", 0),
    ("glBlendFuncSeparate", GL.SRC_ALPHA, GL.DST_COLOR, GL.CONSTANT_ALPHA, GL.ONE), ("glBlendEquation", GL.MIN),
    ("glBlendColor", *COLOR.tolist()), ("glLogicOp", GL.NAND), ("glColorMask", 1, 0, 1, 0), ("glIndexMask", 7),
    ("glClearColor", *COLOR.tolist()), ("glClearAccum", -0.5, 0.5, 2, 0), ("glClearDepth", 0.5), ("glClearIndex", 3),
    ("glClearStencil", 9), ("glSampleCoverage", 0.75, 1), ("glPixelZoom", 2, -1), ("glListBase", 12),
    ("glPixelTransferf", GL.GREEN_BIAS, 0.25), ("glPixelTransferi", GL.INDEX_SHIFT, -2),
    ("glPixelTransferi", GL.MAP_STENCIL, 1), ("glPixelStorei", GL.PACK_ALIGNMENT, 2),
    ("glPixelStoref", GL.UNPACK_SKIP_ROWS, 2.6), ("glPixelMapfv", GL.PIXEL_MAP_I_TO_G, 4, COLOR),
    ("glMapGrid1f", 4, 0.5, 3), ("glMapGrid2d", 2, 1, 2, 3, -1, 4), ("glHint", GL.FOG_HINT, GL.NICEST),
    ("glMap1f", GL.MAP1_INDEX, 1, 2, 2, 2, COLOR), ("glMap2f", GL.MAP2_INDEX, 1, 2, 1, 2, 3, 5, 2, 2, COLOR),
    ("glActiveTexture", GL.TEXTURE2), ("glClientActiveTexture", GL.TEXTURE3), ("glMatrixMode", GL.TEXTURE),
    ("glPushMatrix",), ("glScalef", 2, 3, 4), ("glBindTexture", GL.TEXTURE_3D, 5),
    ("glTexParameterfv", GL.TEXTURE_2D, GL.TEXTURE_BORDER_COLOR, COLOR),
    ("glTexParameteri", GL.TEXTURE_2D, GL.TEXTURE_WRAP_T, GL.CLAMP),
    ("glTexParameterf", GL.TEXTURE_2D, GL.TEXTURE_MAX_LOD, 2.25),
    ("glTexImage2D", GL.TEXTURE_2D, 0, GL.LUMINANCE8_ALPHA8, 4, 2, 0, GL.RGBA, GL.FLOAT, None),
    ("glTexEnvfv", GL.TEXTURE_ENV, GL.TEXTURE_ENV_COLOR, COLOR), ("glTexEnvi", GL.TEXTURE_ENV, GL.RGB_SCALE, 4),
    ("glTexEnvi", GL.TEXTURE_ENV, GL.SRC1_ALPHA, GL.TEXTURE3), ("glTexGenfv", GL.T, GL.EYE_PLANE, COLOR),
    ("glTexGeni", GL.T, GL.TEXTURE_GEN_MODE, GL.SPHERE_MAP), ("glBindBuffer", GL.ARRAY_BUFFER, 3),
    ("glTexCoordPointer", 3, GL.SHORT, 10, None), ("glNormalPointer", GL.BYTE, 4, None),
    ("glEnableClientState", GL.TEXTURE_COORD_ARRAY),
]  # fmt: skip
SUBJECTS = [
    ("glGetBooleanv",), ("glGetIntegerv",), ("glGetFloatv",), ("glGetDoublev",), ("glGetLightfv", GL.LIGHT2),
    ("glGetLightiv", GL.LIGHT0), ("glGetMaterialfv", GL.BACK), ("glGetMaterialiv", GL.FRONT),
    ("glGetTexEnvfv", GL.TEXTURE_ENV), ("glGetTexEnviv", GL.TEXTURE_FILTER_CONTROL), ("glGetTexGendv", GL.T),
    ("glGetTexParameterfv", GL.TEXTURE_2D), ("glGetTexParameteriv", GL.TEXTURE_2D), ("glGetClipPlane",),
    ("glGetTexLevelParameteriv", GL.TEXTURE_2D, 0), ("glGetMapfv", GL.MAP1_INDEX), ("glGetMapiv", GL.MAP2_INDEX),
    ("glGetMapdv", GL.MAP2_VERTEX_4), ("glGetPixelMapfv",), ("glGetPixelMapusv",),
]  # fmt: skip


def answers():
    found = {(*subject, token): raw.ask(*subject, token) for subject in SUBJECTS for token in TOKENS}
    return found | {
        ("glIsEnabled", token): (raw.call("glIsEnabled", token) or 0, raw.call("glGetError")) for token in TOKENS
    }


def change():
    for call in CHANGES:
        raw.call(*call)
        assert raw.call("glGetError") == GL.NO_ERROR, call
    for token in TOKENS:
        enabled = raw.call("glIsEnabled", token)
        if not raw.call("glGetError") and token not in LEFT_ALONE:
            raw.call("glDisable" if enabled else "glEnable", token)
    raw.ask("glGetMaterialfv", GL.FRONT, GL.AMBIENT)  # or Mesa's pop overlooks the new materials


def at_the_start():
    return answers()


def after_a_change():
    change()
    return answers()


def after_a_pop(server_groups, client_groups):
    raw.call("glPushAttrib", server_groups)
    raw.call("glPushClientAttrib", client_groups)
    change()
    raw.call("glPopClientAttrib")
    raw.call("glPopAttrib")
    return answers()


def differences(ours, theirs):
    def same(first, second):
        return np.shape(first) == np.shape(second) and np.allclose(first, second, rtol=1e-4, atol=1e-5)

    return {
        " ".join([query[0], *map(token_name, query[1:])]): (ours[query], theirs[query])
        for query in ours.keys() - MESA_FAULTS
        if not same(ours[query], theirs[query]) and query[-1] not in LIMITS | OF_THE_FRAMEBUFFER
    }


@pytest.mark.parametrize("scene", [at_the_start, after_a_change])
def test_queries_match_mesa(mesa, scene):
    assert differences(*mesa.results(scene)) == {}


# Between them, these masks tell every attribute group from every other.
@pytest.mark.parametrize("groups", [0xFFFFFFFF, 0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000])
def test_pop_restores_what_mesa_restores(mesa, groups):
    assert differences(*mesa.results(after_a_pop, groups, groups & 3 or 1)) == {}
