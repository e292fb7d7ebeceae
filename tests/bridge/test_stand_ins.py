"""The libraries that are written without a compiler."""

import ctypes
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from legacyarrays.bridge import elf, stand_ins
from legacyarrays.errors import SetupError

BUILT = Path(stand_ins.__file__).with_name(stand_ins.BRIDGE)


@pytest.fixture(autouse=True)
def empty_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


def test_an_empty_library_offers_the_symbols_of_those_that_it_needs(tmp_path):
    path = tmp_path / "libempty.so"
    path.write_bytes(elf.empty_library(path.name, ["libm.so.6"], like=BUILT))
    assert ctypes.CDLL(str(path)).lround(ctypes.c_double(6.7)) == 7
    (stack,) = (line for line in Path("/proc/self/maps").read_text().splitlines() if line.endswith("[stack]"))
    assert stack.split()[1] == "rw-p"


def test_runs_that_start_at_once_give_one_private_result():
    with ThreadPoolExecutor(3) as pool:
        (path,) = set(pool.map(lambda _: stand_ins.bridge(), range(3)))
    assert path.samefile(BUILT)
    assert list(path.parents[1].iterdir()) == [path.parent]
    assert stat.S_IMODE(path.parents[1].stat().st_mode) == 0o700


def test_a_missing_bridge_is_named(monkeypatch):
    monkeypatch.setattr(stand_ins, "BRIDGE", "libabsent.so")
    with pytest.raises(SetupError, match=r"lacks .*libabsent.so: install it again"):
        stand_ins.bridge()
