import json
import re
import subprocess
from xml.etree import ElementTree

import pytest

from legacyarrays.commands import COMMANDS
from legacyarrays.gl import *
from legacyarrays.porting import features

PROGRAM = """
    import numpy as np
    import legacyarrays
    from OpenGL.GL import *
    from OpenGL.GLU import *

    context = legacyarrays.window(32, 32)
    still, moving, promised, honest = np.arange(4 * 90, dtype="f").reshape(4, 30, 3)
    glEnable(GL_FOG)  # fog
    glEnable(GL_DEPTH_TEST)
    glEnableClientState(GL_VERTEX_ARRAY)
    quadric = gluNewQuadric()
    for frame in context.frames():
        print("the program's own output")
        glBegin(GL_QUADS)  # begin
        for corner in range(4):
            glVertex2f(corner, 0)  # vertex
        glEnd()
        gluSphere(quadric, 1, 4, 4)  # sphere
        glVertexPointer(3, GL_FLOAT, 0, still)  # still
        glDrawElements(GL_TRIANGLES, 30, GL_UNSIGNED_BYTE, bytes(range(30)))
        moving += 1
        glVertexPointer(3, GL_FLOAT, 0, moving)
        glDrawArrays(GL_TRIANGLES, 0, 30)
        honest += 1
        glVertexPointerEXT(3, GL_FLOAT, 0, 30, honest)
        glDrawArrays(GL_TRIANGLES, 0, 30)
        glVertexPointerEXT(3, GL_FLOAT, 0, 20, promised)  # promised
        promised[[7, 25]] += 1
        glDrawArrays(GL_TRIANGLES, 0, 30)  # undefined
"""
LINES = {line.rpartition("# ")[2]: number for number, line in enumerate(PROGRAM.splitlines()) if "# " in line}

BINARY = """
    #include <GL/glut.h>
    static float still[9] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    static void display(void) {
        glBegin(GL_POLYGON);
        for (int corner = 0; corner < 5; corner++) glVertex2i(corner, corner % 2);
        glEnd();
        glEnableClientState(GL_VERTEX_ARRAY);
        glVertexPointer(3, GL_FLOAT, 0, still);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        glutSwapBuffers();
        glutPostRedisplay();
    }
    int main(int argc, char **argv) {
        glutInit(&argc, argv);
        glutInitDisplayMode(GLUT_DOUBLE);
        glutCreateWindow("");
        glutDisplayFunc(display);
        glutMainLoop();
    }
"""


def uses(report):
    return {
        (feature["feature"], use["call"], use["line"]): (use["first_frame"], use["per_frame"])
        for feature in report["features"]
        for use in feature["uses"]
    }


def test_a_script_as_json(python):
    done = python("-m", "legacyarrays", "report", "--json", "--frames", 4, "program.py", source=PROGRAM)
    report = json.loads(done.stdout)
    assert done.stderr.count("the program's own output") == report["frames"] == 4
    found = uses(report)
    assert found["Immediate mode", "glVertex2f", LINES["vertex"]] == (4, 4)
    assert found["Quads and polygons", "glBegin(GL_QUADS)", LINES["begin"]] == (1, 1)
    assert found["Fog", "glEnable(GL_FOG)", LINES["fog"]] == (1, 0)
    assert [call for _, call, line in found if line == LINES["sphere"]] == ["gluSphere"]
    assert not any("DEPTH_TEST" in call or "glDrawArrays" in call for _, call, _ in found)
    assert {use["file"] for feature in report["features"] for use in feature["uses"]} == {"program.py"}
    # The two dynamic arrays and the tail of the static one, and then a little for the quad.
    assert len(report["bytes_streamed"]) == 4 and 360 + 360 + 120 < report["bytes_streamed"][-1] < 5000
    assert [(each["line"], each["bytes"]) for each in report["could_be_static"]] == [(LINES["still"], 360)]
    (changed,) = report["changed_static"]
    assert (changed["line"], changed["element"]) == (LINES["promised"], 7)
    assert changed["drawn_at"]["line"] == LINES["undefined"]


