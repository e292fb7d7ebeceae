"""keeper.py for Windows, with the same arguments and messages. A job object holds the command and all it starts."""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from ctypes import byref, c_int64, c_size_t, c_uint32, c_void_p
from pathlib import Path
from typing import Any

_SUSPENDED = 0x4
_ACCOUNTING, _EXTENDED_LIMITS = 1, 9
_KILL_ON_CLOSE, _SILENT_BREAKAWAY = 0x2000, 0x1000
_SECONDS_TO_END = 4.0


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION."""

    _fields_ = (
        ("times", c_int64 * 2),
        ("flags", c_uint32),
        ("other_limits", c_size_t * 4),
        ("priorities", c_uint32 * 2),
        ("transfers", c_int64 * 6),
        ("memory", c_size_t * 4),
    )


class _Accounts(ctypes.Structure):
    """JOBOBJECT_BASIC_ACCOUNTING_INFORMATION."""

    _fields_ = (("times", c_int64 * 4), *((name, c_uint32) for name in ("faults", "started", "running", "ended")))


class _Job:
    """A command whose processes Windows ends as soon as this process ends, even if that is killed."""

    def __init__(self, command: list[str], flags: int = 0, **options: Any) -> None:
        libraries: Any = ctypes.LibraryLoader(vars(ctypes)["WinDLL"])
        kernel = self._kernel = libraries.kernel32
        kernel.CreateJobObjectW.restype = c_void_p
        self._handle, limits = c_void_p(kernel.CreateJobObjectW(None, None)), _Limits(flags=_KILL_ON_CLOSE | flags)
        kernel.SetInformationJobObject(self._handle, _EXTENDED_LIMITS, byref(limits), ctypes.sizeof(limits))
        # Suspended, so that it can start no child before it is in the job.
        self.process = subprocess.Popen(command, creationflags=_SUSPENDED, **options)
        process = c_void_p(vars(self.process)["_handle"])
        kernel.AssignProcessToJobObject(self._handle, process)
        libraries.ntdll.NtResumeProcess(process)

    def _has_processes(self) -> bool:
        accounts = _Accounts()
        self._kernel.QueryInformationJobObject(
            self._handle, _ACCOUNTING, byref(accounts), ctypes.sizeof(accounts), None
        )
        return bool(accounts.running)

    def end(self) -> None:
        self._kernel.TerminateJobObject(self._handle, 1)
        self.process.kill()
        deadline = time.monotonic() + _SECONDS_TO_END
        while self._has_processes() and time.monotonic() < deadline:
            time.sleep(0.01)


def run_in_place(command: list[str], variables: Mapping[str, str]) -> int:
    """Stands in for exec, which on Windows gives the prompt back while the new program runs. Returns its status."""
    # The command gets each Ctrl-C too, and decides what comes of it. Its own children may outlive it, as after exec.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    status = _Job(command, _SILENT_BREAKAWAY, env=variables, close_fds=False).process.wait()
    return ctypes.c_int32(status).value  # sys.exit() takes no larger number


def _leave_status(process: "subprocess.Popen[bytes]", folder: Path) -> None:
    with suppress(OSError):
        (folder / "status").write_text(f"{process.wait()}\n")


def main(folder: Path, command: list[str]) -> None:
    job = _Job(command, stdin=subprocess.DEVNULL)
    waiter = threading.Thread(target=_leave_status, args=(job.process, folder))
    waiter.start()
    try:
        while os.read(0, 1) == b"?":
            (folder / "where").touch()  # each Python process of the run then prints where it is
    finally:
        job.end()
        waiter.join()
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
