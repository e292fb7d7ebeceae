"""How a Context shows itself."""

import builtins
import io
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
from PIL import Image

import legacyarrays
from legacyarrays.context import notebooks
from legacyarrays.gl import *


def shown(context):
    return np.asarray(Image.open(io.BytesIO(context._repr_png_())))


def test_it_shows_its_picture_and_leaves_another_current(context):
    glRecti(0, 0, 10, 20)
    assert repr(context) == "<legacyarrays.Context 64x64, current>"
    with legacyarrays.headless(8, 4) as other:
        assert shown(context).any() and (shown(context) == context.read_pixels()[..., :3]).all()
        assert legacyarrays.current() is other and repr(context) == "<legacyarrays.Context 64x64>"


def test_with_no_picture_to_be_had_the_text_is_shown(context):
    glBegin(GL_POINTS)
    assert (context._repr_png_(), repr(context)) == (None, "<legacyarrays.Context 64x64, current, inside glBegin>")
    glEnd()
    with ThreadPoolExecutor() as pool:
        assert pool.submit(context._repr_png_).result() is None
    with legacyarrays.headless(8, 8) as closed:
        pass
    assert (closed._repr_png_(), repr(closed)) == (None, "<legacyarrays.Context, closed>")


def test_an_attached_context_shows_the_bound_framebuffer(gpu):
    gpu.clear(0, 1, 0)
    with legacyarrays.attach(gpu) as legacy:
        assert (shown(legacy) == [0, 255, 0]).all() and "64x64, attached" in repr(legacy)


def test_under_ipython_a_closed_context_shows_its_last_picture(monkeypatch):
    monkeypatch.setattr(builtins, "__IPYTHON__", True, raising=False)
    with legacyarrays.headless(8, 8) as context:
        glRectf(-1, -1, 1, 1)
    assert (shown(context) == 255).all()


def test_a_failed_cell_leaves_no_glbegin_open(monkeypatch):
    callbacks = {}
    shell = SimpleNamespace(events=SimpleNamespace(register=callbacks.__setitem__))
    monkeypatch.setattr(builtins, "__IPYTHON__", True, raising=False)
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
    notebooks.after_failed_cells.cache_clear()
    with legacyarrays.headless(8, 8) as context:
        glBegin(GL_POINTS)
        callbacks["post_run_cell"](SimpleNamespace(success=True))
        assert "inside glBegin" in repr(context)
        callbacks["post_run_cell"](SimpleNamespace(success=False))
        glRectf(-1, -1, 1, 1)
        assert (shown(context) == 255).all()
