import ctypes

import moderngl
import pytest

from support.scenes import SIZE


@pytest.fixture
def gpu():
    """A current moderngl context, with a cleared framebuffer bound."""
    made = moderngl.create_context(standalone=True, backend="egl")
    made.simple_framebuffer((SIZE, SIZE)).use()
    made.clear()
    yield made
    made.release()
    ctypes.CDLL("libEGL.so.1").eglReleaseThread()
