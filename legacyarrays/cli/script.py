"""Runs a Python script in this process as `python` would."""

import builtins
import os
import pkgutil
import signal
import sys
from collections.abc import Sequence
from importlib.machinery import SourceFileLoader, SourcelessFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

from legacyarrays.errors import SetupError

_SUFFIXES = (".py", ".pyw", ".pyc", ".pyz")


def is_script(program: str) -> bool:
    path = Path(program)
    if path.suffix.lower() in _SUFFIXES or os.path.isfile(path / "__main__.py"):
        return True
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with path.open("rb") as file:
        start = file.read(512)
    if start.startswith(b"#!"):
        return b"python" in start.partition(b"\n")[0]
    return b"\0" not in start and not os.access(path, os.X_OK)


def _execute(program: str) -> None:
    path = os.path.join(os.getcwd(), program)
    module = sys.modules["__main__"] = ModuleType("__main__")
    vars(module).update(__cached__=None, __builtins__=builtins, __annotations__={})
    importer = pkgutil.get_importer(path)  # of a folder or an archive
    if not sys.flags.safe_path:
        sys.path[0] = path if importer else os.path.dirname(os.path.realpath(path))
    loader: Any
    if importer and (spec := importer.find_spec("__main__")):
        loader = spec.loader
        vars(module).update(__spec__=spec, __package__="")
        path, code = str(spec.origin), loader.get_code("__main__")
    elif path.endswith(".pyc"):
        loader = SourcelessFileLoader("__main__", path)
        code = loader.get_code("__main__")
    else:
        # From the bytes, which honours a declared encoding and leaves no __pycache__ behind.
        loader = SourceFileLoader("__main__", path)
        code = compile(loader.get_data(path), path, "exec", dont_inherit=True)
    vars(module).update(__file__=path, __loader__=loader)
    exec(code, vars(module))


def run(program: str, arguments: Sequence[str]) -> int:
    """Return the exit status, having shown any traceback without this module's frames."""
    sys.argv = [program, *arguments]
    try:
        _execute(program)
    except SystemExit as request:
        if request.code is None or isinstance(request.code, int):
            return request.code or 0
        print(request.code, file=sys.stderr)
        return 1
    except BaseException as error:
        trace = error.__traceback__
        while trace and trace.tb_frame.f_globals.get("__name__") == __name__:
            trace = trace.tb_next
        uncaught = error.with_traceback(trace)
    else:
        return 0
    if isinstance(uncaught, SetupError):  # the machine is at fault, not the script
        print(f"Error: {uncaught}", file=sys.stderr)
        return 1
    sys.excepthook(type(uncaught), uncaught, uncaught.__traceback__)
    return 128 + signal.SIGINT if isinstance(uncaught, KeyboardInterrupt) else 1
