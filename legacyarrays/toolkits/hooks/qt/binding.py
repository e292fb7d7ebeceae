"""One of Qt's Python bindings, as far as the program has imported it, and ways to change its classes."""

import sys
from collections.abc import Callable, Iterable
from functools import cache, wraps
from importlib import import_module
from typing import Any

SURFACES = ("QOpenGLWidget", "QOpenGLWindow", "QGLWidget")
# Gets the widget, the name of its callback, and a function that calls that.
CallBack = Callable[[Any, str, Callable[[], Any]], Any]


class Binding:
    def __init__(self, package: str) -> None:
        self._package = package
        self.core, self.gui = import_module(f"{package}.QtCore"), import_module(f"{package}.QtGui")
        self.frames: Any = None  # in a recorded run
        self.asks_for_core = self.uses_fallback = False
        self.real_set_profile: dict[str, Any] = {}  # for each class of formats, Qt's own setProfile
        self._modules: list[Any] = []
        self._adapters: list[Callable[[Any], None]] = []

    def add(self, module: Any) -> None:
        self._modules.append(module)
        for adapter in self._adapters:
            adapter(module)

    def adapt_each_module(self, adapter: Callable[[Any], None]) -> None:
        """Those that are imported later too."""
        self._adapters.append(adapter)
        for module in list(self._modules):
            adapter(module)

    def classes(self, *names: str) -> tuple[Any, ...]:
        return tuple(getattr(module, name) for module in self._modules for name in names if hasattr(module, name))

    def instances(self, *names: str) -> list[Any]:
        """The widgets and windows of those classes. Only the application's thread may look for them."""
        application, classes = self.core.QCoreApplication.instance(), self.classes(*names)
        if not isinstance(application, self.gui.QGuiApplication) or not classes:
            return []
        if application.thread() != self.core.QThread.currentThread():
            return []
        widgets: Any = sys.modules.get(f"{self._package}.QtWidgets")
        found = widgets.QApplication.allWidgets() if widgets and isinstance(application, widgets.QApplication) else []
        if "QOpenGLWindow" in names:
            found += application.allWindows()
        return [each for each in found if isinstance(each, classes)]


@cache
def binding_of(package: str) -> Binding:
    return Binding(package)


def wrap(owner: Any, name: str, wrapper: Callable[..., Any]) -> None:
    """The wrapper gets the real method first. In place, since PySide puts its own classes back at each star import."""
    real = getattr(owner, name)

    def method(*arguments: Any, **named: Any) -> Any:
        return wrapper(real, *arguments, **named)

    method.__name__ = name
    setattr(owner, name, method)


def _around(name: str, method: Callable[..., Any], call_back: CallBack) -> Callable[..., Any]:
    @wraps(method)
    def callback(self: Any, *arguments: Any, **named: Any) -> Any:
        return call_back(self, name, lambda: method(self, *arguments, **named))

    vars(callback)["_legacyarrays"] = call_back
    return callback


def wrap_methods(cls: Any, names: Iterable[str], call_back: CallBack) -> None:
    """Those of these callbacks that the program has written."""
    for name in names:
        method = getattr(cls, name)
        if hasattr(method, "__code__") and getattr(method, "_legacyarrays", None) != call_back:
            setattr(cls, name, _around(name, method, call_back))


class _Assigned:
    def __init__(self, widget: Any, name: str, call_back: CallBack) -> None:
        self._widget, self._name, self._callback, self._call_back = widget, name, vars(widget)[name], call_back

    def __call__(self, *arguments: Any) -> Any:
        return self._call_back(self._widget, self._name, lambda: self._callback(*arguments))


def wrap_assigned(widget: Any, names: Iterable[str], call_back: CallBack) -> None:
    """Callbacks that were assigned to a widget, as is done with those from Qt Designer, which have no subclass."""
    own = vars(widget)
    for name in names:
        if callable(own.get(name)) and not isinstance(own[name], _Assigned):
            setattr(widget, name, _Assigned(widget, name, call_back))
