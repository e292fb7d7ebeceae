"""A C program's slips."""

import pytest

pytestmark = pytest.mark.usefixtures("own_cache")

PROGRAM = """#include "window.h"
#include <sys/mman.h>
static float corners[4096][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
static void draw(int count) {
    GLubyte pixel[4];
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_QUADS, 0, count);
    glReadPixels(9, 9, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("%%d %%d, ", pixel[0], glGetError());
}
int main(void) {
    /* One page, with nothing readable after it. */
    float *page = mmap(NULL, 8192, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(page + 1024, 4096, PROT_NONE);
    open_window();
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    %s
}"""


def run(cli, compile_c, statements):
    return cli("run", compile_c(PROGRAM % statements, "-lGL", "-lX11"))


def test_a_null_array_that_is_not_used_gets_one_line(cli, compile_c):
    done = run(
        cli, compile_c, "glEnableClientState(GL_NORMAL_ARRAY), draw(4), draw(4), glEnable(GL_LIGHTING), draw(4);"
    )
    assert done.stdout == "255 0, 255 0, 0 1282, "
    assert done.stderr.startswith("legacyarrays: glDrawArrays: the call reads elements 0 to 3, but the normal array")
    assert done.stderr.count("\n") == 1


def test_an_array_is_not_read_until_it_is_used(cli, compile_c):
    statements = """for (int at = 0; at < 4; at++) page[3 * at + 2] = 1;
    glNormalPointer(GL_FLOAT, 0, page), glEnableClientState(GL_NORMAL_ARRAY), glNormal3f(0, 0, -1);
    draw(4096);
    glNewList(1, GL_COMPILE), glDrawArrays(GL_QUADS, 0, 4), glEndList();
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_COLOR_MATERIAL), draw(4);
    glNormal3f(0, 0, -1), glCallList(1);
    GLubyte pixel[4];
    glReadPixels(9, 9, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("%d", pixel[0]);"""
    done = run(cli, compile_c, statements)
    assert (done.stdout, done.stderr) == ("255 0, 255 0, 255", "")


def test_no_kind_of_unused_array_is_read_by_any_route(cli, compile_c):
    statements = """glNormalPointer(GL_FLOAT, 0, page), glTexCoordPointer(2, GL_FLOAT, 0, page);
    glSecondaryColorPointer(3, GL_FLOAT, 0, page), glFogCoordPointer(GL_FLOAT, 0, page);
    glIndexPointer(GL_FLOAT, 0, page), glEdgeFlagPointer(4, page), glColorPointer(4, GL_FLOAT, 0, page);
    GLenum arrays[] = {GL_NORMAL_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_SECONDARY_COLOR_ARRAY, GL_FOG_COORD_ARRAY,
                       GL_INDEX_ARRAY, GL_EDGE_FLAG_ARRAY};
    for (int at = 0; at < 6; at++) glEnableClientState(arrays[at]);
    for (int is_lit = 0; is_lit < 2; is_lit++) {
        glDrawElements(GL_LINES, 2, GL_UNSIGNED_SHORT, (GLushort[]){0, 4095});
        draw(4096);
        glLockArraysEXT(0, 4096), draw(4096), glUnlockArraysEXT();
        glDisableClientState(GL_NORMAL_ARRAY), glEnableClientState(GL_COLOR_ARRAY), glEnable(GL_LIGHTING);
        glMaterialfv(GL_FRONT, GL_EMISSION, (float[]){1, 1, 1, 1});
    }"""
    done = run(cli, compile_c, statements)
    assert (done.stdout, done.stderr) == ("255 0, " * 4, "")
