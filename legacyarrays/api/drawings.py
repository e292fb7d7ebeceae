"""Functions that draw a shape or text. Python plans the core calls once, and a repeated call replays them."""

import threading
import weakref
from collections.abc import Callable, Sequence
from functools import update_wrapper
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.api.entry import Function, current, named, raise_error, run
from legacyarrays.api.spares import ignoring_spares
from legacyarrays.binding import Core, Handle, remembering
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import Command
from legacyarrays.errors import GLError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.geometry.mesh import Mesh

Step = tuple[str, tuple[Any, ...]]  # a name from spec.services.STEPS or of a core command, and its arguments
_MOST_REMEMBERED_STEPS = 256
_UNCHANGING = (int, float, str, bytes, np.number, type(None))


class Glyph:
    """A small bitmap, with a byte for each pixel."""

    def __init__(self, pixels: Array) -> None:
        self._pixels = np.ascontiguousarray(pixels, np.uint8)
        self._handle: Handle | None = None

    def handle(self, core: Core) -> Handle:
        if self._handle is None:
            self._handle = core.make_glyph(*self._pixels.shape[::-1], self._pixels)
        return self._handle


class Drawing(NamedTuple):
    steps: Sequence[Step]  # a Mesh or Glyph argument is replaced by its handle
    sources: Sequence[object] = ()  # the objects that it depends on, other than numbers and text; see `changed`
    repeats: bool = True  # the same arguments will give the same steps, so they may be memoized


_lock = threading.Lock()
_dependants: weakref.WeakKeyDictionary[Any, set[Any]] = weakref.WeakKeyDictionary()


def changed(source: object) -> None:
    """Invalidates the memoized drawings that have `source` among their sources."""
    with _lock:
        functions = _dependants.pop(source, ())
    for function in functions:
        function.forget()


def _for_core(gl: Machine, step: Step) -> Step:
    name, arguments = step
    if name == "draw_mesh" and gl.common.compiling:
        arguments = arguments[0], True  # cache it on the GPU, since the list will draw it again
    return name, tuple([each.handle(gl.core) if isinstance(each, Mesh | Glyph) else each for each in arguments])


def _play(gl: Machine, steps: Sequence[Step], played: list[Step]) -> None:
    for step in steps:
        name, arguments = _for_core(gl, step)
        getattr(gl.core, name)(*arguments)
        played.append((name, arguments))


_PLAY = Command("a drawing", _play, recorded=True, in_block=True)


def drawing_function(plan: Callable[..., Drawing | None], name: str = "") -> Function:
    """Makes the public function for `plan`, with the same parameters and, by default, the same name."""
    name = name or plan.__name__
    lenient = ignoring_spares(plan)

    def draw(*given: Any, **keywords: Any) -> None:
        try:
            drawing = lenient(*given, **keywords)
        except GLError as error:
            if gl := current(name):
                gl.note_error(error, name)
                raise_error(gl, given)
            return
        if drawing is None or (gl := current(name)) is None:
            return
        played: list[Step] = []
        run(gl, name, _PLAY, (drawing.steps, played))
        if not drawing.repeats or keywords:
            return
        is_plain = all(isinstance(each, _UNCHANGING) or any(each is s for s in drawing.sources) for each in given)
        if is_plain and len(played) == len(drawing.steps) <= _MOST_REMEMBERED_STEPS:
            with _lock:
                for source in drawing.sources:
                    _dependants.setdefault(source, set()).add(wrapper)
                wrapper.remember(given, played)

    wrapper = remembering(name, named(update_wrapper(draw, plan), name))
    return wrapper
