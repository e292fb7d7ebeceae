"""Each folder here holds tests that need what the script of that name in ci/platforms sets up."""

import os
from pathlib import Path

collect_ignore = [
    each.name
    for each in Path(__file__).parent.iterdir()
    if each.is_dir() and each.name != os.environ.get("TEST_PLATFORM")
]
