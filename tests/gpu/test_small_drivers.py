"""What llvmpipe forgives and a GPU does not. The fixture `least` fails a test that oversteps OpenGL 3.3."""

import numpy as np
import pytest

import legacyarrays
from legacyarrays.gl import *
from legacyarrays.gpu.programs import linking
from legacyarrays.hosts.egl import EglHost
from support.driver_calls import DriverCalls
from support.programs import use
from support.scenes import GREEN, SIZE, WHITE, block, color_at, lit

TRIANGLE = (8.5, 8.5), (56.5, 8.5), (8.5, 56.5)


def white_textures(count):
    for unit in range(count):
        glActiveTexture(GL_TEXTURE0 + unit)
        glBindTexture(GL_TEXTURE_2D, unit + 1)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, b"\xff" * 4)
        glEnable(GL_TEXTURE_2D)


def wide_lit_outlines(units):
    white_textures(units)
    for capability in GL_LIGHTING, GL_LIGHT0, GL_FOG:
        glEnable(capability)
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, True)
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR)
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glLineWidth(3)


def test_an_outline_that_six_planes_cut_has_all_nine_edges(least):
    wide_lit_outlines(1)
    glTranslatef(32, 32, 0)
    normals = [(np.cos(angle), np.sin(angle)) for angle in np.radians(np.arange(9) * 40)]
    for plane, (x, y) in enumerate(each for at, each in enumerate(normals) if at % 3):
        glClipPlane(GL_CLIP_PLANE0 + plane, (-x, -y, 0, 24))
        glEnable(GL_CLIP_PLANE0 + plane)
    block(GL_TRIANGLES, *-48 * np.array(normals[::3]))
    picture = lit(least)
    assert [picture[int(32 + 24 * y), int(32 + 24 * x)] for x, y in normals] == [True] * 9


def test_the_most_that_the_fixed_function_passes_on_fits(least, monkeypatch):
    """Mesa would link a geometry shader that is too large, so the first attempt must fit."""
    link = linking.link

    def must_link(*arguments):
        try:
            return link(*arguments)
        except linking.BuildError as error:
            pytest.fail(str(error))

    monkeypatch.setattr(linking, "link", must_link)
    wide_lit_outlines(8)
    glEnable(GL_LINE_SMOOTH)
    for plane in range(8):
        glClipPlane(GL_CLIP_PLANE0 + plane, (-1, 0, 0, 40 + 20 * plane))
        glEnable(GL_CLIP_PLANE0 + plane)
    block(GL_TRIANGLES, *TRIANGLE)
    picture = lit(least)
    assert picture[8, 20] and picture[20, 8] and picture[14, 40] and not picture[8, 50]


@pytest.mark.parametrize(("vectors", "width"), [(8, 3), (15, 1)])
def test_lines_are_thin_if_a_programs_varyings_leave_no_room(least, vectors, width):
    each = f"varying vec4 v[{vectors}]; void main() {{ vec4 sum = vec4(0); for (int i = 0; i < {vectors}; i++)"
    use(f"{each} v[i] = gl_Color; gl_Position = ftransform(); }}", f"{each} sum += v[i]; gl_FragColor = sum; }}")
    glLineWidth(3)
    block(GL_LINES, (0, 8.5), (64, 8.5))
    assert lit(least)[:, 20].sum() == width


@pytest.mark.parametrize("position", ["gl_Vertex", "at"])
def test_the_position_has_location_0(least, position):
    use(
        "attribute vec4 tint, at;"
        f"void main() {{ gl_FrontColor = tint * gl_Color; gl_Position = gl_ProjectionMatrix * {position}; }}",
        at=0,
        tint=1,
    )
    glVertexAttrib4f(1, 0, 1, 0, 1)
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    block(GL_TRIANGLES, *TRIANGLE)
    assert color_at(least, 20, 8) == GREEN
    driver = least._machine.renderer.driver
    name = position.replace("gl_", "la_").encode()
    assert driver.glGetAttribLocation(driver.integer(GL_CURRENT_PROGRAM), name) == 0


