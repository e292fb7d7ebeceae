/* Two threads with sharing contexts are the first to draw from each buffer, at the same time.
 * In every other round, the second thread writes the square that it draws. */
#include <pthread.h>

#include "window.h"

#define ROUNDS 20
/* The upload must last long enough for the other thread to arrive. */
#define BYTES (32 << 20)

static pthread_barrier_t turn;

static int draws_square(GLuint buffer, size_t offset) {
    GLubyte pixel[4];
    glClear(GL_COLOR_BUFFER_BIT);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexPointer(2, GL_FLOAT, 0, (void *)offset);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_QUADS, 0, 4);
    glReadPixels(5, 5, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return pixel[0] == 255;
}

static void write_square(GLuint buffer, size_t offset) {
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferSubData(GL_ARRAY_BUFFER, offset, 32, (GLfloat[]){-1, -1, 1, -1, 1, 1, -1, 1});
}

static void fill(GLuint buffer) {
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, BYTES, NULL, GL_STATIC_DRAW);
    write_square(buffer, BYTES - 32);
    glFinish();
}

static void *work(void *is_second) {
    int drawn = 0;
    if (is_second) glXMakeCurrent(display, new_window(SIDE), glXCreateContext(display, visual, context, True));
    for (GLuint buffer = 1; buffer <= ROUNDS; buffer++) {
        if (!is_second) fill(buffer);
        pthread_barrier_wait(&turn);
        int writes = is_second && buffer % 2;
        if (writes) write_square(buffer, 0);
        drawn += draws_square(buffer, writes ? 0 : BYTES - 32);
        pthread_barrier_wait(&turn);
        if (!is_second) glDeleteBuffers(1, &buffer);
    }
    printf("%d\n", drawn);
    glXMakeCurrent(display, None, NULL);
    return NULL;
}

int main(void) {
    pthread_t second;
    open_window();
    pthread_barrier_init(&turn, NULL, 2);
    pthread_create(&second, NULL, work, &turn);
    work(NULL);
    pthread_join(second, NULL);
}
