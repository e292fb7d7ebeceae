"""What a program can bind: attributes, OpenGL's state, parameters, constants and results.

The tables go from a binding's path, with its indices left out, to GLSL. There {n} is the index, or 0 if the path has
none, and {row} is the row of a matrix.
"""

from collections.abc import Iterator, Sequence
from functools import cache

from legacyarrays.assembly.instructions import DRAW_BUFFERS, LARGEST_FLOAT, WHOLE_CENTERS
from legacyarrays.assembly.program import Kind, Program, Register
from legacyarrays.assembly.scanner import Scanner
from legacyarrays.spec import limits
from legacyarrays.spec.patterns import expand

_FACES = {"{,.front}": "Front", ".back": "Back"}
_COLORS = ("ambient", "diffuse", "specular")
# A row of a matrix is a column of its transpose. These are the built-in name's ending, and the same as a call.
_ROWS = {
    "": ("Transpose", "transpose({})"),
    ".inverse": ("InverseTranspose", "transpose(inverse({}))"),
    ".transpose": ("", "{}"),
    ".invtrans": ("Inverse", "inverse({})"),
}


def _vector(owner: str, members: str) -> str:
    return f"vec4({', '.join(each if each.isdigit() else f'{owner}.{each}' for each in members.split())})"


def _lighting() -> Iterator[tuple[str, str]]:
    light = "gl_LightSource[{n}]"
    for part in (*_COLORS, "position"):
        yield f"state.light[].{part}", f"{light}.{part}"
    attenuation = "constantAttenuation linearAttenuation quadraticAttenuation spotExponent"
    yield "state.light[].attenuation", _vector(light, attenuation)
    yield "state.light[].spot.direction", _vector(light, "spotDirection spotCosCutoff")
    yield "state.light[].half", _vector(light, "halfVector.xyz 1")
    yield "state.lightmodel.ambient", "gl_LightModel.ambient"
    for face, side in _FACES.items():
        for part in (*_COLORS, "emission"):
            yield f"state.material{face}.{part}", f"gl_{side}Material.{part}"
        yield f"state.material{face}.shininess", _vector(f"gl_{side}Material", "shininess 0 0 1")
        yield f"state.lightmodel{face}.scenecolor", f"gl_{side}LightModelProduct.sceneColor"
        for part in _COLORS:
            yield f"state.lightprod[]{face}.{part}", f"gl_{side}LightProduct[{{n}}].{part}"


def _matrices(stage: str) -> Iterator[tuple[str, str]]:
    for modifier, (ending, call) in _ROWS.items():
        for name, matrix in {
            "modelview{,[]}": f"gl_ModelViewMatrix{ending}",
            "projection": f"gl_ProjectionMatrix{ending}",
            "mvp": f"gl_ModelViewProjectionMatrix{ending}",
            "texture{,[]}": f"gl_TextureMatrix{ending}[{{n}}]",
            "program[]": call.format(f"{stage}Matrices[{{n}}]"),
        }.items():
            yield f"state.matrix.{name}{modifier}{{,.row[]}}", f"{matrix}[{{row}}]"


_OF_VERTICES = {
    "vertex.position": "gl_Vertex",
    "vertex.normal": "vec4(gl_Normal, 1)",
    "vertex.color{,.primary}": "gl_Color",
    "vertex.color.secondary": "gl_SecondaryColor",
    "vertex.fogcoord": "vec4(gl_FogCoord, 0, 0, 1)",
    "vertex.texcoord{,[]}": "gl_MultiTexCoord{n}",
    "vertex.attrib[]": "attribute{n}",
    "state.clip[].plane": "gl_ClipPlane[{n}]",
    "state.point.size": _vector("gl_Point", "size sizeMin sizeMax fadeThresholdSize"),
    "state.point.attenuation": _vector(
        "gl_Point", "distanceConstantAttenuation distanceLinearAttenuation distanceQuadraticAttenuation 1"
    ),
    **{
        f"state.texgen{{,[]}}.{space}.{axis}": f"gl_{space.title()}Plane{axis.upper()}[{{n}}]"
        for space in ("eye", "object")
        for axis in "strq"
    },
    "result.position": "gl_Position = $",
    **{f"result.color{face}{{,.primary}}": f"gl_{side}Color = $" for face, side in _FACES.items()},
    **{f"result.color{face}.secondary": f"gl_{side}SecondaryColor = $" for face, side in _FACES.items()},
    "result.fogcoord": "gl_FogFragCoord = $.x",
    "result.pointsize": "gl_PointSize = $.x",
    "result.texcoord{,[]}": "gl_TexCoord[{n}] = $",
}
_OF_FRAGMENTS = {
    "fragment.color{,.primary}": "gl_Color",
    "fragment.color.secondary": "gl_SecondaryColor",
    "fragment.texcoord{,[]}": "gl_TexCoord[{n}]",
    "fragment.fogcoord": "vec4(gl_FogFragCoord, 0, 0, 1)",
    "fragment.position": "gl_FragCoord",
    "state.texenv{,[]}.color": "gl_TextureEnvColor[{n}]",
    "state.depth.range": _vector("gl_DepthRange", "near far diff 1"),
    "result.color": "gl_FragColor = $",
    "result.depth": "gl_FragDepth = $.z",
}
POSITION = Register(Kind.RESULT, _OF_VERTICES["result.position"])
DEPTH = Register(Kind.RESULT, _OF_FRAGMENTS["result.depth"])

