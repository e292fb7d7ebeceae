"""Starts a program: a script in this process, anything else in a process of its own."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

import click

from legacyarrays.cli import script
from legacyarrays.errors import SetupError
from legacyarrays.input.actions import Step
from legacyarrays.preload import settings
from legacyarrays.spec.registry import versions

DEFAULT_FRAMES, REPORTED_FRAMES = 60, 5
_COMMAND_NAMES = ("legacyarrays", "legacyarrays.exe")


def _restart_to_repeat(is_recorded: bool) -> None:
    """Only a new interpreter can fix the order of a set of strings, and have its toolkits on the virtual clock."""
    from legacyarrays.preload import environment

    started = Path(sys.argv[0])
    if started.name.lower() not in _COMMAND_NAMES and started.parent != Path(__file__).parents[1]:
        return  # another program has called main(), and must not be started a second time
    variables = {"PYTHONHASHSEED": "0", **(environment.with_clock(os.environ) if is_recorded else os.environ)}
    if variables.keys() == os.environ.keys():
        return
    command = [sys.executable, *sys.orig_argv[1:]]
    if sys.platform == "win32":
        from legacyarrays.driving import windows_keeper

        sys.exit(windows_keeper.run_in_place(command, variables))
    os.execve(sys.executable, command, variables)


def _read_input(path: str | None) -> list[Step]:
    if path is None:
        return []
    from legacyarrays.input import file

    try:
        return file.read(path)
    except (OSError, ValueError) as error:
        raise click.UsageError(str(error)) from None


def _forget_display() -> None:
    """Input must reach no display but the run's own."""
    for name in "DISPLAY", "WAYLAND_DISPLAY", "LEGACYARRAYS_DISPLAY":
        os.environ.pop(name, None)


def _choose_version(given: str | None) -> None:
    """The environment carries it to the program, and to those that it starts."""
    try:
        if given is not None:
            versions.parse(given, "--gl-version")
            os.environ[versions.VARIABLE] = given
        versions.from_environment()
    except ValueError as error:
        raise click.UsageError(str(error)) from None


def play(
    program: str,
    arguments: Sequence[str],
    *,
    headless: bool,
    frames: int | None,
    out: str | None = None,
    report: str | None = None,
    export: str | None = None,
    farewell: str | None = None,
    gl_version: str | None = None,
    is_module: bool = False,
    input_file: str | None = None,
    control: str | None = None,
) -> NoReturn:
    """`farewell` is printed at the end, if all went well."""
    _choose_version(gl_version)
    is_driven = input_file is not None or control is not None
    if is_driven:
        _forget_display()
    elif not frames:
        frames = REPORTED_FRAMES if report else DEFAULT_FRAMES if out is not None else 1 if export is not None else None
    options: dict[str, Any] = {"frames": frames, "out": out, "report": report, "export": export, "control": control}
    options["headless"] = headless or is_driven
    found = program if is_module else script.find(program)
    if found is None:
        from legacyarrays.preload import launch

        try:
            status = launch.run(program, list(arguments), steps=_read_input(input_file), **options)
        except (OSError, ValueError, SetupError) as error:
            raise click.ClickException(str(error)) from None
        sys.exit(status)
    if not is_module and not os.access(found, os.R_OK):
        reason = "permission is denied" if os.path.exists(found) else "there is no such file"
        raise click.UsageError(f"cannot open {program}: {reason}")
    if headless or frames or is_driven:
        _restart_to_repeat(is_recorded=bool(frames or is_driven))

    from legacyarrays.preload import member

    try:
        playback = member.lead(settings.choose(program, _read_input(input_file), **options))
    except (OSError, ValueError) as error:
        raise click.UsageError(str(error)) from None
    except SetupError as error:
        raise click.ClickException(str(error)) from None
    if farewell:
        playback.closers.append(lambda: click.echo(farewell) if playback.frames else None)
    playback.status = script.run(found, arguments, is_module)
    # Now, before the program's exit handlers close its windows.
    for action in playback.before_closing:
        action()
    sys.exit(playback.status)
