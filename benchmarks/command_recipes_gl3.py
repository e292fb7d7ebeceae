"""The loops of the commands of OpenGL 3, the assembly programs and KHR_debug. command_recipes.py has the notation."""

from command_recipes import PHRASES, add, per_vertex, query, setter

_VERTEX = repr(
    "#version 330 compatibility\n"
    "layout(location = 1) in ivec4 cell; uniform Block { vec4 tint; }; uniform samplerBuffer texels;\n"
    "uniform uint u1; uniform uvec2 u2; uniform uvec3 u3; uniform uvec4 u4;\n"
    "void main() { gl_Position = ftransform(); gl_FrontColor = tint + texelFetch(texels, 0)"
    " + 0.01 * vec4(cell) + 0.01 * vec4(u1, u2.x, u3.x, u4.x); }"
)
_TEXTS = [f"!!ARBvp1.0 OPTION ARB_position_invariant; {word} result.color, program.env[0], program.local[0]; END"
          for word in ("ADD", "SUB")]  # fmt: skip
_PACKED = "UNSIGNED_INT_2_10_10_10_REV"
_INDICES = "TRIANGLES, 21, UNSIGNED_SHORT, order"

PHRASES.update({
    "new_program": "name = CreateShader(VERTEX_SHADER);"
    f"ShaderSource(name, 1, {_VERTEX}, None); CompileShader(name); made = CreateProgram(); AttachShader(made, name);"
    "TransformFeedbackVaryings(made, 1, 'gl_Position', INTERLEAVED_ATTRIBS); LinkProgram(made); UseProgram(made);"
    "BindBufferBase(UNIFORM_BUFFER, 0, other_buffer); BindBufferBase(UNIFORM_BUFFER, 1, other_buffer)",
    "captured": "new_program; BindBufferBase(TRANSFORM_FEEDBACK_BUFFER, 0, buffer);"
    "BufferData(TRANSFORM_FEEDBACK_BUFFER, 288, corners, STREAM_COPY)",
    "capture": "BeginTransformFeedback(TRIANGLES); draw; EndTransformFeedback()",
    "assembly_text": f"ProgramStringARB(VERTEX_PROGRAM_ARB, PROGRAM_FORMAT_ASCII_ARB, {len(_TEXTS[0])},"
    f"{_TEXTS[0]!r}|{_TEXTS[1]!r})",
    "assembled": "made = GenProgramsARB(1); BindProgramARB(VERTEX_PROGRAM_ARB, made); assembly_text;"
    "Enable(VERTEX_PROGRAM_ARB)",
    "sampled": "textured; made = GenSamplers(1); SamplerParameteri(made, TEXTURE_MIN_FILTER, LINEAR);"
    "BindSampler(0, made)",
    "fenced": "fence = FenceSync(SYNC_GPU_COMMANDS_COMPLETE, 0)",
    "integer_target": "made = GenFramebuffers(1); BindFramebuffer(FRAMEBUFFER, made); name = GenRenderbuffers(1);"
    "BindRenderbuffer(RENDERBUFFER, name); FramebufferRenderbuffer(FRAMEBUFFER, COLOR_ATTACHMENT0, RENDERBUFFER, name)",
    "message": "DebugMessageInsert(DEBUG_SOURCE_APPLICATION, DEBUG_TYPE_MARKER, 1|2, DEBUG_SEVERITY_HIGH, 4, 'mark')",
})  # fmt: skip

