"""Lets glBindFramebuffer take the object that a toolkit returns for its window's framebuffer."""

from typing import Any

from legacyarrays.api.conventions.table import adapts
from legacyarrays.api.entry import Function
from legacyarrays.hosts import DefaultFramebuffer


@adapts("glBindFramebuffer{,EXT}")
def _bind_framebuffer(name: str, raw: Function) -> Function:
    def call(target: int, framebuffer: Any) -> None:
        raw(target, 0 if isinstance(framebuffer, DefaultFramebuffer) else framebuffer)

    return call
