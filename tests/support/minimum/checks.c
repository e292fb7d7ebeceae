/* Checks the calls that the core makes. It is C, since those come where Python must not run: with Ctrl-C pending, with
 * memory short, or in an exit handler. The numbers are those of LIMITS in driver.py. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define QUERIES(X)                                                                                                     \
    X(glGetIntegerv)                                                                                                   \
    X(glGetIntegeri_v)                                                                                                 \
    X(glGetProgramiv)                                                                                                  \
    X(glGetActiveUniform) X(glGetUniformLocation) X(glGetUniformiv) X(glGetActiveUniformBlockiv)                       \
        X(glGetVertexAttribiv) X(glGetVertexAttribPointerv) X(glGetTexParameteriv) X(glGetTexLevelParameteriv)         \
            X(glGetFramebufferAttachmentParameteriv) X(glActiveTexture) X(glGetAttribLocation)
#define CHECKED(X)                                                                                                     \
    X(glActiveTexture, (GLenum unit), (unit), at_most("a texture unit", unit - GL_TEXTURE0, 47))                       \
    X(glBindSampler, (GLuint unit, GLuint name), (unit, name), at_most("a texture unit", unit, 47))                    \
    X(glLineWidth, (GLfloat width), (width), at_most("the line width", width, 1))                                      \
    X(glViewport, (GLint x, GLint y, GLsizei w, GLsizei h), (x, y, w, h), at_most("a viewport", w > h ? w : h, 2048))  \
    X(glEnableVertexAttribArray, (GLuint at), (at), at_most("an attribute", at, 15))                                   \
    X(glBindBufferBase, (GLenum t, GLuint at, GLuint name), (t, at, name), check_range(t, at, 0))                      \
    X(glBindBufferRange, (GLenum t, GLuint at, GLuint name, GLintptr offset, GLsizeiptr size),                         \
      (t, at, name, offset, size), check_range(t, at, offset))                                                         \
    X(glTexImage1D, (GLenum t, GLint l, GLint i, GLsizei w, GLint b, GLenum f, GLenum y, const void *p),               \
      (t, l, i, w, b, f, y, p), check_image(t, l, w, 1, 1))                                                            \
    X(glTexImage2D, (GLenum t, GLint l, GLint i, GLsizei w, GLsizei h, GLint b, GLenum f, GLenum y, const void *p),    \
      (t, l, i, w, h, b, f, y, p), check_image(t, l, w, h, 1))                                                         \
    X(glTexImage3D,                                                                                                    \
      (GLenum t, GLint l, GLint i, GLsizei w, GLsizei h, GLsizei d, GLint b, GLenum f, GLenum y, const void *p),       \
      (t, l, i, w, h, d, b, f, y, p), check_image(t, l, w, h, d))                                                      \
    X(glTexImage2DMultisample, (GLenum t, GLsizei n, GLenum i, GLsizei w, GLsizei h, GLboolean f), (t, n, i, w, h, f), \
      (check_image(t, 0, w, h, 1), at_most("a texture's samples", n, 1)))                                              \
    X(glTexImage3DMultisample, (GLenum t, GLsizei n, GLenum i, GLsizei w, GLsizei h, GLsizei d, GLboolean f),          \
      (t, n, i, w, h, d, f), (check_image(t, 0, w, h, d), at_most("a texture's samples", n, 1)))                       \
    X(glRenderbufferStorageMultisample, (GLenum t, GLsizei n, GLenum i, GLsizei w, GLsizei h), (t, n, i, w, h),        \
      (check_image(t, 0, w, h, 1), at_most("a renderbuffer's samples", n, 4)))                                         \
    X(glDrawArrays, (GLenum m, GLint first, GLsizei n), (m, first, n), check_draw())                                   \
    X(glDrawArraysInstanced, (GLenum m, GLint first, GLsizei n, GLsizei copies), (m, first, n, copies), check_draw())  \
    X(glMultiDrawArrays, (GLenum m, const GLint *first, const GLsizei *n, GLsizei parts), (m, first, n, parts),        \
      check_draw())                                                                                                    \
    X(glDrawElementsBaseVertex, (GLenum m, GLsizei n, GLenum y, const void *at, GLint base), (m, n, y, at, base),      \
      check_indices(y, at))                                                                                            \
    X(glDrawElementsInstancedBaseVertex, (GLenum m, GLsizei n, GLenum y, const void *at, GLsizei copies, GLint base),  \
      (m, n, y, at, copies, base), check_indices(y, at))                                                               \
    X(glMultiDrawElementsBaseVertex,                                                                                   \
      (GLenum m, const GLsizei *n, GLenum y, const void *const *at, GLsizei parts, const GLint *base),                 \
      (m, n, y, at, parts, base), check_indices(y, *at))

#define DECLARE(name, ...) static __typeof__(name) *real_##name;
QUERIES(DECLARE)
CHECKED(DECLARE)
#define NAME(name) #name " "
const char *queries = QUERIES(NAME);

void breach(const char *format, ...) {
    int log = open(getenv("MINIMUM_LOG") ?: "/dev/stderr", O_WRONLY | O_APPEND);
    va_list arguments;
    va_start(arguments, format);
    vdprintf(log, format, arguments);
    va_end(arguments);
    dprintf(log, "\n");
    close(log);
}

static void at_most(const char *what, double value, int most) {
    if (value > most) breach("%s is %.0f, and the limit is %d", what, value, most);
}

#define ASK(function, ...)                                                                                             \
    ({                                                                                                                 \
        GLint value = 0;                                                                                               \
        real_##function(__VA_ARGS__, &value);                                                                          \
        value;                                                                                                         \
    })

static void check_range(GLenum target, GLuint index, GLintptr offset) {
    at_most("a buffer's binding", index, target == GL_UNIFORM_BUFFER ? 35 : 3);
    if (target == GL_UNIFORM_BUFFER && offset % 256) breach("a uniform block's offset is no multiple of 256");
}

static void check_image(GLenum target, int level, int width, int height, int depth) {
    int side = (target == GL_TEXTURE_3D ? 256 : 1024) >> level;
    at_most("an image's width", width, side);
    at_most("an image's height", height, target == GL_TEXTURE_1D_ARRAY ? 256 : side);
    at_most("an image's depth", depth, target == GL_TEXTURE_3D ? side : 256);
}

/* The specification leaves a value undefined unless it is aligned to its own size. */
static void check_attributes(void) {
    for (GLuint at = 0; at < 16; at++) {
        if (!ASK(glGetVertexAttribiv, at, GL_VERTEX_ATTRIB_ARRAY_ENABLED)) continue;
        void *offset;
        int stride = ASK(glGetVertexAttribiv, at, GL_VERTEX_ATTRIB_ARRAY_STRIDE);
        real_glGetVertexAttribPointerv(at, GL_VERTEX_ATTRIB_ARRAY_POINTER, &offset);
        int type = ASK(glGetVertexAttribiv, at, GL_VERTEX_ATTRIB_ARRAY_TYPE);
        int size = type <= GL_UNSIGNED_BYTE ? 1 : type <= GL_UNSIGNED_SHORT || type == GL_HALF_FLOAT ? 2 : 4;
        if (((uintptr_t)offset | stride) % (type == GL_DOUBLE ? 8 : size)) breach("an attribute is not aligned");
        if (!ASK(glGetVertexAttribiv, at, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING)) breach("an attribute has no buffer");
        at_most("an attribute's stride", stride, 2048);
    }
}

