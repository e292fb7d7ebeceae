"""What the static count saves, and that the cache never shows stale data."""

import contextlib
import ctypes

import numpy as np
import pytest

import legacyarrays
from legacyarrays.errors import SetupError
from legacyarrays.gl import *
from support.arrays import *
from support.scenes import BLUE, GREEN, RED, check_driver, color_at, lit, pixel_projection

MIB = 2**20


def mesh(count, x=0):
    """Quads. The last is a square at (x, 0), and the rest lie out of sight."""
    points = np.full((count, 2), -5, np.float32)
    points[-4:] = square(x, 0)
    return points


def draw(points, mode=GL_QUADS):
    use(GL_VERTEX_ARRAY, points, static=len(points))
    glDrawArraysEXT(mode, 0, len(points))


def draw_end(points):
    """All is cached, but llvmpipe has little to do."""
    use(GL_VERTEX_ARRAY, points, static=len(points))
    glDrawArraysEXT(GL_TRIANGLES, len(points) - 3, 3)


@contextlib.contextmanager
def configured(monkeypatch, **settings):
    for name, value in settings.items():
        monkeypatch.setenv(f"LEGACYARRAYS_{name}", str(value))
    with legacyarrays.headless(64, 64) as context:
        pixel_projection()
        yield context
        check_driver(context)


def test_a_million_static_vertices_are_sent_once(context):
    points = mesh(1_000_000)
    use(GL_VERTEX_ARRAY, points, static=len(points))
    cached, streamed = sent(context, glDrawArraysEXT, GL_QUADS, 0, len(points))
    assert cached >= points.nbytes and not streamed
    glClear(GL_COLOR_BUFFER_BIT)
    assert sent(context, glDrawArraysEXT, GL_QUADS, 0, len(points)) == (0, 0)
    assert (lit(context) == covered((0, 0))).all()


@pytest.mark.parametrize("memory", ["their own", "scratch", "fresh"])
def test_two_meshes_of_a_million_that_take_turns_are_sent_once(context, memory):
    meshes, scratch = [mesh(1_000_000, 0), mesh(1_000_000, 20)], mesh(1_000_000)

    def frame():
        for points in meshes:
            scratch[:] = points
            draw({"their own": points, "scratch": scratch, "fresh": points.copy()}[memory])

    assert sent(context, frame)[0] >= 2 * scratch.nbytes
    glClear(GL_COLOR_BUFFER_BIT)
    assert sent(context, frame) == (0, 0)
    assert (lit(context) == covered((0, 0), (20, 0))).all()


def test_only_the_dynamic_tail_is_sent(context):
    points = mesh(100_000)
    points[:4] = square(50, 50)
    use(GL_VERTEX_ARRAY, points, static=99_000)
    glDrawArraysEXT(GL_QUADS, 0, 100_000)
    for x in 10, 20:
        glClear(GL_COLOR_BUFFER_BIT)
        points[-4:] = square(x, 0)
        assert sent(context, glDrawArraysEXT, GL_QUADS, 0, 100_000) == (0, points[99_000:].nbytes)
        assert (lit(context) == covered((50, 50), (x, 0))).all()


def test_each_array_has_its_own_count_and_only_the_range_used_is_sent(context):
    use(GL_VERTEX_ARRAY, mesh(100), static=60)
    use(GL_COLOR_ARRAY, np.ones((100, 3), "f"), static=20)
    assert sent(context, glDrawArraysEXT, GL_POINTS, 0, 10) == (60 * 8 + 20 * 12, 0)
    assert sent(context, glDrawArraysEXT, GL_POINTS, 10, 40) == (0, 30 * 12)
    assert sent(context, glDrawArraysEXT, GL_POINTS, 50, 20) == (0, 10 * 8 + 20 * 12)
    assert sent(context, glDrawElements, GL_POINTS, 2, GL_UNSIGNED_INT, np.array([90, 92], "u4")) == (0, 3 * 20 + 8)


def test_a_few_scattered_indices_do_not_send_all_that_lies_between(context):
    points = mesh(100_000)
    points[0] = points[-4]
    use(GL_VERTEX_ARRAY, points)
    indices = np.array([0, 99_997, 99_998, 99_999], "u4")
    assert sum(sent(context, glDrawElements, GL_QUADS, 4, GL_UNSIGNED_INT, indices)) < 200
    assert (lit(context) == covered((0, 0))).all()


