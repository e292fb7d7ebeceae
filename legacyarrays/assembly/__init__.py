"""Translates the assembly programs of ARB_vertex_program and ARB_fragment_program to GLSL. It knows of no context."""
