"""Lookups that depend on a texture's legacy format."""

import numpy as np
import pytest

from legacyarrays.gl import *
from support.programs import square, use

DEPTHS = np.random.default_rng(3).uniform(0, 1, (4, 4)).astype(np.float32)


def depth_modes(first, second):
    program = use(
        None,
        """struct Light { sampler2DShadow map; }; uniform sampler2DShadow near; uniform Light lights[1];
        vec4 through(sampler2DShadow any) { return shadow2DProj(any, vec4(gl_TexCoord[0].ts, 0.5, 1)); }
        void main() { vec3 at = vec3(gl_TexCoord[0].st, 0.5);
            gl_FragColor = 0.5 * shadow2D(near, at) + 0.3 * shadow2D(lights[0].map, at).abgr
                + 0.2 * through(near); }""",
    )
    for unit, (name, mode) in enumerate([("near", first), ("lights[0].map", second)]):
        glUniform1i(glGetUniformLocation(program, name), unit)
        glActiveTexture(GL_TEXTURE0 + unit)
        glBindTexture(GL_TEXTURE_2D, glGenTextures(1))
        glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 4, 4, 0, GL_DEPTH_COMPONENT, GL_FLOAT, np.roll(DEPTHS, unit))
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE)
        square(0, 16)
        glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, mode)
    square(16, 64)


@pytest.mark.parametrize("modes", [(GL_INTENSITY, GL_ALPHA), (GL_ALPHA, GL_RED), (GL_RED, GL_LUMINANCE)])
def test_shadow_functions_follow_the_depth_texture_mode(mesa, modes):
    mesa.assert_same(depth_modes, *modes)


def test_a_shadow_sampler_is_active_whichever_channel_is_read(context):
    program = use(None, "uniform sampler2DShadow s; void main() { gl_FragColor = shadow2D(s, vec3(0)).aaaa; }")
    assert glGetUniformLocation(program, "s") == 0


def buffer_texture(internal_format):
    glBindBuffer(GL_TEXTURE_BUFFER, store := glGenBuffers(1))
    glBufferData(GL_TEXTURE_BUFFER, np.arange(256, dtype=np.uint8), GL_STATIC_DRAW)
    glBindTexture(GL_TEXTURE_BUFFER, glGenTextures(1))
    glTexBuffer(GL_TEXTURE_BUFFER, internal_format, store)
    use(
        None,
        """#version 150 compatibility
        uniform samplerBuffer texels; void main() { gl_FragColor = texelFetch(texels, int(gl_FragCoord.x)).argb; }""",
    )
    square()


@pytest.mark.parametrize("internal_format", [GL_RGBA8, GL_ALPHA8, GL_LUMINANCE8, GL_INTENSITY8, GL_LUMINANCE8_ALPHA8])
def test_buffer_textures_have_the_legacy_formats(mesa, internal_format):
    mesa.assert_same(buffer_texture, internal_format)
