"""A short way to write families of names."""

import itertools
import re


def expand(patterns: str) -> list[str]:
    """Names from patterns such as `glFog{f,i}{,v}`."""
    return [
        "".join(choice)
        for pattern in patterns.split()
        for choice in itertools.product(*(part.split(",") for part in re.split("[{}]", pattern)))
    ]
