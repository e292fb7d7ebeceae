"""A launched program's connection to the test that drives it. driving/session.py is the other end.

Each message is a line of JSON. The program sends `null` for each frame. When it has done its steps it sends its
figures, followed by the bytes of its picture, and waits for a list of further steps.
"""

import json
import socket
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from legacyarrays.input.actions import Step
from legacyarrays.playback import meeting

if TYPE_CHECKING:
    from legacyarrays.geometry.datatypes import Array


class Link:
    def __init__(self, path: str, count: Callable[[], dict[str, int]]) -> None:
        self._path, self._count = path, count
        self._picture: Array | None = None
        self._stats: dict[str, int] = {}

    @cached_property
    def _socket(self) -> socket.socket:
        return meeting.connect(self._path)

    def _send(self, data: bytes) -> None:
        # A C program dies of SIGPIPE.
        self._socket.sendall(data, getattr(socket, "MSG_NOSIGNAL", 0))

    def frame(self, picture: "Array") -> None:
        self._picture, self._stats = picture, self._count()
        with suppress(OSError):
            self._send(b"null\n")

    def next_steps(self) -> list[Step]:
        """There are none once the test has closed its end."""
        picture, self._picture = self._picture, None
        figures = {"stats": self._stats, "shape": None if picture is None else picture.shape}
        with suppress(OSError):
            self._send(json.dumps(figures).encode() + b"\n" + (b"" if picture is None else picture.tobytes()))
            with self._socket.makefile("rb") as lines:
                return list(json.loads(line)) if (line := lines.readline()).endswith(b"\n") else []
        return []
