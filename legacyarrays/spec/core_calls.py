"""The GL commands that the core implements, and the driver's functions that it calls.

A handler is a function of core/commands/, named here without its prefix `la_do_`.
"""

from typing import NamedTuple

from legacyarrays.spec import slots
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.records import NAME_TABLES
from legacyarrays.spec.registry import GL
from legacyarrays.spec.registry.prototypes import ALIASES, PROTOTYPES
from legacyarrays.spec.services import SERVICES, STEPS

LISTED = 1  # a display list holds it
IN_BLOCK = 2  # it may stand between Begin and End
ANSWERS = 4  # its last argument receives values, and the handler returns how many
KEEPS_POINTER = 8  # the memory behind its last argument is read later
TAKES_SPARE = 16  # real Python programs give it one argument too many, as in glVertex2f(x, y, 0)
ECHOES = 32  # PyOpenGL returns its last argument
NORMALIZES = 64  # its integers stand for values between -1 and 1
HANDS_OVER = 128  # Python has the command too, for the calls that need conversions


class Row(NamedTuple):
    handler: str
    flags: int
    compiler: str = ""  # the handler while a list is compiled, if the command does not just become a step
    measure: str = ""  # gives the bytes behind its pointer, if the prototype does not
    constant: int = 0  # for the handler


COMMANDS: dict[str, Row] = {}


def _add(
    patterns: str, handler: str, flags: int = LISTED, *, compiler: str = "", measure: str = "", of: int = 0
) -> None:
    for name in expand(patterns):
        COMMANDS[name] = Row(handler, flags, compiler, measure, of)


def _named(names: str, flags: int = LISTED) -> None:
    """Each has a handler of its own name, in lower case and with underscores."""
    for name in names.split():
        _add(name, "".join(f"_{each.lower()}" if each.isupper() else each for each in name[2:])[1:], flags)


_COLOR_TYPES = "{b,ub,s,us,i,ui,f,d}{,v}"
ATTRIBUTE_FAMILIES = {
    "glVertex{2,3,4}{s,i,f,d}{,v}": slots.POSITION,
    "glNormal3{b,s,i,f,d}{,v}": slots.NORMAL,
    "glColor{3,4}" + _COLOR_TYPES: slots.COLOR,
    "glSecondaryColor3" + _COLOR_TYPES: slots.SECONDARY_COLOR,
    "glTexCoord{1,2,3,4}{s,i,f,d}{,v}": slots.TEXCOORD,
    "glFogCoord{f,d}{,v}": slots.FOG_COORD,
    "glIndex{ub,s,i,f,d}{,v}": slots.INDEX,
    "glEdgeFlag{,v}": slots.EDGE_FLAG,
}
_VERTEX = LISTED | IN_BLOCK
for _patterns, _slot in ATTRIBUTE_FAMILIES.items():
    _scaled = NORMALIZES * (_slot in (slots.NORMAL, slots.COLOR, slots.SECONDARY_COLOR))
    _add(_patterns, "attribute", _VERTEX | TAKES_SPARE | _scaled, compiler="attribute", of=_slot)
_add("glMultiTexCoord{1,2,3,4}{s,i,f,d}{,v}", "unit_attribute", _VERTEX, compiler="unit_attribute")
for _patterns, _scaled in (
    ("glVertexAttrib{1,2,3,4}{s,f,d}{,v} glVertexAttrib4{b,i,ub,us,ui}v", 0),
    ("glVertexAttrib4N{b,s,i,ub,us,ui}v glVertexAttrib4Nub", NORMALIZES),
):
    _add(_patterns, "generic_attribute", _VERTEX | _scaled, compiler="generic_attribute")
_add("glVertexAttribI{1,2,3,4}{i,ui}{,v} glVertexAttribI4{b,s,ub,us}v", "integer_attribute", _VERTEX,
     compiler="integer_attribute")  # fmt: skip
