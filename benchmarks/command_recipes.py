"""A loop for each GL command, in a notation that command_sources.py turns into both Python and C.

Statements are GL calls without their prefixes, or the names of PHRASES. `IT` is the command that is timed, and `#` is
the first digit of its name. `a|b` alternates from turn to turn, and `+` joins bits. Values are fitted to the prototype:
they are gathered into vectors, spare ones are dropped, and a fraction given for an integer is scaled to the type's
range. Parameters that are left out come from DEFAULTS, and outputs need no argument.
"""

from typing import NamedTuple

import numpy as np

from geometry import SIDE
from legacyarrays.spec.patterns import expand

_CORNERS = np.array([(4 * i + x, 8 + y, 0) for i in range(8) for x, y in ((0, 0), (3, 0), (0, 3))], np.float32)
_RANDOM = np.random.default_rng(0)
ARRAYS = {
    "corners": _CORNERS,
    "moved": _CORNERS + np.float32([1, 1, 0]),
    "shades": _RANDOM.random(96, np.float32),
    "tints": _RANDOM.random(96, np.float32),
    "flags": np.ones(24, np.uint8),
    "order": np.arange(24, dtype=np.uint16),
    "backwards": np.arange(24, dtype=np.uint16)[::-1],
    "image": _RANDOM.integers(0, 256, 4096, np.uint8),
    "other_image": _RANDOM.integers(0, 256, 4096, np.uint8),
    "blocks": _RANDOM.integers(0, 256, 256, np.uint8),
    "letters": np.arange(16, dtype=np.uint8) % 2,
}
DEFAULTS = {
    "level border x y xoffset yoffset zoffset offset first layer": "0",
    "width height": "16",
    "depth": "4",
    "internalformat format": "RGBA",
    "type": "UNSIGNED_BYTE",
    "pixels": "image|other_image",
    "bufSize maxLength maxCount": "256",
}

UNIFORM_TYPES = {
    **{f"{n}f": f"vec{n}".replace("vec1", "float") for n in range(1, 5)},
    **{f"{n}i": f"ivec{n}".replace("ivec1", "int") for n in range(1, 5)},
    **{f"Matrix{shape}f": f"mat{shape}" for shape in expand("{2,3,4} 2x{3,4} 3x{2,4} 4x{2,3}")},
}
_DECLARED = "".join(f"uniform {kind} u{suffix}; " for suffix, kind in UNIFORM_TYPES.items())
_SUM = " + ".join(f"float(u{suffix}{'[0]' * ('Matrix' in suffix)})" for suffix in UNIFORM_TYPES)
_VERTEX = repr(
    f"#version 120\n{_DECLARED}attribute vec4 tint;\n"
    f"void main() {{ gl_Position = ftransform(); gl_FrontColor = tint + 0.01 * ({_SUM}); }}"
)
_FRAGMENTS = "|".join(repr(f"void main() {{ gl_FragColor = gl_Color * {scale}; }}") for scale in (0.5, 0.75))
_CURVE = [[8.0 * i, 8.0 + 8 * (i % 2), 0.0] for i in range(4)]
_PATCH = [[[8.0 * i, 8.0 * j, 0.1 * (i % 2)] for i in range(4)] for j in range(4)]
_MATRICES = "|".join(str([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, z, 0, 0, 0, 0, 1]) for z in (0.5, 2))
_FLOATS = "0.2|0.8, 0.6, 0.4, 1.0"


def _block(mode, *corners, each=""):
    return f"Begin({mode}); {''.join(f'{each} Vertex2f{corner}; ' for corner in corners)} End()"


def per_vertex(values):
    return _block("TRIANGLES", *[(8, 8), (10, 8), (8, 10)] * 4, each=f"IT({values});")


