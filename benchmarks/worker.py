"""One contender on one scene: `worker.py driver|layer|moderngl SCENE [COUNT]`. It times a frame for each line read."""

import pickle
import sys
import time

import numpy as np

from geometry import SIDE, quads


def legacy(contender, scene, *counts):
    if contender == "layer":
        import legacyarrays

        legacyarrays.install()
    from OpenGL import GL, GLUT

    import scenes

    GLUT.glutInit([])
    GLUT.glutInitDisplayMode(GLUT.GLUT_RGB | GLUT.GLUT_DOUBLE | GLUT.GLUT_DEPTH)
    GLUT.glutInitWindowSize(SIDE, SIDE)
    GLUT.glutCreateWindow(contender.encode())
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glOrtho(0, SIDE, 0, SIDE, -50, 50)
    GL.glMatrixMode(GL.GL_MODELVIEW)
    draw = getattr(scenes, scene)(*counts)

    def frame():
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
        draw()
        GL.glFinish()

    def sent():
        if contender != "layer":
            return 0
        from legacyarrays.context import current_context

        return current_context().stats.bytes_cached + current_context().stats.bytes_streamed

    renderer = GL.glGetString(GL.GL_RENDERER).decode()
    return frame, lambda: GL.glReadPixels(0, 0, SIDE, SIDE, GL.GL_RGB, GL.GL_UNSIGNED_BYTE), sent, renderer


def by_hand(contender, scene, count=1_000_000):
    """The limit: moderngl alone, for the scenes with one large array."""
    import moderngl

    context = moderngl.create_context(standalone=True)
    target = context.simple_framebuffer((SIDE, SIDE), components=3)
    target.use()
    program = context.program(
        f"#version 330\nin vec3 position; void main() {{ gl_Position = vec4(position / {SIDE / 2} - 1, 1); }}",
        "#version 330\nout vec4 color; void main() { color = vec4(1); }",
    )
    points = quads(count // 4)
    indices = np.arange(0, count, 4, dtype=np.uint32)[:, None] + np.array([0, 1, 2, 0, 2, 3], np.uint32)
    vertices = context.buffer(points)
    array = context.vertex_array(program, [(vertices, "3f", "position")], context.buffer(indices))

    def frame():
        target.clear()
        if scene == "dynamic_vertices":
            vertices.orphan()
            vertices.write(points)
        array.render()
        context.finish()

    return frame, target.read, lambda: 0, context.info["GL_RENDERER"]


def main(contender, scene, *counts):
    frame, read, sent, renderer = (by_hand if contender == "moderngl" else legacy)(contender, scene, *map(int, counts))

    def reply(value):
        pickle.dump(value, sys.stdout.buffer)
        sys.stdout.flush()

    frame()
    frame()
    reply((bytes(read()), renderer))
    for _ in sys.stdin:
        bytes_before, start = sent(), time.perf_counter()
        frame()
        reply((time.perf_counter() - start, sent() - bytes_before))


if __name__ == "__main__":
    main(*sys.argv[1:])
