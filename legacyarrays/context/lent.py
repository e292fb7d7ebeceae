"""Support for attach() when the current context already belongs to the layer."""

from types import TracebackType
from typing import Any, Self

from legacyarrays.context import Context, current_context, return_to, step_aside
from legacyarrays.hosts.attached import BorrowedHost
from legacyarrays.spec.registry import GL

_OWN = {"_lender", "close", "__enter__", "__exit__", "__class__"}


class LentContext(Context):
    """A proxy for an existing Context. Closing it leaves that Context open."""

    _lender: Context

    def __init__(self, lender: Context) -> None:
        object.__setattr__(self, "_lender", lender)

    def __getattribute__(self, name: str) -> Any:
        return object.__getattribute__(self, name) if name in _OWN else getattr(self._lender, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._lender, name, value)

    def __eq__(self, other: object) -> bool:
        return self._lender is getattr(other, "_lender", other)

    def __hash__(self) -> int:
        return hash(self._lender)

    def close(self) -> None:
        self._finish_work()

    def __enter__(self) -> Self:
        self.make_current()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()


class WindowsHost(BorrowedHost):
    """The driver context of one of the layer's windows, as a host for a second Context."""

    def __init__(self, window: Context) -> None:
        self._window = window
        super().__init__()

    def _activate(self) -> None:
        """Binds the window's framebuffer on the driver, since the second Context draws into whatever is bound there."""
        window, gl = self._window, self._window._machine
        window.make_current()
        if not window._sharing.on_driver.is_kept:
            target = gl.renderer.target
            target.draw_to(target.attachments(gl.values[GL.DRAW_BUFFER]))
        gl.flush()
        step_aside()

    def make_current(self) -> None:
        if current_context() is None or not self.is_current():
            self._activate()

    def close(self) -> None:
        if current_context() is None:
            return_to(self._window)
