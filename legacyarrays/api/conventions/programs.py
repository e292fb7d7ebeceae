"""Shaders and programs: sources, logs and names as Python text."""

import ctypes
from typing import Any

import numpy as np

from legacyarrays.api import arguments
from legacyarrays.api.conventions.table import RAW, adapts
from legacyarrays.api.entry import Function
from legacyarrays.errors import GLError
from legacyarrays.spec.registry import GL


class _NoSuchIndex(GLError, IndexError):
    """An active uniform's index is out of range. It is also an IndexError, which is what PyOpenGL raises."""


def _ask(call: str, name: int, about: int) -> int:
    """Queries one parameter of the shader or program, with the glGet function that matches `call`."""
    is_shader = call in ("glGetShaderInfoLog", "glGetShaderSource")
    query = "glGetObjectParameterivARB" if call.endswith("ARB") else "glGetShaderiv" if is_shader else "glGetProgramiv"
    value = ctypes.c_int()
    RAW[query](name, about, value)
    return value.value


@adapts("glShaderSource{,ARB}")
def _shader_source(name: str, raw: Function) -> Function:
    def call(shaderObj: int, string: Any, *rest: Any) -> None:
        if rest:
            raw(shaderObj, string, *rest)
            return
        parts = [string] if isinstance(string, str | bytes) else string
        if not isinstance(parts, list | tuple) or not all(isinstance(part, str | bytes) for part in parts):
            raise arguments.wrong_kind(name, "the source", "text or a list of texts", string)
        raw(shaderObj, len(parts), parts, None)

    return call


@adapts("glGet{Shader,Program}InfoLog glGetInfoLogARB glGetShaderSource{,ARB}")
def _text(name: str, raw: Function) -> Function:
    """Returns bytes, or an empty str if there is no text, as PyOpenGL does."""
    about = GL.SHADER_SOURCE_LENGTH if "Source" in name else GL.INFO_LOG_LENGTH

    def call(obj: int, *rest: Any) -> Any:
        if rest:
            return raw(obj, *rest)
        size = _ask(name, obj, about)
        if size <= 0:
            return ""
        raw(obj, size, None, text := ctypes.create_string_buffer(size))
        return text.value

    return call


@adapts("glGetAttachedShaders glGetAttachedObjectsARB")
def _attached(name: str, raw: Function) -> Function:
    def call(obj: int, *rest: Any) -> Any:
        if rest:
            return raw(obj, *rest)
        shaders = np.zeros(_ask(name, obj, GL.ATTACHED_SHADERS), np.uint32)
        raw(obj, len(shaders), None, shaders)
        return shaders

    return call


@adapts("glGetActive{Uniform,Attrib}{,ARB}")
def _active(name: str, raw: Function) -> Function:
    """Returns the name, the size and the type."""
    is_uniform = "Uniform" in name
    count_query = GL.ACTIVE_UNIFORMS if is_uniform else GL.ACTIVE_ATTRIBUTES
    length_query = GL.ACTIVE_UNIFORM_MAX_LENGTH if is_uniform else GL.ACTIVE_ATTRIBUTE_MAX_LENGTH

    def call(program: int, index: int, bufSize: int | None = None, *outputs: Any) -> Any:
        count, longest = _ask(name, program, count_query), _ask(name, program, length_query)
        if is_uniform and not 0 <= arguments.integer(name, "index", index) < count:
            raise _NoSuchIndex(GL.INVALID_VALUE, f"index is {index}, and the program has {count} active uniforms", name)
        size, kind, text = np.zeros(1, np.int32), np.zeros(1, np.uint32), ctypes.create_string_buffer(longest + 1)
        if outputs:
            raw(program, index, bufSize, *outputs)
        room = len(text) if bufSize is None else min(arguments.integer(name, "bufSize", bufSize), len(text))
        raw(program, index, room, None, size, kind, text)
        return text.value, size[0], kind[0]

    return call


@adapts("glGetVertexAttrib{d,f,i}v{,ARB}")
def _vertex_attrib(name: str, raw: Function) -> Function:
    """Always returns four values, as PyOpenGL does."""

    def call(index: int, pname: int, params: Any = None) -> Any:
        if params is not None:
            return raw(index, pname, params)
        answer = np.atleast_1d(raw(index, pname))
        return np.pad(answer, (0, 4 - len(answer)))

    return call
