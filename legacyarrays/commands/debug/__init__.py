"""KHR_debug and ARB_debug_output."""

import legacyarrays.commands.debug.labels
import legacyarrays.commands.debug.messages  # noqa: F401
