"""Where the layer's temporary files go."""

import tempfile


def folder() -> str:
    """tempfile would remember its answer, and then ignore a TMPDIR that the program sets."""
    remembered = tempfile.tempdir
    try:
        return tempfile.gettempdir()
    except FileNotFoundError:
        return "/dev/shm"  # all that a read-only container can write
    finally:
        tempfile.tempdir = remembered
