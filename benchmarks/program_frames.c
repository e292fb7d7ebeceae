/* Benchmark frames modelled on the inner loops of real programs. program_frames.py describes each. */
#include "scenes.h"

#include <math.h>
#include <stddef.h>
#include <stdio.h>

enum { MODELS = 500, MESHES = 200, FIRST_LIST = 1, GRID = 100 };

typedef struct {
    GLfloat point[3], normal[3];
} Vertex;

static const int corners[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
static const int halves[6] = {0, 1, 2, 0, 2, 3};

static void light(void) {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
}

static Vertex cube_vertex(int index, float size) {
    int axis = index / 8, side = index / 4 % 2 ? -1 : 1;
    Vertex vertex = {{0}, {0}};
    vertex.normal[axis] = side;
    vertex.point[axis] = side * size / 100;
    vertex.point[(axis + 1) % 3] = (2 * corners[index % 4][0] - 1) * side * size / 100;
    vertex.point[(axis + 2) % 3] = (2 * corners[index % 4][1] - 1) * size / 100;
    return vertex;
}

static void cube_list(GLuint name, float size) {
    glNewList(name, GL_COMPILE);
    glBegin(GL_QUADS);
    for (int i = 0; i < 24; i++) {
        Vertex vertex = cube_vertex(i, size);
        glNormal3fv(vertex.normal);
        glVertex3fv(vertex.point);
    }
    glEnd();
    glEndList();
}

static void square(float texture_side, float side) {
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glTexCoord2f(corners[i][0] * texture_side, corners[i][1] * texture_side);
        glVertex2f(corners[i][0] * side, corners[i][1] * side);
    }
    glEnd();
}

static void set_up_molecule(void) {
    light();
    glEnable(GL_COLOR_MATERIAL);
    for (int i = 0; i < MODELS; i++) cube_list(FIRST_LIST + i, 0.5f + (float)i / MODELS);
}

static void molecule(void) {
    for (int i = 0; i < OBJECTS; i++) {
        glColor4fv(colors[i]);
        glPushMatrix();
        glTranslatef(places[i][0], places[i][1], 0);
        glRotatef(100 * places[i][0], 0.5f, 1, 0.25f);
        glCallList(FIRST_LIST + i % MODELS);
        glPopMatrix();
    }
}

static Vertex ground[GRID + 1][GRID];

static void set_up_terrain(void) {
    light();
    glEnable(GL_TEXTURE_2D);
    for (int row = 0; row <= GRID; row++)
        for (int column = 0; column < GRID; column++) {
            float x = (float)column / GRID - 0.5f, y = (float)row / GRID - 0.5f, slope = sinf(column / 5.f + row / 7.f);
            ground[row][column] = (Vertex){{x, y, slope / 10}, {sinf(slope), 0, cosf(slope)}};
        }
}

static void terrain(void) {
    for (int strip = 0; strip < GRID; strip++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int column = 0; column < GRID; column++)
            for (int row = strip + 1; row >= strip; row--) {
                glNormal3fv(ground[row][column].normal);
                glTexCoord2f(column / 16.f, row / 16.f);
                glVertex3fv(ground[row][column].point);
            }
        glEnd();
    }
}

static void set_up_sprites(void) {
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void sprites(void) {
    for (int i = 0; i < OBJECTS; i++) {
        glBindTexture(GL_TEXTURE_2D, textures[i % TEXTURES]);
        glColor4fv(colors[i]);
        glLoadIdentity();
        glTranslatef(places[i][0], places[i][1], 0);
        glRotatef(100 * places[i][0], 0, 0, 1);
        glScalef(0.04f, 0.04f, 1);
        square(1, 1);
    }
}

static GLuint vertex_buffers[MESHES], index_buffers[MESHES];

static void set_up_buffer_meshes(void) {
    light();
    GLushort indices[36];
    for (int i = 0; i < 36; i++) indices[i] = (GLushort)(i / 6 * 4 + halves[i % 6]);
    glGenBuffers(MESHES, vertex_buffers);
    glGenBuffers(MESHES, index_buffers);
    for (int mesh = 0; mesh < MESHES; mesh++) {
        Vertex vertices[24];
        for (int i = 0; i < 24; i++) vertices[i] = cube_vertex(i, 0.5f + (float)mesh / MESHES);
        glBindBuffer(GL_ARRAY_BUFFER, vertex_buffers[mesh]);
        glBufferData(GL_ARRAY_BUFFER, sizeof vertices, vertices, GL_STATIC_DRAW);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, index_buffers[mesh]);
        glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
    }
}

static void buffer_meshes(void) {
    for (int i = 0; i < 1000; i++) {
        glPushMatrix();
        glTranslatef(places[i][0], places[i][1], 0);
        glBindBuffer(GL_ARRAY_BUFFER, vertex_buffers[i % MESHES]);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, index_buffers[i % MESHES]);
        glEnableClientState(GL_VERTEX_ARRAY);
        glEnableClientState(GL_NORMAL_ARRAY);
        glVertexPointer(3, GL_FLOAT, sizeof(Vertex), NULL);
        glNormalPointer(GL_FLOAT, sizeof(Vertex), (const void *)offsetof(Vertex, normal));
        glDrawElements(GL_TRIANGLES, 36, GL_UNSIGNED_SHORT, NULL);
        glDisableClientState(GL_NORMAL_ARRAY);
        glDisableClientState(GL_VERTEX_ARRAY);
        glPopMatrix();
    }
}

