"""Makes the player for a run that has input, from a file or from a test."""

import _thread
import faulthandler
import json
import signal
import sys
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from legacyarrays.input.events import Pair, Receiver
from legacyarrays.playback.clock import Clock, real_sleep
from legacyarrays.playback.link import Link
from legacyarrays.playback.player import Player
from legacyarrays.preload.settings import Settings
from legacyarrays.toolkits import display


def _current_totals() -> dict[str, int]:
    contexts = sys.modules.get("legacyarrays.context")
    context = contexts and contexts.current_context()
    return asdict(contexts.Stats.of(context._machine.common.stats)) if contexts and context else {}


def _print_place_when_asked(request: Path) -> None:
    """Windows has no signal for this, so its keeper makes a file."""
    while not request.exists():
        real_sleep(0.1)
    faulthandler.dump_traceback(2)


def player(settings: Settings, clock: Clock) -> Player:
    @cache
    def connect() -> Any:
        # Most runs never come here, and the import takes a while.
        from legacyarrays.toolkits.x_input import XInput

        return XInput(clock)

    def x_window(size: Pair | None) -> Receiver | None:
        return connect() if display.is_private() and connect().aim(size) else None

    steps = json.loads(Path(settings.steps_file).read_text()) if settings.has_input else []
    link = None if settings.control is None else Link(settings.control, _current_totals)
    if link and sys.orig_argv:
        # These say where the program was when it crashed, or when driving/keeper.py asks of one that hangs.
        faulthandler.enable(2)
        if sys.platform == "win32":
            # `threading` would count it among the program's threads, for which the playback waits.
            _thread.start_new_thread(_print_place_when_asked, (Path(str(settings.control)).with_name("where"),))
        else:
            faulthandler.register(signal.SIGWINCH, 2, chain=True)
    return Player(clock, steps, link, x_window)