def test_array_elements_in_a_long_block_use_the_cache(context):
    points = np.concatenate([square(0, 0), mesh(60, 20)])
    use(GL_VERTEX_ARRAY, points, static=64)

    def frame():
        glBegin(GL_QUADS)
        for index in range(64):
            glArrayElementEXT(index)
        glEnd()

    assert [sent(context, frame)[0] for _ in range(2)] == [points.nbytes, 0]
    assert (lit(context) == covered((0, 0), (20, 0))).all()


@pytest.mark.parametrize("shared", [True, False])
def test_meshes_that_differ_in_one_byte_stay_apart(context, shared):
    use(GL_VERTEX_ARRAY, mesh(40_000), static=40_000)
    glShadeModel(GL_FLAT)
    tables = np.zeros((12, 40_000, 4), "u1")
    for frame in range(2):
        before = context.stats.bytes_cached
        for number in range(12):
            colors = tables[0 if shared else number]
            colors[-1, 1] = 20 * number + 1
            use(GL_COLOR_ARRAY, colors, static=40_000)
            glDrawArraysEXT(GL_QUADS, 39_996, 4)
            assert color_at(context, 4, 4) == (0, 20 * number + 1, 0)
        assert (context.stats.bytes_cached == before) == (frame == 1)


def test_respecifying_shows_changed_data_and_leaves_queued_draws_alone(context):
    points = square(0, 0)
    for x in 0, 10, 20, 10, 30:
        points[:] = square(x, 0)
        draw(points)
    assert (lit(context) == covered((0, 0), (10, 0), (20, 0), (30, 0))).all()


