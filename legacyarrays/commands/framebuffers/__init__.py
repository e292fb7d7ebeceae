"""Whole framebuffers, and framebuffer objects."""
