"""Compiles the core and, on Linux, the bridge for C code. LEGACYARRAYS_CFLAGS adds flags after the build's own."""

import copy
import os
import shlex
import shutil
import sys
import types
from importlib import import_module
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import CCompilerError, PlatformError

PACKAGE = Path("legacyarrays")
BRIDGE = PACKAGE / "bridge/c"
FLAGS = ["-std=c11", "-O3", "-g0", "-fno-plt", "-fvisibility=hidden", "-fno-math-errno", "-fno-strict-aliasing"]
MSVC_FLAGS = ["/std:c11", "/O2", "/D_CRT_SECURE_NO_WARNINGS"]
EXTRA_FLAGS = shlex.split(os.environ.get("LEGACYARRAYS_CFLAGS", ""))


def files(*patterns: str) -> list[str]:
    return sorted(each.as_posix() for pattern in patterns for each in PACKAGE.glob(pattern))


class Library(Extension):
    """A plain shared library, which knows nothing of Python."""

    def __init__(self, name: str, sources: list[str], generated: list[str]) -> None:
        super().__init__(f"legacyarrays.bridge.{name}", files(*(f"bridge/{each}" for each in sources)))
        self.generated = generated


CORE = Extension(
    "legacyarrays.binding._core",
    files("core/*/*.c", "binding/*.c"),
    depends=files("core/*/*.h", "binding/*.h"),
    define_macros=[("Py_LIMITED_API", "0x030B0000")],
    py_limited_api=True,
)
CORE_GENERATED = ["state_tables.c", "entries.c", "driver_calls.c"]
LIBRARIES = [
    Library("liblegacyarrays", ["c/*.c"], ["exports.c", "hooks.c"]),
    Library("liblegacyarrays-gle", ["c/routing.c"], ["exports.c"]),
    Library("liblegacyarrays-clock", ["clock/*.c"], []),
]


def generate(folder: Path) -> None:
    # The generator reads legacyarrays.spec, and the package's own __init__ needs what is yet to be built.
    package = sys.modules["legacyarrays"] = types.ModuleType("legacyarrays")
    package.__path__ = [str(PACKAGE.resolve())]
    sys.path.insert(0, os.path.abspath("tools"))
    import_module("codegen").write(folder)


class BuildExtensions(build_ext):
    def get_ext_filename(self, name: str) -> str:
        path = os.path.join(*name.split("."))
        if os.path.basename(path).startswith("lib"):
            return f"{path}.so"
        # Python 3.15 would put the platform in the name, and older ones could not import a wheel that it had built.
        return f"{path}.pyd" if sys.platform == "win32" else f"{path}.abi3.so"

    def build_extensions(self) -> None:
        self._generated, self._objects = Path(self.build_temp, "generated"), {}
        self._includes = [str(self._generated), str(PACKAGE / "core"), str(BRIDGE)]
        generate(self._generated)
        if self.compiler.compiler_type != "msvc":
            self._check_tools()
        for extension in self.extensions:
            (self._build_library if isinstance(extension, Library) else self._build_core)(extension)

    def _can_build(self, header: str, *flags: str) -> bool:
        source = Path(self.build_temp, "probe.c")
        source.write_text(f"#include <{header}>\nint probe(void) {{ return 0; }}\n")
        try:
            objects = self.compiler.compile([str(source)], self.build_temp, extra_postargs=[*flags])
            self.compiler.link_shared_object(objects, str(source.with_suffix(".so")), extra_postargs=[*flags])
        except (CCompilerError, OSError):
            return False
        return True

    def _check_tools(self) -> None:
        if not self._can_build("stdlib.h"):
            raise PlatformError(
                f"legacyarrays needs a C compiler to build, and {self.compiler.compiler_so[0]} is missing or does not"
                " work. Install one (Debian: gcc libc6-dev; Fedora: gcc; macOS: xcode-select --install)"
            )
        if not any(Path(folder, "Python.h").exists() for folder in self.include_dirs):
            raise PlatformError(
                "legacyarrays needs Python's headers to build, and there is no Python.h. Install them"
                " (Debian: python3-dev; Fedora: python3-devel)"
            )

    def _build_core(self, declared: Extension) -> None:
        core = copy.copy(declared)
        core.sources = [*core.sources, *(str(self._generated / name) for name in CORE_GENERATED)]
        core.depends = [*core.depends, str(self._generated / "generated.h")]
        core.include_dirs = self._includes
        if self.compiler.compiler_type == "msvc":
            core.extra_compile_args = [*MSVC_FLAGS, *EXTRA_FLAGS]
        else:
            # Some linkers lack the plug-in that optimizes across files.
            whole = ["-flto=auto"] * self._can_build("stdlib.h", "-flto=auto")
            core.extra_compile_args = core.extra_link_args = [*FLAGS, *whole, *EXTRA_FLAGS]
            core.libraries = ["m"]
        self.build_extension(core)

    def _build_library(self, library: Library) -> None:
        path = Path(self.get_ext_fullpath(library.name))
        sources = [*library.sources, *(str(self._generated / name) for name in library.generated)]
        inputs = [*sources, *files("bridge/*/*.h", "core/base/*.h"), self._generated / "generated.h"]
        if not self.force and path.exists() and max(map(os.path.getmtime, inputs)) < path.stat().st_mtime:
            return
        # Every exported function has an array on its stack, whose guard would cost as much as the rest of the call.
        flags = [*FLAGS, "-fno-stack-protector", "-pthread", *EXTRA_FLAGS]
        for source in sources:
            if source not in self._objects:
                (self._objects[source],) = self.compiler.compile(
                    [source], self.build_temp, include_dirs=self._includes, extra_postargs=flags
                )
        self.compiler.link_shared_object(
            [self._objects[source] for source in sources],
            str(path),
            # Before glibc 2.34 these are files of their own. A function that the linker has not seen gets no version,
            # and a newer glibc then gives its oldest form, as it would for timer_create.
            libraries=["dl", "m", "rt"],
            extra_postargs=[*flags, f"-Wl,-Bsymbolic,-soname,{path.name}"],
        )


class BuildPackage(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            for name in "shaders", "demos":
                inside = Path(self.build_lib, PACKAGE, name)
                shutil.copytree(name, inside, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True)


setup(
    ext_modules=[CORE, *LIBRARIES * (sys.platform == "linux")],
    cmdclass={"build_ext": BuildExtensions, "build_py": BuildPackage},
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
