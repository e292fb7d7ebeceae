"""The interface that connections need from a Context (their "owner"), and their common base class."""

import weakref
from collections.abc import Callable
from contextlib import nullcontext, suppress
from typing import Any, Protocol

import moderngl

from legacyarrays.commands import current
from legacyarrays.commands.machine import Machine
from legacyarrays.context.modern.driver_state import DriverState
from legacyarrays.context.modern.layer_state import LayerState
from legacyarrays.context.modern.members import Call, Connection
from legacyarrays.context.modern.screen import Screen
from legacyarrays.errors import ContextError
from legacyarrays.gpu.driver import AddressOf
from legacyarrays.hosts import Host


class Sharing:
    """What a Context keeps for moderngl."""

    def __init__(self, gl: Machine) -> None:
        self.in_layer, self.on_driver = LayerState(gl), DriverState(gl)
        self.gpu: moderngl.Context | None = None  # the moderngl context that was last used here
        self.visitor: Connection | None = None  # of the last standalone context made while this one was current
        self.asked_version = (0, 0)  # the GL version that the program asked its toolkit for
        self.postponed: list[Call] = []  # releases that came between glBegin and glEnd
        self.is_in_call = False  # guards against nested calls, by moderngl itself or by the garbage collector


class Owner(Protocol):
    _closed: bool
    _guest: Any
    _host: Host
    _is_toolkits: bool
    _machine: Machine
    _sharing: Sharing
    _stays_current: bool
    _takes_c_calls: bool

    def make_current(self) -> None: ...

    def _borrowed(self, work: Callable[[], Any]) -> Any: ...

    def _check_usable(self) -> None: ...

    def _release(self) -> None: ...


def current_owner() -> Owner | None:
    owner: Owner | None = getattr(current.local, "context", None)
    return owner


def is_usable(owner: Owner | None) -> bool:
    if owner is None:
        return False
    try:
        owner._check_usable()
    except ContextError:
        return False
    return True


class Resident(Connection):
    """The connection of a moderngl context that lives in a Context. It also serves as moderngl's function loader."""

    def __init__(self, owner: Owner, address_of: AddressOf) -> None:
        self.owner, self._address_of, self.screen = weakref.ref(owner), address_of, Screen()
        self._outer: Owner | None = None

    def load_opengl_function(self, name: str) -> int:
        return self._address_of(name) or 0

    def release(self) -> None:
        """Does nothing, since the Context owns the driver's context."""

    def __enter__(self) -> None:
        self._outer = current_owner()
        self._living_owner().make_current()

    def __exit__(self, *exception: object) -> None:
        outer, self._outer = self._outer, None
        if outer and is_usable(outer):
            outer.make_current()

    def _living_owner(self) -> Owner:
        owner = self.owner()
        if owner is None or owner._closed:
            raise ContextError("the window or Context of this moderngl context is closed: make a new one")
        return owner

    def _serves(self, owner: Owner, call: Call) -> bool:
        """Whether the call may run in `owner`, the current Context."""
        raise NotImplementedError

    def _run_in(self, owner: Owner, call: Call) -> Any:
        raise NotImplementedError

    def run(self, call: Call) -> Any:
        owner = current_owner()
        if owner is not None and owner._sharing.is_in_call:
            return call()
        if isinstance(call.subject, moderngl.Context) and call.name in ("__enter__", "__exit__", "release"):
            return call()
        if call.member.frees and (call.subject is self.screen.framebuffer or not is_usable(self.owner())):
            return None  # the object is freed with its context
        if owner is not None and self._serves(owner, call):
            return self._enter(owner, call)
        home = self._living_owner()
        # A toolkit may already have destroyed the driver's context, and the object with it.
        with suppress(ContextError) if call.member.frees else nullcontext():
            return home._borrowed(lambda: self._enter(home, call))

    def _enter(self, owner: Owner, call: Call) -> Any:
        sharing = owner._sharing
        if isinstance(gpu := call.gpu, moderngl.Context):
            sharing.gpu = gpu
        sharing.is_in_call = True
        try:
            return self._run_in(owner, call)
        finally:
            sharing.is_in_call = False