@pytest.mark.parametrize("order", [1, -1])
def test_arrays_that_shared_a_buffer_part_when_one_changes(context, order):
    points, colors = np.array([[(0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]] * 2, "f")[::order]
    glScalef(8, 8, 0)
    for depth in 1, 0.2:
        points[:, 2] = depth
        use(GL_COLOR_ARRAY, colors, static=4)
        draw(points)
        assert color_at(context, 4, 4)[2] == 255


def test_two_arrays_may_start_at_one_address(context):
    values = np.array([(0, 0, 1, 1), (1, 0, 1, 1), (1, 1, 1, 1), (0, 1, 1, 1)], "f")
    glScalef(8, 8, 1)
    glVertexPointerEXT(2, GL_FLOAT, 16, 4, values)
    glEnable(GL_VERTEX_ARRAY_EXT)
    use(GL_COLOR_ARRAY, values, static=4)
    glDrawArraysEXT(GL_QUADS, 0, 4)
    assert (lit(context) == covered((0, 0))).all()
    assert color_at(context, 0, 0) == (16, 16, 255)


@pytest.mark.parametrize("given_as", ["columns", "memory", "addresses"])
def test_interleaved_arrays_share_one_upload(context, given_as):
    table = np.zeros((300, 8), "f")
    table[:, 2:5], table[:, 5:7] = (0, 0, 1), mesh(300)
    for array, start, size in (GL_TEXTURE_COORD_ARRAY, 0, 2), (GL_COLOR_ARRAY, 2, 3), (GL_VERTEX_ARRAY, 5, 3):
        given = {
            "columns": table[:, start : start + size],
            "memory": bytes_from(table, 4 * start),
            "addresses": ctypes.c_void_p(table.ctypes.data + 4 * start),
        }
        point(array, size, GL_FLOAT, 32, 300, given[given_as])
        glEnable(array)
    assert sent(context, glDrawArraysEXT, GL_TRIANGLES, 0, 300) == (table.nbytes, 0)
    assert context.stats.cache_misses == 1
    assert color_at(context, 6, 6) == BLUE


def test_a_dynamic_field_between_static_ones_does_not_send_them_again(context):
    table = np.zeros((4, 5), "f")
    table[:, :2] = square(0, 0)
    for channel, color in enumerate((RED, GREEN, BLUE)):
        table[:, 2:] = np.eye(3)[channel]
        glVertexPointerEXT(2, GL_FLOAT, 20, 4, table)
        glColorPointerEXT(3, GL_FLOAT, 20, 0, table[:, 2:])
        glEnable(GL_VERTEX_ARRAY_EXT)
        glEnable(GL_COLOR_ARRAY_EXT)
        assert sent(context, glDrawArraysEXT, GL_TRIANGLES, 1, 3) == (0 if channel else 32, 36)
        assert color_at(context, 6, 6) == color


@pytest.mark.parametrize("count", [4, 40_000])
@pytest.mark.parametrize("indexed", [False, True])
def test_dynamic_data_may_change_as_soon_as_the_draw_returns(context, count, indexed):
    points = mesh(count)
    use(GL_VERTEX_ARRAY, points)
    for x in 0, 20, 40:
        points[-4:], indices = square(x, 0), np.arange(count, dtype="u4")
        glDrawElements(GL_QUADS, count, GL_UNSIGNED_INT, indices) if indexed else glDrawArrays(GL_QUADS, 0, count)
        points[-4:], indices[:] = 0, 0
    assert (lit(context) == covered((0, 0), (20, 0), (40, 0))).all()


def test_the_least_recently_used_is_evicted(monkeypatch):
    a, b, c, d = meshes = [mesh(MIB // 8, 10 * number) for number in range(4)]
    with configured(monkeypatch, CACHE_MIB=3) as context:
        costs = [sent(context, draw_end, points)[0] // MIB for points in (a, b, c, a, d, a, c, d, b)]
        assert costs == [1, 1, 1, 0, 1, 0, 0, 0, 1]
        assert context.stats.cache_evictions == 2
        glClear(GL_COLOR_BUFFER_BIT)
        for points in meshes:
            draw_end(points)
        assert lit(context)[6, 6::10].tolist() == [True] * 4 + [False] * 2


def test_an_array_that_is_still_specified_survives_its_eviction(monkeypatch):
    with configured(monkeypatch, CACHE_MIB=1.2) as context:
        use(GL_VERTEX_ARRAY, mesh(MIB // 8), static=MIB // 8)
        use(GL_COLOR_ARRAY, np.full((MIB // 8, 4), (0, 255, 0, 0), "u1"), static=MIB // 8)
        for _ in range(3):
            glClear(GL_COLOR_BUFFER_BIT)
            glDrawArraysEXT(GL_QUADS, MIB // 8 - 4, 4)
            assert color_at(context, 4, 4) == GREEN
        assert context.stats.cache_evictions >= 3


def test_data_that_changes_in_every_frame_does_not_push_out_the_rest(monkeypatch):
    kept, animated = mesh(MIB // 8), mesh(MIB // 32)
    with configured(monkeypatch, CACHE_MIB=4) as context:
        draw_end(kept)
        for frame in range(30):
            animated[-1] = frame
            assert sent(context, draw_end, animated) == (MIB // 4, 0)
        assert context._machine.common.cache_used <= 2.25 * MIB
        assert sent(context, draw_end, kept) == (0, 0)


@pytest.mark.parametrize("budget", [0, 0.01])
def test_what_does_not_fit_the_budget_is_streamed(monkeypatch, budget):
    points = mesh(4000)
    with configured(monkeypatch, CACHE_MIB=budget) as context:
        for _ in range(2):
            cached, streamed = sent(context, draw, points)
            assert not cached and streamed >= points.nbytes
            assert (take_lit(context) == covered((0, 0))).all()


def test_the_budget_is_256_mib_or_a_number(monkeypatch, context):
    assert context._machine.common.settings.cache_budget == 256 * MIB
    with pytest.raises(SetupError, match="LEGACYARRAYS_CACHE_MIB is 'lots'"), configured(monkeypatch, CACHE_MIB="lots"):
        pass


@pytest.mark.parametrize(("batching", "flushes"), [(0, 3), (1, 1)])
def test_deferring_can_be_turned_off(monkeypatch, batching, flushes):
    with configured(monkeypatch, BATCHING=batching) as context:
        before = context.stats.flushes
        for x in 0, 10, 20:
            draw(square(x, 0))
        assert context.stats.flushes - before == flushes
        assert (lit(context) == covered((0, 0), (10, 0), (20, 0))).all()