def test_a_block_with_no_buffer_reads_zeros(least):
    use(None, "#version 150\nuniform B { vec4 v[1024]; }; void main() { gl_FragColor = v[1023] + vec4(0, 1, 0, 1); }")
    glRectf(0, 0, 8, 8)
    assert color_at(least, 4, 4) == GREEN


@pytest.mark.parametrize(
    "texel",
    ["texture2D(s[(i + n)], vec2(0))", "texture2D(s[i], texture2D(s[2 - i], vec2(0)).st)", "one(0., s[i])", "of(s, i)"],
)
def test_an_old_shader_chooses_a_sampler_without_an_extension(least, texel):
    white_textures(2)
    source = f"""uniform sampler2D s[3]; uniform int n;
    vec4 one(float at, in sampler2D chosen) {{ return texture2D(chosen, vec2(at)); }}
    vec4 of(sampler2D each[3], int i) {{ return texture2D(each[i], vec2(0)); }}
    void main() {{ for (int i = 0; i < 3; i++) gl_FragColor[i] = {texel}.r; }}"""
    glUniform1iv(glGetUniformLocation(use(None, source), "s"), 3, (5, 1, 6))
    glRectf(0, 0, 8, 8)
    assert color_at(least, 4, 4) == GREEN


def test_the_offset_of_a_filled_face_leaves_it_to_be_clipped(context):
    """The other face is outlined, so the layer's geometry shader adds the offset."""
    glPolygonMode(GL_BACK, GL_LINE)
    glEnable(GL_POLYGON_OFFSET_FILL)
    glPolygonOffset(0, 1)
    block(GL_QUADS, (0, 0, 0), (64, 0, 2), (64, 64, 2), (0, 64, 0))
    assert color_at(context, 30, 32) == WHITE and not lit(context)[:, 33:].any()


@pytest.mark.parametrize("side", [-1, 1])
def test_the_offset_of_a_filled_face_does_not_push_it_out_of_view(context, side):
    glMatrixMode(GL_PROJECTION)
    glLoadIdentity()
    glTranslatef(0, 0, side)
    glPolygonMode(GL_BACK, GL_LINE)
    glEnable(GL_POLYGON_OFFSET_FILL)
    glPolygonOffset(0, 100 * side)
    glRectf(-1, -1, 1, 1)
    assert lit(context).all()


def test_a_varying_may_share_its_declaration_with_the_clip_distances(context):
    vertex = """#version 130
    out float gl_ClipDistance[1], green;
    void main() { gl_Position = ftransform(); green = 1.0; gl_ClipDistance[0] = 32.0 - gl_Vertex.x; }"""
    use(vertex, "#version 130\nin float green; void main() { gl_FragColor = vec4(0, green, 0, 1); }")
    glEnable(GL_CLIP_PLANE0)
    glRectf(0, 0, SIZE, SIZE)
    assert color_at(context, 30, 32) == GREEN and not lit(context)[:, 33:].any()


def test_client_arrays_reach_the_driver_as_aligned_words(monkeypatch):
    """A GPU's driver converts doubles and odd strides on the CPU, for each draw."""
    pointers, address_of = [], EglHost.address_of

    class Pointers(DriverCalls):
        def _count(self, name, arguments):
            pointers.extend([arguments] * (name == "glVertexAttribPointer"))

    calls = Pointers()
    monkeypatch.setattr(EglHost, "address_of", lambda host, name: calls.stand_in(name, address_of(host, name)))
    with legacyarrays.headless(SIZE, SIZE):
        glEnableClientState(GL_VERTEX_ARRAY)
        glEnableClientState(GL_COLOR_ARRAY)
        for kind, letter in (GL_SHORT, "h"), (GL_DOUBLE, "d"):
            for static_count in 0, 3:
                glVertexPointerEXT(3, kind, 0, static_count, np.ones((3, 3), letter))
                glColorPointerEXT(3, GL_UNSIGNED_BYTE, 0, static_count, np.ones(10, "B")[1:])
                glDrawArrays(GL_TRIANGLES, 0, 3)
                glFinish()
    assert len(pointers) == 8
    assert all(kind != GL_DOUBLE and not (stride | (offset or 0)) % 4 for _, _, kind, _, stride, offset in pointers)
