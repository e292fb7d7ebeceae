/* board.py and with_glut.py, in C. */
#include <GL/glut.h>
#include <stdio.h>
#include <string.h>

static int animates, typed, square_x = 10, square_y = 10;

static void display(void) {
    int width = glutGet(GLUT_WINDOW_WIDTH), height = glutGet(GLUT_WINDOW_HEIGHT);
    int milliseconds = glutGet(GLUT_ELAPSED_TIME) * animates;
    glLoadIdentity();
    glOrtho(0, width, height, 0, -1, 1);
    glClearColor(0, 0, 0.2f * typed, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 0, 0);
    glRecti(square_x, square_y, square_x + 4, square_y + 4);
    glColor3ub(milliseconds % 256, 255, milliseconds / 256);
    glRecti(0, height - 4, width, height);
    glutSwapBuffers();
}

static void place(int x, int y) {
    square_x = x;
    square_y = y;
    glutPostRedisplay();
}

static void key(unsigned char text, int x, int y) {
    printf("text %c\n", text);
    typed++;
    glutPostRedisplay();
}

static void special(int number, int x, int y) {
    if (number == GLUT_KEY_LEFT) puts("down left");
}

static void special_up(int number, int x, int y) {
    if (number == GLUT_KEY_LEFT) puts("up left");
}

static void mouse(int number, int state, int x, int y) {
    const char *names[] = {"left", "middle", "right"};
    if (number < 3) printf("%s %s %d %d\n", state == GLUT_DOWN ? "press" : "release", names[number], x, y);
    if (state == GLUT_DOWN && number < 3) place(x, y);
    if (state == GLUT_DOWN && number >= 3) printf("scroll %d\n", number == 3 ? 1 : -1);
}

static void motion(int x, int y) {
    printf("drag %d %d\n", x, y);
    place(x, y);
}

static void tick(int value) {
    glutPostRedisplay();
    glutTimerFunc(20, tick, 0);
}

int main(int count, char **words) {
    animates = strcmp(words[count - 1], "still") != 0;
    glutInit(&count, words);
    glutInitDisplayMode(GLUT_DOUBLE);
    glutInitWindowPosition(50, 60);
    glutInitWindowSize(120, 80);
    glutCreateWindow("driven");
    glutDisplayFunc(display);
    glutKeyboardFunc(key);
    glutSpecialFunc(special);
    glutSpecialUpFunc(special_up);
    glutMouseFunc(mouse);
    glutMotionFunc(motion);
    if (animates) tick(0);
    glutMainLoop();
}
