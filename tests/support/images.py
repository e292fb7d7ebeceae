"""Textures and framebuffer objects for scenes. They are made with raw calls, so that errors can be compared."""

import numpy as np

from legacyarrays.gl import *
from support.raw import call


def error(name, *arguments):
    call(name, *arguments)
    return call("glGetError")


def new_name(kind):
    name = np.zeros(1, np.uint32)
    call(f"glGen{kind}", 1, name)
    return int(name[0])


def new_texture(target=GL_TEXTURE_2D):
    name = new_name("Textures")
    call("glBindTexture", target, name)
    return name


def new_framebuffer():
    """Return the one that was bound, which on Mesa is the oracle's."""
    before = int(glGetIntegerv(GL_FRAMEBUFFER_BINDING))
    call("glBindFramebuffer", GL_FRAMEBUFFER, new_name("Framebuffers"))
    return before


def attach_renderbuffer(storage, point=GL_COLOR_ATTACHMENT0, samples=0, side=4):
    name = new_name("Renderbuffers")
    call("glBindRenderbuffer", GL_RENDERBUFFER, name)
    call("glRenderbufferStorageMultisample", GL_RENDERBUFFER, samples, storage, side, side)
    call("glFramebufferRenderbuffer", GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name)
    return name


def attach_image(storage, pixel_format, pixel_type, texels, point=GL_COLOR_ATTACHMENT0):
    """A new 4x4 texture, which is left bound."""
    name = new_texture()
    call("glTexImage2D", GL_TEXTURE_2D, 0, storage, 4, 4, 0, pixel_format, pixel_type, texels)
    call("glFramebufferTexture2D", GL_FRAMEBUFFER, point, GL_TEXTURE_2D, name, 0)
    return name


def status():
    return int(call("glCheckFramebufferStatus", GL_FRAMEBUFFER))


def fetched(name, *arguments, dtype=np.float32, count=64):
    """What a call writes into its last argument, or the error that it gives."""
    values = np.zeros(count, dtype)
    return error(name, *arguments, values) or values.tolist()


def assert_alike(ours, theirs, tolerance=0.0):
    """Two dicts of errors, and of lists of numbers."""
    assert ours.keys() == theirs.keys()
    different = {
        key: (mine, theirs[key])
        for key, mine in ours.items()
        if np.shape(mine) != np.shape(theirs[key]) or not np.allclose(mine, theirs[key], rtol=0, atol=tolerance)
    }
    assert not different, "\n".join(f"{key}: {str(a)[:99]} against {str(b)[:99]}" for key, (a, b) in different.items())
