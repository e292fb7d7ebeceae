"""The process that uses the driver. It reads pickled requests from its input, and writes a pickled reply to each."""

import faulthandler
import os
import pickle
import signal
import sys

from legacyarrays.check import details, drawing
from legacyarrays.check.scenes import SCENES
from legacyarrays.errors import Error
from legacyarrays.hosts.windowless_host import WindowlessHost
from legacyarrays.spec import switches


def _describe(in_window: bool) -> details.Details | str:
    """The driver's details, or why there is none."""
    try:
        with drawing.new_context(in_window) as context:
            host = context._host
            route = f"headless, {host.route}" if isinstance(host, WindowlessHost) else "a window's, through glfw"
            return {"Context": [route]} | details.of_driver(drawing.driver_of(context))
    except (Error, ImportError) as error:
        # The advice is written for the commands that draw in a window unless they are told not to.
        return str(error).replace("use --headless", "leave out --window")


def serve() -> None:
    # Drivers print, and that must not get among the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    faulthandler.enable(all_threads=False)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command ends this process
    users_choice = os.environ.get(switches.VARIABLE, "")
    while True:
        try:
            name, in_window, switched_off = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        os.environ[switches.VARIABLE] = ",".join([users_choice, *switched_off])
        pickle.dump(drawing.draw(SCENES[name], in_window) if name else _describe(in_window), replies)
        replies.flush()


if __name__ == "__main__":
    serve()
