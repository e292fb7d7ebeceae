"""Each line runs on the layer and on PyOpenGL, and must give the same value, type and shape, or the same exception."""

import ctypes
import itertools

import numpy as np
import pytest

from legacyarrays import gl
from legacyarrays.commands import COMMANDS
from legacyarrays.gl import *
from legacyarrays.spec.registry import prototype
from support.scenes import lit, raises

SCRIPTS = {
    "queries": """
        glGetBooleanv(GL_FOG); glGetBoolean(GL_COLOR_WRITEMASK); glGetFloat(GL_LINE_WIDTH); glGetInteger(GL_VIEWPORT)
        glTranslate(1, 2, 3); glRotate(90, 0, 0, 1); glScale(2, 2, 2); glGetDouble(GL_MODELVIEW_MATRIX)
        glGetLightfv(GL_LIGHT0, GL_SPOT_CUTOFF); glGetClipPlane(GL_CLIP_PLANE0); glIsEnabled(GL_DITHER); glGetError()
        glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER); glGetPointerv(GL_NORMAL_ARRAY_POINTER)
        glGetIntegerv(GL_VIEWPORT, (GLint * 4)()); glGetIntegerv(GL_VIEWPORT, np.zeros(4, "i")); repr(GL_LINES)
        glGetIntegerv(GL_DEPTH_FUNC, ctypes.byref(n := GLint())) and 0; n
        glGetFloatv(GL_COLOR_CLEAR_VALUE, a := np.ones(4)); a""",
    "names": """
        glGenTextures(1); glGenTextures(3); glGenTextures(0); glGenLists(2); glGenQueries(1); glGenBuffers(2)
        glGenTextures(1, n := GLuint()) and 0; n; glGenTextures(1, 0) and 0; glBindTexture(GL_TEXTURE_2D, np.uint32(2))
        len(glAreTexturesResident([2])); glDeleteTextures(2); glIsTexture(2); glDeleteTextures([1, 3])
        glDeleteTextures(1, [4]); glDeleteBuffers(1, 1); glDeleteQueries([1])""",
    "arguments": """
        glColor(1, 0, 1); glGetFloatv(GL_CURRENT_COLOR); glColor((0, 1, 0, 0.5)); glGetFloatv(GL_CURRENT_COLOR)
        glColor(np.array([1, 0, 0])); glGetFloatv(GL_CURRENT_COLOR); glColor3fv((GLfloat * 3)(0, 0, 1))
        glGetFloatv(GL_CURRENT_COLOR); glColor3ubv(b"\\xff\\0\\xff"); glGetFloatv(GL_CURRENT_COLOR)
        glColor3fv(np.array("0.5 1 0".split())); glGetFloatv(GL_CURRENT_COLOR)
        glNormal(1, 0, 0); glTexCoord(2, 3); glGetFloatv(GL_CURRENT_TEXTURE_COORDS); glRasterPos((4, 5))
        glGetFloatv(GL_CURRENT_RASTER_POSITION); glLoadMatrixd(np.arange(16).reshape(4, 4).T)
        glGetFloatv(GL_MODELVIEW_MATRIX); glLoadMatrixf(np.eye(4).tolist())
        glMultMatrixd((np.eye(4) * 2).view(np.matrix)); glMultMatrixf(list(range(16)))
        glGetFloatv(GL_MODELVIEW_MATRIX); glMaterialfv(GL_FRONT, GL_SHININESS, 7); glMaterial(GL_BACK, GL_SHININESS, 9)
        glGetMaterialfv(GL_FRONT, GL_SHININESS); glGetMaterialfv(GL_BACK, GL_SHININESS)
        glLight(GL_LIGHT1, GL_DIFFUSE, np.arange(8)[::2]); glGetLightfv(GL_LIGHT1, GL_DIFFUSE)
        glTexParameter(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP)
        glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S)""",
    "errors": """
        glColor3fv([1, 2, 3, 4]); glColor3fv([1, 2]); glLoadMatrixf([1] * 17); glClipPlane(GL_CLIP_PLANE0, (1, 2, 3))
        glViewport(0, 0, 1.5, 2); glTranslatef("a", 1, 2); glDepthMask(None); glEnable(1); glPopMatrix()
        glLineWidth(-1); glBegin(GL_POINTS); glEnable(GL_FOG); glEnd(); glGetError()""",
    "pointers": """
        glVertexPointerf(np.zeros((2, 2, 4), "f")); glGetIntegerv(GL_VERTEX_ARRAY_SIZE)
        glColorPointerub([[1, 2, 3]]) is None; glGetIntegerv(GL_COLOR_ARRAY_TYPE); glNormalPointerd(np.eye(3))
        glVertexPointerb(np.ones((2, 2), "b"))
        glTexCoordPointers(np.ones((3, 1), "h")); glGetIntegerv(GL_TEXTURE_COORD_ARRAY_SIZE)
        glVertexPointerd(np.array([(9.0, 9), (50, 9), (9, 50)])); glEnableClientState(GL_VERTEX_ARRAY)
        glDrawElementsui(GL_TRIANGLES, [0, 1, 2]) is None; glReadPixels(8, 8, 2, 2, GL_RGB, GL_UNSIGNED_BYTE)""",
    "images": """
        glClearColor(1, 0, 1, 0); glClear(GL_COLOR_BUFFER_BIT); glReadPixels(0, 0, 3, 2, GL_RGB, GL_UNSIGNED_BYTE)
        glGetIntegerv(GL_PACK_ALIGNMENT); glReadPixels(0.0, 0.4, 3, 2, GL_RGBA, GL_FLOAT)
        glReadPixelsub(0, 0, 1, 2, GL_RED)
        glReadPixelsf(0, 0, 3, 2, GL_DEPTH_COMPONENT); glReadPixels(0, 0, 2, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5)
        glReadPixels(0, 0, 2, 1, format=GL_RGB, type=GL_UNSIGNED_BYTE, outputType=None)
        glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, array=np.zeros(3, "B"))
        glTexImage2Dub(GL_TEXTURE_2D, 0, 4, 0, GL_RGBA, np.arange(32).reshape(4, 2, 4))
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE); glGetTexImagef(GL_TEXTURE_2D, 0, GL_RGBA)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0.9, 0, 1.2, 1, GL_RGBA, GL_FLOAT, [1, 1, 0, 1])
        glGetTexImageub(GL_TEXTURE_2D, 0, GL_GREEN); glRasterPos(0, 0); glDrawPixelsf(GL_RGB, np.ones((2, 1, 3)))
        glReadPixels(0, 0, 3, 2, GL_GREEN, GL_UNSIGNED_BYTE)""",
    "buffers": """
        glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, np.arange(3, dtype="h"), GL_STATIC_DRAW)
        glBufferSubData(GL_ARRAY_BUFFER, 1, b"ab"); glGetBufferSubData(GL_ARRAY_BUFFER, 0, 6)
        glBufferData(GL_ARRAY_BUFFER, 8, None, GL_STATIC_DRAW); glBufferSubData(GL_ARRAY_BUFFER, 0, data=np.ones(1))
        glGetBufferSubData(GL_ARRAY_BUFFER, 4, 4); glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE)
        ArrayDatatype.arrayByteCount(np.zeros((2, 3))); ArrayDatatype.dimensions((GLfloat * 3 * 2)())
        ArrayDatatype.arrayToGLType(np.zeros(1, "H")); arrays.GLfloatArray.zeros((2,))
        arrays.GLintArray.asArray(np.ones(2)); ArrayDatatype.unitSize(np.zeros((2, 3)))""",
    "lists and maps": """
        glNewList(97, GL_COMPILE); glTranslatef(1, 0, 0); glEndList(); glCallLists(b"aa"); glCallLists([97, 97])
        glCallLists(1, GL_UNSIGNED_BYTE, b"a"); glGetFloatv(GL_MODELVIEW_MATRIX)
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, 2, 3, np.arange(18).reshape(2, 3, 3).tolist())
        glGetMapfv(GL_MAP2_VERTEX_3, GL_COEFF, a := np.zeros(18, "f")) is ...; a
        glMap1d(GL_MAP1_NORMAL, 0, 1, np.eye(3))
        glGetMapiv(GL_MAP1_NORMAL, GL_ORDER, a := np.zeros(1, "i")) is ...; a""",
    "render modes": """
        len(glSelectBuffer(8)); glRenderMode(GL_SELECT); glPushName(7); glRectf(1, 1, 9, 9)
        [(float(hit.near), float(hit["far"]), hit.names) for hit in glRenderMode(GL_RENDER)]
        glSelectBuffer(2).dtype.name; glRenderMode(GL_SELECT); glRectf(1, 1, 9, 9); glRenderMode(GL_RENDER)
        glFeedbackBuffer(99, GL_3D_COLOR).dtype.name; glRenderMode(GL_FEEDBACK); glPassThrough(3); glBegin(GL_POINTS)
        glVertex(1, 2); glVertex((3, 4, 0)); glEnd(); (records := glRenderMode(GL_RENDER))[0]; repr(records[1][0])
        [(each.vertex, each.color, each.texture) for each in records[1][1:]]""",
    "shaders": """
        (s := glCreateShader(GL_VERTEX_SHADER)) > 0; glShaderSource(s, ["uniform vec3 u", chr(59), MAIN])
        glCompileShader(s); glGetShaderiv(s, GL_COMPILE_STATUS); glGetShaderSource(s); glGetShaderInfoLog(s)
        (p := glCreateProgram()) > 0; glAttachShader(p, s); glBindAttribLocation(p, 3, "a"); glLinkProgram(p)
        glGetProgramiv(p, GL_LINK_STATUS); glGetProgramInfoLog(p); glGetAttachedShaders(p) == s; glUseProgram(p)
        glGetActiveUniform(p, 0); glGetActiveUniform(p, 5); glGetActiveAttrib(p, 0); glGetAttribLocation(p, b"a")
        glGetUniformLocation(p, "none"); glUniform3fv(u := glGetUniformLocation(p, "u"), 1, [1, 2, 3])
        glGetUniformfv(p, u, a := np.zeros(3, "f")) is ...; a
        glVertexAttribPointer(index=3, size=2, type=GL_FLOAT, normalized=False, stride=0, pointer=None)
        glGetAttribLocation(program=p, name="a"); glGetUniformLocation(p, name="none")
        glGetVertexAttribiv(3, GL_VERTEX_ATTRIB_ARRAY_SIZE)
        glShaderSource(s, "wrong"); glCompileShader(s); type(glGetShaderInfoLog(s)).__name__
        glGenFramebuffers(1).dtype.name; glDeleteFramebuffers(1, [9]); glGenVertexArrays(1)
        glDrawBuffers([GL_NONE])""",
    "OpenGL 3": """
        (s := glCreateShader(GL_VERTEX_SHADER)) > 0; glShaderSource(s, BLOCK); glCompileShader(s)
        (p := glCreateProgram()) > 0; glAttachShader(p, s)
        glTransformFeedbackVaryings(p, 1, strings(b"o"), GL_INTERLEAVED_ATTRIBS); glLinkProgram(p)
        glGetTransformFeedbackVarying(p, 0, 4); glGetActiveUniformBlockName(p, 0, 4); glGetUniformBlockIndex(p, "B")
        glGetUniformBlockIndex(p, b"C"); glGetUniformIndices(p, 1, strings(b"none"))
        glGetUniformIndices(p, 2, strings(b"b", b"a"), i := np.zeros(2, "I")) is ...; glGetActiveUniformName(p, i[0], 4)
        glGetActiveUniformsiv(p, 2, i, GL_UNIFORM_OFFSET, a := np.zeros(2, "i")) is ...; a
        glGetActiveUniformBlockiv(p, 0, GL_UNIFORM_BLOCK_DATA_SIZE, n := GLint()) is ...; n
        glBindBufferBase(GL_UNIFORM_BUFFER, 2, glGenBuffers(1)); glGetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, 2)
        glColorMaski(1, 1, 0, 1, 0); glGetBooleani_v(GL_COLOR_WRITEMASK, 1); glIsEnabledi(GL_BLEND, 0)
        glBufferData(GL_UNIFORM_BUFFER, b"abcdef", GL_STATIC_DRAW)
        ctypes.string_at(glMapBufferRange(GL_UNIFORM_BUFFER, 2, 3, GL_MAP_READ_BIT), 3)
        glUnmapBuffer(GL_UNIFORM_BUFFER); glGenSamplers(1); glGenSamplers(2); glDeleteSamplers(1, [1]); glIsSampler(1)
        glSamplerParameterIiv(2, GL_TEXTURE_BORDER_COLOR, [1, 2, 3, 4]); glGetSamplerParameteriv(2, GL_TEXTURE_WRAP_S)
        glGetSamplerParameterIiv(2, GL_TEXTURE_BORDER_COLOR); glVertexAttribIPointer(1, 2, GL_INT, 0, None)
        glGetVertexAttribIiv(1, GL_VERTEX_ATTRIB_ARRAY_SIZE); glClearBufferfv(GL_COLOR, 0, [1, 0, 1, 0])
        glClearBufferfv(GL_DEPTH, 0, 0.0); glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE)
        type(glGetStringi(GL_EXTENSIONS, 0)).__name__; bool(f := glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0))
        glIsSync(f); glIsSync(None); glGetSynciv(f, GL_OBJECT_TYPE, 1); glObjectLabel(GL_PROGRAM, p, -1, "name")
        glGetObjectLabel(GL_PROGRAM, p, 6); glDeleteSync(f); glDeleteSync(f)""",
}
BLOCK = "#version 330\nlayout(std140) uniform B { vec4 a, b; }; out vec4 o; void main() { gl_Position = o = a + b; }"
MAIN = "attribute vec4 a; void main() { gl_Position = a * u.x; }"