PHRASES = {
    "draw": _block("TRIANGLES", (8, 8), (12, 8), (8, 12)),
    "line": _block("LINES", (8, 8), (16, 12)),
    "point": _block("POINTS", (8.5, 8.5)),
    "arrays": "EnableClientState(VERTEX_ARRAY); VertexPointer(3, FLOAT, 0, corners)",
    "draw_arrays": "DrawArrays(TRIANGLES, 0, 24)",
    "buffered": "BindBuffer(ARRAY_BUFFER, buffer); BufferData(ARRAY_BUFFER, 288, corners, DYNAMIC_DRAW);"
    "EnableClientState(VERTEX_ARRAY); VertexPointer(3, FLOAT, 0, None)",
    "lit": "Enable(LIGHTING); Enable(LIGHT0)",
    "filtered": "TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR); TexImage2D(TEXTURE_2D)",
    "textured": "BindTexture(TEXTURE_2D, texture2); filtered; Enable(TEXTURE_2D)",
    "shaded": "UseProgram(program)",
    "offscreen": "BindFramebuffer(FRAMEBUFFER, framebuffer);"
    "FramebufferRenderbuffer(FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, renderbuffer)",
    "curve": f"Map1f(MAP1_VERTEX_3, 0, 1, 3, 4, {_CURVE}); Enable(MAP1_VERTEX_3); MapGrid1f(8, 0, 1)",
    "patch": f"Map2f(MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, {_PATCH}); Enable(MAP2_VERTEX_3);"
    "MapGrid2f(8, 0, 1, 8, 0, 1)",
    "glyph": "Bitmap(8, 8, 0, 0, 0, 0, image)",
    "compile": f"name = CreateShader(FRAGMENT_SHADER); ShaderSource(name, 1, {_FRAGMENTS}, None); CompileShader(name)",
    "link": "made = CreateProgram(); AttachShader(made, vertex_shader); AttachShader(made, name);"
    "BindAttribLocation(made, 1, 'tint'); LinkProgram(made)",
    "count_samples": "BeginQuery(SAMPLES_PASSED, query); draw; EndQuery(SAMPLES_PASSED)",
}
# Makes the objects that the loops share.
ONCE = f"""
texture1 = GenTextures(1); texture2 = GenTextures(1); texture3 = GenTextures(1); other_texture = GenTextures(1)
BindTexture(TEXTURE_2D, other_texture); filtered; BindTexture(TEXTURE_2D, texture2); filtered
buffer = GenBuffers(1); other_buffer = GenBuffers(1); BindBuffer(ARRAY_BUFFER, buffer)
BindBuffer(ARRAY_BUFFER, other_buffer); BufferData(ARRAY_BUFFER, 288, moved, STATIC_DRAW)
framebuffer = GenFramebuffers(1); renderbuffer = GenRenderbuffers(1); other_renderbuffer = GenRenderbuffers(1)
BindRenderbuffer(RENDERBUFFER, other_renderbuffer); RenderbufferStorage(RENDERBUFFER, RGBA8)
BindRenderbuffer(RENDERBUFFER, renderbuffer); RenderbufferStorage(RENDERBUFFER, RGBA8); offscreen
vertex_shader = CreateShader(VERTEX_SHADER); ShaderSource(vertex_shader, 1, {_VERTEX}, None)
CompileShader(vertex_shader); compile; link; program = made; shader = name
query = GenQueries(1); count_samples; NewList(1, COMPILE); draw; EndList(); NewList(2, COMPILE); draw; draw; EndList()
vertex_array = GenVertexArrays(1); BindVertexArray(vertex_array); buffered
BindVertexArray(0); BindBuffer(ARRAY_BUFFER, 0); BindFramebuffer(FRAMEBUFFER, 0)
PushAttrib(ALL_ATTRIB_BITS); PushClientAttrib(CLIENT_ALL_ATTRIB_BITS)
"""
# Runs before each loop's own set-up. One unit is one pixel, so that integer arguments work as positions.
RESET = f"""
UseProgram(0); BindFramebuffer(FRAMEBUFFER, 0); BindVertexArray(0); PopClientAttrib(); PopAttrib()
PushAttrib(ALL_ATTRIB_BITS); PushClientAttrib(CLIENT_ALL_ATTRIB_BITS); BindBuffer(ARRAY_BUFFER, 0)
BindSampler(0, 0); Disable(DEBUG_OUTPUT); Disable(SAMPLE_MASK)
MatrixMode(TEXTURE); LoadIdentity(); MatrixMode(PROJECTION); LoadIdentity(); Ortho(0, {SIDE}, 0, {SIDE}, -4, 4)
MatrixMode(MODELVIEW); LoadIdentity(); RasterPos2i(8, 8); Clear(COLOR_BUFFER_BIT + DEPTH_BUFFER_BIT)
"""


class Recipe(NamedTuple):
    loop: str
    set_up: str


RECIPES = {}


def add(patterns, loop, set_up=""):
    for name in expand(patterns):
        RECIPES[f"gl{name}"] = Recipe(loop, set_up)


def setter(patterns, values, set_up="", then="draw"):
    add(patterns, f"IT({values}); {then}", set_up)


def query(patterns, values="", set_up=""):
    add(patterns, f"IT({values})", set_up)


