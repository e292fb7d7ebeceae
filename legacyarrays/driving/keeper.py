"""Runs a command, and sees to it that no process of that command outlives the test, even a test that is killed.

Usage: keeper.py FOLDER COMMAND... The command's exit status is written to FOLDER/status, as a line. A "?" on the
standard input has the program print where it is. At any other byte, or when the input closes, every descendant is
ended and the folder is removed. It imports nothing of the package, to start quickly. Windows has windows_keeper.py.
"""

import ctypes
import os
import select
import shutil
import signal
import sys
import time
from contextlib import suppress

_BECOME_PARENT_OF_ORPHANS = 36  # Linux's PR_SET_CHILD_SUBREAPER
_SECONDS_TO_END = 2.0


def _descendants() -> list[int]:
    children: dict[int, list[int]] = {}
    for name in filter(str.isdecimal, os.listdir("/proc") if os.path.isdir("/proc") else []):
        with suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as file:
            children.setdefault(int(file.read().rpartition(b")")[2].split()[1]), []).append(int(name))
    found = [os.getpid()]
    for process in found:
        found += children.get(process, [])
    return found[1:]


def _reap(program: int, folder: str) -> bool:
    """Return whether any child is left."""
    try:
        while (ended := os.waitpid(-1, os.WNOHANG))[0]:
            if ended[0] == program:
                with suppress(OSError), open(os.path.join(folder, "status"), "w") as file:
                    print(os.waitstatus_to_exitcode(ended[1]), file=file)
    except ChildProcessError:
        return False
    return True


def _has_members(group: int) -> bool:
    """Off Linux, orphans do not become the keeper's children, and only their process group leads to them."""
    if sys.platform != "linux":
        with suppress(OSError):
            os.killpg(group, 0)
            return True
    return False


def _end_all(program: int, folder: str) -> None:
    """SIGTERM first, since an X server then removes its socket."""
    deadline, asked = time.monotonic() + _SECONDS_TO_END, set()
    while (_reap(program, folder) or _has_members(program)) and time.monotonic() < deadline + _SECONDS_TO_END:
        is_late = time.monotonic() > deadline
        for process in _descendants() or [-program]:
            if is_late or process not in asked:
                asked.add(process)
                with suppress(OSError):
                    os.kill(process, signal.SIGKILL if is_late else signal.SIGTERM)
        time.sleep(0.01)


def main(folder: str, command: list[str]) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_BECOME_PARENT_OF_ORPHANS, 1, 0, 0, 0)
    no_input = [(os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0)]
    program = os.posix_spawn(command[0], command, os.environ, file_actions=no_input, setpgroup=0)
    try:
        while True:
            _reap(program, folder)
            if select.select([0], [], [], 0.02)[0]:
                if os.read(0, 1) != b"?":
                    break
                # Each Python process of the run then prints where it is.
                with suppress(OSError):
                    os.killpg(program, signal.SIGWINCH)
    finally:
        _end_all(program, folder)
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
