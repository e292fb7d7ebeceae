"""Builds shader programs, on the layer or on Mesa."""

from legacyarrays.gl import *

PLAIN_VERTEX = "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }"


def shader(stage, source):
    name = glCreateShader(stage)
    glShaderSource(name, source)
    glCompileShader(name)
    return name


def link(vertex=None, fragment=None, geometry=None, **attributes):
    """A stage may have a list of sources."""
    program = glCreateProgram()
    for stage, sources in (GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, fragment), (GL_GEOMETRY_SHADER, geometry):
        for source in [sources] if isinstance(sources, str) else sources or []:
            name = shader(stage, source)
            assert glGetShaderiv(name, GL_COMPILE_STATUS), glGetShaderInfoLog(name)
            glAttachShader(program, name)
    for name, index in attributes.items():
        glBindAttribLocation(program, index, name)
    glLinkProgram(program)
    return program


def use(*sources, **more):
    program = link(*sources, **more)
    assert glGetProgramiv(program, GL_LINK_STATUS), glGetProgramInfoLog(program)
    glUseProgram(program)
    return program


def square(low=8, high=56):
    """Two triangles, with every built-in attribute changing from corner to corner."""
    glBegin(GL_TRIANGLES)
    for s, t in (0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1):
        glColor4f(s, t, 0.5, 0.2 + 0.7 * s)
        glSecondaryColor3f(0.1, 0.3 * s, 0.4 * t)
        glNormal3f(s - 0.5, t - 0.5, 1)
        glFogCoordf(0.3 * s + 0.5 * t)
        glTexCoord2f(s, t)
        glMultiTexCoord2f(GL_TEXTURE3, t, 1 - s)
        glVertex3f((low, high)[s], (low, high)[t], -0.5 * s)
    glEnd()


def error_of(function, *arguments):
    try:
        function(*arguments)
    except Exception as error:
        return int(error.err)
    return int(glGetError())
