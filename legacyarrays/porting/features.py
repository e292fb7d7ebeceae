"""What the core profile removed, which calls use it, and what takes its place."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from legacyarrays.spec import table
from legacyarrays.spec.arrays import KINDS
from legacyarrays.spec.registry import GL, token_name, token_values
from legacyarrays.spec.registry.prototypes import ALIASES


class Feature(NamedTuple):
    name: str
    replacement: str
    calls: str = ""  # a pattern for the names of the calls that always use it
    tokens: Sequence[int] = ()  # the capabilities and queries that belong to it


_TYPED = r"P?[1-4]?(u?[bsi]|[fd])v?"
_MAPS = (*range(GL.MAP1_COLOR_4, GL.MAP1_VERTEX_4 + 1), *range(GL.MAP2_COLOR_4, GL.MAP2_VERTEX_4 + 1))

# fmt: off
QUADS = Feature("Quads and polygons", "Triangles: each quad as the indices 0 1 2, 0 2 3, and a polygon as a fan.",
                "glRect.*")
CLIENT_ARRAYS = Feature(
    "Fixed-function and client arrays", "Buffer objects, bound to a shader's inputs in a vertex array object.",
    r"gl(Vertex|Normal|Color|SecondaryColor|Index|TexCoord|EdgeFlag|FogCoord)Pointer(EXT)?|gl(En|Dis)ableClientState"
    r"|glClientActiveTexture|glInterleavedArrays|gl(Unl|L)ockArraysEXT|glGetPointerv|gl.*(Object|Element).*ATI",
    tuple(KINDS))
WIDE_LINES = Feature("Wide and stippled lines", "Lines built from triangles, with any pattern cut out by discard.",
                     "glLineStipple", (GL.LINE_STIPPLE,))
OLD_TEXTURES = Feature(
    "Old texture formats and modes",
    "GL_RED or GL_RG with a swizzle, GL_CLAMP_TO_EDGE, no border, and glGenerateMipmap.",
    r"glAreTexturesResident(EXT)?|glPrioritizeTextures|gluBuild[123]DMipmap.*|gluScaleImage")
ACCUMULATION = Feature("The accumulation buffer", "Blending into a floating-point framebuffer object.",
                       "glAccum|glClearAccum")
POLYGON_RASTER = Feature(
    "Polygon stipple, edge flags and one-sided polygon modes",
    "discard in the fragment shader, and outlines drawn as lines.",
    "gl(Get)?PolygonStipple|glEdgeFlagv?", (GL.POLYGON_STIPPLE,))
COLOR_CLAMPING = Feature("Clamping of vertex and fragment colours", "clamp() in the shaders.", "",
                         (GL.CLAMP_VERTEX_COLOR, GL.CLAMP_FRAGMENT_COLOR))
FEATURES = (
    Feature("Immediate mode", "Vertices in a buffer object, drawn with glDrawArrays or glDrawElements.",
            f"glBegin|glEnd|glVertex{_TYPED}|glArrayElement|glPrimitiveRestartNV"),
    Feature("Current colour, normal and texture coordinates", "Vertex attributes, or uniforms for a whole draw.",
            f"gl(Color|SecondaryColor|Normal|TexCoord|MultiTexCoord|FogCoord){_TYPED}"),
    QUADS,
    CLIENT_ARRAYS,
    Feature("Display lists", "A vertex array object for each mesh, drawn by a function.",
            "gl(New|End|Call|Gen|Delete|Is)Lists?|glListBase"),
    Feature("Matrix stacks", "Matrices of your own, from numpy or PyGLM, in mat4 uniforms.",
            "glMatrixMode|glLoadIdentity|gl(Load|Mult)(Transpose)?Matrix.|gl(Push|Pop)Matrix|gl(Translate|Rotate|Scale)."
            "|glOrtho|glFrustum|glu(Perspective|LookAt|Ortho2D|PickMatrix|Project|UnProject4?)",
            (GL.MODELVIEW_MATRIX, GL.PROJECTION_MATRIX, GL.TEXTURE_MATRIX, GL.MATRIX_MODE)),
    Feature("Lighting and materials", "Lighting in the shaders, with lights and materials in uniforms.",
            "gl(Get)?(Light|LightModel|Material)[fi]v?|glColorMaterial",
            (GL.LIGHTING, GL.COLOR_MATERIAL, GL.NORMALIZE, GL.RESCALE_NORMAL, GL.COLOR_SUM, *table.LIGHTS)),
    Feature("The shade model", "The `flat` qualifier on a shader's output.", "glShadeModel"),
    Feature("Fixed-function texturing", "A sampler uniform and texture() in the fragment shader.",
            "gl(Get)?TexEnv[fi]v?", tuple(table.TEXTURE_TARGETS)),
    Feature("Texture coordinate generation", "Coordinates computed in the vertex shader.", "gl(Get)?TexGen[dfi]v?",
            table.TEXGEN_ENABLES),
    OLD_TEXTURES,
    Feature("Fog", "mix() with the fog's colour in the fragment shader.", "glFog[fi]v?", (GL.FOG,)),
    Feature("The alpha test", "discard in the fragment shader.", "glAlphaFunc", (GL.ALPHA_TEST,)),
    Feature("Clip planes", "gl_ClipDistance, written by the vertex shader.", "gl(Get)?ClipPlane"),
    WIDE_LINES,
    Feature("Smooth points and sprites", "gl_PointSize and gl_PointCoord in the shaders.", "",
            (GL.POINT_SMOOTH, GL.POINT_SPRITE)),
    POLYGON_RASTER,
    Feature("Bitmaps and pixel rectangles", "Textured triangles, or glBlitFramebuffer for a copy.",
            f"gl(Raster|Window)Pos{_TYPED}|glBitmap|gl(Draw|Copy)Pixels|glPixelZoom"),
    Feature("Pixel transfer", "The same arithmetic in numpy or a shader.", "glPixelTransfer.|gl(Get)?PixelMap.*"),
    ACCUMULATION,
    Feature("Colour-index mode", "RGBA, with a palette texture if the colours change.",
            f"glIndex{_TYPED}|glIndexMask|glClearIndex|glutSetColor", (GL.INDEX_LOGIC_OP,)),
    Feature("Evaluators", "Surfaces tessellated once into a buffer.",
            "glMap[12].|glMapGrid..|glEval.*|glGetMap.v|glu(Nurbs(Curve|Surface)|PwlCurve)", (GL.AUTO_NORMAL, *_MAPS)),
    Feature("Selection and feedback", "Object numbers drawn into a framebuffer and read back, or transform feedback.",
            "glRenderMode|gl(Select|Feedback)Buffer|glPassThrough|glInitNames|gl(Push|Pop|Load)Name"),
    COLOR_CLAMPING,
    Feature("Assembly programs", "GLSL shaders, with the parameters in uniforms.",
            "gl(Bind|Gen|Delete|Is)Programs?ARB|gl(Get)?Program(String|(Env|Local)Parameter.*)(ARB|EXT)"
            "|glGetProgramivARB", (GL.VERTEX_PROGRAM_ARB, GL.FRAGMENT_PROGRAM_ARB)),
    Feature("Two-sided vertex colours", "gl_FrontFacing in the fragment shader.", "", (GL.VERTEX_PROGRAM_TWO_SIDE,)),
    Feature("Extensions that core OpenGL has in another form",
            "glClearBufferiv, glBindBufferRange and glPrimitiveRestartIndex.",
            "glClearColorIu?iEXT|glBindBufferOffsetEXT|glPrimitiveRestartIndexNV"),
    Feature("Attribute stacks", "Setting the state that each draw needs before it.", "gl(Push|Pop)(Client)?Attrib"),
    Feature("GLU and GLUT shapes", "Meshes in buffers: Context.capture() gives their vertices.",
            "glu(Sphere|Cylinder|Disk|PartialDisk)|glut(Solid|Wire).*"),
    Feature("GLUT text", "Glyphs from a texture atlas, on triangles.", "glut(Bitmap|Stroke)(Character|String)"),
)
# fmt: on

_BY_TOKEN = {token: feature for feature in FEATURES for token in feature.tokens}
_QUAD_NAMES = {GL.QUADS: "GL_QUADS", GL.QUAD_STRIP: "GL_QUAD_STRIP", GL.POLYGON: "GL_POLYGON"}
_QUAD_MODES = dict.fromkeys(_QUAD_NAMES, QUADS)
_OLD_FORMATS = dict.fromkeys((*range(1, 5), GL.ALPHA, GL.LUMINANCE, GL.LUMINANCE_ALPHA), OLD_TEXTURES)
_OLD_FORMATS |= dict.fromkeys(range(GL.ALPHA4, GL.INTENSITY16 + 1), OLD_TEXTURES)
# The sRGB, float, integer and signed forms of those formats.
_OLD_FORMATS |= {
    value: OLD_TEXTURES
    for name, value in token_values().items()
    if re.fullmatch(r"GL_(COMPRESSED_)?(S?LUMINANCE|INTENSITY|ALPHA)\d*(_ALPHA\d*)?(F|U?I|_SNORM)?(_ARB|_EXT)?", name)
}
_OLD_PARAMETERS = dict.fromkeys((GL.GENERATE_MIPMAP, GL.TEXTURE_PRIORITY, GL.DEPTH_TEXTURE_MODE), OLD_TEXTURES)

# Calls that the core profile has, but not with every argument: the calls, the argument's place, and its feature.
_Judge = Callable[[Any], Feature | None]
_BY_ARGUMENT: list[tuple[str, int, _Judge]] = [
    ("glEnable|glDisable|glIsEnabled|glGet(Boolean|Integer|Float|Double)v?", 0, _BY_TOKEN.get),
    ("glBegin|gl(Multi)?Draw(Arrays|Elements|RangeElements).*|glDraw.*ElementArrayATI", 0, _QUAD_MODES.get),
    ("glClampColor", 0, _BY_TOKEN.get),
    ("glLineWidth", 0, lambda width: WIDE_LINES if width > 1 else None),
    ("glPolygonMode", 0, dict.fromkeys(table.FACES, POLYGON_RASTER).get),
    ("glClear", 0, lambda mask: ACCUMULATION if mask & GL.ACCUM_BUFFER_BIT else None),
    ("gl(Copy)?TexImage[123]D.*|glTexStorage[123]D|glRenderbufferStorageMultisample", 2, _OLD_FORMATS.get),
    ("glTexBuffer|glRenderbufferStorage", 1, _OLD_FORMATS.get),
    *[
        (f"glTexImage{count}D", 3 + count, lambda border: OLD_TEXTURES if border == 1 else None)
        for count in range(1, 4)
    ],
    ("glTexParameter(I?u?[fi])?v?", 1, _OLD_PARAMETERS.get),
    ("gl(Tex|Sampler)Parameter[fi]?v?", 2, {GL.CLAMP: OLD_TEXTURES}.get),
]


def plain_name(name: str) -> str:
    """The name without its extension suffix, if a later GL version adopted the call."""
    return ALIASES.get(name, name)


@cache
def _rules(name: str) -> tuple[list[Feature], list[tuple[int, _Judge]]]:
    # The rules for a call. They also match PyOpenGL's forms without a type (glVertex) or with one (glVertexPointerf).
    plain = plain_name(name)
    forms = [plain, f"{plain}f", f"{plain}3f", re.sub("(Pointer|Pixels)(u?[bsi]|[fd])$", r"\1", plain)]
    always = [each for each in FEATURES if each.calls and any(re.fullmatch(each.calls, form) for form in forms)]
    return always[:1], [(place, judge) for calls, place, judge in _BY_ARGUMENT if re.fullmatch(calls, plain)]


def used_by(name: str, arguments: Sequence[Any]) -> Iterator[tuple[Feature, str]]:
    """The removed features that a call uses, each with the call as a report shows it."""
    always, judges = _rules(name)
    for feature in always:
        yield feature, name
    for place, judge in judges:
        try:
            value = arguments[place]
            found = judge(value)
        except (IndexError, TypeError, ValueError):
            continue  # a wrong argument, which the call itself refuses
        if found:
            yield found, f"{name}({_shown(found, value)})"


def _shown(feature: Feature, value: float) -> str:
    if feature is QUADS:
        return _QUAD_NAMES[int(value)]
    if feature is ACCUMULATION:
        return "GL_ACCUM_BUFFER_BIT"
    return token_name(int(value)) if float(value).is_integer() else f"{value:g}"
