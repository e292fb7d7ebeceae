"""QOpenGLContext: those that a program makes itself, and the legacy functions that Qt offers as methods."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from legacyarrays import gl
from legacyarrays.context import foreign
from legacyarrays.toolkits.hooks.qt.binding import Binding
from legacyarrays.toolkits.hooks.qt.fallback import wrappers
from legacyarrays.toolkits.hooks.qt.fallback.canvas import Canvas, canvas_of, canvas_with
from legacyarrays.toolkits.hooks.qt.fallback.formats import core_format
from legacyarrays.toolkits.hooks.window import replace


def _plain_results(function: Callable[..., Any]) -> Callable[..., Any]:
    """Qt's bindings answer with numbers, flat tuples and str."""

    def call(*arguments: Any) -> Any:
        result = function(*arguments)
        if isinstance(result, np.ndarray):
            return tuple(result.ravel().tolist())
        if isinstance(result, np.generic):
            return result.item()
        return result.decode() if isinstance(result, bytes) else result

    return call


class _Functions:
    """Stands for QOpenGLFunctions_2_1 and its kin, which a core context refuses."""

    def initializeOpenGLFunctions(self) -> bool:
        return True

    def __getattr__(self, name: str) -> Any:
        found = getattr(gl, name)
        setattr(self, name, _plain_results(found) if name.startswith(("glGet", "glGen")) else found)
        return getattr(self, name)


def _with_legacy_functions(real: Callable[..., Any], profile_at: int, module: Any) -> Callable[..., Any]:
    def functions(*arguments: Any, **named: Any) -> Any:
        profile = arguments[profile_at] if len(arguments) > profile_at else named.get("versionProfile")
        # With no version, or with the context's own, the program means the legacy context that it expects.
        if profile is not None and profile.isValid() and tuple(profile.version()) > (3, 3):
            return real(*arguments, **named)
        wrappers.adapt(module)
        return _Functions()

    return functions


def adapt_factory(module: Any) -> None:
    """Qt 6's way to the functions."""
    factory = module.QOpenGLVersionFunctionsFactory
    factory.get = staticmethod(_with_legacy_functions(factory.get, 0, module))


def _surface_size(context: Any) -> tuple[float, float]:
    surface = context._legacyarrays_surface
    ratio = surface.devicePixelRatio() if hasattr(surface, "devicePixelRatio") else 1
    return surface.size().width() * ratio, surface.size().height() * ratio


def adapt(binding: Binding) -> None:
    base = binding.gui.QOpenGLContext
    real_create, real_make_current, real_swap = base.create, base.makeCurrent, base.swapBuffers
    real = SimpleNamespace(
        makeCurrent=lambda context: real_make_current(context, context._legacyarrays_surface),
        doneCurrent=base.doneCurrent,
        isValid=base.isValid,
        context=lambda context: context,
        size=_surface_size,
    )

    def create(self: Any) -> Any:
        self.setFormat(core_format(self.format(), binding))
        self._legacyarrays = canvas_of(self) or Canvas(self, real, binding, swaps_itself=True)
        return real_create(self)

    def makeCurrent(self: Any, surface: Any) -> Any:
        is_made = real_make_current(self, surface)
        if is_made and (canvas := canvas_with(self)):
            self._legacyarrays_surface = surface
            canvas.enter()
        return is_made

    def doneCurrent(self: Any) -> None:
        if canvas := canvas_with(self):
            canvas.leave()
        real.doneCurrent(self)

    def swapBuffers(self: Any, surface: Any) -> None:
        if canvas := canvas_with(self):
            canvas.swap(lambda: real_swap(self, surface))
        else:
            real_swap(self, surface)

    def claim() -> bool:
        context = base.currentContext()
        if canvas := canvas_with(context):
            canvas.enter()
        return context is not None

    replace(base, create, makeCurrent, doneCurrent, swapBuffers)
    if hasattr(base, "versionFunctions"):
        base.versionFunctions = _with_legacy_functions(base.versionFunctions, 1, binding.gui)
    foreign.claims.append(claim)
