/* 4x4 matrices, as 16 values in OpenGL's column order. */
#pragma once
#include "base/platform.h"

extern const double la_identity[16];

/* In both functions, `result` may alias an input. */
void la_multiply(double *result, const double *left, const double *right);
void la_transform(double *result, const double *matrix, const double *vector);
void la_transpose(double *matrix);

void la_translate(double *matrix, double x, double y, double z);
void la_scale(double *matrix, double x, double y, double z);
void la_rotate(double *matrix, double degrees, double x, double y, double z);

static inline double la_dot(const double *a, const double *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
/* A zero vector stays as it is. */
void la_to_unit_length(double vector[3]);

/* The upper 3x3 of the inverse transpose, or the identity if the matrix is singular. As in Mesa, the whole 4x4 matrix
 * is inverted, which matters when the modelview matrix includes a perspective projection. */
void la_normal_matrix(double result[9], const double *modelview);
/* Takes a plane from object space to eye space. A singular matrix leaves it as it is. */
void la_plane_to_eye_space(double plane[4], const double *modelview);

#define LA_RADIANS(degrees) ((degrees) * (3.14159265358979323846 / 180))
