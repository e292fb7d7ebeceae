"""OpenGL.plugins: classes that are registered by name, and imported when they are needed."""

import logging
import pkgutil
from collections.abc import Iterable
from typing import Any, ClassVar

__all__ = ["FormatHandler", "PlatformPlugin", "Plugin", "importByName"]


def importByName(fullName: str) -> Any:
    return pkgutil.resolve_name(":".join(fullName.rsplit(".", 1)))


class Plugin:
    """Each kind of plugin is a subclass with a `registry` of its own."""

    registry: ClassVar[list[Any]]
    loaded = False

    def __init__(self, name: str, import_path: str, check: Any = None, **named: Any) -> None:
        self.name, self.import_path, self.check = name, import_path, check
        vars(self).update(named)
        self.registry.append(self)

    def load(self) -> Any:
        """None if it cannot be imported."""
        try:
            return importByName(self.import_path)
        except ImportError as error:
            logging.getLogger("OpenGL.plugins").warning("the plugin %s did not load: %s", self.import_path, error)
            return None

    @classmethod
    def match(cls, key: Any) -> Any:
        return None

    @classmethod
    def all(cls) -> list[Any]:
        return list(cls.registry)

    @classmethod
    def by_name(cls, name: str | None) -> Any:
        return next((each for each in cls.registry if each.name == name), None)


class PlatformPlugin(Plugin):
    registry: ClassVar[list[Any]] = []

    @classmethod
    def match(cls, key: Iterable[str | None]) -> Any:
        """The plugin for the first of those names that has one."""
        for plugin in filter(None, map(cls.by_name, key)):
            return plugin
        raise KeyError(f"no platform plugin has one of the names {key}")


class FormatHandler(Plugin):
    """Programs may register these, but the layer converts every kind of array itself."""

    registry: ClassVar[list[Any]] = []

    @classmethod
    def match(cls, key: type) -> Any:
        name = f"{key.__module__}.{key.__name__}"
        return next((each for each in cls.registry if name in (each.check or ())), None)


_PLATFORMS = {
    "nt": "win32.Win32Platform",
    "darwin": "darwin.DarwinPlatform",
    "linux2 linux glx posix x11": "glx.GLXPlatform",
    "osmesa": "osmesa.OSMesaPlatform",
    "egl wayland xwayland": "egl.EGLPlatform",
}
for _names, _path in _PLATFORMS.items():
    for _name in _names.split():
        PlatformPlugin(_name, f"OpenGL.platform.{_path}")
