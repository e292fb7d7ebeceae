"""Contexts that share objects."""

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import Scene, Sheet
from legacyarrays.gl import *


@Scene
def shared_objects(sheet: Sheet) -> None:
    """Neither context flushes. Drivers do so when another becomes current, and old programs rely on that."""
    with sheet.sharing_context():
        name, buffer = texture([ORANGE]), new_buffer(GL_ARRAY_BUFFER, corners())
        program = use(fragment="void main() { gl_FragColor = vec4(0, 1, 0, 1); }")
        glNewList(square := glGenLists(1), GL_COMPILE)
        glRectf(1, 1, 15, 15)
        glEndList()
    sheet.cell("a display list", WHITE)
    glCallList(square)
    glBindBuffer(GL_ARRAY_BUFFER, buffer)
    glVertexPointer(2, GL_FLOAT, 0, None)
    glEnableClientState(GL_VERTEX_ARRAY)
    sheet.cell("a buffer", WHITE)
    glDrawArrays(GL_QUADS, 0, 4)
    glBindTexture(GL_TEXTURE_2D, name)
    glEnable(GL_TEXTURE_2D)
    sheet.swatch("a texture", ORANGE)
    glFinish()

    with sheet.sharing_context():
        glBindTexture(GL_TEXTURE_2D, name)
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_FLOAT, floats(CYAN))
    glBindTexture(GL_TEXTURE_2D, name)
    sheet.swatch("the texture, changed by another context", CYAN)
    glUseProgram(program)
    sheet.swatch("a program", GREEN)