# Vertices
add(
    "VertexP{2,3,4}ui{,v}",
    f"Begin(TRIANGLES); {''.join(f'IT({_PACKED}, {2**30 + each}); ' for each in (8200, 8202, 10248)) * 4}End()",
)
add("ColorP{3,4}ui{,v}", per_vertex(f"{_PACKED}, 500|900"))
add("SecondaryColorP3ui{,v}", per_vertex(f"{_PACKED}, 500|900"), "Enable(COLOR_SUM)")
add("NormalP3ui{,v}", per_vertex(f"{_PACKED}, 500|900"), "lit")
add("TexCoordP{1,2,3,4}ui{,v}", per_vertex(f"{_PACKED}, {2**30}|{2**30 + 1}"), "textured")
add("MultiTexCoordP{1,2,3,4}ui{,v}", per_vertex(f"TEXTURE0, {_PACKED}, {2**30}|{2**30 + 1}"), "textured")
add("VertexAttribP{1,2,3,4}ui{,v}", per_vertex(f"1, {_PACKED}, 1, 500|900"), "shaded")
add("VertexAttribI{1,2,3,4}{i,ui}{,v} VertexAttribI4{b,s,ub,us}v", per_vertex("1, 0|1, 1, 0, 1"), "new_program")
add(
    "PrimitiveRestartNV",
    f"Begin(TRIANGLE_STRIP); {'Vertex2f(8, 8); Vertex2f(10, 8); Vertex2f(8, 10); IT(); ' * 4}End()",
)
query("GetVertexAttribI{i,ui}v", "1, CURRENT_VERTEX_ATTRIB")

# Arrays
_CELLS = "arrays; new_program; VertexAttribIPointer(1, 4, UNSIGNED_BYTE, 0, image); EnableVertexAttribArray(1)"
setter("VertexAttribIPointer", "1, 4, UNSIGNED_BYTE, 0, image|other_image", _CELLS, "draw_arrays")
setter("VertexAttribDivisor", "1, 1|2", _CELLS, "DrawArraysInstanced(TRIANGLES, 0, 24, 4)")
query("DrawArraysInstanced", "TRIANGLES, 0|3, 21, 4", "arrays")
query("DrawElementsInstanced", f"{_INDICES}, 4|5", "arrays")
query("DrawElementsBaseVertex", f"{_INDICES}, 0|3", "arrays")
query("DrawElementsInstancedBaseVertex", f"{_INDICES}, 4, 0|3", "arrays")
query("DrawRangeElementsBaseVertex", "TRIANGLES, 0, 20, 21, UNSIGNED_SHORT, order, 0|3", "arrays")
query("MultiDrawElementsBaseVertex", "TRIANGLES, [12, 12|9], UNSIGNED_SHORT, [order, order], 2, [0, 12]", "arrays")
_STRIP = "DrawElements(TRIANGLE_STRIP, 24, UNSIGNED_SHORT, order)"
setter("PrimitiveRestartIndex", "5|11", "arrays; Enable(PRIMITIVE_RESTART)", _STRIP)
setter("PrimitiveRestartIndexNV", "5|11", "arrays; EnableClientState(PRIMITIVE_RESTART_NV)", _STRIP)

# Buffers
add(
    "{Map,FlushMapped}BufferRange",
    "MapBufferRange(ARRAY_BUFFER, 0, 144, MAP_WRITE_BIT + MAP_FLUSH_EXPLICIT_BIT);"
    "FlushMappedBufferRange(ARRAY_BUFFER, 0, 72); UnmapBuffer(ARRAY_BUFFER); draw_arrays",
    "buffered",
)
_SOURCE = "buffered; BindBuffer(COPY_READ_BUFFER, other_buffer)"
setter("CopyBufferSubData", "COPY_READ_BUFFER, ARRAY_BUFFER, 0|36, 0, 144", _SOURCE, "draw_arrays")
setter("BindBufferBase", "UNIFORM_BUFFER, 0, buffer|other_buffer", "buffered; new_program")
setter("BindBufferRange", "UNIFORM_BUFFER, 0, other_buffer, 0|256, 16", "new_program")
setter("BindBufferOffsetEXT", "TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 0|48", "captured", "capture")
add("{Begin,End}TransformFeedback", "capture", "captured")
query("GetBufferParameteri64v", "ARRAY_BUFFER, BUFFER_SIZE", "buffered")

