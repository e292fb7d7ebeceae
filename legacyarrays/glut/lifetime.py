"""Making and destroying windows."""

from functools import partial

from legacyarrays.context import Context, no_context
from legacyarrays.context.constructors import offscreen
from legacyarrays.glut import frames, host_window
from legacyarrays.glut.desktop import Desktop, Frame, Point
from legacyarrays.glut.session import session
from legacyarrays.glut.tokens import GLUT
from legacyarrays.glut.window import Window
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.gpu.targets.visual import Visual
from legacyarrays.hosts import Host

# The first eight colour indices, as on the workstations that colour-index programs were written for.
_FIRST_COLORS = [(index & 1, index >> 1 & 1, index >> 2) for index in range(8)]


def _visual(mode: int) -> Visual:
    return Visual(
        double_buffered=bool(mode & GLUT.DOUBLE),
        alpha_bits=8 if mode & GLUT.ALPHA else 0,
        # Drivers have no stencil buffer without a depth buffer, and programs rely on that.
        depth_bits=24 if mode & (GLUT.DEPTH | GLUT.STENCIL) else 0,
        stencil_bits=8 if mode & GLUT.STENCIL else 0,
        accum_bits=16 if mode & GLUT.ACCUM else 0,
        samples=max(session.settings[GLUT.MULTISAMPLE], 0) if mode & GLUT.MULTISAMPLE else 0,
        color_index=bool(mode & GLUT.INDEX),
    )


def _sharer() -> Window | None:
    return session.window if session.settings[GLUT.RENDERING_CONTEXT] == GLUT.USE_CURRENT_CONTEXT else None


def _add(host: Host, size: Extent, place: Frame | Window, offset: Point = (0, 0)) -> Window:
    visual, sharer = _visual(session.settings[GLUT.INIT_DISPLAY_MODE]), _sharer()
    debug = bool(session.settings[GLUT.INIT_FLAGS] & GLUT.DEBUG)
    context = offscreen(host, size, visual, False, shared=sharer.gl.shared if sharer else None, debug=debug)
    return _start(_enter(context, place, offset))


def _enter(context: Context, place: Frame | Window, offset: Point = (0, 0)) -> Window:
    session.last_window += 1
    window = session.window = session.windows[session.last_window] = Window(session.last_window, context, place, offset)
    return window


def _start(window: Window) -> Window:
    if window.visual.color_index:
        window.context.set_palette(_FIRST_COLORS)
    window.gl.show = partial(frames.flushed, window)
    return window


def stand_in(host: Context) -> None:
    """Registers the headless context as a GLUT window, without changing it."""
    host_window.show_subwindows(host, None)
    session.stand_in = _enter(host, Frame(Desktop(), host._host, host.size, None))


def _create_on_host(host: Context, size: Extent, position: Point | None) -> Window | None:
    """Creates the window on the headless context. Returns None if the window needs a context of its own."""
    takes_windows = session.host_takes_windows
    if session.stand_in:
        session.stand_in.callbacks.clear()
        _remove(session.stand_in)
        session.last_window = 0
    if not takes_windows:
        session.host = None  # this GLUT state now belongs to the process, not the context
        return None
    session.start_clock()
    for window in [each for each in session.windows.values() if each.context is host]:
        if session.depth or not window.closing:
            return None
        destroy(window)
    host_window.remake(
        host, _visual(session.settings[GLUT.INIT_DISPLAY_MODE]), size if session.size_is_chosen else host.size
    )
    return _start(_enter(host, Frame(session.desktop, host._host, host.size, position)))


def create(title: str, size: Extent, position: Point | None) -> Window:
    if session.host and (hosted := _create_on_host(session.host, size, position)):
        return hosted
    decorated = not session.settings[GLUT.INIT_DISPLAY_MODE] & (GLUT.BORDERLESS | GLUT.CAPTIONLESS)
    sharer = _sharer()
    with no_context():
        frame = session.desktop.open(title, size, position, decorated, sharer.context._host if sharer else None)
    window = _add(frame.host, size, frame)
    frame.listen(window.visual.double_buffered)
    frame.show(True)
    if session.starts_iconic:
        window.requests.append(frame.iconify)
    return window


def create_inside(parent: Window, size: Extent, offset: Point) -> Window:
    sharer = _sharer()
    with no_context():
        hidden = session.desktop.hidden_host(sharer.context._host if sharer else None)
    window = _add(hidden, size, parent, offset)
    parent.children.append(window)
    if parent.context is session.host:
        host_window.show_subwindows(parent.context, parent.layers)
    return window


def destroy(window: Window) -> None:
    if window.closed:
        return
    frames.finish()
    _remove(window)
    if window.parent:
        frames.changed(window.parent)


def _remove(window: Window) -> None:
    is_host = window.context is session.host
    if is_host and window.children:
        # Keep the subwindows' last pictures, which the test may still read.
        host_window.show_subwindows(window.context, list(window.layers()).copy)
    with session.keeping_window():
        for child in list(window.children):
            _remove(child)
        session.tell(window, "Close")
        if window.overlay:
            window.overlay.release()
        window.closed = True
        if is_host:
            window.gl.show = session.stand_in = None
        else:
            window.context.close()
        if session.window is window:
            session.window = None
    del session.windows[window.number]
    session.unrecorded.discard(window)
    session.unpresented.discard(window)
    if session.game_window is window:
        session.game_window = None
    if window.parent:
        window.parent.children.remove(window)


def shut_down() -> None:
    """Leave GLUT as it was before glutInit."""
    for window in list(session.windows.values()):
        destroy(window)
    session.reset()
