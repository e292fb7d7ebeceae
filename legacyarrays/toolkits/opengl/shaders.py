"""OpenGL.GL.shaders: compiling and linking, with errors as exceptions."""

from typing import Any, Self

from legacyarrays import gl
from legacyarrays.api.text import as_8_bit

__all__ = [
    "ShaderCompilationError", "ShaderLinkError", "ShaderProgram", "ShaderValidationError", "compileProgram",
    "compileShader",
]  # fmt: skip


class ShaderCompilationError(RuntimeError):
    """Its arguments are the message, the source and the shader's type."""


class ShaderValidationError(RuntimeError):
    """A program cannot run in the present state."""


class ShaderLinkError(RuntimeError):
    """A program's shaders do not fit together."""


class ShaderProgram(int):
    """A program's name. It is in use inside a `with` block."""

    validated = False

    def __enter__(self) -> None:
        gl.glUseProgram(self)

    def __exit__(self, *_: object) -> None:
        gl.glUseProgram(0)

    def check_validate(self) -> Self:
        gl.glValidateProgram(self)
        if not gl.glGetProgramiv(self, gl.GL_VALIDATE_STATUS):
            raise ShaderValidationError(f"Validation failure (0): {gl.glGetProgramInfoLog(self)}")
        self.validated = True
        return self

    def check_linked(self) -> Self:
        if not gl.glGetProgramiv(self, gl.GL_LINK_STATUS):
            raise ShaderLinkError(f"Link failure (0): {gl.glGetProgramInfoLog(self)}")
        return self


def compileShader(source: Any, shaderType: int) -> int:
    parts = [as_8_bit(part) for part in ([source] if isinstance(source, str | bytes) else source)]
    shader: int = gl.glCreateShader(shaderType)
    gl.glShaderSource(shader, parts)
    gl.glCompileShader(shader)
    if not gl.glGetShaderiv(shader, gl.GL_COMPILE_STATUS):
        raise ShaderCompilationError(f"Shader compile failure (0): {gl.glGetShaderInfoLog(shader)}", parts, shaderType)
    return shader


def compileProgram(*shaders: int, validate: bool = True, separable: bool = False, **_: Any) -> ShaderProgram:
    """The shaders are deleted with the program."""
    program = ShaderProgram(gl.glCreateProgram())
    if separable:
        gl.glProgramParameteri(program, gl.GL_PROGRAM_SEPARABLE, gl.GL_TRUE)
    for shader in shaders:
        gl.glAttachShader(program, shader)
    gl.glLinkProgram(program)
    program.check_linked()
    if validate:
        program.check_validate()
    for shader in shaders:
        gl.glDeleteShader(shader)
    return program
