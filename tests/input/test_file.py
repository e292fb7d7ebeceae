import json

import numpy as np
import pytest

from legacyarrays.input import file
from support.shell import PROGRAMS

TEXT = "# the break\nstep 5\nkey ctrl+S  # save\nclick 12 8.5 Right\ntype a #\nkey #\n\nstep\n"


def read(tmp_path, content):
    path = tmp_path / "play.txt"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return file.read(str(path))


def tap(*names):
    return [("key", name, True) for name in names] + [("key", name, False) for name in reversed(names)]


def test_each_line_is_an_action(tmp_path):
    assert read(tmp_path, TEXT) == [
        ("frames", 5),
        *tap("left_control", "left_shift", "s"),
        ("move", 12, 8),
        ("button", "right", True),
        *tap("a"),
        ("key", "space", True),
        ("button", "right", False),
        ("key", "space", False),
        *tap("left_shift", "3"),
        *tap("left_shift", "3")[:2],
        *[("later", each) for each in tap("left_shift", "3")[2:]],
        ("frames", 1),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_it_may_be_saved_by_any_editor(tmp_path, encoding, line_end):
    saved = TEXT.replace("step 5", "  STEP\t5 ").replace("\n", line_end).encode(encoding)
    assert read(tmp_path, saved) == read(tmp_path, TEXT)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("step\nclik 1 2", "line 2: there is no action named 'clik'. Did you mean 'click'"),
        ("click 1", r"line 1: the form of this line is `click X Y \[BUTTON\]`"),
        ("key a b", "line 1: the form of this line is `key NAME`"),
        ("step many", "line 1: frames must be a number, not 'many'"),
        ("step -1", "line 1: the number of frames is -1"),
        ("move 1e99 0", "line 1: x must be a whole number"),
        ("# nothing", "holds no action"),
        (b"type \xe9", "is not text in UTF-8"),
    ],
)
def test_a_fault_is_named(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, content)


def test_a_bad_file_is_refused_before_the_program_starts(shell):
    script = shell.write("print('started')")
    for name, message in ("missing.txt", "cannot read missing.txt"), (shell.write("jump", "play.txt"), "line 1"):
        result = shell("run", "--input", name, script, status=2)
        assert (message in result.stderr, result.stdout) == (True, "")


@pytest.mark.parametrize("program", [["with_pygame.py"], ["with_qt.py"], ["with_qt.py", "still"]], ids=" ".join)
def test_run_gives_what_launch_gives(shell, legacy_app, program):
    path, *arguments = PROGRAMS / "driven" / program[0], *program[1:]
    shell.write("step 70\nkey a\nclick 30 20", "play.txt")
    shell("run", "--input", "play.txt", "--out", "end.png", path, *arguments)
    app = legacy_app(path, *arguments)
    app.step(70)
    app.key("a")
    app.click(30, 20)
    app.step(2)
    assert np.array_equal(shell.picture("end.png"), app.read_pixels()[..., :3])
    assert shell.picture("end.png")[[0, 21], [0, 31]].tolist() == [[0, 0, 51], [255, 0, 0]]


def test_frames_cuts_the_input_short_or_goes_on_after_it(shell):
    shell.write("step 3\nkey a\nstep", "play.txt")
    for frames, text in (3, ""), (6, "text a\n"):
        options = "--input", "play.txt", "--frames", frames, "--out", f"{frames}-%d.png"
        assert shell("run", *options, PROGRAMS / "driven/with_glut.py").stdout == text
        assert len(list(shell.folder.glob(f"{frames}-*.png"))) == frames


def test_a_report_reaches_what_only_a_key_brings_up(shell):
    script = shell.write("""
        from OpenGL.GL import *
        from OpenGL.GLUT import *
        glutInit()
        glutCreateWindow("")
        glutDisplayFunc(glFlush)
        glutKeyboardFunc(lambda *event: (glFogf(GL_FOG_DENSITY, 1), glutPostRedisplay()))
        glutMainLoop()
    """)
    shell.write("key f", "play.txt")
    without, given = (shell("report", "--json", *options, script).stdout for options in ([], ["--input", "play.txt"]))
    assert ("glFogf" in without, "glFogf" in given) == (False, True)
    assert json.loads(without).keys() == json.loads(given).keys()
