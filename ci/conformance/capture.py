"""Usage: capture.py [--layer] OUT.ppm FRAMES SCRIPT [ARGS...]

Runs a GLUT script in its own folder, on a virtual 60 Hz clock and with seeded random numbers. Saves frame FRAMES, or
the last if the script goes idle or ends first. It uses only public OpenGL names, and only once the script has imported
them, so the same code drives PyOpenGL and the layer, and shares nothing with the layer's own playback.
"""

import builtins
import heapq
import itertools
import os
import random
import runpy
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

FRAME = 1 / 60
BUSY_READS, WARM_UP_TURNS, QUIET_TURNS = 5000, 12, 300
real_sleep = time.sleep


class Clock:
    def __init__(self) -> None:
        self.now, self._reads = 0.0, 0

    def advance(self, seconds: float) -> None:
        self.now, self._reads = self.now + max(0.0, seconds), 0

    def read(self) -> float:
        self._reads += 1
        if self._reads > BUSY_READS:
            self.advance(0.001)
        return self.now

    def install(self) -> None:
        for name, start in {"time": 1e9, "perf_counter": 100.0, "monotonic": 100.0, "process_time": 1.0}.items():
            setattr(time, name, lambda start=start: start + self.read())
            setattr(time, f"{name}_ns", lambda start=start: int((start + self.read()) * 1e9))
        time.sleep = self.advance


def seed_random() -> None:
    seed = random.seed
    random.seed = lambda a=None, *rest, **named: seed(0 if a is None else a, *rest, **named)
    random.seed()


def seed_numpy(numpy: Any) -> None:
    set_seed, generator = numpy.random.seed, numpy.random.default_rng
    numpy.random.seed = lambda seed=None: set_seed(seed or 0)
    numpy.random.default_rng = lambda seed=None: generator(0 if seed is None else seed)
    numpy.random.seed()


class Camera:
    def __init__(self, out: Path, wanted: int, clock: Clock) -> None:
        self._out, self._wanted, self._clock = out, wanted, clock
        self._picture = b""
        self.frames = 0

    def grab(self, width: int, height: int) -> None:
        from OpenGL import GL

        packing = {
            GL.GL_PACK_ALIGNMENT: 1,
            GL.GL_PACK_ROW_LENGTH: 0,
            GL.GL_PACK_SKIP_ROWS: 0,
            GL.GL_PACK_SKIP_PIXELS: 0,
        }
        before = {name: int(GL.glGetIntegerv(name)) for name in packing}
        has_framebuffers = getattr(GL, "glBindFramebuffer", None)
        framebuffer = int(GL.glGetIntegerv(GL.GL_READ_FRAMEBUFFER_BINDING)) if has_framebuffers else 0
        if framebuffer:
            GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, 0)
        for name, value in packing.items():
            GL.glPixelStorei(name, value)
        pixels = bytes(GL.glReadPixels(0, 0, width, height, GL.GL_RGB, GL.GL_UNSIGNED_BYTE))
        for name, value in before.items():
            GL.glPixelStorei(name, value)
        if framebuffer:
            GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, framebuffer)
        rows = [pixels[3 * width * y : 3 * width * (y + 1)] for y in reversed(range(height))]
        self._picture = b"P6 %d %d 255\n" % (width, height) + b"".join(rows)

    def frame(self, width: int, height: int) -> None:
        self.guarded(lambda: self.grab(width, height))
        self.frames += 1
        if self.frames >= self._wanted:
            self.finish()
        self._clock.advance(FRAME)

    def guarded(self, work: Callable[[], object]) -> None:
        """Runs the work and ends the process on an exception, which could not propagate through GLUT's C code."""
        try:
            work()
        except SystemExit:
            self.finish()
        except BaseException:
            sys.stdout.flush()
            traceback.print_exc()
            os._exit(1)

    def finish(self) -> NoReturn:
        if self._picture:
            self._out.write_bytes(self._picture)
        else:
            print("the script drew no frame")
        sys.stdout.flush()
        os._exit(0 if self._picture else 3)


