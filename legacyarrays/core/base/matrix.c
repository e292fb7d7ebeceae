#include "base/matrix.h"

#include <math.h>
#include <string.h>

const double la_identity[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

void la_transform(double *result, const double *matrix, const double *vector) {
    double x = vector[0], y = vector[1], z = vector[2], w = vector[3], made[4];
    for (int row = 0; row < 4; row++)
        made[row] = matrix[row] * x + matrix[4 + row] * y + matrix[8 + row] * z + matrix[12 + row] * w;
    memcpy(result, made, sizeof made);
}

void la_multiply(double *result, const double *left, const double *right) {
    /* `result` may alias either factor: `left` is copied, and each column of `right` is read before it is written. */
    double kept[16];
    memcpy(kept, left, sizeof kept);
    for (int column = 0; column < 16; column += 4) {
        double x = right[column], y = right[column + 1], z = right[column + 2], w = right[column + 3];
        for (int row = 0; row < 4; row++)
            result[column + row] = kept[row] * x + kept[4 + row] * y + kept[8 + row] * z + kept[12 + row] * w;
    }
}

void la_transpose(double *matrix) {
    double old[16];
    memcpy(old, matrix, sizeof old);
    for (int at = 0; at < 16; at++) matrix[at] = old[at % 4 * 4 + at / 4];
}

void la_translate(double *matrix, double x, double y, double z) {
    for (int row = 0; row < 4; row++)
        matrix[12 + row] = matrix[row] * x + matrix[4 + row] * y + matrix[8 + row] * z + matrix[12 + row];
}

void la_scale(double *matrix, double x, double y, double z) {
    for (int row = 0; row < 4; row++) {
        matrix[row] *= x;
        matrix[4 + row] *= y;
        matrix[8 + row] *= z;
    }
}

void la_rotate(double *matrix, double degrees, double x, double y, double z) {
    double length = sqrt(x * x + y * y + z * z);
    /* Use single precision, as drivers do. The difference shows with huge angles, such as from a clock or rand(). */
    float angle = (float)LA_RADIANS((float)degrees);
    if (!(length > 1e-30) || !isfinite(angle)) return;
    if (length != 1) x /= length, y /= length, z /= length;
    double sine = sinf(angle), cosine = cosf(angle), rest = 1 - cosine;
    double xy = rest * x * y, xz = rest * x * z, yz = rest * y * z;
    double turn[3][3] = {
        {rest * x * x + cosine, xy + sine * z, xz - sine * y},
        {xy - sine * z, rest * y * y + cosine, yz + sine * x},
        {xz + sine * y, yz - sine * x, rest * z * z + cosine},
    };
    double old[12];
    memcpy(old, matrix, sizeof old);
    for (int column = 0; column < 3; column++)
        for (int row = 0; row < 4; row++)
            matrix[4 * column + row] =
                old[row] * turn[column][0] + old[4 + row] * turn[column][1] + old[8 + row] * turn[column][2];
}

void la_to_unit_length(double vector[3]) {
    double length = sqrt(la_dot(vector, vector));
    for (int axis = 0; length > 0 && axis < 3; axis++) vector[axis] /= length;
}

static void cross(double *result, const double *a, const double *b) {
    result[0] = a[1] * b[2] - a[2] * b[1];
    result[1] = a[2] * b[0] - a[0] * b[2];
    result[2] = a[0] * b[1] - a[1] * b[0];
}

/* Turns the cofactors of the upper 3x3 into those of the whole matrix. Returns what the last row and column add to its
 * determinant. */
static double widen_cofactors(double cofactors[9], const double *matrix) {
    double added = 0;
    for (int column = 0; column < 3; column++) {
        const double *next = matrix + 4 * ((column + 1) % 3), *last = matrix + 4 * ((column + 2) % 3);
        double *own = cofactors + 3 * column, between[3], turned[3];
        added -= matrix[4 * column + 3] * la_dot(own, matrix + 12);
        for (int row = 0; row < 3; row++) between[row] = next[3] * last[row] - last[3] * next[row];
        cross(turned, between, matrix + 12);
        for (int row = 0; row < 3; row++) own[row] = own[row] * matrix[15] + turned[row];
    }
    return added;
}

void la_normal_matrix(double result[9], const double *modelview) {
    cross(result, modelview + 4, modelview + 8);
    cross(result + 3, modelview + 8, modelview);
    cross(result + 6, modelview, modelview + 4);
    double determinant = la_dot(result, modelview);
    bool is_affine = modelview[3] == 0 && modelview[7] == 0 && modelview[11] == 0 && modelview[15] == 1;
    if (!is_affine) determinant = determinant * modelview[15] + widen_cofactors(result, modelview);
    double factor = determinant != 0 ? 1 / determinant : 0;
    for (int at = 0; at < 9; at++) result[at] = determinant != 0 ? result[at] * factor : at % 4 == 0;
}

/* Gauss-Jordan elimination. Each column of the matrix gives one equation. */
void la_plane_to_eye_space(double plane[4], const double *modelview) {
    double rows[4][5];
    for (int row = 0; row < 4; row++) {
        memcpy(rows[row], modelview + 4 * row, 4 * sizeof(double));
        rows[row][4] = plane[row];
    }
    for (int column = 0; column < 4; column++) {
        int best = column;
        for (int row = column + 1; row < 4; row++)
            if (fabs(rows[row][column]) > fabs(rows[best][column])) best = row;
        double pivot[5];
        memcpy(pivot, rows[best], sizeof pivot);
        if (pivot[column] == 0) return;
        memmove(rows[best], rows[column], sizeof pivot);
        memcpy(rows[column], pivot, sizeof pivot);
        for (int row = 0; row < 4; row++) {
            double factor = rows[row][column] / pivot[column];
            for (int at = 0; row != column && at < 5; at++) rows[row][at] -= factor * pivot[at];
        }
    }
    for (int row = 0; row < 4; row++) plane[row] = rows[row][4] / rows[row][row];
}
