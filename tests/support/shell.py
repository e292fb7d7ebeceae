import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
from PIL import Image

PROGRAMS = Path(__file__).parents[1] / "programs"


class Shell:
    """Runs the command in an empty folder, with no display unless one is given."""

    def __init__(self, folder):
        self.folder = folder

    def python(self, *arguments, status=0, stderr=subprocess.PIPE, **variables):
        unset = dict.fromkeys(["DISPLAY", "WAYLAND_DISPLAY", "PYTHONHASHSEED"])
        environment = os.environ | unset | {"PYGAME_HIDE_SUPPORT_PROMPT": "1"} | variables
        result = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=self.folder,
            env={name: value for name, value in environment.items() if value is not None},
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
            timeout=120,
        )
        assert result.returncode == status, result.stderr
        return result

    def __call__(self, *arguments, **options):
        return self.python("-m", "legacyarrays", *arguments, **options)

    def write(self, source, name="script.py"):
        (self.folder / name).write_text(textwrap.dedent(source))
        return name

    def program(self, name):
        return PROGRAMS / f"{name}.py"

    def picture(self, name):
        with Image.open(self.folder / name) as image:
            return np.asarray(image.convert("RGB"))
