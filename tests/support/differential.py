"""Plays a random scene on the layer and on Mesa, and compares errors, queries and pictures."""

import os

import numpy as np
import pytest

import legacyarrays.gl  # noqa: F401
from legacyarrays.spec.registry import GL
from support import oracle, random_scenes, raw

SCENES = int(os.environ.get("DIFFERENTIAL_SCENES", 200))
# Two correct rasterizers part at the odd edge pixel, where a last bit of arithmetic decides.
EDGE_PIXELS = 4
QUERIES = [
    *[("glGetFloatv", name) for name in random_scenes.CAPABILITIES],
    *[("glGetFloatv", name) for name in (GL.CURRENT_COLOR, GL.CURRENT_NORMAL, GL.CURRENT_TEXTURE_COORDS, GL.EDGE_FLAG)],
    *[("glGetFloatv", name) for name in (GL.MODELVIEW_MATRIX, GL.TEXTURE_MATRIX, GL.ATTRIB_STACK_DEPTH, GL.VIEWPORT)],
    *[("glGetFloatv", name) for name in (GL.CURRENT_RASTER_POSITION, GL.TEXTURE_BINDING_2D, GL.POLYGON_MODE)],
    *[("glGetMaterialfv", face, name) for face in (GL.FRONT, GL.BACK) for name in random_scenes.COLORS[:4]],
    ("glGetLightfv", GL.LIGHT1, GL.POSITION),
    ("glGetClipPlane", GL.CLIP_PLANE3),
]


def play(steps, settling=False):
    errors = []
    for step in steps:
        for call in step:
            if call[0] in ("glPushAttrib", "glPopAttrib", "glEnable") and settling:
                # Without a query first, Mesa overlooks the latest current values.
                raw.call("glGetMaterialfv", GL.FRONT, GL.AMBIENT, np.zeros(4, np.float32))
            if callable(call[0]):
                errors += filter(None, [call[0](*call[1:])])
                continue
            raw.call(*call)
            if call[0] == "glBitmap" and settling:
                raw.call("glFlush")  # or Mesa may draw it later, with later state
            if call[0] == "glPopAttrib" and settling and raw.call("glIsEnabled", GL.COLOR_MATERIAL):
                # Mesa restores a material that should go on tracking the current colour.
                raw.call("glDisable", GL.COLOR_MATERIAL)
                raw.call("glEnable", GL.COLOR_MATERIAL)
        errors.append(raw.call("glGetError"))
    return errors, [raw.ask(*query) for query in QUERIES]


def on_layer(steps, **environment):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in environment.items():
            patch.setenv(f"LEGACYARRAYS_{name}", value)
        return oracle.on_layer(play, steps)


def disagreement(mesa, steps):
    (errors, answers), picture = on_layer(steps)
    (mesa_errors, mesa_answers), reference = mesa.run(play, random_scenes.without_lists(steps), True)
    if errors != mesa_errors:
        return f"errors: {errors} against {mesa_errors}"
    for query, ours, theirs in zip(QUERIES, answers, mesa_answers, strict=True):
        if np.shape(ours) != np.shape(theirs) or not np.allclose(ours, theirs, atol=2e-3):
            return f"query {query}: {ours} against {theirs}"
    wrong = oracle.differing(picture, reference)
    if wrong.sum() > EDGE_PIXELS:
        # Mesa splits smooth quads along either diagonal.
        wrong &= oracle.differing(on_layer(steps, QUAD_DIAGONAL="13")[1], reference)
    return f"picture: {wrong.sum()} pixels" if wrong.sum() > EDGE_PIXELS else None


def shrunk(mesa, steps, kept=0):
    """The scene without each step that it can lose and still fail. The first `kept` stay."""
    for place in reversed(range(kept, len(steps))):
        if disagreement(mesa, steps[:place] + steps[place + 1 :]):
            steps = steps[:place] + steps[place + 1 :]
    return steps


def assert_matches_mesa(mesa, steps, kept=0):
    if disagreement(mesa, steps):
        steps = shrunk(mesa, steps, kept)
        pytest.fail("\n".join([disagreement(mesa, steps), *(str(call) for step in steps for call in step)]))


def assert_batching_and_caches_change_nothing(steps):
    results, picture = on_layer(steps)
    plain_results, plain_picture = on_layer(steps, BATCHING="0", CACHE_MIB="0")
    assert results == plain_results, f"errors and queries: {results} against {plain_results}"
    assert (picture == plain_picture).all(), f"{(picture != plain_picture).any(axis=2).sum()} pixels differ"
