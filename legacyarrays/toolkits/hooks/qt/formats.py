"""Qt is asked for a core context, and the program is told of the one that it expects."""

from functools import cache
from typing import Any

from legacyarrays.commands.profile import chosen_version
from legacyarrays.toolkits.hooks.window import CORE_VERSION, replace


@cache
def _real_set_profile(gui: Any) -> Any:
    return gui.QSurfaceFormat.setProfile


def core_format(surface_format: Any, gui: Any) -> Any:
    core = gui.QSurfaceFormat(surface_format)
    wanted = gui.QSurfaceFormat.OpenGLContextProfile.CoreProfile
    core.setVersion(*max(tuple(core.version()) if core.profile() == wanted else CORE_VERSION, CORE_VERSION))
    _real_set_profile(gui)(core, wanted)
    core.setOption(gui.QSurfaceFormat.FormatOption.DeprecatedFunctions, False)
    return core


def adapt(gui: Any) -> None:
    base, real_format, real_set_profile = gui.QSurfaceFormat, gui.QOpenGLContext.format, _real_set_profile(gui)
    asked = set()

    def setProfile(self: Any, profile: Any) -> None:
        real_set_profile(self, profile)
        asked.add(profile)

    def format(self: Any) -> Any:
        """Libraries choose their shaders and line widths by this."""
        told = real_format(self)
        if base.OpenGLContextProfile.CoreProfile not in asked:
            profiles, version = base.OpenGLContextProfile, chosen_version()
            told.setVersion(*version)
            real_set_profile(told, profiles.CompatibilityProfile if version >= (3, 2) else profiles.NoProfile)
            told.setOption(base.FormatOption.DeprecatedFunctions, True)
        return told

    base.setDefaultFormat(core_format(base.defaultFormat(), gui))
    replace(base, setProfile)
    replace(gui.QOpenGLContext, format)
