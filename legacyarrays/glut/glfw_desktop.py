"""The real desktop, over glfw. Its events are queued, so that no code of the program runs inside a call to glfw."""

from typing import Any

from legacyarrays import playback
from legacyarrays.glut.desktop import Desktop, Event, EventKind, Frame, Point
from legacyarrays.glut.tokens import GLUT
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.hosts import Host
from legacyarrays.hosts.glfw_window import GlfwHost, glfw, quietly, start

_SPECIAL_KEYS = {glfw.KEY_F1 + number: GLUT.KEY_F1 + number for number in range(12)} | {
    getattr(glfw, f"KEY_{name}"): getattr(GLUT, f"KEY_{name}")
    for name in ("LEFT", "UP", "RIGHT", "DOWN", "PAGE_UP", "PAGE_DOWN", "HOME", "END", "INSERT", "NUM_LOCK")
} | {
    glfw.KEY_LEFT_SHIFT: GLUT.KEY_SHIFT_L, glfw.KEY_RIGHT_SHIFT: GLUT.KEY_SHIFT_R,
    glfw.KEY_LEFT_CONTROL: GLUT.KEY_CTRL_L, glfw.KEY_RIGHT_CONTROL: GLUT.KEY_CTRL_R,
    glfw.KEY_LEFT_ALT: GLUT.KEY_ALT_L, glfw.KEY_RIGHT_ALT: GLUT.KEY_ALT_R,
    glfw.KEY_LEFT_SUPER: GLUT.KEY_SUPER_L, glfw.KEY_RIGHT_SUPER: GLUT.KEY_SUPER_R,
}  # fmt: skip
_KEYPAD_WITHOUT_NUM_LOCK = dict(enumerate((
    GLUT.KEY_INSERT, GLUT.KEY_END, GLUT.KEY_DOWN, GLUT.KEY_PAGE_DOWN, GLUT.KEY_LEFT, GLUT.KEY_BEGIN, GLUT.KEY_RIGHT,
    GLUT.KEY_HOME, GLUT.KEY_UP, GLUT.KEY_PAGE_UP,
), glfw.KEY_KP_0))  # fmt: skip
_CONTROL_KEYS = {
    glfw.KEY_ESCAPE: b"\x1b", glfw.KEY_ENTER: b"\r", glfw.KEY_KP_ENTER: b"\r", glfw.KEY_TAB: b"\t",
    glfw.KEY_BACKSPACE: b"\b", glfw.KEY_DELETE: b"\x7f",
}  # fmt: skip
_MODIFIERS = {
    GLUT.ACTIVE_SHIFT: glfw.MOD_SHIFT | glfw.MOD_CAPS_LOCK, GLUT.ACTIVE_CTRL: glfw.MOD_CONTROL,
    GLUT.ACTIVE_ALT: glfw.MOD_ALT, GLUT.ACTIVE_SUPER: glfw.MOD_SUPER,
}  # fmt: skip
_MODIFIER_KEYS = {
    getattr(glfw, f"KEY_{side}_{name}"): getattr(glfw, f"MOD_{name}")
    for side in ("LEFT", "RIGHT")
    for name in ("SHIFT", "CONTROL", "ALT", "SUPER")
}
_BUTTONS = {0: GLUT.LEFT_BUTTON, 1: GLUT.RIGHT_BUTTON, 2: GLUT.MIDDLE_BUTTON}
_POINTER_EVENTS = ("crossing", "motion", "button", "wheel")
_FIRST_EXTRA_BUTTON = 7  # buttons 3 to 6 are the wheels
# Any other cursor is the arrow.
_CURSORS = {
    GLUT.CURSOR_INFO: glfw.HAND_CURSOR, GLUT.CURSOR_TEXT: glfw.IBEAM_CURSOR,
    **dict.fromkeys((GLUT.CURSOR_CROSSHAIR, GLUT.CURSOR_FULL_CROSSHAIR), glfw.CROSSHAIR_CURSOR),
    **dict.fromkeys((GLUT.CURSOR_UP_DOWN, GLUT.CURSOR_TOP_SIDE, GLUT.CURSOR_BOTTOM_SIDE), glfw.VRESIZE_CURSOR),
    **dict.fromkeys((GLUT.CURSOR_LEFT_RIGHT, GLUT.CURSOR_LEFT_SIDE, GLUT.CURSOR_RIGHT_SIDE), glfw.HRESIZE_CURSOR),
}  # fmt: skip
# GLUT programs take the size that they ask for to be in pixels.
_HINTS: dict[int, int] = {glfw.VISIBLE: False, glfw.COCOA_RETINA_FRAMEBUFFER: False}


