"""What each GL call means: validate, then change state or draw. Commands follow the C prototypes.

Importing a module of commands enters them in the table.
"""

import importlib
import pkgutil

from legacyarrays.commands.table import COMMANDS, add_aliases

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
add_aliases()

__all__ = ["COMMANDS"]
