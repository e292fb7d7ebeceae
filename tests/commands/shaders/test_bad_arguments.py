"""Calls with arguments chosen at random end in a GL error or in nothing, and never upset the driver."""

import contextlib
import random

import numpy as np
import pytest

from legacyarrays.commands import COMMANDS
from legacyarrays.errors import GLError
from legacyarrays.geometry.memory import NULL, Memory
from legacyarrays.gl import *
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import prototype
from support.programs import use

FAMILIES = ("Shader", "Program", "Uniform", "VertexAttrib", "buffer", "VertexArray", "Mipmap", "DrawBuffer", "Active")
NAMES = [name for name in sorted(COMMANDS) if any(each in name for each in FAMILIES) and name[-1].islower()]
NAMES += expand("gl{Bind,Delete}Texture{,s} glClear glRectf glReadBuffer")
NAMES = [name for name in NAMES if name in COMMANDS]
NAMES += [name for name in NAMES if "buffer" in name] * 4
NUMBERS = [0, 0, 1, 1, 1, 2, 2, 3, 4, 8, 2**31 - 1]
TOKENS = {
    "target": [GL_FRAMEBUFFER, GL_READ_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER, GL_RENDERBUFFER, GL_TEXTURE_2D],
    "attachment": [GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_DEPTH_ATTACHMENT, GL_DEPTH_STENCIL_ATTACHMENT],
    "renderbuffertarget": [GL_RENDERBUFFER],
    "textarget": [GL_TEXTURE_2D, GL_TEXTURE_3D],
    "internalformat": [GL_RGBA8, GL_RGB16F, GL_DEPTH24_STENCIL8, GL_DEPTH_COMPONENT16, GL_STENCIL_INDEX8, GL_ALPHA],
    "mask": [GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT],
    "filter": [GL_NEAREST, GL_LINEAR],
    "type": [GL_FLOAT, GL_VERTEX_SHADER],
    "pname": [GL_CURRENT_VERTEX_ATTRIB, GL_LINK_STATUS, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME],
    "buf": [GL_NONE, GL_BACK, GL_COLOR_ATTACHMENT1],
}


def argument(choice, parameter):
    if parameter.pointer:
        values = np.array(choice.choices(NUMBERS, k=choice.randrange(20)), np.int64).astype(parameter.letter or "B")
        return choice.choice([NULL, *[Memory(values, values.dtype)] * 4])
    if parameter.letter in "fd":
        return choice.choice([0.0, 1.5, -1e30, float("nan")])
    numbers = TOKENS.get(parameter.name, NUMBERS + [-1] * (parameter.letter == "i"))
    return choice.choice(numbers) % 128 if parameter.letter in "bBhH" else choice.choice(numbers)


@pytest.mark.parametrize("seed", range(3))
def test_random_calls(context, seed):
    choice, gl, succeeded = random.Random(seed), context._machine, 0
    use(None, "uniform vec2 a[3]; uniform mat2 b; void main() { gl_FragColor = vec4(b * a[2], a[0]); }")
    for name in choice.choices(NAMES, k=6000):
        command, parameters = COMMANDS[name], prototype(name).parameters
        arguments = [argument(choice, each) for each in (parameters[:-1] if command.answers else parameters)]
        with contextlib.suppress(GLError):
            gl.call(command, arguments)
            succeeded += 1
            gl.flush()
            assert gl.renderer.driver.glGetError() == GL_NO_ERROR, (name, arguments)
    assert succeeded > 500
