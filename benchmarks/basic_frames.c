/* The basic benchmark frames, each with one common pattern of legacy programs. basic_frames.py has Python versions. */
#include "scenes.h"

#include <stddef.h>

enum { MESH_LIST = 1, SCENE_LIST };

static void quad(int number) {
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) glVertex3fv(points[4 * number + i]);
    glEnd();
}

static void static_array(void) {
    glVertexPointerEXT(3, GL_FLOAT, 0, POINTS, points);
    glEnableClientState(GL_VERTEX_ARRAY);
}

static void mesh_list(void) {
    static_array();
    glNewList(MESH_LIST, GL_COMPILE);
    glDrawArrays(GL_QUADS, 0, 24);
    glEndList();
}

static void vertices(void) {
    glBegin(GL_QUADS);
    for (int i = 0; i < POINTS; i++) {
        glColor3fv(points[i]);
        glVertex3fv(points[i]);
    }
    glEnd();
}

static void small_blocks(void) {
    for (int i = 0; i < 5000; i++) {
        glColor3f(1, i / 5000.f, 0);
        quad(i);
    }
}

static void elements(void) {
    static_array();
    glBegin(GL_QUADS);
    for (int i = 0; i < POINTS; i++) glArrayElement(i);
    glEnd();
}

static void element_strips(void) {
    for (int i = 0; i < OBJECTS; i++) {
        glBegin(GL_TRIANGLE_STRIP);
        for (int corner = 0; corner < 4; corner++) glArrayElement(4 * i + corner);
        glEnd();
    }
}

static void placed_lists(void) {
    for (int i = 0; i < OBJECTS; i++) {
        glPushMatrix();
        glTranslatef(i * 1e-4f, 0, 0);
        glRotatef(i, 0, 0, 1);
        glCallList(MESH_LIST);
        glPopMatrix();
    }
}

static void placed_blocks(void) {
    for (int i = 0; i < OBJECTS; i++) {
        glPushMatrix();
        glRotatef(i, 0, 0, 1);
        quad(i);
        glPopMatrix();
    }
}

static void materials(void) {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    for (int i = 0; i < OBJECTS; i++) {
        glMaterialfv(GL_FRONT, GL_DIFFUSE, colors[i]);
        glMaterialf(GL_FRONT, GL_SHININESS, colors[i][0] * 100);
        glPushMatrix();
        glTranslatef(i * 1e-4f, 0, 0);
        glCallList(MESH_LIST);
        glPopMatrix();
    }
    glDisable(GL_LIGHTING);
}

static void switches(void) {
    for (int i = 0; i < OBJECTS; i++) {
        (i % 2 ? glEnable : glDisable)(GL_BLEND);
        (i % 3 ? glEnable : glDisable)(GL_TEXTURE_2D);
        glBindTexture(GL_TEXTURE_2D, textures[i % TEXTURES]);
        quad(i);
    }
    glDisable(GL_BLEND);
    glDisable(GL_TEXTURE_2D);
}

static void attribute_stack(void) {
    for (int i = 0; i < 1000; i++) {
        glPushAttrib(GL_ENABLE_BIT | GL_CURRENT_BIT | GL_LIGHTING_BIT);
        glEnable(GL_BLEND);
        quad(i);
        glPopAttrib();
    }
}

static void compile_scene(void) {
    mesh_list();
    glNewList(SCENE_LIST, GL_COMPILE);
    materials();
    switches();
    glEndList();
}

static void scene_list(void) { glCallList(SCENE_LIST); }

static void client_meshes(void) {
    GLushort indices[24];
    for (GLushort i = 0; i < 24; i++) indices[i] = i;
    for (int i = 0; i < 1000; i++) {
        glVertexPointer(3, GL_FLOAT, 0, points[24 * i]);
        glDrawElements(GL_QUADS, 24, GL_UNSIGNED_SHORT, indices);
    }
}

static void static_meshes(void) {
    glEnableClientState(GL_NORMAL_ARRAY);
    for (int i = 0; i < 300; i++) {
        glVertexPointerEXT(3, GL_FLOAT, 0, 1200, points[100 * i]);
        glNormalPointerEXT(GL_FLOAT, 0, 1200, points[100 * i]);
        glDrawArrays(GL_QUADS, 0, 1200);
    }
    glDisableClientState(GL_NORMAL_ARRAY);
}

const Scene basic_scenes[] = {
    {"vertices", NULL, vertices},
    {"small_blocks", NULL, small_blocks},
    {"elements", NULL, elements},
    {"element_strips", static_array, element_strips},
    {"placed_lists", mesh_list, placed_lists},
    {"placed_blocks", NULL, placed_blocks},
    {"materials", mesh_list, materials},
    {"switches", NULL, switches},
    {"attribute_stack", NULL, attribute_stack},
    {"scene_list", compile_scene, scene_list},
    {"client_meshes", static_array, client_meshes},
    {"static_meshes", static_array, static_meshes},
    {NULL, NULL, NULL},
};
