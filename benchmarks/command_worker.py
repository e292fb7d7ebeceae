"""Runs the steps that command_sources.py wrote: `command_worker.py driver|layer FILE`. See commands.py."""

import ctypes
import importlib
import runpy
import sys
import time

import numpy

from geometry import SIDE

EXTENSIONS = (
    "ARB.shader_objects ATI.element_array ATI.vertex_array_object EXT.compiled_vertex_array EXT.framebuffer_object"
    " EXT.texture_compression_s3tc EXT.texture_object EXT.vertex_array"
    " ARB.vertex_program EXT.gpu_program_parameters EXT.texture_integer EXT.transform_feedback NV.primitive_restart"
)


def addresses(*arrays):
    return (ctypes.c_void_p * len(arrays))(*(each.ctypes.data for each in arrays))


def strings(text):
    return ctypes.cast((ctypes.c_char_p * 1)(text), ctypes.POINTER(ctypes.POINTER(ctypes.c_char)))


def main(contender, path):
    if contender == "layer":
        import legacyarrays

        legacyarrays.install()
    from OpenGL import GL, GLUT

    GLUT.glutInit([])
    GLUT.glutInitDisplayMode(GLUT.GLUT_DOUBLE | GLUT.GLUT_DEPTH | GLUT.GLUT_STENCIL | GLUT.GLUT_ACCUM)
    GLUT.glutInitWindowSize(SIDE, SIDE)
    GLUT.glutCreateWindow(b"commands")
    names = {"numpy": numpy, "addresses": addresses, "strings": strings, "scratch": numpy.zeros(4096)}
    names |= {"GLint64s": (ctypes.c_int64 * 4)(), "GLuint64s": (ctypes.c_uint64 * 4)(), "GLDEBUGPROC": GL.GLDEBUGPROC}
    for module in [*(importlib.import_module(f"OpenGL.GL.{each}") for each in EXTENSIONS.split()), GL]:
        names |= {name: getattr(module, name) for name in dir(module) if name.startswith(("gl", "GL_"))}
    steps = runpy.run_path(path, names)["STEPS"]
    for line in sys.stdin:
        step, repeats = map(int, line.split())
        start = time.process_time()
        try:
            steps[step](repeats)
            GL.glFinish()
            seconds, error = time.process_time() - start, GL.glGetError()
            print(f"GL error {error:#x}" if error else seconds, flush=True)
        except Exception as error:
            print(type(error).__name__, *str(error).split(), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
