"""Programs' own GLSL, which the layer translates and joins to the fixed function."""

import numpy as np

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import WHOLE, Scene, Sheet
from legacyarrays.gl import *


@Scene
def glsl_110(sheet: Sheet) -> None:
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (1, 0.6, 1, 1))
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (1, 1, 0.4, 1))
    texture([BLUE, (1, 1, 0.5)])
    glTexCoord2f(0.75, 0.5)
    vertex = """
        void main() {
            gl_Position = ftransform();
            gl_FrontColor = gl_FrontLightProduct[1].diffuse * (gl_NormalMatrix * gl_Normal).z;
            gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0;
        }"""
    fragment = """
        uniform sampler2D picture;
        void main() { gl_FragColor = gl_Color * texture2D(picture, gl_TexCoord[0].st); }"""
    use(vertex, fragment)
    sheet.swatch("both stages, with built-in state", ORANGE)
    use(vertex)
    sheet.swatch("a vertex shader alone", ORANGE)
    use(fragment=fragment)
    glColor3f(1, 0.6, 0.4)
    sheet.swatch("a fragment shader alone", ORANGE)


@Scene
def glsl_120(sheet: Sheet) -> None:
    """The fixed function's alpha test, clip planes and wide lines act around the shaders."""
    program = use(
        """#version 120
        uniform mat2x3 tints = mat2x3(1, 0, 0, 0, 0.6, 0.2);
        centroid varying vec3 tint;
        void main() { gl_Position = ftransform(); gl_ClipVertex = gl_Vertex; tint = tints * vec2(1); }""",
        """#version 120
        uniform float alphas[2];
        centroid varying vec3 tint;
        void main() { gl_FragColor = vec4(tint, alphas[1]); }""",
    )
    glEnable(GL_ALPHA_TEST)
    glAlphaFunc(GL_GREATER, 0.5)
    sheet.swatch("the alpha test fails", BLACK)
    glUniform1fv(glGetUniformLocation(program, "alphas"), 2, floats(0, 1))
    sheet.swatch("the alpha test passes", ORANGE)
    glClipPlane(GL_CLIP_PLANE0, (1, 0, 0, -5))
    glEnable(GL_CLIP_PLANE0)
    sheet.swatch("inside a clip plane", ORANGE)
    sheet.pixel("outside a clip plane", 2, 8, BLACK)
    glLineWidth(5)
    sheet.cell("a wide line", ORANGE)
    block(GL_LINES, (1, 7.5), (15, 7.5))


@Scene
def uniform_initializers(sheet: Sheet) -> None:
    """An initializer counts even if it stands only in a stage that does not use the uniform."""
    use(
        "#version 120\nuniform vec4 tint = vec4(1, 0.6, 0.2, 1); void main() { gl_Position = ftransform(); }",
        "#version 120\nuniform vec4 tint; void main() { gl_FragColor = tint; }",
    )
    sheet.swatch("the other stage's initializer", ORANGE)


@Scene
def glsl_130(sheet: Sheet) -> None:
    new_texture()
    texels = np.array([(0, 0, 0, 0), (5, 3, 1, 0)], np.uint8)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8UI, 2, 1, 0, GL_RGBA_INTEGER, GL_UNSIGNED_BYTE, texels)
    use(
        """#version 130
        flat out int number;
        void main() { gl_Position = ftransform(); number = gl_VertexID; gl_ClipDistance[0] = gl_Vertex.x - 5.0; }""",
        """#version 130
        flat in int number; uniform usampler2D table; out vec4 color;
        void main() { color = vec4(texelFetch(table, ivec2(number == 7, 0), 0)) / 5.0; }""",
    )
    glEnable(GL_CLIP_DISTANCE0)
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, np.concatenate([corners()] * 2))
    sheet.cell("an integer texel, chosen by gl_VertexID", ORANGE)
    sheet.pixel("a negative gl_ClipDistance", 2, 8, BLACK)
    glDrawArrays(GL_QUADS, 4, 4)


