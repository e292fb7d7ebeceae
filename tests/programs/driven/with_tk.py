import ctypes
import time
import tkinter

import board
from OpenGL.GLX import *

NAMES = {1: "left", 2: "middle", 3: "right"}


def draw():
    board.draw(time.time() - start)
    glXSwapBuffers(display, frame.winfo_id())


def tick():
    draw()
    root.after(20, tick)


def bind(name, function):
    def handle(event):
        function(event)
        if not board.ANIMATES and not root.tk.call("after", "info"):
            root.after_idle(draw)

    (root if "Key" in name else frame).bind(name, handle)


def press(event):
    if event.num in NAMES:
        board.button(NAMES[event.num], True, event.x, event.y)
    else:
        board.scrolled(1 if event.num == 4 else -1)


start, root = time.time(), tkinter.Tk()
tkinter.Label(root, text="Above").pack()
frame = tkinter.Frame(root, width=board.SIZE[0], height=board.SIZE[1], background="")
frame.pack(fill="both", expand=True)
root.wait_visibility(frame)
open_display = ctypes.CDLL("libX11.so.6").XOpenDisplay
open_display.restype = ctypes.POINTER(Display)
display = open_display(None)
visual = glXChooseVisual(display, 0, (ctypes.c_int * 3)(GLX_RGBA, GLX_DOUBLEBUFFER, 0))
glXMakeCurrent(display, frame.winfo_id(), glXCreateContext(display, visual, None, True))
bind("<KeyPress>", lambda event: event.char and board.key(event.char))
bind("<KeyPress-Left>", lambda event: board.named("left", True))
bind("<KeyRelease-Left>", lambda event: board.named("left", False))
bind("<ButtonPress>", press)
bind("<ButtonRelease>", lambda event: event.num in NAMES and board.button(NAMES[event.num], False, event.x, event.y))
bind("<B1-Motion>", lambda event: board.dragged(event.x, event.y))
bind("<Configure>", lambda event: board.resized(event.width, event.height))
tick() if board.ANIMATES else draw()
root.mainloop()
