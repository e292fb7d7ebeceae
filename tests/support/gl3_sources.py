"""Shaders and assembly programs for the random scenes. Each writes all that a later stage of any kind may read."""

from legacyarrays.spec.registry import GL

# These share their numbers with no conventional attribute, on any driver.
SHIFT, CELL = 6, 7
_HEAD = "#version 330 compatibility\nlayout(std140) uniform Block1 { vec4 tint; vec4 slide; };\n"
_OUTPUTS = ("gl_FrontColor", "gl_BackColor", "gl_FrontSecondaryColor", "gl_BackSecondaryColor", "gl_TexCoord[0]",
            "gl_TexCoord[1]", "gl_FogFragCoord")  # fmt: skip


def vertex(maker):
    color = maker.choice([
        "gl_Color", "gl_Color * 1.6 - 0.3", "gl_Color * tint", "vec4(abs(gl_Normal), gl_Color.a)",
        "gl_Color * 0.5 + vec4(cell & 3, gl_InstanceID, 0) / 8.0", "mix(texelFetch(unit4, cell.x & 3), gl_Color, 0.3)",
        "gl_FrontLightProduct[0].diffuse * 0.5 + gl_Color * 0.5",
    ])  # fmt: skip
    move = maker.choice(["shift.xy * 9.0", "slide.xy * 9.0 + shift.xy", "gl_InstanceID * vec2(7.3, -4.1)"])
    return f"""{_HEAD}
        layout(location = {SHIFT}) in vec4 shift; layout(location = {CELL}) in ivec2 cell; uniform samplerBuffer unit4;
        void main() {{
            vec4 place = gl_Vertex + vec4({move}, gl_InstanceID * 0.013, 0);
            gl_Position = gl_ModelViewProjectionMatrix * place; gl_ClipVertex = gl_ModelViewMatrix * place;
            gl_FrontColor = {color}; gl_BackColor = gl_FrontColor.bgra;
            gl_FrontSecondaryColor = gl_BackSecondaryColor = gl_SecondaryColor; gl_FogFragCoord = gl_FogCoord;
            gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0; gl_TexCoord[1] = gl_MultiTexCoord1;
        }}"""


def fragment(maker):
    color = maker.choice([
        "gl_Color", "tint", "texture(unit0, gl_TexCoord[0].st)", "texture(unit2, vec3(gl_TexCoord[0].st, 1))",
        "vec4(texelFetch(unit3, ivec2(gl_FragCoord.xy) & 3, 0)) / 255.0", "gl_Color * 3.0 - 1.0", "gl_Fog.color",
        "texelFetch(unit4, int(gl_FragCoord.x) & 3)",
    ])  # fmt: skip
    return f"""{_HEAD}
        uniform sampler2D unit0; uniform sampler2DArray unit2; uniform usampler2D unit3; uniform samplerBuffer unit4;
        void main() {{ gl_FragColor = mix(gl_Color, {color}, 0.6); }}"""


# For each kind of input, the modes that give it.
GEOMETRY_INPUTS = {
    "points": [GL.POINTS],
    "lines": [GL.LINES, GL.LINE_STRIP, GL.LINE_LOOP],
    "triangles": [GL.TRIANGLES],
    "lines_adjacency": [GL.LINES_ADJACENCY, GL.LINE_STRIP_ADJACENCY],
    "triangles_adjacency": [GL.TRIANGLES_ADJACENCY],
}


def geometry(maker, taken):
    copies = "".join(f"{each} = gl_in[at].{each}; " for each in _OUTPUTS)
    return f"""{_HEAD}
        layout({taken}) in; layout({maker.choice(["points", "line_strip", "triangle_strip"])}, max_vertices = 4) out;
        void main() {{
            for (int i = 0; i < 4; i++) {{
                int at = (i + {maker.randrange(3)}) % gl_in.length();
                {copies} gl_FrontColor.r = fract(gl_PrimitiveIDIn * 0.3); gl_ClipVertex = gl_in[at].gl_ClipVertex;
                gl_Position = gl_in[at].gl_Position + vec4(i & 1, i >> 1, i * 0.1, 0) * vec4(0.213, 0.171, 0.1, 0);
                EmitVertex();
            }}
        }}"""


def vertex_assembly(maker):
    color = maker.choice([
        "MUL c, vertex.color, program.env[1];", f"MAD c, vertex.attrib[{SHIFT}], 0.5, vertex.color;",
        "DP3 c, vertex.normal, state.light[0].position; MAD c, c, state.material.diffuse, program.local[0];",
        "ADDRESS a; PARAM p[] = {program.local[0], program.env[1]}; SGE c, program.local[0], 0.5; ARL a.x, c.x;"
        " ADD c, p[a.x], -vertex.color.bgra;",
    ])  # fmt: skip
    return f"""!!ARBvp1.0 OPTION ARB_position_invariant; TEMP c; {color}
        MOV result.color, c; MOV result.color.back, c.zyxw; MOV result.color.secondary, vertex.color.secondary;
        MOV result.color.back.secondary, 0; MOV result.texcoord[0], vertex.texcoord[0];
        MOV result.texcoord[1], vertex.texcoord[1]; MOV result.fogcoord, vertex.fogcoord; END"""


def fragment_assembly(maker):
    option = maker.choice(["", "", "OPTION ARB_fog_exp;", "OPTION ARB_fog_linear;"])
    color = maker.choice([
        "TXP c, fragment.texcoord[0], texture[0], 2D;", "MUL c, fragment.position, 0.015;", "MOV c, program.env[1];",
        "SUB c, fragment.color, 0.1; KIL c; MAD_SAT c, c, 2, program.local[0];", "MOV c, state.texenv[0].color;",
    ])  # fmt: skip
    return f"!!ARBfp1.0 {option} TEMP c; {color} LRP result.color, 0.6, c, fragment.color; END"
