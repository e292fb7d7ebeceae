"""Restricts the layer's Driver: the limits that it reports, its functions, and the shaders that it takes."""

import collections
import ctypes
import functools
import os
import re

from legacyarrays.spec.core_calls import REQUIRED_FUNCTIONS
from legacyarrays.spec.registry import GL, prototype, token_name

# From the tables of implementation-dependent values in OpenGL 3.3, core profile. checks.c repeats those that it needs.
LIMITS = {
    GL.MAX_TEXTURE_SIZE: 1024, GL.MAX_CUBE_MAP_TEXTURE_SIZE: 1024, GL.MAX_RECTANGLE_TEXTURE_SIZE: 1024,
    GL.MAX_3D_TEXTURE_SIZE: 256, GL.MAX_ARRAY_TEXTURE_LAYERS: 256, GL.MAX_RENDERBUFFER_SIZE: 1024,
    GL.MAX_TEXTURE_BUFFER_SIZE: 65536, GL.MAX_TEXTURE_LOD_BIAS: 2, GL.SUBPIXEL_BITS: 4,
    GL.MAX_SAMPLES: 4, GL.MAX_COLOR_TEXTURE_SAMPLES: 1, GL.MAX_DEPTH_TEXTURE_SAMPLES: 1, GL.MAX_INTEGER_SAMPLES: 1,
    GL.MAX_SAMPLE_MASK_WORDS: 1, GL.MAX_DRAW_BUFFERS: 8, GL.MAX_DUAL_SOURCE_DRAW_BUFFERS: 1,
    GL.MAX_CLIP_DISTANCES: 8, GL.MAX_VERTEX_ATTRIBS: 16,
    GL.MIN_PROGRAM_TEXEL_OFFSET: -8, GL.MAX_PROGRAM_TEXEL_OFFSET: 7,
    GL.MAX_VERTEX_UNIFORM_COMPONENTS: 1024, GL.MAX_GEOMETRY_UNIFORM_COMPONENTS: 1024,
    GL.MAX_FRAGMENT_UNIFORM_COMPONENTS: 1024,
    GL.MAX_VERTEX_UNIFORM_BLOCKS: 12, GL.MAX_GEOMETRY_UNIFORM_BLOCKS: 12, GL.MAX_FRAGMENT_UNIFORM_BLOCKS: 12,
    GL.MAX_COMBINED_UNIFORM_BLOCKS: 36, GL.MAX_UNIFORM_BUFFER_BINDINGS: 36, GL.MAX_UNIFORM_BLOCK_SIZE: 16384,
    GL.UNIFORM_BUFFER_OFFSET_ALIGNMENT: 256,
    GL.MAX_VERTEX_TEXTURE_IMAGE_UNITS: 16, GL.MAX_GEOMETRY_TEXTURE_IMAGE_UNITS: 16, GL.MAX_TEXTURE_IMAGE_UNITS: 16,
    GL.MAX_COMBINED_TEXTURE_IMAGE_UNITS: 48,
    GL.MAX_VERTEX_OUTPUT_COMPONENTS: 64, GL.MAX_GEOMETRY_INPUT_COMPONENTS: 64, GL.MAX_GEOMETRY_OUTPUT_COMPONENTS: 128,
    GL.MAX_FRAGMENT_INPUT_COMPONENTS: 128, GL.MAX_GEOMETRY_OUTPUT_VERTICES: 256,
    GL.MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS: 1024,
    GL.MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS: 64, GL.MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS: 4,
    GL.NUM_EXTENSIONS: 0,
}  # fmt: skip
# The specification asks for points of size 1, and a viewport as large as the display. A program could draw neither
# wide points nor the tests' scenes with that, so these two are the least of any driver in use.
LARGEST_POINT, LARGEST_VIEWPORT = 64, 2048
_ANSWERS = {name: [value] for name, value in LIMITS.items()} | {
    GL.POINT_SIZE_RANGE: [1, LARGEST_POINT],
    GL.MAX_VIEWPORT_DIMS: [LARGEST_VIEWPORT] * 2,
}
_STAGES = {GL.VERTEX_SHADER: "VERTEX_", GL.GEOMETRY_SHADER: "GEOMETRY_", GL.FRAGMENT_SHADER: "FRAGMENT_"}
# Of ARB_separate_shader_objects and ARB_program_interface_query, with which llvmpipe tells what one stage uses.
_SEPARABLE, _UNIFORM, _INPUT, _OUTPUT, _COUNT = 0x8258, 0x92E1, 0x92E3, 0x92E4, 0x92F5
_TYPE_LENGTH_AND_BLOCK = (ctypes.c_uint * 3)(0x92FA, 0x92FB, 0x92FD)


