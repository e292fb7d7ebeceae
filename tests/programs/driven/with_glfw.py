import board
import glfw


def button(window, number, action, mods):
    board.button(("left", "right", "middle")[number], action == glfw.PRESS, *glfw.get_cursor_pos(window))


glfw.init()
window = glfw.create_window(*board.SIZE, "driven", None, None)
glfw.make_context_current(window)
glfw.set_char_callback(window, lambda _, code: board.key(chr(code)))
glfw.set_key_callback(window, lambda _, key, code, action, mods: key == glfw.KEY_LEFT and board.named("left", action))
glfw.set_mouse_button_callback(window, button)
glfw.set_cursor_pos_callback(window, lambda _, x, y: glfw.get_mouse_button(window, 0) and board.dragged(x, y))
glfw.set_scroll_callback(window, lambda _, sideways, up: board.scrolled(up))
glfw.set_framebuffer_size_callback(window, lambda _, *size: board.resized(*size))
while not glfw.window_should_close(window):
    board.draw(glfw.get_time())
    glfw.swap_buffers(window)
    glfw.poll_events() if board.ANIMATES else glfw.wait_events()
