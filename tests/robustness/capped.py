"""Runs a module of this folder in a process of its own, with caps on memory and time."""

import os
import resource
import subprocess
import sys
from pathlib import Path

MEMORY_BYTES = 2**30 + 2**29


def statm_bytes(field):
    """0 for the memory that is mapped, 1 for that which is resident."""
    return int(Path("/proc/self/statm").read_text().split()[field]) * resource.getpagesize()


def cap_memory(size=MEMORY_BYTES):
    """Beyond what is mapped already, which depends on the number of processors."""
    resource.setrlimit(resource.RLIMIT_AS, (statm_bytes(0) + size, resource.getrlimit(resource.RLIMIT_AS)[1]))


def run(module, *arguments, seconds=240):
    """What it prints. It must end in time, and with success."""
    paths = os.pathsep.join(filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")]))
    # Each of the driver's threads would otherwise reserve address space of its own.
    environment = os.environ | {"PYTHONPATH": paths, "LP_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}
    command = [sys.executable, "-m", f"robustness.{module}", *map(str, arguments)]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=seconds)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
