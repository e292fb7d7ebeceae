"""A pyglet 1.5 game in small: a batch, a label, the system's GLU, and a triangle that turns with the clock."""

import sys

import pyglet
from pyglet import gl

window = pyglet.window.Window(64, 48, resizable=True)
batch = pyglet.graphics.Batch()
red = pyglet.image.SolidColorImagePattern((255, 0, 0, 255)).create_image(32, 24)
parts = [pyglet.sprite.Sprite(red, 0, 24, batch=batch), pyglet.text.Label(".", x=34, y=42, batch=batch)]
turn = 0


def update(seconds):
    global turn
    turn += 1000 * seconds


@window.event
def on_draw():
    gl.glClearColor(0, 0, 1, 1)
    window.clear()
    batch.draw()
    gl.glFlush()
    gl.glPushMatrix()
    gl.gluLookAt(-48, -12, 0, -48, -12, -1, 0, 1, 0)
    gl.glRotatef(turn, 0, 0, 1)
    pyglet.graphics.draw(3, gl.GL_POLYGON, ("v2i", (-12, -7, 12, -7, 0, 9)), ("c3B", (0, 255, 0) * 3))
    gl.glPopMatrix()


pyglet.clock.schedule_interval(update, 1 / 30)
if "--loop" not in sys.argv:
    pyglet.app.run()
while "--loop" in sys.argv:
    pyglet.clock.tick()
    window.dispatch_events()
    on_draw()
    window.flip()
