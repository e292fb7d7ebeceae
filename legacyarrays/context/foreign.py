"""Contexts that no hook has seen being made, such as those of PySDL2, pyglet, wxPython and GTK."""

from collections.abc import Callable

from legacyarrays.context.constructors import attach
from legacyarrays.errors import SetupError
from legacyarrays.hosts.attached import AttachedHost

# Each says whether the driver's current context is its toolkit's, and if it can, makes it current in the layer.
claims: list[Callable[[], bool]] = []


def adopt() -> None:
    """Call when the layer has no current context. If the driver has one, the layer goes on top of it."""
    if any(claim() for claim in claims):
        return
    try:
        AttachedHost()
    except SetupError:
        return
    attach()