def test_a_script_as_text(python):
    text = python("-m", "legacyarrays", "report", "program.py", source=PROGRAM).stdout
    assert re.search(rf"program.py:{LINES['vertex']}  glVertex2f +4 a frame", text)
    assert "Instead: mix() with the fog's colour" in text
    assert f"glVertexPointer at program.py:{LINES['still']}: 360 bytes" in text
    assert f"element 7, drawn at program.py:{LINES['undefined']}" in text


def test_a_program_that_never_draws_is_not_called_clean(python):
    done = python("-m", "legacyarrays", "report", "program.py", source="pass", status=1)
    assert "made no OpenGL context" in done.stderr and not done.stdout


def test_a_binary(python, tmp_path, display):
    (tmp_path / "program.c").write_text(BINARY)
    subprocess.run(["cc", "program.c", "-o", "program", "-lglut", "-lGL"], cwd=tmp_path, check=True)
    report = json.loads(python("-m", "legacyarrays", "report", "--json", "./program", DISPLAY=display).stdout)
    assert uses(report)["Immediate mode", "glVertex2i", None] == (5, 5)
    assert uses(report)["Quads and polygons", "glBegin(GL_POLYGON)", None] == (1, 1)
    assert [(each["call"], each["bytes"]) for each in report["could_be_static"]] == [("glVertexPointer", 36)]


def test_the_features_are_those_that_khronos_removed():
    registry = ElementTree.parse("/usr/share/khronos-api/gl.xml")
    versions = [each for each in registry.findall("feature") if each.get("api") == "gl"]
    removed = {each.get("name") for version in versions for each in version.findall("remove/command")}
    core = {each.get("name") for version in versions for each in version.findall("require/command")} - removed
    # The packed forms came after the removal, and to the compatibility profile alone.
    packed = {name for name in core if re.fullmatch(r"gl\w+(?<!Attrib)P\duiv?", name)}
    removed, core = removed | packed, core - packed
    flagged = {name for name in removed | core if any(features.used_by(name, ()))}
    assert (removed & COMMANDS.keys()) - flagged == set()
    assert flagged & core & COMMANDS.keys() == set()


@pytest.mark.parametrize(
    ("call", "removed", "kept"),
    [
        ("glLineWidth", [2.5], [1.0]),
        ("glEnable", [GL_TEXTURE_2D], [GL_BLEND]),
        ("glDrawArraysEXT", [GL_QUAD_STRIP, 0, 4], [GL_TRIANGLE_STRIP, 0, 4]),
        ("glDrawElementsInstancedBaseVertex", [GL_QUADS], [GL_TRIANGLES]),
        ("glClampColorARB", [GL_CLAMP_VERTEX_COLOR, 0], [GL_CLAMP_READ_COLOR, 0]),
        ("glEnable", [GL_FRAGMENT_PROGRAM_ARB], [GL_PRIMITIVE_RESTART]),
        ("glTexBuffer", [GL_TEXTURE_BUFFER, GL_LUMINANCE_ALPHA16F_ARB], [GL_TEXTURE_BUFFER, GL_RG16F]),
        ("glTexStorage2D", [GL_TEXTURE_2D, 1, GL_ALPHA8I_EXT], [GL_TEXTURE_2D, 1, GL_R8I]),
        ("glSamplerParameteri", [1, GL_TEXTURE_WRAP_S, GL_CLAMP], [1, GL_TEXTURE_WRAP_S, GL_REPEAT]),
        ("glDrawElementsui", [GL_QUADS, []], ["wrong", []]),
        ("glClear", [GL_ACCUM_BUFFER_BIT | GL_DEPTH_BUFFER_BIT], [GL_DEPTH_BUFFER_BIT]),
        ("glPolygonMode", [GL_BACK, GL_LINE], [GL_FRONT_AND_BACK, GL_LINE]),
        ("glTexImage2D", [0, 0, GL_LUMINANCE, 1, 1, 0], [0, 0, GL_RGB, 1, 1, 0]),
        ("glTexImage2D", [0, 0, GL_RGB, 3, 3, 1], [0, 0, GL_RGB, 3, 3, 0]),
        ("glTexParameterf", [0, GL_TEXTURE_WRAP_S, float(GL_CLAMP)], [0, GL_TEXTURE_WRAP_S, [1, 2]]),
    ],
)
def test_some_calls_depend_on_their_arguments(call, removed, kept):
    assert len(list(features.used_by(call, removed))) == 1
    assert not list(features.used_by(call, kept))
