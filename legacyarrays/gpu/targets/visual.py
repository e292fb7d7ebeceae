"""What buffers a framebuffer has."""

from typing import NamedTuple


class Visual(NamedTuple):
    double_buffered: bool = True
    color_bits: tuple[int, int, int] = (8, 8, 8)
    alpha_bits: int = 8
    depth_bits: int = 24
    stencil_bits: int = 8
    accum_bits: int = 16
    samples: int = 0
    color_index: bool = False
