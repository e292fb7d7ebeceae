"""Objects that stand for a place in the bound buffer."""


class BufferOffset:
    """The core reads one of these where a pointer is wanted, with no call into Python."""

    _as_parameter_ = 0
