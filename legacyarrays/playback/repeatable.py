"""Puts the standard library on the virtual clock and seeds its random numbers, so that two runs draw the same."""

import ctypes
import datetime
import gc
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
    _put_in_time("sleep", clock.sleep)
    _replace_calendar()
    _replace_datetime()
    when_imported("asyncio.base_events", lambda module: setattr(module.BaseEventLoop, "time", _real_loop_time))
    _seed_random()
    when_imported("numpy.random", _seed_numpy)


def _real_loop_time(loop: object) -> float:
    return real_monotonic()


def _put_in_time(name: str, function: Callable[..., Any]) -> None:
    # Classes keep these as attributes, as logging.Formatter does, and built-in functions do not become methods there.
    setattr(time, name, staticmethod(function))


def _replace_clock(name: str, start: int, clock: Clock) -> None:
    _put_in_time(name, lambda: (start + clock.read()) / SECOND)
    _put_in_time(f"{name}_ns", lambda: start + clock.read())


def _replace_calendar() -> None:
    def by_default_now(convert: Callable[[float], Any]) -> Callable[..., Any]:
        return lambda seconds=None: convert(time.time() if seconds is None else seconds)

    for name in "localtime", "gmtime", "ctime":
        _put_in_time(name, by_default_now(getattr(time, name)))
    asctime, strftime = time.asctime, time.strftime
    _put_in_time("asctime", lambda moment=None: asctime(moment or time.localtime()))
    _put_in_time("strftime", lambda pattern, *moment: strftime(pattern, *(moment or [time.localtime()])))


def _replace_datetime() -> None:
    """These classes are written in C and read the system's clock.

    Their own dictionaries are changed, since a subclass in their place would break extensions that build on them.
    """

    def now(cls: Any, tz: datetime.tzinfo | None = None) -> Any:
        return cls.fromtimestamp(time.time(), tz)

    replacements: list[tuple[type, str, Callable[..., Any]]] = [
        (datetime.date, "today", lambda cls: cls.fromtimestamp(time.time())),
        (datetime.datetime, "now", now),
        (datetime.datetime, "utcnow", lambda cls: cls.now(datetime.UTC).replace(tzinfo=None)),
    ]
    for owner, name, function in replacements:
        (members,) = gc.get_referents(vars(owner))
        members[name] = classmethod(function)
        ctypes.pythonapi.PyType_Modified(ctypes.py_object(owner))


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
