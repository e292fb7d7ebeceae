import time

import board
import pyglet
from pyglet.window import key, mouse

NAMES = {mouse.LEFT: "left", mouse.MIDDLE: "middle", mouse.RIGHT: "right"}
start, window = time.time(), pyglet.window.Window(*board.SIZE, resizable=True)
window.push_handlers(
    on_draw=lambda: board.draw(time.time() - start),
    on_resize=board.resized,
    on_text=board.key,
    on_key_press=lambda symbol, _: symbol == key.LEFT and board.named("left", True),
    on_key_release=lambda symbol, _: symbol == key.LEFT and board.named("left", False),
    on_mouse_press=lambda x, y, number, _: board.button(NAMES[number], True, x, window.height - y),
    on_mouse_release=lambda x, y, number, _: board.button(NAMES[number], False, x, window.height - y),
    on_mouse_drag=lambda x, y, *rest: board.dragged(x, window.height - 1 - y),
    on_mouse_scroll=lambda x, y, sideways, up: board.scrolled(up),
)
if board.ANIMATES:
    pyglet.clock.schedule_interval(lambda elapsed: None, 0.02)
pyglet.app.run()
