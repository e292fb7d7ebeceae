"""Lets a program have its own queue.py or random.py, while the layer goes on using the standard ones.

sys.modules holds the program's modules of such names. The standard ones take their places only while a module of the
layer, or of a library that it needs, is being loaded. A program that has no such module is left alone.
"""

import os
import sys

from .finding import find_after, find_in, wrap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container, Sequence
    from typing import Any

# The top-level modules of the libraries that the layer needs.
LIBRARIES = frozenset({"PIL", "_moderngl", "Xlib", "av", "click", "glcontext", "glfw", "moderngl", "numpy", "six"})
_PROTECTED = LIBRARIES | {"legacyarrays", "OpenGL", "pygltflib"}
# Python has found the built-in modules, and encodings, before it looks at any program's folder.
_AT_RISK = (sys.stdlib_module_names | {"click"}) - {*sys.builtin_module_names, "encodings"}


def _split_path() -> tuple[list[str], list[str]]:
    """The folders that come before the standard library, and the others."""
    library = os.path.dirname(os.__file__)
    # On Windows, the library's compiled modules lie in a folder that comes before it.
    standard = library, os.path.join(os.path.dirname(library), "DLLs")
    start = next((at for at, folder in enumerate(sys.path) if folder in standard), 0)
    return [each for each in sys.path[:start] if isinstance(each, str)], sys.path[start:]


def _shadowed_by(folder: str) -> set[str]:
    try:
        names = _AT_RISK & {each.partition(".")[0] for each in os.listdir(folder or ".")}
    except OSError:
        names = _AT_RISK if os.path.isfile(folder) else frozenset()  # an archive
    specs = filter(None, (find_in(name, [folder]) for name in names))
    # A package named click is the library itself.
    return {spec.name for spec in specs if spec.name != "click" or not spec.submodule_search_locations}


def _take(names: "Container[str]") -> "dict[str, Any]":
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in names}


def _is_standard(name: str) -> bool:
    spec = find_in(name, _split_path()[1])
    return spec is not None and getattr(sys.modules[name], "__file__", None) == spec.origin


class _StandardModules:
    """Inside a `with`, the shadowed names give the standard modules."""

    def __init__(self) -> None:
        self.names: set[str] = set()
        self.waiting: dict[str, Any] = {}  # kept out of sys.modules: the standard ones, or in a `with` the program's
        self._depth = 0

    def _swap(self) -> None:
        self.waiting, entering = _take(self.names), self.waiting
        sys.modules.update(entering)

    def __enter__(self) -> None:
        self._depth += 1
        if self._depth == 1:
            self._swap()

    def __exit__(self, *error: object) -> None:
        self._depth -= 1
        if not self._depth:
            self._swap()

    def come_first(self) -> None:
        """Ahead of the finders that the layer has added, such as that of the stand-in OpenGL package."""
        if self.names:
            sys.meta_path[:] = [self, *(finder for finder in sys.meta_path if finder is not self)]

    def _inside(self, step: "Callable[[Any], Any]", argument: "Any") -> "Any":
        with self:
            return step(argument)

    def find_spec(self, name: str, path: "Sequence[str] | None" = None, target: "Any" = None) -> "Any":
        if self._depth and name in self.names:
            if spec := find_in(name, _split_path()[1]):
                return spec
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)  # one that only other systems have
        top = name.partition(".")[0]
        if top in _PROTECTED and top not in self.names:
            return wrap(find_after(self, name, path, target), self._inside)
        return None


standard_modules = _StandardModules()


def protect(settled: "Container[str]", more_folders: "Sequence[str]" = ()) -> None:
    """Call whenever the import path has changed. `more_folders` are about to be put at its start.

    `settled` names the modules that would be loaded by now without the layer. A standard one among them stays.
    """
    guard = standard_modules
    found = {name for folder in (*more_folders, *_split_path()[0]) for name in _shadowed_by(folder)}
    with guard:
        loaded = found & sys.modules.keys()
        frozen = {name for name in loaded if getattr(sys.modules[name].__spec__, "origin", None) == "frozen"}
        standard = {name for name in loaded - frozen if _is_standard(name)}
        guard.names = found - frozen - {name for name in standard if name in settled}
        # What was loaded from a folder that has since left the path is forgotten.
        guard.waiting = {name: each for name, each in guard.waiting.items() if name.partition(".")[0] in guard.names}
        guard.waiting |= _take(loaded - frozen - standard)
    guard.come_first()
    if "inspect" in guard.names:
        _protect_exit_stacks()


def _protect_exit_stacks() -> None:
    """Since Python 3.15, ExitStack.enter_context imports `inspect` at each call, and would get the program's."""
    with standard_modules:
        import contextlib

    if look_up := vars(contextlib).get("_lookup_special"):

        def with_standard_modules(*arguments: "Any") -> "Any":
            with standard_modules:
                return look_up(*arguments)

        vars(contextlib)["_lookup_special"] = with_standard_modules


def loaded_at_start() -> list[str]:
    """The modules that Python had before it ran any program. They enter sys.modules in order, and `site` is last."""
    names = list(sys.modules)
    return names[: names.index("site")] if "site" in names else []
