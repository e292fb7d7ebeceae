"""Brings a Python that a run has started into that run, once it shows that it may draw.

Until then only an import finder is added, so a child that never draws keeps its speed, its clock and its modules.
"""

import os
import sys

from . import shadowing
from .finding import find_after, find_in, wrap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

_ROOT = os.path.normpath(os.path.join(__file__, *[os.pardir] * 4))
# The oldest that the layer works with, of the libraries that another environment may have for itself.
_OLDEST = {"numpy": (1, 26), "moderngl": (5, 12)}
# How to see whether a generator of random numbers has been seeded or used.
_GENERATORS: "dict[str, Callable[[Any], object]]" = {
    "random": lambda module: module.getstate(),
    "numpy.random": lambda module: [getattr(each, "tobytes", lambda each=each: each)() for each in module.get_state()],
}

_first_states: dict[str, object] = {}
_problem: str | None = None  # why this Python cannot have the layer


def _launchers_libraries() -> list[str]:
    """The folders in which the launcher has numpy and the like. There are none if they do not suit this Python."""
    kind, *folders = os.environ["LEGACYARRAYS_LIBRARIES"].split(os.pathsep)
    return folders if kind == sys.implementation.cache_tag else []


class _Lender:
    """Finds the libraries that another environment lacks in the launcher's."""

    def find_spec(self, name: str, path: "Sequence[str] | None" = None, target: "Any" = None) -> "Any":
        return find_in(name, _launchers_libraries()) if name in shadowing.LIBRARIES else None


def _check_libraries() -> None:
    from importlib import metadata

    for name, oldest in _OLDEST.items():
        for found in metadata.distributions(name=name):
            if tuple(int(part) for part in found.version.split(".")[:2]) < oldest:
                raise ImportError(f"its {name} {found.version} is too old")
            break
    __import__("legacyarrays.context")


def _has_touched(generator: str) -> bool:
    module = sys.modules.get(generator)
    return generator in _first_states and _GENERATORS[generator](module) != _first_states[generator]


def _note_states() -> None:
    _first_states.update({name: _GENERATORS[name](sys.modules[name]) for name in _first_states})


def _join(way: str, more_folders: "Sequence[str]" = ()) -> None:
    """`way` names a function of preload/member.py."""
    global _problem
    if _problem or "LEGACYARRAYS_NATIVE" not in os.environ:
        return
    _watcher.toolkits = set()
    touched = {name for name in _GENERATORS if _has_touched(name)}
    shadowing.protect(set(sys.modules), more_folders)
    # A launcher in this process must use the same guard.
    sys.modules.setdefault("legacyarrays.preload.startup.shadowing", shadowing)
    with shadowing.standard_modules:
        try:
            if _watcher not in sys.meta_path:
                sys.meta_path.insert(0, _watcher)
            folders = _launchers_libraries()
            if not folders or not set(folders) <= set(sys.path):
                sys.meta_path.append(_Lender())
                _check_libraries()
            getattr(__import__("legacyarrays.preload.member", fromlist=[way]), way)(touched)
        except Exception as error:
            _problem = (
                f"which cannot load the layer ({error}). Install legacyarrays for that Python, or use"
                f" {os.environ['LEGACYARRAYS_PYTHON']}"
            )
    shadowing.standard_modules.come_first()


class _Watcher:
    """Waits for the import of a toolkit."""

    def __init__(self) -> None:
        self.toolkits: set[str] = set()
        self.tell: Callable[[str], None] | None = None

    def find_spec(self, name: str, path: "Sequence[str] | None" = None, target: "Any" = None) -> "Any":
        if name == "legacyarrays":
            # Always the launcher's own copy, which understands its settings. We join once it has been loaded.
            spec = find_in(name, [_ROOT])
            return wrap(spec, self._join_after) if self.toolkits else spec
        if name in _GENERATORS and self.toolkits:
            return wrap(find_after(self, name, path, target), self._note_state_after)
        if name in self.toolkits:
            _join("join_at_import")
            # Joining has added finders ahead of this one, and the search has passed them already.
            found = (each.find_spec(name, path, target) for each in list(sys.meta_path) if hasattr(each, "find_spec"))
            return next(filter(None, found), None)
        # Other toolkits may be used without OpenGL, and the bridge tells of their first context.
        if name == "OpenGL" and _problem and self.tell:
            self.tell(_problem)
        return None

    def _join_after(self, step: "Callable[[Any], Any]", argument: "Any") -> "Any":
        result = step(argument)
        if step.__name__ == "exec_module":
            _join("join_at_import")
        return result

    def _note_state_after(self, step: "Callable[[Any], Any]", argument: "Any") -> "Any":
        result = step(argument)
        # The program's own random.py is no generator.
        if hasattr(argument, "Random") or hasattr(argument, "RandomState"):
            try:
                _first_states[argument.__name__] = _GENERATORS[argument.__name__](argument)
            except AttributeError:
                return result
            if hasattr(os, "register_at_fork"):  # a fork seeds `random` anew
                os.register_at_fork(after_in_child=_note_states)
        return result


_watcher = _Watcher()


def _program_folder() -> list[str]:
    """What Python is about to put first on the import path."""
    program = sys.argv[0]
    if os.path.isdir(program) or program.endswith((".pyz", ".zip")):
        return [program]
    if sys.flags.safe_path:
        return []
    return ["" if program in ("", "-", "-c", "-m") else os.path.dirname(os.path.realpath(program))]


def prepare(tell: "Callable[[str], None]") -> None:
    """For Python's start. The program that the user named joins at once, so that all of it is on the run's clock."""
    if "LEGACYARRAYS_NATIVE" not in os.environ:
        return
    _watcher.toolkits, _watcher.tell = set(os.environ["LEGACYARRAYS_TOOLKITS"].split()), tell
    sys.meta_path.insert(0, _watcher)
    if os.environ["LEGACYARRAYS_PROGRAM"] in (f"process {os.getpid()}", f"child of {os.getppid()}"):
        _join("join_at_start", _program_folder())


def join_at_context() -> str | None:
    """For a process that is making a context with no toolkit seen, as under -I. Return why it cannot join, if so."""
    if not getattr(sys, "orig_argv", None):
        return "which is embedded in a program. Run Python scripts directly"
    toolkits = _watcher.toolkits
    _join("join_at_context")
    if "OpenGL" not in sys.modules:  # the layer can still take its place
        _watcher.toolkits = toolkits
    return _problem
