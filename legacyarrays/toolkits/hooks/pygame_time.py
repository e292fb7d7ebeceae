"""pygame's clocks and timers, on the virtual clock."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any

from legacyarrays.playback import Playback
from legacyarrays.playback.clock import SECOND, Clock
from legacyarrays.toolkits.hooks.window import replace

_MILLISECOND = SECOND // 1000


def _clock_class(clock: Clock) -> type:
    class Clock:
        def __init__(self) -> None:
            self._last, self._time, self._raw_time = clock.read(), 0, 0

        def tick(self, framerate: float = 0) -> int:
            self._raw_time = clock.read() - self._last
            if framerate > 0 and self._raw_time < SECOND / framerate:
                clock.sleep(1 / framerate - self._raw_time / SECOND)
            last, self._last = self._last, clock.read()
            self._time = self._last - last
            # Never 0, since programs divide by the frame's time.
            return max(self._last // _MILLISECOND - last // _MILLISECOND, 1)

        tick_busy_loop = tick

        def get_time(self) -> int:
            return round(self._time / _MILLISECOND)

        def get_rawtime(self) -> int:
            return round(self._raw_time / _MILLISECOND)

        def get_fps(self) -> float:
            return SECOND / self._time if self._time else 0.0

    return Clock


@dataclass
class _Timer:
    event: Any
    period: int
    due: int
    loops: int  # 0 is for ever


def _adapt_timers(pygame: Any, run: Playback) -> None:
    clock, events, real_poll = run.clock, pygame.event, pygame.event.poll
    timers: dict[int, _Timer] = {}

    def set_timer(event: Any, millis: int, loops: int = 0) -> None:
        event = events.Event(event) if isinstance(event, int) else event
        timers.pop(event.type, None)
        if millis > 0:
            timers[event.type] = _Timer(event, millis * _MILLISECOND, clock.read() + millis * _MILLISECOND, loops)

    def fire() -> None:
        while timers and (timer := min(timers.values(), key=lambda each: each.due)).due <= clock.read():
            events.post(timer.event)
            timer.due, timer.loops = timer.due + timer.period, timer.loops - 1
            if not timer.loops:
                del timers[timer.event.type]

    def firing_first(real: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(real)
        def look(*arguments: Any, **named: Any) -> Any:
            fire()
            return real(*arguments, **named)

        return look

    def wait(timeout: int = 0) -> Any:
        deadline = [clock.read() + timeout * _MILLISECOND] if timeout else []
        while True:
            fire()
            event, now = real_poll(), clock.read()
            if event.type != pygame.NOEVENT or (deadline and now >= deadline[0]):
                return event
            if moments := [*deadline, *(timer.due for timer in timers.values())]:
                clock.sleep(max(min(moments) - now, 1) / SECOND)
            elif threading.active_count() == 1 or run.stalled():
                run.idle()
            else:
                threading.Event().wait(0.01)

    replace(pygame.time, set_timer)
    replace(events, wait, *(firing_first(getattr(events, name)) for name in ("get", "peek", "poll", "pump")))


def adapt(pygame: Any, run: Playback) -> None:
    def get_ticks() -> int:
        return run.clock.read() // _MILLISECOND

    def wait(milliseconds: int) -> int:
        run.clock.sleep(max(milliseconds, 0) / 1000)
        return max(milliseconds, 0)

    replace(pygame.time, get_ticks, wait)
    pygame.time.delay = wait
    pygame.time.Clock = pygame.Clock = _clock_class(run.clock)
    _adapt_timers(pygame, run)
