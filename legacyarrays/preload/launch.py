"""Starts a native program with the bridge in it."""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from legacyarrays.bridge import stand_ins
from legacyarrays.errors import SetupError
from legacyarrays.preload import binaries, settings

_PASSED_ON = ("SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2", "SIGALRM")


@contextmanager
def virtual_display() -> Iterator[str]:
    """The name of a private X display."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1920x1200x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else b""
            if not number:
                raise SetupError("Xvfb did not start: run it by hand to see why")
            yield f":{int(number)}"
        finally:
            server.terminate()


def _environment(chosen: settings.Settings) -> dict[str, str]:
    bridge = Path(chosen.bridge)
    if {":", ";"} & set(chosen.bridge):
        raise SetupError(f"the loader cannot use {bridge.parent}, with a colon or semicolon: set XDG_CACHE_HOME")
    # LD_PRELOAD cannot hold a space, but LD_LIBRARY_PATH can.
    preload = [os.environ.get("LD_PRELOAD"), bridge.name if " " in chosen.bridge else chosen.bridge]
    return os.environ | {
        "LD_PRELOAD": ":".join(filter(None, preload)),
        "LD_LIBRARY_PATH": ":".join(filter(None, [str(bridge.parent), os.environ.get("LD_LIBRARY_PATH")])),
        "LEGACYARRAYS_LIBPYTHON": str(binaries.shared_python()),
        "LEGACYARRAYS_PYTHON": sys.executable,
        "LEGACYARRAYS_ROOT": str(Path(__file__).resolve().parents[2]),
        "LEGACYARRAYS_RESULTS": chosen.results,
        settings.VARIABLE: json.dumps(chosen),
    }


def _wait_for(command: Sequence[str], **options: Any) -> int:
    """The status is 128 and the signal's number if one ended it, as in a shell."""
    children: list[subprocess.Popen[bytes]] = []
    early: list[int] = []

    def pass_on(number: int, frame: object) -> None:
        children[0].send_signal(number) if children else early.append(number)

    with ExitStack() as stack:
        for number in (getattr(signal, name) for name in _PASSED_ON):
            if threading.current_thread() is threading.main_thread() and signal.getsignal(number) != signal.SIG_IGN:
                stack.callback(signal.signal, number, signal.signal(number, pass_on))
        try:
            children.append(subprocess.Popen(command, close_fds=False, **options))
        except OSError as error:
            reason = "its interpreter or loader is missing" if isinstance(error, FileNotFoundError) else error.strerror
            raise SetupError(f"cannot run {command[0]}: {reason}") from None
        for number in early:
            children[0].send_signal(number)
        status = children[0].wait()
    if status < 0 and -status not in [getattr(signal, name) for name in (*_PASSED_ON, "SIGPIPE")]:
        print(f"Error: {command[0]} was ended by a signal: {signal.strsignal(-status)}", file=sys.stderr)
    return 128 - status if status < 0 else status


def run(
    program: str,
    arguments: Sequence[str],
    *,
    headless: bool,
    frames: int | None,
    out: str | None,
    report: str | None = None,
    export: str | None = None,
) -> int:
    """Return the program's exit status. Raises SetupError if it cannot be started."""
    stand_ins.check_system()
    path = binaries.find_program(program)
    binaries.shared_python()
    if out:
        from legacyarrays import pictures

        pictures.check_writable(out)
    outer = settings.inherited()
    bridge = outer.bridge if outer else str(stand_ins.bridge())
    with ExitStack() as stack:
        results = stack.enter_context(tempfile.TemporaryDirectory(prefix="legacyarrays-"))
        out, export = (name and os.path.abspath(name) for name in (out, export))
        chosen = settings.Settings(bridge, program, frames, out, report, export, results)
        environment = _environment(chosen)
        if headless:
            for name in "DISPLAY", "WAYLAND_DISPLAY":
                environment.pop(name, None)
            if shutil.which("Xvfb"):
                environment["DISPLAY"] = stack.enter_context(virtual_display())
            else:
                print("legacyarrays: there is no Xvfb (Debian: xvfb), so the program gets no display", file=sys.stderr)
        # The report has the standard output to itself.
        status = _wait_for([program, *arguments], executable=path, env=environment, stdout=2 if report else None)
        if os.path.exists(chosen.report_file):
            sys.stdout.write(Path(chosen.report_file).read_text())
        elif report and not status:
            raise SetupError(f"{program} made no OpenGL context, so there is nothing to report")
        if (frames or out or export) and not report and not status and not os.path.exists(chosen.drew_file):
            raise SetupError(
                f"{program} never drew a frame" + (f", so {out or export} was not written" * bool(out or export))
            )
        return status
