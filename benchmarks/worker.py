"""One contender on one scene: `worker.py driver|layer|moderngl MODULE SCENE [COUNT]`. See contenders.py."""

import importlib
import os
import sys
import time

import numpy as np

from geometry import SIDE, pixel_squares


def glut_window(title):
    from OpenGL import GL, GLUT

    GLUT.glutInit([])
    GLUT.glutInitDisplayMode(GLUT.GLUT_RGB | GLUT.GLUT_DOUBLE | GLUT.GLUT_DEPTH)
    GLUT.glutInitWindowSize(SIDE, SIDE)
    GLUT.glutCreateWindow(title)
    return GL.glFinish


def sdl2_window(title):
    """The layer has no SDL2 hook and intercepts it at the window system, so these frames include the swap."""
    import sdl2
    from OpenGL import GL

    sdl2.SDL_Init(sdl2.SDL_INIT_VIDEO)
    window = sdl2.SDL_CreateWindow(title, 0, 0, SIDE, SIDE, sdl2.SDL_WINDOW_OPENGL)
    sdl2.SDL_GL_CreateContext(window)
    sdl2.SDL_GL_SetSwapInterval(0)

    def finish():
        sdl2.SDL_GL_SwapWindow(window)
        GL.glFinish()

    return finish


def legacy(contender, module, scene, *counts):
    if contender == "layer":
        import legacyarrays

        legacyarrays.install()
    from OpenGL import GL

    finish = (sdl2_window if os.environ.get("BENCH_TOOLKIT") == "sdl2" else glut_window)(contender.encode())
    draw = getattr(importlib.import_module(module), scene)(*counts)

    def clear():
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        GL.glFinish()

    def frame():
        draw()
        finish()

    def read():
        clear()
        draw()
        return GL.glReadPixels(0, 0, SIDE, SIDE, GL.GL_RGB, GL.GL_UNSIGNED_BYTE)

    def sent():
        if contender != "layer":
            return 0
        from legacyarrays.context import current_context

        return current_context().stats.bytes_cached + current_context().stats.bytes_streamed

    renderer = GL.glGetString(GL.GL_RENDERER).decode()
    return clear, frame, read, sent, renderer


def by_hand(contender, module, scene, count=1_000_000):
    """The upper bound: handwritten moderngl code, for the scenes with one large array."""
    import moderngl

    context = moderngl.create_context(standalone=True)
    target = context.simple_framebuffer((SIDE, SIDE), components=3)
    target.use()
    program = context.program(
        "#version 330\nin vec3 position; void main() { gl_Position = vec4(position, 1); }",
        "#version 330\nout vec4 color; void main() { color = vec4(1); }",
    )
    points = pixel_squares(count)
    indices = np.arange(0, count, 4, dtype=np.uint32)[:, None] + np.array([0, 1, 2, 0, 2, 3], np.uint32)
    vertices = context.buffer(points)
    array = context.vertex_array(program, [(vertices, "3f", "position")], context.buffer(indices))

    def clear():
        target.clear()
        context.finish()

    def frame():
        if scene == "dynamic_vertices":
            vertices.orphan()
            vertices.write(points)
        array.render()
        context.finish()

    return clear, frame, target.read, lambda: 0, context.info["GL_RENDERER"]


def main(contender, module, scene, *counts):
    set_up = by_hand if contender == "moderngl" else legacy
    clear, frame, read, sent, renderer = set_up(contender, module, scene, *map(int, counts))
    for _ in range(2):
        clear()
        frame()
    sys.stdout.buffer.write(f"{renderer}\n".encode() + bytes(read()))
    print(os.getpid(), flush=True)
    for _ in sys.stdin:
        clear()
        bytes_before, cpu, wall = sent(), time.process_time(), time.perf_counter()
        frame()
        print(time.process_time() - cpu, time.perf_counter() - wall, sent() - bytes_before, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