_KINDS = {"vertex": Kind.ATTRIBUTE, "fragment": Kind.ATTRIBUTE, "result": Kind.RESULT}
# How many indices may follow each word.
_COUNTS = {
    **dict.fromkeys(("texcoord", "texgen", "texenv", "texture"), limits.TEXTURE_UNITS),
    **dict.fromkeys(("light", "lightprod"), limits.LIGHTS),
    **dict.fromkeys(("env", "local"), limits.PROGRAM_PARAMETERS),
    "attrib": limits.GENERIC_ATTRIBUTES,
    "clip": limits.CLIP_PLANES,
    "color": limits.DRAW_BUFFERS,
    "modelview": 1,
    "program": limits.PROGRAM_MATRICES,
    "row": 4,
}
_UNIFORMS = {"env": "Env", "local": "Local", "program": "Matrices"}
_TAKE_RANGES = ("env", "local", "row")
# The generic attribute that some drivers keep each conventional one in. No program may bind both.
_ATTRIBUTE_NUMBERS = {"normal": 2, "color": 3, "primary": 3, "secondary": 4, "fogcoord": 5, "texcoord": 8}
# vertex.attrib[0] is the position. Its GLSL differs from vertex.position's, so that binding both is caught too.
_GENERIC_POSITION = "vec4(gl_Vertex)"


@cache
def _table(stage: str, has_draw_buffers: bool, has_whole_centers: bool) -> dict[str, str]:
    """A path that is only the start of others has no GLSL."""
    patterns = dict(_OF_VERTICES if stage == "vertex" else _OF_FRAGMENTS)
    patterns.update([*_lighting(), *_matrices(stage)])
    patterns["state.fog.color"] = "gl_Fog.color"
    patterns["state.fog.params"] = _vector("gl_Fog", "density start end scale")
    patterns |= {f"program.{word}[]": f"{stage}{word.title()}[{{n}}]" for word in ("env", "local")}
    if has_draw_buffers:
        patterns["result.color"] = patterns["result.color[]"] = "gl_FragData[{n}] = $"
    if has_whole_centers:
        patterns["fragment.position"] = "gl_FragCoord - vec4(0.5, 0.5, 0, 0)"
    paths = {path: glsl for pattern, glsl in patterns.items() for path in expand(pattern)}
    return {path[:end]: "" for path in paths for end, letter in enumerate(path) if letter in ".["} | paths


def _indices(scanner: Scanner, word: str, takes_range: bool) -> range:
    what, highest = f"the index of {word}", _COUNTS[word] - 1
    first = last = scanner.integer(what, 0, highest)
    if takes_range and scanner.accept(".."):
        last = scanner.integer(f"the last index of {word}", first, highest)
    scanner.expect("]")
    return range(first, last + 1)


def _continuations(table: dict[str, str], path: str) -> str:
    words = (each.removeprefix(f"{path}.") for each in table if each.startswith(f"{path}."))
    return ", ".join(sorted(word for word in words if word.isalpha()))


def read_binding(scanner: Scanner, program: Program, in_array: bool = False) -> list[Register]:
    """Read a path such as state.light[0].half. Only in an array may it name more than one vector."""
    table = _table(program.stage, bool(program.options & DRAW_BUFFERS), WHOLE_CENTERS in program.options)
    start = scanner.take()
    path = word = start.text
    numbers, rows, uniform = range(1), range(4), ""
    while True:
        if scanner.next.text == "." and f"{path}.{scanner.second().text}" in table:
            scanner.take()
            word = scanner.take().text
            path += f".{word}"
        elif f"{path}[]" in table and scanner.accept("["):
            path += "[]"
            indices = _indices(scanner, word, in_array and word in _TAKE_RANGES)
            numbers, rows = (numbers, indices) if word == "row" else (indices, rows)
            uniform = program.stage + _UNIFORMS[word] if word in _UNIFORMS else uniform
        else:
            break
    if not (glsl := table[path]):
        if not (words := _continuations(table, path)):
            raise scanner.next.unexpected(f"an index after {path}")
        scanner.expect(".")
        raise scanner.next.unexpected(f"what a {program.stage} program has after {path} ({words})")
    if "{row}" not in glsl:
        rows = range(1)
    elif len(rows) > 1 and not in_array:
        raise scanner.next.unexpected("one row of the matrix, such as .row[0]")
    if start.text == "vertex":
        number = _ATTRIBUTE_NUMBERS.get(word, 0) + numbers[0]
        glsl = _GENERIC_POSITION if word == "attrib" and number == 0 else glsl.format(n=numbers[0])
        return [Register(Kind.ATTRIBUTE, glsl, number=number)]
    kind = _KINDS.get(start.text, Kind.STATE)
    return [Register(kind, glsl.format(n=n, row=row), uniform, n if uniform else 0) for n in numbers for row in rows]


def constant(values: Sequence[float]) -> Register:
    finite = (min(max(value, -LARGEST_FLOAT), LARGEST_FLOAT) for value in values)
    return Register(Kind.CONSTANT, f"vec4({', '.join(map(repr, finite))})")


def read_constant(scanner: Scanner) -> Register:
    if not scanner.accept("{"):
        return constant([scanner.number()] * 4)
    values = [scanner.number()]
    while len(values) < 4 and scanner.accept(","):
        values.append(scanner.number())
    scanner.expect("}")
    return constant([*values, *(0.0, 0.0, 0.0, 1.0)[len(values) :]])
