"""Compiles the files in shaders/, with a key's constants in front, and keeps the programs."""

import re
from collections import OrderedDict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import moderngl

from legacyarrays import resources
from legacyarrays.gpu import blocks, keys, placements, queue
from legacyarrays.gpu.driver import Stats
from legacyarrays.gpu.keys import ProgramKey
from legacyarrays.spec import limits
from legacyarrays.spec.registry import GL

BUDGET = 1024
SAMPLER_UNITS = {f"la_sampler{unit}": unit for unit in range(limits.TEXTURE_UNITS)} | {
    "la_pixels": queue.PIXELS_UNIT,
    "la_palette": queue.PALETTE_UNIT,
    "la_stipplePhases": queue.PHASES_UNIT,
    "la_vertexMaterials": queue.MATERIALS_UNIT,
}


@cache
def source(name: str) -> str:
    """A shader file, with its #include lines filled in."""
    with open(f"{resources.folder('shaders')}/{name}", encoding="utf-8") as file:
        text = file.read()
    return re.sub(r'^#include "(.+)"$', lambda found: source(found[1]), text, flags=re.MULTILINE)


def with_constants(name: str, constants: Mapping[str, object]) -> str:
    tokens = {f"ENUM_{token}": getattr(GL, token) for token in sorted(set(re.findall(r"ENUM_(\w+)", source(name))))}
    macros = (f"#define {k} {int(v) if isinstance(v, bool) else v}" for k, v in (tokens | dict(constants)).items())
    return "\n".join(["#version 330 core", *macros, source(name)])


@dataclass(eq=False)
class Program:
    name: int
    inputs: tuple[tuple[int, int], ...]  # the location and the slot of each attribute that it reads
    key: ProgramKey | None = None  # of a fixed-function program
    outlined: bool = False  # it takes triangles with their edges marked


class Programs:
    def __init__(self, work: queue.Queue, stats: Stats) -> None:
        self._queue, self._driver, self._stats = work, work.driver, stats
        self._programs: OrderedDict[Hashable, tuple[Program, moderngl.Program]] = OrderedDict()
        self.window_extent = min(*self._driver.integers(GL.MAX_VIEWPORT_DIMS, 2), 16384)
        # Whether a shader can tell the draws of one multi-draw call apart.
        self.numbers_draws = "GL_ARB_shader_draw_parameters" in self._driver.extensions

    def fixed(self, key: ProgramKey, instanced: bool = False, placed_color: bool = False) -> Program:
        """An `instanced` program draws many placements in one call, and may take its colour from each."""
        variant = key, instanced, placed_color
        found = self._programs.get(variant)
        if found:
            if len(self._programs) > BUDGET // 2:  # until then the order of use is not worth hashing the key again
                self._programs.move_to_end(variant)
            return found[0]
        constants = keys.constants(key) | {
            "la_PLACEMENT_COUNT": placements.PER_BLOCK if instanced else 1,
            "DRAW_NUMBERS": instanced and self.numbers_draws,
            "PLACED_COLOR": placed_color,
            "WINDOW_EXTENT": self.window_extent,
        }
        vertex = "rectangle.vert" if key.raster.pixel_source else "fixed.vert"
        files = [vertex, "fixed.frag", *["primitives.geom"] * key.raster.expanded]
        program = self._compile(variant, files, constants)
        program.key, program.outlined = key, key.raster.expanded and key.raster.corners == 3
        return program

    def screen(self, fragment_file: str) -> Program:
        """A program that covers the viewport."""
        if fragment_file not in self._programs:
            self._compile(fragment_file, ["screen.vert", fragment_file], {})
        self._programs.move_to_end(fragment_file)
        return self._programs[fragment_file][0]

    def _compile(self, key: Hashable, files: list[str], constants: Mapping[str, object]) -> Program:
        sources: list[Any] = [with_constants(name, constants) for name in files]
        linked = self._driver.modern.program(*sources)
        self.adopt(linked.glo)
        locations = [member.location for name in linked if isinstance(member := linked[name], moderngl.Attribute)]
        program = Program(linked.glo, tuple((each, each) for each in sorted(locations) if each >= 0))
        self._programs[key] = program, linked
        if len(self._programs) > BUDGET:
            self._queue.add(self._programs.popitem(last=False)[1][1].release)
        return program

    def adopt(self, program: int) -> None:
        """Connect a newly linked program to the layer's uniform blocks and texture units."""
        driver = self._driver
        self._stats.programs_compiled += 1
        for name in SAMPLER_UNITS:
            if driver.glGetUniformLocation(program, name.encode()) >= 0:
                self._set_sampler(program, name)
        for name, binding in blocks.BINDINGS.items():
            if (index := driver.glGetUniformBlockIndex(program, name.encode())) != GL.INVALID_INDEX:
                driver.glUniformBlockBinding(program, index, binding)

    def _set_sampler(self, program: int, name: str) -> None:
        driver = self._driver
        in_use = driver.integer(GL.CURRENT_PROGRAM)
        driver.glUseProgram(program)
        driver.glUniform1i(driver.glGetUniformLocation(program, name.encode()), SAMPLER_UNITS[name])
        driver.return_to_program(in_use)

    def release(self) -> None:
        while self._programs:
            self._queue.add(self._programs.popitem()[1][1].release)
