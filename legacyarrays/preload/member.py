"""Makes a Python process a member of a run: the launcher's own, or one that startup/child.py brings in."""

import functools
import os
import sys
from collections.abc import Container
from typing import Any

from legacyarrays import playback, slips, window_system
from legacyarrays.errors import SetupError
from legacyarrays.playback.builtin import replace_builtin
from legacyarrays.preload import children, environment, settings
from legacyarrays.preload.shared_playback import SharedPlayback
from legacyarrays.toolkits.opengl.install import install

_on_clock: list[SharedPlayback] = []


def _keep_picture(run: playback.Playback) -> None:
    """What a program has drawn counts as a frame, if it has finished none."""
    if contexts := sys.modules.get("legacyarrays.context"):
        run.keep_unfinished(contexts.current_context())


def _close_before_os_exit(run: SharedPlayback) -> None:
    """Forked processes end with os._exit, which runs no exit handlers, so their files would not be written."""
    leave = os._exit

    @functools.wraps(leave)
    def close_and_leave(status: int) -> None:
        run.status = run.status or status
        leave(status if run.close() else status or 1)

    replace_builtin(os, "_exit", close_and_leave)


def _start(chosen: settings.Settings, **options: bool) -> SharedPlayback:
    run = playback.active()
    if isinstance(run, SharedPlayback) and run.settings == chosen:
        return run
    run = SharedPlayback(chosen, **options)
    run.start()
    run.before_closing.append(functools.partial(_keep_picture, run))
    if chosen.is_recorded:
        _close_before_os_exit(run)
    children.follow()
    return run


def _take_over(run: SharedPlayback, seeded: Container[str] = (), is_late: bool = False) -> None:
    """Put the program on the virtual clock, and have its imports of OpenGL and of toolkits give the layer."""
    if run.virtual and run not in _on_clock:
        from legacyarrays.playback import repeatable

        _on_clock.append(run)
        repeatable.install(run.clock, seeded)
        if is_late:
            repeatable.replace_imported_names()
    install()


def lead(chosen: settings.Settings) -> SharedPlayback:
    """For the launcher, which is about to run a script. Raises OSError, ValueError or SetupError for bad settings."""
    is_new = chosen.is_new
    if is_new and chosen.report:
        # The report has the standard output to itself, also if the script replaces its process.
        sys.stdout.flush()
        chosen = chosen._replace(report_to=os.dup(1))
        os.set_inheritable(chosen.report_to, True)
        os.dup2(2, 1)
    try:
        run = _start(chosen, is_program=True)
    except BaseException:
        if is_new:
            chosen.remove_results()
        raise
    _take_over(run)
    os.environ.update(environment.with_layer(os.environ, chosen) | {environment.PROGRAM: f"process {os.getpid()}"})
    return run


def _join(**options: bool) -> SharedPlayback:
    chosen = settings.inherited()
    assert chosen is not None
    show = sys.excepthook

    def show_briefly(kind: type[BaseException], error: BaseException, trace: Any) -> None:
        run.status = 1
        if isinstance(error, SetupError):  # the machine is at fault, not the script
            print(f"Error: {error}", file=sys.stderr)
        else:
            show(kind, error, trace)

    run = _start(chosen, **options)
    sys.excepthook = show_briefly
    return run


def join_at_start(seeded: Container[str]) -> None:
    """For the program that the user named. `seeded` names the modules of random numbers that it has used."""
    _take_over(_join(is_program=True), seeded)


def join_at_import(seeded: Container[str]) -> None:
    """For a child that is importing a toolkit."""
    _take_over(_join(), seeded, is_late=True)


def join_at_context(seeded: Container[str]) -> None:
    """For a child that makes a context before it has joined. It is too late for hooks, so it is served as C is."""
    _join(traces_python=False)
    slips.forgive()
    window_system.serve()