# Vertices
_ALL = "{b,ub,s,us,i,ui,f,d}{,v}"
add("Begin End", "draw")
add("Vertex{2,3,4}{s,i,f,d}{,v}", f"Begin(TRIANGLES); {'IT(8, 8, 0, 1); IT(10, 8, 0, 1); IT(8, 10, 0, 1); ' * 4}End()")
add("Color{3,4}" + _ALL, per_vertex(_FLOATS))
add("SecondaryColor3" + _ALL, per_vertex(_FLOATS), "Enable(COLOR_SUM)")
add("Normal3{b,s,i,f,d}{,v}", per_vertex(_FLOATS), "lit")
add("TexCoord{1,2,3,4}{s,i,f,d}{,v}", per_vertex("0|1, 1, 0, 1"), "textured")
add("MultiTexCoord{1,2,3,4}{s,i,f,d}{,v}", per_vertex("TEXTURE1, 0|1, 1, 0, 1"), "ActiveTexture(TEXTURE1); textured")
add("FogCoord{f,d}{,v}", per_vertex("0.2|0.8"), "Enable(FOG); Fogi(FOG_COORD_SRC, FOG_COORD)")
add("Index{ub,s,i,f,d}{,v}", per_vertex("1|2"))
add("EdgeFlag{,v}", per_vertex("0|1"), "PolygonMode(FRONT_AND_BACK, LINE)")
add(
    "VertexAttrib{1,2,3,4}{s,f,d}{,v} VertexAttrib4{b,i,ub,us,ui,Nb,Ns,Ni,Nub,Nus,Nui}v VertexAttrib4Nub",
    per_vertex("1, 0|1, 1, 0, 1"),
    "shaded",
)
query("Rect{s,i,f,d}{,v}", "8|9, 8, 12, 12")

# Arrays
for _name, _array, _size, _set_up in [
    ("Vertex", "VERTEX", "3,", ""),
    ("Color", "COLOR", "4,", ""),
    ("SecondaryColor", "SECONDARY_COLOR", "3,", "Enable(COLOR_SUM)"),
    ("Normal", "NORMAL", "", "lit"),
    ("TexCoord", "TEXTURE_COORD", "2,", "textured"),
    ("FogCoord", "FOG_COORD", "", "Enable(FOG); Fogi(FOG_COORD_SRC, FOG_COORD)"),
    ("Index", "INDEX", "", ""),
]:
    _data = "corners|moved" if _name == "Vertex" else "shades|tints"
    _set_up = f"arrays; EnableClientState({_array}_ARRAY); {_set_up}"
    setter(f"{_name}Pointer", f"{_size} FLOAT, 0, {_data}", _set_up, "draw_arrays")
    if _name not in ("SecondaryColor", "FogCoord"):
        setter(f"{_name}PointerEXT", f"{_size} FLOAT, 0, 24, {_data}", _set_up, "draw_arrays")
_EDGES = "arrays; EnableClientState(EDGE_FLAG_ARRAY); PolygonMode(FRONT_AND_BACK, LINE)"
setter("EdgeFlagPointer", "0, flags|letters", _EDGES, "DrawArrays(TRIANGLES, 0, 15)")
setter("EdgeFlagPointerEXT", "0, 15, flags|letters", _EDGES, "DrawArrays(TRIANGLES, 0, 15)")
setter("InterleavedArrays", "V3F, 0, corners|moved", then="draw_arrays")
add(
    "{Enable,Disable}ClientState",
    "EnableClientState(COLOR_ARRAY); draw_arrays; DisableClientState(COLOR_ARRAY); draw_arrays",
    "arrays; ColorPointer(4, FLOAT, 0, shades)",
)
add(
    "VertexAttribPointer {Enable,Disable}VertexAttribArray",
    "VertexAttribPointer(1, 4, FLOAT, 0, 0, shades|tints); EnableVertexAttribArray(1); draw_arrays;"
    "DisableVertexAttribArray(1)",
    "arrays; shaded",
)
setter("ClientActiveTexture", "TEXTURE0|TEXTURE1", "arrays", "TexCoordPointer(2, FLOAT, 0, shades); draw_arrays")
add("ArrayElement", f"Begin(TRIANGLES); {''.join(f'IT({i}); ' for i in range(12))}End()", "arrays")
query("DrawArrays", "TRIANGLES, 0|3, 21", "arrays")
query("DrawElements", "TRIANGLES, 24, UNSIGNED_SHORT, order|backwards", "arrays")
query("DrawRangeElements", "TRIANGLES, 0, 23, 24, UNSIGNED_SHORT, order|backwards", "arrays")
query("MultiDrawArrays", "TRIANGLES, [0|3, 6, 12, 18], [3, 6, 6, 6], 4", "arrays")
query("MultiDrawElements", "TRIANGLES, [12, 12|9], UNSIGNED_SHORT, [order, backwards], 2", "arrays")
add("{Lock,Unlock}ArraysEXT", "LockArraysEXT(0, 24); draw_arrays; draw_arrays; UnlockArraysEXT()", "arrays")
add("{Push,Pop}ClientAttrib", "PushClientAttrib(CLIENT_VERTEX_ARRAY_BIT); arrays; draw_arrays; PopClientAttrib()")
query("GetPointerv", "VERTEX_ARRAY_POINTER", "arrays")
query("GetVertexAttrib{d,f,i}v", "1, CURRENT_VERTEX_ATTRIB")
query("GetVertexAttribPointerv", "1, VERTEX_ATTRIB_ARRAY_POINTER")

