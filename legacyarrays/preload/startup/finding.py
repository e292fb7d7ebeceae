"""Parts for the finders of this folder."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from importlib.machinery import ModuleSpec, PathFinder
    from typing import Any
else:
    # importlib.machinery has the same class, but would load more modules.
    from _frozen_importlib_external import PathFinder


def find_in(name: str, folders: "Sequence[str]") -> "ModuleSpec | None":
    """A bare folder does not count, since Python takes it for a package only if it finds nothing else."""
    spec = PathFinder.find_spec(name, folders)
    return spec if spec and spec.origin else None


def find_after(finder: "Any", name: str, *arguments: "Any") -> "ModuleSpec | None":
    """What the finders that follow that one give."""
    for other in sys.meta_path[sys.meta_path.index(finder) + 1 :]:
        if hasattr(other, "find_spec") and (spec := other.find_spec(name, *arguments)):
            return spec
    return None


class WrappedLoader:
    """Leaves each step of a module's loading to `around`, which gets the step and its argument."""

    def __init__(self, loader: "Any", around: "Callable[[Any, Any], Any]") -> None:
        self._loader, self._around = loader, around

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._loader, name)

    def create_module(self, spec: "ModuleSpec") -> "Any":
        return self._around(self._loader.create_module, spec)

    def exec_module(self, module: "Any") -> None:
        module.__loader__ = module.__spec__.loader = self._loader
        self._around(self._loader.exec_module, module)


def wrap(spec: "Any", around: "Callable[[Any, Any], Any]") -> "Any":
    if spec and spec.loader:
        spec.loader = WrappedLoader(spec.loader, around)
    return spec