/* A program's own ranges, from binding 5 on, may be as short as they would be on a legacy driver. */
static void check_blocks(GLuint program) {
    for (int at = 0; at < ASK(glGetProgramiv, program, GL_ACTIVE_UNIFORM_BLOCKS); at++) {
        int binding = ASK(glGetActiveUniformBlockiv, program, at, GL_UNIFORM_BLOCK_BINDING);
        int size = ASK(glGetIntegeri_v, GL_UNIFORM_BUFFER_SIZE, binding);
        if (!ASK(glGetIntegeri_v, GL_UNIFORM_BUFFER_BINDING, binding))
            breach("uniform binding %d has no buffer", binding);
        else if (binding < 5 && size && size < ASK(glGetActiveUniformBlockiv, program, at, GL_UNIFORM_BLOCK_DATA_SIZE))
            breach("uniform binding %d is smaller than its block", binding);
    }
}

/* Of the 2D texture on the active unit. */
static void check_feedback_loop(void) {
    int texture = ASK(glGetIntegerv, GL_TEXTURE_BINDING_2D);
    int first = ASK(glGetTexParameteriv, GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL);
    int last = ASK(glGetTexParameteriv, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER) <= GL_LINEAR
                   ? first
                   : ASK(glGetTexParameteriv, GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL);
    for (int at = 0; texture && at <= 8 && ASK(glGetIntegerv, GL_DRAW_FRAMEBUFFER_BINDING); at++) {
        GLenum place = at < 8 ? GL_COLOR_ATTACHMENT0 + at : GL_DEPTH_ATTACHMENT;
#define ATTACHED(what)                                                                                                 \
    ASK(glGetFramebufferAttachmentParameteriv, GL_DRAW_FRAMEBUFFER, place, GL_FRAMEBUFFER_ATTACHMENT_##what)
        if (ATTACHED(OBJECT_TYPE) == GL_TEXTURE && ATTACHED(OBJECT_NAME) == texture &&
            ATTACHED(TEXTURE_LEVEL) >= first && ATTACHED(TEXTURE_LEVEL) <= last)
            breach("a texture is sampled while it is attached");
    }
}

static int is_sampler(GLenum type) {
    return (type >= GL_SAMPLER_1D && type <= GL_SAMPLER_2D_RECT_SHADOW) ||
           (type >= GL_SAMPLER_1D_ARRAY && type <= GL_SAMPLER_CUBE_SHADOW) ||
           (type >= GL_INT_SAMPLER_1D && type <= GL_UNSIGNED_INT_SAMPLER_BUFFER) ||
           (type >= GL_SAMPLER_2D_MULTISAMPLE && type <= GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY);
}

static void check_samplers(GLuint program) {
    GLenum types[48] = {0}, active = ASK(glGetIntegerv, GL_ACTIVE_TEXTURE), type;
    for (int at = 0, length; at < ASK(glGetProgramiv, program, GL_ACTIVE_UNIFORMS); at++) {
        char name[256];
        real_glGetActiveUniform(program, at, sizeof name, NULL, &length, &type, name);
        for (int element = 0; is_sampler(type) && element < length; element++) {
            int unit = ASK(glGetUniformiv, program, real_glGetUniformLocation(program, name) + element);
            at_most("a texture unit", unit, 47);
            if (types[unit % 48] && types[unit % 48] != type) breach("samplers of two types read unit %d", unit);
            types[unit % 48] = type;
            real_glActiveTexture(GL_TEXTURE0 + unit);
            if (type == GL_SAMPLER_2D || type == GL_SAMPLER_2D_SHADOW) check_feedback_loop();
            if (type == GL_SAMPLER_BUFFER && !strncmp(name, "la_", 3))
                at_most("a buffer texture's length",
                        ASK(glGetTexLevelParameteriv, GL_TEXTURE_BUFFER, 0, GL_TEXTURE_WIDTH), 65536);
        }
    }
    real_glActiveTexture(active);
}

static void check_draw(void) {
    GLuint program = ASK(glGetIntegerv, GL_CURRENT_PROGRAM);
    if (!program || !ASK(glGetIntegerv, GL_VERTEX_ARRAY_BINDING)) {
        breach("a draw has no program, or no vertex array object");
        return;
    }
    int position = real_glGetAttribLocation(program, "la_Vertex");
    /* A host's context may have the compatibility profile, where such a draw makes no vertices. */
    if (position > 0 && !ASK(glGetVertexAttribiv, 0, GL_VERTEX_ATTRIB_ARRAY_ENABLED))
        breach("attribute 0 has no array");
    check_attributes();
    check_blocks(program);
    check_samplers(program);
}

static void check_indices(GLenum type, const void *offset) {
    if (type == GL_UNSIGNED_BYTE || (uintptr_t)offset % (type == GL_UNSIGNED_INT ? 4 : 2))
        breach("indices are bytes, or are not aligned");
    check_draw();
}

#define DEFINE(name, parameters, arguments, check)                                                                     \
    static void checked_##name parameters { check, real_##name arguments; }
CHECKED(DEFINE)

/* What the layer is to call for the driver's function at that address. */
void *stand_in(const char *wanted, void *address) {
    /* A function that lies in no library is a test's, which counts calls and must not see these. */
    if (!dladdr(address, &(Dl_info){0})) return address;
#define NOTE(name, ...)                                                                                                \
    if (!strcmp(wanted, #name)) real_##name = address;
#define GIVE(name, ...)                                                                                                \
    if (!strcmp(wanted, #name)) return checked_##name;
    QUERIES(NOTE)
    CHECKED(NOTE)
    CHECKED(GIVE)
    return address;
}
