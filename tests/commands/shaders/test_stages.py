"""The compatibility built-ins of GLSL 1.30 to 3.30, in all three stages, against Mesa's own legacy GL."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support.programs import link, square, use
from support.scenes import block, lit

VERSION = "#version 150 compatibility\n"
VERTEX = f"""{VERSION}
out gl_PerVertex {{ vec4 gl_Position, gl_ClipVertex, gl_FrontColor, gl_TexCoord[4]; float gl_FogFragCoord; }};
void main() {{ gl_Position = ftransform(); gl_ClipVertex = gl_Vertex; gl_FrontColor = gl_Color;
    gl_TexCoord[3] = gl_MultiTexCoord0; gl_FogFragCoord = gl_FogCoord; }}"""
GEOMETRY = """
layout(triangles) in; layout(SHAPE, max_vertices = 3) out;
in gl_PerVertex { vec4 gl_Position, gl_ClipVertex, gl_FrontColor, gl_TexCoord[4]; float gl_FogFragCoord; } gl_in[];
void main() {
    for (int i = 0; i < gl_in.length(); i++) {
        gl_Position = gl_in[i].gl_Position.yxzw; gl_ClipVertex = gl_in[i].gl_ClipVertex; gl_PointSize = 6.0;
        gl_FrontColor = gl_in[i].gl_FrontColor * 1.4; gl_BackColor = gl_in[2 - i].gl_FrontColor.bgra;
        gl_TexCoord[0] = gl_in[i].gl_TexCoord[3] * gl_LightSource[0].diffuse;
        gl_FogFragCoord = gl_in[i].gl_FogFragCoord;
        EmitVertex();
    }
}"""
FRAGMENT = f"{VERSION}void main() {{ gl_FragColor = gl_Color * 0.7 + 0.3 * gl_TexCoord[0] * gl_FogFragCoord; }}"
SETTINGS = {
    "plain": ("triangle_strip", []),
    "fog and alpha test": ("triangle_strip", [("glEnable", GL_FOG), ("glEnable", GL_ALPHA_TEST)]),
    "clipped": ("triangle_strip", [("glEnable", GL_CLIP_PLANE3), ("glClipPlane", GL_CLIP_PLANE3, (1, 0, 0, -20))]),
    "two sides": ("triangle_strip", [("glEnable", GL_VERTEX_PROGRAM_TWO_SIDE)]),
    "unclamped": ("triangle_strip", [("glClampColor", GL_CLAMP_VERTEX_COLOR, GL_FALSE)]),
    "flat": ("triangle_strip", [("glShadeModel", GL_FLAT)]),
    "points": ("points", [("glPointSize", 4)]),
    "sized points": ("points", [("glEnable", GL_PROGRAM_POINT_SIZE)]),
}


def apply(calls):
    for name, *arguments in calls:
        globals()[name](*arguments)


def through_geometry(fragment, setting):
    shape, calls = SETTINGS[setting]
    glAlphaFunc(GL_GREATER, 0.4)
    apply(calls)
    use(VERTEX, fragment, VERSION + GEOMETRY.replace("SHAPE", shape))
    square(8.25, 56.25)


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("fragment", [None, FRAGMENT], ids=["fixed", "own"])
def test_the_fixed_function_acts_after_a_geometry_shader(mesa, fragment, setting):
    mesa.assert_same(through_geometry, fragment, setting)


def distances_through_geometry():
    use(
        f"""{VERSION}out gl_PerVertex {{ vec4 gl_Position; float gl_ClipDistance[2]; }};
        void main() {{ gl_Position = ftransform(); gl_ClipDistance = float[](gl_Vertex.x - 20, 40 - gl_Vertex.y); }}""",
        None,
        f"""{VERSION}layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;
        in gl_PerVertex {{ vec4 gl_Position; float gl_ClipDistance[2]; }} gl_in[]; out float gl_ClipDistance[2];
        void main() {{ for (int i = 0; i < 3; i++) {{
            for (int n = 0; n < 2; n++) gl_ClipDistance[1 - n] = gl_in[i].gl_ClipDistance[n];
            gl_Position = gl_in[i].gl_Position; gl_FrontColor = vec4(1); EmitVertex(); }} }}""",
    )
    glEnable(GL_CLIP_DISTANCE0)
    square()


def test_clip_distances_pass_through_a_geometry_shader(mesa):
    mesa.assert_same(distances_through_geometry)


@pytest.mark.parametrize(("enabled", "start", "stop"), [([], 4, 60), ([0], 20, 60), ([1], 4, 40), ([0, 1], 20, 40)])
def test_only_enabled_distances_clip(context, enabled, start, stop):
    """With none enabled, Mesa's software drivers clip by all that are written."""
    use(
        f"""{VERSION}void main() {{ gl_Position = ftransform(); gl_FrontColor = vec4(1);
            gl_ClipDistance[0] = gl_Vertex.x - 20; gl_ClipDistance[1] = 40 - gl_Vertex.x; }}""",
        None,
    )
    for number in enabled:
        glEnable(GL_CLIP_DISTANCE0 + number)
    glRectf(4, 0, 60, 6)
    glLineWidth(3)
    block(GL_LINES, (4, 10.5), (60, 10.5))
    for row in lit(context)[[3, 10]]:
        assert row.nonzero()[0].tolist() == [*range(start, stop)]


def qualified_color(qualifier, model, own_vertex):
    glShadeModel(model)
    use(
        own_vertex
        and f"""#version 130\n{qualifier} out vec4 gl_FrontColor;
        void main() {{ gl_Position = ftransform() * (1 + gl_Color.r); gl_FrontColor = gl_Color;
            gl_FrontSecondaryColor = gl_SecondaryColor; }}""",
        f"#version 130\n{qualifier} in vec4 gl_Color; void main() {{ gl_FragColor = gl_Color - gl_SecondaryColor; }}",
    )
    square()