# Buffers
setter("BindBuffer", "ARRAY_BUFFER, buffer|other_buffer", "buffered", "VertexPointer(3, FLOAT, 0, None); draw_arrays")
setter("BufferData", "ARRAY_BUFFER, 288, corners|moved, STREAM_DRAW", "buffered", "draw_arrays")
setter("BufferSubData", "ARRAY_BUFFER, 0, 288, corners|moved", "buffered", "draw_arrays")
add("{Map,Unmap}Buffer", "MapBuffer(ARRAY_BUFFER, WRITE_ONLY); UnmapBuffer(ARRAY_BUFFER); draw_arrays", "buffered")
query("GetBufferParameteriv", "ARRAY_BUFFER, BUFFER_SIZE", "buffered")
query("GetBufferPointerv", "ARRAY_BUFFER, BUFFER_MAP_POINTER", "buffered")
query("GetBufferSubData", "ARRAY_BUFFER, 0, 288", "buffered")
add("BindVertexArray", "IT(vertex_array); draw_arrays; IT(0); draw_arrays", "arrays")
_OBJECT_BUFFER = (
    "made = NewObjectBufferATI(288, corners, DYNAMIC_ATI); EnableClientState(VERTEX_ARRAY);"
    "ArrayObjectATI(VERTEX_ARRAY, 3, FLOAT, 0, made, 0)"
)
_ELEMENTS = "arrays; EnableClientState(ELEMENT_ARRAY_ATI); ElementPointerATI(UNSIGNED_SHORT, order)"
add("{New,Free}ObjectBufferATI", "name = NewObjectBufferATI(288, corners, STATIC_ATI); FreeObjectBufferATI(name)")
setter("ArrayObjectATI", "VERTEX_ARRAY, 3, FLOAT, 0, made, 0|36", _OBJECT_BUFFER, "DrawArrays(TRIANGLES, 0, 21)")
setter("UpdateObjectBufferATI", "made, 0, 288, corners|moved, PRESERVE_ATI", _OBJECT_BUFFER, "draw_arrays")
query("GetArrayObject{f,i}vATI", "VERTEX_ARRAY, ARRAY_OBJECT_OFFSET_ATI", _OBJECT_BUFFER)
query("GetObjectBuffer{f,i}vATI", "made, OBJECT_BUFFER_SIZE_ATI", _OBJECT_BUFFER)
query("IsObjectBufferATI", "made", _OBJECT_BUFFER)
setter("ElementPointerATI", "UNSIGNED_SHORT, order|backwards", _ELEMENTS, "DrawElementArrayATI(TRIANGLES, 24)")
query("DrawElementArrayATI", "TRIANGLES, 24", _ELEMENTS)
query("DrawRangeElementArrayATI", "TRIANGLES, 0, 23, 24", _ELEMENTS)
# Mesa lacks ATI's extensions, so the closest standard command is timed there instead.
STAND_INS = {
    f"gl{name}ATI": f"gl{standard}"
    for patterns, standard in {
        "{New,Free}ObjectBuffer": "GenBuffers",
        "ArrayObject": "BindBuffer",
        "UpdateObjectBuffer": "BufferSubData",
        "Get{ArrayObject,ObjectBuffer}{f,i}v": "GetBufferParameteriv",
        "IsObjectBuffer": "IsBuffer",
        "ElementPointer Draw{,Range}ElementArray": "DrawElements",
    }.items()
    for name in expand(patterns)
}
# Mesa wrongly dispatches this call to glTexSubImage1D.
STAND_INS["glAreTexturesResidentEXT"] = "glAreTexturesResident"

# Names of objects
for _kind, _suffix, _example, _use in [
    ("Texture", "", "texture2", "BindTexture(TEXTURE_2D, name); filtered"),
    ("Texture", "EXT", "texture2", "BindTexture(TEXTURE_2D, name); filtered"),
    ("Buffer", "", "buffer", "BindBuffer(ARRAY_BUFFER, name); BufferData(ARRAY_BUFFER, 288, corners, STATIC_DRAW)"),
    ("Framebuffer", "", "framebuffer", "BindFramebuffer(FRAMEBUFFER, name)"),
    ("Renderbuffer", "", "renderbuffer", "BindRenderbuffer(RENDERBUFFER, name)"),
    ("VertexArray", "", "vertex_array", "BindVertexArray(name)"),
]:
    _names = f"{_kind}s{_suffix}"
    add(f"{{Gen,Delete}}{_names}", f"name = Gen{_names}(1); {_use}; Delete{_names}(1, [name])")
    query(f"Is{_kind}{_suffix}", _example)
