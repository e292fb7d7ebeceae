"""The whole public interface. Programs rely on it, so a change here may only add."""

import dataclasses
import inspect

import legacyarrays
from legacyarrays import glx
from legacyarrays.cli import main

OPTIONS = "client_arrays=True, color_index=False, error_checking=True, gl_version=None"


def signature(function):
    parameters = [each.replace(annotation=each.empty) for each in inspect.signature(function).parameters.values()]
    return str(inspect.Signature(parameters))


def public(holder):
    return sorted(name for name in vars(holder) if not name.startswith("_"))


def test_package():
    assert legacyarrays.__all__ == [
        "App", "AppError", "Context", "GLError", "attach", "current", "headless", "install", "launch", "window",
    ]  # fmt: skip
    assert signature(legacyarrays.current) == "()"
    assert signature(legacyarrays.launch) == "(program, *arguments, timeout=30, cwd=None, env=None, gl_version=None)"
    assert signature(legacyarrays.headless) == f"(width, height, *, device=None, {OPTIONS})"
    assert signature(legacyarrays.window) == f"(width, height, title='', *, {OPTIONS})"
    assert signature(legacyarrays.attach) == f"(context=None, *, {OPTIONS})"
    assert signature(legacyarrays.install) == "()"


def test_context(context):
    assert public(legacyarrays.Context) == [
        "capture", "close", "drawing", "frames", "make_current", "read_pixels", "save", "set_palette", "size", "stats",
        "texture",
    ]  # fmt: skip
    assert public(context) == []
    assert list(dataclasses.asdict(context.stats)) == [
        "draw_calls", "bytes_cached", "bytes_streamed", "cache_hits", "cache_misses", "cache_evictions",
        "programs_compiled", "flushes", "python_calls",
    ]  # fmt: skip


def test_app():
    assert [name for name in dir(legacyarrays.App) if not name.startswith("_")] == [
        "click", "close", "drag", "frames", "key", "key_down", "key_up", "mouse_down", "mouse_up", "move", "output",
        "read_pixels", "resize", "save", "scroll", "stats", "step", "type",
    ]  # fmt: skip


def test_glx():
    assert glx.__all__ == ["DecodeError", "DrawArrays", "decode_draw_arrays", "encode_draw_arrays", "execute"]


def test_command_line():
    options = {
        name: sorted(each.opts[-1] for each in command.params if not getattr(each, "hidden", False))
        for name, command in main.commands.items()
    }
    assert options == {
        "check": ["--out", "--window", "scenes"],
        "demo": ["--frames", "--headless", "--out", "name"],
        "info": [],
        "report": ["--frames", "--gl-version", "--input", "--json", "-m", "arguments", "program"],
        "run": ["--export", "--frames", "--gl-version", "--headless", "--input", "--out", "-m", "arguments", "program"],
    }
