"""Runs one program, and says when two pictures match."""

import os
import signal
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

HERE = Path(__file__).resolve().parent
Environment = dict[str, str]

# Mesa then refuses every legacy call, so a pass proves that the layer did the work.
CORE_ONLY = {"MESA_GL_VERSION_OVERRIDE": "3.3FC", "MESA_GLSL_VERSION_OVERRIDE": "330"}
OTHER_DIAGONAL = {"LEGACYARRAYS_QUAD_DIAGONAL": "13"}

CHANNEL_TOLERANCE = 4  # out of 255
WRONG_SHARE = 0.02  # of the drawn pixels only, so that a blank frame cannot match a sparse one


class Verdict(NamedTuple):
    passed: bool
    remark: str
    finished: bool = True  # it neither crashed nor hung


def run(command: Sequence[str | Path], environment: Environment, seconds: int) -> tuple[int | None, str]:
    """Returns the exit status (None after a time-out) and the output."""
    process = subprocess.Popen(
        command,
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        start_new_session=True,
    )
    try:
        output = process.communicate(timeout=seconds)[0]
        return process.returncode, output
    except subprocess.TimeoutExpired:
        os.killpg(process.pid, signal.SIGKILL)
        return None, process.communicate()[0] + f"\nno answer in {seconds} s"


def wrong_share(reference: np.ndarray, *candidates: np.ndarray) -> float:
    """The share of drawn pixels at which no candidate agrees with the reference."""
    if any(each.shape != reference.shape for each in candidates):
        return 1.0
    packed = [each @ [65536, 256, 1] for each in (reference, *candidates)]
    colors, counts = np.unique(packed[0], return_counts=True)
    drawn = np.any([each != colors[counts.argmax()] for each in packed], axis=0)
    wrong = np.all([np.abs(each - reference).max(axis=2) > CHANNEL_TOLERANCE for each in candidates], axis=0)
    return float(wrong.sum() / max(drawn.sum(), 1))


def compare(render: Callable[[Path, bool, Environment], tuple[int | None, str]], stem: Path) -> Verdict:
    """`render(path, through_layer, environment)` runs a program that writes one picture.

    Drivers may split a quad along either diagonal, and Mesa uses both. So a picture that differs is drawn again with
    the other diagonal, and each pixel may agree with either.
    """

    def picture(suffix: str, through_layer: bool, environment: Environment) -> np.ndarray:
        path = stem.with_name(f"{stem.name}.{suffix}.ppm")
        path.unlink(missing_ok=True)
        status, output = render(path, through_layer, environment)
        path.with_suffix(".log").write_text(output)
        if status != 0 or not path.exists():
            raise RuntimeError(f"{suffix}: " + (output.strip().splitlines() or [f"exit {status}"])[-1][:200])
        with Image.open(path) as image:
            pixels = image.convert("RGB")
        path.unlink()
        pixels.save(path.with_suffix(".png"))
        return np.asarray(pixels).astype(int)

    try:
        reference = picture("reference", False, {})
        if (reference == reference[0, 0]).all():
            return Verdict(False, "the reference is blank")
        first = picture("layer", True, CORE_ONLY)
        share = wrong_share(reference, first)
        if share > WRONG_SHARE:
            share = wrong_share(reference, first, picture("layer13", True, CORE_ONLY | OTHER_DIAGONAL))
    except RuntimeError as error:
        return Verdict(False, str(error), finished=False)
    return Verdict(share <= WRONG_SHARE, f"{share:.2%} of drawn pixels differ")
