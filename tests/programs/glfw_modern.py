"""Asks for a core context, and draws with moderngl."""

import glfw
import moderngl
import scene

glfw.init()
glfw.window_hint(glfw.CONTEXT_VERSION_MAJOR, 3)
glfw.window_hint(glfw.CONTEXT_VERSION_MINOR, 3)
glfw.window_hint(glfw.OPENGL_PROFILE, glfw.OPENGL_CORE_PROFILE)
window = glfw.create_window(*scene.SIZE, "", None, None)
glfw.make_context_current(window)
context = moderngl.create_context()
program = context.program(
    "#version 330\nvoid main() { gl_Position = vec4(gl_VertexID / 2 - 1, gl_VertexID % 2, 0, 1); }",
    "#version 330\nout vec4 colour; void main() { colour = vec4(1, 0, 0, 1); }",
)
square = context.vertex_array(program, [])
while True:
    context.clear(0, 0, 1)
    square.render(moderngl.TRIANGLE_STRIP, 4)
    glfw.swap_buffers(window)
