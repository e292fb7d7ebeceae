"""OpenGL.EGL and OpenGL.GLX, beside PyOpenGL's."""

import json

import pytest

from support.egl_sources import EGL_DISPLAY


@pytest.mark.parametrize("api", ["EGL", "GLX"])
def test_every_module_has_the_names_of_pyopengls(api, on_layer, on_pyopengl):
    survey = f"""
        import ctypes, importlib, json, re
        from legacyarrays.spec.registry import catalog, window_catalog
        paths = [f"{api}.{{catalog.module_path(each)}}" for each in window_catalog.features("{api}")]
        # Left out: a string, a type that nothing takes, and tokens whose values PyOpenGL has wrong.
        wanted = re.compile("(?!GLX_EXTENSION_NAME|XExtData|EGL_FOREVER)(egl|EGL|glX|GLX|glInit|X[A-Z]|Display|Visual)")

        def described(value):
            if isinstance(value, type) and issubclass(value, (ctypes._SimpleCData, ctypes.Structure, ctypes.Union)):
                return ctypes.sizeof(value)
            return value if isinstance(value, int) else len(value.argtypes) if hasattr(value, "argNames") else None

        found = {{}}
        for path in ["{api}", "raw.{api}._types", *paths, *(f"raw.{{each}}" for each in paths)]:
            try:
                names = vars(importlib.import_module(f"OpenGL.{{path}}"))
            except Exception:  # PyOpenGL lacks the newer ones, and some of its own fail
                continue
            found[path] = {{name: described(value) for name, value in names.items() if wanted.match(name)}}
        print(json.dumps(found))
    """
    ours, theirs = (json.loads(run(survey, PYOPENGL_PLATFORM=api.lower())) for run in (on_layer, on_pyopengl))
    assert len(theirs) > 100
    lacking = {
        (path, name, value)
        for path, names in theirs.items()
        for name, value in names.items()
        if name not in ours[path] or value not in (None, ours[path][name])
    }
    assert not lacking


def test_a_legacy_egl_context_draws(side_by_side):
    lines = side_by_side(
        EGL_DISPLAY
        + """
    surface = eglCreatePbufferSurface(display, configs[0], (EGLint * 5)(EGL_WIDTH, 4, EGL_HEIGHT, 1, EGL_NONE))
    context = eglCreateContext(display, configs[0], EGL_NO_CONTEXT, None)
    print(major.value, minor.value, count, bool(eglGetCurrentContext()), type(context).__name__, [EGL_NONE])
    print(eglMakeCurrent(display, surface, surface, context), eglGetCurrentContext().address == context.address)
    print(platform.GetCurrentContext() == context.address, glGetIntegerv(GL_VIEWPORT))
    glClear(GL_COLOR_BUFFER_BIT), glColor3f(1, 0, 0), glRectf(0, -1, 1, 1)
    print(list(glReadPixels(0, 0, 4, 1, GL_RED, GL_UNSIGNED_BYTE)))
    print(eglQuerySurface(display, surface, EGL_WIDTH, ctypes.byref(major)), major.value)
    print(eglQueryString(display, EGL_VENDOR), type(eglGetProcAddress("eglWaitGL")), eglGetProcAddress(b"eglNothing"))
    try:
        eglQuerySurface(display, EGL_NO_SURFACE, EGL_WIDTH, major)
    except error.GLError as failure:
        print(type(failure).__name__, failure.err.name, failure.result, failure.baseOperation.__name__, eglGetError())
    from OpenGL.EGL.KHR import fence_sync, stream_fifo
    print(bool(fence_sync.glInitFenceSyncKHR()), bool(stream_fifo.glInitStreamFifoKHR()))
    print(bool(fence_sync.eglCreateSyncKHR), bool(stream_fifo.eglQueryStreamTimeKHR))
    print(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT), bool(platform.GetCurrentContext()))
    print(eglDestroyContext(display, context), eglTerminate(display))
    """,
        PYOPENGL_PLATFORM="egl",
    )
    assert "[0, 0, 255, 255]" in lines
    assert "EGLError EGL_BAD_SURFACE 0 eglQuerySurface 12288" in lines