static void set_up_nearest_lights(void) {
    light();
    cube_list(FIRST_LIST, 1);
}

static void nearest_lights(void) {
    for (int i = 0; i < 1000; i++) {
        glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){places[i][1], places[i][0], 1, 1});
        glLightfv(GL_LIGHT0, GL_DIFFUSE, colors[i]);
        glPushMatrix();
        glTranslatef(places[i][0], places[i][1], 0);
        glCallList(FIRST_LIST);
        glPopMatrix();
    }
}

static void set_up_atlas_tiles(void) {
    glEnable(GL_TEXTURE_2D);
    glNewList(FIRST_LIST, GL_COMPILE);
    square(1 / 4.f, 1 / 32.f);
    glEndList();
}

static void atlas_tiles(void) {
    for (int i = 0; i < OBJECTS; i++) {
        int column = i % 50, row = i / 50;
        glMatrixMode(GL_TEXTURE);
        glLoadIdentity();
        glTranslatef(i % 4 / 4.f, i % 7 / 4.f, 0);
        glMatrixMode(GL_MODELVIEW);
        glLoadIdentity();
        glTranslatef(column / 32.f - 0.75f, row / 32.f - 0.75f, 0);
        glCallList(FIRST_LIST);
    }
}

static void plot_lines(void) {
    for (int i = 0; i < 1000; i++) {
        glColor4fv(colors[i]);
        glLineWidth(1 + i % 3);
        glBegin(GL_LINE_STRIP);
        for (int step = 0; step < 6; step++) glVertex2f(places[i][0] + step / 64.f, places[i][1] + step % 2 / 128.f);
        glEnd();
        glPointSize(2 + i % 2);
        glBegin(GL_POINTS);
        glVertex2fv(places[i]);
        glEnd();
    }
}

static struct {
    GLfloat grid[25][2], points[25][4], coordinates[2][25][2];
    GLubyte tints[25][4];
    GLuint indices[96];
} surface;

static void set_up_lightmapped_surfaces(void) {
    for (int i = 0; i < 25; i++) {
        for (int axis = 0; axis < 2; axis++) {
            int steps = axis ? i / 5 : i % 5;
            surface.grid[i][axis] = steps / 64.f;
            surface.coordinates[0][i][axis] = steps / 2.f;
            surface.coordinates[1][i][axis] = steps / 8.f;
        }
        for (int part = 0; part < 4; part++) surface.tints[i][part] = 220;
    }
    for (int i = 0; i < 96; i++) {
        const int cell = i / 6, *corner = corners[halves[i % 6]];
        surface.indices[i] = 5 * (cell / 4 + corner[1]) + cell % 4 + corner[0];
    }
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
}

static void lightmapped_surfaces(void) {
    for (int number = 0; number < 500; number++) {
        for (int i = 0; i < 25; i++)
            for (int axis = 0; axis < 2; axis++) surface.points[i][axis] = places[number][axis] + surface.grid[i][axis];
        glVertexPointer(3, GL_FLOAT, 16, surface.points);
        glColorPointer(4, GL_UNSIGNED_BYTE, 0, surface.tints);
        for (int unit = 0; unit < 2; unit++) {
            glActiveTexture(GL_TEXTURE0 + unit);
            glClientActiveTexture(GL_TEXTURE0 + unit);
            glEnable(GL_TEXTURE_2D);
            glEnableClientState(GL_TEXTURE_COORD_ARRAY);
            glTexCoordPointer(2, GL_FLOAT, 0, surface.coordinates[unit]);
            glBindTexture(GL_TEXTURE_2D, textures[(number + unit) % TEXTURES]);
        }
        glLockArraysEXT(0, 25);
        glDrawElements(GL_TRIANGLES, 96, GL_UNSIGNED_INT, surface.indices);
        glUnlockArraysEXT();
        glDisable(GL_TEXTURE_2D);
    }
}

static void set_up_font_lists(void) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int character = 32; character < 128; character++) {
        glNewList(FIRST_LIST + character, GL_COMPILE);
        /* Any ten bytes will do for a glyph. */
        glBitmap(8, 10, 0, 0, 8, 0, (const GLubyte *)colors[character]);
        glEndList();
    }
}

static void font_lists(void) {
    for (int i = 0; i < 125; i++) {
        char label[32];
        int length = snprintf(label, sizeof label, "Label number %3d", i), column = i % 5, row = i / 5;
        glColor4fv(colors[i]);
        glRasterPos2f(column / 4.f - 0.999f, row / 16.f - 0.874f);
        glPushAttrib(GL_LIST_BIT);
        glListBase(FIRST_LIST);
        glCallLists(length, GL_UNSIGNED_BYTE, label);
        glPopAttrib();
    }
}

const Scene program_scenes[] = {
    {"molecule", set_up_molecule, molecule},
    {"terrain", set_up_terrain, terrain},
    {"sprites", set_up_sprites, sprites},
    {"buffer_meshes", set_up_buffer_meshes, buffer_meshes},
    {"nearest_lights", set_up_nearest_lights, nearest_lights},
    {"atlas_tiles", set_up_atlas_tiles, atlas_tiles},
    {"plot_lines", NULL, plot_lines},
    {"lightmapped_surfaces", set_up_lightmapped_surfaces, lightmapped_surfaces},
    {"font_lists", set_up_font_lists, font_lists},
    {NULL, NULL, NULL},
};
