"""A launched program's processes, and the connection to the one that draws. playback/link.py is the other end."""

import json
import os
import selectors
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import BinaryIO, NoReturn

import numpy as np

from legacyarrays.bridge import temporary
from legacyarrays.errors import AppError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.input.actions import Step
from legacyarrays.playback.clock import real_monotonic, real_sleep
from legacyarrays.playback.meeting import Listener

_KEEPER = str(Path(__file__).with_name("windows_keeper.py" if sys.platform == "win32" else "keeper.py"))
# In seconds: for a program to run its exit handlers, and for one that hangs to print where it is.
_TO_EXIT, _TO_PRINT = 3.0, 0.3
_BETWEEN_LOOKS = 0.01  # for the program's exit status
# On Windows the status of a process that has crashed is the code of its exception.
_CRASHES = {0xC0000005: "an access violation", 0xC00000FD: "a stack overflow", 0xC0000409: "abort()"}


def _how_it_ended(status: int) -> str:
    if sys.platform == "win32":
        return f"was ended by {_CRASHES[status]}" if status in _CRASHES else f"exited with status {status}"
    # The launcher of a native program reports a signal as a shell does.
    number = -status if status < 0 else status - 128
    with suppress(ValueError):
        return f"was ended by {signal.Signals(number).name}" + f" (status {status})" * (status > 0)
    return f"exited with status {status}"


def _nameless_file(stack: ExitStack, path: str) -> tuple[BinaryIO, BinaryIO]:
    """A writer and a reader, each with a position of its own. The file goes with the last process that has it open."""

    def opener(name: str, flags: int) -> int:
        return os.open(name, flags | getattr(os, "O_TEMPORARY", 0) | os.O_APPEND, 0o600)

    writer = stack.enter_context(open(path, "xb", opener=opener))  # noqa: SIM115
    reader = stack.enter_context(open(path, "rb", opener=opener))  # noqa: SIM115
    if sys.platform != "win32":
        os.unlink(path)
    return writer, reader


class Session:
    def __init__(self, name: str, words: Sequence[str], folder: str | None, variables: Mapping[str, str]) -> None:
        """`words` are those that follow `legacyarrays run`."""
        self.name, self.frames, self.stats = name, 0, dict[str, int]()
        self.picture: Array | None = None
        self.status: int | None = None
        self._connection: socket.socket | None = None
        self._received, self._is_paused, self._owner = bytearray(), False, os.getpid()
        self._final_output: str | None = None
        with ExitStack() as stack:
            own_folder = tempfile.TemporaryDirectory(prefix="legacyarrays-", dir=temporary.folder())
            control = os.path.join(stack.enter_context(own_folder), "control")
            self._listener = stack.enter_context(closing(Listener(control)))
            self._status_file = Path(own_folder.name, "status")
            written, self._output = _nameless_file(stack, f"{own_folder.name}.output")
            launcher = [sys.executable, "-m", "legacyarrays", "run", f"--control={control}", *words]
            # Apart from the test's terminal, so that Ctrl-C there does not end the keeper before it has cleaned up.
            self._keeper = subprocess.Popen(
                [sys.executable, "-I", "-S", _KEEPER, own_folder.name, *launcher],
                stdin=subprocess.PIPE, stdout=written, stderr=written, bufsize=0, cwd=folder, env=variables,
                start_new_session=True, creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )  # fmt: skip
            self._resources = stack.pop_all()

    @property
    def is_closed(self) -> bool:
        return self._final_output is not None

    @property
    def output(self) -> str:
        if self._final_output is not None:
            return self._final_output
        self._output.seek(0)
        return self._output.read().decode(errors="replace").replace(os.linesep, "\n")

    def _is_readable(self, seconds: float) -> bool:
        with selectors.DefaultSelector() as selector:
            selector.register(self._connection or self._listener, selectors.EVENT_READ)
            return bool(selector.select(seconds))

    def _fail(self, reason: str) -> NoReturn:
        status = self.status
        self.close(is_patient=False)
        count = "no frame" if not self.frames else "1 frame" if self.frames == 1 else f"{self.frames} frames"
        raise AppError(f"{self.name} {reason} after {count}", status, self.output)

    def _tell_keeper(self, message: bytes) -> None:
        assert self._keeper.stdin
        with suppress(OSError):
            self._keeper.stdin.write(message)

    def _has_ended(self) -> bool:
        """Look for the exit status, which the keeper leaves in a file since Windows cannot wait for a pipe."""
        if self.status is None:
            with suppress(OSError):
                line = self._status_file.read_text()
                self.status = int(line) if line.endswith("\n") else None
        if self.status is None:
            self.status = self._keeper.poll()
        return self.status is not None

    def _take_messages(self) -> None:
        while not self._is_paused and (end := self._received.find(b"\n") + 1):
            figures = json.loads(self._received[:end])
            if figures is None:
                self.frames += 1
            else:
                size = int(np.prod(figures["shape"] or 0))
                if len(self._received) < end + size:
                    return
                if figures["shape"] is not None:
                    self.picture = np.frombuffer(self._received[end : end + size], np.uint8).reshape(figures["shape"])
                self.stats, self._is_paused, end = figures["stats"], True, end + size
            del self._received[:end]

    def _receive(self) -> None:
        """A program may hand over to another, so the end of the connection is not yet the end."""
        if not self._is_readable(_BETWEEN_LOOKS):
            self._has_ended()
        elif self._connection:
            data = b""
            with suppress(ConnectionError):
                data = self._connection.recv(1 << 20)
            self._received += data
            self._take_messages()
            if not data:
                self._disconnect()
        else:
            self._connection = self._listener.accept()

    def _disconnect(self) -> None:
        if self._connection:
            # A forked child of the test may hold the socket too.
            with suppress(OSError):
                self._connection.shutdown(socket.SHUT_RDWR)
            self._connection.close()
        self._connection, self._received = None, bytearray()

    def _wait(self, timeout: float) -> None:
        """Wait until the program has done its steps. The timeout starts again at each frame."""
        frames, deadline = self.frames, real_monotonic() + timeout
        while not self._is_paused:
            # A shell script may have started the program and ended. What a dead program has sent is read first.
            if self.status is not None and (self.status or not self._connection):
                if not self._is_readable(0):
                    self._fail(_how_it_ended(self.status))
            elif real_monotonic() > deadline:
                self._tell_keeper(b"?")
                real_sleep(_TO_PRINT)
                self.status = None
                self._fail(f"hung for {timeout:g} seconds")
            self._receive()
            if self.frames != frames:
                frames, deadline = self.frames, real_monotonic() + timeout

    def run(self, steps: list[Step], timeout: float) -> None:
        self._wait(timeout)
        goal = self.frames + sum(step[1] for step in steps if step[0] == "frames")
        while steps and (connection := self._connection):
            self._is_paused = False
            with suppress(OSError):
                connection.sendall(json.dumps(steps).encode() + b"\n")
            self._wait(timeout)
            # A program that has taken over from another waits at its first frame.
            steps = [("frames", goal - self.frames)] * (self._connection is not connection and self.frames < goal)

    def close(self, is_patient: bool = True) -> None:
        """A program that is between two steps gets to run its exit handlers."""
        if self.is_closed or self._owner != os.getpid():
            return
        with self._resources:
            try:
                self._disconnect()
                deadline = real_monotonic() + _TO_EXIT
                while is_patient and self._is_paused and not self._has_ended() and real_monotonic() < deadline:
                    real_sleep(_BETWEEN_LOOKS)
            finally:
                self._tell_keeper(b"\n")
                self._keeper.communicate()
                self._final_output = self.output
