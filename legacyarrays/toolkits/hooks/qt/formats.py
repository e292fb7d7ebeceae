"""Follows the versions and profiles that the program asks Qt for, which decide how its contexts get the layer."""

import weakref
from functools import cache
from typing import Any

from legacyarrays import context
from legacyarrays.spec.registry import versions
from legacyarrays.toolkits.hooks.qt.binding import Binding, wrap

_legacy_contexts: "weakref.WeakSet[Any]" = weakref.WeakSet()


@cache
def _watch_contexts() -> None:
    def note(gl: object) -> None:
        if (made := context.current_context()) and made._is_toolkits:
            _legacy_contexts.add(made)

    context.watchers.append(note)


def switch_to_fallback(binding: Binding) -> bool:
    """False if it is too late: a context of the driver's could not share a widget's picture with one of the layer's."""
    if not binding.uses_fallback and all(each._host.is_destroyed for each in _legacy_contexts):
        from legacyarrays.toolkits.hooks.qt import fallback

        binding.uses_fallback = True
        binding.adapt_each_module(lambda module: fallback.adapt(binding, module))
    return binding.uses_fallback


def follow_requests(binding: Binding, module: Any) -> None:
    def setProfile(real: Any, surface_format: Any, profile: Any) -> None:
        real(surface_format, profile)
        profiles = surface_format.OpenGLContextProfile
        if profile == profiles.CoreProfile:
            binding.asks_for_core = switch_to_fallback(binding)
            if not binding.asks_for_core:
                real(surface_format, profiles.CompatibilityProfile)

    def set_version(real: Any, surface_format: Any, *numbers: int) -> None:
        real(surface_format, *numbers)
        version = surface_format.majorVersion(), surface_format.minorVersion()
        if version > versions.NEWEST:
            switch_to_fallback(binding)
        if version >= (3, 0) and module is binding.gui and not binding.uses_fallback:
            # Without this Qt asks for a forward-compatible context, even along with the compatibility profile.
            surface_format.setOption(surface_format.FormatOption.DeprecatedFunctions)

    _watch_contexts()
    for name in "QSurfaceFormat", "QGLFormat":
        if base := getattr(module, name, None):
            binding.real_set_profile[name] = base.setProfile
            wrap(base, "setProfile", setProfile)
            for setter in "setVersion", "setMajorVersion":
                if hasattr(base, setter):
                    wrap(base, setter, set_version)