# Rasterization and fragments
add("{En,Dis}ablei", "Enablei(BLEND, 0); draw; Disablei(BLEND, 0); draw")
setter("ColorMaski", "0, 0|1, 1, 1, 1")
setter("SampleMaski", "0, 1|3", "Enable(SAMPLE_MASK)")
setter("ClampColor", "CLAMP_VERTEX_COLOR, 0|1")
setter("ProvokingVertex", "FIRST_VERTEX_CONVENTION|LAST_VERTEX_CONVENTION", "ShadeModel(FLAT)")
setter("ClearBufferfv", "COLOR, 0, 0.2|0.8, 0.6, 0.4, 1.0")
setter("ClearBufferfi", "DEPTH_STENCIL, 0, 0.5|1, 0")
for _suffix in "i", "ui":
    _target = f"integer_target; RenderbufferStorage(RENDERBUFFER, RGBA8{_suffix.upper()})"
    query(f"ClearBuffer{_suffix}v", "COLOR, 0, 1|2, 1, 1, 1", _target)
    setter(f"ClearColorI{_suffix}EXT", "1|2, 1, 1, 1", _target, "Clear(COLOR_BUFFER_BIT)")
query("IsEnabledi", "BLEND, 0|1")
query("GetBooleani_v", "COLOR_WRITEMASK, 0|1")
query("GetInteger{,64}i_v", "UNIFORM_BUFFER_BINDING, 0|1")
query("GetStringi", "EXTENSIONS, 0|1")

# Textures and samplers
add("{Gen,Delete}Samplers", "name = GenSamplers(1); BindSampler(0, name); DeleteSamplers(1, [name])")
setter("BindSampler", "0, made|0", "sampled")
setter("SamplerParameter{f,i}{,v} SamplerParameterI{i,ui}v", "made, TEXTURE_MAG_FILTER, NEAREST|LINEAR", "sampled")
query("GetSamplerParameter{f,i,Ii,Iui}v", "made, TEXTURE_MAG_FILTER", "sampled")
query("IsSampler", "made", "sampled")
setter("TexParameterI{i,ui}v", "TEXTURE_2D, TEXTURE_MAG_FILTER, NEAREST|LINEAR", "textured")
query("GetTexParameterI{i,ui}v", "TEXTURE_2D, TEXTURE_MIN_FILTER", "textured")
setter(
    "TexBuffer",
    "TEXTURE_BUFFER, RGBA8|R32F, other_buffer",
    "new_program; name = GenTextures(1); BindTexture(TEXTURE_BUFFER, name)",
)
add(
    "TexStorage{1,2,3}D",
    "name = GenTextures(1); BindTexture(TEXTURE_#D, name); IT(TEXTURE_#D, 2, RGBA8); DeleteTextures(1, [name])",
)
for _name, _target, _depth in ("2D", "TEXTURE_2D_MULTISAMPLE", ""), ("3D", "TEXTURE_2D_MULTISAMPLE_ARRAY", "2,"):
    _bound = f"name = GenTextures(1); BindTexture({_target}, name)"
    query(f"TexImage{_name}Multisample", f"{_target}, 4, RGBA8, 16|32, 16, {_depth} 1", _bound)
setter("FramebufferTexture", "FRAMEBUFFER, COLOR_ATTACHMENT0, texture2|other_texture", "offscreen")
query(
    "GetMultisamplefv", "SAMPLE_POSITION, 0|1", "integer_target; RenderbufferStorageMultisample(RENDERBUFFER, 4, RGBA8)"
)

