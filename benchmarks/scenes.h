/* What the frames in C share. They are plain legacy GL: the same program runs on the driver and on the layer. */
#pragma once
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

typedef struct {
    const char *name;
    void (*set_up)(void); /* may be null */
    void (*frame)(void);
} Scene;

/* Each ends with a row that has no name. */
extern const Scene basic_scenes[], program_scenes[];

enum { POINTS = 40000, OBJECTS = 2000, TEXTURES = 8 };

/* These are ready before a scene is set up. Every four points are the corners of a small parallelogram. */
extern GLfloat points[POINTS][3], colors[OBJECTS][4], places[OBJECTS][2];
extern GLuint textures[TEXTURES];
