"""Where a core context comes from."""

from legacyarrays.errors import ContextError
from legacyarrays.gpu.targets.target import Extent


class DefaultFramebuffer(int):
    """The driver's name for the framebuffer object that stands for a toolkit's window. To the layer that is 0."""


class Host:
    """One context of the driver's, and the window that it draws to, if any."""

    is_window = False  # one of the layer's own, whose size the context follows
    is_windowless = False  # it shows nothing on a screen, and may be released or closed in any thread

    def address_of(self, name: str) -> int | None:
        raise NotImplementedError

    def make_current(self) -> None:
        """Raises ContextError if the driver refuses."""

    def is_current(self) -> bool:
        """False if other code is known to have made another context current."""
        return True

    def release_current(self) -> None:
        pass

    def close(self) -> None:
        pass

    def abandon(self) -> None:
        """Called when its Context is collected. That may happen in any thread, so only some hosts can close then."""

    def size(self) -> Extent:
        """Of the window's framebuffer, in pixels."""
        raise ContextError("this context has no window")

    def swap(self, may_wait: bool = True) -> None:
        """Show what has been drawn. With `may_wait` false, it does not wait for the screen's vertical blank."""

    def poll(self) -> bool:
        """Handle the window's events, and return whether it is still open."""
        return True
