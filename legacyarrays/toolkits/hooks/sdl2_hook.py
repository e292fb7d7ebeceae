"""PySDL2's clocks, on the virtual clock. Its OpenGL needs no hook, since it comes through the bridge."""

from typing import Any

from legacyarrays.playback.clock import SECOND
from legacyarrays.playback.imports import when_imported
from legacyarrays.toolkits.hooks.window import turn_of_loop, virtual_playback


def _count_turns(events: Any) -> None:
    real = events.SDL_PollEvent

    def poll(event: Any) -> Any:
        if not (found := real(event)):
            turn_of_loop()
        return found

    events.SDL_PollEvent = poll


def adapt(timer: Any) -> None:
    """Takes sdl2.timer, before the package has copied its names."""
    if run := virtual_playback():
        clock = run.clock
        timer.SDL_GetTicks = timer.SDL_GetTicks64 = lambda: clock.read() * 1000 // SECOND
        timer.SDL_GetPerformanceCounter, timer.SDL_GetPerformanceFrequency = clock.read, lambda: SECOND
        timer.SDL_Delay = lambda ms: clock.sleep((ms.value if hasattr(ms, "value") else ms) / 1000)
        when_imported("sdl2.events", _count_turns)