@pytest.mark.parametrize(
    ("qualifier", "model", "own_vertex"),
    [("flat", GL_SMOOTH, True), ("flat", GL_SMOOTH, None), ("smooth", GL_FLAT, True), ("noperspective", GL_FLAT, True)],
)
def test_a_colors_qualifier_overrides_the_shade_model(mesa, qualifier, model, own_vertex):
    mesa.assert_same(qualified_color, qualifier, model, own_vertex)


def outlined_block(convention):
    glProvokingVertex(convention)
    glLineWidth(4)
    members = "Varyings { vec2 at[N + 1]; flat int side; }"
    use(
        f"""{VERSION}const int N = 1; out {members} result;
        void main() {{ gl_Position = ftransform();
            result.at[1] = gl_Vertex.xy / 300; result.side = int(gl_Vertex.x); }}""",
        f"""{VERSION}const int N = 1; in {members};
        void main() {{ gl_FragColor = vec4(at[1] + 0.2 * gl_PrimitiveID, side / 64.0, 1); }}""",
    )
    block(GL_LINES, (10.3, 10.4), (50.3, 10.4), (20.3, 20.4), (20.3, 50.4))


@pytest.mark.parametrize("convention", [GL_FIRST_VERTEX_CONVENTION, GL_LAST_VERTEX_CONVENTION])
def test_wide_lines_carry_interface_blocks(mesa, convention):
    mesa.assert_same(outlined_block, convention)


def clipped_wide_line():
    glLineWidth(4)
    glEnable(GL_CLIP_DISTANCE1)
    use(
        f"""{VERSION}void main() {{ gl_Position = ftransform(); gl_FrontColor = gl_Color;
        gl_ClipDistance[1] = gl_Vertex.x - 30; }}"""
    )
    block(GL_LINES, (10.3, 10.4), (50.3, 10.4))


def test_clip_distances_cut_wide_lines(mesa):
    mesa.assert_same(clipped_wide_line)


def clipped_by_position():
    glEnable(GL_CLIP_PLANE0)
    glClipPlane(GL_CLIP_PLANE0, (1, 0, 0, 0.25))
    use("#version 130\nvoid main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }")
    square()


def test_glsl_130_clips_by_position_without_a_clip_vertex(mesa):
    mesa.assert_same(clipped_by_position)


def outlined_faces():
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glLineWidth(3)
    use(
        f"""{VERSION}invariant out float tint; uniform Unused {{ float tint; }} block;
        void main() {{ gl_Position = ftransform(); tint = gl_Vertex.z + (gl_Vertex.x < 0 ? block.tint : 0.5); }}""",
        f"""{VERSION}in float tint; invariant tint;
        void main() {{ gl_FragColor = vec4(gl_FrontFacing, tint, 1, 1); }}""",
    )
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, glGenBuffers(1))
    glBufferData(GL_UNIFORM_BUFFER, np.zeros(4, np.float32), GL_STATIC_DRAW)
    glRectf(5.3, 5.4, 25.8, 25.7)
    glRectf(55.8, 35.4, 35.3, 55.7)


def test_outlines_keep_their_polygons_facing(mesa):
    mesa.assert_same(outlined_faces)


def outputs_read_back():
    use(
        """void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color * 0.5; gl_BackColor = gl_FrontColor;
            gl_FogFragCoord = gl_FogCoord * 0.5; gl_TexCoord[0] = vec4(gl_FogFragCoord); }""",
        "void main() { gl_FragColor = gl_Color + gl_FogFragCoord; gl_FragDepth = gl_FragColor.r; }",
    )
    square()


def test_an_output_that_is_read_back_once_is_still_written(mesa):
    mesa.assert_same(outputs_read_back)


def numbered(mode):
    use(None, f"{VERSION}void main() {{ gl_FragColor = vec4(0.25 * gl_PrimitiveID, 1, 0, 1); }}")
    block(mode, (4, 4), (20, 4), (30, 10), (4, 20), (34, 34), (60, 34), (60, 60), (34, 60))


@pytest.mark.parametrize(("mode", "reds"), [(GL_QUADS, {0, 64}), (GL_POLYGON, {0}), (GL_TRIANGLES, {0, 64})])
def test_quads_and_polygons_count_as_one_primitive(context, mode, reds):
    numbered(mode)
    assert set(np.unique(context.read_pixels()[..., 0])) == reds


def beyond_the_far_plane():
    glEnable(GL_DEPTH_CLAMP)
    glLineWidth(4)
    glPointSize(6)
    block(GL_LINES, (10.3, 10.4, 0), (50.3, 10.4, -3))
    block(GL_POINTS, (30, 30, 5), (-1, 40, 0))


def test_depth_clamping_keeps_wide_lines_and_points(mesa):
    mesa.assert_same(beyond_the_far_plane)


@pytest.mark.parametrize(
    ("sources", "reason"),
    [
        ((None, FRAGMENT, VERSION + GEOMETRY.replace("SHAPE", "points")), b"needs a vertex shader"),
        ((f"{VERSION}void main() {{ gl_ClipVertex = vec4(0); gl_ClipDistance[0] = 1; }}",), b"not both"),
        ((f"{VERSION}flat out vec4 gl_FrontColor; void main() {{ gl_FrontColor = vec4(1); }}", FRAGMENT), b"differ"),
        (("void main() { gl_FrontColor = gl_Color; }",), b"gl_Position"),
    ],
)
def test_what_cannot_be_linked(context, sources, reason):
    program = link(*sources)
    assert not glGetProgramiv(program, GL_LINK_STATUS)
    assert reason in glGetProgramInfoLog(program)
