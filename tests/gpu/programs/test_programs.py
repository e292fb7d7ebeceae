"""Variants with the same code share one program on the driver, and those with other code do not."""

import re

from legacyarrays.gl import *
from legacyarrays.gpu.programs import linking
from support.oracle import on_layer
from support.programs import use
from support.scenes import GREEN, RED, block, color_at
from support.shell import PROGRAMS, Shell


def line(y):
    glBegin(GL_LINES)
    glVertex2f(0, y + 0.5)
    glVertex2f(64, y + 0.5)
    glEnd()


def test_thin_lines_and_triangles_share_a_program(context):
    glRectf(0, 0, 8, 8)
    compiled = context.stats.programs_compiled
    glEnable(GL_NORMALIZE)
    glColor3f(1, 0, 0)
    line(20)
    assert color_at(context, 4, 20) == RED
    assert context.stats.programs_compiled == compiled


def test_a_shared_program_has_the_latest_uniforms(context):
    tint = glGetUniformLocation(use(None, "uniform vec4 tint; void main() { gl_FragColor = tint; }"), "tint")
    glUniform4f(tint, 1, 0, 0, 1)
    glRectf(0, 0, 8, 8)
    glUniform4f(tint, 0, 1, 0, 1)
    line(20)
    glRectf(8, 0, 16, 8)
    glUniform4f(tint, 1, 0, 0, 1)
    line(30)
    places = (4, 4), (4, 20), (12, 4), (4, 30)
    assert [color_at(context, *each) for each in places] == [RED, GREEN, GREEN, RED]


def test_a_shared_program_outlives_one_of_its_variants(context):
    context._machine.common.settings.program_budget = 2
    glColor3f(1, 0, 0)
    glRectf(0, 0, 8, 8)
    line(20)
    glShadeModel(GL_FLAT)
    glRectf(0, 0, 8, 8)
    glFinish()
    glShadeModel(GL_SMOOTH)
    line(30)
    assert color_at(context, 4, 30) == RED


def test_a_units_lod_bias_acts_from_the_next_draw(context):
    for level, color in enumerate([RED, GREEN]):
        side = 2 >> level
        texels = bytes([*color[:3], 255] * side * side)
        glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels)
    glEnable(GL_TEXTURE_2D)
    for x, bias in (0, 0), (8, 8), (16, 0):
        glTexEnvf(GL_TEXTURE_FILTER_CONTROL, GL_TEXTURE_LOD_BIAS, bias)
        glBegin(GL_QUADS)
        for s, t in (0, 0), (1, 0), (1, 1), (0, 1):
            glTexCoord2f(s, t)
            glVertex2f(x + 8 * s, 8 * t)
        glEnd()
    assert [color_at(context, x, 4) for x in (4, 12, 20)] == [RED, GREEN, RED]


def test_every_run_gives_the_driver_the_same_shader_text(tmp_path):
    """A driver's disk cache finds a shader by its text, so only then is a variant compiled once for all runs."""
    script = """if True:
        import legacyarrays
        from support import steady_frames
        with legacyarrays.headless(64, 64):
            steady_frames.play(steady_frames.Maker(1).frame(steady_frames.FAMILIES, False))
    """
    texts = []
    for seed in "1", "2":
        (folder := tmp_path / seed).mkdir()
        variables = {"PYTHONHASHSEED": seed, "MESA_SHADER_DUMP_PATH": str(folder), "PYTHONPATH": str(PROGRAMS.parent)}
        Shell(tmp_path).python("-c", script, **variables)
        texts.append({each.read_text() for each in folder.iterdir()})
    assert len(texts[0]) > 10 and texts[0] == texts[1]


def outline_with_every_varying():
    for unit in range(4):
        glActiveTexture(GL_TEXTURE0 + unit)
        glBindTexture(GL_TEXTURE_2D, unit + 1)
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, b"\xff" * 4)
        glEnable(GL_TEXTURE_2D)
    for plane in range(6):
        glClipPlane(GL_CLIP_PLANE0 + plane, (-1, 0, 0, 40 + 20 * plane))
        glEnable(GL_CLIP_PLANE0 + plane)
    glEnable(GL_LIGHTING)
    glEnable(GL_LIGHT0)
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, True)
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR)
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE)
    glLineWidth(3)
    block(GL_TRIANGLES, (8.5, 8.5), (56.5, 8.5), (8.5, 56.5))


def test_a_clipped_outline_fits_a_small_limit_on_a_geometry_shaders_output(monkeypatch):
    _, whole = on_layer(outline_with_every_varying)
    assert whole[-15, 40, :3].all(), "the cut is an edge"
    link, refused = linking.link, []

    def strict(driver, sources, *bindings):
        if max(int(number) for _, text in sources for number in re.findall(r"MAX_VERTICES (\d+)", text)) > 16:
            refused.append(sources)
            raise linking.BuildError("can only emit 16 vertices of this size")
        return link(driver, sources, *bindings)

    monkeypatch.setattr(linking, "link", strict)
    assert (on_layer(outline_with_every_varying)[1] == whole).all()
    assert refused
