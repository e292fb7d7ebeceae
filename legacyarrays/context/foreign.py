"""Contexts that the layer has not taken over: those with the core profile, and those that it did not see being made."""

from collections.abc import Callable

from legacyarrays import routing, slips
from legacyarrays.context.constructors import attach
from legacyarrays.errors import SetupError
from legacyarrays.hosts.attached import AttachedHost

# One function for each toolkit. It returns whether the driver's current context belongs to that toolkit, and if it can,
# makes that context current in the layer.
claims: list[Callable[[], bool]] = []


def adopt() -> None:
    """Attaches the layer to the driver's current context, if any. Call when the layer has no current context."""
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
