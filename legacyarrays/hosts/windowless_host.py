"""What all contexts with no window to show have in common, whichever window system makes them."""

import os
from typing import ClassVar

from legacyarrays import routing
from legacyarrays.errors import ContextError, SetupError
from legacyarrays.hosts import Host

# The arguments of the window system's call that makes a context current. The last is the context.
Binding = tuple[int | None, ...]


class DriverError(SetupError):
    """One window system has made no context. windowless() tries the next, and adds the advice if none is left."""


class WindowlessHost(Host):
    """It can be made, used and closed in any thread. A subclass passes its new context to `_adopt`."""

    is_windowless = True
    route: ClassVar[str]  # how the context is made, in words for the user
    made: ClassVar[set[int]] = set()  # the contexts of all open hosts
    _process: ClassVar[int | None] = None  # the one that started the driver

    def __init__(self, share: "WindowlessHost | None" = None) -> None:
        if WindowlessHost._process not in (None, os.getpid()):
            raise ContextError("the driver would hang in a forked process: start it with spawn or forkserver instead")
        self._context: int | None = None
        self._shared_context = share._context if share else None
        self._displaced: Binding | None = None  # another library's context, which was current before this one

    def _adopt(self, context: int) -> None:
        self._context, WindowlessHost._process = context, os.getpid()
        self.made.add(context)

    def _current_context(self) -> int | None:
        raise NotImplementedError

    def _current_binding(self) -> Binding:
        raise NotImplementedError

    def _binding_of(self, context: int | None) -> Binding:
        """For this host's context, or for none."""
        raise NotImplementedError

    def _bind(self, binding: Binding) -> bool:
        raise NotImplementedError

    def _last_error(self) -> str:
        raise NotImplementedError

    def _destroy(self, context: int) -> None:
        raise NotImplementedError

    def make_current(self) -> None:
        other = self._current_context()
        if other != self._context:
            self._displaced = self._current_binding() if other and other not in self.made else None
        if not self._bind(self._binding_of(self._context)):
            raise ContextError(
                f"the context could not be made current ({self._last_error()}):"
                " another library's context may be current in this thread"
            )

    def is_current(self) -> bool:
        return bool(self._context and self._current_context() == self._context)

    def release_current(self) -> None:
        """Another library's context that this one displaced becomes current again, if it still exists."""
        displaced, self._displaced = self._displaced, None
        if self.is_current():
            if not (displaced and self._bind(displaced)):
                self._bind(self._binding_of(None))
            elif routing.router:
                routing.router.follow_driver()

    def close(self) -> None:
        if self._context and self._process == os.getpid():
            self.release_current()
            context, self._context = self._context, None
            self.made.discard(context)
            self._destroy(context)

    def abandon(self) -> None:
        self.close()