@functools.cache
def _core_functions():
    with open("/usr/include/GL/glcorearb.h", encoding="utf-8") as header:
        return set(re.findall(r"APIENTRY (gl\w+)", header.read().partition("#endif /* GL_VERSION_3_3 */")[0]))


def _components(kind):
    """0 for a sampler."""
    name = token_name(kind)
    if found := re.search(r"(VEC|MAT)(\d)(?:x(\d))?", name):
        return int(found[2]) * (int(found[3] or found[2]) if found[1] == "MAT" else 1)
    return int("SAMPLER" not in name)


class _Restriction:
    """Its methods stand in for the driver's functions of the same names, which only Python calls."""

    def __init__(self, address_of):
        self.real_address_of, self.refusals = address_of, {}
        self.checks = ctypes.CDLL(os.environ["MINIMUM_CHECKS"])
        self.checks.stand_in.restype = ctypes.c_void_p
        for name in ctypes.c_char_p.in_dll(self.checks, "queries").value.split():
            self.checks.stand_in(name, ctypes.c_void_p(address_of(name.decode())))

    def check_function(self, name):
        if name.startswith("gl") and name not in _core_functions():
            self.checks.breach(b"%s is no function of OpenGL 3.3's core profile", name.encode())

    def address_of(self, name):
        return self.checks.stand_in(name.encode(), ctypes.c_void_p(self.real_address_of(name)))

    def real(self, name):
        return prototype(name).function_type(self.real_address_of(name))

    def later(self, name, *arguments):
        ctypes.CFUNCTYPE(None)(self.real_address_of(name))(*arguments)

    def ask(self, name, *arguments):
        value = ctypes.c_int()
        self.later(name, *arguments, ctypes.byref(value))
        return value.value

    def _get(self, function, name, values):
        self.real(function)(name, values)
        for at, value in enumerate(_ANSWERS.get(name, ())):
            values[at] = value

    def glGetIntegerv(self, name, values):
        self._get("glGetIntegerv", name, values)

    def glGetFloatv(self, name, values):
        self._get("glGetFloatv", name, values)

    def glShaderSource(self, shader, count, strings, lengths):
        text = re.sub(rb"(#extension \w+)", rb"\1_is_absent", strings._obj.value)
        text = text.replace(
            b"placePoint(EXACT", b"gl_PointSize = min(gl_PointSize, %d); placePoint(EXACT" % LARGEST_POINT
        )
        self.real("glShaderSource")(shader, count, ctypes.byref(ctypes.c_char_p(text)), lengths)

    def glLinkProgram(self, program):
        self.real("glLinkProgram")(program)
        needs = self._needs(program) if self.ask("glGetProgramiv", program, GL.LINK_STATUS) else ()
        over = (f"error: needs {need} of {token_name(name)}\n" for name, need in needs if need > LIMITS[name])
        self.refusals[program] = "".join(over).encode()

    def glGetProgramiv(self, program, name, value):
        self.real("glGetProgramiv")(program, name, value)
        if (refusal := self.refusals.get(program)) and name in (GL.LINK_STATUS, GL.INFO_LOG_LENGTH):
            value._obj.value = 0 if name == GL.LINK_STATUS else len(refusal) + 1

    def glGetProgramInfoLog(self, program, size, length, text):
        self.real("glGetProgramInfoLog")(program, size, length, text)
        text.value = self.refusals.get(program) or text.value

    def _variables(self, program, interface):
        """The name, type and length of each that is in no uniform block."""
        name, values = ctypes.create_string_buffer(256), (ctypes.c_int * 3)(0, 0, -1)
        for index in range(self.ask("glGetProgramInterfaceiv", program, interface, _COUNT)):
            count = 3 if interface == _UNIFORM else 2
            self.later("glGetProgramResourceName", program, interface, index, len(name), None, name)
            self.later(
                "glGetProgramResourceiv", program, interface, index, count, _TYPE_LENGTH_AND_BLOCK, 3, None, values
            )
            if values[2] < 0:
                yield name.value, values[0], values[1]

    def _stage_alone(self, shaders):
        """What one stage uses, which a whole program does not tell."""
        program, used = self.real("glCreateProgram")(), collections.Counter()
        self.later("glProgramParameteri", program, _SEPARABLE, 1)
        for shader in shaders:
            self.later("glAttachShader", program, shader)
        self.later("glLinkProgram", program)
        assert self.ask("glGetProgramiv", program, GL.LINK_STATUS)
        for interface in _UNIFORM, _INPUT, _OUTPUT:
            for name, kind, length in self._variables(program, interface):
                if interface != _INPUT and name.startswith(b"gl_"):
                    used[interface, "built in"] += length * _components(kind)
                elif not name.startswith(b"gl_"):
                    used[interface] += length * _components(kind)
                    used["samplers"] += length * (not _components(kind))
        used["blocks"] = self.ask("glGetProgramiv", program, GL.ACTIVE_UNIFORM_BLOCKS)
        self.later("glDeleteProgram", program)
        return used

    def _needs(self, program):
        """Each limit, with how much of it the program takes."""
        shaders, stages = (ctypes.c_uint * self.ask("glGetProgramiv", program, GL.ATTACHED_SHADERS))(), {}
        self.later("glGetAttachedShaders", program, len(shaders), None, shaders)
        for stage, word in _STAGES.items():
            if own := [each for each in shaders if self.ask("glGetShaderiv", each, GL.SHADER_TYPE) == stage]:
                used = stages[stage] = self._stage_alone(own)
                yield getattr(GL, f"MAX_{word}UNIFORM_COMPONENTS"), used[_UNIFORM]
                yield getattr(GL, f"MAX_{word}UNIFORM_BLOCKS"), used["blocks"]
                yield getattr(GL, f"MAX_{word.replace('FRAGMENT_', '')}TEXTURE_IMAGE_UNITS"), used["samplers"]
        vertex, geometry, fragment = (stages.get(stage, collections.Counter()) for stage in _STAGES)
        # An output that the next stage does not declare costs nothing.
        passed = min(vertex[_OUTPUT], (geometry or fragment)[_INPUT]) + vertex[_OUTPUT, "built in"]
        yield GL.MAX_VERTEX_OUTPUT_COMPONENTS, passed
        yield GL.MAX_FRAGMENT_INPUT_COMPONENTS, fragment[_INPUT]
        if geometry:
            vertices = self.ask("glGetProgramiv", program, GL.GEOMETRY_VERTICES_OUT)
            written = geometry[_OUTPUT] + geometry[_OUTPUT, "built in"]
            yield GL.MAX_GEOMETRY_OUTPUT_VERTICES, vertices
            yield GL.MAX_GEOMETRY_OUTPUT_COMPONENTS, written
            yield GL.MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS, vertices * written
        yield GL.MAX_COMBINED_UNIFORM_BLOCKS, sum(used["blocks"] for used in stages.values())
        for index in range(self.ask("glGetProgramiv", program, GL.ACTIVE_UNIFORM_BLOCKS)):
            size = self.ask("glGetActiveUniformBlockiv", program, index, GL.UNIFORM_BLOCK_DATA_SIZE)
            yield GL.MAX_UNIFORM_BLOCK_SIZE, size
        yield from self._captured(program)

    def _captured(self, program):
        sizes, length, kind = [], ctypes.c_int(), ctypes.c_uint()
        for index in range(self.ask("glGetProgramiv", program, GL.TRANSFORM_FEEDBACK_VARYINGS)):
            self.later(
                "glGetTransformFeedbackVarying", program, index, 0, None, *map(ctypes.byref, (length, kind)), None
            )
            sizes.append(length.value * _components(kind.value))
        if self.ask("glGetProgramiv", program, GL.TRANSFORM_FEEDBACK_BUFFER_MODE) == GL.INTERLEAVED_ATTRIBS:
            yield GL.MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS, sum(sizes)
        else:
            yield GL.MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS, max(sizes, default=0)


def restrict(driver_class, set_attribute):
    if hasattr(driver_class, "restriction"):
        return
    initialize, loader, function = driver_class.__init__, driver_class.loader, driver_class.__getattr__
    for name in REQUIRED_FUNCTIONS:
        assert name in _core_functions(), f"the core calls {name}"

    def initialize_restricted(self, address_of):
        self.restriction = restriction = _Restriction(address_of)
        vars(self).update({name: getattr(restriction, name) for name in dir(restriction) if name.startswith("gl")})
        initialize(self, restriction.address_of)

    def checked_function(self, name):
        self.restriction.check_function(name)
        return function(self, name)

    def unrestricted_loader(self):
        made = loader(self)
        made._address_of = self.restriction.real_address_of
        return made

    set_attribute(driver_class, "__init__", initialize_restricted)
    set_attribute(driver_class, "loader", unrestricted_loader)
    set_attribute(driver_class, "restriction", None)
    set_attribute(driver_class, "__getattr__", checked_function)
