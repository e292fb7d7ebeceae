"""Textures. A swatch has one coordinate all over, which lies in the middle of a texel unless filtering is the point."""

import numpy as np

from legacyarrays.check.scenes.pieces import *
from legacyarrays.check.scenes.sheet import Scene, Sheet
from legacyarrays.gl import *

# GPUs have 8 bits or so for the weights of a filter, and may round the result to 8 bits too.
_FILTERED = 6


def _environment(settings: dict[int, int]) -> None:
    for name, value in settings.items():
        glTexEnvi(GL_TEXTURE_ENV, name, value)


@Scene
def texture_environments(sheet: Sheet) -> None:
    texel, alpha, color, constant = floats(1, 0.6, 0.2), 0.4, floats(0.2, 0.4, 0.6), floats(0, 1, 1)
    texture([(*texel, alpha)])
    glColor3fv(color)
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (*constant, 0.75))
    for what, mode, expected in (
        ("GL_MODULATE", GL_MODULATE, color * texel),
        ("GL_REPLACE", GL_REPLACE, texel),
        ("GL_DECAL", GL_DECAL, color * (1 - alpha) + texel * alpha),
        ("GL_BLEND", GL_BLEND, color * (1 - texel) + constant * texel),
        ("GL_ADD", GL_ADD, color + texel),
    ):
        _environment({GL_TEXTURE_ENV_MODE: mode})
        sheet.swatch(what, expected.clip(0, 1).tolist())
    for what, function, expected in (
        ("GL_INTERPOLATE", GL_INTERPOLATE, texel * 0.75 + color * 0.25),
        ("GL_SUBTRACT", GL_SUBTRACT, texel - color),
        ("GL_DOT3_RGB", GL_DOT3_RGB, np.full(3, 4 * (texel - 0.5) @ (0.5 - color))),
    ):
        second = GL_ONE_MINUS_SRC_COLOR if function == GL_DOT3_RGB else GL_SRC_COLOR
        _environment({GL_TEXTURE_ENV_MODE: GL_COMBINE, GL_COMBINE_RGB: function, GL_OPERAND1_RGB: second})
        sheet.swatch(what, expected.clip(0, 1).tolist())


@Scene
def eight_texture_units(sheet: Sheet) -> None:
    glColor3fv(BLACK)
    for unit in range(8):
        glActiveTexture(GL_TEXTURE0 + unit)
        texture([BLUE, (30 / 255, 5 * unit / 255, 0)])
        _environment({GL_TEXTURE_ENV_MODE: GL_ADD})
        glMultiTexCoord2f(GL_TEXTURE0 + unit, 0.75, 0.5)
    sheet.swatch("the sum of eight textures", (240 / 255, 140 / 255, 0))


@Scene
def texture_targets(sheet: Sheet) -> None:
    """Each target that is enabled outranks those before it."""
    new_texture(GL_TEXTURE_1D)
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB8, 2, 0, GL_RGB, GL_FLOAT, floats(BLUE, RED))
    glEnable(GL_TEXTURE_1D)
    glTexCoord3f(0.75, 0.25, 0.75)
    sheet.swatch("1D", RED)
    texture([BLUE, BLUE, GREEN], [BLUE, BLUE, BLUE])
    sheet.swatch("2D, three texels wide", GREEN)

    new_texture(GL_TEXTURE_RECTANGLE)
    image([BLUE, YELLOW, BLUE], target=GL_TEXTURE_RECTANGLE)
    glEnable(GL_TEXTURE_RECTANGLE)
    glTexCoord2f(1.5, 0.5)
    sheet.swatch("a rectangle", YELLOW)

    new_texture(GL_TEXTURE_3D)
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB8, 1, 1, 2, 0, GL_RGB, GL_FLOAT, floats(BLUE, CYAN))
    glEnable(GL_TEXTURE_3D)
    glTexCoord3f(0.5, 0.5, 0.75)
    sheet.swatch("3D", CYAN)

    new_texture(GL_TEXTURE_CUBE_MAP)
    glEnable(GL_TEXTURE_CUBE_MAP)
    faces = RED, CYAN, GREEN, MAGENTA, BLUE, YELLOW
    for number, color in enumerate(faces):
        image([color], target=GL_TEXTURE_CUBE_MAP_POSITIVE_X + number)
    for number, color in enumerate(faces):
        glTexCoord3fv(np.roll(floats((-1) ** number, 0, 0), number // 2))
        sheet.swatch(f"face {number} of a cube map", color)


@Scene
def texture_formats(sheet: Sheet) -> None:
    """Blending onto black shows the alpha."""
    glEnable(GL_BLEND)
    glBlendFunc(GL_SRC_ALPHA, GL_ZERO)
    for what, internal, color, alpha in (
        ("GL_LUMINANCE8", GL_LUMINANCE8, (0.8, 0.8, 0.8), 1),
        ("GL_ALPHA8", GL_ALPHA8, WHITE, 0.6),
        ("GL_LUMINANCE8_ALPHA8", GL_LUMINANCE8_ALPHA8, (0.8, 0.8, 0.8), 0.6),
        ("GL_INTENSITY8", GL_INTENSITY8, (0.8, 0.8, 0.8), 0.8),
        ("GL_RGB8", GL_RGB8, (0.8, 0.4, 0.2), 1),
        ("GL_RGBA4", GL_RGBA4, (0.8, 0.4, 0.2), 0.6),
        ("GL_RGBA16F", GL_RGBA16F, (0.8, 0.4, 0.2), 0.6),
        ("GL_RG8", GL_RG8, (0.8, 0.4, 0), 1),
        ("GL_SRGB8", GL_SRGB8, (0.604, 0.133, 0.033), 1),
    ):
        texture([(0.8, 0.4, 0.2, 0.6)], internal=internal)
        sheet.swatch(what, [each * alpha for each in color], 3)
    if b"GL_EXT_texture_compression_s3tc" in glGetString(GL_EXTENSIONS):
        new_texture()
        magenta_block = np.array([0x1F, 0xF8, 0, 0, 0, 0, 0, 0], np.uint8)
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 4, 4, 0, magenta_block)
        sheet.swatch("S3TC", MAGENTA)


@Scene
def texture_wrapping(sheet: Sheet) -> None:
    new_texture(filtering=GL_LINEAR)
    image([RED, GREEN], [RED, GREEN])
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (0, 0, 1, 1))
    glEnable(GL_TEXTURE_2D)
    for what, mode, s, color in (
        ("between two texels", GL_REPEAT, 0.375, (0.75, 0.25, 0)),
        ("GL_REPEAT", GL_REPEAT, 1.25, RED),
        ("GL_MIRRORED_REPEAT", GL_MIRRORED_REPEAT, 1.75, RED),
        ("GL_CLAMP_TO_EDGE", GL_CLAMP_TO_EDGE, 2.25, GREEN),
        ("GL_CLAMP_TO_BORDER", GL_CLAMP_TO_BORDER, 2.25, BLUE),
        ("GL_CLAMP is half texel and half border", GL_CLAMP, 2.25, (0, 0.5, 0.5)),
    ):
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, mode)
        glTexCoord2f(s, 0.5)
        sheet.swatch(what, color, _FILTERED)


