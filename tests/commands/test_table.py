import pkgutil

from legacyarrays import commands


def test_the_package_imports_every_module_of_commands(python):
    """One that is left out would enter nothing in the table."""
    modules = {each.name for each in pkgutil.walk_packages(commands.__path__, "legacyarrays.commands.")}
    loaded = python("-c", "import sys, legacyarrays.commands; print(*sys.modules)").stdout.split()
    assert modules and modules <= set(loaded)