def strings(*texts):
    return ctypes.cast((ctypes.c_char_p * len(texts))(*texts), ctypes.POINTER(ctypes.POINTER(GLchar)))


def described(value):
    if isinstance(value, np.ndarray | np.generic):
        return np.isscalar(value), value.dtype.name, value.shape, (np.round(value.astype(float), 4) + 0).tolist()
    if isinstance(value, ctypes.Array):
        return "ctypes", list(value)
    if isinstance(value, list | tuple):
        return [described(each) for each in value]
    return round(value, 4) + 0 if isinstance(value, int | float) else getattr(value, "value", value)


def outcomes(lines):
    names, results = dict(globals()), []
    for line in lines:
        try:
            results.append((line, described(eval(line, names))))
        except (ValueError, IndexError, ctypes.ArgumentError) as error:
            results.append((line, [isinstance(error, kind) for kind in (ValueError, IndexError, ctypes.ArgumentError)]))
        except GLError as error:
            results.append((line, int(error.err)))
    return results


@pytest.mark.parametrize("subject", SCRIPTS)
def test_side_by_side_with_pyopengl(mesa, subject):
    lines = [each.strip() for row in SCRIPTS[subject].strip().splitlines() for each in row.split(";")]
    ours, theirs = mesa.results(outcomes, lines)
    assert [(mine, other[1]) for mine, other in zip(ours, theirs, strict=True) if mine != other] == []


