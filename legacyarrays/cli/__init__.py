"""The command line. It loads numpy and the driver only for a program that runs in this process."""

import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

import click

from legacyarrays.cli import script

DEFAULT_FRAMES = 60
# Whatever follows the program's name belongs to the program.
_PROGRAM_LAST = {"allow_interspersed_args": False}


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="legacyarrays")
def main() -> None:
    """Run 1990s OpenGL on a modern core-profile context."""


def _playback_options(command: Callable[..., None]) -> Callable[..., None]:
    options = [
        click.option("--headless", is_flag=True, help="Open no window, and need no display."),
        click.option(
            "--frames",
            type=click.IntRange(min=1),
            metavar="N",
            help=f"Stop after N frames. With --out the default is {DEFAULT_FRAMES}.",
        ),
        click.option(
            "--out",
            metavar="FILE",
            help="Save the last frame (x.png), an animation (x.gif, x.webp) or every frame (x%03d.png).",
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _restart_with_fixed_hashes() -> None:
    """The order of a set of strings differs from run to run, and only a new interpreter can fix it."""
    ours = Path(sys.argv[0]).name == "legacyarrays" or Path(sys.argv[0]).parent == Path(__file__).parents[1]
    if ours and os.name == "posix" and "PYTHONHASHSEED" not in os.environ:
        os.environ["PYTHONHASHSEED"] = "0"
        os.execv(sys.executable, [sys.executable, *sys.orig_argv[1:]])


def _play(
    program: str, arguments: Sequence[str], headless: bool, frames: int | None, out: str | None, **porting: Any
) -> NoReturn:
    if out is not None:
        frames = frames or DEFAULT_FRAMES
    if not script.is_script(program):
        from legacyarrays.native import launch

        sys.exit(launch.run(program, list(arguments), headless=headless, frames=frames, out=out, **porting))
    if not os.access(program, os.R_OK):
        reason = "permission is denied" if os.path.exists(program) else "there is no such file"
        raise click.UsageError(f"cannot open {program}: {reason}")
    if headless or frames:
        _restart_with_fixed_hashes()

    from legacyarrays.playback import Playback
    from legacyarrays.playback.recording import Recording
    from legacyarrays.pyopengl.install import install

    try:
        playback = Playback(headless, frames, None if out is None else Recording(out, frames))
    except (OSError, ValueError) as error:
        raise click.UsageError(str(error)) from None
    playback.start()
    install()
    playback.status = script.run(program, arguments)
    sys.exit(playback.status)


@main.command(context_settings=_PROGRAM_LAST)
@_playback_options
@click.argument("program")
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[ARGS]...")
def run(**options: Any) -> None:
    """Run a Python script or a native program, unchanged, on the layer."""
    _play(**options)
