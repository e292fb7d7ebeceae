"""Times GLUT's text and shapes on the layer and on PyOpenGL with freeglut. It needs a display: use xvfb-run."""

import json
import subprocess
import sys
import time

if sys.argv[1:] == ["layer"]:
    from legacyarrays.gl import *
    from legacyarrays.glut import *
else:
    from OpenGL.GL import *
    from OpenGL.GLUT import *

ROUNDS, FRAMES = 5, 25
LINE = b"The quick brown fox jumps over the lazy dog 123456"


def bitmap_characters():
    for row in range(40):
        glRasterPos2f(5, 5 + 12 * row)
        for code in LINE:
            glutBitmapCharacter(GLUT_BITMAP_HELVETICA_12, code)


def stroke_characters():
    for row in range(40):
        glPushMatrix()
        glTranslatef(5, 5 + 12 * row, 0)
        glScalef(0.1, 0.1, 0.1)
        for code in LINE:
            glutStrokeCharacter(GLUT_STROKE_ROMAN, code)
        glPopMatrix()


def spheres(radius=lambda: 12):
    for capability in GL_LIGHTING, GL_LIGHT0, GL_DEPTH_TEST:
        glEnable(capability)
    for number in range(200):
        glPushMatrix()
        glTranslatef(20 + number % 15 * 30, 20 + number // 15 * 30, 0)
        glutSolidSphere(radius(), 16, 16)
        glPopMatrix()


SCENES = {
    "2,000 glutBitmapCharacter": bitmap_characters,
    "2,000 glutStrokeCharacter": stroke_characters,
    "200 glutSolidSphere": spheres,
    "200 glutSolidSphere, each of a new radius": lambda: spheres(lambda: 12 + time.time() % 1),
}


def frame_time(scene):
    """In milliseconds of CPU, which counts the driver's threads and not other processes."""
    start = time.process_time()
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    scene()
    glFinish()
    return 1000 * (time.process_time() - start)


def measure():
    glutInit()
    glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH)
    glutInitWindowSize(512, 512)
    glutCreateWindow(b"benchmark")
    glMatrixMode(GL_PROJECTION)
    glOrtho(0, 512, 0, 512, -99, 99)
    glMatrixMode(GL_MODELVIEW)
    print(json.dumps({name: min(frame_time(scene) for _ in range(FRAMES)) for name, scene in SCENES.items()}))


def compare():
    runs = {"layer": [], "freeglut": []}
    for side in [*runs] * ROUNDS:
        runs[side].append(json.loads(subprocess.check_output([sys.executable, __file__, side])))
    for name in SCENES:
        ours, theirs = (min(run[name] for run in runs[side]) for side in runs)
        print(f"{name}: {ours:.1f} ms against {theirs:.1f} ms, ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    measure() if sys.argv[1:] else compare()
