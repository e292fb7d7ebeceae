"""Values that a parameter often has, where chance would seldom find one that is taken."""

import re
from functools import cache

from legacyarrays.gl import *
from robustness import sources

BUFFER_TARGETS = (
    GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_PIXEL_PACK_BUFFER, GL_PIXEL_UNPACK_BUFFER, GL_UNIFORM_BUFFER,
    GL_TRANSFORM_FEEDBACK_BUFFER, GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, GL_TEXTURE_BUFFER,
)  # fmt: skip
INDEXED_TARGETS = (GL_UNIFORM_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER)
QUERY_TARGETS = (
    GL_SAMPLES_PASSED, GL_ANY_SAMPLES_PASSED, GL_PRIMITIVES_GENERATED, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
    GL_TIME_ELAPSED,
)  # fmt: skip
TEXTURE_TARGETS = (
    GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_RECTANGLE, GL_TEXTURE_1D_ARRAY,
    GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BUFFER, GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_2D_MULTISAMPLE_ARRAY,
)  # fmt: skip
ASSEMBLY_TARGETS = (GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB)
PACKED = (GL_INT_2_10_10_10_REV, GL_UNSIGNED_INT_2_10_10_10_REV)
MODES = range(GL_TRIANGLE_STRIP_ADJACENCY + 1)
# An internal format, with a format and a type of pixels that it takes.
CODINGS = (
    (GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE), (GL_RGBA32I, GL_RGBA_INTEGER, GL_INT), (GL_RG16F, GL_RG, GL_HALF_FLOAT),
    (GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE), (GL_RGBA8_SNORM, GL_RGBA, GL_BYTE), (GL_RGBA32F, GL_BGRA, GL_FLOAT),
    (GL_SRGB8_ALPHA8, GL_RGB, GL_FLOAT), (GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT),
    (GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV), (GL_ALPHA8, GL_ALPHA, GL_SHORT),
    (GL_RGB10_A2UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT_2_10_10_10_REV), (GL_RGB9_E5, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV),
    (GL_R11F_G11F_B10F, GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV), (GL_COMPRESSED_RED_RGTC1, GL_RED, GL_UNSIGNED_BYTE),
    (GL_LUMINANCE8_ALPHA8, GL_LUMINANCE, GL_FLOAT), (GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8),
)  # fmt: skip
INTERNAL_FORMATS, PIXEL_FORMATS, PIXEL_TYPES = zip(*CODINGS, strict=True)
SAMPLING = (
    (GL_TEXTURE_MIN_FILTER, GL_NEAREST), (GL_TEXTURE_MIN_FILTER, GL_LINEAR), (GL_TEXTURE_WRAP_S, GL_CLAMP),
    (GL_TEXTURE_MAG_FILTER, GL_NEAREST), (GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE),
    (GL_TEXTURE_MAX_ANISOTROPY, 4), (GL_TEXTURE_LOD_BIAS, 2), (GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER),
)  # fmt: skip
SWITCHES = (
    GL_RASTERIZER_DISCARD, GL_DEPTH_CLAMP, GL_PRIMITIVE_RESTART, GL_FRAMEBUFFER_SRGB, GL_SAMPLE_MASK, GL_BLEND,
    GL_TEXTURE_CUBE_MAP_SEAMLESS, GL_PROGRAM_POINT_SIZE, GL_CLIP_DISTANCE7, GL_DEBUG_OUTPUT, *ASSEMBLY_TARGETS,
)  # fmt: skip
MAP_ACCESS = (1, 2, 3, 2 | 4, 2 | 8, 2 | 16, 2 | 16 | 32)

