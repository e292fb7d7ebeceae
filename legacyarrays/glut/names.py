"""Everything that `from legacyarrays.glut import *` gives."""

from types import ModuleType
from typing import Any

from legacyarrays.api.constant import Constant
from legacyarrays.api.entry import Missing
from legacyarrays.glut import callbacks, colormaps, fonts, hosting, loop, menus, queries, shapes, startup, text, windows
from legacyarrays.glut.tokens import GLUT

_MODULES = (callbacks, colormaps, loop, menus, queries, startup, windows)
# There are no overlays and no video resizing, as the queries say. As in freeglut, these then have no effect.
_WITHOUT_EFFECT = (
    "glutEstablishOverlay", "glutRemoveOverlay", "glutUseLayer", "glutShowOverlay", "glutHideOverlay",
    "glutPostOverlayRedisplay", "glutPostWindowOverlayRedisplay", "glutSetupVideoResizing", "glutStopVideoResizing",
    "glutVideoResize", "glutVideoPan",
)  # fmt: skip
_MISSING = ("glutCheckLoop", "glutGetModeValues", "glutGetProcAddress")


def _no_effect(*arguments: Any) -> None:
    pass


def _functions_of(*modules: ModuleType) -> dict[str, Any]:
    return {name: value for module in modules for name, value in vars(module).items() if name.startswith("glut")}


def glut_names() -> dict[str, Any]:
    tokens = {f"GLUT_{name.lstrip('_')}": value for name, value in vars(GLUT).items() if isinstance(value, int)}
    names: dict[str, Any] = {name: Constant(name, value) for name, value in tokens.items() if name.isupper()}
    names |= {repr(font): font for font in fonts.FONTS} | shapes.FUNCTIONS | _functions_of(text)
    with_state = callbacks.REGISTRARS | _functions_of(*_MODULES) | {"glutMainLoop": hosting.main_loop}
    names |= {name: hosting.following_context(function) for name, function in with_state.items()}
    names |= dict.fromkeys(_WITHOUT_EFFECT, _no_effect) | {name: Missing(name) for name in _MISSING}
    return names | {"HAVE_FREEGLUT": True}
