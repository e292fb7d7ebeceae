import os

# As in conftest.py, for the long runs that start without pytest.
os.environ.update(MESA_GL_VERSION_OVERRIDE="3.3FC", MESA_GLSL_VERSION_OVERRIDE="330")
