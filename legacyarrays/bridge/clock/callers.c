/* Tells the program's code from that of Python, the driver and others, which must keep the real time. */
#include "clock.h"

#include <link.h>
#include <string.h>

/* A caller is recognised by a part of its library's file name. In a Python program, only these toolkits get the virtual
 * clock. */
static const char *const toolkits[] = {"libQt",  "libglib-", "libgtk",  "libgdk",  "libwx",   "libtk",
                                       "libSDL", "libglfw",  "libglut", "libfltk", "libsfml", "libpanda",
                                       "libp3",  "libvtk",   "raylib",  "libX11",  "libXt",   NULL};
/* In any other program, all code gets the virtual clock except these: the layer, the driver, sound, and libraries that
 * talk to other machines or check certificates. */
static const char *const on_real_time[] = {
    "python",      "liblegacyarrays", "_core.abi3", "openblas",     "libav",     "libx264",   "libgomp",
    "_dri.so",     "libgallium",      "libLLVM",    "libGLX",       "libEGL",    "libnvidia", "libcuda",
    "libdrm",      "libvulkan",       "libxcb",     "libxshmfence", "libasound", "libpulse",  "libjack",
    "libpipewire", "libopenal",       "libdbus",    "libcrypto",    "libssl",    "libgnutls", "libnss",
    "libmbed",     "libcurl",         "libssh",     "libkrb5",      "libzmq",    NULL};
static const char *const signs_of_gl[] = {
    "libGL.so", "libEGL.so", "libOpenGL.so", "libOSMesa.so", "libglut.so", "libglfw.so", "libSDL", "libepoxy.so", NULL};

static bool holds_any(const char *text, size_t length, const char *const *parts) {
    for (; *parts; parts++)
        if (memmem(text, length, *parts, strlen(*parts))) return true;
    return false;
}

static enum caller kind_of_file(const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    if (strstr(name, "libtcl")) return TCL;
    if (strstr(name, "libstdc++")) return CPP_LIBRARY;
    if (holds_any(name, strlen(name), toolkits)) return TOOLKIT;
    return is_python || holds_any(name, strlen(name), on_real_time) ? ON_REAL_TIME : PROGRAM;
}

struct search {
    uintptr_t address;
    const char *path;
};

static int holds_address(struct dl_phdr_info *object, size_t size, void *wanted) {
    struct search *search = wanted;
    for (const ElfW(Phdr) *part = object->dlpi_phdr; part < object->dlpi_phdr + object->dlpi_phnum; part++) {
        if (part->p_type == PT_LOAD && search->address - object->dlpi_addr - part->p_vaddr < part->p_memsz) {
            search->path = object->dlpi_name;
            return true;
        }
    }
    return false;
}

enum caller kind_of(const void *address) {
    enum { SLOTS = 1021, KIND_BITS = 3 };
    static _Atomic uint64_t known[SLOTS];
    uint64_t key = (uintptr_t)address, entry = known[key % SLOTS];
    if (entry >> KIND_BITS == key) return entry & ((1 << KIND_BITS) - 1);
    /* dladdr would wait for a library that another thread is loading. */
    struct search search = {key, ""};
    dl_iterate_phdr(holds_address, &search);
    enum caller kind = kind_of_file(search.path);
    known[key % SLOTS] = key << KIND_BITS | kind;
    return kind;
}

/* A library is judged by its name. The executable, whose name is empty here, is searched for the name of a GL library,
 * since it may open one later with dlopen. */
static int shows_gl(struct dl_phdr_info *object, size_t size, void *unused) {
    if (*object->dlpi_name) return holds_any(object->dlpi_name, strlen(object->dlpi_name), signs_of_gl);
    for (const ElfW(Phdr) *part = object->dlpi_phdr; part < object->dlpi_phdr + object->dlpi_phnum; part++)
        if (part->p_type == PT_LOAD && part->p_flags & PF_R &&
            holds_any((const char *)(object->dlpi_addr + part->p_vaddr), part->p_filesz, signs_of_gl))
            return true;
    return false;
}

bool may_use_gl(void) { return dl_iterate_phdr(shows_gl, NULL); }

void *library_for(const void *caller, const char *function, const char *usual_name) {
    Dl_info found;
    void *library = dladdr(caller, &found) ? dlopen(found.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    Dl_info own, giver;
    void *given = library ? dlsym(library, function) : NULL;
    if (given && dladdr(given, &giver) && dladdr(&legacyarrays_clock, &own) && giver.dli_fbase != own.dli_fbase)
        return library;
    return dlopen(usual_name, RTLD_LAZY);
}
