"""What a context says that it is, and that it is all there."""

import numpy as np
import pytest

import legacyarrays
from legacyarrays import gl
from legacyarrays.errors import SetupError
from legacyarrays.gl import *
from legacyarrays.spec.registry import token_name, token_values
from support import raw, registry

VERSIONS = ["1.1", "1.2", "1.3", "1.4", "1.5", "2.0", "2.1", "3.0", "3.1", "3.2", "3.3"]


def extensions():
    return glGetString(GL_EXTENSIONS).decode().split()


def test_every_command_of_the_profile_and_of_each_extension_is_there(context):
    profile = registry.of_profile("command")
    assert len(profile) == 724
    wanted = profile | registry.of_extensions(extensions(), "command")
    assert sorted(name for name in wanted if not getattr(gl, name)) == []
    assert not glDispatchCompute


def answered(tokens):
    return {token for token in tokens if isinstance(raw.ask("glGetDoublev", token), list)}


def test_every_query_that_mesa_answers_is_answered(context, mesa):
    values = token_values()
    names = registry.of_profile("enum") | registry.of_extensions(extensions(), "enum")
    ours, theirs = mesa.results(answered, sorted({values[name] for name in names if values[name] < 2**31}))
    assert len(theirs) > 400
    assert sorted(map(token_name, theirs - ours)) == []


def test_the_default_is_the_compatibility_profile(context):
    assert glGetString(GL_VERSION) == b"3.3 legacyarrays" and glGetString(GL_SHADING_LANGUAGE_VERSION) == b"3.30"
    assert glGetIntegerv(GL_CONTEXT_PROFILE_MASK) == GL_CONTEXT_COMPATIBILITY_PROFILE_BIT
    assert glGetIntegerv(GL_CONTEXT_FLAGS) == 0
    with pytest.raises(GLError, match="none has the index"):
        glGetStringi(GL_EXTENSIONS, len(extensions()))


def test_limits_reach_what_the_specification_asks(context):
    least = {
        GL_MAX_TEXTURE_IMAGE_UNITS: 16, GL_MAX_GEOMETRY_TEXTURE_IMAGE_UNITS: 16, GL_MAX_VARYING_COMPONENTS: 60,
        GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS: 48, GL_MAX_VERTEX_UNIFORM_BLOCKS: 12, GL_MAX_COMBINED_UNIFORM_BLOCKS: 36,
        GL_MAX_UNIFORM_BUFFER_BINDINGS: 36, GL_MAX_COMBINED_FRAGMENT_UNIFORM_COMPONENTS: 12 * 4096 + 1024,
        GL_MAX_CLIP_DISTANCES: 8, GL_MAX_DRAW_BUFFERS: 8, GL_MAX_VERTEX_ATTRIBS: 16,
    }  # fmt: skip
    assert [name for name, value in least.items() if glGetIntegerv(name) < value] == []


def test_each_version_adds_extensions_at_the_end_of_the_list():
    listed = {}
    for version in VERSIONS:
        with legacyarrays.headless(4, 4, gl_version=version):
            assert glGetString(GL_VERSION).decode() == f"{version} legacyarrays"
            assert f"{glGetIntegerv(GL_MAJOR_VERSION)}.{glGetIntegerv(GL_MINOR_VERSION)}" == version
            listed[version] = extensions()
            one_by_one = [glGetStringi(GL_EXTENSIONS, at).decode() for at in range(glGetIntegerv(GL_NUM_EXTENSIONS))]
            assert one_by_one == listed[version]
    for older, newer in zip(listed.values(), list(listed.values())[1:], strict=False):
        assert newer[: len(older)] == older != newer
    assert len(" ".join(listed["1.1"])) < 1024 and len(" ".join(listed["1.5"])) < 2048
    firsts = {
        "ARB_multitexture": "1.2",
        "ARB_vertex_program": "1.4",
        "EXT_framebuffer_object": "1.5",
        "KHR_debug": "3.3",
    }
    assert {name: min(each for each in listed if f"GL_{name}" in listed[each]) for name in firsts} == firsts


def test_an_old_version_takes_no_command_away():
    with legacyarrays.headless(4, 4, gl_version=(1, 1)) as context:
        assert not glInitGl30VERSION()
        glClearBufferfv(GL_COLOR, 0, np.float32([0, 1, 0, 1]))
        assert (context.read_pixels() == (0, 255, 0, 255)).all()


def test_the_argument_comes_before_the_environment(monkeypatch):
    monkeypatch.setenv("LEGACYARRAYS_GL_VERSION", "2.1")
    with legacyarrays.headless(4, 4):
        assert glGetString(GL_SHADING_LANGUAGE_VERSION) == b"1.20"
    with legacyarrays.headless(4, 4, gl_version=3.0):
        assert glGetString(GL_SHADING_LANGUAGE_VERSION) == b"1.30"


@pytest.mark.parametrize("bad", ["1.0", "2.2", "4.0", "3", "new"])
def test_a_bad_version_is_refused_and_changes_nothing(context, monkeypatch, bad):
    with pytest.raises(ValueError, match=r"gl_version must be one of 1\.1, "):
        legacyarrays.headless(4, 4, gl_version=bad)
    monkeypatch.setenv("LEGACYARRAYS_GL_VERSION", bad)
    with pytest.raises(SetupError, match="LEGACYARRAYS_GL_VERSION must be"):
        legacyarrays.headless(4, 4)
    assert glGetIntegerv(GL_VIEWPORT)[2] == context.size[0]


def test_the_flag_reaches_a_script_and_its_toolkit(python):
    source = """
        from OpenGL.GL import *
        from OpenGL.GLUT import *
        glutInit(), glutInitContextVersion(3, 3), glutInitContextProfile(GLUT_COMPATIBILITY_PROFILE)
        glutInitContextFlags(GLUT_DEBUG), glutCreateWindow("")
        print(glGetString(GL_VERSION).decode(), glIsEnabled(GL_DEBUG_OUTPUT), glGetIntegerv(GL_CONTEXT_FLAGS))
    """
    command = ["-m", "legacyarrays", "run", "--headless", "--gl-version"]
    done = python(*command, "1.4", "program.py", source=source, LEGACYARRAYS_GL_VERSION="2.0")
    assert done.stdout == "1.4 legacyarrays 1 2\n"
    assert "--gl-version must be one of" in python(*command, "1.6", "program.py", status=2).stderr
