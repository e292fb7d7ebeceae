"""The oracle's other process: see oracle.py."""

import ctypes
import importlib
import os
import pickle
import sys
import traceback
import types
from functools import cache
from pathlib import Path

import numpy as np
from OpenGL import EGL, GL, GLU, GLUT, contextdata

from legacyarrays.spec.registry import extensions, token_values

# Tokens are the driver's too, also those of extensions that PyOpenGL keeps in modules of their own.
names = types.ModuleType("legacyarrays.gl")
vars(names).update(token_values())
for extension in extensions.ALL:
    try:
        module = importlib.import_module("OpenGL.GL." + ".".join(extension.split("_", 2)[1:]))
    except (ImportError, RuntimeError):  # some of those modules do not import after OpenGL.GL
        continue
    vars(names).update({name: value for name, value in vars(module).items() if name.startswith("gl")})
vars(names).update({name: value for name, value in vars(GL).items() if not name.startswith("_")})
sys.modules.update({"legacyarrays.gl": names, "legacyarrays.glu": GLU, "legacyarrays.glut": GLUT})
sys.path[0] = str(Path(__file__).resolve().parent.parent)
scenes = importlib.import_module("support.scenes")

display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
EGL.eglInitialize(display, None, None)
EGL.eglBindAPI(EGL.EGL_OPENGL_API)


def bind_framebuffer():
    GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, GL.glGenFramebuffers(1))
    for attachment, storage in (GL.GL_COLOR_ATTACHMENT0, GL.GL_RGBA8), (0x821A, GL.GL_DEPTH24_STENCIL8):
        renderbuffer = GL.glGenRenderbuffers(1)
        GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, renderbuffer)
        GL.glRenderbufferStorage(GL.GL_RENDERBUFFER, storage, scenes.SIZE, scenes.SIZE)
        GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, renderbuffer)
    GL.glViewport(0, 0, scenes.SIZE, scenes.SIZE)
    GL.glScissor(0, 0, scenes.SIZE, scenes.SIZE)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT | GL.GL_STENCIL_BUFFER_BIT)


def picture():
    """A blit to a texture, so that the scene's pixel state does not act on it."""
    texture = GL.glGenTextures(1)
    GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
    GL.glTexStorage2D(GL.GL_TEXTURE_2D, 1, GL.GL_RGBA8, scenes.SIZE, scenes.SIZE)
    GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, GL.glGenFramebuffers(1))
    GL.glFramebufferTexture(GL.GL_DRAW_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, texture, 0)
    GL.glDisable(GL.GL_SCISSOR_TEST)
    whole = (0, 0, scenes.SIZE, scenes.SIZE)
    GL.glBlitFramebuffer(*whole, *whole, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
    for name in GL.GL_PACK_ROW_LENGTH, GL.GL_PACK_SKIP_ROWS, GL.GL_PACK_SKIP_PIXELS:
        GL.glPixelStorei(name, 0)
    pixels = np.empty((scenes.SIZE, scenes.SIZE, 4), np.uint8)
    GL.glGetTexImage(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, ctypes.c_void_p(pixels.ctypes.data))
    return pixels[::-1]


def run(scene, arguments):
    context = EGL.eglCreateContext(display, None, EGL.EGL_NO_CONTEXT, None)
    EGL.eglMakeCurrent(display, EGL.EGL_NO_SURFACE, EGL.EGL_NO_SURFACE, context)
    try:
        bind_framebuffer()
        scenes.pixel_projection()
        return scene(*arguments), picture()
    finally:
        contextdata.cleanupContext()
        EGL.eglMakeCurrent(display, EGL.EGL_NO_SURFACE, EGL.EGL_NO_SURFACE, EGL.EGL_NO_CONTEXT)
        EGL.eglDestroyContext(display, context)


@cache
def load(path):
    module = types.ModuleType(Path(path).stem)
    module.__file__ = path
    exec(compile(Path(path).read_text(), path, "exec"), vars(module))
    return module


def serve():
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    while sys.stdin.buffer.peek():
        path, name, arguments = pickle.load(sys.stdin.buffer)
        try:
            reply = pickle.dumps((None, run(getattr(load(path), name), pickle.loads(arguments))))
        except BaseException:
            reply = pickle.dumps((traceback.format_exc(), None))
        replies.write(reply)
        replies.flush()


serve()
