"""Each name in LEGACYARRAYS_DISABLE turns its path off, and the picture stays as it was."""

import numpy as np
import pytest

import legacyarrays
from legacyarrays.errors import SetupError
from legacyarrays.gl import *
from legacyarrays.hosts.egl import EglHost
from legacyarrays.spec.switches import SWITCHES, VARIABLE
from support.driver_calls import DRAWS, DriverCalls
from support.scenes import SIZE, block, check_driver, floats, pixel_projection, raises

QUAD = floats((0, 0), (3, 0), (3, 3), (0, 3))


def placed(draw):
    for number in range(8):
        glLoadIdentity()
        glTranslatef(8 * number, number, 0)
        glColor3f(number / 8, 1, 0)
        draw(number)


def lists(count):
    for name in range(1, count + 1):
        glNewList(name, GL_COMPILE)
        block(GL_QUADS, *np.tile(QUAD + name, (4, 1)))
        glEndList()


def one_mesh():
    lists(1)
    placed(lambda _: glCallList(1))


def two_meshes():
    lists(2)
    placed(lambda number: glCallList(1 + number % 2))


def ranges():
    lists(3)
    glCallLists([1, 2, 3, 2, 1])


def blocks():
    placed(lambda number: block(GL_QUADS, *QUAD + number % 3))


def text():
    glRasterPos2f(3, 3)
    for _ in range(4):
        glBitmap(8, 1, 0, 0, 8, 0, b"\x55\0\0\0")


def texels():
    glEnable(GL_TEXTURE_2D)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, bytes(4))
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_BYTE, b"\x80\0\0\0")
    glRectf(0, 0, 9, 9)


def long_draw():
    glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, np.tile(QUAD, (8000, 1)))
    glDrawArrays(GL_QUADS, 0, 32000)


def calls_of(*names):
    return lambda calls, stats: sum(count for name, count in calls.items() if name.startswith(names))


def fewer(measure):
    return lambda calls, stats: -measure(calls, stats)


# A scene that takes the path, and a measure that is higher while it does.
PATHS = {
    "batching": (blocks, lambda calls, stats: -stats.flushes),
    "merging": (blocks, fewer(calls_of(*DRAWS))),
    "instancing": (one_mesh, calls_of("glDrawElementsInstanced")),
    "vertex_numbers": (blocks, calls_of("glVertexAttribPointer")),
    "multi_draw": (ranges, calls_of("glMultiDraw")),
    "draw_numbers": (two_meshes, calls_of("glMultiDraw")),
    "cache": (one_mesh, lambda calls, stats: stats.bytes_cached),
    "welding": (one_mesh, lambda calls, stats: -stats.bytes_cached),
    "atlas": (text, calls_of("glTexSubImage2D")),
    "direct_texels": (texels, lambda calls, stats: -stats.python_calls),
    "pacing": (long_draw, calls_of("glFlush")),
}


@pytest.fixture
def run(monkeypatch):
    """Gives a scene's picture, its calls on the driver and its statistics, and the switches that the driver allows."""
    address_of = EglHost.address_of

    def run(scene, disabled):
        calls = DriverCalls()
        monkeypatch.setenv(VARIABLE, disabled)
        monkeypatch.setattr(EglHost, "address_of", lambda host, name: calls.stand_in(name, address_of(host, name)))
        with legacyarrays.headless(SIZE, SIZE) as context:
            pixel_projection()
            scene()
            picture = context.read_pixels()
            check_driver(context)
            return picture, (dict(calls), context.stats), context._machine.renderer.driver.switches_on

    return run


def test_every_fast_path_is_tested():
    assert set(PATHS) == {name for name, each in SWITCHES.items() if not each.is_feature}


@pytest.mark.parametrize("name", PATHS)
def test_a_switch_turns_its_path_off_and_keeps_the_picture(run, name):
    scene, measure = PATHS[name]
    picture, counts, on = run(scene, "")
    plain_picture, plain_counts, _ = run(scene, name)
    assert picture[..., :3].any() and np.array_equal(picture, plain_picture)
    assert measure(*counts) > measure(*plain_counts) if name in on else measure(*counts) == measure(*plain_counts)


def test_all_turns_everything_off(run):
    picture, _, on = run(two_meshes, "all")
    assert not on and np.array_equal(picture, run(two_meshes, "")[0])


def test_features_that_are_off_are_not_offered(monkeypatch):
    monkeypatch.setenv(VARIABLE, "S3TC, anisotropy,glsl-extensions")
    with legacyarrays.headless(SIZE, SIZE):
        offered = glGetString(GL_EXTENSIONS)
        assert b"s3tc" not in offered and b"anisotropic" not in offered
        with raises(GL_INVALID_ENUM):
            glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 2)
        with raises(GL_INVALID_ENUM):
            glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, bytes(8))
        shader = glCreateShader(GL_VERTEX_SHADER)
        glShaderSource(shader, "#version 330\n#extension GL_ARB_shading_language_420pack : require\nvoid main() {}")
        glCompileShader(shader)
        assert b"420pack" in glGetShaderInfoLog(shader) and not glGetShaderiv(shader, GL_COMPILE_STATUS)


def test_an_unknown_name_is_refused_with_the_choices(monkeypatch):
    monkeypatch.setenv(VARIABLE, "merging,weld")
    with pytest.raises(SetupError, match=r"LEGACYARRAYS_DISABLE has the unknown name 'weld'.*welding"):
        legacyarrays.headless(SIZE, SIZE)
