"""The scenes pass on the layer and on Mesa's own legacy GL, and none passes by drawing nothing."""

import contextlib
import ctypes

import pytest

from legacyarrays.check import drawing
from legacyarrays.check.expectations import differences
from legacyarrays.check.scenes import SCENES
from legacyarrays.gpu.driver import Driver
from support.driver_calls import DRAWS, DriverCalls

every_scene = pytest.mark.parametrize("name", SCENES)
# The oracle cannot draw these.
NOT_ON_MESA = {"color_index": "Mesa has no colour-index mode", "accumulation": "its framebuffer has no such buffer"}
# The probes at which Mesa departs from the specification, as docs/compatibility.md lists.
DEPARTURES = {"texture_borders": ["the left border", "the right border"]}


@pytest.fixture
def stand_in(monkeypatch):
    """Takes a function that gives the address to call, from a function's name and its address in the driver."""

    def install(choose):
        start = Driver.__init__
        monkeypatch.setattr(Driver, "__init__", lambda self, real: start(self, lambda name: choose(name, real(name))))

    return install


@every_scene
def test_on_the_layer(name):
    assert drawing.draw(SCENES[name]).faults == []


@contextlib.contextmanager
def sharing_on_mesa():
    from OpenGL import EGL

    display, first = EGL.eglGetCurrentDisplay(), EGL.eglGetCurrentContext()
    second = EGL.eglCreateContext(display, None, first, None)
    EGL.eglMakeCurrent(display, EGL.EGL_NO_SURFACE, EGL.EGL_NO_SURFACE, second)
    yield
    EGL.eglMakeCurrent(display, EGL.EGL_NO_SURFACE, EGL.EGL_NO_SURFACE, first)
    EGL.eglDestroyContext(display, second)


def on_mesa(name):
    return SCENES[name].draw(sharing_on_mesa)


@pytest.mark.parametrize("name", [name for name in SCENES if name not in NOT_ON_MESA])
def test_mesa_gives_the_expected_values(mesa, name):
    found = differences(*mesa.run(on_mesa, name))
    assert [line.partition(", at (")[0] for line in found] == DEPARTURES.get(name, []), found


@every_scene
def test_a_scene_fails_if_the_driver_draws_nothing(name, stand_in):
    nothing = ctypes.CFUNCTYPE(None)(lambda: None)
    stand_in(lambda name, real: ctypes.cast(nothing, ctypes.c_void_p).value if name.startswith(DRAWS) else real)
    faults = drawing.draw(SCENES[name]).faults
    assert faults and all(": expected " in each for each in faults), faults


@pytest.mark.parametrize(
    ("name", "switch", "function"),
    [
        ("merged_instances", "instancing", "glDrawElementsInstancedBaseVertex"),
        ("merged_materials", "instancing", "glDrawElementsInstancedBaseVertex"),
        ("merged_streams", "vertex_numbers", "glDrawElementsBaseVertex"),
        ("merged_multi_draw", "draw_numbers", "glMultiDrawElementsIndirect"),
    ],
)
def test_the_merging_scenes_merge_as_they_say(name, switch, function, stand_in):
    with drawing.new_context(False) as context:
        is_on = switch in drawing.driver_of(context).switches_on
    stand_in((calls := DriverCalls()).stand_in)
    drawing.draw(SCENES[name])
    draws = sum(count for each, count in calls.items() if each.startswith(DRAWS))
    assert (calls[function] > 0 and draws < 10) == is_on, calls