add("{Gen,Delete}Queries", "name = GenQueries(1); DeleteQueries(1, [name])")
query("IsQuery", "query")

# Matrices
setter("Translate{f,d}", "1|-1, 0, 0")
setter("Rotate{f,d}", "10|-10, 0, 0, 1")
setter("Scale{f,d}", "2|0.5, 1, 1")
setter("{Load,Mult}{,Transpose}Matrix{f,d}", _MATRICES)
add("LoadIdentity", "IT(); Translatef(1|2, 0, 0); draw")
add("{Push,Pop}Matrix", "PushMatrix(); Translatef(1|2, 0, 0); draw; PopMatrix()")
add("MatrixMode", "IT(TEXTURE); Translatef(1|-1, 0, 0); IT(MODELVIEW); draw", "textured")
add("Ortho", "LoadIdentity(); IT(0, 200|300, 0, 200, -1, 1); draw", "MatrixMode(PROJECTION)")
add("Frustum", "LoadIdentity(); IT(0, 200|300, 0, 200, 1, 3); draw", "Translatef(0, 0, -2); MatrixMode(PROJECTION)")
setter("Viewport", "0|1, 0, 200, 200")
setter("DepthRange", "0, 0.5|1", "Enable(DEPTH_TEST)")
setter("ClipPlane", "CLIP_PLANE0, 1, 0, 0, -9|-10", "Enable(CLIP_PLANE0)")
query("GetClipPlane", "CLIP_PLANE0")

# Lighting and fog
setter("Light{f,i}", "LIGHT0, SPOT_EXPONENT, 1|2", "lit")
setter("Light{f,i}v", f"LIGHT0, DIFFUSE, {_FLOATS}", "lit")
setter("LightModel{f,i}", "LIGHT_MODEL_TWO_SIDE, 0|1", "lit")
setter("LightModel{f,i}v", f"LIGHT_MODEL_AMBIENT, {_FLOATS}", "lit")
setter("Material{f,i}", "FRONT, SHININESS, 10|20", "lit")
setter("Material{f,i}v", f"FRONT, DIFFUSE, {_FLOATS}", "lit")
setter("ColorMaterial", "FRONT, DIFFUSE|AMBIENT", "lit; Enable(COLOR_MATERIAL)")
setter("ShadeModel", "FLAT|SMOOTH")
setter("Fog{f,i}", "FOG_DENSITY, 1|2", "Enable(FOG)")
setter("Fog{f,i}v", f"FOG_COLOR, {_FLOATS}", "Enable(FOG)")
query("GetLight{f,i}v", "LIGHT0, DIFFUSE")
query("GetMaterial{f,i}v", "FRONT, DIFFUSE")

# Rasterization and fragments
add("Enable Disable", "Enable(BLEND); draw; Disable(BLEND); draw")
add("{Push,Pop}Attrib", "PushAttrib(ENABLE_BIT + CURRENT_BIT|ALL_ATTRIB_BITS); Enable(BLEND); draw; PopAttrib()")
setter("PointSize", "2|3", then="point")
setter("PointParameter{f,i}", "POINT_SIZE_MAX, 2|3", "PointSize(4)", "point")
setter("PointParameter{f,i}v", "POINT_DISTANCE_ATTENUATION, 1|2, 0, 0", "PointSize(4)", "point")
setter("LineWidth", "2|3", then="line")
setter("LineStipple", "1, 255|3855", "Enable(LINE_STIPPLE)", "line")
setter("PolygonStipple", "image|other_image", "Enable(POLYGON_STIPPLE)")
setter("PolygonMode", "FRONT_AND_BACK, LINE|FILL")
setter("PolygonOffset", "1|2, 1", "Enable(POLYGON_OFFSET_FILL); Enable(DEPTH_TEST)")
setter("CullFace", "FRONT|BACK", "Enable(CULL_FACE)")
setter("FrontFace", "CW|CCW", "Enable(CULL_FACE)")
setter("Hint", "FOG_HINT, FASTEST|NICEST", "Enable(FOG)")
setter("Scissor", "0|1, 0, 64, 64", "Enable(SCISSOR_TEST)")
setter("SampleCoverage", "0.5|1, 0", "Enable(SAMPLE_COVERAGE)")
setter("AlphaFunc", "GREATER, 0.2|0.4", "Enable(ALPHA_TEST)")
setter("DepthFunc", "LESS|LEQUAL", "Enable(DEPTH_TEST)")
setter("DepthMask", "0|1", "Enable(DEPTH_TEST)")
for _name, _values in {"Func": "ALWAYS, 1|2, 255", "Mask": "15|255", "Op": "KEEP, KEEP, INCR|REPLACE"}.items():
    setter(f"Stencil{_name}", _values, "Enable(STENCIL_TEST)")
    setter(f"Stencil{_name}Separate", f"FRONT, {_values}", "Enable(STENCIL_TEST)")
