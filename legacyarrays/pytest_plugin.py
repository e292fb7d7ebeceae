"""Fixtures for testing legacy drawing code. pytest loads this in every run, so it imports little until it is used."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from legacyarrays.context import Context
    from legacyarrays.driving.app import App

DEFAULT_SIZE = 256
_FAILURES = "image-failures"


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("legacyarrays")
    group.addoption("--update-images", action="store_true", help="write the baselines that assert_image compares with")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        f"legacy_gl(width={DEFAULT_SIZE}, height={DEFAULT_SIZE}, **options): the arguments of legacyarrays.headless()"
        " for the legacy_gl fixture",
    )


@pytest.fixture
def legacy_gl(request: pytest.FixtureRequest) -> Iterator["Context"]:
    """A fresh headless legacy OpenGL context, which is current. Mark the test `legacy_gl(width, height)` to size it."""
    from legacyarrays.context.constructors import headless
    from legacyarrays.glut.hosting import in_test

    def opened(width: int = DEFAULT_SIZE, height: int = DEFAULT_SIZE, **options: Any) -> "Context":
        return headless(width, height, **options)

    marker = request.node.get_closest_marker("legacy_gl")
    with in_test(), opened(*marker.args, **marker.kwargs) if marker else opened() as context:
        yield context


@pytest.fixture
def legacy_app() -> Iterator[Callable[..., "App"]]:
    """legacy_app(program, *arguments, **options) is legacyarrays.launch(). Each program is ended after the test."""
    from legacyarrays.driving.app import launch

    with ExitStack() as stack:

        def launched(*arguments: Any, **options: Any) -> "App":
            __tracebackhide__ = True
            return stack.enter_context(launch(*arguments, **options))

        yield launched


@pytest.fixture
def assert_image(request: pytest.FixtureRequest) -> Callable[..., None]:
    """assert_image(context_or_array, name=None, *, tolerance=2, max_pixels=0) compares with a PNG beside the test."""
    from legacyarrays.porting import baselines

    file, unnamed, used = request.path, itertools.count(1), set()
    test = request.node.nodeid.partition("::")[2]
    if request.node.get_closest_marker("xdist_group"):
        test = test[: test.rindex(request.node.name) + len(request.node.name)]  # xdist appends the group
    root = request.config.rootpath
    failures = (
        root / _FAILURES / (file.relative_to(root) if file.is_relative_to(root) else Path(file.name)).with_suffix("")
    )

    def check(picture: Any, name: str | None = None, *, tolerance: int = 2, max_pixels: int = 0) -> None:
        __tracebackhide__ = True
        stem = baselines.file_stem(test, name if name is not None else next(unnamed))
        if stem in used:
            raise ValueError(f"this test has already checked a picture named {name!r}")
        used.add(stem)
        baseline = baselines.Baseline(file.parent / "baselines" / file.stem / f"{stem}.png", failures)
        fault = baseline.check(picture, tolerance, max_pixels, request.config.getoption("update_images"))
        if fault:
            raise AssertionError(fault)

    return check
