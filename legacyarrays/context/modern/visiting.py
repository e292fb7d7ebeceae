"""A standalone moderngl context beside headless() or window(). It is made current only during its own calls."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Any

import moderngl

from legacyarrays.context.modern.members import Call, Connection
from legacyarrays.context.modern.owner import Owner, current_owner, is_usable
from legacyarrays.errors import SetupError
from legacyarrays.hosts.attached import BorrowedHost


def displaceable() -> Owner | None:
    """The current Context, if it stays current by itself, with no toolkit to make it current again."""
    owner = current_owner()
    return owner if owner and owner._stays_current and owner._host.is_current() else None


@contextmanager
def away_from(owner: Owner) -> Iterator[None]:
    owner._release()
    try:
        yield
    finally:
        owner.make_current()


class _VisitedHost(BorrowedHost):
    """The host for attach().

    It releases its context, since EGL and GLX each refuse a thread where the other is current.
    """

    def __init__(self, visitor: "Visitor") -> None:
        self._visitor = visitor
        super().__init__()

    def _activate(self) -> None:
        self._visitor.arrive()

    def release_current(self) -> None:
        if self.is_current():
            self._visitor.leave()


class Visitor(Connection):
    """The connection of a standalone moderngl context, which must be current when this is created."""

    def __init__(self, compiled: Any) -> None:
        self._compiled, self._is_away, self.is_released = compiled, False, False
        self._outer: list[Owner | None] = []  # for each open `with` block, the Context to return to

    def arrive(self) -> None:
        if not self.is_released:
            self._compiled.__enter__()
            self._is_away = False

    def leave(self) -> None:
        """Releases the context. Under X11, moderngl's __exit__ crashes unless another context was current before it."""
        self._is_away = True
        with suppress(SetupError):
            if not BorrowedHost().let_go():
                self._compiled.__exit__()

    def host(self) -> BorrowedHost:
        return _VisitedHost(self)

    def run(self, call: Call) -> Any:
        owner = current_owner()
        if owner and not ((self._is_away or owner._stays_current) and owner._host.is_current()):
            owner = None
        if isinstance(call.subject, moderngl.Context) and call.name in ("__enter__", "__exit__", "release"):
            return {"__enter__": self._enter, "__exit__": self._exit, "release": self._release}[call.name](owner, call)
        if self.is_released:
            if call.member.frees:
                return None
            raise moderngl.Error("the moderngl context has been released")
        if owner is None:
            if self._is_away:
                self.arrive()
            return call()
        with away_from(owner):
            self.arrive()
            try:
                return call()
            finally:
                self.leave()

    def _enter(self, owner: Owner | None, call: Call) -> Any:
        if owner:
            owner._release()
        self._outer.append(owner)
        self.arrive()
        return call.subject

    def _exit(self, owner: Owner | None, call: Call) -> None:
        if outer := self._outer.pop() if self._outer else None:
            if inner := current_owner():
                inner._release()
            self.leave()
            if is_usable(outer):
                outer.make_current()
        elif not self._outer and not self._is_away and not current_owner():
            self.leave()

    def _release(self, owner: Owner | None, call: Call) -> None:
        if not self.is_released:
            self.is_released = True
            with away_from(owner) if owner else nullcontext():
                call()
