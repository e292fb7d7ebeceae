/* Tells the program's code from that of Python, the driver and others, whose timeouts must go on in real time. */
#include "clock.h"

#include <link.h>
#include <string.h>

/* Parts of the names of files. */
static const char *const on_real_time[] = {
    "python",    "liblegacyarrays", "_core.abi3", "_dri.so",     "libgallium", "libLLVM", "libGLX",
    "libEGL",    "libnvidia",       "libcuda",    "libdrm",      "libvulkan",  "libxcb",  "libxshmfence",
    "libasound", "libpulse",        "libjack",    "libpipewire", "libopenal",  "libdbus", "libgomp",
    "openblas",  "libav",           "libx264",    NULL,
};
static const char *const signs_of_gl[] = {
    "libGL.so", "libEGL.so", "libOpenGL.so", "libOSMesa.so", "libglut.so", "libglfw.so", "libSDL", "libepoxy.so", NULL};

static bool holds_any(const char *text, size_t length, const char *const *parts) {
    for (; *parts; parts++)
        if (memmem(text, length, *parts, strlen(*parts))) return true;
    return false;
}

static enum caller look_up(const void *address) {
    Dl_info found, python;
    if (!dladdr(address, &found) || !found.dli_fname) return PROGRAM;
    void *part_of_python = dlsym(RTLD_DEFAULT, "Py_IsInitialized");
    if (part_of_python && dladdr(part_of_python, &python) && python.dli_fbase == found.dli_fbase) return ON_REAL_TIME;
    const char *slash = strrchr(found.dli_fname, '/'), *name = slash ? slash + 1 : found.dli_fname;
    if (!strstr(name, ".so")) return PROGRAM;
    if (!strncmp(name, "libtcl", strlen("libtcl"))) return TCL;
    return holds_any(name, strlen(name), on_real_time) ? ON_REAL_TIME : PROGRAM;
}

enum caller kind_of(const void *address) {
    enum { SLOTS = 1021, KIND_BITS = 2 };
    static _Atomic uint64_t known[SLOTS];
    /* dlsym may allocate, and an allocator may read the time. */
    static _Thread_local bool is_looking __attribute__((tls_model("initial-exec")));
    uint64_t key = (uintptr_t)address, entry = known[key % SLOTS];
    if (entry >> KIND_BITS == key) return entry & ((1 << KIND_BITS) - 1);
    if (is_looking) return ON_REAL_TIME;
    is_looking = true;
    enum caller kind = look_up(address);
    is_looking = false;
    known[key % SLOTS] = key << KIND_BITS | kind;
    return kind;
}

/* The program itself has no name here. It may open a library later, and then holds that one's name as a string. */
static int shows_gl(struct dl_phdr_info *object, size_t size, void *unused) {
    if (*object->dlpi_name) return holds_any(object->dlpi_name, strlen(object->dlpi_name), signs_of_gl);
    for (const ElfW(Phdr) *part = object->dlpi_phdr; part < object->dlpi_phdr + object->dlpi_phnum; part++)
        if (part->p_type == PT_LOAD && part->p_flags & PF_R &&
            holds_any((const char *)(object->dlpi_addr + part->p_vaddr), part->p_filesz, signs_of_gl))
            return true;
    return false;
}

bool may_use_gl(void) { return dl_iterate_phdr(shows_gl, NULL); }
