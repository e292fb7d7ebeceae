"""OpenGL.osmesa, beside PyOpenGL's on Mesa's own OSMesa."""

PRELUDE = """
    import ctypes, sys, numpy as np
    from OpenGL.GL import *
    from OpenGL.osmesa import *
    library = platform.PLATFORM.OSMesa  # PyOpenGL cannot call OSMesaPixelStore

    def draw():
        glClearColor(0.2, 0.4, 0.6, 0.8), glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
        glColor3f(1, 0, 0), glRectf(-1, -1, 0, 0)

    def start(context=None, kind=GL_UNSIGNED_BYTE, dtype="B", values=16):
        context, buffer = context or OSMesaCreateContext(OSMESA_RGBA, None), np.zeros(values, dtype)
        assert OSMesaMakeCurrent(context, buffer, kind, 2, 2)
        return context, buffer
"""
RED, BACKGROUND = [255, 0, 0, 255], [51, 102, 153, 204]


def test_a_flush_fills_the_buffer_in_each_layout(side_by_side):
    lines = side_by_side(
        PRELUDE
        + """
    layouts = [(form, GL_UNSIGNED_BYTE, "B") for form in (OSMESA_RGBA, OSMESA_BGRA, OSMESA_ARGB)]
    layouts += [(OSMESA_RGBA, GL_UNSIGNED_SHORT, "H"), (OSMESA_RGBA, GL_FLOAT, "f"), (OSMESA_RGB, GL_FLOAT, "f")]
    for form, kind, dtype in layouts:
        context, buffer = start(OSMesaCreateContext(form, None), kind, dtype)
        draw(), glFlush()
        print(buffer.round(3).tolist())
        OSMesaDestroyContext(context)
    print(bool(OSMesaGetCurrentContext()))
    context, buffer = start(OSMesaCreateContext(5, None), GL_UNSIGNED_SHORT_5_6_5, "H", 4)
    draw(), glFinish()
    print(buffer)
    context, buffer = start(values=20)
    library.OSMesaPixelStore(OSMESA_ROW_LENGTH, 3), library.OSMesaPixelStore(OSMESA_Y_UP, 0)
    draw(), glFinish()
    print([OSMesaGetIntegerv(name) for name in (OSMESA_ROW_LENGTH, OSMESA_Y_UP, *range(OSMESA_WIDTH, OSMESA_TYPE + 1))])
    *described, address = OSMesaGetColorBuffer(context)
    print(described, address.value == buffer.ctypes.data, buffer[:8].tolist(), buffer[12:].tolist())
    """,
        PYOPENGL_PLATFORM="osmesa",
    )
    assert lines[0] == str(RED + BACKGROUND * 3)
    assert lines[-1].endswith(f"True {BACKGROUND * 2} {RED + BACKGROUND}")


def test_contexts_share_switch_and_tell_their_depths(side_by_side):
    lines = side_by_side(
        PRELUDE
        + """
    for bits in (0, 0, 0), (16, 0, 0), (16, 8, 16), (32, 0, 0):
        context, _ = start(OSMesaCreateContextExt(OSMESA_RGBA, *bits, None))
        width, height, size, depths = OSMesaGetDepthBuffer(context)
        glEnable(GL_DEPTH_TEST), draw(), glFinish()
        print([int(glGetIntegerv(name)) for name in (GL_DEPTH_BITS, GL_STENCIL_BITS, GL_ACCUM_RED_BITS)], width, size)
        print(size and np.frombuffer(ctypes.string_at(depths, 4 * size), f"u{size}") >> 4)

    first, buffer = start()
    texture = glGenTextures(1)
    glBindTexture(GL_TEXTURE_2D, texture)
    second = OSMesaCreateContext(OSMESA_RGBA, first)
    print(OSMesaGetCurrentContext().address == first.address, glGetIntegerv(GL_DRAW_BUFFER) == GL_FRONT)
    for _ in range(2):
        buffer[:] = 0
        OSMesaMakeCurrent(first, buffer, GL_UNSIGNED_BYTE, 2, 2), draw()
        _, other = start(second)
        print(buffer.tolist())
    OSMesaDestroyContext(first)
    larger = np.zeros((4, 4, 4), "B")
    OSMesaMakeCurrent(second, larger, GL_UNSIGNED_BYTE, 4, 4), draw(), glFinish()
    print(glIsTexture(texture), glGetIntegerv(GL_VIEWPORT), larger[..., 0].tolist())

    core = [OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 3, OSMESA_CONTEXT_MINOR_VERSION, 3, 0]
    context, buffer = start(OSMesaCreateContextAttribs(core, None))
    glClearColor(1, 0, 0, 1), glClear(GL_COLOR_BUFFER_BIT), glFinish()
    print(buffer[:4], bool(OSMesaCreateContext(77, None)), bool(OSMesaCreateContextAttribs([0x77, 1, 0], None)))
    for bad in (None, GL_UNSIGNED_BYTE, 2, 2), (buffer, GL_UNSIGNED_BYTE, 0, 2), (buffer, GL_INT, 1, 1):
        print(OSMesaMakeCurrent(context, *bad))
    print(OSMesaMakeCurrent(None, None, 0, 0, 0), bool(OSMesaGetCurrentContext()))
    """,
        PYOPENGL_PLATFORM="osmesa",
    )
    assert lines.count(str(RED + BACKGROUND * 3)) == 2


