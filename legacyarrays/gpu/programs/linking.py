"""Compiles and links on the driver: a program's translated shaders, and the layer's own around them."""

import ctypes
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache

from legacyarrays.errors import Error
from legacyarrays.glsl import names
from legacyarrays.glsl.interface import Varying
from legacyarrays.glsl.tokens import declarations, tokenize
from legacyarrays.glsl.translator import Translation, original_names
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.programs.sources import Source, text_of, with_constants
from legacyarrays.spec.registry import GL

_STAGE_MACROS = {GL.VERTEX_SHADER: "la_VERTEX_STAGE", GL.FRAGMENT_SHADER: "la_FRAGMENT_STAGE"}
# A shader's own varyings take these prefixes on the two sides of the layer's geometry shader.
BEFORE_GEOMETRY, AFTER_GEOMETRY = "la_before_", "la_after_"


class BuildError(Error):
    """Its text is the driver's log."""


def translated(shader: Translation, varying_prefix: str = "") -> Source:
    macros = [_STAGE_MACROS.get(shader.stage, "la_GEOMETRY_STAGE")]
    macros += [f"la_READS_{block}" for block, members in names.BLOCKS.items() if members & shader.mentioned]
    built_ins = "".join(f"#define {macro}\n" for macro in macros) + text_of("builtins.glsl")
    return shader.stage, shader.source(built_ins, varying_prefix)


@cache
def _hidden_names(file: str) -> dict[str, str]:
    """Macros that move a wrapper's functions and globals out of the way of the shader that it is linked with."""
    found = set()
    for statement in declarations(tokenize(text_of(file))):
        words = [token.text for token in statement]
        if words[-1] == "}":
            found.add(re.findall(r"(\w+) \(", " ".join(words[: words.index("{")]))[-1])
        elif "{" in words:
            found.add(words[-2])
        elif words[0] == "const" or "(" not in words:
            found.update(re.findall(r"(\w+) (?:\[[^;=]*\] )?[=;]", " ".join(words)))
    own = (name for name in sorted(found) if name.isidentifier() and not name.startswith(("gl_", names.PREFIX)))
    return {name: f"la_wrapper_{name}" for name in own if name != "main"}


def wrapper(stage: int, constants: Mapping[str, object]) -> Source:
    file = "wrapper.vert" if stage == GL.VERTEX_SHADER else "wrapper.frag"
    return with_constants(file, {**constants, **_hidden_names(file), _STAGE_MACROS[stage]: 1})


def passing_on(varyings: Iterable[Varying]) -> dict[str, object]:
    """The macros with which shaders/primitives.geom carries those varyings."""
    declared, copied = [], []
    for name, kind, length, interpolation in varyings:
        before, after = BEFORE_GEOMETRY + name, AFTER_GEOMETRY + name
        # GLSL 3.30 has no arrays of arrays, so each varying travels in a block.
        declared.append(f"in {before}_block {{ {kind} value{f'[{length}]' * bool(length)}; }} {before}_in[];")
        declared.append(f"{interpolation} out {kind} {after}{f'[{length}]' * bool(length)};")
        for element in [f"[{index}]" for index in range(length)] or [""]:
            is_flat = "flat" in interpolation
            value = f"{before}_in[LAST].value{element}" if is_flat else f"BLEND({before}_in, value{element})"
            copied.append(f"{after}{element} = {value};")
    return {"OWN_VARYINGS": " ".join(declared), "PASS_OWN_VARYINGS": " ".join(copied)}


def handing_over(varyings: Iterable[Varying]) -> dict[str, object]:
    """The macros with which shaders/wrapper.vert gives those varyings to the geometry shader."""
    declared, copied = [], []
    for name, kind, length, interpolation in varyings:
        before, size = BEFORE_GEOMETRY + name, f"[{length}]" * bool(length)
        declared.append(f"{interpolation} out {kind} {before}{size};")
        declared.append(f"out {before}_block {{ {kind} value{size}; }} {before}_out;")
        copied.append(f"{before}_out.value = {before};")
    return {"OWN_VARYINGS": " ".join(declared), "PASS_OWN_VARYINGS": " ".join(copied)}


def _log(driver: Driver, kind: str, name: int) -> str:
    length = driver.ask(getattr(driver, f"glGet{kind}iv"), name, GL.INFO_LOG_LENGTH)
    text = ctypes.create_string_buffer(length + 1)
    getattr(driver, f"glGet{kind}InfoLog")(name, length + 1, None, text)
    return original_names(text.value.decode(errors="replace"))


def _compile(driver: Driver, source: Source) -> int:
    shader: int = driver.glCreateShader(source[0])
    driver.glShaderSource(shader, 1, ctypes.byref(ctypes.c_char_p(source[1].encode())), None)
    driver.glCompileShader(shader)
    if not driver.ask(driver.glGetShaderiv, shader, GL.COMPILE_STATUS):
        log = _log(driver, "Shader", shader)
        driver.glDeleteShader(shader)
        raise BuildError(log)
    return shader


def check(driver: Driver, shader: Translation) -> None:
    """Raises BuildError if it does not compile."""
    driver.glDeleteShader(_compile(driver, translated(shader)))


def link(driver: Driver, sources: Sequence[Source], outputs: Mapping[str, int]) -> int:
    program: int = driver.glCreateProgram()
    try:
        for source in sources:
            shader = _compile(driver, source)
            driver.glAttachShader(program, shader)
            driver.glDeleteShader(shader)
        for name, number in outputs.items():
            for spelling in name, names.OWN_PREFIX + name:
                driver.glBindFragDataLocation(program, number, spelling.encode())
        driver.glLinkProgram(program)
        if not driver.ask(driver.glGetProgramiv, program, GL.LINK_STATUS):
            raise BuildError(_log(driver, "Program", program))
    except BuildError:
        driver.glDeleteProgram(program)
        raise
    return program


def active(driver: Driver, program: int, kind: str) -> Iterator[tuple[str, int, int, int]]:
    """The name, type, length and location of each Attrib or Uniform that has a location."""
    count = driver.ask(
        driver.glGetProgramiv, program, GL.ACTIVE_UNIFORMS if kind == "Uniform" else GL.ACTIVE_ATTRIBUTES
    )
    describe: Callable[..., None] = getattr(driver, f"glGetActive{kind}")
    name, length, data_type = ctypes.create_string_buffer(4096), ctypes.c_int(), ctypes.c_uint()
    for index in range(count):
        describe(program, index, len(name), None, ctypes.byref(length), ctypes.byref(data_type), name)
        if (location := getattr(driver, f"glGet{kind}Location")(program, name)) >= 0:
            yield name.value.decode(), data_type.value, length.value, location
