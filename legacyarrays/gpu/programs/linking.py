"""Compiles and links on the driver: a program's translated shaders, and the layer's own around them."""

import ctypes
import itertools
import re
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

from legacyarrays.errors import Error
from legacyarrays.glsl import lookups, names
from legacyarrays.glsl.translator import Translation, original_names
from legacyarrays.gpu.driver import Driver
from legacyarrays.gpu.programs import varyings
from legacyarrays.gpu.programs.sources import Source, text_of, with_constants
from legacyarrays.spec.registry import GL
from legacyarrays.state.shaders import NO_CAPTURE, Capture

Active = tuple[str, int, int, int]  # a variable's name, type, length and location
NAME_BYTES = 4096
_STAGES = {
    GL.VERTEX_SHADER: ("la_VERTEX_STAGE", "wrapper.vert"),
    GL.GEOMETRY_SHADER: ("la_GEOMETRY_STAGE", "wrapper.geom"),
    GL.FRAGMENT_SHADER: ("la_FRAGMENT_STAGE", "wrapper.frag"),
}
_WRITTEN = dict.fromkeys(_STAGES, names.VERTEX_OUTPUTS - {"gl_TexCoord"}) | {
    GL.FRAGMENT_SHADER: frozenset({"gl_FragColor"})
}
# The number of the program's primitive, by PRIMITIVE_PARTS: the driver sees a quad as two, and a polygon as many.
_PRIMITIVE_NUMBERS = ("{}", "({} >> 1)", "min({}, 0)")


class BuildError(Error):
    """Its text is the driver's log."""


def _second_writes(outputs: set[str], text: str) -> str:
    """A function that nothing calls, and that writes each of those globals a second time.

    Mesa optimizes each shader alone. If a global is written once and read once there, it drops the write, which the
    wrapper needs. The name comes from the text, so that it differs among the shaders of one stage.
    """
    writes = " ".join(f"{name} = -{name};" for name in sorted(map(names.replacement, outputs)))
    return f"void la_keep{zlib.crc32(text.encode())}() {{ {writes} }}\n" if writes else ""


def translated(
    shader: Translation,
    formats: Mapping[lookups.Lookup, int],
    *,
    primitive_parts: int = 0,
    received: str = "",
    varying_prefix: str = "",
    clip_distances: int = 0,
) -> Source:
    """With the declarations that its translation needs. `received` is the block that stands in for gl_in.

    A `varying_prefix` means that shaders/primitives.geom stands between the stages. With `clip_distances`, the shader
    writes a plain array of that length for gl_ClipDistance, which its wrapper passes on.
    """
    mentioned, macros = shader.usage.mentioned, lookups.swizzles(shader.lookups, formats)
    if number := names.PRIMITIVE_NUMBERS.get(shader.stage):
        macros |= {names.replacement(number): _PRIMITIVE_NUMBERS[primitive_parts].format(number)}
    macros[_STAGES[shader.stage][0]] = ""
    macros |= {f"la_READS_{block}": "" for block, members in names.BLOCKS.items() if members & mentioned}
    macros |= {"la_CLIP_DISTANCES": str(clip_distances)} if clip_distances else {}
    lines = [f"#define {name} {value}" for name, value in macros.items()]
    if clip_distances or not mentioned.isdisjoint(names.BUILT_INS[shader.stage]):
        lines.append(text_of("builtins.glsl"))
    if names.FACING in mentioned and varying_prefix:
        lines.append("flat in int la_isFront;\n#define la_FrontFacing (la_isFront != 0)")
    elif names.FACING in mentioned:
        lines.append("#define la_FrontFacing gl_FrontFacing")
    if shader.stage == GL.GEOMETRY_SHADER:
        lines += [received, "void la_EmitVertex();"]
    text = shader.source("\n".join(lines), varying_prefix, bool(clip_distances))
    return shader.stage, text + _second_writes(mentioned & _WRITTEN[shader.stage], text)


@cache
def _hidden_names(file: str) -> dict[str, str]:
    """Macros that move a wrapper's functions and globals out of the way of the shader that it is linked with."""
    text = re.sub(r"//.*|^#.*", "", text_of(file), flags=re.MULTILINE)
    while (outer := re.sub(r"\{[^{}]*\}|\([^()]*\)", "@", text)) != text:
        text = outer
    # With the brackets gone, these follow a type: a function, a variable, or a block's instance.
    found = set(re.findall(r"(?:\w|@|,) (\w+)(?:\[\w*\])?(?:@| =|;)", text))
    own = (name for name in sorted(found) if not name.startswith(("gl_", names.PREFIX)))
    return {name: f"la_wrapper_{name}" for name in own if name != "main"}


def wrapper(stage: int, constants: Mapping[str, object]) -> Source:
    macro, file = _STAGES[stage]
    return with_constants(file, {**constants, **_hidden_names(file), macro: 1})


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
    received = varyings.received_block(shader.usage, "in", f"{names.RECEIVED}[]")
    driver.glDeleteShader(_compile(driver, translated(shader, {}, received=received)))


def link(
    driver: Driver,
    sources: Sequence[Source],
    outputs: Mapping[str, tuple[int, int]],
    capture: Capture = NO_CAPTURE,
    first_input: str = "",
) -> int:
    """`outputs` has the colour number and the index of each. `first_input` is the attribute that gets location 0."""
    program: int = driver.glCreateProgram()
    try:
        for source in sources:
            shader = _compile(driver, source)
            driver.glAttachShader(program, shader)
            driver.glDeleteShader(shader)
        if first_input:
            driver.glBindAttribLocation(program, 0, first_input.encode())
        for name, (number, index) in outputs.items():
            driver.glBindFragDataLocationIndexed(program, number, index, name.encode())
        if count := len(capture.names):
            texts = (ctypes.c_char_p * count)(*[name.encode() for name in capture.names])
            driver.glTransformFeedbackVaryings(program, count, texts, capture.mode)
        driver.glLinkProgram(program)
        if not driver.ask(driver.glGetProgramiv, program, GL.LINK_STATUS):
            raise BuildError(_log(driver, "Program", program))
    except BuildError:
        driver.glDeleteProgram(program)
        raise
    return program


def describe(function: Callable[..., None], program: int, index: int) -> tuple[str, int, int]:
    """The name, length and type that glGetActiveUniform or one of its kin gives."""
    name, length, data_type = ctypes.create_string_buffer(NAME_BYTES), ctypes.c_int(), ctypes.c_uint()
    function(program, index, len(name), None, ctypes.byref(length), ctypes.byref(data_type), name)
    return name.value.decode(), length.value, data_type.value


def active(driver: Driver, program: int, kind: str) -> Iterator[Active]:
    """Each Attrib or Uniform that has a location."""
    counted = GL.ACTIVE_UNIFORMS if kind == "Uniform" else GL.ACTIVE_ATTRIBUTES
    for index in range(driver.ask(driver.glGetProgramiv, program, counted)):
        name, length, data_type = describe(getattr(driver, f"glGetActive{kind}"), program, index)
        if (location := getattr(driver, f"glGet{kind}Location")(program, name.encode())) >= 0:
            yield name, data_type, length, location


def take_free(taken: set[int], span: int) -> int:
    """The first of the lowest run of that many free numbers."""
    first = next(n for n in itertools.count() if taken.isdisjoint(range(n, n + span)))
    taken.update(range(first, first + span))
    return first