# A pattern for the command, one for the parameter, and the values. The first row that fits is taken.
_ROWS = (
    (r".*P\dui", "type", PACKED),
    (r"MultiTexCoord|ActiveTexture", "texture|target", range(GL_TEXTURE0, GL_TEXTURE9)),
    (r"(Multi)?Draw.*(Arrays|Element)|Begin$", "mode", MODES),
    (r".*Draw.*Elements", "type", (GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_UNSIGNED_INT)),
    (r".*Pointer", "type", (GL_FLOAT, GL_HALF_FLOAT, GL_UNSIGNED_BYTE, GL_SHORT, GL_INT, *PACKED)),
    (r".*Pointer", "size", (2, 3, 4, 4, GL_BGRA)),
    (r"BindBuffer(Base|Range|Offset)", "target", INDEXED_TARGETS),
    (r"BindBuffer(Range|Offset)|.*BufferRange|CopyBuffer", ".*[oO]ffset", (0, 0, 0, 4, 256)),
    (r"TexBuffer", "target", (GL_TEXTURE_BUFFER,)),
    (r"(?!Clear|.*Object|Draw|Read).*Buffer", "(read|write)?[tT]arget", BUFFER_TARGETS),
    (r"MapBufferRange", "access", MAP_ACCESS),
    (r"Get\w+(i_v|Indexedv)", "target", (GL_COLOR_WRITEMASK, GL_SAMPLE_MASK_VALUE, *range(0x8A28, 0x8A2B), 0x8C84)),
    (r"(Is)?(En|Dis)abled?(i|Indexed)", "target", (GL_BLEND,)),
    (r"(Is)?(En|Dis)abled?$", "cap", SWITCHES),
    (r"ClearBuffer", "buffer", (GL_COLOR, GL_DEPTH, GL_STENCIL, GL_DEPTH_STENCIL)),
    (r"ClearBuffer|SampleMask", "drawbuffer|maskNumber", (0, 0, 1)),
    (r"QueryCounter", "target", (GL_TIMESTAMP,)),
    (r".*Query", "target", QUERY_TARGETS),
    (r"BeginConditional", "mode", range(GL_QUERY_WAIT, GL_QUERY_BY_REGION_NO_WAIT + 1)),
    (r"BeginTransform", "primitiveMode", (GL_POINTS, GL_LINES, GL_TRIANGLES)),
    (r".*Sampler", "pname", (GL_TEXTURE_BORDER_COLOR, *(name for name, _ in SAMPLING))),
    (r".*Program", "target", ASSEMBLY_TARGETS),
    (r"ProgramString", "format", (GL_PROGRAM_FORMAT_ASCII_ARB,)),
    (r"ProgramString", "string", sources.VERTEX_ASSEMBLY + sources.FRAGMENT_ASSEMBLY),
    (r"TexImage\dDMultisample", "target", TEXTURE_TARGETS[-2:]),
    (r"TexImage\dDMultisample", "samples", (1, 4)),
    (r"TexStorage", "levels", (1, 1, 2)),
    (r".*Tex(ture|Parameter|Level|Storage|(Sub)?Image)(?!.*Frame)|GenerateMipmap", "textarget", TEXTURE_TARGETS),
    (r"(?!Frame).*Tex(ture|Parameter|Level|Storage|(Sub)?Image)|GenerateMipmap", "target", TEXTURE_TARGETS),
    (r"", "internal[fF]ormat", INTERNAL_FORMATS),
    (r".*(Image|Pixels)", "format", PIXEL_FORMATS),
    (r".*(Image|Pixels)", "type", PIXEL_TYPES),
    (r".*Framebuffer", "attachment", (GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_DEPTH_STENCIL_ATTACHMENT)),
    (r"(Get)?Uniform", "location", range(8)),
    (r"Uniform", "count", (1,)),
    (r".*Sync", "flags", (0,)),
    (r"WaitSync", "timeout", (GL_TIMEOUT_IGNORED,)),
    (r".*(Debug|Label)", "length", (-1, 1)),
)


@cache
def values(command, parameter):
    return next((row[2] for row in _ROWS if re.match(row[0], command[2:]) and re.fullmatch(row[1], parameter)), ())
