"""Objects that stand for an offset into the bound buffer."""


class BufferOffset:
    """Accepted in place of a pointer. The binding reads its offset from `_as_parameter_` without running Python."""

    _as_parameter_ = 0
