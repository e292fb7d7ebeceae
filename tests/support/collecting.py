"""Keeps pytest from searching OpenGL's names for tests and fixtures."""

import pytest


class Module(pytest.Module):
    """Most test modules star-import thousands of names, and pytest would call several hooks for each of them."""

    def collect(self):
        names = vars(self.obj)
        hidden = {name: names.pop(name) for name in list(names) if _is_opengl_name(name)}
        try:
            return super().collect()
        finally:
            names.update(hidden)


def _is_opengl_name(name):
    # Fixtures are in lower case, so one such as glfw_program is not hidden.
    return name.startswith(("GL", "gl")) and not name.islower()
