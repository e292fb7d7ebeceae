"""MP4 with H.264 in the form that browsers play, through PyAV.

The compressed frames wait in a draft, and become an MP4 at the end. So no muxer is open for a forked child to close.
"""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from legacyarrays.errors import SetupError
from legacyarrays.geometry.datatypes import Array
from legacyarrays.pictures.animation import Animation, Size, size_of, with_margin
from legacyarrays.pictures.files import Draft, Name

try:
    import av
    from av.video.reformatter import VideoReformatter
except ImportError as error:
    _WHY = "" if error.name == "av" else f" ({error})"
    raise SetupError(f"saving MP4 needs the extra legacyarrays[mp4]: pip install av{_WHY}") from None

_CODEC, _OLDEST_PYAV = "libx264", 17
if int(av.__version__.partition(".")[0]) < _OLDEST_PYAV or _CODEC not in av.codecs_available:
    raise SetupError(f"saving MP4 needs PyAV {_OLDEST_PYAV} or later with {_CODEC}: pip install --force-reinstall av")

_TICK = Fraction(1, 60_000)
_OPTIONS = {
    "preset": "veryfast", "crf": "18",
    # Each frame comes out at once, so none is left to compress at the end.
    "tune": "zerolatency",
    # The number of threads would change the bytes.
    "threads": "1",
    # This lets frames from several encoders share one file, as they do after an interruption.
    "x264-params": "stitchable=1",
    # Players would otherwise guess the colours from the size.
    "colorspace": "bt709", "color_primaries": "bt709", "color_trc": "iec61966-2-1", "color_range": "tv",
}  # fmt: skip
_RECORD = struct.Struct("<q?II I")  # the fields of a _Frame, with the length of its data
_INDEX_BYTES, _INDEX_BYTES_A_FRAME = 4096, 36  # at most


class _Frame(NamedTuple):
    tick: int
    is_key: bool
    width: int
    height: int
    data: bytes


def _set_up(encoder: Any, size: Size) -> Any:
    encoder.width, encoder.height = size
    encoder.pix_fmt, encoder.time_base, encoder.framerate = "yuv420p", _TICK, Fraction(60)
    encoder.options = dict(_OPTIONS)
    return encoder


def _new_encoder(size: Size) -> Any:
    return _set_up(av.CodecContext.create(_CODEC, "w"), size)


def _converted(picture: av.VideoFrame, **options: Any) -> av.VideoFrame:
    """VideoFrame.reformat would keep worker threads, and a forked child would wait for them for ever as it exits."""
    return VideoReformatter().reformat(picture, threads=1, **options)


def _compress(encoder: Any, pixels: Array, tick: int) -> _Frame:
    picture = _converted(av.VideoFrame.from_ndarray(pixels, "rgb24"), format="yuv420p", dst_colorspace="ITU709")
    picture.pts, picture.time_base = tick, _TICK
    (packet,) = encoder.encode(picture)
    return _Frame(tick, packet.is_keyframe, *size_of(pixels), bytes(packet))


@contextmanager
def _as_os_errors() -> Iterator[None]:
    try:
        yield
    except av.FFmpegError as error:
        raise OSError(error.strerror) from error


class Mp4(Animation):
    TICKS_A_SECOND, SHORTEST, LONGEST = _TICK.denominator, 1, 2**30

    def __init__(self, path: Name) -> None:
        super().__init__(path)
        self._encoder: Any = None
        self._written = 0, 0, (0, 0)  # bytes, frames, and the size of the latest

    def _write(self, pixels: Array, tick: int) -> None:
        end, count, size = self._written
        # 4:2:0 colour needs even sides. A black line there would darken the picture's own last line.
        width, height = size_of(pixels)
        pixels = with_margin(np.pad(pixels, ((0, height % 2), (0, width % 2), (0, 0)), "edge"), size)
        # If this frame is interrupted, the next must not build on it, and so gets a new encoder.
        encoder, self._encoder = self._encoder, None
        with _as_os_errors():
            if encoder is None or size_of(pixels) != size:
                encoder = _new_encoder(size_of(pixels))
            frame = _compress(encoder, pixels, tick)
        end = self._draft.write(end, _RECORD.pack(*frame[:-1], len(frame.data)) + frame.data)
        self._written, self._encoder = (end, count + 1, size_of(pixels)), encoder

    def _frames(self, end: int, size: Size) -> Iterator[_Frame]:
        """An MP4 has one size, so the frames from before the animation last grew are compressed again."""
        place, decoder, encoder = 0, av.CodecContext.create("h264", "r"), _new_encoder(size)
        decoder.thread_count = 1
        while place < end:
            tick, is_key, width, height, length = _RECORD.unpack(self._draft.read(place, _RECORD.size))
            data = self._draft.read(place + _RECORD.size, length)
            place += _RECORD.size + length
            if (width, height) == size:
                yield _Frame(tick, is_key, width, height, data)
            else:
                (picture,) = decoder.decode(av.Packet(data))
                pixels = _converted(picture, format="rgb24", src_colorspace="ITU709").to_ndarray()
                yield _compress(encoder, with_margin(pixels, size), tick)

    def _publish(self, last_tick: int) -> None:
        (end, count, size), final = self._written, Draft(self._path)
        if not count:
            return
        # The index goes first, so that a browser can start to play before it has the whole file.
        options = {"moov_size": str(_INDEX_BYTES + _INDEX_BYTES_A_FRAME * count), "fflags": "+bitexact"}
        with _as_os_errors(), av.open(final.file, "w", format="mp4", container_options=options) as container:
            stream = container.add_stream(_CODEC, 60)
            _set_up(stream.codec_context, size)
            stream.time_base = _TICK
            for frame, following in pairwise(chain(self._frames(end, size), [_Frame(last_tick, False, 0, 0, b"")])):
                packet = av.Packet(frame.data)
                packet.stream, packet.time_base, packet.is_keyframe = stream, _TICK, frame.is_key
                packet.pts = packet.dts = frame.tick
                packet.duration = following.tick - frame.tick
                container.mux(packet)
        final.publish(final.file.seek(0, 2))
