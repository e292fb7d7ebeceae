"""Turns old GLSL into GLSL 3.30. It needs no GPU."""
