"""What an error message tells the user to do about something that the machine lacks, on each system."""

import sys

_DEBIAN = "On Debian or Ubuntu: apt-get install"
_WINDOWS_DRIVER = (
    "Install the graphics driver from the GPU's maker. With no GPU, put a Windows build of Mesa (opengl32.dll and the"
    " files that come with it) beside python.exe"
)
_MAC_DRIVER = "OpenGL is part of macOS, and needs a user to be logged in to the desktop"
_DESKTOP = "Run it in a desktop session, or use --headless"
_ONLY_LINUX = "It works only on Linux"

# For each lack, the advice on Linux, on Windows and on macOS.
_ADVICE = {
    "display": ("Set DISPLAY, or use --headless", _DESKTOP, _DESKTOP),
    "headless driver": (f"{_DEBIAN} libegl1 libegl-mesa0 libgl1-mesa-dri", _WINDOWS_DRIVER, _MAC_DRIVER),
    "window driver": (f"{_DEBIAN} libgl1 libgl1-mesa-dri", _WINDOWS_DRIVER, _MAC_DRIVER),
    "GLU": (
        f"{_DEBIAN} libglu1-mesa. On Fedora the package is mesa-libGLU, and on Arch glu",
        "glu32.dll is part of Windows, but not of Server Core or Nano Server: use an edition with a desktop",
        "GLU is part of macOS, in OpenGL.framework",
    ),
    "GLE": (f"{_DEBIAN} libgle3", _ONLY_LINUX, _ONLY_LINUX),
}
_COLUMNS = {"win32": 1, "darwin": 2}


def on(lack: str) -> str:
    """A sentence without its full stop."""
    return _ADVICE[lack][_COLUMNS.get(sys.platform, 0)]
