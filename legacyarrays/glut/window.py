"""A GLUT window or subwindow. Each is a context of its own, which draws off screen."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from legacyarrays.context import Context
from legacyarrays.geometry.datatypes import Array
from legacyarrays.glut.arguments import Callback
from legacyarrays.glut.desktop import Frame, Point
from legacyarrays.glut.popup import Popup
from legacyarrays.glut.tokens import GLUT
from legacyarrays.gpu.targets.target import Extent
from legacyarrays.spec.registry import GL

if TYPE_CHECKING:
    from legacyarrays.gpu.overlay import Overlay


Layers = Iterable[tuple[Point, Array]]


def with_layers(picture: Array, layers: Layers) -> Array:
    for (x, y), pixels in layers:
        picture[y : y + len(pixels), x : x + pixels.shape[1]] = pixels
    return picture


class Window:
    def __init__(self, number: int, context: Context, place: "Frame | Window", offset: Point = (0, 0)) -> None:
        self.number, self.context, self.gl = number, context, context._machine
        self.visual = self.gl.surface.default.visual
        self.parent = place if isinstance(place, Window) else None
        self.top: Window = self.parent.top if self.parent else self
        self.frame: Frame = place.frame if isinstance(place, Window) else place
        self.offset = offset  # from the parent's top left corner
        self.children: list[Window] = []  # in stacking order, bottom first

        self.callbacks: dict[str, Callback] = {}
        self.menus: dict[int, int] = {}  # by mouse button
        self.cursor, self.ignores_repeat = GLUT.CURSOR_INHERIT, False
        self.joystick_interval = self.joystick_due = 0
        self.data: Any = None

        # size, position and visibility changes for the main loop to apply
        self.requests: list[Callable[[], object]] = []
        self.shown = self.needs_display = True
        self.closing = self.closed = self.damaged = False
        self.told_size: Extent | None = None
        self.told_visible: bool | None = None
        self.flushes = 0
        self.booked_until = 0.0  # the rate limiter's clock for presenting flushes; see frames.flushed
        self.snapshot: Array | None = None  # a cached copy of the front buffer, until that changes

        # Only a top-level window uses these, for itself and its subwindows.
        self.popup: Popup[Window] | None = None
        self.overlay: Overlay | None = None
        self.pointer: Point = (0, 0)
        self.hovered: Window | None = None
        self.pressed: dict[int, Window] = {}  # by button, the window that got the press

    @property
    def size(self) -> Extent:
        return self.context.size

    @property
    def origin(self) -> Point:
        """The position of the top left corner in the top-level window."""
        x, y = self.parent.origin if self.parent else (0, 0)
        return x + self.offset[0], y + self.offset[1]

    @property
    def visible(self) -> bool:
        return self.shown and (self.parent is None or self.parent.visible)

    def family(self) -> Iterator["Window"]:
        yield self
        for child in self.children:
            yield from child.family()

    def local(self, point: Point) -> Point:
        x, y = self.origin
        return point[0] - x, point[1] - y

    def under(self, point: Point) -> "Window":
        """The innermost window at a point of the top-level window."""
        for child in reversed(self.children):
            if child.shown and all(0 <= at < side for at, side in zip(child.local(point), child.size, strict=True)):
                return child.under(point)
        return self

    def update_cursor(self) -> None:
        window = self.top.under(self.top.pointer)
        while window.cursor == GLUT.CURSOR_INHERIT and window.parent:
            window = window.parent
        self.frame.set_cursor(GLUT.CURSOR_INHERIT if self.top.popup else window.cursor)

    def resize(self, size: Extent) -> None:
        if size != self.size:
            self.context._borrowed(lambda: self.gl.surface.resize(size))
            self.snapshot, self.needs_display, self.damaged = None, True, True

    def picture(self) -> Array:
        """The front buffer with the subwindows on it, top row first."""
        if self.snapshot is None:
            self.snapshot = self.context._borrowed(lambda: self.gl.surface.picture(GL.FRONT))
        return with_layers(self.snapshot.copy(), self.layers())

    def layers(self) -> Iterator[tuple[Point, Array]]:
        """The parts of the subwindows that lie inside this window."""
        width, height = self.size
        for child in self.children:
            x, y = child.offset
            if child.shown and x < width and y < height:
                pixels = child.picture()[max(-y, 0) : height - y, max(-x, 0) : width - x]
                if pixels.size:
                    yield (max(x, 0), max(y, 0)), pixels
