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
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from legacyarrays.bridge import temporary
from legacyarrays.errors import AppError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.input.actions import Step
from legacyarrays.playback.clock import real_monotonic, real_sleep
from legacyarrays.playback.link import address_of

_KEEPER = str(Path(__file__).with_name("keeper.py"))
# In seconds: for a program to run its exit handlers, and for one that hangs to print where it is.
_TO_EXIT, _TO_PRINT = 3.0, 0.3
_LONGEST_WAIT = 3600.0


def _how_it_ended(status: int) -> str:
    # The launcher of a native program reports a signal as a shell does.
    number = -status if status < 0 else status - 128
    with suppress(ValueError):
        return f"was ended by {signal.Signals(number).name}" + f" (status {status})" * (status > 0)
    return f"exited with status {status}"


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
            self._listener = stack.enter_context(socket.socket(socket.AF_UNIX))
            with address_of(control) as address:
                self._listener.bind(address)
            self._listener.listen()
            self._output = stack.enter_context(tempfile.TemporaryFile("a+b", dir=own_folder.name))
            self._exits, keepers_end = os.pipe()
            stack.callback(os.close, self._exits)
            launcher = [sys.executable, "-m", "legacyarrays", "run", f"--control={control}", *words]
            try:
                self._keeper = subprocess.Popen(
                    [sys.executable, "-I", "-S", _KEEPER, own_folder.name, str(keepers_end), *launcher],
                    stdin=subprocess.PIPE, stdout=self._output, stderr=self._output, bufsize=0, cwd=folder,
                    env=variables, pass_fds=[keepers_end], start_new_session=True,
                )  # fmt: skip
            finally:
                os.close(keepers_end)
            self._resources = stack.pop_all()

    @property
    def is_closed(self) -> bool:
        return self._final_output is not None

    @property
    def output(self) -> str:
        if self._final_output is not None:
            return self._final_output
        file = self._output.fileno()
        return os.pread(file, os.fstat(file).st_size, 0).decode(errors="replace")

    def _ready(self, seconds: float, *sources: Any) -> list[Any]:
        with selectors.DefaultSelector() as selector:
            for source in sources:
                selector.register(source, selectors.EVENT_READ)
            return [key.fileobj for key, _ in selector.select(min(max(seconds, 0), _LONGEST_WAIT))]

    def _fail(self, reason: str) -> NoReturn:
        status = self.status
        self.close(is_patient=False)
        count = "no frame" if not self.frames else "1 frame" if self.frames == 1 else f"{self.frames} frames"
        raise AppError(f"{self.name} {reason} after {count}", status, self.output)

    def _tell_keeper(self, message: bytes) -> None:
        assert self._keeper.stdin
        with suppress(OSError):
            self._keeper.stdin.write(message)

    def _read_status(self) -> None:
        self.status = int(os.read(self._exits, 32) or -signal.SIGKILL)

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

    def _receive(self, seconds: float) -> None:
        """A program may hand over to another, so the end of the connection is not yet the end."""
        source = self._connection or self._listener
        ready = self._ready(seconds, source, *([self._exits] if self.status is None else []))
        if source in ready and self._connection:
            data = b""
            with suppress(ConnectionError):
                data = self._connection.recv(1 << 20)
            self._received += data
            self._take_messages()
            if not data:
                self._disconnect()
        elif source in ready:
            self._connection, _ = self._listener.accept()
            self._connection.settimeout(None)
        elif ready:
            self._read_status()

    def _disconnect(self) -> None:
        if self._connection:
            # A forked child of the test may hold the socket too.
            with suppress(OSError):
                self._connection.shutdown(socket.SHUT_RDWR)
            self._connection.close()
        self._connection, self._received = None, bytearray()

    def _wait(self, timeout: float) -> None:
        """Until the program has done its steps. Each frame has that many seconds."""
        frames, deadline = self.frames, real_monotonic() + timeout
        while not self._is_paused:
            # A shell script may have started the program and ended. What a dead program has sent is read first.
            if self.status is not None and (self.status or not self._connection):
                if not self._ready(0, self._connection or self._listener):
                    self._fail(_how_it_ended(self.status))
            elif real_monotonic() > deadline:
                self._tell_keeper(b"?")
                real_sleep(_TO_PRINT)
                self.status = None
                self._fail(f"hung for {timeout:g} seconds")
            self._receive(deadline - real_monotonic())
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
                if is_patient and self._is_paused and self.status is None and self._ready(_TO_EXIT, self._exits):
                    self._read_status()
            finally:
                self._tell_keeper(b"\n")
                self._keeper.communicate()
                self._final_output = self.output
