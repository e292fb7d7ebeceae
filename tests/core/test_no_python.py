"""A steady frame of the core's commands runs none of the layer's Python. STEADY_FRAMES=500 tries more mixtures."""

import os
import sys
from pathlib import Path

import numpy as np
import pytest

import legacyarrays
from legacyarrays import gl
from legacyarrays.gl import *
from legacyarrays.toolkits.opengl import vbo
from support import steady_frames
from support.scenes import lit

MIXTURES = int(os.environ.get("STEADY_FRAMES", 12))
PACKAGE = f"{Path(legacyarrays.__file__).parent}{os.sep}"
either_way = pytest.mark.parametrize("from_list", [False, True], ids=["direct", "list"])


def python_entered(calls):
    """Plays the calls. Gives, for each command that ran Python of the package's, the first function that it ran."""
    entered, running = {}, None

    def watch(frame, event, _):
        # Generated code has no file, but it has a module.
        module = frame.f_globals.get("__name__", "").partition(".")[0]
        if event == "call" and (frame.f_code.co_filename.startswith(PACKAGE) or module == "legacyarrays"):
            entered.setdefault(running, frame.f_code.co_qualname)

    earlier = sys.getprofile()
    sys.setprofile(watch)
    try:
        for running, *arguments in calls:
            getattr(gl, running)(*arguments)
    finally:
        sys.setprofile(earlier)
    return entered


def python_counted(context, calls):
    before = context.stats.python_calls
    steady_frames.play(calls)
    return context.stats.python_calls - before


def assert_runs_no_python(context, seed, families, from_list):
    frame = steady_frames.Maker(seed).frame(families, from_list)
    for _ in range(2):
        steady_frames.play([*frame, ("glFinish",)])

    entered = python_entered(frame)
    glFinish()
    finish_alone = python_counted(context, [("glFinish",)])
    counted = python_counted(context, frame)
    finish_after_frame = python_counted(context, [("glFinish",)])

    assert glGetError() == GL_NO_ERROR
    picture = context.read_pixels()[..., :3]
    assert (picture != picture[0, 0]).any(), "the frame draws nothing"
    assert entered == {}
    assert counted == 0
    assert finish_after_frame == finish_alone, "the frame put off work that runs Python"


@either_way
@pytest.mark.parametrize("family", steady_frames.FAMILIES)
def test_a_family_of_commands_runs_no_python(context, family, from_list):
    assert_runs_no_python(context, f"{family} {from_list}", [family] * 8, from_list)


@either_way
@pytest.mark.parametrize("seed", range(MIXTURES))
def test_a_mixture_runs_no_python(context, seed, from_list):
    assert_runs_no_python(context, 2 * seed + from_list, [None] * 14, from_list)


@either_way
def test_both_probes_see_a_cold_command(context, from_list):
    calls = [("glDrawPixels", 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, bytes(16))]
    if from_list:
        steady_frames.play([("glNewList", 1, GL_COMPILE), *calls, ("glEndList",)])
        calls = [("glCallList", 1)]
    calls.append(("glGetError",))
    steady_frames.play(calls)
    assert python_entered(calls)
    assert python_counted(context, calls) > 0


def test_a_lit_raster_position_runs_no_python(context):
    for capability in GL_LIGHTING, GL_LIGHT0, GL_TEXTURE_GEN_S:
        glEnable(capability)
    before = context.stats.python_calls
    glRasterPos2f(3, 4)
    assert glGetFloatv(GL_CURRENT_RASTER_COLOR) == pytest.approx([0.84, 0.84, 0.84, 1])
    assert glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS)[0] == 3
    assert context.stats.python_calls == before


def test_a_vbo_as_a_pointer_runs_no_python(context):
    vertices = vbo.VBO(np.float32([(9, 9), (0, 0), (4, 0), (4, 4), (0, 4)]))
    vertices.bind()
    glEnableClientState(GL_VERTEX_ARRAY)
    assert not python_entered([("glVertexPointer", 2, GL_FLOAT, 0, vertices + 8)])
    glDrawArrays(GL_QUADS, 0, 4)
    assert lit(context).sum() == 16
