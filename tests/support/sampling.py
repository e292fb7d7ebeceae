"""`--cases=sample` runs every test, but only a third of the cases of the costly ones. CI runs all cases."""

import zlib
from collections import defaultdict

_ONE_IN = 3
# A case is costly if it starts a process, or if it draws a random scene, for which the driver compiles new shaders.
_COSTLY_ARGUMENTS = {"cli", "launch", "legacy_app", "python", "shell", "seed"}


def left_out(items):
    cases = defaultdict(list)
    for item in items:
        if _COSTLY_ARGUMENTS.intersection(item.fixturenames):
            cases[item.nodeid.partition("[")[0]].append(item)
    dropped = []
    for test, its_cases in cases.items():
        # The name picks the first case, so that tests with the same list of toolkits do not all take the same ones.
        first = zlib.crc32(test.encode()) % min(len(its_cases), _ONE_IN)
        dropped += [item for number, item in enumerate(its_cases) if number % _ONE_IN != first]
    return dropped
