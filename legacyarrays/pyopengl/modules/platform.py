"""OpenGL.platform: which context is current. There is no library to take functions from."""

from types import SimpleNamespace

from legacyarrays.commands.current import local

__all__ = ["PLATFORM", "CurrentContextIsValid", "GetCurrentContext"]


def GetCurrentContext() -> int:
    """A number that stands for the current context while that lives, or 0."""
    return id(local.machine) if hasattr(local, "machine") else 0


def CurrentContextIsValid() -> bool:
    return hasattr(local, "machine")


PLATFORM = SimpleNamespace(GetCurrentContext=GetCurrentContext, CurrentContextIsValid=CurrentContextIsValid)