setter("BlendFunc{,Separate}", "SRC_ALPHA, ONE|ONE_MINUS_SRC_ALPHA, ONE, ONE", "Enable(BLEND)")
setter("BlendEquation{,Separate}", "FUNC_ADD|FUNC_SUBTRACT, FUNC_ADD", "Enable(BLEND)")
setter("BlendColor", _FLOATS, "Enable(BLEND); BlendFunc(CONSTANT_COLOR, ONE)")
setter("LogicOp", "XOR|OR", "Enable(COLOR_LOGIC_OP)")
setter("ColorMask", "0|1, 1, 1, 1")
setter("IndexMask", "1|3")
query("GetPolygonStipple")
query("Get{Boolean,Integer,Integer64}v", "VIEWPORT")
query("Get{Float,Double}v", "MODELVIEW_MATRIX")
query("IsEnabled", "BLEND|LIGHTING")
query("GetString", "VERSION|EXTENSIONS")
setter("GetError Flush Finish", "")

# Whole buffers
setter("Clear", "COLOR_BUFFER_BIT + DEPTH_BUFFER_BIT")
setter("ClearColor", _FLOATS, then="Clear(COLOR_BUFFER_BIT); draw")
setter("ClearIndex", "1|2", then="Clear(COLOR_BUFFER_BIT); draw")
setter("ClearDepth", "0.5|1", then="Clear(DEPTH_BUFFER_BIT); draw")
setter("ClearStencil", "0|1", then="Clear(STENCIL_BUFFER_BIT); draw")
setter("ClearAccum", _FLOATS, then="Clear(ACCUM_BUFFER_BIT); draw")
add("Accum", "draw; IT(LOAD, 0.5); draw; IT(ACCUM, 0.5); IT(RETURN, 1)")
setter("DrawBuffer", "NONE|BACK")
setter("DrawBuffers", "1, [NONE|COLOR_ATTACHMENT0]", "offscreen")
setter("ReadBuffer", "FRONT|BACK", then="ReadPixels()")

# Pixels
setter("RasterPos{2,3,4}{s,i,f,d}{,v} WindowPos{2,3}{s,i,f,d}{,v}", "8, 8|100, 0, 1", then="glyph")
add("Bitmap", f"RasterPos2i(8, 8|100); {'IT(8, 8, 0, 0, 8, 0, image); IT(8, 8, 0, 0, 8, 0, other_image); ' * 4}")
query("DrawPixels")
add("ReadPixels", "draw; IT()")
add("CopyPixels", "draw; IT(32, 32, 16, 16, COLOR)")
setter("PixelZoom", "1|2, 1", then="DrawPixels()")
setter("PixelStore{f,i}", "UNPACK_ROW_LENGTH, 0|32", "textured", "TexSubImage2D(TEXTURE_2D); draw")
setter("PixelTransfer{f,i}", "RED_SCALE, 2|3", then="DrawPixels()")
setter("PixelMap{f,ui,us}v", f"PIXEL_MAP_R_TO_R, 4, {_FLOATS}", "PixelTransferi(MAP_COLOR, 1)", "DrawPixels()")
query("GetPixelMap{f,ui,us}v", "PIXEL_MAP_R_TO_R")

