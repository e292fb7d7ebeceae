/* A torus from static EXT_vertex_array arrays, and its moons from ATI object buffers, as a C program of the time.
 *
 *     cc demos/torus.c -o torus -lglut -lGL -lm
 *     legacyarrays run ./torus
 */
#include <GL/glut.h>
#include <GL/glx.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define RINGS 96
#define SIDES 32
#define CORNERS (4 * RINGS * SIDES)
#define MOONS 8

static PFNGLVERTEXPOINTEREXTPROC VertexPointerEXT;
static PFNGLNORMALPOINTEREXTPROC NormalPointerEXT;
static PFNGLCOLORPOINTEREXTPROC ColorPointerEXT;
static PFNGLDRAWARRAYSEXTPROC DrawArraysEXT;
static PFNGLNEWOBJECTBUFFERATIPROC NewObjectBufferATI;
static PFNGLARRAYOBJECTATIPROC ArrayObjectATI;
static PFNGLDRAWELEMENTARRAYATIPROC DrawElementArrayATI;

static struct corner {
    GLfloat position[3], normal[3];
    GLubyte color[4];
} torus[CORNERS];

/* An octahedron's corners are also its normals. */
static const GLfloat moon_corners[6][3] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
static const GLubyte moon_faces[24] = {0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5};
static GLuint corner_object, face_object;
static int frame;

static void *load(const char *extension, const char *name) {
    if (!glutExtensionSupported(extension)) {
        fprintf(stderr, "This driver has no %s. Start the demo with `legacyarrays run`.\n", extension);
        exit(1);
    }
    return (void *)glXGetProcAddressARB((const GLubyte *)name);
}

static struct corner torus_corner(int ring, int side) {
    float around = 2 * M_PI * (ring % RINGS) / RINGS, across = 2 * M_PI * (side % SIDES) / SIDES;
    float reach = 1 + 0.4f * cosf(across), stripe = 0.5f + 0.5f * sinf(6 * around + across);
    return (struct corner){
        {reach * cosf(around), reach * sinf(around), 0.4f * sinf(across)},
        {cosf(across) * cosf(around), cosf(across) * sinf(around), sinf(across)},
        {40 + 215 * stripe, 130, 255 - 215 * stripe, 255},
    };
}

static void draw_torus(void) {
    glEnable(GL_COLOR_ARRAY_EXT);
    /* The count promises that so many elements never change, so they go to the GPU once. */
    VertexPointerEXT(3, GL_FLOAT, sizeof *torus, CORNERS, torus->position);
    NormalPointerEXT(GL_FLOAT, sizeof *torus, CORNERS, torus->normal);
    ColorPointerEXT(4, GL_UNSIGNED_BYTE, sizeof *torus, CORNERS, torus->color);
    DrawArraysEXT(GL_QUADS, 0, CORNERS);
    glDisable(GL_COLOR_ARRAY_EXT);
}

static void draw_moons(void) {
    ArrayObjectATI(GL_VERTEX_ARRAY, 3, GL_FLOAT, 0, corner_object, 0);
    ArrayObjectATI(GL_NORMAL_ARRAY, 3, GL_FLOAT, 0, corner_object, 0);
    glColor3f(0.9f, 0.9f, 0.8f);
    for (int moon = 0; moon < MOONS; moon++) {
        glPushMatrix();
        glRotatef(360.0f * moon / MOONS - 1.5f * frame, 0, 0, 1);
        glTranslatef(1.8f, 0, 0);
        glScalef(0.18f, 0.18f, 0.18f);
        DrawElementArrayATI(GL_TRIANGLES, sizeof moon_faces);
        glPopMatrix();
    }
}

static void display(void) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glLoadIdentity();
    glTranslatef(0, 0, -6);
    glRotatef(-50, 1, 0, 0);
    glRotatef(0.5f * frame++, 0, 0, 1);
    draw_torus();
    draw_moons();
    glutSwapBuffers();
}

static void reshape(int width, int height) {
    double aspect = (double)width / height;
    glViewport(0, 0, width, height);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-0.3 * aspect, 0.3 * aspect, -0.3, 0.3, 1, 10);
    glMatrixMode(GL_MODELVIEW);
}

static void keyboard(unsigned char key, int x, int y) {
    if (key == 27) exit(0);
}

int main(int argc, char **argv) {
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(640, 480);
    glutCreateWindow("Torus");

    VertexPointerEXT = load("GL_EXT_vertex_array", "glVertexPointerEXT");
    NormalPointerEXT = load("GL_EXT_vertex_array", "glNormalPointerEXT");
    ColorPointerEXT = load("GL_EXT_vertex_array", "glColorPointerEXT");
    DrawArraysEXT = load("GL_EXT_vertex_array", "glDrawArraysEXT");
    NewObjectBufferATI = load("GL_ATI_vertex_array_object", "glNewObjectBufferATI");
    ArrayObjectATI = load("GL_ATI_vertex_array_object", "glArrayObjectATI");
    DrawElementArrayATI = load("GL_ATI_element_array", "glDrawElementArrayATI");

    for (int i = 0; i < CORNERS; i++) torus[i] = torus_corner(i / 4 / SIDES + (i + 1) / 2 % 2, i / 4 + i / 2 % 2);
    corner_object = NewObjectBufferATI(sizeof moon_corners, moon_corners, GL_STATIC_ATI);
    face_object = NewObjectBufferATI(sizeof moon_faces, moon_faces, GL_STATIC_ATI);
    ArrayObjectATI(GL_ELEMENT_ARRAY_ATI, 1, GL_UNSIGNED_BYTE, 0, face_object, 0);
    glEnableClientState(GL_ELEMENT_ARRAY_ATI);

    GLenum enabled[] = {GL_VERTEX_ARRAY_EXT, GL_NORMAL_ARRAY_EXT, GL_DEPTH_TEST, GL_LIGHTING,
                        GL_LIGHT0,           GL_COLOR_MATERIAL,   GL_NORMALIZE};
    for (size_t i = 0; i < sizeof enabled / sizeof *enabled; i++) glEnable(enabled[i]);
    glClearColor(0.05f, 0.06f, 0.1f, 1);

    glutDisplayFunc(display);
    glutReshapeFunc(reshape);
    glutKeyboardFunc(keyboard);
    glutIdleFunc(glutPostRedisplay);
    glutMainLoop();
}
