/* Draws one scene from C: `worker SCENE`. contenders.py builds it, and describes what it reads and writes. */
#include "scenes.h"

#include <GL/glut.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

GLfloat points[POINTS][3], colors[OBJECTS][4], places[OBJECTS][2];
GLuint textures[TEXTURES];

/* Not rand(), which the driver or the layer may call too. */
static float between(float low, float high) {
    static unsigned short state[3] = {1, 2, 3};
    return low + (high - low) * (float)erand48(state);
}

static void make_data(void) {
    for (int first = 0; first < POINTS; first += 4)
        for (int axis = 0; axis < 3; axis++) {
            float centre = between(-1, 1);
            for (int i = first; i < first + 2; i++) {
                float arm = between(-0.01f, 0.01f);
                points[i][axis] = centre + arm;
                points[i + 2][axis] = centre - arm;
            }
        }
    for (int i = 0; i < OBJECTS; i++) {
        for (int part = 0; part < 4; part++) colors[i][part] = between(0, 1);
        for (int axis = 0; axis < 2; axis++) places[i][axis] = between(-0.9f, 0.9f);
    }
    glGenTextures(TEXTURES, textures);
    for (int i = 0; i < TEXTURES; i++) {
        glBindTexture(GL_TEXTURE_2D, textures[i]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_FLOAT, colors[16 * i]);
    }
}

static const Scene *find(const Scene *scene, const char *name) {
    while (scene->name && strcmp(scene->name, name) != 0) scene++;
    return scene->name ? scene : NULL;
}

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static void clear(void) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glFinish();
}

int main(int count, char **arguments) {
    const char *name = count == 2 ? arguments[1] : "";
    const Scene *scene = find(basic_scenes, name);
    if (!scene) scene = find(program_scenes, name);
    if (!scene) {
        fprintf(stderr, "there is no scene named '%s'\n", name);
        return 2;
    }
    glutInit(&count, arguments);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(SIDE, SIDE);
    glutCreateWindow(name);
    make_data();
    if (scene->set_up) scene->set_up();
    for (int i = 0; i < 2; i++) {
        clear();
        scene->frame();
    }

    static GLubyte picture[SIDE][SIDE][3];
    glReadPixels(0, 0, SIDE, SIDE, GL_RGB, GL_UNSIGNED_BYTE, picture);
    GLenum error = glGetError();
    if (error) {
        fprintf(stderr, "%s gives GL error 0x%x\n", name, error);
        return 1;
    }
    puts((const char *)glGetString(GL_RENDERER));
    fwrite(picture, sizeof picture, 1, stdout);
    printf("%d\n", (int)getpid());
    while (fflush(stdout) == 0 && getchar() != EOF) {
        clear();
        double cpu = seconds(CLOCK_PROCESS_CPUTIME_ID), clock = seconds(CLOCK_MONOTONIC);
        scene->frame();
        glFinish();
        printf("%g %g 0\n", seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu, seconds(CLOCK_MONOTONIC) - clock);
    }
    return 0;
}
