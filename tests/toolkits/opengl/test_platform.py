"""OpenGL.platform, .plugins and .wrapper, beside PyOpenGL's."""

import pytest

from support.egl_sources import EGL_CONTEXT


@pytest.mark.parametrize(
    ("environment", "expected"),
    [
        ({"PYOPENGL_PLATFORM": "egl"}, "EGLPlatform"),
        ({"PYOPENGL_PLATFORM": "unheard of"}, "GLXPlatform"),
        ({"XDG_SESSION_TYPE": "wayland"}, "EGLPlatform"),
    ],
)
def test_the_environment_chooses_the_platform(environment, expected, side_by_side):
    lines = side_by_side(
        """
        import ctypes, OpenGL.GL
        from OpenGL.platform import PLATFORM, baseplatform, ctypesloader
        print(type(PLATFORM).__name__, hasattr(ctypes.CDLL(None), "glBegin"))
        print([hasattr(ctypes.CDLL(None), name) for name in ("xcb_connect", "eglGetDisplay")])
        print(isinstance(PLATFORM, baseplatform.BasePlatform), hasattr(PLATFORM, "GLX"), bool(PLATFORM.GL._handle))
        print(type(PLATFORM.getExtensionProcedure(b"glBegin")), bool(PLATFORM.EGL.eglGetDisplay))
        print(ctypesloader.loadLibrary(ctypes.cdll, "nothing"), ctypesloader.loadLibrary(ctypes.CDLL, "c").abs(-3))
        """,
        **{"PYOPENGL_PLATFORM": None, "XDG_SESSION_TYPE": None, "WAYLAND_DISPLAY": None} | environment,
    )
    assert lines[:2] == [f"{expected} True", str([expected == "GLXPlatform", expected == "EGLPlatform"])]


def test_plugins(side_by_side):
    lines = side_by_side(
        """
        import fractions, OpenGL.platform
        from OpenGL import plugins
        plugin = OpenGL.platform.PlatformPlugin.by_name("egl")
        plugin.load()().install(vars(OpenGL.platform))
        print(type(OpenGL.platform.PLATFORM).__name__, plugin.import_path, type(plugin).match(["?", "x11"]).name)

        class Loader(plugins.Plugin):
            registry = []

        Loader("first", "fractions.Fraction", suffix=".f"), Loader("second", "nothing.Here")
        print([each.load() for each in Loader.all()], Loader.by_name("first").suffix, Loader.by_name("third"))
        plugins.FormatHandler("own", "nothing.Here", ["fractions.Fraction"])
        print(plugins.FormatHandler.match(fractions.Fraction).name)
        """,
        PYOPENGL_PLATFORM="glx",
    )
    assert lines[0] == "EGLPlatform OpenGL.platform.egl.EGLPlatform x11"


def test_a_program_declares_and_wraps_functions(side_by_side):
    lines = side_by_side(
        EGL_CONTEXT
        + """
    from OpenGL import lazywrapper, wrapper
    from OpenGL.raw.GL.VERSION import GL_1_0
    library, floats = platform.PLATFORM.GL, arrays.GLfloatArray

    def declare(name, *argTypes, argNames, dll=library, result=None):
        return platform.createBaseFunction(name, dll=dll, resultType=result, argTypes=argTypes, argNames=argNames)

    @platform.types(None, GLfloat)
    def glPointSize(size): pass

    platform.createFunction(glPointSize, library, "GL_VERSION_GL_1_0")(3)
    color = wrapper.wrapper(declare("glColor4fv", floats, argNames=["v"])).setInputArraySize("v", 4)
    color([0.5, 0.25, 0, 1])
    sizes = {GL_CURRENT_COLOR: (4,), GL_POINT_SIZE: (1,)}
    get = wrapper.wrapper(declare("glGetFloatv", GLenum, floats, argNames=["pname", "data"]))
    get.setOutput("data", sizes, "pname", orPassIn=True)
    print(get(GL_CURRENT_COLOR), get(GL_POINT_SIZE), get(GL_CURRENT_COLOR, numpy.ones(5, "f")))
    for bad in lambda: color([1, 2, 3]), lambda: get(), declare("glNothing", argNames=[]):
        try:
            bad()
        except (ValueError, error.NullFunctionError) as failure:
            print(type(failure).__name__)

    square = wrapper.wrapper(GL_1_0.glScissor).setPyConverter("height").setCResolver("x", abs)
    square.setPyConverter("y", lambda value, function, given: value + len(given))
    square.setCConverter("height", lambda given, place, function: given[place - 1])
    square.setReturnValues(wrapper.returnCArgument("x")).setReturnValues(lambda result, function, py, c: c[1])
    print(square(-1, 2, 7), glGetIntegerv(GL_SCISSOR_BOX), square.__name__)

    @lazywrapper.lazy(declare("eglQueryAPI", argNames=[], dll=platform.PLATFORM.EGL, result=EGLenum))
    def is_desktop(base):
        return base() == EGL_OPENGL_API

    library.glLineWidth.argtypes = [GLfloat]
    library.glLineWidth(2)
    print(bool(is_desktop), is_desktop(), glGetFloatv(GL_LINE_WIDTH))
    """,
        PYOPENGL_PLATFORM="egl",
    )
    assert lines[-2:] == ["[-1, 5] [1 5 7 7] glScissor", "True True 2.0"]