def _shortcut(key: int, scancode: int, mods: int) -> bytes | None:
    """The character of a key held with Control or Alt, for which glfw sends none."""
    name = " " if key == glfw.KEY_SPACE else glfw.get_key_name(key, scancode) or ""
    name = name.upper() if mods & glfw.MOD_SHIFT else name
    if len(name) != 1 or ord(name) > 255:
        return None
    return bytes([ord(name) & 31 if mods & glfw.MOD_CONTROL and "@" <= name <= "~" else ord(name)])


class GlfwFrame(Frame):
    on_screen = True
    _desktop: "GlfwDesktop"

    def __init__(self, desktop: "GlfwDesktop", host: GlfwHost, position: Point | None) -> None:
        super().__init__(desktop, host, host.size(), position)
        self._glfw_host, self._handle = host, host.window
        self._mods, self._cursor = 0, GLUT.CURSOR_INHERIT
        # the scancode that awaits its character event, and whether it repeats
        self._typing: tuple[int, bool] | None = None
        self._held: dict[int, bytes | int] = {}  # by scancode, each key's meaning when it went down
        self._scrolled = [0.0, 0.0]
        if position:
            self.move(position)

    def listen(self, double_buffered: bool) -> None:
        handle, post = self._handle, self._post
        if double_buffered and not self._desktop.is_recorded:
            self._glfw_host.pace_by_screen()
        glfw.set_input_mode(handle, glfw.LOCK_KEY_MODS, True)
        glfw.set_key_callback(handle, self._on_key)
        glfw.set_char_callback(handle, self._on_character)
        glfw.set_mouse_button_callback(handle, self._on_button)
        glfw.set_scroll_callback(handle, self._on_scroll)
        glfw.set_cursor_pos_callback(handle, lambda _, x, y: post("motion", (int(x), int(y))))
        glfw.set_cursor_enter_callback(handle, lambda _, inside: post("crossing", bool(inside), self._pointer()))
        glfw.set_framebuffer_size_callback(handle, lambda *_: post("reshaped"))
        glfw.set_window_pos_callback(handle, lambda _, x, y: post("moved", x, y))
        glfw.set_window_refresh_callback(handle, lambda _: post("exposed"))
        glfw.set_window_iconify_callback(handle, lambda _, iconified: post("iconified", bool(iconified)))
        glfw.set_window_close_callback(handle, lambda _: post("closed"))

    def _post(self, kind: EventKind, *arguments: Any) -> None:
        if self._desktop.is_recorded and kind in _POINTER_EVENTS:
            return
        modifiers = sum(bit for bit, mask in _MODIFIERS.items() if self._mods & mask)
        self._desktop.events.append(Event(self, kind, modifiers, arguments))

    def _pointer(self) -> Point:
        x, y = (0, 0) if self._desktop.is_recorded else glfw.get_cursor_pos(self._handle)
        return int(x), int(y)

    def _on_key(self, _: object, key: int, scancode: int, action: int, mods: int) -> None:
        self._mods, self._typing = mods, None
        if action == glfw.RELEASE:
            if scancode in self._held:
                self._post("key", self._held.pop(scancode), False, False, self._pointer())
            self._mods &= ~_MODIFIER_KEYS.get(key, 0)
            return
        meaning: bytes | int | None = _SPECIAL_KEYS.get(key) or _CONTROL_KEYS.get(key)
        if not meaning and not mods & glfw.MOD_NUM_LOCK:
            meaning = _KEYPAD_WITHOUT_NUM_LOCK.get(key)
        if not meaning and mods & (glfw.MOD_CONTROL | glfw.MOD_ALT):
            meaning = _shortcut(key, scancode, mods)
        if meaning:
            self._press(meaning, scancode, action == glfw.REPEAT)
        else:
            self._typing = scancode, action == glfw.REPEAT
        self._mods |= _MODIFIER_KEYS.get(key, 0)

    def _on_character(self, _: object, code: int) -> None:
        if self._typing and code < 256:
            self._press(bytes([code]), *self._typing)

    def _press(self, meaning: bytes | int, scancode: int, repeats: bool) -> None:
        self._held.setdefault(scancode, meaning)
        self._post("key", meaning, True, repeats, self._pointer())

    def _on_button(self, _: object, button: int, action: int, mods: int) -> None:
        self._mods = mods
        number = _BUTTONS.get(button, button - len(_BUTTONS) + _FIRST_EXTRA_BUTTON)
        self._post("button", number, action == glfw.PRESS)

    def _on_scroll(self, _: object, sideways: float, upwards: float) -> None:
        """A touchpad sends fractions of a step, so accumulate them."""
        for wheel, amount in enumerate((upwards, sideways)):
            steps = int(self._scrolled[wheel] + amount)
            self._scrolled[wheel] += amount - steps
            for _step in range(abs(steps)):
                self._post("wheel", wheel, 1 if steps > 0 else -1)

    def size(self) -> Extent:
        return self.host.size()

    def position(self) -> Point:
        x, y = quietly(glfw.get_window_pos, self._handle)
        return x, y

    def borders(self) -> Extent:
        left, top, _, _ = quietly(glfw.get_window_frame_size, self._handle)
        return left, top

    def resize(self, size: Extent) -> None:
        glfw.set_window_size(self._handle, *size)

    def move(self, position: Point) -> None:
        quietly(glfw.set_window_pos, self._handle, *position)

    def enter_full_screen(self, size: Extent) -> None:
        super().enter_full_screen(size)
        monitor = None if self._desktop.is_recorded else glfw.get_primary_monitor()
        glfw.set_window_monitor(self._handle, monitor, 0, 0, *size, glfw.DONT_CARE)

    def leave_full_screen(self) -> None:
        if self.full_screen:
            super().leave_full_screen()
            glfw.set_window_monitor(self._handle, None, *self._position, *self._size, glfw.DONT_CARE)

    def show(self, shown: bool) -> None:
        if shown and glfw.get_window_attrib(self._handle, glfw.ICONIFIED):
            glfw.restore_window(self._handle)
        (glfw.show_window if shown else glfw.hide_window)(self._handle)

    def iconify(self) -> None:
        glfw.iconify_window(self._handle)

    def raise_to_top(self) -> None:
        quietly(glfw.focus_window, self._handle)

    def set_title(self, title: str) -> None:
        glfw.set_window_title(self._handle, title)

    def set_cursor(self, cursor: int) -> None:
        if cursor != self._cursor:
            self._cursor = cursor
            mode = glfw.CURSOR_HIDDEN if cursor == GLUT.CURSOR_NONE else glfw.CURSOR_NORMAL
            glfw.set_input_mode(self._handle, glfw.CURSOR, mode)
            glfw.set_cursor(self._handle, self._desktop.cursor(_CURSORS[cursor]) if cursor in _CURSORS else None)

    def warp_pointer(self, point: Point) -> None:
        """Programs that steer with the mouse rely on a motion event after a warp, and glfw sends none."""
        if self._desktop.is_recorded:
            return
        before = self._pointer()
        quietly(glfw.set_cursor_pos, self._handle, *point)
        if before != point == self._pointer():
            self._post("motion", point)


