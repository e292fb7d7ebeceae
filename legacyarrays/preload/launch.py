"""Starts a program in a process of its own, with the layer in it: a native one, a shell script or a Python."""

import os
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from legacyarrays.bridge import stand_ins
from legacyarrays.errors import SetupError
from legacyarrays.preload import binaries, environment, settings
from legacyarrays.toolkits import display

_NAMES = ("SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2", "SIGALRM")
_PASSED_ON = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
_FROM_KERNEL = 0x80  # Linux's SI_KERNEL


def _pass_on_signals(child: "subprocess.Popen[bytes]") -> None:
    """Until the child ends. A terminal sends Ctrl-C to both of us, and a second one would cut its cleaning up short."""
    awaited = {signal.SIGCHLD, *(each for each in _PASSED_ON if signal.getsignal(each) != signal.SIG_IGN)}
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, awaited)
    try:
        while child.poll() is None:
            # Another thread may take SIGCHLD, hence the timeout.
            got = signal.sigtimedwait(awaited, 0.25)
            if got and got.si_signo != signal.SIGCHLD:
                is_key = got.si_code == _FROM_KERNEL and got.si_signo in (signal.SIGINT, signal.SIGQUIT)
                if not (is_key and os.getpgid(child.pid) == os.getpgrp()):
                    child.send_signal(got.si_signo)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _wait_for(command: Sequence[str], **options: Any) -> int:
    """The status is 128 and the signal's number if one ended it, as in a shell."""
    children: list[subprocess.Popen[bytes]] = []
    early: list[int] = []

    def pass_on(number: int, frame: object) -> None:
        children[0].send_signal(number) if children else early.append(number)

    with ExitStack() as stack:
        for number in _PASSED_ON:
            if threading.current_thread() is threading.main_thread() and signal.getsignal(number) != signal.SIG_IGN:
                stack.callback(signal.signal, number, signal.signal(number, pass_on))
        try:
            children.append(subprocess.Popen(command, close_fds=False, **options))
        except OSError as error:
            reason = "its interpreter or loader is missing" if isinstance(error, FileNotFoundError) else error.strerror
            raise SetupError(f"cannot run {command[0]}: {reason}") from None
        for number in early:
            children[0].send_signal(number)
        if sys.platform == "linux" and threading.current_thread() is threading.main_thread():
            _pass_on_signals(children[0])
        status = children[0].wait()
    if status < 0 and -status not in [*_PASSED_ON, signal.SIGPIPE]:
        print(f"Error: {command[0]} was ended by a signal: {signal.strsignal(-status)}", file=sys.stderr)
    return 128 - status if status < 0 else status


def _private_display(stack: ExitStack, variables: dict[str, str], is_needed: bool) -> None:
    if display.is_private():
        return
    if shutil.which("Xvfb"):
        display.point_at(stack.enter_context(display.virtual_display(variables)), variables)
        return
    for name in "DISPLAY", "WAYLAND_DISPLAY":
        variables.pop(name, None)
    if is_needed:
        print("legacyarrays: there is no Xvfb (Debian: xvfb), so the program gets no display", file=sys.stderr)


def run(program: str, arguments: Sequence[str], **options: Any) -> int:
    """Return the program's exit status. Raises SetupError if it cannot be started. `options` are those of Settings."""
    if not binaries.is_python(program):
        stand_ins.check_system()
    path = binaries.find_program(program)
    if needs_bridge := binaries.needs_bridge(path):
        binaries.shared_python()
    if options.get("out"):
        from legacyarrays import pictures

        pictures.check_writable(options["out"])
    chosen = settings.choose(program, **options)
    with ExitStack() as stack:
        if chosen.is_new:
            stack.callback(chosen.remove_results)
        variables = environment.with_layer(os.environ, chosen, needs_bridge)
        variables[environment.PROGRAM] = f"child of {os.getpid()}"
        if chosen.headless and sys.platform == "linux":
            _private_display(stack, variables, is_needed=not binaries.is_python(path))
        # The report has the standard output to itself.
        status = _wait_for([program, *arguments], executable=path, env=variables, stdout=2 if chosen.report else None)
        if chosen.is_new:
            sys.stdout.write(chosen.read_report())
            if not status and (lack := chosen.lack(program)):
                raise SetupError(lack)
        return status
