"""Tries an installed wheel: what it holds, and a demo. Run it with the Python that has the wheel."""

import subprocess
import sys
import tempfile
from importlib import import_module, metadata
from pathlib import Path

from PIL import Image

import legacyarrays
from legacyarrays.errors import SetupError

CORE = "binding/_core.pyd" if sys.platform == "win32" else "binding/_core.abi3.so"
# The launcher finds these by name, so a tool that repairs wheels must leave them where they are.
PRELOADED = [f"bridge/liblegacyarrays{part}.so" for part in ("", "-clock", "-gle")] if sys.platform == "linux" else []
LIBRARY_SUFFIXES = {".so", ".pyd", ".dll", ".dylib"}
FEWEST_COLORS = 50  # a lit object has more shades than this


def check_libraries() -> None:
    """A copy of libGL or libpython in the wheel would be loaded beside the user's own."""
    found = {str(each) for each in metadata.files("legacyarrays") or () if LIBRARY_SUFFIXES & set(each.suffixes)}
    expected = {f"legacyarrays/{name}" for name in (CORE, *PRELOADED)}
    if found != expected:
        sys.exit(f"the wheel should hold the libraries {sorted(expected)}, but holds {sorted(found)}")


def check_picture(path: Path) -> None:
    with Image.open(path) as picture:
        colors = len(picture.getcolors(picture.width * picture.height))
    if colors < FEWEST_COLORS:
        sys.exit(f"{path} is blank, or nearly: it has {colors} colours")
    print(f"{path.name} has {colors} colours")


def has_driver() -> bool:
    """Hosted macOS and Windows machines may offer no OpenGL 3.3. On Linux, Mesa is installed for this test."""
    try:
        legacyarrays.headless(1, 1).close()
    except SetupError as error:
        if sys.platform == "linux":
            raise
        print(f"Nothing was drawn, since this machine has no driver for it: {error}")
        return False
    return True


def draw_demo(folder: Path) -> None:
    picture = folder / "knot.png"
    command = [sys.executable, "-m", "legacyarrays", "demo", "knot", "--headless", "--frames", "3", "--out", picture]
    subprocess.run(command, cwd=folder, check=True)
    check_picture(picture)


if __name__ == "__main__":
    check_libraries()
    for module in "gl", "glu", "glut":
        import_module(f"legacyarrays.{module}")
    if has_driver():
        with tempfile.TemporaryDirectory() as scratch:
            draw_demo(Path(sys.argv[1] if sys.argv[1:] else scratch).resolve())
