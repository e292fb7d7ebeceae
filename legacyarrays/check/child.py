"""Keeps the driver in another process, where it can crash or hang without ending the check."""

import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any

from legacyarrays.check.details import Details
from legacyarrays.check.drawing import Outcome
from legacyarrays.errors import Error, SetupError

PATIENCE = 30.0  # seconds for one scene, which takes well under one unless the driver's compiler is slow
_LAST_LINES = 12


class _Lost(Error):
    """The process has crashed or hung."""


def _ending(status: int) -> str:
    """Unix gives the number of a signal, negated, and Windows the code of an exception."""
    with suppress(ValueError):
        return signal.Signals(-status).name
    return f"status {status:#x}" if status > 255 else f"status {status}"


def _last_words(output: IO[bytes]) -> list[str]:
    """What the driver printed, and Python's calls as far out as the scene, if it crashed in one."""
    output.seek(0)
    printed, _, crash = output.read().decode(errors="replace").partition("(most recent call first):")
    calls = [line.strip() for line in crash.splitlines() if line.startswith("  File")]
    end = next((at for at, line in enumerate(calls) if line.endswith(" in draw")), len(calls))
    said = [line for line in printed.removesuffix("Stack ").splitlines() if line.strip()]
    return said[-_LAST_LINES:] + calls[: max(end, 1)][:_LAST_LINES]


class Child:
    """It starts a process when it needs one."""

    def __init__(self, in_window: bool) -> None:
        self._in_window = in_window
        self._process: subprocess.Popen[bytes] | None = None
        self._output = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115

    def details(self) -> Details:
        try:
            reply: Details | str = self._ask(None, ())
        except _Lost as error:
            raise SetupError(f"in making a context, the driver {error}") from None
        if isinstance(reply, str):
            raise SetupError(reply)
        return reply

    def draw(self, scene: str, switched_off: Sequence[str] = ()) -> Outcome:
        try:
            outcome: Outcome = self._ask(scene, switched_off)
        except _Lost as error:
            return Outcome([str(error)])
        return outcome

    def _ask(self, scene: str | None, switched_off: Sequence[str]) -> Any:
        self._output.seek(0)
        self._output.truncate()
        # With -P, no module in the working folder can take the place of a standard one.
        command = [sys.executable, "-P", "-m", "legacyarrays.check.worker"]
        process = self._process = self._process or subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._output
        )
        replies = []

        def converse() -> None:
            assert process.stdin and process.stdout
            with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):
                pickle.dump((scene, self._in_window, list(switched_off)), process.stdin)
                process.stdin.flush()
                replies.append(pickle.load(process.stdout))
                return
            process.wait()

        # Only a thread can wait for a pipe with a time limit on every system.
        thread = threading.Thread(target=converse, daemon=True)
        thread.start()
        thread.join(PATIENCE)
        if replies:
            return replies[0]
        fate = f"hung for {PATIENCE:g} seconds" if thread.is_alive() else f"crashed with {_ending(process.wait())}"
        self._end_process()
        raise _Lost("\n".join([fate, *_last_words(self._output)]))

    def _end_process(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            # A process that waits for a hung GPU may not even die.
            with suppress(subprocess.TimeoutExpired):
                process.wait(PATIENCE)
                for pipe in filter(None, (process.stdin, process.stdout)):
                    with suppress(OSError):
                        pipe.close()

    def close(self) -> None:
        self._end_process()
        self._output.close()
