"""Finds the compiled bridge, and writes the libraries that put it ahead of others, into the user's own cache."""

import _ctypes
import ctypes
import hashlib
import os
import platform
import stat
import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from legacyarrays.bridge import elf, temporary
from legacyarrays.errors import SetupError

BRIDGE, GLE_BRIDGE, CLOCK = "liblegacyarrays.so", "liblegacyarrays-gle.so", "liblegacyarrays-clock.so"
_HERE = Path(__file__).resolve().parent
# libGL needs libGLX, and so comes after it.
GL_LIBRARIES = ("libGLX.so.0", "libGL.so.1", "libEGL.so.1", "libOpenGL.so.0")
OSMESA = "libOSMesa.so.8"  # the bridge does all its work, so the system need not have it
_LINK_MAP = 2


class _LinkMap(ctypes.Structure):
    _fields_ = (("address", ctypes.c_void_p), ("path", ctypes.c_char_p))


def check_system() -> None:
    if sys.platform != "linux":
        raise SetupError(f"C programs and libraries reach the layer only on Linux, and this is {platform.system()}")


def _system_libraries() -> dict[str, str]:
    """The file that the loader picks for each name.

    Each is unloaded again, since a loaded library would keep its stand-in from being used.
    """
    paths, handles, found = {}, [], ctypes.POINTER(_LinkMap)()
    for name in GL_LIBRARIES:
        with suppress(OSError):
            handles.append(_ctypes.dlopen(name))
            ctypes.CDLL("libdl.so.2").dlinfo(ctypes.c_void_p(handles[-1]), _LINK_MAP, ctypes.byref(found))
            paths[name] = os.path.abspath(os.fsdecode(found.contents.path))
    for handle in reversed(handles):
        _ctypes.dlclose(handle)
    return paths


def _cache() -> Path:
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    choices = [home / "legacyarrays"] * home.is_absolute() + [Path(temporary.folder(), f"legacyarrays-{os.getuid()}")]
    for folder in choices:
        with suppress(OSError):
            folder.mkdir(0o700, parents=True, exist_ok=True)
            status = folder.lstat()
            # Whoever can write here chooses code that the user will run.
            if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid() or status.st_mode & 0o022:
                raise SetupError(f"the cache {folder} is not a folder that only you can write: remove it")
            if os.access(folder, os.W_OK) and not os.statvfs(folder).f_flag & os.ST_NOEXEC:
                return folder
    raise SetupError(
        f"cannot write and load libraries in the cache {choices[0]}: set XDG_CACHE_HOME to a folder of your own"
    )


def _built(name: str) -> Path:
    path = _HERE / name
    if not path.is_file():
        raise SetupError(f"this installation of legacyarrays lacks {path}: install it again")
    return path


def _folder(contents: Mapping[str, bytes | str]) -> Path:
    """A folder in the cache with these files, where a string is a link's target.

    It is named by their hash, and is renamed into place so that no other run sees it half written.
    """
    cache = _cache()
    folder = cache / hashlib.sha256(ascii(contents).encode()).hexdigest()[:20]
    if not folder.is_dir():
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            draft = Path(scratch, "draft")
            draft.mkdir()
            for name, content in contents.items():
                if isinstance(content, str):
                    (draft / name).symlink_to(content)
                else:
                    (draft / name).write_bytes(content)
            # This fails if another run has just made the same folder.
            with suppress(OSError):
                draft.rename(folder)
    return folder.resolve(strict=True)


def bridge() -> Path:
    """The library to preload. Beside it lies a stand-in for each GL library, for programs that use dlopen."""
    drivers = _system_libraries()
    for found in map(Path, drivers.values()):
        if found.with_name(f"driver-{found.name}").exists():  # the loader has been given stand-ins already
            return found.with_name(BRIDGE)
    if not {"libGL.so.1", "libEGL.so.1"} & drivers.keys():
        raise SetupError("there is no OpenGL library, neither libGL.so.1 nor libEGL.so.1 (Debian: libgl1 libegl1)")
    built = _built(BRIDGE)
    contents: dict[str, bytes | str] = {BRIDGE: str(built)}
    # A program that is linked with OSMesa alone finds the commands that the bridge lacks in one of the others.
    others = [name for name in ("libOpenGL.so.0", "libGL.so.1") if name in drivers][:1]
    for name, needed in ({name: [path] for name, path in drivers.items()} | {OSMESA: others}).items():
        contents[name] = elf.empty_library(name, [BRIDGE, *needed], like=built)
        # libGL.so needs a file of its own, and not a link: the loader matches loaded libraries by their soname.
        unnumbered = name.rpartition(".")[0]
        contents[unnumbered] = elf.empty_library(unnumbered, [name, BRIDGE], like=built)
    # c/routing.c reaches the real libraries by these links. OSMesa's place is guessed, since asking the loader would
    # load all of Mesa.
    drivers[OSMESA] = str(Path(next(iter(drivers.values()))).with_name(OSMESA))
    contents |= {f"driver-{name}": path for name, path in drivers.items()}
    return _folder(contents) / BRIDGE


def clock() -> Path:
    """The library that puts C code on the virtual clock, alone in its folder."""
    check_system()
    return _folder({CLOCK: str(_built(CLOCK))}) / CLOCK


def gle_bridge() -> Path:
    """A library that brings in libgle, with the bridge ahead of libGL."""
    check_system()
    built, name = _built(GLE_BRIDGE), "libgle-on-legacyarrays.so"
    library = elf.empty_library(name, [GLE_BRIDGE, "libgle.so.3"], like=built)
    return _folder({GLE_BRIDGE: str(built), name: library}) / name
