"""The command line. It loads numpy and the driver only for a program that runs in this process."""

from legacyarrays.preload.startup import shadowing

# PYTHONPATH may hold modules of the program's that have standard names.
shadowing.protect(shadowing.loaded_at_start())

from legacyarrays.cli.commands import main  # noqa: E402

__all__ = ["main"]
