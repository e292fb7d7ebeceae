/* A thread with a sharing context changes what the main thread has drawn with. The argument says how it ends. */
#include <pthread.h>
#include <string.h>

#include "window.h"

static pthread_barrier_t turn;

static void fill(int copies, GLubyte red, GLubyte green) {
    GLubyte texels[8][4], colors[8][4];
    for (int at = 0; at < 8; at++) {
        memcpy(texels[at], (GLubyte[]){red, green, 0, 255}, 4);
        memcpy(colors[at], (GLubyte[]){red, green, 255, 255}, 4);
    }
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4 * copies, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glBufferData(GL_ARRAY_BUFFER, 16 * copies, colors, GL_STATIC_DRAW);
}

static void draw(void) {
    GLubyte pixel[4];
    glBindTexture(GL_TEXTURE_2D, 1);
    glBindBuffer(GL_ARRAY_BUFFER, 1);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, NULL);
    glDrawArrays(GL_QUADS, 0, 4);
    glReadPixels(5, 5, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("%d %d %d\n", pixel[0], pixel[1], pixel[2]);
}

static void *load(void *ending) {
    glXMakeCurrent(display, new_window(SIDE), glXCreateContext(display, visual, context, True));
    fill(2, 0, 255);
    if (!strcmp(ending, "finish")) glFinish();
    if (!strcmp(ending, "flush")) glFlush();
    pthread_barrier_wait(&turn);
    pthread_barrier_wait(&turn);
    glXMakeCurrent(display, None, NULL);
    return NULL;
}

int main(int count, char **arguments) {
    pthread_t loader;
    open_window();
    glBindBuffer(GL_ARRAY_BUFFER, 2);
    glBufferData(GL_ARRAY_BUFFER, 32, (GLfloat[]){-1, -1, 1, -1, 1, 1, -1, 1}, GL_STATIC_DRAW);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glEnable(GL_TEXTURE_2D);
    fill(1, 255, 0);
    draw();
    draw();
    pthread_barrier_init(&turn, NULL, 2);
    pthread_create(&loader, NULL, load, arguments[1]);
    pthread_barrier_wait(&turn);
    draw();
    pthread_barrier_wait(&turn);
    pthread_join(loader, NULL);
}
