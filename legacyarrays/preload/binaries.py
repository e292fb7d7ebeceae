"""Finds a program and the Python to put into it, or says why the bridge cannot reach it."""

import os
import re
import shutil
import stat
import struct
import sys
import sysconfig
from pathlib import Path

from legacyarrays.errors import SetupError

_ELF, _INTERPRETER = b"\x7fELF", 3


def shared_python() -> Path:
    folders = [sysconfig.get_config_var("LIBDIR") or "", os.path.join(sys.base_prefix, "lib")]
    stem = f"libpython{sysconfig.get_config_var('LDVERSION')}.so"
    for path in (Path(folder, name) for folder in folders for name in (f"{stem}.1.0", stem)):
        if path.is_absolute() and path.is_file():
            return path
    raise SetupError(
        f"running a C program needs Python as a shared library, and {sys.executable} has no {stem}: install it"
        f" (Debian: libpython{sysconfig.get_python_version()}; conda: libpython),"
        " or use a Python built with --enable-shared"
    )


def is_python(path: str) -> bool:
    return bool(re.fullmatch(r"(python|pypy)[\d.]*[dtw]?(\.exe)?", os.path.basename(path), re.IGNORECASE))


def needs_bridge(path: str) -> bool:
    """Python does not, and a shell script may start nothing else."""
    with open(path, "rb") as file:
        return not is_python(path) and file.read(2) != b"#!"


def _kind(header: bytes) -> bytes:
    """The word size, the byte order and the processor."""
    return header[4:6] + header[18:20]


def _is_dynamic(path: str, header: bytes) -> bool:
    start, size, count = struct.unpack_from("=32xQ14xHH" if header[4] == 2 else "=28xI10xHH", header)
    with open(path, "rb") as file:
        file.seek(min(start, os.path.getsize(path)))
        table = file.read(size * count)
    return any(table[at : at + 4] == struct.pack("=I", _INTERPRETER) for at in range(0, len(table), size or 1))


def find_program(program: str) -> str:
    """A file in the working folder comes before one on the PATH."""
    path = os.path.abspath(program) if os.path.isfile(program) else shutil.which(program)
    if path is None:
        reason = "it is a folder" if os.path.isdir(program) else "there is no such file or command"
        raise SetupError(f"cannot run {program}: {reason}")
    if not os.access(path, os.X_OK):
        raise SetupError(f"cannot run {program}: it is neither a Python script nor executable")
    if is_python(path):
        return path
    with open(path, "rb") as file, open(sys.executable, "rb") as python:
        header, own = file.read(64), python.read(64)
    if header.startswith(b"#!"):
        return path
    if not header.startswith(_ELF) or len(header) < 64:
        raise SetupError(f"cannot run {program}: it is neither a script nor a Linux program")
    if own.startswith(_ELF) and _kind(header) != _kind(own):
        raise SetupError(
            f"cannot run {program}: it is a {32 * header[4]}-bit program for another processor than Python's"
        )
    if not _is_dynamic(path, header):
        raise SetupError(f"cannot run {program}: it is linked statically, so the layer cannot take the place of libGL")
    if obstacle := why_not_preloaded(path):
        raise SetupError(f"cannot run {program}: it is {obstacle}")
    return path


def why_not_preloaded(path: str) -> str | None:
    """bridge/c/children.c says the same of a program that a shell script starts."""
    status = os.stat(path)
    if status.st_mode & stat.S_ISUID and status.st_uid != os.getuid():
        return "set-user-ID, so the system will not preload the layer"
    if status.st_mode & stat.S_ISGID and status.st_gid != os.getgid():
        return "set-group-ID, so the system will not preload the layer; a plain copy of it works"
    return None
