import board
import sdl2

sdl2.SDL_Init(sdl2.SDL_INIT_VIDEO)
window = sdl2.SDL_CreateWindow(b"driven", 30, 40, *board.SIZE, sdl2.SDL_WINDOW_OPENGL | sdl2.SDL_WINDOW_RESIZABLE)
context, event = sdl2.SDL_GL_CreateContext(window), sdl2.SDL_Event()
while True:
    board.draw(sdl2.SDL_GetTicks() / 1000)
    sdl2.SDL_GL_SwapWindow(window)
    if not board.ANIMATES:
        sdl2.SDL_WaitEvent(None)
    while sdl2.SDL_PollEvent(event):
        if event.type == sdl2.SDL_TEXTINPUT:
            board.key(event.text.text.decode())
        elif event.type in (sdl2.SDL_KEYDOWN, sdl2.SDL_KEYUP) and event.key.keysym.sym == sdl2.SDLK_LEFT:
            board.named("left", event.key.state)
        elif event.type in (sdl2.SDL_MOUSEBUTTONDOWN, sdl2.SDL_MOUSEBUTTONUP):
            click = event.button
            board.button(("left", "middle", "right")[click.button - 1], click.state, click.x, click.y)
        elif event.type == sdl2.SDL_MOUSEMOTION and event.motion.state:
            board.dragged(event.motion.x, event.motion.y)
        elif event.type == sdl2.SDL_MOUSEWHEEL:
            board.scrolled(event.wheel.y)
        elif event.type == sdl2.SDL_WINDOWEVENT and event.window.event == sdl2.SDL_WINDOWEVENT_SIZE_CHANGED:
            board.resized(event.window.data1, event.window.data2)
