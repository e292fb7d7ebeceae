"""Keeps the user's folders, and so the user's name, out of a report that is to be made public."""

import os
import re
import sys
from pathlib import Path

# The folders of an absolute path, on Unix or Windows. A slash inside a word, as in "GTX 970/PCIe", starts none.
_FOLDERS = re.compile(r"""(?<![\w./\\])(?:~|[A-Za-z]:)?[/\\](?:[^\s/\\"']+[/\\])+""")


def without_paths(text: str) -> str:
    """Only the last part of each path stays."""
    # These are replaced whole, since their names may hold spaces.
    known = {os.path.expanduser("~"), sys.prefix, sys.base_prefix, str(Path(__file__).parents[2])}
    for folder in sorted(known, key=len, reverse=True):
        if len(Path(folder).parts) > 1:
            text = re.sub(rf"(?<![\w.]){re.escape(folder)}(?![\w-])", "~", text)
    return _FOLDERS.sub(".../", text)
