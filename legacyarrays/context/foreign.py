"""Contexts that the layer has not taken over: those with the core profile, and those that it did not see being made."""

from collections.abc import Callable

from legacyarrays import routing, slips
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
    if not (routing.router and routing.router.has_seen_current()):
        slips.tell_of_bypass(
            "the layer did not see this context being made, so the toolkit's own GL calls and frames go past it",
            routing.blind_spot,
        )
    attach()
