"""The contexts of a toolkit that has no hook."""

import pytest

RED, GREEN, BLUE = "[255, 0, 0]", "[0, 255, 0]", "[0, 0, 255]"


@pytest.mark.parametrize("core", [False, True])
def test_each_window_has_its_own_state(run, core):
    source = f"""
        windows = []
        for colour in (1, 0, 0), (0, 1, 0):
            windows.append(open_window({core}))
            glColor3f(*colour)
        for window, context in windows * 2:
            sdl2.SDL_GL_MakeCurrent(window, context)
            glRectf(-1, -1, 1, 1)
            print(middle())
            sdl2.SDL_GL_SwapWindow(window)
        for window, context in windows:
            sdl2.SDL_GL_DeleteContext(context)
            sdl2.SDL_DestroyWindow(window)
        for _ in range(3):  # the driver gives a new context the address of an old one
            window, context = open_window({core})
            glRectf(-1, -1, 1, 1)
            print(middle())
            glColor3f(0, 0, 1)
            sdl2.SDL_GL_DeleteContext(context)
        sdl2.SDL_Quit()
    """
    assert run(source).stdout.splitlines() == [RED, GREEN] * 2 + ["[255, 255, 255]"] * 3


def test_only_contexts_that_ask_for_it_share_objects(run):
    source = """
        first = open_window()
        name = glGenLists(1)
        for share in 1, 0:
            sdl2.SDL_GL_SetAttribute(sdl2.SDL_GL_SHARE_WITH_CURRENT_CONTEXT, share)
            open_window()
            print(int(glIsList(name)))
            sdl2.SDL_GL_MakeCurrent(*first)
    """
    assert run(source).stdout.split() == ["1", "0"]


def test_small_draws_are_merged(run):
    source = """
        window, _ = open_window()
        for place in range(200):
            glColor3f(place / 199, 0, 0)
            glBegin(GL_QUADS)
            for corner in (-1, -1), (1, -1), (1, 1), (-1, 1):
                glVertex2f(*corner)
            glEnd()
        print(middle(), legacyarrays.attach().stats.draw_calls)
    """
    assert run(source).stdout == f"{RED} 1\n"


def test_c_callers_get_the_driver_in_a_core_context(run):
    source = """
        get = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(("glGetString", ctypes.CDLL("libGL.so.1")))
        open_window(core=True)
        glRectf(-1, -1, 1, 1)
        print(b"legacyarrays" in get(GL_VERSION), b"legacyarrays" in glGetString(GL_VERSION))
    """
    assert run(source).stdout == "False True\n"


@pytest.mark.parametrize("core", [False, True])
@pytest.mark.parametrize("uses_first", [False, True])
def test_a_headless_context_comes_and_goes_inside_a_toolkits(run, core, uses_first):
    source = f"""
        window, _ = open_window({core})
        if {uses_first}:
            glColor3f(1, 0, 0)
        with legacyarrays.headless(32, 32):
            glColor3f(0, 1, 0)
            glRectf(-1, -1, 1, 1)
            print(middle())
        if not {uses_first}:
            glColor3f(1, 0, 0)
        glRectf(-1, -1, 1, 1)
        print(middle())
        sdl2.SDL_GL_SwapWindow(window)
    """
    assert run(source).stdout.splitlines() == [GREEN, RED]


@pytest.mark.parametrize("core", [False, True])
def test_the_toolkits_window_may_go_while_a_headless_context_is_current(run, core):
    source = f"""
        window, _ = open_window({core})
        glRectf(-1, -1, 1, 1)
        with legacyarrays.headless(32, 32):
            sdl2.SDL_DestroyWindow(window)
            glColor3f(0, 1, 0)
            glRectf(-1, -1, 1, 1)
            print(middle())
    """
    assert run(source).stdout == f"{GREEN}\n"


