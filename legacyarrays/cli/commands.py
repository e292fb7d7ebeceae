"""The commands and their options."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from legacyarrays import resources
from legacyarrays.cli.play import DEFAULT_FRAMES, REPORTED_FRAMES, play
from legacyarrays.errors import SetupError
from legacyarrays.spec.registry import versions

# Whatever follows the program's name belongs to the program.
_PROGRAM_LAST = {"allow_interspersed_args": False}


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="legacyarrays")
def main() -> None:
    """Run 1990s OpenGL on a modern core-profile context."""


_version_option = click.option(
    "--gl-version",
    metavar="X.Y",
    help=f"Report this version of OpenGL, from 1.1 to 3.3, and the extensions of its day. Also ${versions.VARIABLE}.",
)
_input_option = click.option(
    "--input",
    "input_file",
    metavar="FILE",
    help="Run headless, with the keys, clicks and steps in this file. Without --frames, stop at its end.",
)
_module_option = click.option("-m", "is_module", is_flag=True, help="PROGRAM names a module, as for `python -m`.")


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
            help="Save the last frame (x.png), an animation (x.gif, x.webp, x.mp4) or every frame (x%03d.png).",
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


@main.command(context_settings=_PROGRAM_LAST)
@_version_option
@_playback_options
@click.option(
    "--export",
    metavar="FILE",
    help="Save the last frame's geometry as glTF (x.glb) or as a capture (x.pickle). The default is one frame.",
)
@_input_option
@click.option("--control", hidden=True, help="The socket of launch().")
@_module_option
@click.argument("program")
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[ARGS]...")
def run(**options: Any) -> None:
    """Run a Python script, a module or any other program, unchanged, on the layer."""
    play(**options)


@main.command(context_settings=_PROGRAM_LAST)
@_version_option
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option(
    "--frames", type=click.IntRange(min=1), metavar="N", help=f"Watch N frames. The default is {REPORTED_FRAMES}."
)
@_input_option
@_module_option
@click.argument("program")
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[ARGS]...")
def report(as_json: bool, **options: Any) -> None:
    """Run a program headless, and say what porting it to modern OpenGL takes."""
    play(headless=True, report="json" if as_json else "text", **options)


def _demos() -> dict[str, Path]:
    return {path.stem: path for path in sorted(Path(resources.folder("demos")).glob("[!_]*.py"))}


@main.command(epilog=f"The demos are {', '.join(_demos())}.")
@_playback_options
@click.argument("name", type=click.Choice(list(_demos())), default="knot", metavar="[NAME]")
def demo(name: str, headless: bool, frames: int | None, out: str | None) -> None:
    """Show a demo. With no display it writes NAME.png."""
    from legacyarrays.cli.info import window_problem

    reason = "Drawn headless" if headless else "There is no display" if window_problem() else None
    farewell = None
    if reason and (out is None or not headless):
        if out is None:
            out, frames = f"{name}.png", frames or 1
        farewell = f"{reason}, so the demo went to {out}"
    play(str(_demos()[name]), (), headless=bool(reason), frames=frames, out=out, farewell=farewell)


@main.command()
def info() -> None:
    """Name the device that draws, and say what is missing."""
    from legacyarrays.cli.info import describe

    sys.exit(0 if describe() else 1)


class _NothingChecked(click.ClickException):
    exit_code = 2  # since 1 means that scenes differ


@main.command()
@click.option("--window", is_flag=True, help="Check the driver that windows get, and not the headless one.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="FOLDER",
    help="Save the picture of each scene that differs.",
)
@click.argument("scenes", nargs=-1, metavar="[SCENE]...")
def check(scenes: tuple[str, ...], window: bool, out: Path | None) -> None:
    """Test this machine's driver, and print what differs, for a bug report."""
    from legacyarrays.check.report import Report, chosen_scenes

    try:
        chosen = chosen_scenes(scenes)
        if out:
            out.mkdir(parents=True, exist_ok=True)
        passed = Report(click.echo, out).run(chosen, window)
    except BrokenPipeError:
        raise  # click ends quietly
    except (SetupError, ValueError, OSError) as error:
        raise _NothingChecked(str(error)) from None
    sys.exit(0 if passed else 1)