# Textures
_TEXTURE = (
    "BindTexture(TEXTURE_#D, texture#); TexParameteri(TEXTURE_#D, TEXTURE_MIN_FILTER, LINEAR); TexImage#D(TEXTURE_#D);"
    "Enable(TEXTURE_#D)"
)
setter("{,Copy}TexSubImage{1,2,3}D TexImage{1,2,3}D CopyTexImage{1,2}D", "TEXTURE_#D", _TEXTURE)
_DXT5 = "COMPRESSED_RGBA_S3TC_DXT5_EXT"
_COMPRESSED = f"CompressedTexImage2D(TEXTURE_2D, 0, {_DXT5}, 16, 16, 0, 256, blocks)"
add("CompressedTexImage2D", f"{_COMPRESSED}; draw", "textured")
setter("CompressedTexSubImage2D", f"TEXTURE_2D, 0, 0, 0, 16, 16, {_DXT5}, 256, blocks", f"textured; {_COMPRESSED}")
query("GetCompressedTexImage", "TEXTURE_2D", f"textured; {_COMPRESSED}")
# No compressed format is 1D or 3D, so every call of these is an error.
NEVER_VALID = frozenset(expand("glCompressedTex{,Sub}Image{1,3}D"))
setter("BindTexture", "TEXTURE_2D, texture2|other_texture", "textured")
setter("ActiveTexture", "TEXTURE0|TEXTURE1", "textured", "BindTexture(TEXTURE_2D, texture2|other_texture); draw")
setter("TexParameter{f,i}{,v}", "TEXTURE_2D, TEXTURE_MAG_FILTER, NEAREST|LINEAR", "textured")
setter("TexEnv{f,i}", "TEXTURE_ENV, TEXTURE_ENV_MODE, MODULATE|REPLACE", "textured")
setter(
    "TexEnv{f,i}v",
    f"TEXTURE_ENV, TEXTURE_ENV_COLOR, {_FLOATS}",
    "textured; TexEnvi(TEXTURE_ENV, TEXTURE_ENV_MODE, BLEND)",
)
setter("TexGen{f,i,d}", "S, TEXTURE_GEN_MODE, OBJECT_LINEAR|SPHERE_MAP", "textured; Enable(TEXTURE_GEN_S)")
setter("TexGen{f,i,d}v", "S, EYE_PLANE, 1|2, 0, 0, 0", "textured; Enable(TEXTURE_GEN_S)")
add(
    "GenerateMipmap",
    "TexSubImage2D(TEXTURE_2D); IT(TEXTURE_2D); draw",
    "textured; TexParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, LINEAR_MIPMAP_LINEAR)",
)
setter("PrioritizeTextures", "1, [texture2], [0.5|1.0]", "textured")
query("AreTexturesResident{,EXT}", "2, [texture2, other_texture]")
query("GetTexEnv{f,i}v", "TEXTURE_ENV, TEXTURE_ENV_MODE")
query("GetTexGen{f,i,d}v", "S, EYE_PLANE")
query("GetTexParameter{f,i}v", "TEXTURE_2D, TEXTURE_MIN_FILTER", "textured")
query("GetTexLevelParameter{f,i}v", "TEXTURE_2D, 0, TEXTURE_WIDTH", "textured")
query("GetTexImage", "TEXTURE_2D", "textured")

# Framebuffer objects
setter("BindFramebuffer{,EXT}", "FRAMEBUFFER, framebuffer|0", "offscreen")
query("BindRenderbuffer{,EXT}", "RENDERBUFFER, other_renderbuffer|renderbuffer")
_ATTACHMENT = "FRAMEBUFFER, COLOR_ATTACHMENT0"
_STORAGE = "offscreen; BindRenderbuffer(RENDERBUFFER, renderbuffer)"
setter("FramebufferRenderbuffer", f"{_ATTACHMENT}, RENDERBUFFER, renderbuffer|other_renderbuffer", "offscreen")
add(
    "FramebufferTexture{1,2,3}D",
    f"IT({_ATTACHMENT}, TEXTURE_#D, texture#); draw; IT({_ATTACHMENT}, TEXTURE_#D, 0)",
    f"offscreen; {_TEXTURE}; Disable(TEXTURE_#D)",
)
setter(
    "FramebufferTextureLayer",
    f"{_ATTACHMENT}, texture3, 0, 0|1",
    "offscreen; BindTexture(TEXTURE_3D, texture3); TexImage3D(TEXTURE_3D)",
)
setter("RenderbufferStorage", "RENDERBUFFER, RGBA8, 32|16", _STORAGE)
add("RenderbufferStorageMultisample", "IT(RENDERBUFFER, 4, RGBA8); draw; IT(RENDERBUFFER, 0, RGBA8)", _STORAGE)
add(
    "BlitFramebuffer",
    "draw; IT(0, 0, 16, 16, 0, 0, 16, 16, COLOR_BUFFER_BIT, NEAREST)",
    "offscreen; BindFramebuffer(DRAW_FRAMEBUFFER, 0)",
)
query("CheckFramebufferStatus", "FRAMEBUFFER", "offscreen")
query("GetFramebufferAttachmentParameteriv", f"{_ATTACHMENT}, FRAMEBUFFER_ATTACHMENT_OBJECT_NAME", "offscreen")
query("GetRenderbufferParameteriv", "RENDERBUFFER, RENDERBUFFER_WIDTH", _STORAGE)

