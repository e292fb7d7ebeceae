"""C programs get all that Python programs get."""

import pytest

from legacyarrays.gl import GL_EXTENSIONS, glGetString
from legacyarrays.spec.registry.prototypes import PROTOTYPES
from support import registry

pytestmark = pytest.mark.usefixtures("own_cache")

# Zeros suit every parameter, since the layer refuses a null pointer. It warns of a command that it lacks.
CALLS_EACH = """#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>
#include "window.h"
int main(int count, char **names) {
    open_window();
    for (int at = 1; at < count; at++) {
        void (*found)() = glXGetProcAddress((GLubyte *)names[at]);
        Dl_info home;
        if (!found || !dladdr(found, &home) || !strstr(home.dli_fname, "liblegacyarrays")) continue;
        found(0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0L, 0., 0., 0., 0., 0., 0., 0., 0.);
        glEnd();
        puts(names[at]);
    }
    puts((char *)glGetString(GL_EXTENSIONS));
}"""

DEBUGS = """#include "window.h"
static void hear(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const char *text,
                 const void *prefix) {
    printf("%s %x %.*s\\n", (char *)prefix, id, length, text);
}
int main(void) {
    open_window();
    puts((char *)glGetString(GL_VERSION));
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(hear, "heard");
    glMatrixMode(GL_FOG);
    printf("%x\\n", glClientWaitSync((GLsync)&display, 0, 0) == GL_WAIT_FAILED);
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
    glXMakeCurrent(display, window, glXCreateContext(display, visual, context, True));
    glWaitSync(fence, 0, GL_TIMEOUT_IGNORED);
    printf("%d\\n", glClientWaitSync(fence, 0, GL_TIMEOUT_IGNORED) != GL_WAIT_FAILED && !glGetError());
}"""


def test_every_command_of_the_profile_and_of_each_extension_runs_in_the_layer(cli, compile_c, context):
    done = cli("run", compile_c(CALLS_EACH, "-lGL", "-lX11"), *PROTOTYPES)
    *called, extensions = done.stdout.splitlines()
    assert extensions == glGetString(GL_EXTENSIONS).decode()
    wanted = registry.of_profile("command") | registry.of_extensions(extensions.split(), "command")
    assert sorted(wanted - set(called)) == [] and "glDispatchCompute" not in called
    assert done.stderr == ""


def test_versions_debug_output_and_shared_fences(cli, compile_c):
    done = cli("run", "--gl-version", "2.1", compile_c(DEBUGS, "-lGL", "-lX11"))
    version, of_core, of_python, *results = done.stdout.splitlines()
    assert version == "2.1 legacyarrays" and results == ["1", "1"]
    assert of_core.startswith("heard 500 glMatrixMode: GL_FOG is not a valid")
    assert of_python.startswith("heard 501 glClientWaitSync: 0x") and "is not a sync object" in of_python
