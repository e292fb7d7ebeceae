"""Puts the standard library on the virtual clock and seeds its random numbers, so that two runs draw the same."""

import ctypes
import datetime
import gc
import os
import random
import sys
import time
import zlib
from collections.abc import Callable, Container
from functools import partial
from importlib import import_module
from types import FrameType, SimpleNamespace
from typing import Any

from legacyarrays.playback.builtin import replace_builtin
from legacyarrays.playback.clock import SECOND, Clock, real_monotonic
from legacyarrays.playback.imports import when_imported

# What each clock reads at the start, in seconds. The date is noon UTC on 1 July 1996.
_STARTS = {"time": 836_222_400, "monotonic": 100, "perf_counter": 100, "process_time": 1, "thread_time": 1}
# These bind the time functions on import. They are imported first, so that their timeouts run in real time.
_ON_REAL_TIME = ("queue", "subprocess", "threading")
# These need real timeouts too, but look up the `time` module at each call, so they get a copy of the real one.
_TIMEOUTS = (
    "concurrent.futures._base",
    *(f"multiprocessing.{name}" for name in ("connection", "managers", "pool", "queues", "synchronize")),
)
_REAL_TIME = SimpleNamespace(**vars(time))


def install(clock: Clock, seeded: Container[str] = ()) -> None:
    """`seeded` names the modules of random numbers that the program has seeded or used already."""
    for name in _ON_REAL_TIME:
        import_module(name)
    for name, start in _STARTS.items():
        _replace_clock(name, start * SECOND, clock)
    replace_builtin(time, "sleep", clock.sleep)
    _replace_calendar()
    _replace_datetime()
    when_imported("asyncio.base_events", lambda module: setattr(module.BaseEventLoop, "time", _real_loop_time))
    for name in _TIMEOUTS:
        when_imported(name, lambda module: setattr(module, "time", _REAL_TIME))
    _seed_random(seeded)


def _is_ours_or_standard(module_names: dict[str, Any]) -> bool:
    package = str(module_names.get("__name__")).partition(".")[0]
    return package == "legacyarrays" or package in sys.stdlib_module_names


def replace_imported_names() -> None:
    """For a program that has run `from time import sleep` before install()."""
    names = {id(real): name for name, real in vars(_REAL_TIME).items() if getattr(time, name) is not real}
    for holder in gc.get_referrers(*(getattr(_REAL_TIME, name) for name in names.values())):
        if type(holder) is dict and "__builtins__" in holder and not _is_ours_or_standard(holder):
            holder.update({key: getattr(time, names[id(old)]) for key, old in holder.items() if id(old) in names})


def _real_loop_time(loop: object) -> float:
    return real_monotonic()


def _is_programs(frame: FrameType | None) -> bool:
    names = frame.f_globals if frame else {}
    return not _is_ours_or_standard(names) and "-packages" not in str(names.get("__file__"))


def _replace_clock(name: str, start: int, clock: Clock) -> None:
    last = None

    def seconds() -> float:
        nonlocal last
        now = clock.read()
        # In their first frame, programs divide by the time since their start, so two reads must differ. Libraries get
        # no nudge, since the number of their reads may vary from run to run.
        if clock.is_starting and _is_programs(sys._getframe().f_back):
            now = last = clock.nudge() if now == last else now
        return (start + now) / SECOND

    replace_builtin(time, name, seconds)
    replace_builtin(time, f"{name}_ns", lambda: start + clock.read())


def _replace_calendar() -> None:
    def by_default_now(convert: Callable[[float], Any]) -> Callable[..., Any]:
        return lambda seconds=None: convert(time.time() if seconds is None else seconds)

    for name in "localtime", "gmtime", "ctime":
        replace_builtin(time, name, by_default_now(getattr(time, name)))
    asctime, strftime = time.asctime, time.strftime
    replace_builtin(time, "asctime", lambda moment=None: asctime(moment or time.localtime()))
    replace_builtin(time, "strftime", lambda pattern, *moment: strftime(pattern, *(moment or [time.localtime()])))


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


def _own_seed() -> int:
    """0, but for the workers of multiprocessing, which must not all draw the same numbers."""
    processes = sys.modules.get("multiprocessing.process")
    name = processes.current_process().name if processes else "MainProcess"
    return 0 if name == "MainProcess" else zlib.crc32(name.encode(errors="replace"))


def _seed_random(seeded: Container[str]) -> None:
    """Each generator that asks for a seed from the system gets the next of a fixed series."""
    first = _own_seed()
    seed, seeds, numpy_seeds = random.Random.seed, random.Random(first), random.Random(first)
    forks = [0]  # how many each ancestor had made at the fork that led here, and last this process

    def seed_repeatably(self: random.Random, a: Any = None, version: int = 2) -> None:
        seed(self, seeds.getrandbits(64) if a is None else a, version)

    def before_fork() -> None:
        forks[-1] += 1

    def in_child() -> None:
        for reseed in seeds.seed, numpy_seeds.seed, random.seed:
            reseed(f"{first} {forks}")
        forks.append(0)

    random.Random.seed = seed_repeatably  # type: ignore[method-assign]
    vars(random)["seed"] = random.seed.__self__.seed  # type: ignore[attr-defined]
    if "random" not in seeded:
        random.seed(first)
    when_imported("numpy.random", partial(_seed_numpy, numpy_seeds, None if "numpy.random" in seeded else first))
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=before_fork, after_in_child=in_child)


def _seed_numpy(seeds: random.Random, first: int | None, module: Any) -> None:
    # Every numpy generator that has no seed gets its entropy from this one name.
    vars(sys.modules["numpy.random.bit_generator"])["randbits"] = seeds.getrandbits
    if first is not None:
        module.seed(first)
