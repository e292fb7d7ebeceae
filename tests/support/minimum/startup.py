"""Runs at the start of each Python that a test starts. It imports nothing until the layer's Driver is imported."""

import os
import sys


class Finder:
    def __init__(self, folder):
        self.path = os.path.join(folder, "driver.py")

    def find_spec(self, name, path, target=None):
        if name != "legacyarrays.gpu.driver":
            return None
        sys.meta_path.remove(self)
        from importlib.util import find_spec

        spec = find_spec(name)
        execute = spec.loader.exec_module

        def execute_and_restrict(module):
            execute(module)
            names = {"__name__": "minimum_driver"}
            with open(self.path, encoding="utf-8") as source:
                exec(compile(source.read(), self.path, "exec"), names)
            names["restrict"](module.Driver, setattr)

        spec.loader.exec_module = execute_and_restrict
        return spec


sys.meta_path.insert(0, Finder(globals()["folder"]))
