"""Recorded runs of a toolkit that has no hook for its windows."""

import json

import pytest
import trimesh

LOOP = """
    window, _ = open_window({core})
    event = sdl2.SDL_Event()
    while True:
        while sdl2.SDL_PollEvent(event):
            pass
        glColor3ub(sdl2.SDL_GetTicks() // 60_000, 0, 255)
        glRectf(-1, -1, 1, 1)
        sdl2.SDL_GL_SwapWindow(window)
        sdl2.SDL_Delay(600_000)
"""


@pytest.mark.parametrize("core", [False, True])
def test_swaps_are_frames_and_sdl_is_on_the_virtual_clock(run, shell, core):
    run(LOOP.format(core=core), "run", "--frames", 3, "--out", "%d.png")
    assert sorted(each.name for each in shell.folder.glob("*.png")) == ["1.png", "2.png", "3.png"]
    assert shell.picture("3.png").tolist() == [[[20, 0, 255]] * 32] * 32


def test_the_report_names_the_programs_line(run):
    assert '"glRectf"' in json.dumps(json.loads(run(LOOP.format(core=False), "report", "--json").stdout))


def test_the_export_has_what_c_code_drew(run, shell):
    source = """
        import engine
        window, _ = open_window()
        engine.draw()
        sdl2.SDL_GL_SwapWindow(window)
    """
    run(source, "run", "--export", "frame.glb")
    (mesh,) = trimesh.load(shell.folder / "frame.glb").geometry.values()
    assert len(mesh.faces) == 2


@pytest.mark.parametrize("core", [False, True])
@pytest.mark.parametrize(
    "ending",
    [
        "",
        "sdl2.SDL_GL_DeleteContext(context); sdl2.SDL_DestroyWindow(window); sdl2.SDL_Quit()",
        "sdl2.SDL_Quit()",
        "while True: sdl2.SDL_PollEvent(sdl2.SDL_Event())",
    ],
)
def test_a_picture_that_is_never_swapped_is_one_frame(run, shell, core, ending):
    source = f"""
        window, context = open_window({core})
        glRectf(-1, -1, 1, 1)
        {ending}
    """
    run(source, "run", "--out", "only.png")
    assert shell.picture("only.png").tolist() == [[[255, 255, 255]] * 32] * 32