@Scene
def texture_borders(sheet: Sheet) -> None:
    new_texture(filtering=GL_LINEAR)
    image(*[[BLUE, RED, RED, GREEN]] * 4, border=1)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP)
    glEnable(GL_TEXTURE_2D)
    for what, s, color in (
        ("inside", 0.5, RED),
        ("the left border", -1, (0.5, 0, 0.5)),
        ("the right border", 2, (0.5, 0.5, 0)),
    ):
        glTexCoord2f(s, 0.5)
        sheet.swatch(what, color, _FILTERED)


@Scene
def mipmaps(sheet: Sheet) -> None:
    """Only s varies, since a driver may estimate the level differently where both coordinates do."""
    new_texture()
    for level, color in enumerate((RED, GREEN, BLUE, YELLOW)):
        image(*[[color] * (8 >> level)] * (8 >> level), level=level)
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST)
    enable(GL_TEXTURE_2D, GL_TEXTURE_GEN_S)
    for texels, color in (1, RED), (4, BLUE), (2, GREEN):
        glTexGenfv(GL_S, GL_EYE_PLANE, (texels / 8, 0, 0, 0))
        sheet.swatch(f"{texels} texels to a pixel", color)
    glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, 2)
    sheet.swatch("the unit's bias", YELLOW)
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, 1)
    image(*[[RED, BLUE] * 4] * 8)
    sheet.swatch("a generated level", (0.5, 0, 0.5), _FILTERED)
    if b"GL_EXT_texture_filter_anisotropic" in glGetString(GL_EXTENSIONS):
        # The extension leaves the filter open, so every level has the same colour.
        image(*[[ORANGE] * 8] * 8)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR)
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 2)
        glTexGenfv(GL_T, GL_EYE_PLANE, (0, 1 / 32, 0, 0))
        glEnable(GL_TEXTURE_GEN_T)
        sheet.swatch("anisotropic filtering", ORANGE, _FILTERED)


@Scene
def texture_coordinates(sheet: Sheet) -> None:
    texture([RED, GREEN], [BLUE, YELLOW])
    glTexCoord4f(3, 1, 0, 4)
    sheet.swatch("a projective coordinate", GREEN)
    glTexCoord2f(0, 0)
    enable(GL_TEXTURE_GEN_S, GL_TEXTURE_GEN_T)
    for name in GL_S, GL_T:
        glTexGeni(name, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP)
    glNormal3f(0.25, 0.75, 0.61)
    sheet.swatch("GL_NORMAL_MAP", BLUE)
    # Seen from far along the z axis, a sphere map's coordinates are about (n + 1) / 2.
    for name in GL_S, GL_T:
        glTexGeni(name, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP)
    glNormal3f(0.5, 0.5, 0.707)
    sheet.cell("GL_SPHERE_MAP", YELLOW)
    far_block(GL_QUADS, *corners())


@Scene
def depth_textures(sheet: Sheet) -> None:
    new_texture()
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT, floats(0.6))
    glEnable(GL_TEXTURE_2D)
    sheet.swatch("depth as luminance", (0.6, 0.6, 0.6))
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
    for what, r, color in ("in front of the shadow map", 0.5, WHITE), ("behind the shadow map", 0.7, BLACK):
        glTexCoord3f(0.5, 0.5, r)
        sheet.swatch(what, color)
