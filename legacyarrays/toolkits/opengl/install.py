"""Makes `import OpenGL` and everything below it give the layer."""

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType

from legacyarrays import slips, window_system
from legacyarrays.api import collector
from legacyarrays.api.flags import PROCESS
from legacyarrays.errors import SetupError
from legacyarrays.toolkits import hooks
from legacyarrays.toolkits.opengl import package


class _Importer:
    """Finds and fills the modules of the stand-in package."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name.partition(".")[0] != "OpenGL" or package.contents(name) is None:
            return None
        # With no folder to search, a module that the layer lacks is never taken from a real PyOpenGL.
        return ModuleSpec(name, self, origin="legacyarrays", is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        with collector.paused():
            package.fill(module)


_IMPORTER = _Importer()


def install() -> None:
    """From here on, `import OpenGL.GL` and its kin give the layer, and so does every legacy context that is made."""
    if _IMPORTER in sys.meta_path:
        return
    if sys.modules.get("OpenGL") is not None:
        raise SetupError(
            "PyOpenGL was imported before legacyarrays.install(), so its functions are already in use. Call install()"
            " before the first `import OpenGL`, or start the program with `legacyarrays run`"
        )
    sys.modules.pop("OpenGL", None)
    sys.meta_path.insert(0, _IMPORTER)
    PROCESS.installed = True
    slips.forgive()
    window_system.serve()
    hooks.install()
