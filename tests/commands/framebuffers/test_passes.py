"""Going from one framebuffer to the next, which the core does by itself."""

import numpy as np

from legacyarrays.gl import *
from support.images import attach_image, error, fetched, new_framebuffer, new_name
from support.raw import call
from support.scenes import color_at

BYTES = (GL_RGBA, GL_UNSIGNED_BYTE)
FIRST, SECOND = GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1


def with_two_images():
    new_framebuffer()
    textures = [attach_image(GL_RGBA8, *BYTES, None, point) for point in (FIRST, SECOND)]
    return int(glGetIntegerv(GL_FRAMEBUFFER_BINDING)), textures


def first_texel(texture):
    glBindTexture(GL_TEXTURE_2D, texture)
    return fetched("glGetTexImage", GL_TEXTURE_2D, 0, *BYTES, dtype=np.uint8)[:3]


def fill(*color):
    glColor3ub(*color)
    glRectf(0, 0, 64, 64)


def test_a_frame_of_several_passes_runs_no_python(context):
    (one, one_textures), (other, other_textures) = with_two_images(), with_two_images()

    def frame(shade):
        glBindFramebuffer(GL_FRAMEBUFFER, one)
        assert glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE
        for place, point in enumerate([FIRST, SECOND]):
            glDrawBuffer(point)
            glReadBuffer(point)
            fill(shade, place, 0)
        glBindFramebufferEXT(GL_DRAW_FRAMEBUFFER, other)
        glDrawBuffers(3, [SECOND, GL_COLOR_ATTACHMENT5, FIRST])
        fill(shade, 2, 0)
        glBindFramebuffer(GL_FRAMEBUFFER, 0)
        glDrawBuffer(GL_BACK)
        fill(shade, 3, 0)

    for shade in 10, 20:
        frame(shade)
    before = context.stats.python_calls
    frame(30)
    assert context.stats.python_calls == before
    assert [first_texel(each)[:2] for each in one_textures + other_textures] == [[30, 0], [30, 1], [30, 2], [30, 2]]
    assert color_at(context, 1, 1) == (30, 3, 0)


def random_steps(seed):
    """Bindings, choices of buffers and changes of storage, in any order."""
    random, window, seen = np.random.default_rng(seed), int(glGetIntegerv(GL_FRAMEBUFFER_BINDING)), []
    names, textures = zip(*[with_two_images() for _ in range(3)], strict=True)
    buffers = [GL_NONE, FIRST, SECOND, GL_COLOR_ATTACHMENT2, GL_BACK]

    def pick(choices):
        return int(random.choice(np.ravel(choices)))

    def redefine():
        glBindTexture(GL_TEXTURE_2D, pick(textures))
        side = pick([0, 4, 4, 4])
        return error(
            "glTexImage2D", GL_TEXTURE_2D, 0, pick([GL_RGBA8, GL_RG16]), side, side, 0, *BYTES, np.zeros(64, np.uint8)
        )

    def clear():
        glClearColor(*random.integers(0, 2, 4).tolist())
        return error("glClear", GL_COLOR_BUFFER_BIT)

    roles = [GL_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER, GL_READ_FRAMEBUFFER]
    steps = [
        *[lambda: error("glBindFramebuffer", pick(roles), pick(names)), clear] * 3,
        lambda: error("glDrawBuffer", pick(buffers)),
        lambda: error("glDrawBuffers", pick([0, 1, 2]), np.array([pick(buffers[:4]), pick(buffers[:4])], np.uint32)),
        lambda: error("glReadBuffer", pick(buffers)),
        lambda: int(call("glCheckFramebufferStatus", pick(roles))),
        lambda: [int(glGetIntegerv(each)) for each in (GL_DRAW_BUFFER0, GL_DRAW_BUFFER1, GL_READ_BUFFER)],
        lambda: fetched("glReadPixels", 0, 0, 1, 1, *BYTES, dtype=np.uint8, count=4),
        redefine,
    ]
    for texture in np.ravel(textures):
        glBindTexture(GL_TEXTURE_2D, int(texture))
        call("glTexSubImage2D", GL_TEXTURE_2D, 0, 0, 0, 4, 4, *BYTES, np.zeros(64, np.uint8))
    seen += [(step := pick(range(len(steps))), steps[step]()) for _ in range(600)]
    glBindFramebuffer(GL_FRAMEBUFFER, window)
    return seen


def test_any_order_of_bindings_and_changes_acts_as_on_mesa(mesa):
    for seed in range(3):
        ours, theirs = mesa.results(random_steps, seed)
        assert ours == theirs


def test_a_deleted_framebuffer_leaves_nothing_to_the_next_of_its_name(context):
    name, _ = with_two_images()
    glDrawBuffer(SECOND)
    fill(1, 2, 3)
    glDeleteFramebuffers(1, [name])
    fill(4, 5, 6)
    assert color_at(context, 1, 1) == (4, 5, 6)
    glBindFramebuffer(GL_FRAMEBUFFER, name)
    assert glGetIntegerv(GL_DRAW_BUFFER) == FIRST
    assert glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT


def test_a_failed_query_stops_a_blit(context):
    name, _ = with_two_images()
    fill(255, 0, 0)
    query = new_name("Queries")
    glBeginQuery(GL_SAMPLES_PASSED, query)
    glEndQuery(GL_SAMPLES_PASSED)
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0)
    glClear(GL_COLOR_BUFFER_BIT)
    glBeginConditionalRender(query, GL_QUERY_WAIT)
    glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST)
    glEndConditionalRender()
    glBlitFramebuffer(0, 0, 4, 4, 8, 0, 12, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST)
    assert [color_at(context, x, 1) for x in (1, 9)] == [(0, 0, 0), (255, 0, 0)]
    assert glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING) == name
