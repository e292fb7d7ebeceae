"""Puts the standard library on the virtual clock and seeds its random numbers, so that two runs draw the same."""

import datetime
import random
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

from legacyarrays.playback.clock import SECOND, Clock, real_monotonic
from legacyarrays.playback.imports import when_imported

# What each clock reads at the start, in seconds. The date is noon UTC on 1 July 1996.
_STARTS = {"time": 836_222_400, "monotonic": 100, "perf_counter": 100, "process_time": 1, "thread_time": 1}
# These keep the clock that they find on import, and their timeouts must go on running out.
_ON_REAL_TIME = ("queue", "subprocess", "threading")


def install(clock: Clock) -> None:
    for name in _ON_REAL_TIME:
        import_module(name)
    for name, start in _STARTS.items():
        _replace_clock(name, start * SECOND, clock)
    vars(time)["sleep"] = clock.sleep
    _replace_calendar()
    _replace_datetime()
    when_imported("asyncio.base_events", lambda module: setattr(module.BaseEventLoop, "time", _real_loop_time))
    _seed_random()
    when_imported("numpy.random", _seed_numpy)


def _real_loop_time(loop: object) -> float:
    return real_monotonic()


def _replace_clock(name: str, start: int, clock: Clock) -> None:
    vars(time)[name] = lambda: (start + clock.read()) / SECOND
    vars(time)[f"{name}_ns"] = lambda: start + clock.read()


def _replace_calendar() -> None:
    def by_default_now(convert: Callable[[float], Any]) -> Callable[..., Any]:
        return lambda seconds=None: convert(time.time() if seconds is None else seconds)

    asctime, strftime = time.asctime, time.strftime
    vars(time).update(
        {name: by_default_now(getattr(time, name)) for name in ("localtime", "gmtime", "ctime")},
        asctime=lambda moment=None: asctime(moment or time.localtime()),
        strftime=lambda pattern, moment=None: strftime(pattern, moment or time.localtime()),
    )


def _replace_datetime() -> None:
    """The class is written in C and reads the system's clock, so a subclass takes its name."""
    real = datetime.datetime

    class StandIn(type):
        def __instancecheck__(cls, instance: object) -> bool:
            return isinstance(instance, real) if cls is virtual else super().__instancecheck__(instance)

    members = {
        "__slots__": (),
        "__module__": "datetime",
        "now": classmethod(lambda cls, tz=None: cls.fromtimestamp(time.time(), tz)),
        "utcnow": classmethod(lambda cls: cls.now(datetime.UTC).replace(tzinfo=None)),
    }
    virtual = vars(datetime)["datetime"] = StandIn("datetime", (real,), members)


def _seed_random() -> None:
    """Each generator that asks for a seed from the system gets the next of a fixed series."""
    seed, seeds = random.Random.seed, random.Random(0)

    def seed_repeatably(self: random.Random, a: Any = None, version: int = 2) -> None:
        seed(self, seeds.getrandbits(64) if a is None else a, version)

    random.Random.seed = seed_repeatably  # type: ignore[method-assign]
    vars(random)["seed"] = random.seed.__self__.seed  # type: ignore[attr-defined]
    random.seed(0)


def _seed_numpy(module: Any) -> None:
    # Every numpy generator that has no seed gets its entropy from this one name.
    vars(sys.modules["numpy.random.bit_generator"])["randbits"] = random.Random(0).getrandbits
    module.seed(0)