# A packed attribute's constant is ten times its slot, and its size.
for _word, _slot, _sizes in (
    ("Vertex", slots.POSITION, "234"), ("Normal", slots.NORMAL, "3"), ("Color", slots.COLOR, "34"),
    ("SecondaryColor", slots.SECONDARY_COLOR, "3"), ("TexCoord", slots.TEXCOORD, "1234"),
    ("MultiTexCoord", slots.TEXCOORD, "1234"), ("VertexAttrib", slots.GENERIC, "1234"),
):  # fmt: skip
    for _size in _sizes:
        _shape_code = 10 * _slot + int(_size)
        _add(f"gl{_word}P{_size}ui{{,v}}", "packed_attribute", _VERTEX, compiler="packed_attribute", of=_shape_code)
_add("glPrimitiveRestartNV", "restart", _VERTEX, compiler="restart")
_add("glBegin", "begin", LISTED | TAKES_SPARE, compiler="compile_begin")
_add("glEnd", "end", _VERTEX | TAKES_SPARE, compiler="compile_end")
_add("glRect{s,i,f,d}{,v}", "rect", compiler="rect")
_add("glArrayElement", "array_element", _VERTEX, compiler="read_element")

_named("glMatrixMode glLoadIdentity glFrustum glOrtho glViewport glDepthRange glClipPlane")
_named("glPushMatrix glPopMatrix", LISTED | TAKES_SPARE)
for _move in "Translate", "Rotate", "Scale":
    _add(f"gl{_move}{{f,d}}", _move.lower(), LISTED | TAKES_SPARE)
for _transposed, _word in enumerate(["", "Transpose"]):
    _add(f"glLoad{_word}Matrix{{f,d}}", "load_matrix", of=_transposed)
    _add(f"glMult{_word}Matrix{{f,d}}", "mult_matrix", of=_transposed)

_add("glEnable", "enable", compiler="compile_enable", of=1)
_add("glDisable", "enable", compiler="compile_enable")
_add("glEnablei", "enable_indexed", of=1)
_add("glDisablei", "enable_indexed")
_add("glIsEnabledi", "is_enabled_indexed", 0)
_add("glColorMaski", "color_mask_indexed")
_add("glSampleMaski", "sample_mask")
_add("glPrimitiveRestartIndex{,NV}", "primitive_restart_index", 0)
_named("glClampColor glProvokingVertex")
_add("glClearBuffer{f,i,ui}v", "clear_buffer", measure="clear_buffer")
_add("glClearBufferfi", "clear_depth_and_stencil")
_add("glClearColorI{i,ui}EXT", "clear_color_integers")
_named("glHint glShadeModel glColorMaterial glPointSize glLineWidth glLineStipple glCullFace glFrontFace glPolygonMode")
_named("glPolygonOffset glSampleCoverage glScissor glAlphaFunc glDepthFunc glDepthMask glColorMask glIndexMask")
_named("glBlendColor glLogicOp glClear glClearColor glClearIndex glClearDepth glClearStencil glClearAccum glListBase")
_named("glPushAttrib glPopAttrib glActiveTexture glBindTexture glUseProgram")
for _word, _handler in {
    "StencilFunc": "stencil_func", "StencilOp": "stencil_op", "StencilMask": "stencil_mask",
    "BlendFunc": "blend_func", "BlendEquation": "blend_equation",
}.items():  # fmt: skip
    _add(f"gl{_word}", _handler)
    _add(f"gl{_word}Separate", _handler, of=1)
for _patterns, _handler in {
    "glLight{f,i}{,v}": "light", "glLightModel{f,i}{,v}": "light_model", "glFog{f,i}{,v}": "fog",
    "glPointParameter{f,i}{,v}": "point_parameter", "glTexEnv{f,i}{,v}": "tex_env", "glTexGen{d,f,i}{,v}": "tex_gen",
    "glTexParameter{f,i}{,v}": "tex_parameter",
}.items():  # fmt: skip
    _add(_patterns, _handler, measure="parameter")
