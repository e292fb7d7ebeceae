"""The built-in uniforms, as the list of a program's active uniforms shows them."""

from collections.abc import Iterator

from legacyarrays.glsl import names
from legacyarrays.spec.registry import GL

Entry = tuple[str, int, int]  # a name, a length and a type
_LENGTH = 8  # of every array


def _members(vec4s: str, floats: str = "") -> dict[str, int]:
    return dict.fromkeys(vec4s.split(), GL.FLOAT_VEC4) | dict.fromkeys(floats.split(), GL.FLOAT)


_STRUCTS = {
    "gl_DepthRange": _members("", "near far diff"),
    "gl_Fog": _members("color", "density start end scale"),
    "gl_LightModel": _members("ambient"),
    "gl_LightSource": {"spotDirection": GL.FLOAT_VEC3}
    | _members(
        "ambient diffuse specular position halfVector",
        "spotExponent spotCutoff spotCosCutoff constantAttenuation linearAttenuation quadraticAttenuation",
    ),
    "gl_Point": _members(
        "",
        "size sizeMin sizeMax fadeThresholdSize distanceConstantAttenuation distanceLinearAttenuation "
        "distanceQuadraticAttenuation",
    ),
} | {
    f"gl_{side}{name}": members
    for side in ("Front", "Back")
    for name, members in (
        ("Material", _members("emission ambient diffuse specular", "shininess")),
        ("LightModelProduct", _members("sceneColor")),
        ("LightProduct", _members("ambient diffuse specular")),
    )
}
_OTHERS = {
    name: GL.FLOAT_MAT4 if "Matrix" in name else GL.FLOAT_VEC4
    for block in names.BLOCKS.values()
    for name in block - _STRUCTS.keys()
} | {"gl_NormalMatrix": GL.FLOAT_MAT3, "gl_NormalScale": GL.FLOAT}
_ARRAYS = names.BLOCKS["UNITS"] | {"gl_ClipPlane", "gl_LightSource", "gl_FrontLightProduct", "gl_BackLightProduct"}


def entries(name: str, index: int | None, member: str) -> Iterator[Entry]:
    """Those that one use of a built-in name makes active. It may have a constant index, and may choose a member."""
    if name in _OTHERS:
        yield (f"{name}[0]", _LENGTH, _OTHERS[name]) if name in _ARRAYS else (name, 1, _OTHERS[name])
    elif name in _STRUCTS:
        indices = range(_LENGTH) if index is None else [index]
        for struct in [f"{name}[{each}]" for each in indices] if name in _ARRAYS else [name]:
            yield from ((f"{struct}.{each}", 1, kind) for each, kind in _STRUCTS[name].items() if member in ("", each))