def test_what_would_crash_pyopengl_is_an_error_or_mended(on_layer):
    printed = on_layer(
        EGL_DISPLAY
        + """
    for bad in (wanted, configs, 3, count), (wanted, configs, 2, 7), (wanted, configs, "2", count), (wanted, configs):
        try:
            eglChooseConfig(display, *bad)
        except (TypeError, ValueError) as failure:
            print(failure)
    unended = (ctypes.c_long * 4)(EGL_WIDTH, 5, EGL_HEIGHT, 3)
    surface = eglCreatePbufferSurface(dpy=display, config=configs[0], attrib_list=unended)
    eglQuerySurface(display, surface, EGL_HEIGHT, major)
    print(major.value, eglGetCurrentContext() == EGL_NO_CONTEXT, surface != EGL_NO_SURFACE)
    """
    )
    assert printed.splitlines() == [
        "eglChooseConfig: configs needs room for 3, but holds 2",
        "eglChooseConfig: num_config must be of the type EGLint*, not 7 (int)",
        "eglChooseConfig: config_size must be of the type EGLint, not '2' (str)",
        "eglChooseConfig takes 5 arguments (dpy, attrib_list, configs, config_size, num_config), but got 3",
        "3 True True",
    ]


def test_two_tk_widgets_draw_through_glx(side_by_side, display):
    lines = side_by_side(
        """
        import ctypes, tkinter
        from OpenGL import GLX
        from OpenGL.GL import *
        from OpenGL.GLX.ARB.create_context import glXCreateContextAttribsARB
        from OpenGL.GLX.NV.swap_group import glXJoinSwapGroupNV
        from OpenGL.raw.GLX._types import Display

        root, x11 = tkinter.Tk(), ctypes.CDLL("libX11.so.6")
        frames = [tkinter.Frame(root, width=width, height=8, background="") for width in (4, 8)]
        for frame in frames:
            frame.pack()
        root.update()
        x11.XOpenDisplay.restype = ctypes.POINTER(Display)
        display, count = x11.XOpenDisplay(None), GLint()
        configs = GLX.glXChooseFBConfig(display, 0, (GLint * 3)(GLX.GLX_DOUBLEBUFFER, 1, 0), count)
        visuals = [GLX.glXGetVisualFromFBConfig(display, config) for config in configs[: count.value]]
        at = [visual.contents.visualid for visual in visuals].index(int(root.winfo_visualid(), 16))
        contexts = [
            GLX.glXCreateContext(display, visuals[at], None, True),
            GLX.glXCreateNewContext(display, configs[at], GLX.GLX_RGBA_TYPE, None, GL_TRUE),
        ]
        for frame, context, red in zip(frames, contexts, (1, 0.2)):
            GLX.glXMakeCurrent(display, frame.winfo_id(), context)
            glColor3f(red, 0, 0)
        for frame, context in zip(frames, contexts):
            GLX.glXMakeContextCurrent(display, frame.winfo_id(), frame.winfo_id(), context)
            glClear(GL_COLOR_BUFFER_BIT), glRectf(0, -1, 1, 1)
            print(list(glReadPixels(0, 0, frame.winfo_width(), 1, GL_RED, GL_UNSIGNED_BYTE)))
            GLX.glXSwapBuffers(display, frame.winfo_id())
            print(GLX.glXGetCurrentDrawable() == frame.winfo_id(), GLX.glXIsDirect(display, GLX.glXGetCurrentContext()))
        print(type(GLX.glXQueryExtensionsString(display, 0)), visuals[at].contents.depth, [GLX.GLX_RGBA])
        print(bool(GLX.glXGetProcAddress(b"glBegin")), GLX.glXMakeCurrent(display, 0, None))
        if "legacyarrays" in dir():  # PyOpenGL opens the wrong display to ask, and crashes
            assert glXCreateContextAttribsARB and not glXJoinSwapGroupNV
        """,
        DISPLAY=display,
        PYOPENGL_PLATFORM=None,
    )
    assert lines[0:4:2] == ["[0, 0, 255, 255]", "[0, 0, 0, 0, 51, 51, 51, 51]"]
