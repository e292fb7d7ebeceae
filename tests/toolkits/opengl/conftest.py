import textwrap

import pytest


@pytest.fixture
def on_layer(python):
    """Runs source after install(), and returns what it prints."""

    def run(source, **environment):
        source = "import legacyarrays; legacyarrays.install()\n" + textwrap.dedent(source)
        return python(source=source, **environment).stdout

    return run


@pytest.fixture
def on_pyopengl(python):
    """Likewise on the real PyOpenGL, and Mesa's own legacy GL."""

    def run(source, **environment):
        legacy = {"MESA_GL_VERSION_OVERRIDE": None, "MESA_GLSL_VERSION_OVERRIDE": None}
        return python(source=source, **legacy | environment).stdout

    return run


@pytest.fixture
def side_by_side(on_layer, on_pyopengl):
    """Runs source on both, which must print the same, and returns the lines."""

    def run(source, **environment):
        lines = on_layer(source, **environment).splitlines()
        assert lines == on_pyopengl(source, **environment).splitlines()
        return lines

    return run
