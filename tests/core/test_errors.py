import locale
import subprocess

import numpy as np
import pytest

from legacyarrays.gl import *
from support import raw
from support.scenes import raises

CHARACTERS = "<code_set_name> UTF-8\n<escape_char> /\nCHARMAP\n<U0000>..<U007F> /x00\nEND CHARMAP\n"
NUMBERS = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n'
# Each command with its arguments before the name, and its names that have several values.
VECTORS = {
    ("glLightfv", GL_LIGHT0): {GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_POSITION, GL_SPOT_DIRECTION},
    ("glMaterialfv", GL_FRONT): {
        GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_AMBIENT_AND_DIFFUSE, GL_COLOR_INDEXES,
    },
    ("glLightModelfv",): {GL_LIGHT_MODEL_AMBIENT},
    ("glFogfv",): {GL_FOG_COLOR},
    ("glTexEnvfv", GL_TEXTURE_ENV): {GL_TEXTURE_ENV_COLOR},
    ("glTexParameterfv", GL_TEXTURE_2D): {GL_TEXTURE_BORDER_COLOR},
    ("glTexGenfv", GL_S): {GL_OBJECT_PLANE, GL_EYE_PLANE},
    ("glPointParameterfv",): {GL_POINT_DISTANCE_ATTENUATION},
}  # fmt: skip


@pytest.fixture
def decimal_comma(tmp_path, monkeypatch):
    """As Qt sets for a German user."""
    (tmp_path / "characters").write_text(CHARACTERS)
    (tmp_path / "numbers").write_text(NUMBERS)
    subprocess.run(
        ["localedef", "-c", "-f", "./characters", "-i", "./numbers", "./comma"], cwd=tmp_path, capture_output=True
    )
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    before = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "comma")
    assert locale.localeconv()["decimal_point"] == ","
    yield
    monkeypatch.delenv("LOCPATH")
    locale.setlocale(locale.LC_NUMERIC, before)


def test_messages_do_not_depend_on_the_locale(context, decimal_comma):
    with raises(GL_INVALID_ENUM, "GL_FLAT is not a valid capability"):
        glEnable(GL_FLAT)
    with raises(GL_INVALID_VALUE, r"\(-1.5, -1.5, 0.0, 2.0, 0.1, inf\)"):
        glOrtho(-1.5, -1.5, 0, 2, 0.1, np.inf)


def test_a_value_is_shown_in_the_type_of_its_command(context):
    with raises(GL_INVALID_VALUE, "GL_SPOT_CUTOFF is 184, and"):
        glLighti(GL_LIGHT0, GL_SPOT_CUTOFF, 184)
    with raises(GL_INVALID_VALUE, "GL_SPOT_CUTOFF is 184.0, and"):
        glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 184)


@pytest.mark.parametrize("command", VECTORS, ids=lambda command: command[0])
def test_a_name_of_another_command_is_refused_before_its_values_are_missed(context, command):
    for name in set().union(*VECTORS.values()):
        raw.call(*command, name, np.zeros(1, "f"))
        assert raw.call("glGetError") == (GL_INVALID_OPERATION if name in VECTORS[command] else GL_INVALID_ENUM)
