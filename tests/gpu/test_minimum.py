"""support.minimum must notice what it is there to notice."""

import os

import pytest

from legacyarrays.gl import *
from legacyarrays.gpu.programs import linking
from support import minimum
from support.programs import use
from support.scenes import block, lit

HEAD = "#version 330\n"
VERTEX = "void main() { gl_Position = vec4(1); }"
FRAGMENT = "out vec4 color; void main() { color = vec4(1); }"


def fragment(declarations, value):
    return VERTEX, f"{declarations} out vec4 color; void main() {{ color = {value}; }}"


def numbered(text, count, separator=" "):
    return separator.join(text.replace("#", str(number)) for number in range(count))


# For each limit: the most that fits, and the shaders for an amount.
SHADERS = {
    "FRAGMENT_UNIFORM_COMPONENTS": (256, lambda n: fragment(f"uniform vec4 v[{n}];", "v[int(gl_FragCoord.x)]")),
    "UNIFORM_BLOCK_SIZE": (1024, lambda n: fragment(f"uniform B {{ vec4 v[{n}]; }};", "v[int(gl_FragCoord.x)]")),
    "FRAGMENT_UNIFORM_BLOCKS": (
        12,
        lambda n: fragment(numbered("uniform B# { vec4 v#; };", n), numbered("v#", n, "+")),
    ),
    "TEXTURE_IMAGE_UNITS": (
        16,
        lambda n: fragment(numbered("uniform sampler1D s#;", n), numbered("texture(s#, 0.0)", n, "+")),
    ),
    "VERTEX_OUTPUT_COMPONENTS": (
        15,
        lambda n: (f"out vec4 v[{n}]; {VERTEX}", fragment(f"in vec4 v[{n}];", numbered("v[#]", n, "+"))[1]),
    ),
    "GEOMETRY_TOTAL_OUTPUT_COMPONENTS": (
        128,
        lambda n: (
            VERTEX,
            FRAGMENT,
            f"layout(points) in; layout(points, max_vertices = {n}) out; out vec4 v;"
            "void main() { gl_Position = v = vec4(1); EmitVertex(); }",
        ),
    ),
}


def link(context, texts):
    stages = GL_VERTEX_SHADER, GL_FRAGMENT_SHADER, GL_GEOMETRY_SHADER
    sources = [(stage, HEAD + text) for stage, text in zip(stages, texts, strict=False)]
    return linking.link(context._machine.renderer.driver, sources, {})


@pytest.mark.parametrize("limit", SHADERS)
def test_a_program_links_up_to_a_limit(least, limit):
    most, shaders = SHADERS[limit]
    link(least, shaders(most))
    with pytest.raises(linking.BuildError, match=limit):
        link(least, shaders(most + 1))


def test_there_is_no_extension(least):
    assert not least._machine.renderer.driver.extensions
    with pytest.raises(linking.BuildError, match="draw_parameters"):
        link(least, ["#extension GL_ARB_shader_draw_parameters : require\n" + VERTEX, FRAGMENT])


def test_a_point_is_no_larger_than_the_limit(least):
    glPointParameterf(GL_POINT_SIZE_MAX, 200)
    glPointSize(200)
    block(GL_POINTS, (8, 32))
    assert lit(least)[32].sum() == 8 + minimum.driver.LARGEST_POINT // 2


@pytest.mark.parametrize(
    ("breach", "function", "arguments"),
    [
        ("glClipControl is no function", "glClipControl", (GL_LOWER_LEFT, 0x935E)),
        ("width is 1025", "glTexImage2D", (GL_TEXTURE_2D, 0, GL_RGBA, 1025, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)),
        ("height is 1025", "glRenderbufferStorageMultisample", (GL_RENDERBUFFER, 0, GL_RGBA8, 1, 1025)),
        ("unit is 48", "glBindSampler", (48, 0)),
        ("binding is 36", "glBindBufferBase", (GL_UNIFORM_BUFFER, 36, 0)),
        ("multiple of 256", "glBindBufferRange", (GL_UNIFORM_BUFFER, 9, 0, 64, 64)),
        ("line width is 2", "glLineWidth", (2,)),
        ("no program", "glDrawArrays", (GL_POINTS, 0, 0)),
    ],
)
def test_a_call_past_a_limit_is_logged(least, breach, function, arguments):
    driver = least._machine.renderer.driver
    getattr(driver, function)(*arguments)
    driver.glGetError()
    assert breach in " ".join(minimum.take_breaches())


@pytest.mark.parametrize(("breach", "keeps_buffer"), [("has no buffer", False), ("smaller than its block", True)])
def test_a_block_without_its_bytes_is_logged(least, breach, keeps_buffer):
    glRectf(0, 0, 1, 1)
    glFinish()
    driver = least._machine.renderer.driver
    buffer = keeps_buffer * driver.integer(GL_UNIFORM_BUFFER_BINDING)
    driver.glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, 0, 16)
    driver.glDrawArrays(GL_POINTS, 0, 0)
    assert breach in " ".join(minimum.take_breaches())


def sample_what_is_attached():
    glBindTexture(GL_TEXTURE_2D, 1)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, None)
    glBindFramebuffer(GL_FRAMEBUFFER, glGenFramebuffers(1))
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0)
    glEnable(GL_TEXTURE_2D)


@pytest.mark.parametrize(
    ("breach", "mistake"),
    [
        ("sampled while it is attached", sample_what_is_attached),
        (
            "samplers of two types",
            lambda: use(
                None,
                HEAD + fragment("uniform sampler1D a; uniform isampler1D b;", "texture(a, 0.) + texture(b, 0.)")[1],
            ),
        ),
    ],
)
def test_a_draw_with_undefined_results_is_logged(least, breach, mistake):
    mistake()
    glRectf(0, 0, 1, 1)
    glFinish()
    assert breach in " ".join(minimum.take_breaches())


def test_a_started_process_has_the_limits_of_this_one(context, python):
    source = """
        import legacyarrays
        from legacyarrays.gl import *
        with legacyarrays.headless(1, 1):
            print(glGetIntegerv(GL_MAX_TEXTURE_SIZE))
    """
    largest = int(python("-I", "program.py", source=source).stdout)
    assert largest == glGetIntegerv(GL_MAX_TEXTURE_SIZE)
    assert largest == 1024 or os.environ.get("TEST_PLATFORM") != "minimum"
