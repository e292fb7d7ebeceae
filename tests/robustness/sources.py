"""Shaders and assembly programs for the fuzzer. Any vertex shader of a dialect links with any of its other stages."""

OLD_VERTEX = (
    "uniform mat4 m; uniform float f[3]; attribute vec4 a; void main() { gl_FrontColor = gl_Color + a * f[2];"
    " gl_Position = ftransform() + m * a; }",
    "void main() { gl_TexCoord[0] = gl_MultiTexCoord0; gl_FrontColor = gl_LightSource[0].diffuse;"
    " gl_ClipVertex = gl_Vertex; gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; }",
)
OLD_FRAGMENT = (
    "uniform sampler2D s; uniform samplerCube c; uniform vec4 v; uniform ivec2 i; uniform bool b; void main() {"
    " gl_FragColor = texture2D(s, v.xy) + textureCube(c, v.xyz) + (b ? vec4(i, i) : gl_Color); }",
    "uniform mat3 m; uniform int i; void main() { gl_FragData[0] = vec4(m[i], gl_FragCoord.x); gl_FragDepth = 0.5; }",
)

_NEW = "#version 330 compatibility\n"
NEW_VERTEX = tuple(
    f"{_NEW}out vec4 w; flat out ivec2 n; {declared} void main() {{ gl_FrontColor = gl_Color; {body} }}"
    for declared, body in {
        "layout(location = 1) in ivec4 a; uniform uvec2 u; uniform uint one; uniform uvec3 three; uniform uvec4 four;":
            "gl_Position = ftransform(); w = vec4(a) + vec4(four) + vec4(three, one); n = ivec2(u) + gl_InstanceID;",
        "uniform B { mat4 m; vec4 v[3]; }; uniform C { int k; } c[2]; layout(location = 2) in vec4 a;":
            "gl_Position = ftransform() + m * a; w = v[2]; n = ivec2(c[0].k, c[1].k);",
        "uniform samplerBuffer t;":
            "w = texelFetch(t, gl_VertexID); gl_Position = vec4(gl_VertexID & 1, gl_VertexID & 2, 0, 9); n = ivec2(1);"
            " gl_ClipDistance[7] = w.x;",
    }.items()
)  # fmt: skip
NEW_GEOMETRY = tuple(
    f"{_NEW}layout({taken}) in; layout({made}, max_vertices = 4) out; void main() {{"
    " for (int i = 0; i < 3; i++) { int at = i % gl_in.length(); gl_Position = gl_in[at].gl_Position;"
    " gl_FrontColor = gl_in[at].gl_FrontColor; gl_Layer = gl_PrimitiveIDIn; EmitVertex(); } }"
    for taken, made in (
        ("points", "triangle_strip"), ("lines", "points"), ("triangles", "line_strip"), ("triangles", "triangle_strip"),
        ("lines_adjacency", "line_strip"), ("triangles_adjacency", "triangle_strip"),
    )
)  # fmt: skip
NEW_FRAGMENT = tuple(
    f"{_NEW}{declared} void main() {{ {body} }}"
    for declared, body in {
        "uniform sampler2DArray s; out vec4 o;": "o = texture(s, gl_Color.rgb) + gl_PrimitiveID;",
        "uniform isampler2D s; out ivec4 o;": "o = texelFetch(s, ivec2(gl_FragCoord.xy), 0);",
        "uniform sampler2DMS s;": "gl_FragColor = texelFetch(s, ivec2(1), 1);",
        "uniform sampler1DArrayShadow s; uniform D { vec3 d; };": "gl_FragColor = vec4(texture(s, d));",
        "layout(location = 0, index = 0) out vec4 o; layout(location = 0, index = 1) out vec4 p;": "o = p = gl_Color;",
        "out vec4 o[2];": "o[0] = o[1] = gl_Color;",
    }.items()
)
CAPTURED = ("gl_Position", "gl_FrontColor", "w", "n")

VERTEX_ASSEMBLY = (
    "!!ARBvp1.0 OPTION ARB_position_invariant; MUL result.color, vertex.color, program.local[1]; END",
    "!!ARBvp1.0 ADDRESS a; PARAM p[] = {program.env[0..3], state.matrix.program[1]}; ARL a.x, vertex.attrib[1].x;"
    " MAD result.position, vertex.position, 0.01, p[a.x + 1]; MOV result.pointsize, state.light[1].diffuse; END",
)
FRAGMENT_ASSEMBLY = (
    "!!ARBfp1.0 OPTION ARB_fog_exp; TEMP t; TXP t, fragment.texcoord, texture[1], 2D;"
    " ADD result.color, t, program.env[2]; END",
    "!!ARBfp1.0 KIL program.local[0]; TEX result.color, fragment.color, texture, CUBE; MOV result.depth, 0.5; END",
)

NAMES = (
    "m", "f", "f[1]", "f[9]", "f[", "f[-1]", "f[²]", "a", "s", "v", "gl_Color", "la_x", "€", "#version", "B", "C[1]",
    "C.k", "o", "o[1]", "u", *CAPTURED,
)  # fmt: skip
TEXTS = (*OLD_VERTEX, *OLD_FRAGMENT, NEW_VERTEX[1], NEW_GEOMETRY[0], NEW_FRAGMENT[0], *NAMES)
