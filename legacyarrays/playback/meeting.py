"""How a launched program finds the test that drives it. Both know one path, in a folder that only their user can read.

On Linux that path is a Unix socket. Python has none on Windows, and macOS limits the length of their paths. There the
path is a file, which holds a port on the loopback interface and the secret that lets a caller in.
"""

import os
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_HAS_UNIX_SOCKETS = sys.platform == "linux"
_LONGEST_ADDRESS = 100
_LOOPBACK, _SECONDS_FOR_SECRET = "127.0.0.1", 2.0


@contextmanager
def _short_address(path: str) -> Iterator[str]:
    """A socket's address must be short, and the folder for temporary files may have a long name."""
    folder = os.open(os.path.dirname(path), os.O_RDONLY)
    try:
        is_short = len(os.fsencode(path)) <= _LONGEST_ADDRESS
        yield path if is_short else f"/proc/self/fd/{folder}/{os.path.basename(path)}"
    finally:
        os.close(folder)


def _prepared(connection: socket.socket) -> socket.socket:
    connection.settimeout(None)  # whatever default the program has set
    if connection.family == socket.AF_INET:
        # TCP would hold each short message back for a while, in case more follow.
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
    return connection


def connect(path: str) -> socket.socket:
    if os.path.isfile(path):
        port, secret = Path(path).read_bytes().split()
        connection = _prepared(socket.socket())
        connection.connect((_LOOPBACK, int(port)))
        connection.sendall(secret)
    else:
        connection = _prepared(socket.socket(socket.AF_UNIX))
        with _short_address(path) as address:
            connection.connect(address)
    return connection


class Listener:
    def __init__(self, path: str) -> None:
        self._secret = b"" if _HAS_UNIX_SOCKETS else os.urandom(16).hex().encode()
        with ExitStack() as stack:
            self._socket = stack.enter_context(socket.socket(socket.AF_INET if self._secret else socket.AF_UNIX))
            if self._secret:
                self._socket.bind((_LOOPBACK, 0))
                Path(path).write_bytes(b"%d %s" % (self._socket.getsockname()[1], self._secret))
            else:
                with _short_address(path) as address:
                    self._socket.bind(address)
            self._socket.listen()
            stack.pop_all()

    def fileno(self) -> int:
        return self._socket.fileno()

    def accept(self) -> socket.socket | None:
        """None for a caller that does not know the secret."""
        connection, told = self._socket.accept()[0], b""
        connection.settimeout(_SECONDS_FOR_SECRET)
        with suppress(OSError):
            while len(told) < len(self._secret) and (more := connection.recv(len(self._secret) - len(told))):
                told += more
        if told == self._secret:
            return _prepared(connection)
        connection.close()
        return None

    def close(self) -> None:
        self._socket.close()
