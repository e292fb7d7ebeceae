"""Installs the project into the Windows Python in WORK/python, and compiles the core for it. Usage: wine_setup.py WORK

It runs on Linux. A step whose result is up to date is left out.
"""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module, metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "legacyarrays"
# Each is installed in the version that this Python has, since the oracle runs here and exchanges pickles.
WHEELS = ["click", "glfw", "moderngl", "numpy", "pillow", "hypothesis", "pytest", "pytest-xdist", "pygame-ce", "pyglet"]
WHEELS += ["PyQt5", "pygltflib", "pyopengl"]
COMPILER = "x86_64-w64-mingw32-gcc"
# This compiler checks formats against an older C library than the one that is linked, and would refuse %zu.
FLAGS = ["-std=c11", "-O1", "-fno-strict-aliasing", "-Wall", "-Wno-format", "-Werror"]
FLAGS += ["-D_UCRT", "-DMS_WIN64", "-DPy_LIMITED_API=0x030B0000"]
GENERATED = ["state_tables.c", "entries.c", "driver_calls.c"]


def install_wheels(python: Path) -> None:
    # pip reads the conditions on dependencies as Linux would, and so misses colorama.
    wanted = [*(f"{name}=={metadata.version(name)}" for name in WHEELS), "colorama"]
    site, stamp = python / "Lib/site-packages", python / "wheels"
    if not stamp.exists() or stamp.read_text().split() != wanted:
        shutil.rmtree(site)
        for_windows = ["--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:", "--no-compile"]
        options = ["-qq", "--disable-pip-version-check", "--root-user-action=ignore", f"--target={site}"]
        subprocess.run([sys.executable, "-m", "pip", "install", *options, *for_windows, *wanted], check=True)
        stamp.write_text(" ".join(wanted))
    (site / "legacyarrays.pth").write_text(f"Z:{ROOT}\n")
    project, record = metadata.distribution("legacyarrays"), site / "legacyarrays-0.dist-info"
    record.mkdir(exist_ok=True)
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: legacyarrays\nVersion: {project.version}\n")
    (record / "entry_points.txt").write_text(project.read_text("entry_points.txt") or "")


def compile_core(python: Path, folder: Path) -> None:
    sys.path.insert(0, str(ROOT / "tools"))
    import_module("codegen").write(folder)
    sources = [*PACKAGE.glob("core/*/*.c"), *PACKAGE.glob("binding/*.c"), *(folder / name for name in GENERATED)]
    headers = [*PACKAGE.glob("core/*/*.h"), *PACKAGE.glob("binding/*.h"), folder / "generated.h", Path(__file__)]
    newest_header = max(map(os.path.getmtime, headers))
    includes = [f"-I{folder}", f"-I{PACKAGE / 'core'}", f"-isystem{python / 'include'}"]

    def compiled(source: Path) -> Path:
        result = folder / f"{source.parent.name}-{source.stem}.o"
        if not result.exists() or result.stat().st_mtime < max(newest_header, source.stat().st_mtime):
            subprocess.run([COMPILER, *FLAGS, *includes, "-c", source, "-o", result], check=True)
        return result

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compiled, sources))
    # Python uses the Universal C Runtime, as an extension from MSVC would. This compiler's default is an older one.
    specs = folder / "ucrt.specs"
    specs.write_text(subprocess.check_output([COMPILER, "-dumpspecs"], text=True).replace("-lmsvcrt", "-lucrt"))
    link = ["-shared", "-static-libgcc", f"-specs={specs}", "-o", PACKAGE / "binding/_core.pyd"]
    subprocess.run([COMPILER, *link, *objects, python / "python3.dll"], check=True)


if __name__ == "__main__":
    work = Path(sys.argv[1])
    install_wheels(work / "python")
    compile_core(work / "python", work / "core")
