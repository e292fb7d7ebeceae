"""Variants with the same code share one program on the driver, and those with other code do not."""

from legacyarrays.gl import *
from support.programs import use
from support.scenes import GREEN, RED, color_at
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