def test_three_channels_need_no_libosmesa_and_a_short_buffer_is_never_overrun(on_layer):
    """Mesa's own has no BGR, and scrambles RGB."""
    printed = on_layer(
        PRELUDE
        + """
    import warnings
    warnings.showwarning = lambda message, *_: print(message)
    for form in OSMESA_RGB, OSMESA_BGR:
        context, buffer = start(OSMesaCreateContext(form, None), values=12)
        draw(), glFinish()
        print(buffer[:6].tolist())
    print(OSMesaMakeCurrent(context, buffer, GL_UNSIGNED_BYTE, 3, 2))
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 9), glFinish()
    OSMesaDestroyContext(context), OSMesaDestroyContext(context)
    print(OSMesaMakeCurrent(context, buffer, GL_UNSIGNED_BYTE, 2, 2), "/usr/" in "".join(
        line for line in open("/proc/self/maps") if "libOSMesa" in line
    ))
    """,
        PYOPENGL_PLATFORM="osmesa",
    )
    assert printed.splitlines() == [
        "[255, 0, 0, 51, 102, 153]",
        "[0, 0, 255, 153, 102, 51]",
        "OSMesaMakeCurrent: OSMesa's buffer holds 12 bytes, but the call needs 18. The call fails",
        "0",
        "OSMesa's buffer holds 12 bytes, but the call needs 33. The picture is not copied to it",
        "0 False",
    ]


def test_threads_have_contexts_of_their_own_and_one_may_go_as_python_ends(side_by_side):
    lines = side_by_side(
        PRELUDE
        + """
    from concurrent.futures import ThreadPoolExecutor

    class Owner:
        def __init__(self):
            self.context, self.buffer = start()
            self.destroy = OSMesaDestroyContext

        def __del__(self):
            self.destroy(self.context)

    def in_thread(context):
        was_current, (_, buffer) = bool(OSMesaGetCurrentContext()), start(context)
        draw(), glFinish(), OSMesaMakeCurrent(None, None, 0, 0, 0)
        return was_current, buffer.tolist()

    OSMesaDestroyContext(start()[0])
    owner = Owner()
    with ThreadPoolExecutor() as pool:
        print(*pool.submit(in_thread, OSMesaCreateContext(OSMESA_RGBA, None)).result())
    print(OSMesaGetCurrentContext().address == owner.context.address)
    """,
        PYOPENGL_PLATFORM="osmesa",
    )
    assert lines == [f"False {RED + BACKGROUND * 3}", "True"]


def test_a_context_outlives_a_block_that_attached_to_it(shell):
    source = """
    import legacyarrays
    context, buffer = start()
    with legacyarrays.attach():
        glClearColor(0, 1, 0, 1), glClear(GL_COLOR_BUFFER_BIT)
    glColor3f(1, 0, 0), glRectf(-1, -1, 0, 0), glFinish()
    print(buffer[:8].tolist())
    """
    done = shell("run", shell.write(PRELUDE + source), PYOPENGL_PLATFORM="osmesa")
    assert done.stdout == f"{[*RED, 0, 255, 0, 255]}\n"