class GlfwDesktop(Desktop):
    def __init__(self) -> None:
        super().__init__()
        start()
        # A recording must not depend on the real pointer, nor on the real screen.
        self.is_recorded = bool((run := playback.active()) and run.virtual)
        self._cursors: dict[int, Any] = {}

    def cursor(self, shape: int) -> Any:
        if shape not in self._cursors:
            self._cursors[shape] = quietly(glfw.create_standard_cursor, shape)
        return self._cursors[shape]

    def screen_size(self) -> Extent:
        monitor = None if self.is_recorded else glfw.get_primary_monitor()
        width, height = glfw.get_video_mode(monitor).size if monitor else super().screen_size()
        return width, height

    def screen_millimetres(self) -> Extent:
        monitor = None if self.is_recorded else glfw.get_primary_monitor()
        width, height = glfw.get_monitor_physical_size(monitor) if monitor else super().screen_millimetres()
        return width, height

    def hidden_host(self, share: Host | None) -> Host:
        return GlfwHost(1, 1, "", _HINTS, share if isinstance(share, GlfwHost) else None)

    def open(self, title: str, size: Extent, position: Point | None, decorated: bool, share: Host | None) -> Frame:
        hints = _HINTS | {glfw.DECORATED: decorated}
        return GlfwFrame(self, GlfwHost(*size, title, hints, share if isinstance(share, GlfwHost) else None), position)

    def joystick(self) -> tuple[list[float], list[int]] | None:
        if not glfw.joystick_present(glfw.JOYSTICK_1):
            return None
        axes, axis_count = glfw.get_joystick_axes(glfw.JOYSTICK_1)
        buttons, button_count = glfw.get_joystick_buttons(glfw.JOYSTICK_1)
        return axes[:axis_count], buttons[:button_count]

    def poll(self) -> None:
        glfw.poll_events()

    def wait(self, seconds: float) -> None:
        if not self.events:
            glfw.wait_events_timeout(seconds)
