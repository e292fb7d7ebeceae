/* An extension module that is linked to the system's libGL and libGLU, as a game engine is. */
#include <Python.h>

#include <GL/gl.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <pthread.h>

void gluOrtho2D(double left, double right, double bottom, double top);

/* Covers the window in the current colour, through a matrix of GLU's, and leaves green as the current colour. */
static void cover(void) {
    gluOrtho2D(10, 20, 10, 20);
    glBegin(GL_QUADS);
    glVertex2i(10, 10), glVertex2i(20, 10), glVertex2i(20, 20), glVertex2i(10, 20);
    glEnd();
    glColor3f(0, 1, 0);
}

static PyObject *draw(PyObject *module, PyObject *unused) {
    cover();
    Py_RETURN_NONE;
}

static Display *display;
static GLXDrawable drawable;
static GLXContext context;

/* The thread ends with the context released, and a name from glGenLists, which is one of Python's commands. */
static void *worker(void *list) {
    glXMakeCurrent(display, drawable, context);
    cover();
    *(GLuint *)list = glGenLists(1);
    glXMakeCurrent(display, None, NULL);
    return NULL;
}

static PyObject *draw_in_thread(PyObject *module, PyObject *unused) {
    pthread_t thread;
    GLuint list = 0;
    display = glXGetCurrentDisplay(), drawable = glXGetCurrentDrawable(), context = glXGetCurrentContext();
    glXMakeCurrent(display, None, NULL);
    PyThreadState *state = PyEval_SaveThread();
    pthread_create(&thread, NULL, worker, &list);
    pthread_join(thread, NULL);
    PyEval_RestoreThread(state);
    glXMakeCurrent(display, drawable, context);
    return PyLong_FromLong(list);
}

/* Makes a context through the library at that path, and gives its version. */
static PyObject *version_through(PyObject *module, PyObject *arguments) {
    const char *path;
    if (!PyArg_ParseTuple(arguments, "s", &path)) return NULL;
    void *gl = dlopen(path, RTLD_LAZY), *x = dlopen("libX11.so.6", RTLD_LAZY);
#define FROM(library, name) ((__typeof__(&name))dlsym(library, #name))
    Display *own = FROM(x, XOpenDisplay)(NULL);
    int count;
    GLXFBConfig *configs = FROM(gl, glXChooseFBConfig)(own, 0, (int[]){GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, 0}, &count);
    int size[] = {GLX_PBUFFER_WIDTH, 8, GLX_PBUFFER_HEIGHT, 8, 0};
    GLXPbuffer surface = FROM(gl, glXCreatePbuffer)(own, *configs, size);
    GLXContext made = FROM(gl, glXCreateNewContext)(own, *configs, GLX_RGBA_TYPE, NULL, True);
    FROM(gl, glXMakeContextCurrent)(own, surface, surface, made);
    return PyUnicode_FromString((const char *)FROM(gl, glGetString)(GL_VERSION));
}

static PyMethodDef methods[] = {
    {"draw", draw, METH_NOARGS},
    {"draw_in_thread", draw_in_thread, METH_NOARGS},
    {"version_through", version_through, METH_VARARGS},
    {NULL},
};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, "engine", NULL, -1, methods};

PyMODINIT_FUNC PyInit_engine(void) { return PyModule_Create(&definition); }
