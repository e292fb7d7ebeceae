"""A C program that is linked with OSMesa alone."""

import numpy as np
import pytest
from PIL import Image

SOURCE = r"""
#include <GL/osmesa.h>
#include <stdio.h>
#include <sys/mman.h>

int main(void) {
    unsigned char *pixels = mmap(NULL, 16, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_BGRA, 16, 0, 0, NULL);
    if (!OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 2, 2)) return 1;
    ((void (*)(int, int))OSMesaGetProcAddress("OSMesaPixelStore"))(OSMESA_Y_UP, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    ((void (*)(float, float, float))OSMesaGetProcAddress("glColor3f"))(1, 0.2f, 0);
    glRectf(-1, -1, 0, 0);
    glFinish();
    for (int at = 0; at < 16; at++) printf("%d ", pixels[at]);
    mprotect(pixels, 16, PROT_NONE); /* as good as freed */
    OSMesaMakeCurrent(NULL, NULL, 0, 0, 0);
    OSMesaDestroyContext(context);
    return OSMesaGetCurrentContext() || OSMesaGetProcAddress("OSMesaNothing");
}
"""
EXPECTED = "0 " * 8 + "0 51 255 255 0 0 0 0 "


@pytest.fixture(scope="module")
def program(compile_c):
    return compile_c(SOURCE, "-lOSMesa")


def test_it_draws_as_on_mesa_and_a_flush_is_a_frame(program, cli, on_mesa, tmp_path):
    assert cli("run", program).stdout == on_mesa(program) == EXPECTED
    cli("run", "--frames", 1, "--out", tmp_path / "frame.png", program)
    assert np.array(Image.open(tmp_path / "frame.png"))[:, 0, :3].tolist() == [[0, 0, 0], [255, 51, 0]]


def test_a_process_that_the_layer_cannot_serve_keeps_the_real_osmesa(program, cli):
    unset = [f"--unset={name}" for name in ("LEGACYARRAYS_LIBPYTHON", "MESA_GL_VERSION_OVERRIDE")]
    done = cli("run", "env", *unset, program)
    assert done.stdout == EXPECTED
    assert "straight to the driver" in done.stderr