@Scene
def glsl_140(sheet: Sheet) -> None:
    program = use(
        """#version 140
        in vec2 position; uniform samplerBuffer steps;
        void main() { gl_Position = vec4((position + texelFetch(steps, gl_InstanceID).xy) / 32.0 - 1.0, 0, 1); }""",
        """#version 140
        layout(std140) uniform Paint { float gain; vec3 tint; }; out vec4 color;
        void main() { color = vec4(gain * tint, 1); }""",
    )
    glUniformBlockBinding(program, glGetUniformBlockIndex(program, "Paint"), 3)
    glBindBufferBase(GL_UNIFORM_BUFFER, 3, new_buffer(GL_UNIFORM_BUFFER, floats(0.2, 0, 0, 0, 5, 3, 1, 0)))
    glBindTexture(GL_TEXTURE_BUFFER, glGenTextures(1))
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RG32F, new_buffer(GL_TEXTURE_BUFFER, floats((0, 0), (32, 16))))
    new_buffer(GL_ARRAY_BUFFER, corners())
    glVertexAttribPointer(location := glGetAttribLocation(program, "position"), 2, GL_FLOAT, False, 0, None)
    glEnableVertexAttribArray(location)
    glDrawArraysInstanced(GL_TRIANGLE_FAN, 0, 4, 2)
    sheet.pixel("a colour from a uniform block", 8, 8, ORANGE)
    sheet.pixel("an instance that a buffer texture places", 40, 24, ORANGE)


@Scene
def geometry_shader(sheet: Sheet) -> None:
    """It makes a square of a point, and the fixed function textures that."""
    texture([BLUE, (1, 0.6, 1)])
    use(
        "#version 150 compatibility\nvoid main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }",
        geometry="""#version 150 compatibility
        layout(points) in; layout(triangle_strip, max_vertices = 4) out;
        void main() {
            for (int i = 0; i < 4; i++) {
                gl_Position = gl_in[0].gl_Position + vec4(i & 1, i >> 1, 0, 0);
                gl_FrontColor = gl_in[0].gl_FrontColor;
                gl_TexCoord[0] = vec4(0.75, 0.5, 0, 1);
                EmitVertex();
            }
        }""",
    )
    glColor3f(1, 1, 0.2)
    block(GL_POINTS, (16, 16))
    sheet.count("the square", WHOLE, ORANGE, 32 * 32)


@Scene
def geometry_clip_distances(sheet: Sheet) -> None:
    use(
        """#version 150 compatibility
        out gl_PerVertex { vec4 gl_Position; float gl_ClipDistance[2]; };
        void main() { gl_Position = ftransform(); gl_ClipDistance = float[](gl_Vertex.x - 20, 40 - gl_Vertex.y); }""",
        geometry="""#version 150 compatibility
        layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;
        in gl_PerVertex { vec4 gl_Position; float gl_ClipDistance[2]; } gl_in[];
        out float gl_ClipDistance[2];
        void main() {
            for (int i = 0; i < 3; i++) {
                for (int n = 0; n < 2; n++) gl_ClipDistance[1 - n] = gl_in[i].gl_ClipDistance[n];
                gl_Position = gl_in[i].gl_Position;
                gl_FrontColor = vec4(1);
                EmitVertex();
            }
        }""",
    )
    glEnable(GL_CLIP_DISTANCE0)
    block(GL_TRIANGLE_FAN, *corners(8, 56))
    sheet.pixel("inside both distances", 32, 24, WHITE)
    sheet.pixel("outside the distance that is enabled", 32, 48, BLACK)
    sheet.pixel("outside the distance that is not", 12, 24, WHITE)


@Scene
def glsl_330(sheet: Sheet) -> None:
    """Blocks of varyings, under states that put the layer's own code around them."""
    use(
        """#version 330 compatibility
        out Data { flat int numbers[2]; vec3 tint; } data;
        void main() { gl_Position = ftransform(); data.numbers = int[](0, 5); data.tint = gl_Normal; }""",
        """#version 330 compatibility
        in Data { flat int numbers[2]; vec3 tint; };
        layout(location = 0) out vec4 colors[2];
        void main() { colors[0] = colors[1] = vec4(tint / numbers[1], 1); }""",
    )
    glNormal3f(5, 3, 1)
    sheet.swatch("a polygon", ORANGE)
    glEnable(GL_ALPHA_TEST)
    glAlphaFunc(GL_GREATER, 0.5)
    sheet.swatch("with the alpha test", ORANGE)
    glPointSize(5)
    sheet.cell("a point", ORANGE)
    block(GL_POINTS, (8.5, 8.5))
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    sheet.next_cell()
    block(GL_TRIANGLES, (1.5, 3.5), (14.5, 3.5), (8.5, 14.5))
    sheet.count("the lower edge of an outline", (5, 0, 11, 6), ORANGE, 6)
