"""Writes files so that they take the place of older ones only once they are whole."""

import os
import stat
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

Name = str | os.PathLike[str]

_PIECE = 2**20


def _is_folder(path: Path) -> bool:
    """Since Python 3.14, Path.is_dir hides errors such as a name that is too long."""
    try:
        return stat.S_ISDIR(path.stat().st_mode)
    except (FileNotFoundError, NotADirectoryError):
        return False


def check_place(path: Name) -> None:
    final = Path(path).resolve()
    with naming_errors(path):
        has_folder, is_folder = _is_folder(final.parent), _is_folder(final)
    if not has_folder:
        raise FileNotFoundError(f"cannot write {path}: there is no folder {final.parent}")
    if is_folder:
        raise IsADirectoryError(f"cannot write {path}: it is a folder")
    if not os.access(final.parent, os.W_OK):
        raise PermissionError(f"cannot write {path}: the folder {final.parent} is read-only")


@contextmanager
def naming_errors(path: Name) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if str(error).startswith("cannot write "):
            raise
        raise type(error)(f"cannot write {path}: {error.strerror or error}") from error


def _hidden_name(path: Name) -> Path:
    return Path(path).resolve().with_name(f".{os.urandom(4).hex()}{Path(path).suffix}")


@contextmanager
def replacing(path: Name) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only once it is whole."""
    check_place(path)
    draft = _hidden_name(path)
    try:
        with naming_errors(path):
            yield draft
            draft.replace(Path(path).resolve())
    finally:
        draft.unlink(missing_ok=True)


def _open_nameless(path: Name) -> int:
    """tempfile would not do: its files cannot be given a name later, and it draws on the program's random seeds."""
    hidden = _hidden_name(path)
    if hasattr(os, "O_TMPFILE"):
        with suppress(OSError):  # not every file system has it
            return os.open(hidden.parent, os.O_RDWR | os.O_TMPFILE, 0o666)
    on_windows = getattr(os, "O_BINARY", 0) | getattr(os, "O_TEMPORARY", 0)
    descriptor = os.open(hidden, os.O_RDWR | os.O_CREAT | os.O_EXCL | on_windows, 0o666)
    if not on_windows:
        hidden.unlink()
    return descriptor


class Draft:
    """A file beside `path` that has no name until it is published, so that even a killed process leaves nothing.

    It has no buffer, which a forked child would write a second time.
    """

    def __init__(self, path: Name) -> None:
        check_place(path)
        self.path = path
        self.file = open(_open_nameless(path), "r+b", buffering=0)  # noqa: SIM115
        weakref.finalize(self, self.file.close).atexit = False

    def write(self, place: int, data: bytes) -> int:
        """Return the place at which the data ends."""
        self.file.seek(place)
        rest = memoryview(data)
        while rest:
            rest = rest[self.file.write(rest) :]
        return place + len(data)

    def read(self, place: int, count: int) -> bytes:
        self.file.seek(place)
        return self.file.read(count)

    def pieces(self, start: int, end: int) -> Iterator[bytes]:
        return (self.read(place, min(_PIECE, end - place)) for place in range(start, end, _PIECE))

    def publish(self, length: int) -> None:
        """Put that much of it in the place of `path`, and close it."""
        with self.file, replacing(self.path) as named:
            self.file.truncate(length)
            try:
                # Only with src_dir_fd does Python have the system follow /proc's link. Any descriptor will do, since
                # the path is absolute.
                os.link(f"/proc/self/fd/{self.file.fileno()}", named, src_dir_fd=self.file.fileno())
            except (OSError, NotImplementedError):
                with named.open("wb") as copy:
                    copy.writelines(self.pieces(0, length))
