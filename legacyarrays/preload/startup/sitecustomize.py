"""The way into a Python that a run has started. Any version may read this file, so its syntax is that of 2.7.

Python imports it at its start. The bridge runs it when such a process makes a context without having loaded the layer.
"""

import os
import sys

folder = os.path.dirname(os.path.abspath(__file__))
starter = None
if sys.hexversion >= 0x030B0000:
    # Under another name, child.py is loaded without the package around it.
    package = sys.modules.setdefault("_legacyarrays_startup", type(sys)("_legacyarrays_startup"))
    package.__path__ = [folder]
    starter = __import__("_legacyarrays_startup.child").child


def tell_once(problem):  # type: (str) -> None
    """The processes of a run share a folder, in which the first leaves a mark for its interpreter."""
    results = os.environ["LEGACYARRAYS_RESULTS"]
    mark = os.path.join(results, "told" + sys.executable.replace(os.sep, "-")[-200:])
    if os.path.isdir(mark):
        return
    for path in results, mark:
        try:  # noqa: SIM105
            os.mkdir(path, 0o700)
        except OSError:
            pass
    sys.stderr.write("legacyarrays: OpenGL goes straight to the driver in " + sys.executable + ", " + problem + "\n")
    sys.stderr.flush()


if __name__ == "first_context":
    problem = starter.join_at_context() if starter else "which is older than Python 3.11. Use a newer Python"
    if problem:
        tell_once(problem)
elif __name__ == "sitecustomize":
    sys.path[:] = [each for each in sys.path if os.path.abspath(each) != folder]
    this = sys.modules.pop("sitecustomize")  # Python 2 empties a module that nothing holds
    try:
        # The one that this file hides. If there is none, Python expects the ImportError.
        __import__("sitecustomize")
    finally:
        # A Python that is embedded in a C program has no arguments, and belongs to that program or to the bridge.
        if starter and sys.orig_argv:
            starter.prepare(tell_once)
