import random

import pytest

from legacyarrays.glsl import names
from legacyarrays.glsl.tokens import ShaderError
from legacyarrays.glsl.translator import translate
from legacyarrays.spec.registry import GL

PIECES = """# #version #extension #define #if #endif #line 110 120 330 core : require ( ) { } [ ] ; , . = /* */ // \\ in
    out varying attribute flat layout location const int struct vec4 main ftransform la_x 1e+ 0x 99999999999 \xe9 \0 x
    shadow2D texture texture2D gl_TexCoord gl_FragData gl_FragColor gl_in gl_PerVertex gl_ClipDistance
    gl_LightSource samplerBuffer texelFetch invariant 2"""
WORDS = [*PIECES.split(), *["\n"] * 8, *sorted(names.VERTEX_OUTPUTS)]


@pytest.mark.parametrize("stage", [GL.VERTEX_SHADER, GL.FRAGMENT_SHADER, GL.GEOMETRY_SHADER])
def test_any_text_is_translated_or_refused(stage):
    choice, translated = random.Random(stage), 0
    for _ in range(3000):
        source = choice.choice([" ", ""]).join(choice.choices(WORDS, k=choice.randrange(25)))
        try:
            translate(source, stage).source("", "prefix_")
        except ShaderError:
            continue
        translated += 1
    assert 500 < translated < 3000


def test_a_core_shader_changes_only_in_its_entry_point():
    body = "\nin vec2 at;\nuniform sampler2D image;\nout vec4 color;\nvoid main() { color = texture(image, at); }\n"
    result = translate("#version 330 core" + body, GL.FRAGMENT_SHADER).source("")
    assert result.split() == ("#version 330 core #line 1" + body.replace("main", "la_main")).split()


def test_comments_may_hold_any_bytes():
    assert translate("// caf\xc3\xa9\nfloat x; /* \xff */", GL.VERTEX_SHADER).source("").isascii()