class Glut:
    """The real main loop delivers window events. Display, timer and idle callbacks run from here, in a fixed order."""

    def __init__(self, glut: Any, camera: Camera, clock: Clock) -> None:
        self._glut, self._real, self._camera, self._clock = glut, dict(vars(glut)), camera, clock
        self._displays: dict[int, Callable[[], None]] = {}
        self._damaged: set[int] = set()
        self._timers: list[tuple[float, int, Callable[[Any], None], Any]] = []
        self._idle: Callable[[], None] | None = None
        self._order = itertools.count()
        self._turns = self._quiet_turns = self._swaps = 0
        for name in dir(self):
            if name.startswith("glut"):
                self._real[name] = getattr(glut, name)
                setattr(glut, name, getattr(self, name))

    def glutSwapBuffers(self) -> None:
        self._swaps += 1
        self._camera.frame(*self._size())
        self._real["glutSwapBuffers"]()

    def glutDisplayFunc(self, callback: Callable[[], None]) -> None:
        self._displays[self._real["glutGetWindow"]()] = callback
        self.glutPostRedisplay()
        self._real["glutDisplayFunc"](lambda: None)

    def glutIdleFunc(self, callback: Callable[[], None] | None) -> None:
        self._idle = callback

    def glutTimerFunc(self, milliseconds: int, callback: Callable[[Any], None], value: Any) -> None:
        heapq.heappush(self._timers, (self._clock.now + milliseconds / 1000, next(self._order), callback, value))

    def glutPostRedisplay(self) -> None:
        self._damaged.add(self._real["glutGetWindow"]())

    def glutGet(self, name: int) -> int:
        return int(self._clock.read() * 1000) if name == self._glut.GLUT_ELAPSED_TIME else self._real["glutGet"](name)

    def glutMainLoop(self) -> None:
        self._real["glutIdleFunc"](lambda: self._camera.guarded(self._turn))
        self._real["glutMainLoop"]()

    def _size(self) -> tuple[int, int]:
        return self.glutGet(self._glut.GLUT_WINDOW_WIDTH), self.glutGet(self._glut.GLUT_WINDOW_HEIGHT)

    def _redisplay(self) -> None:
        for window in sorted(self._damaged & self._displays.keys()):
            self._damaged.discard(window)
            self._real["glutSetWindow"](window)
            swaps = self._swaps
            self._displays[window]()
            if self._swaps == swaps and not (swaps and self.glutGet(self._glut.GLUT_WINDOW_DOUBLEBUFFER)):
                self._camera.frame(*self._size())

    def _turn(self) -> None:
        self._turns += 1
        if self._turns <= WARM_UP_TURNS:
            # Lets the window's first events arrive.
            real_sleep(0.01)
            return
        frames, due = self._camera.frames, []
        self._redisplay()
        while self._timers and self._timers[0][0] <= self._clock.now:
            due.append(heapq.heappop(self._timers))
        for _, _, callback, value in due:
            callback(value)
        if self._idle:
            self._idle()
        self._quiet_turns = 0 if self._camera.frames > frames else self._quiet_turns + 1
        if self._quiet_turns:
            self._clock.advance(FRAME)
        if self._quiet_turns > QUIET_TURNS or not (self._damaged & self._displays.keys() or self._timers or self._idle):
            if not self._swaps:
                self._camera.grab(*self._size())
            self._camera.finish()


def after_import(actions: dict[str, Callable[[Any], object]]) -> None:
    """Runs each module's action once that module has been fully imported."""
    real_import = builtins.__import__

    def act() -> None:
        for name in list(actions):
            module = sys.modules.get(name)
            if name in actions and module and not getattr(module.__spec__, "_initializing", False):
                actions.pop(name)(module)

    def importing(*arguments: Any, **named: Any) -> Any:
        module = real_import(*arguments, **named)
        act()
        return module

    builtins.__import__ = importing
    act()


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--layer"]:
        import legacyarrays

        legacyarrays.install()
        arguments = arguments[1:]
    if len(arguments) < 3:
        sys.exit(__doc__)
    clock, script = Clock(), Path(arguments[2]).absolute()
    camera = Camera(Path(arguments[0]).absolute(), int(arguments[1]), clock)
    os.chdir(script.parent)
    sys.argv, sys.path[0], sys.dont_write_bytecode = [str(script), *arguments[3:]], str(script.parent), True
    clock.install()
    seed_random()
    after_import({"numpy": seed_numpy, "OpenGL.GLUT": lambda glut: Glut(glut, camera, clock)})
    camera.guarded(lambda: runpy.run_path(str(script), run_name="__main__"))
    camera.finish()


if __name__ == "__main__":
    main(sys.argv[1:])
