"""What the layer can do without, and the variable that turns each off. Users bisect a driver's fault with it."""

import os
from typing import NamedTuple

VARIABLE = "LEGACYARRAYS_DISABLE"
EVERYTHING = "all"


class Switch(NamedTuple):
    purpose: str
    needs: tuple[str, ...] = ()  # extensions of the driver's, without which it is off anyway
    is_feature: bool = False  # programs can tell that it is off; the others change only the speed


SWITCHES = {
    "batching": Switch("Work waits in a queue until the end of the frame"),
    "merging": Switch("Neighbouring draws become one call on the driver"),
    "instancing": Switch("Merged draws of one mesh become instances"),
    "vertex_numbers": Switch("Merged streamed draws find their matrices by a number in each vertex"),
    "multi_draw": Switch("Merged draws of different ranges become one glMultiDraw call"),
    "draw_numbers": Switch(
        "The parts of that call find their matrices by gl_DrawIDARB",
        ("GL_ARB_shader_draw_parameters", "GL_ARB_multi_draw_indirect"),
    ),
    "cache": Switch("Static arrays, display lists and converted indices stay on the GPU"),
    "welding": Switch("Equal vertices of a display list are cached once"),
    "atlas": Switch("The small images of glBitmap stay in one texture"),
    "direct_texels": Switch("New texels for an existing image bypass the layer's pixel conversion"),
    "pacing": Switch("llvmpipe is told to flush between draws"),
    "anisotropy": Switch("Anisotropic filtering is offered", ("GL_EXT_texture_filter_anisotropic",), is_feature=True),
    "s3tc": Switch("S3TC textures are offered", ("GL_EXT_texture_compression_s3tc",), is_feature=True),
    "glsl_extensions": Switch("Translated shaders may use the driver's own GLSL extensions", is_feature=True),
}


def disabled() -> frozenset[str]:
    """The switches that the environment turns off. Raises ValueError for a name that is none."""
    names = set(os.environ.get(VARIABLE, "").lower().replace("-", "_").replace(",", " ").split())
    if unknown := sorted(names - {EVERYTHING, *SWITCHES}):
        choices = ", ".join([*SWITCHES, EVERYTHING])
        raise ValueError(f"{VARIABLE} has the unknown name {unknown[0]!r}. It takes a list of these: {choices}")
    if os.environ.get("LEGACYARRAYS_BATCHING") == "0":
        names.add("batching")
    return frozenset(SWITCHES if EVERYTHING in names else names)