# Lists
query("CallList IsList", "1|2")
add("CallLists ListBase", "ListBase(1); CallLists(16, UNSIGNED_BYTE, letters); ListBase(0)")
add("{New,End}List", "NewList(3, COMPILE); draw; EndList(); CallList(3)")
add("{Gen,Delete}Lists", "name = GenLists(1); NewList(name, COMPILE); draw; EndList(); DeleteLists(name, 1)")

# Evaluators
setter("Map1{f,d}", f"MAP1_VERTEX_3, 0, 1|2, 3, 4, {_CURVE}", "curve", "EvalMesh1(LINE, 0, 8)")
setter("Map2{f,d}", f"MAP2_VERTEX_3, 0, 1|2, 12, 4, 0, 1, 3, 4, {_PATCH}", "patch", "EvalMesh2(FILL, 0, 8, 0, 8)")
setter("MapGrid1{f,d}", "8|9, 0, 1", "curve", "EvalMesh1(LINE, 0, 8)")
setter("MapGrid2{f,d}", "8|9, 0, 1, 8, 0, 1", "patch", "EvalMesh2(FILL, 0, 8, 0, 8)")
query("EvalMesh1", "LINE, 0, 8|7", "curve")
query("EvalMesh2", "FILL, 0, 8|7, 0, 8", "patch; lit; Enable(AUTO_NORMAL)")
for _name, _steps in ("EvalCoord{1,2}{f,d}{,v}", [i / 8 for i in range(9)]), ("EvalPoint{1,2}", range(9)):
    add(_name, f"Begin(LINE_STRIP); {''.join(f'IT({step}, 0|1); ' for step in _steps)}End()", "curve; patch")
query("GetMap{f,i,d}v", "MAP1_VERTEX_3, DOMAIN", "curve")

# Selection, feedback and occlusion
add(
    "SelectBuffer RenderMode InitNames {Push,Pop}Name",
    f"SelectBuffer(256); RenderMode(SELECT); InitNames(); {'PushName(1|2); draw; PopName(); ' * 16}RenderMode(RENDER)",
)
add("LoadName", f"SelectBuffer(256); RenderMode(SELECT); PushName(0); {'IT(1|2); draw; ' * 16}RenderMode(RENDER)")
add(
    "FeedbackBuffer PassThrough",
    f"FeedbackBuffer(1024, _3D_COLOR); RenderMode(FEEDBACK); {'PassThrough(1|2); draw; ' * 16}RenderMode(RENDER)",
)
add("{Begin,End}Query", "count_samples")
add("GetQueryObject{i,ui}v", "count_samples; IT(query, QUERY_RESULT)")
query("GetQueryiv", "SAMPLES_PASSED, CURRENT_QUERY")

# Shaders
add("{Create,Delete,Compile}Shader ShaderSource", "compile; DeleteShader(name)")
add("DeleteObjectARB", "name = CreateShader(VERTEX_SHADER); IT(name)")
add(
    "{Create,Link,Delete}Program {Attach,Detach}Shader BindAttribLocation",
    "link; UseProgram(made); draw; UseProgram(0); DetachShader(made, name); DeleteProgram(made)",
    "compile",
)
setter("UseProgram", "program|0")
query("BindFragDataLocation", "program, 0|1, 'result'")
query("ValidateProgram IsProgram GetProgramInfoLog GetInfoLogARB GetAttached{Shaders,ObjectsARB}", "program")
query("IsShader GetShader{InfoLog,Source}", "shader")
query("GetActive{Attrib,Uniform}", "program, 0")
query("Get{Attrib,FragData}Location", "program, 'tint'")
query("GetUniformLocation", "program, 'u4f'|'u1i'")
query("GetProgramiv GetObjectParameter{f,i}vARB", "program, LINK_STATUS")
query("GetShaderiv", "shader, COMPILE_STATUS")
query("GetHandleARB", "PROGRAM_OBJECT_ARB", "shaded")
query("GetUniform{f,i}v", "program, location", "location = GetUniformLocation(program, 'u4f')")
for _suffix in UNIFORM_TYPES:
    _set_up = f"shaded; location = GetUniformLocation(program, 'u{_suffix}')"
    _sides = [int(each) for each in _suffix if each.isdigit()]
    if "Matrix" in _suffix:
        setter(f"Uniform{_suffix}v", "location, 1, 0, 1|2" + ", 1" * (_sides[0] * _sides[-1] - 1), _set_up)
    else:
        setter(f"Uniform{_suffix}", "location, 1|2, 1, 1, 1", _set_up)
        setter(f"Uniform{_suffix}v", "location, 1, 1|2" + ", 1" * (_sides[0] - 1), _set_up)
