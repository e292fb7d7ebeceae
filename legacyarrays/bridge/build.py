"""Compiles the bridge on first use, into a cache that belongs to the user alone."""

import ctypes
import hashlib
import os
import platform
import shlex
import shutil
import stat
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from legacyarrays.errors import SetupError

BRIDGE, GLE_BRIDGE = "liblegacyarrays.so", "liblegacyarrays-gle.so"
_HERE = Path(__file__).resolve().parent
_GL_LIBRARIES = ("libGL.so.1", "libEGL.so.1", "libGLX.so.0", "libOpenGL.so.0")
_LINK_MAP = 2


class _LinkMap(ctypes.Structure):
    _fields_ = (("address", ctypes.c_void_p), ("path", ctypes.c_char_p))


def check_system() -> None:
    if sys.platform != "linux":
        raise SetupError(f"C programs and libraries reach the layer only on Linux, and this is {platform.system()}")


def _system_library(name: str) -> str:
    """The file that the loader picks for that name, or nothing."""
    try:
        library = ctypes.CDLL(name)
    except OSError:
        return ""
    found = ctypes.POINTER(_LinkMap)()
    ctypes.CDLL("libdl.so.2").dlinfo(ctypes.c_void_p(library._handle), _LINK_MAP, ctypes.byref(found))
    return os.path.abspath(os.fsdecode(found.contents.path))


def _cache() -> Path:
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    choices = [home / "legacyarrays"] * home.is_absolute() + [
        Path(tempfile.gettempdir(), f"legacyarrays-{os.getuid()}")
    ]
    for folder in choices:
        with suppress(OSError):
            folder.mkdir(0o700, parents=True, exist_ok=True)
            status = folder.lstat()
            # Whoever can write here chooses code that the user will run.
            if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid() or status.st_mode & 0o022:
                raise SetupError(f"the cache {folder} is not a folder that only you can write: remove it")
            if os.access(folder, os.W_OK):
                return folder
    raise SetupError(f"cannot write the cache {choices[0]}: set XDG_CACHE_HOME to a folder of your own")


def _compile(folder: Path, output: str, soname: str, *arguments: str) -> None:
    compiler = shlex.split(os.environ.get("CC") or "cc")
    if not shutil.which(compiler[0]):
        raise SetupError(
            f"the bridge for C code needs a C compiler, and there is no {compiler[0]} (Debian: gcc libc6-dev)"
        )
    command = [*compiler, "-shared", "-fPIC", "-o", output, "-Xlinker", f"-soname={soname}", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise SetupError(f"{compiler[0]} could not compile the bridge for C code:\n{done.stderr[-2000:].strip()}")


def _needing(folder: Path, path: str) -> list[str]:
    """Linker arguments for a dependency on that very file, and not on whichever has its name."""
    _compile(folder, "needed.so", path, "-x", "c", os.devnull)
    return ["-Wl,--no-as-needed", "needed.so"]


def _compile_bridge(folder: Path, output: str, drivers: dict[str, str], *arguments: str) -> None:
    from legacyarrays.bridge import stubs

    paths = {"DRIVER_GL": drivers.get("libGL.so.1", ""), "DRIVER_EGL": drivers.get("libEGL.so.1", "")}
    texts = {name: '"' + "".join(f"\\{byte:03o}" for byte in os.fsencode(path)) + '"' for name, path in paths.items()}
    flags = ["-O1", "-fvisibility=hidden", f"-I{_HERE / 'c'}", "-Wl,-Bsymbolic"]
    flags += [f"-D{name}={value}" for name, value in (stubs.SIZES | texts).items()]
    _compile(folder, output, output, *flags, "stubs.c", str(_HERE / "c/queue.c"), *arguments, "-ldl", "-lm")


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()[:20]


def _cached(inputs: Sequence[object], source: Callable[[], str], make: Callable[[Path], None]) -> Path:
    """A build's folder is named after its source. A link finds it again without generating that."""
    cache = _cache()
    files = sorted(each for each in _HERE.parent.rglob("*") if each.suffix in (".py", ".c", ".h"))
    inputs = [*inputs, platform.machine(), platform.libc_ver()]
    link = cache / f"for-{_digest(inputs, [(str(each), each.stat().st_mtime_ns) for each in files])}"
    if not link.is_dir():
        text = source()
        recipe = [each.read_bytes() for each in (*sorted((_HERE / "c").iterdir()), Path(__file__), _HERE / "layout.py")]
        built = cache / _digest(inputs, text, recipe)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            if not built.is_dir():
                draft = Path(scratch, "build")
                draft.mkdir()
                (draft / "stubs.c").write_text(text)
                make(draft)
                # This fails if another run has just finished the same build.
                with suppress(OSError):
                    draft.rename(built)
            Path(scratch, "link").symlink_to(built.name)
            Path(scratch, "link").replace(link)
    return link.resolve(strict=True)


def bridge(hooks: Sequence[str]) -> Path:
    """The library to preload. Beside it lies a stand-in for each GL library, for programs that use dlopen."""
    drivers = {name: path for name in _GL_LIBRARIES if (path := _system_library(name))}
    if not {"libGL.so.1", "libEGL.so.1"} & drivers.keys():
        raise SetupError("there is no OpenGL library, neither libGL.so.1 nor libEGL.so.1 (Debian: libgl1 libegl1)")

    def source() -> str:
        from legacyarrays.bridge import stubs

        return stubs.source(hooks=list(hooks))

    def make(folder: Path) -> None:
        _compile_bridge(folder, BRIDGE, drivers, str(_HERE / "c/embed.c"), "-pthread")
        for name, path in drivers.items():
            _compile(folder, name, name, "-Wl,--no-as-needed,-rpath,$ORIGIN", BRIDGE, *_needing(folder, path))
            (folder / name).with_suffix("").symlink_to(name)

    return _cached([drivers], source, make) / BRIDGE


def gle_bridge(commands: Sequence[str]) -> Path:
    """A library that brings in libgle, and stands ahead of libGL for those commands."""
    check_system()

    def source() -> str:
        from legacyarrays.bridge import stubs

        return stubs.source(commands)

    def make(folder: Path) -> None:
        _compile_bridge(folder, GLE_BRIDGE, {}, *_needing(folder, "libgle.so.3"))

    return _cached([GLE_BRIDGE], source, make) / GLE_BRIDGE