# Queries and fences
add(
    "{Begin,End}ConditionalRender",
    "BeginConditionalRender(query, QUERY_WAIT); draw; EndConditionalRender()",
    "count_samples",
)
setter("QueryCounter", "made, TIMESTAMP", "made = GenQueries(1)")
add("GetQueryObject{i,ui}64v", "count_samples; IT(query, QUERY_RESULT)")
add(
    "{Fence,Delete,ClientWait}Sync",
    "draw; fenced; ClientWaitSync(fence, SYNC_FLUSH_COMMANDS_BIT, 1000000000); DeleteSync(fence)",
)
setter("WaitSync", "fence, 0, -1", "fenced")  # -1, since PyOpenGL's GL_TIMEOUT_IGNORED is truncated
query("IsSync", "fence", "fenced")
query("GetSynciv", "fence, SYNC_STATUS, 1", "fenced")

# Shaders
for _size in range(1, 5):
    _located = f"new_program; location = GetUniformLocation(made, 'u{_size}')"
    setter(f"Uniform{_size}ui", "location, 1|2, 1, 1, 1", _located)
    setter(f"Uniform{_size}uiv", "location, 1, 1|2" + ", 1" * (_size - 1), _located)
query("GetUniformuiv", "made, location", _located)
setter("UniformBlockBinding", "made, 0, 0|1", "new_program")
query("TransformFeedbackVaryings", "made, 1, 'gl_Position'|'gl_FrontColor', INTERLEAVED_ATTRIBS", "new_program")
query("GetTransformFeedbackVarying GetActiveUniform{,Block}Name", "made, 0", "new_program")
query("GetActiveUniformBlockiv", "made, 0, UNIFORM_BLOCK_DATA_SIZE", "new_program")
query("GetActiveUniformsiv", "made, 2, [0, 1], UNIFORM_TYPE", "new_program")
query("GetUniformBlockIndex", "made, 'Block'", "new_program")
query("GetUniformIndices", "made, 1, 'u1'|'tint'", "new_program")
query("BindFragDataLocationIndexed", "program, 0, 0|1, 'result'")
query("GetFragDataIndex", "program, 'result'")

# Assembly programs
add(
    "{Gen,Delete}ProgramsARB",
    "name = GenProgramsARB(1); BindProgramARB(VERTEX_PROGRAM_ARB, name); DeleteProgramsARB(1, [name])",
)
add("ProgramStringARB", "assembly_text; draw", "assembled")
setter("BindProgramARB", "VERTEX_PROGRAM_ARB, made|name", "assembled; name = made; assembled")
setter("Program{Env,Local}Parameter4{f,d}{,v}ARB", "VERTEX_PROGRAM_ARB, 0, 0.2|0.8, 0.6, 0.4, 1.0", "assembled")
setter("Program{Env,Local}Parameters4fvEXT", "VERTEX_PROGRAM_ARB, 0, 8, shades|tints", "assembled")
query("GetProgram{Env,Local}Parameter{f,d}vARB", "VERTEX_PROGRAM_ARB, 0", "assembled")
query("GetProgramivARB", "VERTEX_PROGRAM_ARB, PROGRAM_LENGTH_ARB", "assembled")
query("GetProgramStringARB", "VERTEX_PROGRAM_ARB, PROGRAM_STRING_ARB", "assembled")
query("IsProgramARB", "made", "assembled")

# Debugging
add("DebugMessageInsert GetDebugMessageLog", "message; GetDebugMessageLog(1)", "Enable(DEBUG_OUTPUT)")
add("{Push,Pop}DebugGroup", "PushDebugGroup(DEBUG_SOURCE_APPLICATION, 1|2, 4, 'pass'); draw; PopDebugGroup()")
query("DebugMessageControl", "DEBUG_SOURCE_API, DEBUG_TYPE_OTHER, DONT_CARE, 1, [7], 0|1")
query("DebugMessageCallback", "None, None")
query("ObjectLabel", "TEXTURE, texture2, 4, 'wall'|'roof'")
query("GetObjectLabel", "TEXTURE, texture2")
query("ObjectPtrLabel", "fence, 4, 'near'|'away'", "fenced")
query("GetObjectPtrLabel", "fence", "fenced")
