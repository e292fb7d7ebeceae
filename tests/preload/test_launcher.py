"""Starting a native program, and the reasons why that cannot be done."""

import os
import signal
import subprocess
import sys
import sysconfig

import pytest

from legacyarrays.bridge import stand_ins
from legacyarrays.errors import SetupError
from legacyarrays.preload import launch

pytestmark = pytest.mark.usefixtures("own_cache")


def run(program, *arguments, **options):
    return launch.run(str(program), arguments, **{"headless": False, "frames": None, "out": None} | options)


def test_arguments_and_status_pass_through(capfd):
    assert run("sh", "-c", 'printf "%s|" "$@"; exit 7', "sh", "two words", "--frames", "$HOME;*") == 7
    assert capfd.readouterr() == ("two words|--frames|$HOME;*|", "")


def test_the_bridge_comes_after_other_preloads_and_loads_nothing(capfd, monkeypatch):
    monkeypatch.setenv("LD_PRELOAD", "libm.so.6")
    run("sh", "-c", "echo $LD_PRELOAD; cat /proc/self/maps")
    preloads, maps = capfd.readouterr().out.split("\n", 1)
    assert preloads == f"libm.so.6:{stand_ins.BRIDGE}"
    assert stand_ins.BRIDGE in maps
    assert "libpython" not in maps and "libGL" not in maps


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_signals_reach_the_program(number):
    script = "trap 'exit 9' TERM INT; echo ready; while :; do sleep 0.05; done"
    command = [sys.executable, "-m", "legacyarrays", "run", "sh", "-c", script]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as launcher:
        assert launcher.stdout.readline() == b"ready\n"
        launcher.send_signal(number)
        assert launcher.wait(30) == 9


def test_ctrl_c_in_a_terminal_reaches_the_program_once():
    count = """
import signal
signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
print("ready", flush=True)
signal.sigwait({signal.SIGINT})
print("again", bool(signal.sigtimedwait({signal.SIGINT}, 0.3)))
"""

    def take_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        os.login_tty(terminal)

    keyboard, terminal = os.openpty()
    command = [sys.executable, "-m", "legacyarrays", "run", sys.executable, "-c", count]
    with subprocess.Popen(command, preexec_fn=take_terminal) as launcher, open(keyboard, "r+b", 0) as screen:
        os.close(terminal)
        assert screen.readline() == b"ready\r\n"
        screen.write(b"\3")
        assert screen.readline().endswith(b"again False\r\n")
        assert launcher.wait(30) == 0


def test_a_program_that_is_built_with_a_sanitizer_starts(compile_c):
    assert run(compile_c("int main(void) { return 5; }", "-fsanitize=address")) == 5


def test_a_crash_is_named(capfd):
    assert run("sh", "-c", "ulimit -c 0; kill -SEGV $$") == 128 + signal.SIGSEGV
    assert "Segmentation fault" in capfd.readouterr().err


def test_a_program_that_draws_nothing_writes_no_picture(tmp_path):
    with pytest.raises(SetupError, match=r"never drew a frame, so .*out.png was not written"):
        run("true", frames=1, out=str(tmp_path / "out.png"))


def test_a_static_program_is_refused(compile_c):
    with pytest.raises(SetupError, match="linked statically"):
        run(compile_c("int main(void) { return 0; }", "-static"))


@pytest.fixture
def setgid_game(compile_c):
    game = compile_c("int main(void) { return 5; }")
    others = [group for group in (os.getgroups() if os.getuid() else [1, 2]) if group != os.getgid()]
    if not others:
        pytest.skip("this user has no second group to give a file")
    os.chown(game, -1, others[0])
    game.chmod(0o2755)
    return game


def test_a_setgid_program_is_refused_with_advice(setgid_game):
    with pytest.raises(SetupError, match=r"set-group-ID.*a plain copy of it works"):
        run(setgid_game)


@pytest.mark.parametrize(
    "script",
    ['"$1"; "$1"; exec "$1"', 'PATH="/none::${1%/*}:$PATH" env program', '"$2" -c "$3" "$1"'],
    ids=["shell", "searched", "spawned"],
)
def test_a_script_that_starts_a_setgid_program_gets_one_warning(setgid_game, capfd, script):
    spawn = "import os, sys; os.posix_spawn(sys.argv[1], ['game'], os.environ); sys.exit(os.wait()[1] >> 8)"
    assert run("sh", "-c", script, "sh", str(setgid_game), sys.executable, spawn) == 5
    # The loader complains too, where the cache's name has a space.
    (line,) = [each for each in capfd.readouterr().err.splitlines() if "ld.so" not in each]
    assert f"{setgid_game} is set-group-ID" in line and line.endswith("a plain copy of it works")


def test_a_python_script_is_told_once_of_a_setgid_child_that_uses_opengl(setgid_game, shell):
    script = shell.write("import subprocess, sys; [subprocess.run(sys.argv[1]) for _ in range(2)]")
    assert "set-group-ID" not in shell("run", script, setgid_game).stderr
    setgid_game.write_bytes(setgid_game.read_bytes() + b"libGL.so.1")
    setgid_game.chmod(0o2755)
    assert shell("run", script, setgid_game).stderr.count(f"{setgid_game}, which is set-group-ID") == 1


def test_a_plain_copy_gets_no_warning(setgid_game, tmp_path, capfd):
    assert run("sh", "-c", 'cp "$1" "$2" && "$2"', "sh", str(setgid_game), str(tmp_path / "copy")) == 5
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("content", "mode", "message"),
    [
        (None, 0, "no such file"),
        (b"text", 0o644, "nor executable"),
        (b"MZ" + bytes(100), 0o755, "nor a Linux program"),
        (b"\x7fELF\x01\x01" + bytes(100), 0o755, "32-bit program"),
        (b"#!/no/such/shell\n", 0o755, "interpreter or loader is missing"),
    ],
)
def test_what_is_no_program_is_refused(tmp_path, content, mode, message):
    if content:
        (tmp_path / "demo").write_bytes(content)
        (tmp_path / "demo").chmod(mode)
    with pytest.raises(SetupError, match=message):
        run(tmp_path / "demo")


def test_another_system_is_refused(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    with pytest.raises(SetupError, match="only on Linux"):
        run("true")


def test_a_missing_libpython_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path))
    monkeypatch.setitem(sysconfig.get_config_vars(), "LIBDIR", str(tmp_path))
    with pytest.raises(SetupError, match="needs Python as a shared library"):
        run("true")


def test_a_cache_that_others_can_write_is_refused(monkeypatch, tmp_path):
    (tmp_path / "legacyarrays").mkdir()
    (tmp_path / "legacyarrays").chmod(0o777)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    with pytest.raises(SetupError, match="not a folder that only you can write"):
        run("true")
