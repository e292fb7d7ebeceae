/* Draws what programs/scene.py does, on Wayland with no toolkit. As toolkits do, it starts at scale 1, and takes the
 * screen's scale once the compositor says that the window is on that screen. */
#include <EGL/egl.h>
#include <GL/gl.h>
#include <stdio.h>
#include <string.h>
#include <wayland-client.h>
#include <wayland-egl.h>

#include "xdg-shell.h"

enum { WIDTH = 64, HEIGHT = 48 };

static struct wl_compositor *compositor;
static struct xdg_wm_base *shell;
static int screen_scale = 1, scale = 1;

static void ignore() {}
static void on_scale(void *data, struct wl_output *screen, int32_t factor) { screen_scale = factor; }
static void on_enter(void *data, struct wl_surface *surface, struct wl_output *screen) { scale = screen_scale; }
static void on_ping(void *data, struct xdg_wm_base *base, uint32_t serial) { xdg_wm_base_pong(base, serial); }
static void on_configure(void *data, struct xdg_surface *window, uint32_t serial) {
    xdg_surface_ack_configure(window, serial);
}

static void on_global(void *data, struct wl_registry *registry, uint32_t name, const char *kind, uint32_t version) {
    static const struct wl_output_listener screen = {(void *)ignore, (void *)ignore, (void *)ignore, on_scale};
    static const struct xdg_wm_base_listener pings = {on_ping};
    if (!strcmp(kind, "wl_compositor")) compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 3);
    if (!strcmp(kind, "wl_output"))
        wl_output_add_listener(wl_registry_bind(registry, name, &wl_output_interface, 2), &screen, NULL);
    if (!strcmp(kind, "xdg_wm_base"))
        xdg_wm_base_add_listener(shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1), &pings, NULL);
}

static void draw(void) {
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 0, 0);
    glRectf(-1, 0, 0, 1);
    glColor3f(0, 1, 0);
    glBegin(GL_POLYGON);
    glVertex2f(0.1f, -0.8f);
    glVertex2f(0.9f, -0.8f);
    glVertex2f(0.5f, -0.1f);
    glEnd();
}

int main(void) {
    static const struct wl_registry_listener globals = {on_global, (void *)ignore};
    static const struct wl_surface_listener screens = {on_enter, (void *)ignore};
    static const struct xdg_surface_listener changes = {on_configure};
    struct wl_display *connection = wl_display_connect(NULL);
    if (!connection) return 1;
    wl_registry_add_listener(wl_display_get_registry(connection), &globals, NULL);
    wl_display_roundtrip(connection);
    struct wl_surface *surface = wl_compositor_create_surface(compositor);
    wl_surface_add_listener(surface, &screens, NULL);
    struct xdg_surface *window = xdg_wm_base_get_xdg_surface(shell, surface);
    xdg_surface_add_listener(window, &changes, NULL);
    xdg_surface_get_toplevel(window);
    wl_surface_commit(surface);
    wl_display_roundtrip(connection);

    EGLDisplay display = eglGetPlatformDisplay(0x31D8 /* EGL_PLATFORM_WAYLAND_KHR */, connection, NULL);
    const EGLint wanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8, EGL_NONE};
    EGLConfig config;
    EGLint count;
    if (!eglInitialize(display, NULL, NULL) || !eglChooseConfig(display, wanted, &config, 1, &count)) return 1;
    eglBindAPI(EGL_OPENGL_API);
    struct wl_egl_window *buffers = wl_egl_window_create(surface, WIDTH, HEIGHT);
    EGLSurface drawn = eglCreatePlatformWindowSurface(display, config, buffers, NULL);
    if (!eglMakeCurrent(display, drawn, drawn, eglCreateContext(display, config, NULL, NULL))) return 1;
    if (!strstr((const char *)glGetString(GL_VERSION), "legacyarrays")) return 1;
    while (wl_display_roundtrip(connection) >= 0) {
        wl_egl_window_resize(buffers, WIDTH * scale, HEIGHT * scale, 0, 0);
        wl_surface_set_buffer_scale(surface, scale);
        glViewport(0, 0, WIDTH * scale, HEIGHT * scale);
        draw();
        eglSwapBuffers(display, drawn);
    }
    return 1;
}
