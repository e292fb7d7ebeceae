"""The scenes, one file a subject. Each draws in a new context, and says beside each draw what must come of it.

What a scene expects must hold on any conformant driver. So probes lie well inside shapes, a count of a line's pixels
leaves room for one at each end, and filtered texels and converted signed numbers get a wider tolerance.
"""

from legacyarrays.check.scenes import (
    arrays,
    assembly,
    framebuffers,
    lighting,
    lines,
    merging,
    pixels,
    polygons,
    queries,
    shaders,
    sharing,
    textures,
)
from legacyarrays.check.scenes.sheet import Scene

_SUBJECTS = (
    polygons, lines, merging, arrays, lighting, textures, shaders, assembly, framebuffers, pixels, queries, sharing,
)  # fmt: skip
SCENES = {each.name: each for subject in _SUBJECTS for each in vars(subject).values() if isinstance(each, Scene)}
