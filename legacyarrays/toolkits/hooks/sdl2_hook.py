"""PySDL2's clocks, on the virtual clock. Its OpenGL needs no hook, since it comes through the bridge."""

from collections.abc import Callable
from typing import Any

from legacyarrays.playback.clock import SECOND
from legacyarrays.toolkits.hooks.window import turn_of_loop, virtual_playback


def _as_turn(real: Callable[..., Any]) -> Callable[..., Any]:
    def look(*arguments: Any) -> Any:
        if not (found := real(*arguments)):
            turn_of_loop()
        return found

    return look


def adapt(sdl2: Any) -> None:
    run = virtual_playback()
    if run is None:
        return
    clock = run.clock
    timers = {
        **dict.fromkeys(["SDL_GetTicks", "SDL_GetTicks64"], lambda: clock.read() * 1000 // SECOND),
        "SDL_GetPerformanceCounter": clock.read,
        "SDL_GetPerformanceFrequency": lambda: SECOND,
        "SDL_Delay": lambda ms: clock.sleep((ms.value if hasattr(ms, "value") else ms) / 1000),
    }
    events = {name: _as_turn(getattr(sdl2, name)) for name in ("SDL_PollEvent", "SDL_PumpEvents")}
    vars(sdl2.timer).update(timers)
    vars(sdl2.events).update(events)
    vars(sdl2).update(timers | events)
