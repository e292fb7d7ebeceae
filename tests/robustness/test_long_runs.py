"""Short forms of the long runs, each in a process of its own."""

from robustness import capped, limits


def test_random_calls_raise_only_documented_errors():
    printed = capped.run("fuzzer", 40_000)
    assert "\n0 of GL's were never called" in printed and printed.endswith("; 0 faults\n")


def test_past_each_limit_the_refusal_is_quick_and_needs_little_memory():
    assert capped.run("limits", seconds=60) == f"{len(limits.REFUSALS)} refused\n"


def test_nothing_grows_over_many_frames_and_contexts():
    assert "10 contexts" in capped.run("soak", 500, 10)