# The constant is 1 if the integers of a border colour stay integers.
_add("glTexParameterI{i,ui}v", "tex_parameter", measure="parameter", of=1)
_add("glSamplerParameter{f,i}{,v}", "sampler_parameter", measure="parameter")
_add("glSamplerParameterI{i,ui}v", "sampler_parameter", measure="parameter", of=1)
_add("glGetTexParameterI{i,ui}v", "get_tex_parameter", ANSWERS, of=1)
_add("glGetSamplerParameter{f,i}v", "get_sampler_parameter", ANSWERS)
_add("glGetSamplerParameterI{i,ui}v", "get_sampler_parameter", ANSWERS, of=1)
_named("glBindSampler")
_named("glIsSampler", 0)
_add("glMaterial{f,i}{,v}", "material", _VERTEX, compiler="compile_material", measure="parameter")
_add("glPixelStore{f,i}", "pixel_store", 0)
_add("glRasterPos{2,3,4}{s,i,f,d}{,v}", "raster_pos")
_add("glWindowPos{2,3}{s,i,f,d}{,v}", "window_pos")

_add("glSelectBuffer", "output_buffer", KEEPS_POINTER, of=GL.SELECT)
_add("glFeedbackBuffer", "output_buffer", KEEPS_POINTER, of=GL.FEEDBACK)
_named("glRenderMode glMapBuffer glMapBufferRange glFlushMappedBufferRange glUnmapBuffer glCopyBufferSubData", 0)
_add("glBindBuffer{Base,Range,OffsetEXT}", "bind_buffer_indexed", 0)
_named("glBeginTransformFeedback glEndTransformFeedback glBeginConditionalRender glEndConditionalRender glQueryCounter")
_named("glPassThrough glInitNames glPushName glPopName glLoadName glBeginQuery glEndQuery")
_add("glBitmap", "bitmap", LISTED | HANDS_OVER, compiler="bitmap")
_add("glPolygonStipple", "polygon_stipple", LISTED | HANDS_OVER, compiler="compile_in_python")
for _dimensions in 1, 2, 3:
    for _name, _handler in ("glTexImage", "tex_image"), ("glTexSubImage", "tex_sub_image"):
        _add(f"{_name}{_dimensions}D", _handler, LISTED | HANDS_OVER, compiler="compile_in_python", of=_dimensions)
    _add(f"glCopyTexSubImage{_dimensions}D", "copy_tex_sub_image", LISTED | HANDS_OVER, of=_dimensions)
_add("glBindFramebuffer{,EXT}", "bind_framebuffer", HANDS_OVER)
_named("glCheckFramebufferStatus", HANDS_OVER)
_named("glDrawBuffer glReadBuffer", LISTED | HANDS_OVER)
_add("glDrawBuffers", "draw_buffers", LISTED | HANDS_OVER, compiler="compile_in_python")
for _patterns, _table in {
    "glIsTexture{,EXT}": "textures", "glIsBuffer": "buffers", "glIsObjectBufferATI": "object_buffers",
    "glIsVertexArray": "vertex_arrays", "glIsQuery": "queries", "glIsProgramARB": "assemblies",
}.items():  # fmt: skip
    _add(_patterns, "is_object", 0, of=NAME_TABLES.index(_table))
_add("glFlush", "flush", 0)
_add("glFinish", "flush", 0, of=1)
for _dimensions in 1, 2:
    _add(f"glMap{_dimensions}{{f,d}}", "map", measure="map", of=_dimensions)
    _add(f"glMapGrid{_dimensions}{{f,d}}", "map_grid", of=_dimensions)
    _add(f"glEvalCoord{_dimensions}{{f,d}}{{,v}}", "eval_coord", _VERTEX, of=_dimensions)
    _add(f"glEvalPoint{_dimensions}", "eval_point", _VERTEX, of=_dimensions)
    _add(f"glEvalMesh{_dimensions}", "eval_mesh", of=_dimensions)

