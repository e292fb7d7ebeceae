"""Python-style calls, ctypes and C code all reach the one state of whatever context is current."""

import pytest

OPENINGS = {
    "sdl2": "open_window()",
    "glut": "from OpenGL.GLUT import *; glutInit(); glutInitWindowSize(32, 32); glutCreateWindow(b'')",
    "pygame": "import pygame; pygame.display.set_mode((32, 32), pygame.OPENGL | pygame.DOUBLEBUF)",
    "glfw": "import glfw; glfw.init(); glfw.make_context_current(glfw.create_window(32, 32, '', None, None))",
    "headless": "context = legacyarrays.headless(32, 32)",
}


@pytest.mark.parametrize("opening", OPENINGS)
def test_an_extension_the_systems_glu_and_ctypes_share_pythons_state(run, opening):
    source = f"""
        import engine
        {OPENINGS[opening]}
        glColor3f(1, 0, 0)
        engine.draw()
        print(middle(), glGetFloatv(GL_CURRENT_COLOR).tolist(), round(glGetDoublev(GL_MODELVIEW_MATRIX)[3, 0]))
        library = ctypes.CDLL("libGL.so.1")
        library.glColor3ub(0, 0, 255)
        glRecti(10, 10, 20, 20)
        print(middle())
    """
    assert run(source).stdout.splitlines() == ["[255, 0, 0] [0.0, 1.0, 0.0, 1.0] -3", "[0, 0, 255]"]


def test_ctypes_gets_the_layer_by_any_name_or_path(run):
    source = """
        import ctypes.util, os
        open_window()
        (path,) = {line.split()[-1] for line in open("/proc/self/maps") if "/libGL.so.1." in line}
        for name in ctypes.util.find_library("GL"), "libGL.so", "libOpenGL.so.0", path, path.rsplit(".", 2)[0]:
            get = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(("glGetString", ctypes.CDLL(name)))
            print(get(GL_VERSION).decode())
    """
    assert run(source).stdout.splitlines() == ["3.3 legacyarrays"] * 5


def test_an_error_of_a_c_call_waits_for_get_error(run):
    source = """
        open_window()
        library = ctypes.CDLL("libGL.so.1")
        library.glEnable(1)
        print(library.glGetError(), library.glGetError())
        library.glGenLists(-1)
        print(library.glGetError())
    """
    assert run(source).stdout.split() == ["1280", "0", "1281"]


def test_a_thread_that_python_did_not_start_may_take_the_context(run):
    source = """
        import engine
        open_window()
        for colour in (1, 0, 0), (0, 0, 1):
            glLoadIdentity()
            glColor3f(*colour)
            print(glIsList(engine.draw_in_thread()) == 1, middle(), glGetFloatv(GL_CURRENT_COLOR)[1])
    """
    assert run(source).stdout.splitlines() == ["True [255, 0, 0] 1.0", "True [0, 0, 255] 1.0"]


def test_install_serves_them_too(shell, variables):
    script = shell.write("""
        import legacyarrays
        legacyarrays.install()
        import engine, sdl_windows
        sdl_windows.open_window()
        engine.draw()
        print(sdl_windows.middle())
    """)
    done = shell.python(script, **variables)
    assert (done.stdout, done.stderr) == ("[255, 255, 255]\n", "")
