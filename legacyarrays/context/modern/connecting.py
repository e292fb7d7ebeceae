"""Decides how each new moderngl context reaches OpenGL."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import moderngl

from legacyarrays import routing
from legacyarrays.context.modern import members, versions, visiting
from legacyarrays.context.modern.beside import Beside, InCoreWindow
from legacyarrays.context.modern.owner import Owner, Resident, current_owner
from legacyarrays.context.modern.through import Through
from legacyarrays.gpu.driver import Functions
from legacyarrays.gpu.targets.target import HostTarget

_private: Any = moderngl


def _goes_through_layer(owner: Owner) -> bool:
    """Whether moderngl's calls should go through the layer, and not straight to the driver.

    They do if the program also uses another OpenGL binding, and needs no newer version than the layer offers.
    """
    if not owner._takes_c_calls or owner._sharing.on_driver.is_kept:
        return False
    if owner._is_toolkits and routing.toolkit_framebuffer() is not None:
        return True  # The toolkit draws through the layer, into a framebuffer whose name is valid only in the layer.
    if routing.other_bindings.isdisjoint(sys.modules):
        return False
    if max(versions.required_version(), owner._sharing.asked_version) > owner._machine.profile.version:
        return False
    return owner._stays_current or not versions.source_needs_version_4()


def _move_in(owner: Owner, create: Callable[..., Any]) -> tuple[Any, Resident]:
    gl = owner._machine
    if _goes_through_layer(owner) and (bridge := routing.bridge()):
        owner.make_current()  # routes a newly loaded bridge to this context
        through = Through(owner, bridge)
        return through.create(owner, create), through
    if not owner._takes_c_calls and isinstance(gl.surface.default, HostTarget):
        return create(), InCoreWindow(owner)
    beside = Beside(owner)
    owner._sharing.on_driver.start()
    owner._sharing.on_driver.catch_up()
    return create(context=beside), beside


def _create(real: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    create, owner = partial(real, *arguments, **named), current_owner()
    if named.get("mode", "detect") == "detect" and owner and not owner._guest and owner._host.is_current():
        made, connection = _move_in(owner, create)
        members.connect(made[0], connection)
    elif named.get("mode") == "standalone" and "context" not in named and (owner := visiting.displaceable()):
        with visiting.away_from(owner):
            made = create()
            visitor = owner._sharing.visitor = visiting.Visitor(made[0])
            visitor.leave()
        members.connect(made[0], visitor)
    else:
        made = create()
    return made


@cache
def watch_moderngl() -> None:
    """Patches mgl.create_context, which every way of creating a moderngl context calls."""
    _private.mgl.create_context = partial(_create, _private.mgl.create_context)


def set_apart(owner: Owner) -> None:
    """Gives moderngl and the legacy code separate GL state from now on."""
    if not owner._takes_c_calls:
        owner._sharing.on_driver.keep()
    elif bridge := routing.bridge():
        owner.make_current()
        owner._sharing.in_layer.set_apart(Functions(bridge.exported))


def home_of(gpu: moderngl.Context | None) -> Owner | None:
    """The Context that the moderngl context lives in."""
    connection = members.connection_of(gpu)
    return connection.owner() if isinstance(connection, Resident) else None


def visitor_for(gpu: moderngl.Context | None, owner: Owner | None) -> visiting.Visitor | None:
    """The Visitor of a standalone moderngl context. Without `gpu`, the last one made while `owner` was current."""
    found = members.connection_of(gpu) if gpu else owner and owner._sharing.visitor
    return found if isinstance(found, visiting.Visitor) and not found.is_released else None


def drop_default() -> None:
    """Makes moderngl.get_context() create a new context, if its default one lives in a layer Context."""
    if home_of(_private._store.default_context):
        _private._store.default_context = None


def forget(owner: Owner) -> None:
    """Call when the Context closes, so that moderngl.get_context() creates a new context for the next one."""
    owner._sharing.gpu = None
    if home_of(_private._store.default_context) is owner:
        _private._store.default_context = None


@contextmanager
def keeping_default_context() -> Iterator[None]:
    """Restores moderngl's default context afterwards. Each new context replaces it, and no public call undoes that."""
    default = _private._store.default_context
    try:
        yield
    finally:
        _private._store.default_context = default