# A uniform's constant is ten times its columns, and its rows.
for _rows in range(1, 5):
    _add(f"glUniform{_rows}{{f,i,ui}}{{,v}}", "uniform", measure="uniform", of=10 + _rows)
    for _columns in range(2, 5) if _rows > 1 else ():
        _shape = f"{_columns}x{_rows}" if _rows != _columns else str(_rows)
        _add(f"glUniformMatrix{_shape}fv", "uniform", measure="uniform", of=10 * _columns + _rows)
_add("glGetUniformLocation", "get_location", 0, of=GL.UNIFORM)
_add("glGetAttribLocation", "get_location", 0, of=GL.PROGRAM_INPUT)

_add("glBindProgramARB", "bind_assembly")
for _is_local, _word in enumerate(["Env", "Local"]):
    _add(f"glProgram{_word}Parameter4{{f,d}}{{,v}}ARB", "program_parameter", of=_is_local)
    _add(f"glProgram{_word}Parameters4fvEXT", "program_parameters", measure="program_parameters", of=_is_local)
    _add(f"glGetProgram{_word}Parameter{{f,d}}vARB", "get_program_parameter", ANSWERS, of=_is_local)

for _word, _array in {
    "Vertex": GL.VERTEX_ARRAY, "Normal": GL.NORMAL_ARRAY, "Color": GL.COLOR_ARRAY, "Index": GL.INDEX_ARRAY,
    "TexCoord": GL.TEXTURE_COORD_ARRAY, "EdgeFlag": GL.EDGE_FLAG_ARRAY,
}.items():  # fmt: skip
    _add(f"gl{_word}Pointer", "pointer", IN_BLOCK | KEEPS_POINTER | ECHOES, of=_array)
    _add(f"gl{_word}PointerEXT", "counted_pointer", IN_BLOCK | KEEPS_POINTER, of=_array)
_add("glFogCoordPointer", "pointer", IN_BLOCK | KEEPS_POINTER, of=GL.FOG_COORD_ARRAY)
_add("glSecondaryColorPointer", "pointer", IN_BLOCK | KEEPS_POINTER, of=GL.SECONDARY_COLOR_ARRAY)
_add("glElementPointerATI", "element_pointer", IN_BLOCK | KEEPS_POINTER)
_named("glVertexAttribPointer", IN_BLOCK | KEEPS_POINTER)
_add("glVertexAttribIPointer", "vertex_attrib_pointer", IN_BLOCK | KEEPS_POINTER, of=1)
_named("glVertexAttribDivisor", 0)
_named("glInterleavedArrays", IN_BLOCK | KEEPS_POINTER | ECHOES)
_named("glClientActiveTexture", IN_BLOCK)
for _on, _word in enumerate(["Disable", "Enable"]):
    _add(f"gl{_word}ClientState", "enable_array", IN_BLOCK, of=_on)
    _add(f"gl{_word}VertexAttribArray", "enable_generic_array", IN_BLOCK, of=_on)
_add("glLockArraysEXT", "lock_arrays", 0)
_add("glUnlockArraysEXT", "unlock_arrays", 0)
_add("glArrayObjectATI", "array_object", 0)
_named("glBindVertexArray glPushClientAttrib glPopClientAttrib glBindBuffer glBufferData glBufferSubData", 0)

for _name, _handler in {
    "glDrawArrays": "draw_arrays", "glDrawElements": "draw_elements", "glDrawRangeElements": "draw_range_elements",
    "glMultiDrawArrays": "multi_draw_arrays", "glMultiDrawElements": "multi_draw_elements",
    "glDrawElementArrayATI": "draw_element_array", "glDrawRangeElementArrayATI": "draw_range_element_array",
}.items():  # fmt: skip
    _add(_name, _handler, LISTED | ECHOES * (_name == "glDrawElements"), compiler="compile_draw")
# These have one more argument, the base vertex.
for _name in "glDrawElements", "glDrawRangeElements", "glMultiDrawElements":
    COMMANDS[f"{_name}BaseVertex"] = COMMANDS[_name]._replace(flags=LISTED)
_add("glDrawArraysInstanced", "draw_arrays_instanced", 0, compiler="refuse_instances")
_add("glDrawElementsInstanced{,BaseVertex}", "draw_elements_instanced", 0, compiler="refuse_instances")

