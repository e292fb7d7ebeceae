"""What a context says that it is. This changes only its answers: every command works under every version."""

from typing import NamedTuple, Self

from legacyarrays.errors import SetupError
from legacyarrays.gpu.driver import Driver
from legacyarrays.spec.registry import GL, extensions, versions
from legacyarrays.spec.registry.versions import Version
from legacyarrays.spec.switches import SWITCHES


def chosen_version(given: object = None) -> Version:
    """A constructor's argument comes before the environment's choice."""
    if given is not None:
        return versions.parse(given, "gl_version")
    try:
        return versions.from_environment()
    except ValueError as error:
        raise SetupError(str(error)) from None


def working_extensions(driver: Driver) -> list[str]:
    lacking = {needed for name in SWITCHES.keys() - driver.switches_on for needed in SWITCHES[name].needs}
    return [name for name in extensions.ALL if name not in lacking]


class Profile(NamedTuple):
    version: Version
    extensions: list[str]
    flags: int  # GL_CONTEXT_FLAGS

    @classmethod
    def of(cls, driver: Driver, version: Version, debug: bool) -> Self:
        """On a driver's debug context, it is one whatever `debug` says."""
        listed = [name for name in working_extensions(driver) if extensions.SINCE[name] <= version]
        flags = GL.CONTEXT_FLAG_DEBUG_BIT & (-1 if debug else driver.integer(GL.CONTEXT_FLAGS))
        return cls(version, listed, flags)
