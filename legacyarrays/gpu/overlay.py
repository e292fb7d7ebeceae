"""Puts pictures from memory into the host's framebuffer, over what the layer has presented there."""

from legacyarrays.geometry.datatypes import Array
from legacyarrays.gpu.renderer import Renderer
from legacyarrays.gpu.surface import Picture
from legacyarrays.gpu.targets.target import Framebuffer, bind_framebuffer
from legacyarrays.spec.registry import GL


class Overlay:
    def __init__(self, renderer: Renderer) -> None:
        self._renderer, self._queue = renderer, renderer.queue
        self._picture, self._framebuffer = Picture(renderer.queue), Framebuffer(renderer.queue, {})

    def paste(self, pixels: Array, left: int, top: int) -> None:
        """`pixels` are RGBA bytes with the top row first. `top` counts from the bottom of the framebuffer."""
        queue, driver, (height, width) = self._queue, self._queue.driver, pixels.shape[:2]
        self._picture.define(GL.RGBA8, (width, height), pixels)
        bind_framebuffer(queue, GL.READ_FRAMEBUFFER, self._framebuffer.name)
        queue.add(driver.glFramebufferTexture, GL.READ_FRAMEBUFFER, GL.COLOR_ATTACHMENT0, self._picture.name, 0)
        bind_framebuffer(queue, GL.DRAW_FRAMEBUFFER, 0)
        queue.enable(GL.SCISSOR_TEST, False)
        corners = (0, 0, width, height, left, top, left + width, top - height)
        queue.add(driver.glBlitFramebuffer, *corners, GL.COLOR_BUFFER_BIT, GL.NEAREST)
        self._renderer.flush()

    def release(self) -> None:
        self._picture.release()
        self._framebuffer.release()
