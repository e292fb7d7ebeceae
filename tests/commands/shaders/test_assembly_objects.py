"""Assembly programs as objects: names, queries and errors."""

import ctypes

import numpy as np
import pytest

from legacyarrays.gl import *
from support.assembly import FRAGMENT, INVARIANT, VERTEX, load, use, whole
from support.programs import error_of, square
from support.scenes import BLUE, color_at, raises

ASCII = GL_PROGRAM_FORMAT_ASCII_ARB
PAINT = "MOV result.color, {0, 0, 1, 1};"


def ask(target, name):
    return int(glGetProgramivARB(target, name))


def names_and_errors():
    first, second = (int(name) for name in glGenProgramsARB(2))
    seen = [first != second, bool(glIsProgramARB(first))]
    glBindProgramARB(VERTEX, first)
    seen += [bool(glIsProgramARB(first)), ask(VERTEX, GL_PROGRAM_BINDING_ARB) == first]
    seen += [ask(VERTEX, GL_PROGRAM_LENGTH_ARB), ask(VERTEX, GL_PROGRAM_FORMAT_ARB)]
    text = whole(VERTEX, "").encode()
    for call in (
        (glBindProgramARB, FRAGMENT, first),
        (glProgramStringARB, GL_TEXTURE_2D, ASCII, len(text), text),
        (glProgramStringARB, VERTEX, GL_RGB, len(text), text),
        (glProgramStringARB, FRAGMENT, ASCII, len(text), text),
        (glProgramStringARB, VERTEX, ASCII, len(text) - 1, text),
        (glGetProgramivARB, VERTEX, GL_PROGRAM_TEX_INDIRECTIONS_ARB),
        (glGetProgramivARB, GL_TEXTURE_2D, GL_PROGRAM_LENGTH_ARB),
        (glDeleteProgramsARB, -1, [first]),
        (glDeleteProgramsARB, 3, [0, first, 999]),
    ):
        seen.append(error_of(*call))
    return [*seen, bool(glIsProgramARB(first)), ask(VERTEX, GL_PROGRAM_BINDING_ARB)]


def test_names_and_errors(mesa):
    ours, reference = mesa.results(names_and_errors)
    assert ours == reference


def forms_of_pyopengl():
    body = INVARIANT + "MOV result.color, program.env[1];"
    name, text = use(VERTEX, body), ctypes.create_string_buffer(b"?" * 100)
    glGetProgramStringARB(VERTEX, GL_PROGRAM_STRING_ARB, text)
    glProgramEnvParameter4dvARB(VERTEX, 1, [1, 2, 3, 4])
    glProgramLocalParameter4fvARB(VERTEX, 1, (5, 6, 7, 8))
    answers = [
        name,
        glGenProgramsARB(3),
        glGetProgramivARB(VERTEX, GL_PROGRAM_LENGTH_ARB),
        glGetProgramEnvParameterfvARB(VERTEX, 1),
        glGetProgramLocalParameterdvARB(VERTEX, 1),
        glGetIntegerv(GL_PROGRAM_ERROR_POSITION_ARB),
    ]
    return text.value, [(type(each), np.asarray(each).dtype, np.asarray(each).tolist()) for each in answers]


def test_forms_of_pyopengl(mesa):
    ours, reference = mesa.results(forms_of_pyopengl)
    assert ours == reference


def test_counts_and_limits(context):
    use(FRAGMENT, "TEMP t, u; TEX t, fragment.color, texture, 2D; KIL t; ADD result.color, fragment.texcoord, 2;")
    counts = {
        "INSTRUCTIONS": 3, "ALU_INSTRUCTIONS": 1, "TEX_INSTRUCTIONS": 2, "TEX_INDIRECTIONS": 2, "TEMPORARIES": 2,
        "PARAMETERS": 1, "ATTRIBS": 2, "ADDRESS_REGISTERS": 0,
    }  # fmt: skip
    for name, count in counts.items():
        for token in f"PROGRAM_{name}_ARB", f"PROGRAM_NATIVE_{name}_ARB":
            assert count == ask(FRAGMENT, globals()[f"GL_{token}"]) <= ask(FRAGMENT, globals()[f"GL_MAX_{token}"])
    assert ask(FRAGMENT, GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB) == 1
    assert ask(VERTEX, GL_MAX_PROGRAM_LOCAL_PARAMETERS_ARB) == ask(VERTEX, GL_MAX_PROGRAM_ENV_PARAMETERS_ARB) == 1024
    assert ask(VERTEX, GL_MAX_PROGRAM_PARAMETERS_ARB) == min(1024, glGetIntegerv(GL_MAX_VERTEX_UNIFORM_COMPONENTS) // 4)
    assert glGetIntegerv(GL_MAX_PROGRAM_MATRICES_ARB) == 8
    glMatrixMode(GL_MATRIX7_ARB)
    for _ in range(glGetIntegerv(GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB) - 1):
        glPushMatrix()
    with raises(GL_STACK_OVERFLOW):
        glPushMatrix()


def test_a_refused_text_says_why_and_changes_nothing(context):
    assert (glGetIntegerv(GL_PROGRAM_ERROR_POSITION_ARB), glGetString(GL_PROGRAM_ERROR_STRING_ARB)) == (-1, b"")
    use(FRAGMENT, PAINT)
    message = "line 2, column 19: 'red' has not been declared"
    with raises(GL_INVALID_OPERATION, message):
        load(FRAGMENT, "MOV result.color, red;")
    assert glGetIntegerv(GL_PROGRAM_ERROR_POSITION_ARB) == 29
    assert glGetString(GL_PROGRAM_ERROR_STRING_ARB) == message.encode()
    assert ask(FRAGMENT, GL_PROGRAM_LENGTH_ARB) == len(whole(FRAGMENT, PAINT))
    square()
    assert color_at(context, 30, 30) == BLUE
    load(FRAGMENT, PAINT)
    assert (glGetIntegerv(GL_PROGRAM_ERROR_POSITION_ARB), glGetString(GL_PROGRAM_ERROR_STRING_ARB)) == (-1, b"")


@pytest.mark.parametrize("target", [VERTEX, FRAGMENT])
def test_an_empty_program_cannot_draw(context, target):
    glEnable(target)
    with raises(GL_INVALID_OPERATION):
        glRectf(0, 0, 9, 9)


def test_lengths_are_checked(context):
    text = whole(FRAGMENT, PAINT)
    glProgramStringARB(FRAGMENT, ASCII, len(text), text)
    with raises(GL_INVALID_OPERATION, "but the call needs 999"):
        glProgramStringARB(FRAGMENT, ASCII, 999, text.encode())
    with raises(GL_INVALID_VALUE):
        glProgramStringARB(FRAGMENT, ASCII, -1, text.encode())
    with raises(GL_OUT_OF_MEMORY, "the limit is 1048576"):
        glProgramStringARB(FRAGMENT, ASCII, 2**20 + 1, text.encode() + bytes(2**20))
    with raises(GL_INVALID_OPERATION, f"but the call needs {len(text)}"):
        glGetProgramStringARB(FRAGMENT, GL_PROGRAM_STRING_ARB, bytearray(5))
    with raises(GL_INVALID_OPERATION, "but the call needs"):
        glDeleteProgramsARB(2, [1])


def test_the_translator_loads_only_when_it_is_needed(python):
    source = """
        import sys, legacyarrays
        legacyarrays.headless(8, 8)
        assert "legacyarrays.commands.shaders.assembly" in sys.modules
        assert "legacyarrays.assembly.parser" not in sys.modules
    """
    python(source=source)