def test_an_error_has_pyopengls_attributes(context):
    with pytest.raises(error.GLError) as caught:
        glEnable(1)
    assert (caught.value.description, caught.value.baseOperation) == (b"invalid enumerant", glEnable)
    with pytest.raises(GLError) as caught:
        glColorPointer(9, GL_BYTE, 0, None)
    assert caught.value.pyArgs == (9, GL_BYTE, 0, None)


def test_multi_draw_takes_an_array_of_addresses(context):
    indices, addresses = np.array([0, 0, 1, 2], np.uint8), arrays.GLvoidpArray.zeros((1,))
    addresses[0] = ArrayDatatype.dataPointer(indices[1:])
    glVertexPointerf([(0, 0), (64, 0), (0, 64)])
    glEnableClientState(GL_VERTEX_ARRAY)
    glMultiDrawElements(GL_TRIANGLES, [3], GL_UNSIGNED_BYTE, addresses, 1)
    assert lit(context)[9, 9]


def test_a_pointer_knows_the_length_of_what_it_was_made_from(context):
    points = np.zeros((3, 2), np.float32)
    glEnableClientState(GL_VERTEX_ARRAY)
    for pointer in (
        points.ctypes.data_as(ctypes.c_void_p),
        ArrayDatatype.voidDataPointer(points),
        ctypes.cast((GLfloat * 6)(), ctypes.POINTER(GLfloat)),
        ctypes.byref((GLfloat * 6)()),
    ):
        glVertexPointer(2, GL_FLOAT, 0, pointer)
        glDrawArrays(GL_POINTS, 0, 3)
        with raises(GL_INVALID_OPERATION):
            glDrawArrays(GL_POINTS, 0, 4)
    with raises(GL_INVALID_OPERATION):
        glGetIntegerv(GL_VIEWPORT, ctypes.pointer(GLint()))


