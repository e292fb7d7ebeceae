"""The processes that a script starts are part of its run."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

LAYER = "3.3 legacyarrays\n"
PARENT = """
import multiprocessing, os, select, signal, subprocess, sys, time
import painter
def python(code, start=subprocess.run, **options):
    return start([sys.executable, "-c", code], **options)
def process(method, target, *arguments):
    child = multiprocessing.get_context(method).Process(target=target, args=arguments)
    child.start()
    return child
{}
if __name__ == "__main__":
    {}
"""
DRAW = "'import painter; painter.draw(3)'"
STARTS = {
    "spawn": "process('spawn', painter.draw, 3).join()",
    "forkserver": "process('forkserver', painter.draw, 3).join()",
    "fork": "process('fork', painter.draw, 3).join()",
    "subprocess in another folder": "os.mkdir('a'); python('from painter import *; draw(3)', cwd='a', env=OWN)",
    "posix_spawn": f"os.waitpid(os.posix_spawn(sys.executable, [sys.executable, '-c', {DRAW}], {{}}), 0)",
    "paths set afresh": f"os.environ.update(PYTHONPATH='', LD_PRELOAD='', LD_LIBRARY_PATH=''); python({DRAW})",
    "not waited for": f"python({DRAW}, subprocess.Popen)",
}


@pytest.fixture
def parent(shell, project):
    def write(main, definitions="OWN = {'PYTHONPATH': '..'}"):
        return shell.write(PARENT.format(definitions, main), "parent.py")

    return write


@pytest.mark.parametrize("start", STARTS)
def test_a_child_that_ends_by_itself_gives_the_picture(shell, parent, start):
    # pytest's own folders have names too long for the forkserver's socket.
    with tempfile.TemporaryDirectory() as scratch:
        done = shell("run", "--headless", "--out", "last.png", parent(STARTS[start]), TMPDIR=scratch)
        assert not list(Path(scratch).iterdir())
    assert (done.stdout, done.stderr) == (LAYER, "")
    assert shell.picture("last.png")[0, 0, 0] == 3


def test_a_child_is_reported_on_and_exported_and_gets_the_version(shell, parent):
    script = parent(STARTS["spawn"])
    assert json.loads(shell("report", "--json", "--frames", 2, script).stdout)["frames"] == 2
    assert shell("run", "--headless", "--gl-version", "1.5", "--export", "a.glb", script).stdout.startswith("1.5 ")
    assert (shell.folder / "a.glb").read_bytes().startswith(b"glTF")


@pytest.mark.parametrize(
    "start", ["subprocess.run(['./torus'], env=dict(os.environ))", "os.execve('./torus', ['torus'], dict(os.environ))"]
)
def test_a_c_program_gets_the_layer_and_a_private_display(shell, parent, start):
    source = Path(__file__).parents[2] / "demos/torus.c"
    subprocess.run(["cc", source, "-o", shell.folder / "torus", "-lglut", "-lGL", "-lm"], check=True)
    assert not shell("run", "--headless", "--frames", 2, "--out", "last.png", parent(start)).stderr
    assert shell.picture("last.png").max() > 60


def test_a_script_that_draws_keeps_its_own_picture(shell, parent):
    script = parent(f"painter.draw(1); python({DRAW})")
    assert shell("run", "--headless", "--out", "%d.png", script).stdout == LAYER * 2
    assert [path.name for path in shell.folder.glob("*.png")] == ["1.png"]


def test_if_no_process_draws_that_is_an_error(shell, parent):
    done = shell("run", "--headless", "--out", "none.png", parent("python('import OpenGL', check=True)"), status=1)
    assert done.stderr == "Error: the program never drew a frame, so none.png was not written\n"


def test_a_parent_that_feeds_its_viewer_for_ever_is_ended(shell, parent):
    feed = """
