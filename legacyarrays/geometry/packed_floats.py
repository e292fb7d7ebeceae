"""The two pixel types that hold three unsigned floats in 32 bits. Coded pixels have one value on their last axis."""

import numpy as np

from legacyarrays.geometry.datatypes import Array

# Floats of 11, 11 and 10 bits are half floats without a sign and without their lowest bits.
_SMALL_SHIFTS = np.array([0, 11, 22], np.uint32)
_SMALL_MASKS = np.array([0x7FF, 0x7FF, 0x3FF], np.uint32)
_DROPPED_BITS = np.array([4, 4, 5], np.uint32)
_LARGEST_SMALL = np.array([65024, 65024, 64512], np.float32)

_MANTISSA_BITS = 9
_MANTISSA_SHIFTS = np.array([0, 9, 18], np.uint32)
_EXPONENT_SHIFT = 27
_EXPONENT_BIAS = 15
_LARGEST_SHARED = 65408.0


def decode_small(coded: Array) -> Array:
    halves = (coded >> _SMALL_SHIFTS & _SMALL_MASKS) << _DROPPED_BITS
    return np.asarray(halves.astype(np.uint16).view(np.float16), np.float32)


def encode_small(rgb: Array) -> Array:
    """A finite value that is too large becomes the largest finite one."""
    limited = np.where(rgb == np.inf, rgb, np.clip(rgb, 0, _LARGEST_SMALL))
    halves = np.abs(np.where(np.isnan(rgb), np.nan, limited)).astype(np.float16).view(np.uint16)
    fields = halves + (1 << _DROPPED_BITS - 1) >> _DROPPED_BITS
    return np.asarray(np.bitwise_or.reduce(fields << _SMALL_SHIFTS, axis=-1, keepdims=True), np.uint32)


def decode_shared(coded: Array) -> Array:
    mantissas = coded >> _MANTISSA_SHIFTS & 2**_MANTISSA_BITS - 1
    exponents = (coded >> _EXPONENT_SHIFT).astype(np.int32) - _EXPONENT_BIAS - _MANTISSA_BITS
    return np.asarray(np.ldexp(mantissas.astype(np.float32), exponents))


def encode_shared(rgb: Array) -> Array:
    limited = np.fmin(np.fmax(rgb.astype(np.float64), 0), _LARGEST_SHARED)
    brightest = limited.max(axis=-1, keepdims=True)
    exponents = np.frexp(np.maximum(brightest, 2.0 ** (-_EXPONENT_BIAS - 1)))[1]
    # Rounding may make the largest component overflow its bits, and then the shared exponent must rise.
    exponents += np.ldexp(brightest, _MANTISSA_BITS - exponents) + 0.5 >= 2**_MANTISSA_BITS
    mantissas = (np.ldexp(limited, _MANTISSA_BITS - exponents) + 0.5).astype(np.uint32)
    fields = np.bitwise_or.reduce(mantissas << _MANTISSA_SHIFTS, axis=-1, keepdims=True)
    return np.asarray(fields | (exponents + _EXPONENT_BIAS).astype(np.uint32) << _EXPONENT_SHIFT, np.uint32)
