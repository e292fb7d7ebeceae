"""Follows the processes that a Python program starts."""

import functools
import gc
import os
import re
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from legacyarrays.errors import SetupError
from legacyarrays.playback.builtin import replace_builtin
from legacyarrays.playback.clock import real_monotonic
from legacyarrays.playback.imports import when_imported
from legacyarrays.preload import binaries, environment, settings
from legacyarrays.toolkits import display

# The children of these packages are left alone. They only look things up, such as where a library or a font lies.
_ASKING = ("ctypes", "glfw", "legacyarrays", "platform", "pygame", "uuid")
_GL_LIBRARY = re.compile(rb"lib(GL|EGL|OpenGL|glut|glfw|SDL)")
_ENV = 10  # the place of `env` among Popen's arguments
_SECONDS_TO_FINISH = 2.0

_started: list[int] = []


def _is_running(process: int) -> bool:
    """This does not reap the child, so the program can still wait for it."""
    with suppress(ChildProcessError):
        return hasattr(os, "waitid") and not os.waitid(os.P_PID, process, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    return False


def _workers() -> list[Any]:
    processes = sys.modules.get("multiprocessing.process")
    return processes.active_children() if processes else []


def any_running() -> bool:
    _started[:] = filter(_is_running, _started)
    return bool(_started or _workers())


def _tell_if_out_of_reach(command: Any, chosen: settings.Settings) -> None:
    with suppress(OSError, TypeError, IndexError):
        path = shutil.which(os.fsdecode(command[0] if isinstance(command, list | tuple) else command))
        reason = path and binaries.why_not_preloaded(path)
        if path and reason and _GL_LIBRARY.search(Path(path).read_bytes()):
            status = os.stat(path)
            if chosen.mark(f"started-{status.st_dev:x}-{status.st_ino:x}"):  # as bridge/c/children.c names it
                print(f"legacyarrays: OpenGL goes straight to the driver in {path}, which is {reason}", file=sys.stderr)


def _wrapped(original: Callable[..., Any], around: Callable[..., Any]) -> Callable[..., Any]:
    """Calls `around` with the original and its arguments. A traceback shows neither that nor the wrapper."""

    @functools.wraps(original)
    def wrapper(*arguments: Any, **keywords: Any) -> Any:
        caller = sys._getframe(1)
        while caller.f_back and caller.f_globals.get("__name__") == "subprocess":
            caller = caller.f_back
        is_asking = str(caller.f_globals.get("__name__")).partition(".")[0] in _ASKING
        try:
            return original(*arguments, **keywords) if is_asking else around(original, *arguments, **keywords)
        except BaseException as error:
            while error.__traceback__ and error.__traceback__.tb_frame.f_globals is globals():
                error.__traceback__ = error.__traceback__.tb_next
            raise

    return wrapper


def _prepare_display() -> bool:
    """Any program may turn out to open a window. Return whether it gets a private display."""
    chosen = settings.inherited()
    # Most children need none, so an Xvfb that does not start must not stop them.
    with suppress(SetupError):
        return chosen is not None and chosen.headless and display.ensure()
    return False


def _mended(given: Any) -> Any:
    """The environment for a child, where None stands for this process's own."""
    has_display = _prepare_display()
    variables = environment.restored(os.environ if given is None else given)
    if given is None and variables == os.environ:
        return None
    if has_display:
        display.point_at(os.environ["DISPLAY"], variables)
    return variables


def _popen(original: Callable[..., None], process: Any, *given: Any, **keywords: Any) -> None:
    arguments = list(given)
    if len(arguments) > _ENV:
        arguments[_ENV] = _mended(arguments[_ENV])
    else:
        keywords["env"] = _mended(keywords.get("env"))
    original(process, *arguments, **keywords)
    _started[:] = [*filter(_is_running, _started), process.pid]
    if chosen := settings.inherited():
        _tell_if_out_of_reach(process.args, chosen)


def _system(original: Callable[..., int], command: Any) -> int:
    _prepare_display()
    return original(command)


def _posix_spawn(original: Callable[..., int], path: Any, argv: Any, env: Any, **keywords: Any) -> int:
    return original(path, argv, _mended(env), **keywords)


def _execv(original: Callable[..., None], path: Any, argv: Any) -> None:
    _prepare_display()
    display.keep_through_exec()
    original(path, argv)


def _execve(original: Callable[..., None], path: Any, argv: Any, env: Any) -> None:
    variables = _mended(env)
    display.keep_through_exec()
    original(path, argv, variables)


_STARTERS: dict[str, Callable[..., Any]] = {
    "system": _system,
    "posix_spawn": _posix_spawn,
    "posix_spawnp": _posix_spawn,
    "execv": _execv,
    "execve": _execve,
}


def _follow_popen(subprocess: Any) -> None:
    subprocess.Popen.__init__ = _wrapped(subprocess.Popen.__init__, _popen)


@functools.cache
def follow() -> None:
    """A child gets the layer even if the program gives it an environment of its own, and a display if it needs one."""
    when_imported("subprocess", _follow_popen)
    for name, around in _STARTERS.items():
        if hasattr(os, name):
            replace_builtin(os, name, _wrapped(getattr(os, name), around))


def _stop_workers() -> None:
    deadline = real_monotonic() + _SECONDS_TO_FINISH
    for worker in _workers():
        if not worker.daemon:
            worker.join(max(deadline - real_monotonic(), 0))
        worker.terminate()
    if queues := sys.modules.get("multiprocessing.queues"):
        for each in gc.get_objects():
            if issubclass(type(each), queues.Queue):
                each.cancel_join_thread()


def stop_workers_at_exit() -> None:
    """multiprocessing would wait for ever for workers that the program has had no chance to stop."""
    if util := sys.modules.get("multiprocessing.util"):
        util.Finalize(None, _stop_workers, exitpriority=0)
