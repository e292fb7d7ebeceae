"""A launched program's connection to the test that drives it. driving/session.py is the other end.

Each message is a line of JSON. The program sends `null` for each frame. When it has done its steps it sends its
figures, followed by the bytes of its picture, and waits for a list of further steps.
"""

import json
import os
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import TYPE_CHECKING

from legacyarrays.input.actions import Step

if TYPE_CHECKING:
    from legacyarrays.geometry.datatypes import Array

_LONGEST_ADDRESS = 100


@contextmanager
def address_of(path: str) -> Iterator[str]:
    """A socket's address must be short, and the folder for temporary files may have a long name."""
    folder = os.open(os.path.dirname(path), os.O_RDONLY)
    try:
        is_short = len(os.fsencode(path)) <= _LONGEST_ADDRESS
        yield path if is_short else f"/proc/self/fd/{folder}/{os.path.basename(path)}"
    finally:
        os.close(folder)


class Link:
    def __init__(self, path: str, count: Callable[[], dict[str, int]]) -> None:
        self._path, self._count = path, count
        self._picture: Array | None = None
        self._stats: dict[str, int] = {}

    @cached_property
    def _socket(self) -> socket.socket:
        connection = socket.socket(socket.AF_UNIX)
        connection.settimeout(None)  # whatever default the program has set
        with address_of(self._path) as address:
            connection.connect(address)
        return connection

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
