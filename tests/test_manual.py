"""The manual's examples run, and its links lead somewhere."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text()


IN_A_CONTEXT = "import legacyarrays\nfrom legacyarrays.gl import *\ncontext = legacyarrays.headless(64, 64)\n"
MIXED = """
import moderngl
import legacyarrays
from legacyarrays.gl import *
gpu = moderngl.create_context(standalone=True, backend="egl")
gpu.simple_framebuffer((64, 64)).use()
program = gpu.program(
    "#version 330\\nuniform mat4 modelview; in vec3 position, normal;"
    "void main() { gl_Position = modelview * vec4(position + normal, 1); }"
)
legacy, name = legacyarrays.attach(gpu), 1
def draw_the_old_way():
    glBindTexture(GL_TEXTURE_2D, name)
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, b"abc")
    glRectf(0, 0, 1, 1)
"""
# What each page's examples take for granted, and what must hold after them. Other tests run those of two more pages.
EXAMPLES = {
    "docs/assembly.md": (IN_A_CONTEXT, "assert glIsEnabled(GL_FRAGMENT_PROGRAM_ARB)"),
    "README.md": ("", "assert open('frame.png', 'rb').read(4) == b'\\x89PNG'"),
    "docs/library.md": ("", ""),
    "docs/arrays.md": (IN_A_CONTEXT, "assert context.stats.draw_calls"),
    "docs/driving.md": (
        f"import shutil\nshutil.copy({str(ROOT / 'tests/programs/game.py')!r}, '.')",
        "assert app.frames == 35 and app.read_pixels()[80, 120, 0] == 255",
    ),
    "docs/textures.md": ("", ""),
    "docs/glut.md": ("", ""),
    "docs/pyopengl.md": ("", "assert glVertex3f.__module__.startswith('legacyarrays')"),
    "docs/shaders.md": (IN_A_CONTEXT + "from OpenGL.GL.shaders import *", "assert glIsProgram(program)"),
    "docs/porting.md": (MIXED, "assert len(meshes) == 1 and open('scene.glb', 'rb').read(4) == b'glTF'"),
}


def examples(page):
    return re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)


def test_no_page_with_examples_is_left_out():
    assert {str(page.relative_to(ROOT)) for page in PAGES if examples(page)} == {
        *EXAMPLES,
        "docs/headless.md",
        "docs/mixing.md",
    }


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples(name, tmp_path):
    before, after = EXAMPLES[name]
    (tmp_path / "example.py").write_text("\n".join([before, *examples(ROOT / name), after]))
    # A GLUT program would otherwise open a window, and wait.
    options = ["--headless", "--frames=1"] if name == "docs/glut.md" else []
    command = [sys.executable, "-m", "legacyarrays", "run", *options, "example.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, "")