_named("glNewList glEndList glGenLists glIsList glDeleteLists glIsEnabled glGetError", 0)
_add("glCallList", "call_list", _VERTEX | TAKES_SPARE)
_add("glCallLists", "call_lists", _VERTEX, measure="call_lists")

for _patterns, _handler in {
    "glGet{Boolean,Integer,Integer64,Float,Double}v": "get", "glGetLight{f,i}v": "get_light",
    "glGetMaterial{f,i}v": "get_material", "glGetTexEnv{f,i}v": "get_tex_env", "glGetTexGen{d,f,i}v": "get_tex_gen",
    "glGetTexParameter{f,i}v": "get_tex_parameter", "glGetClipPlane": "get_clip_plane",
    "glGetQueryObject{i,ui,i64,ui64}v": "get_query_object", "glGet{Boolean,Integer,Integer64}i_v": "get_indexed",
}.items():  # fmt: skip
    _add(_patterns, _handler, ANSWERS)
_add("glGetTexLevelParameter{f,i}v", "get_tex_level_parameter", ANSWERS | HANDS_OVER)

for _alias, _name in ALIASES.items():
    if _name in COMMANDS:
        COMMANDS.setdefault(_alias, COMMANDS[_name]._replace(flags=COMMANDS[_name].flags & ~ECHOES))

# The driver's functions that set state. The core keeps the last arguments of each, and drops a call that repeats them.
SETTINGS = expand("""
    glBindFramebuffer glViewport glDepthRange glScissor glDepthFunc glDepthMask glStencilFuncSeparate
    glStencilOpSeparate glStencilMaskSeparate glLogicOp glBlendFuncSeparate glBlendEquationSeparate glBlendColor
    glCullFace glFrontFace glPolygonOffset glPolygonMode glSampleCoverage glPointParameteri glClearColor glClearDepth
    glClearStencil glColorMaski glProvokingVertex glSampleMaski
""")
REQUIRED_FUNCTIONS = SETTINGS + expand("""
    glEnable glDisable glActiveTexture glBindTexture glUseProgram glBindVertexArray glBindBuffer glBindBufferRange
    gl{Enable,Disable}VertexAttribArray glVertexAttribPointer glVertexAttrib4f glDrawBuffer{,s} glClear glClearBufferfv
    glVertexAttribIPointer glVertexAttribI4{i,ui}v glVertexAttribDivisor glClearBuffer{iv,uiv,fi} gl{Enable,Disable}i
    glBindSampler glSamplerParameter{i,fv,Iiv,Iuiv} glBindBufferBase glGetBufferSubData glQueryCounter
    gl{Begin,End}{TransformFeedback,ConditionalRender} glLineWidth glPixelStorei glTexParameter{i,fv,Iiv,Iuiv}
    glTexBuffer glReadBuffer glBlitFramebuffer gl{Tex,TexSub,CopyTexSub}Image{1,2,3}D
    gl{Gen,Delete}{Buffers,Textures,VertexArrays,Queries,Samplers} glBuffer{,Sub}Data glCopyBufferSubData glGetIntegerv
    glFlush glFinish gl{Begin,End}Query glGetQueryObjectui64v
    glUniform{1,2,3,4}{f,i,ui}v glUniformMatrix{2,2x3,2x4,3x2,3,3x4,4x2,4x3,4}fv
    glDrawArrays{,Instanced} glMultiDrawArrays glDrawElements{,Instanced}BaseVertex glMultiDrawElementsBaseVertex
""")
# The core calls these only while the switch draw_numbers is on.
OPTIONAL_FUNCTIONS = expand("glMultiDraw{Arrays,Elements}Indirect")
DRIVER_FUNCTIONS = REQUIRED_FUNCTIONS + OPTIONAL_FUNCTIONS

# Every slot of the dispatch tables. A GL command that is not in COMMANDS is Python's.
NUMBERS = {name: number for number, name in enumerate([*PROTOTYPES, *SERVICES, *STEPS])}