def feed():
    sys.modules["legacyarrays.preload.shared_playback"].PATIENCE = 0.1
    queue = multiprocessing.Queue()
    process("fork", painter.draw, 10**9)
    while True:
        queue.put(bytes(100_000))
        time.sleep(0.1)
        select.select([], [], [], 0.02)
"""
    shell("run", "--headless", "--frames", 2, "--out", "last.png", parent("feed()", feed))
    assert shell.picture("last.png")[0, 0, 0] == 2


def test_a_run_ends_though_a_worker_would_go_on(shell, parent):
    main = "sys.modules['legacyarrays.preload.children']._SECONDS_TO_FINISH = 0; process('fork', signal.pause)"
    shell("run", "--headless", "--frames", 1, parent(f"{main}; painter.draw(9)"))


def test_a_helper_sees_what_it_would_see_under_python(shell, parent):
    (shell.folder / "site").mkdir()
    shell.write("name = 'own'", "site/sitecustomize.py")
    look = (
        "import sitecustomize, sys, time;"
        "print(sitecustomize.name, sys.path, time.time() > 1e9, [n for n in sys.modules if 'startup' not in n])"
    )
    script, variables = parent(f"python({look!r})"), {"PYTHONPATH": f"{shell.folder}/site:{Path(__file__).parents[2]}"}
    ours = shell("run", "--headless", script, **variables).stdout
    assert ours == shell.python(script, **variables).stdout
    assert ours.startswith("own ")


def test_a_child_that_draws_is_repeatable_and_keeps_a_seed_of_its_own(shell, parent):
    child = "import random; from time import time; {}; import OpenGL; print(time(), random.random())"
    script = parent(f"python({child.format('pass')!r}); python({child.format('random.seed(1)')!r})")
    assert (
        shell("run", "--headless", script).stdout == "836222400.0 0.8444218515250481\n836222400.0 0.13436424411240122\n"
    )


def test_workers_get_numbers_of_their_own_and_the_same_each_time(shell, parent):
    show = "import OpenGL, random\ndef show(): print(random.random(), random.Random().random())"
    script = parent("[process(method, show).join() for method in ('fork', 'fork', 'spawn', 'spawn')]", show)
    first, second = (shell("run", "--headless", script).stdout.split() for _ in range(2))
    assert first == second
    assert len(set(first[::2])) == len(set(first[1::2])) == 4


def test_waiting_for_a_child_takes_real_time_and_timeouts_run_out(shell, parent):
    waits = """
def wait():
    start, child = os.times().elapsed, process("fork", signal.pause)
    pipe = multiprocessing.Pipe()
    time.sleep(0.2)
    print(os.times().elapsed - start > 0.15, pipe[0].poll(0.01))
    child.join(0.01)
    child.kill()
"""
    assert shell("run", "--headless", parent("wait()", waits)).stdout == "True False\n"


def test_a_failure_to_start_a_child_reads_as_under_python(shell, parent):
    script = parent("subprocess.run(['no-such-program'])")
    assert shell("run", script, status=1).stderr == shell.python(script, status=1).stderr


def test_a_script_runs_with_no_shared_library_of_python(shell, parent):
    launcher = (
        "import sys, sysconfig; sysconfig.get_config_vars()['LDVERSION'] = 'none';"
        "from legacyarrays.cli import main; main()"
    )
    for way in [parent(STARTS["spawn"])], [sys.executable, "parent.py"]:
        assert shell.python("-c", launcher, "run", "--headless", *way, PYTHONHASHSEED="0").stdout == LAYER


def test_replaced_builtins_can_be_sent_to_workers_and_kept_in_a_class(shell, parent):
    work = """
class Tools:
    run = os.system
def work():
    with multiprocessing.Pool(1) as pool:
        print(pool.map(os.system, ["exit 1"]), pool.map(time.sleep, [0.01]), Tools().run("true"))
"""
    assert shell("run", "--headless", parent("work()", work)).stdout == "[256] [None] 0\n"
