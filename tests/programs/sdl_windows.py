"""Windows from PySDL2, which needs no hook to get the layer."""

import warnings

with warnings.catch_warnings(action="ignore"):  # it says which build of SDL it has found
    import sdl2


def open_window(core=False, side=32):
    """Return it with its context, which is current."""
    sdl2.SDL_Init(sdl2.SDL_INIT_VIDEO)
    if core:
        sdl2.SDL_GL_SetAttribute(sdl2.SDL_GL_CONTEXT_PROFILE_MASK, sdl2.SDL_GL_CONTEXT_PROFILE_CORE)
        sdl2.SDL_GL_SetAttribute(sdl2.SDL_GL_CONTEXT_MAJOR_VERSION, 3)
        sdl2.SDL_GL_SetAttribute(sdl2.SDL_GL_CONTEXT_MINOR_VERSION, 3)
    window = sdl2.SDL_CreateWindow(b"", 0, 0, side, side, sdl2.SDL_WINDOW_OPENGL)
    return window, sdl2.SDL_GL_CreateContext(window)


def middle():
    """The colour in the middle of the current window."""
    from OpenGL.GL import GL_RGB, GL_UNSIGNED_BYTE, glReadPixels

    return list(glReadPixels(16, 16, 1, 1, GL_RGB, GL_UNSIGNED_BYTE)[:3])
