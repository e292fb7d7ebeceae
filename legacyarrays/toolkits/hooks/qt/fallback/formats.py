"""Qt is asked for a core context, and the program is told of the one that it expects."""

from typing import Any

from legacyarrays.commands.profile import chosen_version
from legacyarrays.toolkits.hooks.qt.binding import Binding, wrap
from legacyarrays.toolkits.hooks.window import CORE_VERSION


def core_format(given: Any, binding: Binding) -> Any:
    """Of a QSurfaceFormat or a QGLFormat."""
    base = type(given)
    core, wanted = base(given), base.OpenGLContextProfile.CoreProfile
    version = core.majorVersion(), core.minorVersion()
    core.setVersion(*max(version if core.profile() == wanted else CORE_VERSION, CORE_VERSION))
    is_new = isinstance(core, binding.gui.QSurfaceFormat)
    binding.real_set_profile["QSurfaceFormat" if is_new else "QGLFormat"](core, wanted)
    if is_new:
        core.setOption(base.FormatOption.DeprecatedFunctions, False)
    return core


def adapt(binding: Binding) -> None:
    base = binding.gui.QSurfaceFormat

    def format(real: Any, context: Any) -> Any:
        """Report the legacy version that the layer gives, since libraries choose their shaders by it."""
        told = real(context)
        if not binding.asks_for_core:
            profiles, version = base.OpenGLContextProfile, chosen_version()
            told.setVersion(*version)
            told.setProfile(profiles.CompatibilityProfile if version >= (3, 2) else profiles.NoProfile)
            told.setOption(base.FormatOption.DeprecatedFunctions, True)
        return told

    real_set_default = base.setDefaultFormat
    base.setDefaultFormat = staticmethod(lambda given: real_set_default(core_format(given, binding)))
    base.setDefaultFormat(base.defaultFormat())
    wrap(binding.gui.QOpenGLContext, "format", format)
