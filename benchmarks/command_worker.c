/* Runs the steps that command_sources.py wrote. commands.py describes what it reads and writes. */
#define GL_GLEXT_PROTOTYPES
#include <GL/glut.h>
#include <stdio.h>
#include <time.h>

static double scratch[4096];
#include "command_steps.h"

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int main(int count, char **arguments) {
    glutInit(&count, arguments);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH | GLUT_STENCIL | GLUT_ACCUM);
    glutInitWindowSize(SIDE, SIDE);
    glutCreateWindow("commands");
    long step, repeats;
    while (fflush(stdout) == 0 && scanf("%ld %ld", &step, &repeats) == 2) {
        double start = cpu_seconds();
        steps[step](repeats);
        glFinish();
        double seconds = cpu_seconds() - start;
        GLenum error = glGetError();
        error ? printf("GL error 0x%x\n", error) : printf("%g\n", seconds);
    }
    return 0;
}
