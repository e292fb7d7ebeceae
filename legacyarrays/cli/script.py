"""Runs a Python script or module in this process as `python` would."""

import ast
import builtins
import os
import pkgutil
import runpy
import shutil
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from importlib.machinery import PathFinder, SourceFileLoader, SourcelessFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

from legacyarrays.errors import SetupError
from legacyarrays.preload.startup import shadowing

_SUFFIXES = (".py", ".pyw", ".pyc", ".pyz")
_SIGNS_OF_CHOICE = ("__package__", "__spec__", "TYPE_CHECKING")
# What `python` itself calls. The public functions of runpy take __main__ away again when its code returns.
_run_as_main: Callable[..., object] = vars(runpy)["_run_module_as_main"]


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
    # Windows calls every file executable, and runs none that has no suffix.
    return b"\0" not in start and not (path.suffix if sys.platform == "win32" else os.access(path, os.X_OK))


def _is_for_this_python(path: str) -> bool:
    """Whether the `#!` line names this environment, or no interpreter that there is."""
    with open(path, "rb") as file:
        line = file.readline(4096)
    names = [os.fsdecode(word) for word in line[2:].split() if b"python" in word] if line.startswith(b"#!") else []
    named = shutil.which(names[0]) if names else None
    pairs = [(named, sys.executable), (os.path.dirname(named), os.path.dirname(sys.executable))] if named else []
    return all(os.path.samefile(*pair) for pair in pairs)


def find(program: str) -> str | None:
    """The script to run in this process, if any.

    A command from another environment gets None, since it needs that environment's Python and packages.
    """
    path = None if os.path.isfile(program) else shutil.which(program)
    if path is None or os.path.isfile(os.path.join(program, "__main__.py")):
        return program if is_script(program) else None
    return path if is_script(path) and _is_for_this_python(path) else None


def _certain_imports(node: ast.AST) -> Iterator[ast.Import | ast.ImportFrom]:
    """The imports that have no fallback, in an `except` or behind a test such as `if __package__`."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        yield node
    has_choice = isinstance(node, ast.If) and any(name in ast.unparse(node.test) for name in _SIGNS_OF_CHOICE)
    if isinstance(node, ast.Try):
        has_choice = any(list(_certain_imports(handler)) for handler in node.handlers)
    if not has_choice:
        for child in ast.iter_child_nodes(node):
            yield from _certain_imports(child)


def _package_of(program: str) -> tuple[str, str] | None:
    """For a folder whose __main__.py works only as part of its package: where that lies, and its name."""
    folder = Path(os.path.abspath(program))
    try:
        imports = list(_certain_imports(ast.parse((folder / "__main__.py").read_bytes())))
    except (OSError, SyntaxError, ValueError):
        return None
    top = folder
    while (top.parent / "__init__.py").is_file() and top.parent.name:
        top = top.parent
    names = [alias.name for each in imports if isinstance(each, ast.Import) for alias in each.names]
    names += ["." if each.level else str(each.module) for each in imports if isinstance(each, ast.ImportFrom)]
    names_itself = any(name.partition(".")[0] == top.name for name in names)
    if "." in names or (names_itself and not PathFinder.find_spec(top.name, [str(folder), *sys.path[1:]])):
        return str(top.parent), ".".join(folder.relative_to(top.parent).parts)
    return None


def _enter(folder: str, is_needed: bool = False) -> dict[str, Any]:
    """Put the program's folder first on the import path, and return the names of a fresh __main__."""
    if not sys.flags.safe_path:
        sys.path[0] = folder
    elif is_needed:
        sys.path.insert(0, folder)
    shadowing.protect(shadowing.loaded_at_start())
    module = sys.modules["__main__"] = ModuleType("__main__")
    vars(module)["__builtins__"] = builtins
    if sys.version_info < (3, 14):  # later ones work out annotations only when asked
        module.__annotations__ = {}
    return vars(module)


def _execute_module(name: str) -> None:
    _enter(os.getcwd())
    _run_as_main(name)


def _execute(program: str) -> None:
    # Python tidies the path of a script only on Windows.
    path = os.path.abspath(program) if sys.platform == "win32" else os.path.join(os.getcwd(), program)
    if package := _package_of(path):
        _enter(package[0], is_needed=True)
        _run_as_main(package[1])
    elif pkgutil.get_importer(path):  # of a folder or an archive
        _enter(path, is_needed=True)
        _run_as_main("__main__", alter_argv=False)
    else:
        names = _enter(os.path.dirname(os.path.realpath(path)))
        loader: Any
        if path.endswith(".pyc"):
            loader = SourcelessFileLoader("__main__", path)
            code = loader.get_code("__main__")
        else:
            # From the bytes, which honours a declared encoding and leaves no __pycache__ behind.
            loader = SourceFileLoader("__main__", path)
            code = compile(loader.get_data(path), path, "exec", dont_inherit=True)
        names.update(__file__=path, __loader__=loader)
        if sys.version_info < (3, 15):
            names["__cached__"] = None
        exec(code, names)


def run(program: str, arguments: Sequence[str], is_module: bool = False) -> int:
    """Return the exit status, having shown any traceback without this module's frames."""
    sys.argv = ["-m" if is_module else program, *arguments]
    try:
        (_execute_module if is_module else _execute)(program)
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
