"""Goes past each limit that docs/limits.md states, with little memory to spare, and prints what was refused."""

import numpy as np

import legacyarrays
from legacyarrays.gl import *
from legacyarrays.glu import *
from legacyarrays.glut import *
from robustness import situations
from robustness.capped import cap_memory
from support.scenes import SIZE, check_driver, raises

RGBA = (GL_RGBA, GL_UNSIGNED_BYTE)
HUGE = 2**31 - 1


def buffer(size):
    glBindBuffer(GL_ARRAY_BUFFER, 1)
    glBufferData(GL_ARRAY_BUFFER, size, None, GL_STATIC_DRAW)


def renderbuffer(side):
    glBindRenderbuffer(GL_RENDERBUFFER, 1)
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32F, side, side)


def storage(side):
    glBindTexture(GL_TEXTURE_2D_ARRAY, 1)
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, side, side, 256)


def evaluated(side):
    glEnable(GL_MAP2_VERTEX_3)
    glMapGrid2f(side, 0, 1, side, 0, 1)
    glEvalMesh2(GL_FILL, 0, side, 0, side)


def shader(size):
    glShaderSource(glCreateShader(GL_VERTEX_SHADER), " " * size)


# The error, a part of its message, and the call.
REFUSALS = [
    (GL_OUT_OF_MEMORY, 2**26, glDrawArrays, GL_POINTS, 0, 2**26 + 1),
    (GL_OUT_OF_MEMORY, 2**26, glDrawElements, GL_QUADS, HUGE, GL_UNSIGNED_BYTE, b"1234"),
    (GL_OUT_OF_MEMORY, 2**30, glDrawArraysInstanced, GL_POINTS, 0, 2, 2**29 + 1),
    (GL_OUT_OF_MEMORY, 2**30, storage, 2048),
    (GL_OUT_OF_MEMORY, 2**30, glTexImage2DMultisample, GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 16384, 8192, True),
    (GL_INVALID_VALUE, 84, glBindBufferBase, GL_UNIFORM_BUFFER, 84, 0),
    (GL_INVALID_VALUE, 4, glBindBufferBase, GL_TRANSFORM_FEEDBACK_BUFFER, 4, 0),
    (GL_INVALID_VALUE, 1024, glProgramEnvParameter4fARB, GL_VERTEX_PROGRAM_ARB, 1024, 0, 0, 0, 0),
    (GL_INVALID_VALUE, "limit", glTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 2**20, 1, 0, *RGBA, None),
    (GL_OUT_OF_MEMORY, 2**30, glTexImage3D, GL_TEXTURE_3D, 0, GL_RGBA, 2048, 2048, 2048, 0, *RGBA, None),
    (GL_OUT_OF_MEMORY, 2**30, glReadPixels, 0, 0, HUGE, HUGE, *RGBA),
    (GL_OUT_OF_MEMORY, 2**30, glDrawPixels, HUGE, HUGE, *RGBA, b"1234"),
    (GL_OUT_OF_MEMORY, 2**30, glBitmap, HUGE, HUGE, 0, 0, 0, 0, b"1234"),
    (GL_OUT_OF_MEMORY, 2**30, buffer, 2**30 + 1),
    (GL_OUT_OF_MEMORY, 2**30, glNewObjectBufferATI, HUGE, None, GL_STATIC_ATI),
    (GL_OUT_OF_MEMORY, 2**30, renderbuffer, 16384),
    (GL_OUT_OF_MEMORY, 2**20, glGenLists, HUGE),
    (GL_OUT_OF_MEMORY, 2**20, glGenTextures, 2**20 + 1),
    (GL_OUT_OF_MEMORY, 2**20, evaluated, HUGE),
    (GL_OUT_OF_MEMORY, 2**20, shader, 2**20 + 1),
    (GL_OUT_OF_MEMORY, 2**23, glutSolidSphere, 1, HUGE, HUGE),
    (GL_INVALID_VALUE, 30, glMap1f, GL_MAP1_VERTEX_3, 0, 1, np.zeros((31, 3))),
    (GL_INVALID_VALUE, 256, glPixelMapfv, GL_PIXEL_MAP_R_TO_R, 257, np.zeros(257, "f")),
]
# The matrix mode, the call that pushes and its arguments, and the pushes that fit.
STACKS = [
    (GL_MODELVIEW, [glPushMatrix], glPopMatrix, 63),
    (GL_PROJECTION, [glPushMatrix], glPopMatrix, 31),
    (GL_TEXTURE, [glPushMatrix], glPopMatrix, 9),
    (GL_MODELVIEW, [glPushAttrib, GL_ALL_ATTRIB_BITS], glPopAttrib, 16),
    (GL_MODELVIEW, [glPushClientAttrib, GL_CLIENT_ALL_ATTRIB_BITS], glPopClientAttrib, 16),
]


def fill_stacks():
    for mode, (push, *arguments), pop, room in STACKS:
        glMatrixMode(mode)
        for _ in range(room):
            push(*arguments)
        with raises(GL_STACK_OVERFLOW):
            push(*arguments)
        for _ in range(room):
            pop()


def call_lists_without_end():
    for name, called in (1, (1, 1)), (2, (3, 3, 3)), (3, (2, 1, 2)):
        glNewList(name, GL_COMPILE)
        glCallLists(bytes(called))
        glEndList()
    glCallLists(b"\1\2\3")
    glDeleteLists(1, HUGE)


def smaller_limit(function):
    """The refusal that comes first on a driver whose own limits are smaller than llvmpipe's."""
    if function is glBindBufferBase:
        bindings = glGetIntegerv(GL_MAX_UNIFORM_BUFFER_BINDINGS)
        return bindings < 84 and (GL_INVALID_VALUE, f"{bindings}|4")
    if function is glTexImage2DMultisample and glGetIntegerv(GL_MAX_COLOR_TEXTURE_SAMPLES) < 4:
        return GL_INVALID_OPERATION, "samples"
    is_image = function in (storage, renderbuffer, glTexImage2DMultisample, glTexImage3D)
    return is_image and glGetIntegerv(GL_MAX_TEXTURE_SIZE) < 16384 and (GL_INVALID_VALUE, None)


def main():
    with legacyarrays.headless(SIZE, SIZE) as context:
        situations.check_known_scene(context, color_index=False)
        cap_memory(2**27)
        for code, message, function, *arguments in REFUSALS:
            with raises(*(smaller_limit(function) or (code, str(message)))):
                function(*arguments)
        fill_stacks()
        call_lists_without_end()
        gluSphere(gluNewQuadric(), 1, HUGE, HUGE)
        glCopyPixels(0, 0, HUGE, HUGE, GL_COLOR)
        situations.check_known_scene(context, color_index=False)
        check_driver(context)
    print(f"{len(REFUSALS)} refused")


if __name__ == "__main__":
    main()
