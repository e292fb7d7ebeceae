"""QOpenGLShader and QOpenGLShaderProgram, on the layer."""

import re
import sys
from typing import Any

import numpy as np

from legacyarrays import gl
from legacyarrays.api.text import as_str
from legacyarrays.toolkits.hooks.qt.fallback.arguments import integer, numbers
from legacyarrays.toolkits.hooks.qt.fallback.objects import Named, binding_part, refuse

_STAGES = {1: gl.GL_VERTEX_SHADER, 2: gl.GL_FRAGMENT_SHADER, 4: gl.GL_GEOMETRY_SHADER}  # by QOpenGLShader.ShaderTypeBit
_PRECISION = re.compile(r"\bprecision\s+\w+\s+\w+\s*;|\b(?:lowp|mediump|highp)\b")  # Qt allows these in any version


def _text(value: Any) -> str:
    return value if isinstance(value, str) else as_str(bytes(value))


def _read(owner: Any, name: str) -> bytes:
    """The name may be that of a Qt resource."""
    file = binding_part(owner, "QtCore").QFile(name)
    if not file.open(file.OpenModeFlag.ReadOnly):
        print(f"QOpenGLShader: cannot open {name}", file=sys.stderr)
        return b""
    return bytes(file.readAll())


class _Logging(Named):
    _log, _succeeded = "", False

    def log(self) -> str:
        return self._log

    def _report(self, succeeded: Any, log: Any) -> bool:
        self._succeeded, self._log = bool(succeeded), as_str(log)
        if not succeeded:
            print(f"{type(self).__name__}: {self._log}", file=sys.stderr)
        return self._succeeded


class QOpenGLShader(_Logging):
    shaderId = Named._id

    def __init__(self, type: Any, parent: Any = None) -> None:
        stage = _STAGES.get(integer(type)) or refuse(f"QOpenGLShader for {type!r}")
        self._create(lambda: gl.glCreateShader(stage), gl.glDeleteShader)

    def compileSourceCode(self, source: Any) -> bool:
        gl.glShaderSource(self._name, _PRECISION.sub("", _text(source)))
        gl.glCompileShader(self._name)
        return self._report(gl.glGetShaderiv(self._name, gl.GL_COMPILE_STATUS), gl.glGetShaderInfoLog(self._name))

    def compileSourceFile(self, fileName: str) -> bool:
        source = _read(self, fileName)
        return bool(source) and self.compileSourceCode(source)

    def isCompiled(self) -> bool:
        return self._succeeded


class QOpenGLShaderProgram(_Logging):
    def __init__(self, parent: Any = None) -> None:
        """The program is made at its first use."""

    def create(self) -> bool:
        return self._create(gl.glCreateProgram, gl.glDeleteProgram)

    def programId(self) -> int:
        self.create()
        return self._name

    def addShader(self, shader: Any) -> bool:
        self._succeeded, self._log = False, shader.log()
        if shader.isCompiled():
            gl.glAttachShader(self.programId(), shader.shaderId())
        return bool(shader.isCompiled())

    def addShaderFromSourceCode(self, type: Any, source: Any) -> bool:
        (shader := QOpenGLShader(type)).compileSourceCode(source)
        return self.addShader(shader)

    def addShaderFromSourceFile(self, type: Any, fileName: str) -> bool:
        source = _read(self, fileName)
        return bool(source) and self.addShaderFromSourceCode(type, source)

    addCacheableShaderFromSourceCode, addCacheableShaderFromSourceFile = (
        addShaderFromSourceCode,
        addShaderFromSourceFile,
    )

    def link(self) -> bool:
        gl.glLinkProgram(self.programId())
        return self._report(gl.glGetProgramiv(self._name, gl.GL_LINK_STATUS), gl.glGetProgramInfoLog(self._name))

    def isLinked(self) -> bool:
        return self._succeeded

    def bind(self) -> bool:
        if self._name and (self._succeeded or self.link()):
            gl.glUseProgram(self._name)
        return self._succeeded

    def release(self) -> None:
        gl.glUseProgram(0)

    def bindAttributeLocation(self, name: Any, location: int) -> None:
        gl.glBindAttribLocation(self.programId(), location, _text(name))
        self._succeeded = False

    def attributeLocation(self, name: Any) -> int:
        if isinstance(name, int | np.integer):
            return int(name)
        return int(gl.glGetAttribLocation(self._name, _text(name))) if self._succeeded else -1

    def uniformLocation(self, name: Any) -> int:
        if isinstance(name, int | np.integer):
            return int(name)
        return int(gl.glGetUniformLocation(self._name, _text(name))) if self._succeeded else -1

    def enableAttributeArray(self, name: Any) -> None:
        if (location := self.attributeLocation(name)) >= 0:
            gl.glEnableVertexAttribArray(location)

    def disableAttributeArray(self, name: Any) -> None:
        if (location := self.attributeLocation(name)) >= 0:
            gl.glDisableVertexAttribArray(location)

    def setAttributeBuffer(self, name: Any, type: int, offset: int, tupleSize: int, stride: int = 0) -> None:
        if (location := self.attributeLocation(name)) >= 0:
            gl.glVertexAttribPointer(location, tupleSize, type, True, stride, offset)

    def setAttributeArray(self, name: Any, values: Any, tupleSize: int | None = None, stride: int = 0) -> None:
        rows = np.array([numbers(value) for value in values], np.float32)
        if (location := self.attributeLocation(name)) >= 0 and len(rows):
            gl.glVertexAttribPointer(location, tupleSize or rows.shape[1], gl.GL_FLOAT, False, stride, rows)

    def setAttributeValue(self, name: Any, *values: Any) -> None:
        flat = [number for value in values for number in numbers(value)]
        if (location := self.attributeLocation(name)) >= 0:
            gl.glVertexAttrib4fv(location, [*flat, *(0, 0, 0, 1)[len(flat) :]])

    def setUniformValue(self, name: Any, *values: Any) -> None:
        self.setUniformValueArray(name, values if len(values) == 1 else [values])

    def setUniformValue1f(self, name: Any, value: float) -> None:
        self.setUniformValue(name, float(value))

    setUniformValue1i = setUniformValue

    def setUniformValueArray(self, name: Any, values: Any) -> None:
        location, rows = self.uniformLocation(name), [numbers(value) for value in values]
        if location < 0 or not rows:
            return
        if hasattr(values[0], "copyDataTo"):
            shape = type(values[0]).__name__.removeprefix("QMatrix")
            shape = shape[0] if shape[0] == shape[-1] else shape
            getattr(gl, f"glUniformMatrix{shape}fv")(location, len(rows), False, rows)
        else:
            letter = "i" if isinstance(values[0], int | np.integer) else "f"
            getattr(gl, f"glUniform{len(rows[0])}{letter}v")(location, len(rows), rows)