@pytest.mark.parametrize("core", [False, True])
def test_an_osmesa_context_may_be_used_beside_a_toolkits(run, core):
    source = f"""
        import numpy
        from OpenGL.osmesa import *

        window, own = open_window({core})
        glColor3f(1, 0, 0)
        context, buffer = OSMesaCreateContext(OSMESA_RGBA, None), numpy.zeros(4, "B")
        OSMesaMakeCurrent(context, buffer, GL_UNSIGNED_BYTE, 1, 1)
        glColor3f(0, 1, 0)
        glRectf(-1, -1, 1, 1)
        glFinish()
        print(buffer[:3].tolist())
        OSMesaDestroyContext(context)
        sdl2.SDL_GL_MakeCurrent(window, None)
        sdl2.SDL_GL_MakeCurrent(window, own)
        glRectf(-1, -1, 1, 1)
        print(middle())
    """
    assert run(source).stdout.splitlines() == [GREEN, RED]


@pytest.mark.parametrize("core", [False, True])
def test_attach_draws_in_a_toolkits_context_and_leaves_it_working(run, core):
    source = f"""
        open_window({core})
        with legacyarrays.attach() as context, context.drawing():
            glColor3f(0, 0, 1)
            glRectf(-1, -1, 1, 1)
        print(middle())
        glColor3f(1, 0, 0)
        glRectf(-1, -1, 1, 1)
        print(middle())
    """
    assert run(source).stdout.splitlines() == [BLUE, RED]


def test_a_context_passes_between_pythons_threads(run):
    source = """
        import threading
        window, context = open_window()
        glColor3f(0, 1, 0)
        sdl2.SDL_GL_MakeCurrent(window, None)

        def draw():
            sdl2.SDL_GL_MakeCurrent(window, context)
            glRectf(-1, -1, 1, 1)
            sdl2.SDL_GL_MakeCurrent(window, None)

        thread = threading.Thread(target=draw)
        thread.start()
        thread.join()
        sdl2.SDL_GL_MakeCurrent(window, context)
        print(middle())
    """
    assert run(source).stdout == f"{GREEN}\n"


@pytest.mark.parametrize(
    "work",
    [
        "sdl2.SDL_GL_SwapWindow(window)",
        "sdl2.SDL_GL_MakeCurrent(window, None); sdl2.SDL_GL_MakeCurrent(window, context)",
        "library.glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 8, 8, 0, GL_RGB, GL_UNSIGNED_BYTE, bytes(192))",
    ],
    ids=["swap", "make current", "one of Python's commands"],
)
def test_ctrl_c_inside_the_layer_reaches_the_program_which_may_draw_on(run, work):
    source = f"""
        import random, signal
        window, context = open_window()
        library, pictures = ctypes.CDLL("libGL.so.1"), set()
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for turn in range(150):
            try:
                signal.setitimer(signal.ITIMER_REAL, 0.001 + turn / 100_000)
                for _ in range(20_000):
                    {work}
                print("lost")
                break
            except KeyboardInterrupt:
                sdl2.SDL_GL_MakeCurrent(window, None)
                sdl2.SDL_GL_MakeCurrent(window, context)
                glColor3ub(turn, 0, 0)
                glRectf(-1, -1, 1, 1)
                pictures.add(middle()[0])
        print(len(pictures))
    """
    assert run(source).stdout == "150\n"


def test_the_buffer_of_an_egl_pbuffer_is_the_back_one(shell):
    script = shell.write("""
        import pyglet
        pyglet.options["headless"] = True
        window = pyglet.window.Window(8, 8)
        from OpenGL.GL import *
        print(glGetIntegerv(GL_DRAW_BUFFER) == GL_BACK)
        for level, buffer in enumerate([GL_BACK, GL_FRONT]):
            glDrawBuffer(buffer)
            glClearColor(level, 1, 0, 1)
            glClear(GL_COLOR_BUFFER_BIT)
            glReadBuffer(GL_BACK)
            print(*glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE)[:3])
    """)
    assert shell("run", script).stdout.splitlines() == ["True", "0 255 0", "255 255 0"]
