/* Watches the programs that a run starts, and warns of a set-user-ID or set-group-ID one, since the system preloads
 * nothing into those. Shells call exec after vfork, so this code must neither allocate nor take a lock. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bridge.h"

/* Scripts often set PYTHONPATH afresh, which loses the folder that brings a Python into the run. */
__attribute__((constructor)) static void restore_python_path(void) {
    const char *folder = getenv("LEGACYARRAYS_STARTUP"), *path = getenv("PYTHONPATH");
    if (!folder || (path && strstr(path, folder))) return;
    int (*python_has_started)(void) = (int (*)(void))dlsym(RTLD_DEFAULT, "Py_IsInitialized");
    char *restored;
    if (!python_has_started || python_has_started() ||
        asprintf(&restored, "%s%s%s", folder, path && *path ? ":" : "", path ? path : "") < 0)
        return;
    setenv("PYTHONPATH", restored, 1);
    free(restored);
}

/* AddressSanitizer refuses to start behind a preloaded library, for fear that it replaces malloc. This one does not. */
EXPORT const char *__asan_default_options(void) { return "verify_asan_link_order=0"; }

/* The system ignores the set-ID bits of a script. */
static bool is_script(const char *path) {
    char start[2];
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    bool has_mark = read(file, start, sizeof start) == sizeof start && !memcmp(start, "#!", sizeof start);
    close(file);
    return has_mark;
}

/* Warn only once for each program. The first process to start it leaves a mark in the folder that the whole run
 * shares. */
static bool is_first_start(const struct stat *program) {
    const char *folder = getenv("LEGACYARRAYS_RESULTS");
    char path[PATH_MAX];
    if (!folder || snprintf(path, sizeof path, "%s/started-%llx-%llx", folder, (unsigned long long)program->st_dev,
                            (unsigned long long)program->st_ino) >= (int)sizeof path)
        return true;
    mkdir(folder, 0700);
    return !mkdir(path, 0700) || errno != EEXIST;
}

/* Warns if the file is set-ID. Returns false if it cannot be run, so that a search of PATH goes on. */
static bool check_file(const char *path) {
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode) || access(path, X_OK)) return false;
    bool sets_user = status.st_mode & S_ISUID && status.st_uid != getuid();
    bool sets_group = status.st_mode & S_ISGID && status.st_gid != getgid();
    if (!(sets_user || sets_group) || is_script(path) || !is_first_start(&status)) return true;
    char text[PATH_MAX + 200];
    int length = snprintf(text, sizeof text,
                          "legacyarrays: %.*s is set-%s-ID, so the system will not preload the layer, and its OpenGL "
                          "goes straight to the driver%s\n",
                          PATH_MAX, path, sets_user ? "user" : "group", sets_user ? "" : "; a plain copy of it works");
    (void)!write(STDERR_FILENO, text, (size_t)length);
    return true;
}

static void check_command(const char *name) {
    const char *folders = getenv("PATH");
    char path[PATH_MAX];
    if (strchr(name, '/')) {
        check_file(name);
        return;
    }
    for (const char *start = folders, *end; start; start = *end ? end + 1 : NULL) {
        end = strchrnul(start, ':');
        int length = snprintf(path, sizeof path, "%.*s%s%s", (int)(end - start), start, end > start ? "/" : "", name);
        if (length < (int)sizeof path && check_file(path)) return;
    }
}

/* The C library's own function is found at the start, unless another library's constructor needs it sooner. */
#define WATCH(name, check, parameters, arguments)                                                                      \
    static __typeof__(&name) next_##name;                                                                              \
    __attribute__((constructor)) static void find_##name(void) {                                                       \
        next_##name = (__typeof__(&name))dlsym(RTLD_NEXT, #name);                                                      \
    }                                                                                                                  \
    EXPORT int name parameters {                                                                                       \
        if (!next_##name) find_##name();                                                                               \
        check(program);                                                                                                \
        return next_##name arguments;                                                                                  \
    }

#define WATCH_SPAWN(name, check)                                                                                       \
    WATCH(name, check,                                                                                                 \
          (pid_t * child, const char *program, const posix_spawn_file_actions_t *actions,                              \
           const posix_spawnattr_t *attributes, char *const words[], char *const variables[]),                         \
          (child, program, actions, attributes, words, variables))

WATCH(execv, check_file, (const char *program, char *const words[]), (program, words))
WATCH(execvp, check_command, (const char *program, char *const words[]), (program, words))
WATCH(execve, check_file, (const char *program, char *const words[], char *const variables[]),
      (program, words, variables))
WATCH(execvpe, check_command, (const char *program, char *const words[], char *const variables[]),
      (program, words, variables))
WATCH_SPAWN(posix_spawn, check_file)
WATCH_SPAWN(posix_spawnp, check_command)
