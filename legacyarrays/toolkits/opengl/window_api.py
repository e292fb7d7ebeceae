"""What OpenGL.EGL and OpenGL.GLX have in common: making a module's names from the registry."""

import ctypes
from functools import cached_property, partial
from typing import Any

from legacyarrays.api.constant import Constant
from legacyarrays.api.entry import Function, named
from legacyarrays.api.extensions import ExtensionQuerier
from legacyarrays.spec.registry import catalog, window_catalog
from legacyarrays.toolkits.opengl.c_functions import LateFunction, declared_function
from legacyarrays.toolkits.opengl.platforms import address_in_library, finder, system_library

Names = dict[str, Any]


def by_name(table: Names) -> Names:
    """Give each name an entry of its own, from a table whose keys list several names."""
    return {name: value for names, value in table.items() for name in names.split()}


class WindowApi(ExtensionQuerier):
    """Its library is the layer's stand-in, so a legacy context that is made through it is the layer's."""

    api: str
    types: Names
    check: Function | None = None

    def __init__(self, finder_name: str, *libraries: str) -> None:
        self.library = system_library(*libraries)
        if self.library is None:
            raise ImportError(f"OpenGL.{self.api} needs the system's lib{libraries[0]}, which did not load")
        super().__init__()
        self.prefix, self.version_prefix = f"{self.api}_", f"{self.api}_VERSION_{self.api}_"
        self._find = finder(self.library, finder_name)
        self._functions: dict[str, LateFunction] = {}

    def address(self, name: str, feature: str) -> int | None:
        return address_in_library(self.library, name) or self._find(name)

    def specifier(self, feature: str) -> str:
        return feature.replace("_VERSION_", f"_VERSION_{self.api}_")

    def feature_names(self, feature: str) -> Names:
        init = catalog.init_name(feature)
        names: Names = {init: named(lambda: self(self.specifier(feature)), init)}
        for name, value, c_type in window_catalog.tokens(feature):
            kind = self.types.get(c_type, int)
            names[name] = kind() if issubclass(kind, ctypes._Pointer) else Constant(name, value)
        for declared in window_catalog.functions(feature):
            if (name := declared.name) not in self._functions:
                address = partial(self.address, name, feature)
                self._functions[name] = declared_function(declared, self.types, address, self.check)
            names[name] = self._functions[name]
        return names

    @cached_property
    def core(self) -> Names:
        """The names of all the versions."""
        versions = [each for each in window_catalog.features(self.api) if "_VERSION_" in each]
        return {name: value for each in versions for name, value in self.feature_names(each).items()}
