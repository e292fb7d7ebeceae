"""launch(), and the App that it gives. See docs/driving.md."""

import os
import shutil
import weakref
from collections.abc import Mapping
from typing import Self

from legacyarrays import pictures
from legacyarrays.driving.session import Session
from legacyarrays.errors import AppError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.driver import Stats
from legacyarrays.input.actions import Actions, whole
from legacyarrays.spec.registry import versions


def _checked_timeout(seconds: float) -> float:
    if not isinstance(seconds, int | float) or not seconds > 0:
        raise ValueError(f"the timeout must be a number of seconds above 0, not {seconds!r}")
    return seconds


class App(Actions):
    """A program that runs only during step(). Input waits until then."""

    def __init__(self, session: Session, timeout: float) -> None:
        super().__init__()
        self._session, self._timeout, self._has_stepped = session, timeout, False
        self._close = weakref.finalize(self, session.close)

    def _check_open(self) -> None:
        if self._session.is_closed:
            raise AppError(f"{self._session.name} is no longer running", self._session.status, self.output)

    def _add(self, *steps: tuple[object, ...]) -> None:
        self._check_open()
        super()._add(*steps)

    def step(self, frames: int = 1, *, timeout: float | None = None) -> None:
        """Give the input so far, and run until that many more frames are finished or the program waits for input.

        Raises AppError if the program ends, or takes more than `timeout` seconds for one frame.
        """
        __tracebackhide__ = True
        seconds = self._timeout if timeout is None else _checked_timeout(timeout)
        self._check_open()
        self._add_frames(whole("the number of frames", frames, 1))
        steps = self._take_steps()
        # The program runs to its first frame unasked, so that frame counts towards the first step.
        if not self._has_stepped and steps[0][0] == "frames":
            steps = [("frames", steps[0][1] - 1)] * (steps[0][1] > 1)
        self._has_stepped = True
        try:
            self._session.run(steps, seconds)
        except AppError as error:
            raise error.with_traceback(None) from None

    @property
    def frames(self) -> int:
        """How many the program has finished."""
        return self._session.frames

    @property
    def output(self) -> str:
        """All that it has written to its standard output and standard error."""
        return self._session.output

    @property
    def stats(self) -> Stats:
        """The running totals of its context, at the last frame."""
        return Stats(**self._session.stats)

    def read_pixels(self) -> Array:
        """The last frame, as (height, width, 4) bytes with the top row first. Before any step, it takes one."""
        __tracebackhide__ = True
        if not self._has_stepped:
            self.step()
        if self._session.picture is None:
            raise AppError(f"{self._session.name} has no picture to show", self._session.status, self.output)
        return self._session.picture.copy()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the last frame, without alpha, in the format that the file's suffix names."""
        pictures.save(self.read_pixels(), path)

    def close(self) -> None:
        """End the program, and all that it has started. Its last picture and its output can still be read."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<App {self._session.name!r}, {'closed' if self._session.is_closed else 'open'}, frame {self.frames}>"

    def _repr_png_(self) -> bytes | None:
        has_none = self._session.picture is None and (self._has_stepped or self._session.is_closed)
        return None if has_none else pictures.png_bytes(self.read_pixels())


def launch(
    program: str | os.PathLike[str],
    *arguments: str | os.PathLike[str] | float,
    timeout: float = 30,
    cwd: str | os.PathLike[str] | None = None,
    env: Mapping[str, str] | None = None,
    gl_version: str | None = None,
) -> App:
    """Start a script or any other program, headless and on the virtual clock. launch("-m", name) starts a module.

    `timeout` is the real seconds that one frame may take. `env` is added to this process's environment.
    """
    seconds, folder = _checked_timeout(timeout), None if cwd is None else os.fspath(cwd)
    words = [str(each) if isinstance(each, int | float) else os.fsdecode(each) for each in (program, *arguments)]
    encoding = os.environ.get("PYTHONIOENCODING", "utf-8:surrogateescape")  # as `output` reads it
    variables = {**os.environ, "PYTHONUNBUFFERED": "1", "PYTHONIOENCODING": encoding, **(env or {})}
    options = []
    if gl_version is not None:
        options.append("--gl-version={}.{}".format(*versions.parse(gl_version, "gl_version")))
    if folder is not None and not os.path.isdir(folder):
        raise FileNotFoundError(f"cannot launch {words[0]}: there is no folder {folder}")
    if words[0] == "-m" and arguments:
        options.append(words.pop(0))
    elif not (
        os.path.exists(os.path.join(folder or "", words[0])) or shutil.which(words[0], path=variables.get("PATH"))
    ):
        raise FileNotFoundError(f"cannot launch {words[0]}: there is no such file or command")
    return App(Session(words[0], [*options, "--", *words], folder, variables), seconds)
