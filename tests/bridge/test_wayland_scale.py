"""A recorded program is told that a Wayland screen has scale 1. The test plays the compositor, over a socket pair."""

import pytest

PROGRAM = """
import socket, struct
from ctypes import *
import legacyarrays

wayland = CDLL("libwayland-client.so.0", RTLD_GLOBAL)
wayland.wl_display_connect_to_fd.restype = wayland.wl_proxy_create.restype = c_void_p
wayland.wl_proxy_get_listener.restype = c_void_p
compositor, client = socket.socketpair()
display = c_void_p(wayland.wl_display_connect_to_fd(client.detach()))
screen = c_void_p(wayland.wl_proxy_create(display, wayland.wl_output_interface))

def handler(*types):
    return CFUNCTYPE(None, c_void_p, c_void_p, *types)(lambda data, screen, *arguments: print(data, *arguments))
geometry, scale = handler(*[c_int] * 5, c_char_p, c_char_p, c_int), handler(c_int)
handlers = (c_void_p * 4)(cast(geometry, c_void_p), None, None, cast(scale, c_void_p))
CDLL(None).wl_proxy_add_listener(screen, handlers, c_void_p(7))
assert wayland.wl_proxy_get_listener(screen) == addressof(handlers)

for event, data in (0, struct.pack("6i4si4si", -1, 2, 3, 4, 5, 2, b"a", 2, b"b", 6)), (3, struct.pack("i", 2)):
    compositor.sendall(struct.pack("2I", wayland.wl_proxy_get_id(screen), (8 + len(data)) << 16 | event) + data)
wayland.wl_display_dispatch(display)
with legacyarrays.headless(4, 4) as context:
    list(zip(context.frames(), range(2)))
"""


@pytest.mark.parametrize(("options", "scale"), [((), 2), (("--frames", 1), 1)], ids=["live", "recorded"])
def test_a_recording_does_not_get_the_scale_and_other_events_stay(shell, options, scale):
    assert shell("run", *options, shell.write(PROGRAM)).stdout == f"7 -1 2 3 4 5 b'a' b'b' 6\n7 {scale}\n"