def test_a_bare_integer_is_never_followed_as_an_address(context):
    points = np.zeros((3, 2), np.float32)
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, points.ctypes.data)
    with raises(GL_INVALID_OPERATION):
        glDrawArrays(GL_POINTS, 0, 3)


def test_wrong_and_short_arrays_give_only_clear_errors(context):
    hostile = [None, 2**40, -1, 1.5, "é", b"", [], [[1], [2, 3]], [None], ["a"], {}, object(), np.zeros(1), GLint()]
    names = [name for name in COMMANDS if any(each.pointer for each in prototype(name).parameters)]
    unclear = []
    for name, value in itertools.product(names, hostile):
        given = [
            value if each.pointer else GL_FLOAT if each.name == "type" else 3 for each in prototype(name).parameters
        ]
        try:
            getattr(gl, name)(*given)
        except (TypeError, ValueError, IndexError, GLError) as fault:
            if not str(fault).startswith("gl"):
                unclear.append((name, value, fault))
    assert not unclear, "\n".join(map(repr, unclear))


def test_quick_forms_ignore_a_spare_integer(context):
    glPushMatrix(GL_MODELVIEW)
    glTranslatef(1, 2, 3, 1)
    glColor3ub(255, 0, 0, 9)
    assert glGetFloatv(GL_MODELVIEW_MATRIX)[3].tolist() == [1, 2, 3, 1]
    assert glGetFloatv(GL_CURRENT_COLOR).tolist() == [1, 0, 0, 1]
    glPopMatrix(GL_MODELVIEW)
    assert glGetIntegerv(GL_MODELVIEW_STACK_DEPTH) == 1
