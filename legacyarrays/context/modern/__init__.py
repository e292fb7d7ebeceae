"""Lets moderngl draw in a context of the layer's, in turn with the legacy code. See docs/mixing.md."""
